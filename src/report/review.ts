// Takes one file through find → verify → report, for all enabled rules at once, because their fixes land together.
import ts from "typescript";
import type { Doubt, Rewrite } from "../verify/rewrite.js";
import { Verifier } from "../verify/verifier.js";
import { decide, type Decision, getAutofix } from "./decide.js";
import type { Finder, Finding, Proposal } from "./finding.js";
import { findHeldBack } from "./landing.js";
import { type Report, toReport } from "./reports.js";
import { createScope } from "./scope.js";
import { describePlace } from "./text.js";
import type { Context, View } from "./view.js";

export function review(context: Context, view: View, finders: readonly Finder[]): Map<Report, Finder> {
  const scope = createScope(view, context.cwd, view.file);
  const finderOf = new Map(
    finders.flatMap((finder) =>
      (unlessTooDeep(() => finder.find(scope)) ?? []).map((finding) => [finding, finder] as const),
    ),
  );
  const findings = [...finderOf.keys()]
    .filter((finding) => !isIndexedInTemplate(context, view, finding))
    .sort((left, right) => left.node.pos - right.node.pos || (left.messageId < right.messageId ? -1 : 1));
  if (findings.length === 0) return new Map();

  const verifier = new Verifier(view.program);
  const decisions = unlessTooDeep(() => decide(verifier, findings)) ?? doubtAll(findings);
  const workingExtras = new Set(unlessTooDeep(() => findWorkingExtras(verifier, findings)));
  const locate = createLocator(context, view);
  const reportOn = (finding: Finding): Report | undefined =>
    toReport(finding, decisions.get(finding), {
      locate,
      extras: finding.extras?.filter((extra) => workingExtras.has(extra)) ?? [],
    });
  const reported = withoutRepeats(findings.filter(reportOn));

  const autofixOf = (finding: Finding): Rewrite | undefined => getAutofix(finding, decisions.get(finding));
  const autofixesByRank = [0, 1].map((rank) =>
    reported.flatMap((finding) => (finderOf.get(finding)?.rank === rank ? (autofixOf(finding) ?? []) : [])),
  );
  const fileDoubt = reported.some(autofixOf) ? view.getDoubt() : undefined;
  const getScope = createScope.bind(undefined, view, context.cwd);
  const heldBack = fileDoubt
    ? undefined
    : unlessTooDeep(() => findHeldBack({ verifier, scope, finders, getScope }, autofixesByRank));

  const reports = new Map<Report, Finder>();
  for (const finding of reported) {
    const [decision, autofix] = [decisions.get(finding), autofixOf(finding)];
    const doubt: Doubt | undefined = autofix && (heldBack ? heldBack.get(autofix) : (fileDoubt ?? "depth"));
    if (decision && doubt) decisions.set(finding, { ...decision, verdict: { kind: "unverified", doubt } });
    const [report, finder] = [reportOn(finding), finderOf.get(finding)];
    if (report && finder) reports.set(report, finder);
  }
  return reports;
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

function doubtAll(findings: readonly Finding[]): Map<Finding, Decision> {
  const decisions = new Map<Finding, Decision>();
  for (const finding of findings) {
    const [proposal] = finding.proposals;
    if (proposal) decisions.set(finding, { proposal, verdict: { kind: "unverified", doubt: "depth" } });
  }
  return decisions;
}

function findWorkingExtras(verifier: Verifier, findings: readonly Finding[]): Proposal<string>[] {
  const extras = findings.flatMap((finding) => finding.extras ?? []);
  const getVerdict = verifier.judgeEach(extras.map(({ rewrite }) => rewrite));
  return extras.filter(({ rewrite }) => getVerdict(rewrite).kind !== "unsafe");
}

function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const highest = new Map<ts.Node, number>();
  for (const { claim } of findings) {
    if (claim) highest.set(claim.node, Math.max(claim.precedence, highest.get(claim.node) ?? -Infinity));
  }
  return findings.filter(({ claim }) => !claim || highest.get(claim.node) === claim.precedence);
}

/** A component's template may use an object as a dictionary where the compiler does not see it. */
function isIndexedInTemplate({ sourceCode }: Context, { file }: View, { proposals, ifUnsafe }: Finding): boolean {
  if (ifUnsafe || sourceCode.text.length === file.text.length) return false;
  return (proposals[0]?.rewrite.subjects ?? []).filter(ts.isIdentifier).some(({ text: name }) => {
    const countLookups = (text: string): number => text.split(`${name}[`).length + text.split(`${name}?.[`).length;
    return countLookups(sourceCode.text) > countLookups(file.text);
  });
}

function createLocator({ sourceCode, cwd }: Context, view: View): (file: ts.SourceFile, position: number) => string {
  return (file, position) => {
    const offset = file === view.file ? view.toOffset(position) : undefined;
    const line =
      offset === undefined
        ? file.getLineAndCharacterOfPosition(position).line + 1
        : sourceCode.getLocFromIndex(offset).line;
    return describePlace(cwd, file.fileName, line);
  };
}
