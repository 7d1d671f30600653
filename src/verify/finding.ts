import type ts from "typescript";
import type { Message, Proposal } from "../edits/rewrite.js";
import type { Scope } from "../questions/scope.js";

/** Something that a rule found, before the verifier has had its say. */
export interface Finding<Id extends string = string> extends Message<Id> {
  /** What the squiggle covers. */
  node: ts.Node;
  /** Cures, best first. The first safe one is taken. */
  proposals: readonly Proposal<Id>[];
  /** Other ways out, suggested beside the cure if they compile. */
  extras?: readonly Proposal<Id>[];
  /** What stands if no cure is safe. By default nothing: the code needs its types as they are. */
  ifUnsafe?: "report" | "suggest";
  /** The message for a bug that a cure exposes. It gets the error as `{{bug}}` and the faulty code as `{{used}}`. */
  bugMessageId?: Id;
  /** The wide type is in real use, so only a bug is worth a report. */
  isOnlyForBugs?: boolean;
  /** Of findings about one node, from any rules, only that of the highest precedence is reported. */
  claim?: { node: ts.Node; precedence: number };
}

/** A rule's search, bound to its options. */
export interface Finder<Id extends string = string> {
  find: (scope: Scope) => Finding<Id>[];
  /**
   * Of two autofixes that are safe only one at a time, the lower rank lands, and within a rank that of the
   * earlier file. A rule without autofixes has no rank.
   */
  rank?: 0 | 1;
  /** The rule and its options, as text. `listen` sets it. */
  key?: string;
}
