// The project's own lint holds its source to the layers.
import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { expect, it } from "vitest";
import { REPOSITORY } from "./support/project.js";

const eslint = new ESLint({
  cwd: REPOSITORY,
  overrideConfig: tseslint.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => ruleId === "no-restricted-imports",
});

it.each([
  ["rules/first/search.ts", "./rewrites.js", 0],
  ["rules/first/search.ts", "../../src/analysis/types/predicates.ts", 0],
  ["rules/first/search.ts", "../second/search.js", 1],
  ["rules/first/search.ts", "../../rules/second/search.js", 1],
  ["rules/first/search.ts", "../../src/plugin.ts", 1],
  ["src/lint/report.ts", "../verify/verdict.js", 0],
  ["src/lint/report.ts", "../../rules/first/rule.js", 1],
  ["src/verify/proof/prove.ts", "../../lint/report.js", 1],
  ["src/verify/trial.ts", "@typescript-eslint/utils", 1],
  ["src/questions/types.ts", "../verify/trial.js", 1],
  ["src/edits/edit.ts", "../questions/types.js", 1],
  ["src/workspace/files.ts", "../edits/edit.js", 1],
])("%s, importing %s, gets %i errors", async (filePath, specifier, errorCount) => {
  expect(await eslint.lintText(`import "${specifier}";`, { filePath })).toMatchObject([{ errorCount }]);
});
