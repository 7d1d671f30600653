import type { Scope } from "../../src/analysis/search-context.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { listNames, showType } from "../../src/lint/message-text.js";
import { fixExportsSchema } from "../../src/lint/option-schemas.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../../src/verify/finding.js";
import { proposeUnknown, proposeWiderValue } from "./rewrites.js";
import { findAnyCatchAlls, findImpossibleIntersections, findNamedCatchAlls } from "./search.js";

type MessageId = "anyCatchAll" | "impossibleIntersection" | "useUnknown" | "widenValue";

function findCatchAlls(scope: Scope, fixExports: boolean | undefined): Finding<MessageId>[] {
  return [...findAnyCatchAlls(scope), ...findNamedCatchAlls(scope)].map((found) => ({
    node: found.node,
    messageId: "anyCatchAll",
    data: { members: listNames(found.names) },
    proposals: proposeUnknown(scope, found, fixExports),
    ifUnsafe: "suggest",
    rank: RANKS.catchAll,
  }));
}

function findIntersections(scope: Scope): Finding<MessageId>[] {
  return findImpossibleIntersections(scope).map((found) => ({
    node: found.node,
    messageId: "impossibleIntersection",
    data: {
      members: listNames(found.members.map(({ symbol }) => symbol.name)),
      value: showType(scope.checker, found.value),
    },
    proposals: proposeWiderValue(scope, found),
    ifUnsafe: "suggest",
  }));
}

export default defineRule<[{ fixExports?: boolean }], MessageId>({
  name: "no-unsafe-index-signature",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow index signatures that undo or contradict the named members beside them",
      requiresTypeChecking: true,
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [{ type: "object", properties: { fixExports: fixExportsSchema }, additionalProperties: false }],
    defaultOptions: [{}],
    messages: {
      anyCatchAll:
        "With this catch-all, a misspelling of {{members}} compiles as `any`. Use `unknown` instead.{{caveat}}",
      impossibleIntersection:
        "This signature also binds {{members}}, which cannot be `{{value}}`, so no object literal with that member fits the type. Widen the signature.{{caveat}}",
      useUnknown: "Replace `any` with `unknown`.",
      widenValue: "Let the signature take `{{added}}` too.",
    },
  },
  create([options]) {
    return (scope) => [...findCatchAlls(scope, options.fixExports), ...findIntersections(scope)];
  },
  fixSearches: [{ rank: RANKS.catchAll, find: (scope) => findCatchAlls(scope, true) }],
});
