import type { SearchContext } from "../../src/analysis/search-context.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { listNames, showType } from "../../src/lint/message-text.js";
import type { Finding } from "../../src/verify/finding.js";
import { proposePartial } from "./rewrites.js";
import { findUncheckedAssigns, type UncheckedAssign } from "./search.js";

type MessageId = "shapelessSource" | "conflictingMember" | "unknownMember" | "usePartial";

function describe(context: SearchContext, { node, target: targetType, fault }: UncheckedAssign): Finding<MessageId> {
  const { checker } = context;
  const target = showType(checker, targetType);
  if (fault.kind === "shapeless") {
    const proposals = fault.parameter ? proposePartial(context, fault.parameter, targetType) : [];
    const data = { target, source: showType(checker, fault.type) };
    return { node, messageId: "shapelessSource", data, proposals, ifUnsafe: "suggest" };
  }
  if (fault.kind === "conflict") {
    const data = {
      target,
      key: fault.key,
      actual: showType(checker, fault.actual),
      expected: showType(checker, fault.expected),
    };
    return { node, messageId: "conflictingMember", data, proposals: [] };
  }
  const advice = fault.meant ? `Did you mean \`${fault.meant}\`?` : "Declare it, or leave it out of the source.";
  return { node, messageId: "unknownMember", data: { target, keys: listNames(fault.keys), advice }, proposals: [] };
}

export default defineRule<[{ anySources?: boolean }], MessageId>({
  name: "no-unchecked-object-assign",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow `Object.assign` calls that write into a typed object what its type does not allow",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          anySources: { type: "boolean", description: "Whether a source is reported merely for being `any`." },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ anySources: false }],
    messages: {
      shapelessSource:
        "`Object.assign` copies any key and any value from this `{{source}}` into `{{target}}`. Give the source a type such as `Partial<{{target}}>`.{{caveat}}",
      conflictingMember:
        "`Object.assign` writes `{{actual}}` into `{{key}}`, which `{{target}}` declares as `{{expected}}`. Convert it, or correct the type.{{caveat}}",
      unknownMember: "`Object.assign` adds {{keys}}, which `{{target}}` does not have. {{advice}}{{caveat}}",
      usePartial: "Declare the parameter as `{{type}}`.",
    },
  },
  create([options]) {
    return (context) =>
      findUncheckedAssigns(context, options.anySources ?? false).map((found) => describe(context, found));
  },
});
