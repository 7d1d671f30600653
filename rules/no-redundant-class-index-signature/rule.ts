import { describeClass, getInstanceType } from "../../src/analysis/classes/contracts.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { removeOrphanedImports } from "../../src/edits/imports.js";
import { removeMember, removeWithLine } from "../../src/edits/style.js";
import { proposeMappedClause } from "../../src/fixes/mapped-clauses/propose.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { describePlaceOf, excerpt, listNames, showType } from "../../src/lint/message-text.js";
import { fixExportsSchema } from "../../src/lint/option-schemas.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../../src/verify/finding.js";
import { findBoundPrivateMembers, findInheritedTypos, getRejectedNames } from "./inherited.js";
import { findRedundantSignatures } from "./search.js";

type MessageId = "redundant" | "hidesBug" | "inheritedTypo" | "boundPrivateMember" | "mapClause";

function find(context: SearchContext, fixExports: boolean | undefined): Finding<MessageId>[] {
  return findRedundantSignatures(context).map((found) => {
    const { node, contracts, signatures, suppressions, classify } = found;
    const common = { cures: suppressions.length > 0 ? [] : undefined, fixExports };
    const removals = [
      ...signatures.map(removeMember),
      ...removeOrphanedImports(context.file, signatures),
      ...suppressions.map(({ pos, end }) => removeWithLine(context.file, pos, end)),
    ];
    const wanted = suppressions.length > 0 ? undefined : getInstanceType(context.checker, node).getStringIndexType();
    const rejected = wanted && getRejectedNames(context.checker, node, wanted)[0]?.text;
    const rejection = rejected ? ` It also rejects \`${rejected}\`, as it would not a \`#${rejected}\` field.` : "";
    return {
      node: signatures[0],
      messageId: "redundant",
      data: { name: describeClass(node), contracts: listNames(contracts.map(({ node }) => excerpt(node))), rejection },
      ifUnsafe: rejected ? "report" : undefined,
      proposals: proposeMappedClause(context, found, common, removals),
      bugs: { classify, mayHideCertainBug: true, messageId: "hidesBug" },
      rank: RANKS.classSignature,
    };
  });
}

function findTypos(context: SearchContext): Finding<MessageId>[] {
  return findInheritedTypos(context).map(({ node, marked, use, meant }) => {
    const advice = meant === undefined ? "Add the member." : `Did you mean \`${meant}\`?`;
    const data = { name: describeClass(node), used: excerpt(use), place: describePlaceOf(context.cwd, use), advice };
    return { node: marked, messageId: "inheritedTypo", data, proposals: [] };
  });
}

function findPrivateMembers(context: SearchContext): Finding<MessageId>[] {
  return findBoundPrivateMembers(context).map(({ name, wanted }) => ({
    node: name,
    messageId: "boundPrivateMember",
    data: { member: name.getText(), wanted: showType(context.checker, wanted) },
    proposals: [],
  }));
}

export default defineRule<[{ fixExports?: boolean }], MessageId>({
  name: "no-redundant-class-index-signature",
  meta: {
    type: "suggestion",
    docs: {
      description: "Disallow index signatures that a class has only to satisfy `implements`",
      requiresTypeChecking: true,
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [{ type: "object", properties: { fixExports: fixExportsSchema }, additionalProperties: false }],
    defaultOptions: [{}],
    messages: {
      redundant:
        "`{{name}}` has this signature only to implement {{contracts}}, and it lets every misspelt member compile.{{rejection}} Implement a mapped form instead.{{caveat}}",
      hidesBug: "This signature hides a bug at `{{used}}`: {{bug}}.{{caveat}}",
      inheritedTypo:
        "`{{name}}` has no such member as `{{used}}` ({{place}}) uses. It compiles only because of the index signature of its base class. {{advice}}{{caveat}}",
      boundPrivateMember:
        "The index signature of the base class asks that `{{member}}` be a `{{wanted}}` too. Make it a `#{{member}}` field, which no signature binds.{{caveat}}",
      mapClause: "Remove the signature and implement `{{clause}}`.",
    },
  },
  create([options]) {
    return (context) => [...find(context, options.fixExports), ...findTypos(context), ...findPrivateMembers(context)];
  },
  fixSearches: [{ rank: RANKS.classSignature, find: (context) => find(context, true) }],
});
