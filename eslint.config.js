import js from "@eslint/js";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import conformance from "eslint-plugin-interface-conformance";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

/** From top to bottom. A layer imports only those below it. */
const LAYERS = ["lint", "verify", "fixes", "analysis", "edits", "workspace", "frameworks", "host", "compiler", "utils"];

const RULES = Object.keys(conformance.rules);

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
    regex: String.raw`(?:^|/)(?:rules|${RULES.join("|")})/|/src/(?!(?:${LAYERS.join("|")})/)`,
    message: "A rule imports its own files and the layers of src, and no other rule.",
  }),
  ...LAYERS.map((layer, index) =>
    restrictImports(`src/${layer}/**`, ...(layer === "lint" ? [] : [ESLINT_PACKAGES]), {
      regex: String.raw`\.\./(?:(?:index|loader|plugin)\.|(?:${["rules", ...LAYERS.slice(0, index)].join("|")})/)`,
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
    files: ["{src,rules}/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "no-restricted-syntax": [
        "error",
        {
          selector: ":matches(Program, ExportNamedDeclaration) > VariableDeclaration[kind!='const']",
          message: "State that outlives a lint belongs in the host: see `defineCache`.",
        },
        {
          selector:
            "FunctionDeclaration[id.name!='resolveCall'] MemberExpression[property.name='getResolvedSignature']",
          message: "It throws on some calls: use `resolveCall`.",
        },
      ],
    },
  },
  {
    files: ["rules/*/rule.ts"],
    extends: [eslintPlugin.configs.recommended],
    // These look for `context.report` and its message ids in the rule's file, and all rules report through src/lint.
    rules: { "eslint-plugin/require-meta-has-suggestions": "off", "eslint-plugin/no-unused-message-ids": "off" },
  },
);
