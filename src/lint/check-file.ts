// Takes one rule through a file: find and propose → screen and prove → report.
import type { TSESLint } from "@typescript-eslint/utils";
import ts from "typescript";
import { isGenerated } from "../analysis/files/generated.js";
import { getProjectFiles } from "../compiler/source-files.js";
import { isRuleDisabled } from "../edits/directives.js";
import { getComponent } from "../frameworks/components.js";
import type { Fixer } from "../verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../verify/finding.js";
import type { Doubt, Verdict } from "../verify/verdict.js";
import { type Judgement, verifyFindings } from "../verify/verify-findings.js";
import { createQuoter, toDescriptor } from "./descriptors.js";
import type { LintedFile, View } from "./linted-file.js";
import type { Context } from "./parser-program.js";
import { toReport } from "./report.js";

export interface RuleSearch {
  rule: string;
  find: Fixer["find"];
  /** The searches of all rules, for the fixes that may land beside this one's. */
  fixers: readonly Fixer[];
}

export function checkFile(
  context: Context,
  linted: LintedFile,
  search: RuleSearch,
): TSESLint.ReportDescriptor<string>[] {
  const find = (view: View): Finding[] => unlessTooDeep(() => search.find(view.scope)) ?? [];
  const first = find(linted.view);
  if (first.length === 0) return [];
  const view = linted.getFrameworkView?.() ?? linted.view;
  const findings = selectFindings(context, view, view === linted.view ? first : find(view));

  const { scope } = view;
  const standing = { ...search, file: scope.file, givesWayToAll: linted.isFixOutput };
  const doubt: Doubt | undefined = isGenerated(scope.program, scope.file) ? { reason: "generated" } : view.doubt;
  scope.host.prepareProof(getProjectFiles(scope.program).length);
  const judgements = unlessTooDeep(() => verifyFindings(scope, findings, standing, doubt)) ?? doubtAll(findings);

  const descriptors = [...judgements].flatMap(([finding, judgement]) => {
    const report = toReport(finding, judgement, createQuoter(context, view));
    return (report && toDescriptor(context, view, report)) ?? [];
  });
  const newer = descriptors.some(({ fix }) => fix) ? linted.getNewerView?.() : undefined;
  return newer ? checkFile(context, { view: newer, isFixOutput: linted.isFixOutput }, search) : descriptors;
}

/** The findings that have a place in ESLint's text, one for each place, in the order in which they get their fixes. */
function selectFindings(context: Context, view: View, findings: readonly Finding[]): Finding[] {
  const getOffset = ({ node }: Finding): number | undefined => view.toOffset(node.getStart());
  // A translation may repeat a piece of the script.
  const isRepeated = (finding: Finding, index: number): boolean =>
    getComponent(view.scope.file) !== undefined &&
    findings.slice(0, index).some((other) => other.node !== finding.node && getOffset(other) === getOffset(finding));
  // The fix of a disabled report never lands, so it must not hold another back.
  const isDisabled = ({ node }: Finding): boolean => isRuleDisabled(node.getSourceFile(), context.id, node.getStart());
  return findings
    .filter((finding, index) => getOffset(finding) !== undefined && !isRepeated(finding, index))
    .filter((finding) => !isIndexedOutOfSight(context, view, finding))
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

function doubtAll(findings: readonly Finding[]): Map<Finding, Judgement> {
  const verdict: Verdict = { kind: "unproved", doubt: { reason: "depth" } };
  return new Map(
    findings.map((finding) => [
      finding,
      { decision: finding.proposals[0] && { proposal: finding.proposals[0], verdict }, extras: [] },
    ]),
  );
}

/** Where the compiler sees only a component's script, its template may still use an object as a dictionary. */
function isIndexedOutOfSight(
  { sourceCode }: Context,
  { scope, doubt }: View,
  { proposals, ifUnsafe }: Finding,
): boolean {
  if (ifUnsafe || !doubt) return false;
  return (proposals[0]?.rewrite.subjects ?? []).filter(ts.isIdentifier).some(({ text: name }) => {
    const countLookups = (text: string): number => text.split(`${name}[`).length + text.split(`${name}?.[`).length;
    return countLookups(sourceCode.text) > countLookups(scope.file.text);
  });
}
