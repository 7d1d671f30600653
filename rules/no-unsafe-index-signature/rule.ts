import type { SearchContext } from "../../src/analysis/search-context.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { describePlaceOf, excerpt, listNames, showType } from "../../src/lint/message-text.js";
import { fixExportsSchema } from "../../src/lint/option-schemas.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../../src/verify/finding.js";
import { proposeUnknown, proposeWiderValue } from "./rewrites.js";
import { findAnyCatchAlls, findImpossibleIntersections, findNamedCatchAlls } from "./search.js";
import { findMisspeltMember } from "./typos.js";

type MessageId = "anyCatchAll" | "hidesTypo" | "impossibleIntersection" | "useUnknown" | "widenValue";

function findCatchAlls(context: SearchContext, fixExports: boolean | undefined): Finding<MessageId>[] {
  return [...findAnyCatchAlls(context), ...findNamedCatchAlls(context)].map((found) => {
    const typo = findMisspeltMember(context, found);
    if (typo) {
      const data = { used: excerpt(typo.node), place: describePlaceOf(context.cwd, typo.node), meant: typo.meant };
      return { node: found.node, messageId: "hidesTypo", data, proposals: [] };
    }
    return {
      node: found.node,
      messageId: "anyCatchAll",
      data: { members: listNames(found.names) },
      proposals: proposeUnknown(context, found, fixExports),
      ifUnsafe: "suggest",
      rank: RANKS.catchAll,
    };
  });
}

function findIntersections(context: SearchContext): Finding<MessageId>[] {
  return findImpossibleIntersections(context).map((found) => ({
    node: found.node,
    messageId: "impossibleIntersection",
    data: {
      members: listNames(found.members.map(({ symbol }) => symbol.name)),
      value: showType(context.checker, found.value),
    },
    proposals: proposeWiderValue(context, found),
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
      hidesTypo: "`{{used}}` ({{place}}) compiles only because of this catch-all. Did you mean `{{meant}}`?{{caveat}}",
      impossibleIntersection:
        "This signature also binds {{members}}, which cannot be `{{value}}`, so no object literal with that member fits the type. Widen the signature.{{caveat}}",
      useUnknown: "Replace `any` with `unknown`.",
      widenValue: "Let the signature take `{{added}}` too.",
    },
  },
  create([options]) {
    return (context) => [...findCatchAlls(context, options.fixExports), ...findIntersections(context)];
  },
  fixSearches: [{ rank: RANKS.catchAll, find: (context) => findCatchAlls(context, true) }],
});
