import type ts from "typescript";
import type { BugClassifier } from "../analysis/usage/bug-classifier.js";
import type { Message, Proposal, Rewrite } from "../edits/rewrite.js";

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
  /** Tells which errors that a cure brings up are bugs. Their message gets the error as `{{bug}}` and the code as `{{used}}`.
   * Without a message, another finding quotes them. */
  bugs?: BugClassifier & { messageId?: Id };
  /** Only a bug is worth a report. The rewrite that exposes it is suggested too, unless the wide type is in real use. */
  onlyForBugs?: "report" | "suggest";
  /** Of two autofixes that are safe only one at a time, the lower rank lands, and within a rank that of the earlier file. */
  rank?: number;
  /** Its fix makes that of an earlier pass again, which another rule has undone. */
  isRepeat?: boolean;
}

/** What a report in `file` can change of a proposal. */
export function getLocalPart(
  { rewrite, parts = [rewrite] }: Proposal<string>,
  file: ts.SourceFile,
): Rewrite | undefined {
  return parts.find(({ edits }) => edits.every((edit) => edit.file === file));
}
