import { defineRule } from "../../src/lint/create-rule.js";
import { fixExportsSchema } from "../../src/lint/option-schemas.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import { findMismatchFindings, type MismatchMessageId } from "./findings.js";
import type { MismatchOptions } from "./rewrites/propose.js";

export default defineRule<[MismatchOptions], MismatchMessageId>({
  name: "no-index-signature-mismatch",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow interfaces that fail for want of an index signature, and the workarounds for that",
      requiresTypeChecking: true,
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          fixAt: {
            type: "string",
            enum: ["declaration", "use"],
            description: "Whether the fix makes the interface a type alias, or maps it where it is used.",
          },
          fixExports: fixExportsSchema,
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ fixAt: "declaration" }],
    messages: {
      missingSignature:
        "`{{source}}` does not fit `{{target}}`, because {{kind}} has no implicit index signature. {{advice}}{{caveat}}",
      missingAtDeclaration:
        "`{{source}}` does not fit `{{target}}` at {{place}}, because an interface has no implicit index signature. Make it a type alias.{{caveat}}",
      collapsedType:
        "This is `{{result}}` because a conditional type rejects {{interfaces}}: an interface has no implicit index signature. Declare it with `type`.{{caveat}}",
      memberAtFault:
        "An index signature would not help `{{source}}`: its member `{{member}}` is `{{actual}}`, where every member must be `{{expected}}`.{{caveat}}",
      castWorkaround:
        "This {{cast}} turns off {{checks}}, only because `{{source}}` is {{kind}} and has no implicit index signature. {{advice}}{{caveat}}",
      suppressionWorkaround:
        "The comment above turns off all checks of this line, only because `{{source}}` is {{kind}} and has no implicit index signature. {{advice}}{{caveat}}",
      signatureWorkaround:
        "`{{source}}` has `{{signature}}` only to meet a constraint, and it lets every misspelt member compile. {{advice}}{{caveat}}",
      classLacksSignature:
        "`{{target}}` asks `{{source}}` for an index signature, which would let every misspelt member compile. Implement a mapped form of it instead.{{caveat}}",
      classGainsMembers:
        "`{{source}}` has members that are known only at run time, so it needs the index signature of `{{target}}`.{{caveat}}",
      aliasReverted:
        'Another rule, such as `consistent-type-definitions`, turns the alias {{interfaces}} back into an interface. Set `fixAt: "use"` to keep your interfaces.{{caveat}}',
      hidesBug:
        "`{{signature}}` is here only to meet a constraint, and it hides a bug at `{{used}}`: {{bug}}.{{caveat}}",
      toAlias: "Declare {{interfaces}} with `type`.",
      mapAtUse: "Use a mapped type, which has an implicit index signature.",
      removeSignature: "Remove the index signature.",
      relaxConstraint: "Change the constraint to `{{constraint}}`, which accepts every interface.",
      mapClause: "Implement `{{clause}}`.",
      addSignature: "Add the index signature to the class.",
    },
  },
  create([options]) {
    return (context) => findMismatchFindings(context, options);
  },
  fixSearches: [
    {
      rank: RANKS.mismatch,
      editsElsewhere: true,
      find: (context) => findMismatchFindings(context, { fixExports: true }),
    },
  ],
});
