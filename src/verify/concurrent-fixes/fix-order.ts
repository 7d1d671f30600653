// Every autofix that any rule could make, so that a fix can be proved beside those of rules that are off here.
import type { Fixer } from "../finding.js";

/**
 * Of two fixes that are safe only one at a time, the one named first lands. What most configs turn on comes first, and what
 * is costly or impossible for others to foresee comes last: a mismatch takes compiler errors, and a contract its options.
 */
export const RANKS = {
  annotation: 0,
  idleAnnotation: 1,
  classSignature: 2,
  assertion: 3,
  catchAll: 4,
  closedAnnotation: 5,
  mismatch: 6,
  contract: 7,
} as const;

const fixers: Fixer[] = [];

/** `find` searches under the options that let the rule fix the most. */
export function registerFixer(rule: string, rank: number, find: Fixer["find"]): void {
  fixers.push({ rule, rank, find });
}

export function getFixers(): readonly Fixer[] {
  return fixers;
}
