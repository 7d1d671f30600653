// The verdicts on all the findings of a file, whose fixes land together.
import type { Proposal, Rewrite } from "../edits/rewrite.js";
import { decide, type Decision, getAutofix } from "./choose-proposals.js";
import type { Finder, Finding } from "./finding.js";
import { findHeldBack, type Landing } from "./neighbours.js";
import type { Doubt } from "./verdict.js";

export interface Judgement {
  decision: Decision | undefined;
  /** Those of the finding's extra proposals that compile. */
  extras: readonly Proposal<string>[];
}

/** `findings` maps each finding to the rule that made it. `fileDoubt` is set if no fix of the file can be trusted. */
export function judgeFindings(
  landing: Landing,
  findings: ReadonlyMap<Finding, Finder>,
  fileDoubt: Doubt | undefined,
): Map<Finding, Judgement> {
  const { verifier } = landing;
  const all = [...findings.keys()];
  const decisions = decide(verifier, all);
  const getExtraVerdict = verifier.judgeEach(all.flatMap(({ extras = [] }) => extras.map(({ rewrite }) => rewrite)));

  const autofixOf = (finding: Finding): Rewrite | undefined => getAutofix(finding, decisions.get(finding));
  const standing = withoutRepeats(all.filter((finding) => isReported(finding, decisions.get(finding))));
  const autofixesByRank = [0, 1].map((rank) =>
    standing.flatMap((finding) => (findings.get(finding)?.rank === rank ? (autofixOf(finding) ?? []) : [])),
  );
  const heldBack = fileDoubt ? undefined : findHeldBack(landing, autofixesByRank);

  return new Map(
    standing.map((finding) => {
      const [decision, autofix] = [decisions.get(finding), autofixOf(finding)];
      const doubt = autofix && (fileDoubt ?? heldBack?.get(autofix));
      const extras = finding.extras?.filter(({ rewrite }) => getExtraVerdict(rewrite).kind !== "unsafe") ?? [];
      return [
        finding,
        { decision: decision && doubt ? { ...decision, verdict: { kind: "unverified", doubt } } : decision, extras },
      ];
    }),
  );
}

/** Where the wide type is in real use there is no report, unless the finding stands without a cure. */
function isReported({ isOnlyForBugs, ifUnsafe }: Finding, decision: Decision | undefined): boolean {
  const kind = decision?.verdict.kind;
  return kind === "bug" || (!isOnlyForBugs && (kind !== "unsafe" || ifUnsafe !== undefined));
}

function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const highest = new Map<object, number>();
  for (const { claim } of findings) {
    if (claim) highest.set(claim.node, Math.max(claim.precedence, highest.get(claim.node) ?? -Infinity));
  }
  return findings.filter(({ claim }) => !claim || highest.get(claim.node) === claim.precedence);
}
