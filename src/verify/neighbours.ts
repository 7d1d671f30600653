// Chooses the autofixes of a file that can land beside those of other files.
//
// ESLint writes files at the end, and its workers never see each other's fixes. So each file works out for itself
// which fixes elsewhere can meet its own, and gives way by an order on which all files agree.
import type ts from "typescript";
import type { Rewrite } from "../edits/rewrite.js";
import type { Scope } from "../questions/scope.js";
import { isJavaScript, isOwnFile } from "../workspace/files.js";
import { decide, getAutofix, getLocalPart } from "./choose-proposals.js";
import type { Finder, Finding } from "./finding.js";
import { getSources } from "./reach.js";
import type { Unit } from "./units.js";
import { type Doubt, LIMITS } from "./verdict.js";
import type { Verifier } from "./verifier.js";

export interface Landing {
  verifier: Verifier;
  scope: Scope;
  finders: readonly Finder[];
  getScope: (file: ts.SourceFile, within: ReadonlySet<Unit>) => Scope;
}

/** Of autofixes that are safe alone, given by rank, those that must wait, and why. */
export function findHeldBack(landing: Landing, autofixesByRank: readonly (readonly Rewrite[])[]): Map<Rewrite, Doubt> {
  const { verifier } = landing;
  const heldBack = new Map<Rewrite, Doubt>();
  const accepted: Rewrite[] = [];
  for (const [rank, autofixes] of autofixesByRank.entries()) {
    if (autofixes.length === 0) continue;
    const neighbours = findNeighbours(landing, autofixes, rank);
    const isCrowded = neighbours.length > LIMITS.neighbours;
    const landed = new Set(isCrowded ? [] : combineWithNeighbours(verifier, autofixes, accepted, neighbours));
    for (const autofix of autofixes) {
      if (landed.has(autofix)) accepted.push(autofix);
      else heldBack.set(autofix, isCrowded ? "neighbours" : "clash");
    }
  }
  return heldBack;
}

function combineWithNeighbours(
  verifier: Verifier,
  autofixes: readonly Rewrite[],
  accepted: readonly Rewrite[],
  neighbours: readonly Finding[],
): Rewrite[] {
  const compatible = verifier.combine(autofixes, accepted);
  if (neighbours.length === 0 || compatible.length === 0) return compatible;
  const firstChoices = neighbours.flatMap((finding) => getPossibleAutofixes(finding).slice(0, 1));
  if (verifier.passTogether(compatible, [...accepted, ...firstChoices])) return compatible;
  // Some neighbour may be unsafe in itself, and then it never lands.
  const decisions = decide(verifier, neighbours);
  const rivals = verifier.combine(neighbours.flatMap((finding) => getAutofix(finding, decisions.get(finding)) ?? []));
  return verifier.combine(compatible, [...accepted, ...rivals]);
}

/** The findings in other files that go first, and whose cures can affect the same code as `autofixes`. */
function findNeighbours(
  { verifier, scope, finders, getScope }: Landing,
  autofixes: readonly Rewrite[],
  rank: number,
): Finding[] {
  const affected = new Set(autofixes.flatMap((autofix) => [...verifier.getCandidate(autofix).units]));
  const sources = getSources(scope.program, affected);
  const files = [...new Set([...sources].map(({ file }) => file))]
    .filter((file) => file !== scope.file && !isJavaScript(file) && isOwnFile(scope.program, file))
    .sort((left, right) => (left.fileName < right.fileName ? -1 : 1));
  const meetsOurs = (rewrite: Rewrite): boolean =>
    [...verifier.getCandidate(rewrite).units].some((unit) => affected.has(unit));

  return files.flatMap((file) => {
    const goesFirst = (finder: Finder): boolean =>
      finder.rank !== undefined &&
      (finder.rank < rank || (finder.rank === rank && file.fileName < scope.file.fileName));
    const findings = finders.filter(goesFirst).flatMap((finder) => finder.find(getScope(file, sources)));
    return findings.filter((finding) => getPossibleAutofixes(finding).some(meetsOurs));
  });
}

function getPossibleAutofixes({ proposals, node, isOnlyForBugs }: Finding): Rewrite[] {
  if (isOnlyForBugs) return [];
  return proposals.flatMap((proposal) =>
    proposal.isSuggestion ? [] : (getLocalPart(proposal, node.getSourceFile()) ?? []),
  );
}
