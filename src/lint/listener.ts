import type { TSESLint } from "@typescript-eslint/utils";
import type { Scope } from "../analysis/search-context.js";
import { lazy } from "../utils/memoize.js";
import type { Finding } from "../verify/finding.js";
import { checkFile } from "./check-file.js";
import { findLintedFile, type LintedFile } from "./linted-file.js";
import { type Context, requireProgram } from "./parser-program.js";
import { readMaxProofFiles } from "./settings.js";

/** The rules of one lint share their view of the file, and nothing else. */
const lintedFiles = new WeakMap<object, () => LintedFile | undefined>();

/** The listeners of a rule that reports what `find` finds. */
export function listen<Id extends string>(
  typed: Context<Id>,
  find: (scope: Scope) => Finding<NoInfer<Id>>[],
): TSESLint.RuleListener {
  const context = typed as unknown as Context;
  requireProgram(context);
  readMaxProofFiles(context);
  // ESLint creates every rule before it calls any listener, so all use the entry of the last.
  lintedFiles.set(
    context.sourceCode,
    lazy(() => findLintedFile(context)),
  );
  return {
    "Program:exit"() {
      const linted = lintedFiles.get(context.sourceCode)?.();
      for (const descriptor of linted ? checkFile(context, linted, find) : []) context.report(descriptor);
    },
  };
}
