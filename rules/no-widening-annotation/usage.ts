// Sums up how an object and the dictionaries inside it are used, in all programs, and tells which errors show a bug.
import ts from "typescript";
import type { Bug, PlacedError } from "../../src/analysis/usage/bug-classifier.js";
import { getObjectUsage, type ObjectUsage } from "../../src/analysis/usage/object-usage.js";
import { lazy, memoize } from "../../src/utils/memoize.js";
import type { Gap } from "./bugs/gaps.js";
import { classifyWrongName } from "./bugs/wrong-names.js";
import { type Candidate, type Candidates, findCandidateIn } from "./candidates.js";
import { getInferringCall } from "./evidence/inference.js";

export type GetParts = (candidate: Candidate) => Pick<Candidate, "wide" | "literals" | "uses">[];

/** Nothing, if some part is a dictionary in some program, and hides no bug. */
export function getUsage(
  { own, all, hasFurtherUser }: Candidates,
  getParts: GetParts,
  gap?: Gap,
): ObjectUsage | undefined {
  const usages: ObjectUsage[] = [];
  for (const candidate of all) {
    const usage = getUsageIn(candidate, getParts, gap);
    if (!usage) return undefined;
    usages.push(usage);
  }
  const getOther = memoize((program: ts.Program) => {
    const candidate = findCandidateIn(program, own.declaration);
    return candidate && getUsageIn(candidate, getParts, gap);
  });
  return {
    ...join(usages),
    classify(error) {
      const bug = usages[0]?.classify(error);
      return bug && !hasFurtherUser() ? bug : undefined;
    },
    classifyIn: (program, error) => getOther(program)?.classify(error),
  };
}

function join(usages: readonly ObjectUsage[]): Omit<ObjectUsage, "classify"> {
  return {
    isDictionary: usages.some(({ isDictionary }) => isDictionary),
    escapes: usages.some(({ escapes }) => escapes),
    mayHideCertainBug: usages.some(({ mayHideCertainBug }) => mayHideCertainBug),
  };
}

/** It also knows a wrong name for a bug, and a gap for a certain one. */
function getUsageIn(candidate: Candidate, getParts: GetParts, gap: Gap | undefined): ObjectUsage | undefined {
  const { program, declaration, uses } = candidate;
  const parts = getParts(candidate).map((part) => getObjectUsage(program, part));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const { isDictionary, escapes, mayHideCertainBug } = join(parts);
  const isComplete = lazy(() =>
    [...uses].every((use) => use.kind !== "escape" || getInferringCall(program, use.node) !== undefined),
  );
  const classify = (error: PlacedError): Bug | undefined => {
    const bugs = parts.map((part) => part.classify(error));
    // The read of an unknown key is a bug only if no part takes it to be meant.
    const bug = bugs.find((each) => each?.isCertain) ?? (bugs.every(Boolean) ? bugs[0] : undefined);
    if (bug) return bug.node === gap?.lookup ? { ...bug, isCertain: true } : bug;
    return isDictionary
      ? undefined
      : classifyWrongName(
          program.getTypeChecker(),
          { value: declaration.initializer, isComplete: isComplete() },
          error,
        );
  };
  return { isDictionary, escapes, mayHideCertainBug: mayHideCertainBug || gap !== undefined, classify };
}

/** For a dictionary whose keys `keyof typeof` takes: only a misspelt one of them is a bug. */
export function getKeyTypeUsage({ program, declaration }: Candidate): ObjectUsage {
  const classify = (error: PlacedError): Bug | undefined => {
    const bug = classifyWrongName(
      program.getTypeChecker(),
      { value: declaration.initializer, isComplete: false },
      error,
    );
    return bug && ts.isLiteralExpression(bug.node) ? { ...bug, isCertain: true } : undefined;
  };
  return { isDictionary: false, escapes: false, mayHideCertainBug: true, classify };
}
