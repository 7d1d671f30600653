// The order in which fixes give way to each other.
import type { SearchContext } from "../../analysis/search-context.js";
import type { Finding } from "../finding.js";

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

/** A search for the autofixes that a rule could make in any file, whether or not it is on there. */
export interface FixSearch {
  rule: string;
  /** None of its findings has a lower one. */
  rank: number;
  /** Its fixes may edit a declaration that lies away from the finding, so it searches whole files. */
  editsElsewhere?: boolean;
  find: (context: SearchContext) => Finding[];
}
