// Takes one rule through a file: find and propose → screen and prove → report.
import type { TSESLint } from "@typescript-eslint/utils";
import ts from "typescript";
import { isGenerated } from "../analysis/files/generated.js";
import { isRuleDisabled } from "../edits/directives.js";
import { getComponent } from "../frameworks/components.js";
import { getFixers, RANKS } from "../verify/concurrent-fixes/fix-order.js";
import type { Finding, Fixer } from "../verify/finding.js";
import type { Doubt, Verdict } from "../verify/verdict.js";
import { type Judgement, verifyFindings } from "../verify/verify-findings.js";
import { createQuoter, toDescriptor } from "./descriptors.js";
import type { LintedFile, View } from "./linted-file.js";
import type { Context } from "./parser-program.js";
import { toReport } from "./report.js";

export function checkFile(
  context: Context,
  linted: LintedFile,
  find: Fixer["find"],
): TSESLint.ReportDescriptor<string>[] {
  // The fix of a disabled report never lands, so it must not hold another back.
  const isDisabled = ({ node }: Finding): boolean => isRuleDisabled(node.getSourceFile(), context.id, node.getStart());
  const search = (view: View): Finding[] => unlessTooDeep(() => find(view.scope)) ?? [];
  const first = search(linted.view);
  if (first.length === 0) return [];
  const view = linted.getFrameworkView?.() ?? linted.view;
  const findings = (view === linted.view ? first : search(view))
    .filter(
      (finding) => view.toOffset(finding.node.getStart()) !== undefined && !isIndexedOutOfSight(context, view, finding),
    )
    // A translation may repeat a piece of the script.
    .filter(
      ({ node }, index, all) =>
        !getComponent(view.scope.file) ||
        !all
          .slice(0, index)
          .some(
            (other) => other.node !== node && view.toOffset(other.node.getStart()) === view.toOffset(node.getStart()),
          ),
    )
    .sort((left, right) => Number(isDisabled(left)) - Number(isDisabled(right)) || left.node.pos - right.node.pos);

  const rule = context.id.replace(/^.*\//, "");
  // A rule whose fixes no other can foresee at least knows its own.
  const isRegistered = getFixers().some((fixer) => fixer.rule === rule);
  const fixers = isRegistered ? getFixers() : [...getFixers(), { rule, rank: RANKS.contract, find }];
  const standing = { file: view.scope.file, rule, fixers, givesWayToAll: linted.isFixed };
  const doubt: Doubt | undefined = isGenerated(view.scope.program, view.scope.file)
    ? { reason: "generated" }
    : view.doubt;
  const judgements = unlessTooDeep(() => verifyFindings(view.scope, findings, standing, doubt)) ?? doubtAll(findings);

  const descriptors = [...judgements].flatMap(([finding, judgement]) => {
    const report = toReport(finding, judgement, createQuoter(context, view));
    return (report && toDescriptor(context, view, report)) ?? [];
  });
  const newer = descriptors.some(({ fix }) => fix) ? linted.getNewerView?.() : undefined;
  return newer ? checkFile(context, { view: newer, isFixed: linted.isFixed }, find) : descriptors;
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
