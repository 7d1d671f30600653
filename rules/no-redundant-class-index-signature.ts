import { findRedundantSignatures } from "../src/analysis/class-signatures.js";
import { describeClass } from "../src/analysis/classes.js";
import { createRule, fixExportsSchema } from "../src/create-rule.js";
import { proposeMappedClause } from "../src/propose/implements.js";
import { listen } from "../src/report/listen.js";
import { excerpt, listNames } from "../src/report/text.js";
import { removeOrphanedImports } from "../src/rewrite/imports.js";
import { removeMember } from "../src/rewrite/style.js";

export default createRule<[{ fixExports?: boolean }], "redundant" | "hidesBug" | "mapClause">({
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
        "`{{name}}` has this signature only to implement {{contracts}}, and it lets every misspelt member compile. Implement a mapped form instead.{{caveat}}",
      hidesBug: "This signature hides a bug at `{{used}}`: {{bug}}.{{caveat}}",
      mapClause: "Remove the signature and implement `{{clause}}`.",
    },
  },
  create(context, [options]) {
    return listen(context, {
      rank: 0,
      find: (scope) =>
        findRedundantSignatures(scope).map((found) => {
          const { node, contracts, signatures, classify } = found;
          const terms = { classify, mayChangeExports: () => scope.mayChangeExports(options.fixExports) };
          const removals = [...signatures.map(removeMember), ...removeOrphanedImports(scope.file, signatures)];
          return {
            node: signatures[0],
            messageId: "redundant",
            data: { name: describeClass(node), contracts: listNames(contracts.map(({ node }) => excerpt(node))) },
            proposals: proposeMappedClause(scope, found, terms, removals),
            bugMessageId: "hidesBug",
          };
        }),
    });
  },
});
