// Takes one rule through a file: find and propose → screen and prove → report.
import type { TSESLint } from "@typescript-eslint/utils";
import ts from "typescript";
import { isGenerated } from "../analysis/files/generated.js";
import { getComponent } from "../frameworks/components.js";
import type { FixSearch } from "../verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../verify/finding.js";
import type { NoFixCause, Verdict } from "../verify/verdict.js";
import { type Judgement, verifyFindings } from "../verify/verify-findings.js";
import { createQuoter, isDisabledAt, toDescriptor } from "./descriptors.js";
import type { LintedFile, Target } from "./linted-file.js";
import { joinImportFixes } from "./overlapping-import-fixes.js";
import type { RuleContext } from "./parser-program.js";
import { toReport } from "./report.js";
import { narrowToEdits, rememberReports } from "./search-while-typing.js";

export interface RuleSearch {
  rule: string;
  find: FixSearch["find"];
  /** The searches of all rules, for the fixes that may land beside this one's. */
  fixSearches: readonly FixSearch[];
}

export function checkFile(
  ruleContext: RuleContext,
  linted: LintedFile,
  search: RuleSearch,
): TSESLint.ReportDescriptor<string>[] {
  const configuredRule = ruleContext.id + JSON.stringify(ruleContext.options);
  const find = ({ context }: Target): Finding[] =>
    unlessTooDeep(() => search.find(linted.getExactTarget ? context : narrowToEdits(context, configuredRule))) ?? [];
  const first = find(linted.target);
  if (first.length === 0) return [];
  const target = linted.getExactTarget ? linted.getExactTarget() : linted.target;
  if (!target) return [];
  const findings = selectFindings(ruleContext, target, target === linted.target ? first : find(target));

  const { context } = target;
  const { isFixOutput, firstFindings } = linted.pass;
  const describe = ({ messageId, node }: Finding): string => [search.rule, messageId, node.parent.getText()].join();
  const isUnforeseen = (finding: Finding): boolean =>
    isFixOutput && !finding.isRepeat && !firstFindings.has(describe(finding));
  const origin = { ...search, file: context.file, isFixOutput, isUnforeseen };
  const cause: NoFixCause | undefined = isGenerated(context.program, context.file)
    ? { reason: "generated" }
    : target.cause;
  context.host.prepareProof(context.program.getSourceFiles().length);
  const judgements = unlessTooDeep(() => verifyFindings(context, findings, origin, cause)) ?? withholdAll(findings);

  for (const [finding, { decision }] of isFixOutput ? [] : judgements)
    if (decision?.verdict.kind === "safe" || decision?.verdict.kind === "unproved")
      firstFindings.add(describe(finding));
  const quoter = createQuoter(ruleContext, target);
  const reports = [...judgements].flatMap(([finding, judgement]) => toReport(finding, judgement, quoter) ?? []);
  rememberReports(
    context,
    configuredRule,
    reports.map(({ node }) => node),
  );
  const descriptors = joinImportFixes(reports, ({ node }) => !isDisabledAt(ruleContext, node)).flatMap(
    (report) => toDescriptor(ruleContext, target, report) ?? [],
  );
  const newer = descriptors.some(({ fix }) => fix) ? linted.getNewerTarget?.() : undefined;
  return newer ? checkFile(ruleContext, { target: newer, pass: linted.pass }, search) : descriptors;
}

/** The findings that have a place in ESLint's text, one for each place, in the order in which they get their fixes. */
function selectFindings(ruleContext: RuleContext, target: Target, findings: readonly Finding[]): Finding[] {
  const getOffset = ({ node }: Finding): number | undefined => target.toOffset(node.getStart());
  // A translation may repeat a piece of the script.
  const isRepeated = (finding: Finding, index: number): boolean =>
    getComponent(target.context.file) !== undefined &&
    findings.slice(0, index).some((other) => other.node !== finding.node && getOffset(other) === getOffset(finding));
  // The fix of a disabled report never lands, so it must not hold another back.
  const isDisabled = ({ node }: Finding): boolean => isDisabledAt(ruleContext, node);
  return findings
    .filter((finding, index) => getOffset(finding) !== undefined && !isRepeated(finding, index))
    .filter((finding) => !isIndexedOutOfSight(ruleContext, target, finding))
    .sort((left, right) => Number(isDisabled(left)) - Number(isDisabled(right)) || left.node.pos - right.node.pos);
}

/** The compiler recurses over code and types, and deep enough nesting overflows its stack. */
function unlessTooDeep<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("call stack")) return undefined;
    throw error;
  }
}

function withholdAll(findings: readonly Finding[]): Map<Finding, Judgement> {
  const verdict: Verdict = { kind: "unproved", cause: { reason: "depth" } };
  return new Map(
    findings.map((finding) => [
      finding,
      { decision: finding.proposals[0] && { proposal: finding.proposals[0], verdict }, extras: [] },
    ]),
  );
}

/** Where the compiler sees only a component's script, its template may still use an object as a dictionary. */
function isIndexedOutOfSight(
  { sourceCode }: RuleContext,
  { context, cause }: Target,
  { proposals, ifUnsafe }: Finding,
): boolean {
  if (ifUnsafe || !cause) return false;
  return (proposals[0]?.rewrite.subjects ?? []).filter(ts.isIdentifier).some(({ text: name }) => {
    const countLookups = (text: string): number => text.split(`${name}[`).length + text.split(`${name}?.[`).length;
    return countLookups(sourceCode.text) > countLookups(context.file.text);
  });
}
