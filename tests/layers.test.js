// The project's own lint holds its source to the layers.
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, it } from "vitest";
import { REPOSITORY } from "./support/project.js";

const eslint = new ESLint({
  cwd: REPOSITORY,
  overrideConfig: tseslint.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => ["no-restricted-imports", "no-restricted-syntax", "import-x/no-cycle"].includes(ruleId),
});

it.each([
  ["rules/no-widening-return/search.ts", "./missing.js", 0],
  ["rules/no-widening-return/search.ts", "../../src/analysis/types/predicates.js", 0],
  ["rules/no-widening-return/search.ts", "../no-unchecked-assertion/search.js", 1],
  ["rules/no-widening-annotation/tables/key-types.ts", "../../no-unchecked-assertion/search.js", 1],
  ["rules/no-widening-return/search.ts", "../../src/missing.js", 1],
  ["src/lint/report.ts", "../verify/verdict.js", 0],
  ["src/lint/report.ts", "../../rules/first/rule.js", 1],
  ["src/verify/proof/prove.ts", "../../lint/missing.js", 1],
  ["src/verify/trial.ts", "@typescript-eslint/utils", 1],
  ["src/analysis/types/predicates.ts", "../../verify/missing.js", 1],
  ["src/host/disk.ts", "../workspace/missing.js", 1],
])("%s, importing %s, gets %i errors", async (filePath, specifier, errorCount) => {
  expect(await eslint.lintText(`import "${specifier}";`, { filePath })).toMatchObject([{ errorCount }]);
});

it.each([
  ["an import cycle", `import { Host } from "./host.js";\nexport const host = new Host();`, "import-x/no-cycle"],
  ["a variable of the module", "export let count = 0;", "no-restricted-syntax"],
])("rejects %s", async (_, text, ruleId) => {
  expect(await eslint.lintText(text, { filePath: "src/host/disk.ts" })).toMatchObject([{ messages: [{ ruleId }] }]);
});
