import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { ESLintUtils, type JSONSchema } from "@typescript-eslint/utils";

const load = createRequire(import.meta.url);

export const manifest = load("#package") as { name: string; version: string };

export interface RuleDocs {
  requiresTypeChecking: true;
}

/** The pages ship in the package, so an editor links to those of the installed version. */
export const createRule = ESLintUtils.RuleCreator<RuleDocs>(
  (name) => new URL(`docs/rules/${name}.md`, pathToFileURL(load.resolve("#package"))).href,
);

export const fixExportsSchema = {
  type: "boolean",
  description: "Whether an autofix may change an export. By default it may, unless its declarations are published.",
} satisfies JSONSchema.JSONSchema4;

export const fixStyleSchemas = {
  fixStyle: {
    type: "string",
    enum: ["satisfies", "helper"],
    description: "Whether the fix checks the object with `satisfies` or with a call of an identity function.",
  },
  helper: {
    type: "object",
    description: "The curried identity function that the helper style imports, instead of declaring `conform`.",
    properties: {
      name: { type: "string", pattern: "^[A-Za-z_$][\\w$]*$", description: "The name of the export." },
      from: {
        type: "string",
        minLength: 1,
        description: "A package, or a path from ESLint's working directory or its config.",
      },
    },
    required: ["name", "from"],
    additionalProperties: false,
  },
} satisfies Record<string, JSONSchema.JSONSchema4>;
