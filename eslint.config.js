import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import conformance from "eslint-plugin-interface-conformance";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

/** From top to bottom. A layer imports only those below it. */
const LAYERS = ["lint", "verify", "questions", "edits", "workspace"];

const ESLINT_PACKAGES = {
  regex: "^(?:eslint|@typescript-eslint/.*)$",
  message: "Only src/lint knows ESLint.",
};

const restrictImports = (files, ...patterns) => ({
  files: [files],
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

const layers = [
  restrictImports("rules/**", ESLINT_PACKAGES, {
    regex: String.raw`^\.\./(?!\.\./src/(?:${LAYERS.join("|")})/)`,
    message: "A rule imports its own files and the layers of src, and no other rule.",
  }),
  ...LAYERS.map((layer, index) =>
    restrictImports(`src/${layer}/**`, ...(layer === "lint" ? [] : [ESLINT_PACKAGES]), {
      regex: String.raw`\.\./(?:index\.|(?:${["rules", ...LAYERS.slice(0, index)].join("|")})/)`,
      message: "Imports point down the layers only.",
    }),
  ),
];

export default defineConfig(
  globalIgnores(["dist", ".cache", "docs/example"]),
  js.configs.recommended,
  {
    files: ["**/*.js"],
    extends: [tseslint.configs.strict],
    languageOptions: { globals: { console: "readonly", process: "readonly" } },
  },
  {
    files: ["**/*.{ts,cts}"],
    extends: [tseslint.configs.strictTypeChecked, conformance.configs.strict],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  layers,
  {
    files: ["rules/*/rule.ts"],
    extends: [eslintPlugin.configs.recommended],
    // These look for `context.report` and its message ids in the rule's file, and all rules report through src/lint.
    rules: { "eslint-plugin/require-meta-has-suggestions": "off", "eslint-plugin/no-unused-message-ids": "off" },
  },
);
