// Takes the findings of one rule in one file through the screen and then the proof.
import type ts from "typescript";
import type { SearchContext } from "../analysis/search-context.js";
import type { Proposal, Rewrite } from "../edits/rewrite.js";
import { findPackage } from "../host/package-json.js";
import { joinPaths } from "../utils/paths.js";
import type { FixOrigin } from "./concurrent-fixes/find-concurrent.js";
import { FixSelector } from "./concurrent-fixes/prove-together.js";
import { type Finding, getLocalPart } from "./finding.js";
import { waitsForSave } from "./proof/cross-project/other-programs.js";
import { getLimitCause } from "./proof/result.js";
import { Screen } from "./screen/screen.js";
import { Trials } from "./trial.js";
import { type NoFixCause, SAFE, type Verdict } from "./verdict.js";
import { isWaiting, markWaiting } from "./waiting-fixes.js";

/** The proposal that fared best for a finding. */
export interface Decision {
  proposal: Proposal<string>;
  verdict: Verdict;
}

export interface Judgement {
  /** A finding without proposals has none. */
  decision: Decision | undefined;
  /** Those of the finding's extra proposals that compile. */
  extras: readonly Proposal<string>[];
}

const BEST_FIRST: readonly Verdict["kind"][] = ["safe", "bug", "unproved", "unsafe"];

/** `fileCause` is set if nothing in the file can be proved. */
export function verifyFindings(
  context: SearchContext,
  findings: readonly Finding[],
  origin: FixOrigin,
  fileCause?: NoFixCause,
): Map<Finding, Judgement> {
  const trials = new Trials();
  const screen = new Screen(context.program, context, trials);
  const selector = new FixSelector(context.program, origin, context, trials);
  const decisions = decide(findings, (attempts) => {
    const verdicts = screenProposals(screen, attempts);
    const provable = new Map<Finding, Proposal<string>>();
    for (const [finding, proposal] of attempts) {
      if (verdicts.get(finding)?.kind !== "safe" || proposal.isSuggestion || finding.onlyForBugs) continue;
      const isPastLimit = (): boolean =>
        screen.isTooWide(proposal.rewrite) || isWaiting(context, proposal.rewrite) || waitsForSave(context);
      const cause = fileCause ?? (isPastLimit() ? getLimitCause(context.limits) : undefined);
      if (cause) verdicts.set(finding, { kind: "unproved", cause });
      else provable.set(finding, proposal);
    }
    const proved = proveProposals(selector, context.file, provable);
    for (const [finding, { rewrite }] of provable) {
      const verdict = proved.get(finding);
      if (verdict?.kind === "unproved" && verdict.cause.reason === "unsaved") markWaiting(context, rewrite);
    }
    return new Map([...verdicts, ...proved]);
  });
  const getExtraVerdict = screen.judgeEach(findings.flatMap(({ extras = [] }) => extras));
  const judge = (finding: Finding): Judgement => ({
    decision: blamePackage(context, decisions.get(finding)),
    extras: finding.extras?.filter(({ rewrite }) => getExtraVerdict(rewrite).kind !== "unsafe") ?? [],
  });
  return new Map(findings.map((finding) => [finding, judge(finding)]));
}

/** An export may count as published only because its package.json cannot be read. */
function blamePackage({ host, file }: SearchContext, decision: Decision | undefined): Decision | undefined {
  if (decision?.verdict.kind !== "unproved" || decision.verdict.cause.reason !== "exports") return decision;
  const owner = findPackage(host, file.fileName);
  if (owner?.isReadable !== false) return decision;
  const cause = { reason: "package", fileName: joinPaths(owner.folder, "package.json") } as const;
  return { ...decision, verdict: { kind: "unproved", cause } };
}

/** One proposal for each of some findings. */
type Attempts = ReadonlyMap<Finding, Proposal<string>>;

/** Tries the proposals of all findings side by side, best first, until each finding has a safe one or none left. */
function decide(
  findings: readonly Finding[],
  judge: (attempts: Attempts) => Map<Finding, Verdict>,
): Map<Finding, Decision> {
  const decisions = new Map<Finding, Decision>();
  for (const finding of findings) {
    // A suggestion that stands whatever the verdict needs no trial.
    const [proposal] = finding.proposals;
    if (proposal?.isSuggestion && finding.ifUnsafe === "suggest") decisions.set(finding, { proposal, verdict: SAFE });
  }
  for (let choice = 0; findings.some(({ proposals }) => choice < proposals.length); choice += 1) {
    const attempts = new Map<Finding, Proposal<string>>();
    for (const finding of findings) {
      const [proposal, kind] = [finding.proposals[choice], decisions.get(finding)?.verdict.kind];
      if (proposal && kind !== "safe" && kind !== "bug") attempts.set(finding, proposal);
    }
    const verdicts = judge(attempts);
    for (const [finding, proposal] of attempts) {
      const [verdict = SAFE, earlier] = [verdicts.get(finding), decisions.get(finding)?.verdict];
      if (!earlier || BEST_FIRST.indexOf(verdict.kind) < BEST_FIRST.indexOf(earlier.kind))
        decisions.set(finding, { proposal, verdict });
    }
  }
  return decisions;
}

function screenProposals(screen: Screen, attempts: Attempts): Map<Finding, Verdict> {
  const getVerdict = screen.judgeEach([...attempts].map(([{ bugs }, { rewrite }]) => ({ rewrite, bugs })));
  return new Map([...attempts].map(([finding, { rewrite }]) => [finding, getVerdict(rewrite)]));
}

function proveProposals(selector: FixSelector, file: ts.SourceFile, attempts: Attempts): Map<Finding, Verdict> {
  const verdicts = new Map<Finding, Verdict>();
  const local = new Map<Finding, Rewrite>();
  for (const [finding, proposal] of attempts) {
    // A cure in other files must hold as a whole, and each file's part without the others.
    const part = getLocalPart(proposal, file);
    const elsewhere = [proposal.rewrite, ...(proposal.parts ?? [])].filter((rewrite) => rewrite !== part);
    const failed = elsewhere.find((rewrite) => selector.judgeAlone(rewrite).kind !== "safe");
    if (failed) verdicts.set(finding, selector.judgeAlone(failed, finding.bugs));
    else if (part) local.set(finding, part);
  }
  const getVerdict = selector.admit(new Map([...local].map(([finding, rewrite]) => [rewrite, finding])));
  for (const [finding, rewrite] of local) verdicts.set(finding, getVerdict(rewrite));
  return verdicts;
}
