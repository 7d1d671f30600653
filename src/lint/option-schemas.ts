// The schemas of the options that several rules take.
import type { JSONSchema } from "@typescript-eslint/utils";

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
