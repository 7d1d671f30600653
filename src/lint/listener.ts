import type { TSESLint } from "@typescript-eslint/utils";
import { defineCache } from "../host/caches.js";
import type { Host } from "../host/host.js";
import { lazy } from "../utils/memoize.js";
import type { TsConfig } from "../workspace/discovery/tsconfig.js";
import { checkFile, type RuleSearch } from "./check-file.js";
import { findLintedFile } from "./linted-file.js";
import { describeFile, toMessageData } from "./message-text.js";
import type { RuleContext } from "./parser-program.js";
import { readMaxProofFiles } from "./settings.js";

/** The rules of one lint share the program and the text of the file, and nothing else. */
const getLintedFiles = defineCache(() => new WeakMap<object, () => ReturnType<typeof findLintedFile>>());

/** The listeners of a rule that reports what its search finds. */
export function listen(host: Host, ruleContext: RuleContext, search: RuleSearch): TSESLint.RuleListener {
  readMaxProofFiles(ruleContext);
  // ESLint creates every rule before it calls any listener, so all use the entry of the last.
  getLintedFiles(host).set(
    ruleContext.sourceCode,
    lazy(() => findLintedFile(host, ruleContext)),
  );
  return {
    "Program:exit"() {
      const linted = getLintedFiles(host).get(ruleContext.sourceCode)?.();
      if (!linted) return;
      const descriptors =
        "unreadable" in linted
          ? describeUnreadable(host, ruleContext, linted.unreadable)
          : checkFile(ruleContext, linted, search);
      for (const descriptor of descriptors) ruleContext.report(descriptor);
    },
  };
}

export const SHARED_MESSAGES = {
  unreadableConfig:
    "No file of {{config}} is checked against its interfaces, since that tsconfig cannot be read: {{problem}}",
};

/** For each such tsconfig, the one rule and file that say so. */
const getReporters = defineCache(() => new Map<string, string>());

function describeUnreadable(
  host: Host,
  { id, filename, cwd }: RuleContext,
  { path: config, problem = "" }: TsConfig,
): TSESLint.ReportDescriptor<string>[] {
  const reporters = getReporters(host);
  if (!reporters.has(config)) reporters.set(config, id + filename);
  const data = toMessageData({ config: describeFile(cwd, config), problem });
  return reporters.get(config) === id + filename
    ? [{ loc: { line: 1, column: 0 }, messageId: "unreadableConfig", data }]
    : [];
}
