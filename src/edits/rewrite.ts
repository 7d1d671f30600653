// A change to the code as plain data: what rules propose and the verifier judges.
import type ts from "typescript";
import type { Edit } from "./edit.js";

/** A change to the code, with what the verifier must hold it to. */
export interface Rewrite {
  edits: readonly Edit[];
  /** The nodes whose types the edits change. */
  subjects: readonly ts.Node[];
  /**
   * What may happen to the types of other code. None of these lets a type turn into `any` or `never`.
   * - `"narrow"`: they may become more precise.
   * - `"narrow-shape"`: likewise, but no member is pinned to its first value, because unseen code may write to it.
   * - `"retype"`: as `"narrow"`, but the subject gets another annotation, so nothing vouches for its new type.
   * - `"retype-partial"`: likewise, and a lookup of the subject, or a local that holds its result, may gain `undefined`.
   * - `"keep"`: they stay, but for an `any` or an index signature that goes away.
   * - `"unread"`: likewise, but the subject's own type is free, since only a tool loads it.
   * - `"free"`: they change as they will, and so may the JavaScript. For suggestions only.
   */
  types: "narrow" | "narrow-shape" | "retype" | "retype-partial" | "keep" | "unread" | "free";
  /** The rule's option of this name. By default, exports may change unless they are published. */
  fixExports: boolean | undefined;
  /** Compiler errors that must be gone afterwards. */
  cures?: readonly ts.Diagnostic[];
  /** The `implements` clauses that the edits replace. The new ones must ask as much of their class. */
  clauses?: readonly ts.ExpressionWithTypeArguments[];
  /** Where the edits remove a type's index signature: the uses that ask for it, one of which must take over its check. */
  askingUses?: readonly ts.Node[];
}

export interface Message<Id extends string> {
  messageId: Id;
  data?: Record<string, string>;
}

/** A rewrite, with the message that names it when it is offered as a suggestion. */
export interface Proposal<Id extends string> extends Message<Id> {
  rewrite: Rewrite;
  /** Never an autofix, because the choice is the author's. */
  isSuggestion?: boolean;
  /** For a rewrite of several files, its part in each. A report in each file makes that file's part. */
  parts?: readonly Rewrite[];
}

/** A proposal that only the author can choose. It must compile, and is free to change types, exports and code. */
export function suggest<Id extends string>(
  messageId: Id,
  edits: readonly Edit[],
  subjects: readonly ts.Node[],
  data?: Record<string, string>,
): Proposal<Id> {
  return {
    messageId,
    data,
    isSuggestion: true,
    rewrite: { edits, subjects, types: "free", fixExports: true },
  };
}
