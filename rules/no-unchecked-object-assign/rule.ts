import type { SearchContext } from "../../src/analysis/search-context.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { excerpt, listNames, showType } from "../../src/lint/message-text.js";
import type { Finding } from "../../src/verify/finding.js";
import { proposePartial } from "./rewrites.js";
import { type AssignOptions, type FaultySource, findUncheckedAssigns } from "./search.js";

type MessageId = "shapelessSource" | "conflictingMember" | "unknownMember" | "usePartial";

function describe(context: SearchContext, { node, target: targetType, fault }: FaultySource): Finding<MessageId> {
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

export default defineRule<[AssignOptions], MessageId>({
  name: "no-unchecked-object-assign",
  meta: {
    type: "problem",
    docs: {
      description:
        "Disallow calls of `Object.assign` and its like that write into a typed object what its type does not allow",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          anySources: { type: "boolean", description: "Whether a source is reported merely for being `any`." },
          functions: {
            type: "array",
            description: "The project's own functions that copy their further arguments into the first, by name.",
            items: {
              anyOf: [
                { type: "string", minLength: 1 },
                {
                  type: "object",
                  properties: {
                    name: {
                      type: "string",
                      minLength: 1,
                      description: "The name under which it is exported or called.",
                    },
                    deep: { type: "boolean", description: "Whether it merges nested objects." },
                    onlyMissing: { type: "boolean", description: "Whether it writes only what the target lacks." },
                  },
                  required: ["name"],
                  additionalProperties: false,
                },
              ],
            },
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ anySources: false }],
    messages: {
      shapelessSource:
        "`{{callee}}` copies any key and any value from this `{{source}}` into `{{target}}`. Give the source a type such as `Partial<{{target}}>`.{{caveat}}",
      conflictingMember:
        "`{{callee}}` writes `{{actual}}` into `{{key}}`, which `{{target}}` declares as `{{expected}}`. Convert it, or correct the type.{{caveat}}",
      unknownMember: "`{{callee}}` adds {{keys}}, which `{{target}}` does not have. {{advice}}{{caveat}}",
      usePartial: "Declare the parameter as `{{type}}`.",
    },
  },
  create([options]) {
    return (context) =>
      findUncheckedAssigns(context, options).map((found) => {
        const finding = describe(context, found);
        return { ...finding, data: { ...finding.data, callee: excerpt(found.callee) } };
      });
  },
});
