import type ts from "typescript";
import type { Proposal } from "../report/finding.js";
import type { Edit } from "../rewrite/edit.js";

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
    rewrite: { edits, subjects, types: "free", mayChangeExports: () => true },
  };
}
