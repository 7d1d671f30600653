import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import conformance from "eslint-plugin-interface-conformance";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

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
  {
    files: ["rules/*.ts"],
    extends: [eslintPlugin.configs.recommended],
    // These look for `context.report` and its message ids in the rule's file, and all rules report through src/report.
    rules: { "eslint-plugin/require-meta-has-suggestions": "off", "eslint-plugin/no-unused-message-ids": "off" },
  },
);
