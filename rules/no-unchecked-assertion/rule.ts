import type { SearchContext } from "../../src/analysis/search-context.js";
import type { Message } from "../../src/edits/rewrite.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { describePlaceOf, excerpt, listNames } from "../../src/lint/message-text.js";
import { fixExportsSchema } from "../../src/lint/option-schemas.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../../src/verify/finding.js";
import type { LiteralFault } from "./literal-faults.js";
import { proposeForAssertion } from "./rewrites.js";
import { findUncheckedAssertions, type UncheckedAssertion } from "./search.js";

const MOST_MEMBERS = 10;

function describeFaults(faults: readonly LiteralFault[]): string {
  const missing = faults.filter(({ kind }) => kind === "missing").map(({ path }) => path);
  const unsure = faults.filter(({ kind }) => kind === "unsure").map(({ path }) => path);
  const unknown = faults.filter(({ kind, meant }) => kind === "unknown" && !meant).map(({ path }) => path);
  return [
    ...faults.flatMap(({ path, meant }) => (meant ? [`\`${path}\` looks like a misspelling of \`${meant}\``] : [])),
    ...(missing.length > 0 ? [`the object lacks ${listNames(missing, MOST_MEMBERS)}`] : []),
    ...(unsure.length > 0 ? [`${listNames(unsure, MOST_MEMBERS)} may be \`undefined\``] : []),
    ...(unknown.length > 0 ? [`the type has no ${listNames(unknown, MOST_MEMBERS)}`] : []),
  ].join("; ");
}

type MessageId = "unchecked" | "hidesFaults" | "hidesTypo" | "hidesBug" | "check";

function describe({ cwd }: SearchContext, { faults, typo, isUncheckable }: UncheckedAssertion): Message<MessageId> {
  if (typo)
    return {
      messageId: "hidesTypo",
      data: {
        used: excerpt(typo.node),
        place: describePlaceOf(cwd, typo.node),
        key: typo.key,
        advice: typo.meant === undefined ? "Add the entry." : `Did you mean \`${typo.meant}\`?`,
      },
    };
  const advice = isUncheckable ? "give the value that it spreads a type" : "check it with `satisfies`";
  return {
    messageId: faults.length > 0 ? "hidesFaults" : "unchecked",
    data: { faults: describeFaults(faults), advice },
  };
}

function find(context: SearchContext, fixExports: boolean | undefined): Finding<MessageId>[] {
  return findUncheckedAssertions(context).map((found) => {
    const { messageId, data } = describe(context, found);
    return {
      node: found.node.type,
      messageId,
      data: { ...data, type: excerpt(found.node.type) },
      proposals: proposeForAssertion(found, fixExports),
      bugs: found.bugs && { ...found.bugs, messageId: "hidesBug" },
      rank: RANKS.assertion,
      ifUnsafe: messageId === "unchecked" ? undefined : "suggest",
    };
  });
}

export default defineRule<[{ fixExports?: boolean }], MessageId>({
  name: "no-unchecked-assertion",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow type assertions on object literals, which skip the checks for missing and excess members",
      requiresTypeChecking: true,
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [{ type: "object", properties: { fixExports: fixExportsSchema }, additionalProperties: false }],
    defaultOptions: [{}],
    messages: {
      unchecked:
        "Asserting `{{type}}` skips the checks for missing and misspelt members. Check the object with `{{check}}`.{{caveat}}",
      hidesFaults: "Asserting `{{type}}` hides that {{faults}}. Correct the object, and {{advice}}.{{caveat}}",
      hidesTypo: "Asserting `{{type}}` hides that `{{used}}` ({{place}}) finds no `{{key}}`. {{advice}}{{caveat}}",
      hidesBug: "Asserting `{{type}}` hides a bug at `{{used}}`: {{bug}}.{{caveat}}",
      check: "Check the object with `{{check}}`.",
    },
  },
  create([options]) {
    return (context) => find(context, options.fixExports);
  },
  fixSearches: [{ rank: RANKS.assertion, find: (context) => find(context, true) }],
});
