import type ts from "typescript";
import type { Proposal, Rewrite } from "../edits/rewrite.js";
import type { Finding } from "./finding.js";
import type { Verdict } from "./verdict.js";
import type { Verifier } from "./verifier.js";

/** The proposal that fared best for a finding. A finding without proposals has none. */
export interface Decision {
  proposal: Proposal<string>;
  verdict: Verdict;
}

const BEST_FIRST: readonly Verdict["kind"][] = ["safe", "bug", "unverified", "unsafe"];

/** Tries the proposals of all findings side by side, best first, until each finding has a safe one or none left. */
export function decide(verifier: Verifier, findings: readonly Finding[]): Map<Finding, Decision> {
  const decisions = new Map<Finding, Decision>();
  for (const finding of findings) {
    // A suggestion that stands whatever the verdict needs no trial.
    const [proposal] = finding.proposals;
    if (proposal?.isSuggestion && finding.ifUnsafe === "suggest")
      decisions.set(finding, { proposal, verdict: { kind: "safe" } });
  }
  for (let choice = 0; ; choice += 1) {
    const attempts = findings.flatMap((finding) => {
      const proposal = finding.proposals[choice];
      const kind = decisions.get(finding)?.verdict.kind;
      return proposal && kind !== "safe" && kind !== "bug" ? [{ finding, proposal }] : [];
    });
    if (attempts.length === 0) return decisions;
    const getVerdict = judge(
      verifier,
      attempts.map(({ proposal }) => proposal),
    );
    for (const { finding, proposal } of attempts) {
      const verdict = getVerdict(proposal);
      const earlier = decisions.get(finding)?.verdict;
      if (!earlier || BEST_FIRST.indexOf(verdict.kind) < BEST_FIRST.indexOf(earlier.kind)) {
        decisions.set(finding, { proposal, verdict });
      }
    }
  }
}

/** A rewrite of several files is safe if it is so as a whole, and each file's part is so without the others. */
function judge(verifier: Verifier, proposals: readonly Proposal<string>[]): (proposal: Proposal<string>) => Verdict {
  const wholes = verifier.judgeEach(proposals.map(({ rewrite }) => rewrite));
  const safe = proposals.filter(({ rewrite }) => wholes(rewrite).kind === "safe");
  const partVerdicts = verifier.judgeEach(safe.flatMap(({ parts = [] }) => parts));
  return ({ rewrite, parts = [] }) => {
    const whole = wholes(rewrite);
    return whole.kind === "safe" ? (parts.map(partVerdicts).find(({ kind }) => kind !== "safe") ?? whole) : whole;
  };
}

/** What a report in `file` can change of a proposal. */
export function getLocalPart(
  { rewrite, parts = [rewrite] }: Proposal<string>,
  file: ts.SourceFile,
): Rewrite | undefined {
  return parts.find(({ edits }) => edits.every((edit) => edit.file === file));
}

/** The rewrite that `--fix` would make for a finding. */
export function getAutofix(finding: Finding, decision: Decision | undefined): Rewrite | undefined {
  if (decision?.verdict.kind !== "safe" || decision.proposal.isSuggestion || finding.isOnlyForBugs) return undefined;
  return getLocalPart(decision.proposal, finding.node.getSourceFile());
}
