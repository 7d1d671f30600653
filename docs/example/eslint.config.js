import conformance from "eslint-plugin-interface-conformance";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

export default defineConfig({
  files: ["**/*.ts"],
  plugins: { "interface-conformance": conformance },
  extends: [tseslint.configs.base, "interface-conformance/recommended"],
  languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
});
