import type { TSESLint } from "@typescript-eslint/utils";
import { defineCache, type Host } from "../host/host.js";
import { lazy } from "../utils/memoize.js";
import { checkFile, type RuleSearch } from "./check-file.js";
import { findLintedFile, type LintedFile } from "./linted-file.js";
import { type Context, requireProgram } from "./parser-program.js";
import { readMaxProofFiles } from "./settings.js";

/** The rules of one lint share the program and the text of the file, and nothing else. */
const getLintedFiles = defineCache(() => new WeakMap<object, () => LintedFile | undefined>());

/** The listeners of a rule that reports what its search finds. */
export function listen(host: Host, context: Context, search: RuleSearch): TSESLint.RuleListener {
  requireProgram(context);
  readMaxProofFiles(context);
  // ESLint creates every rule before it calls any listener, so all use the entry of the last.
  getLintedFiles(host).set(
    context.sourceCode,
    lazy(() => findLintedFile(host, context)),
  );
  return {
    "Program:exit"() {
      const linted = getLintedFiles(host).get(context.sourceCode)?.();
      for (const descriptor of linted ? checkFile(context, linted, search) : []) context.report(descriptor);
    },
  };
}
