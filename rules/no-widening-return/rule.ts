import type ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import type { BugClassifier } from "../../src/analysis/usage/bug-classifier.js";
import type { Message } from "../../src/edits/rewrite.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { describeHiddenMembers, excerpt, shorten } from "../../src/lint/message-text.js";
import { findMisspeltKey } from "./dropped-keys.js";
import { printUnion, proposeForReturn } from "./rewrites.js";
import { findWideningReturns, type WideningReturn } from "./search.js";

type MessageId =
  | "hidesType"
  | "hidesMembers"
  | "losesKeys"
  | "hidesBug"
  | "writeType"
  | "inferType"
  | "checkReturns"
  | "addTypeParameter";

/** Where the result is inferred, the argument's type is to blame. */
function getMarked(found: WideningReturn): ts.TypeNode {
  return found.kind === "keys" ? (found.result ?? found.parameter) : found.result;
}

function describe({ checker }: SearchContext, found: WideningReturn): Message<MessageId> {
  const type = excerpt(getMarked(found));
  if (found.kind === "keys") return { messageId: "losesKeys", data: { type, name: found.name } };
  if (found.kind === "open")
    return { messageId: "hidesMembers", data: { type, members: describeHiddenMembers(found.members) } };
  return { messageId: "hidesType", data: { shown: shorten(printUnion(checker, found.types, found.node)) } };
}

function getClassifier({ checker }: SearchContext, found: WideningReturn): BugClassifier {
  if (found.kind === "open") return found.usage;
  return { classify: (error) => (found.kind === "keys" ? findMisspeltKey(checker, found, error) : undefined) };
}

export default defineRule<[], MessageId>({
  name: "no-widening-return",
  meta: {
    type: "suggestion",
    docs: {
      description: "Disallow return types that hide what a function returns",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [],
    messages: {
      hidesType:
        "`any` hides that this function returns `{{shown}}`. Declare the precise type, or let it be inferred.{{caveat}}",
      hidesMembers: "`{{type}}` hides {{members}} from callers. Check the result with `satisfies` instead.{{caveat}}",
      losesKeys:
        "Callers lose the keys of `{{name}}`, which comes back as `{{type}}`. Carry them through with a type parameter.{{caveat}}",
      hidesBug: "`{{type}}` hides a bug at `{{used}}`: {{bug}}.{{caveat}}",
      writeType: "Declare the result as `{{precise}}`.",
      inferType: "Let the return type be inferred.",
      checkReturns: "Check each result with `satisfies`, and let the return type be inferred.",
      addTypeParameter: "Give the argument and the result one type parameter.",
    },
  },
  create() {
    return (context) =>
      findWideningReturns(context).map((found) => ({
        ...describe(context, found),
        node: getMarked(found),
        proposals: proposeForReturn(context, found),
        bugs: { ...getClassifier(context, found), messageId: "hidesBug" },
        onlyForBugs: found.kind === "open" && found.usage.isDictionary ? "report" : undefined,
      }));
  },
});
