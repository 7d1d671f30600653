import type { TSESLint } from "@typescript-eslint/utils";
import { defineCache, type Host } from "../host/host.js";
import { lazy } from "../utils/memoize.js";
import { checkFile, type RuleSearch } from "./check-file.js";
import { findLintedFile, type LintedFile } from "./linted-file.js";
import { requireProgram, type RuleContext } from "./parser-program.js";
import { readMaxProofFiles } from "./settings.js";

/** The rules of one lint share the program and the text of the file, and nothing else. */
const getLintedFiles = defineCache(() => new WeakMap<object, () => LintedFile | undefined>());

/** The listeners of a rule that reports what its search finds. */
export function listen(host: Host, ruleContext: RuleContext, search: RuleSearch): TSESLint.RuleListener {
  requireProgram(ruleContext);
  readMaxProofFiles(ruleContext);
  // ESLint creates every rule before it calls any listener, so all use the entry of the last.
  getLintedFiles(host).set(
    ruleContext.sourceCode,
    lazy(() => findLintedFile(host, ruleContext)),
  );
  return {
    "Program:exit"() {
      const linted = getLintedFiles(host).get(ruleContext.sourceCode)?.();
      for (const descriptor of linted ? checkFile(ruleContext, linted, search) : []) ruleContext.report(descriptor);
    },
  };
}
