import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { removeProperty, renameMember } from "../../src/edits/members.js";
import { suggest } from "../../src/edits/rewrite.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { describePlaceOf, excerpt, shorten, showType } from "../../src/lint/message-text.js";
import type { Finding } from "../../src/verify/finding.js";
import { type ExcessProperty, findExcessProperties } from "./search.js";
import type { Target } from "./targets.js";

type MessageId = "misspelt" | "wrongLevel" | "excess" | "rename" | "remove";

function describeType(checker: ts.TypeChecker, { slot, types }: Target): string {
  if (ts.isJsxAttributes(slot.value) && slot.path.length === 0) return `<${excerpt(slot.value.parent.tagName)}>`;
  const whole = slot.path.length === 0 && slot.type.aliasSymbol && types.length > 1 ? [slot.type] : types;
  return shorten(whole.map((type) => checker.typeToString(type)).join(" | "));
}

function describe({ checker, cwd }: SearchContext, { member, target, meaning }: ExcessProperty): Finding<MessageId> {
  const data = {
    name: member.name.text,
    type: describeType(checker, target),
    place: describePlaceOf(cwd, target.slot.value),
  };
  const finding = { node: member.name, ifUnsafe: "suggest" } as const;
  if (!meaning)
    return { ...finding, messageId: "excess", data, proposals: [suggest("remove", removeProperty(member), [member])] };
  if (meaning.kind === "name") {
    const proposals = [suggest("rename", [renameMember(member, meaning.meant)], [member])];
    return { ...finding, messageId: "misspelt", data: { ...data, meant: meaning.meant }, proposals };
  }
  const level =
    meaning.kind === "outer"
      ? `one level up, in \`${showType(checker, meaning.owner)}\``
      : `one level down, in \`${meaning.holder}\``;
  return { ...finding, messageId: "wrongLevel", data: { ...data, level }, proposals: [] };
}

export default defineRule<[{ report?: "likely" | "always" }], MessageId>({
  name: "no-excess-properties",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow properties that an object's type lacks, where the compiler does not check for them",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          report: {
            type: "string",
            enum: ["likely", "always"],
            description:
              "Whether a property that may be meant is reported too: in a test, or against a library's type.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "likely" }],
    messages: {
      misspelt: "`{{type}}` ({{place}}) has no `{{name}}`, so this value is lost. Did you mean `{{meant}}`?{{caveat}}",
      wrongLevel: "`{{type}}` ({{place}}) has no `{{name}}`, so this value is lost. It belongs {{level}}.{{caveat}}",
      excess:
        "`{{type}}` ({{place}}) has no `{{name}}`, and no code reads it. Remove it, or add it to the type.{{caveat}}",
      rename: "Rename it to `{{meant}}`.",
      remove: "Remove `{{name}}`.",
    },
  },
  create([options]) {
    return (context) =>
      findExcessProperties(context, options.report === "always").map((found) => describe(context, found));
  },
});
