import type { SearchContext } from "../../src/analysis/search-context.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { excerpt, listNames } from "../../src/lint/message-text.js";
import { fixExportsSchema } from "../../src/lint/option-schemas.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../../src/verify/finding.js";
import type { LiteralFault } from "./literal-faults.js";
import { proposeForAssertion } from "./rewrites.js";
import { findUncheckedAssertions } from "./search.js";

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

type MessageId = "unchecked" | "hidesFaults" | "check";

function find(context: SearchContext, fixExports: boolean | undefined): Finding<MessageId>[] {
  return findUncheckedAssertions(context).map((found) => ({
    node: found.node.type,
    messageId: found.faults.length > 0 ? "hidesFaults" : "unchecked",
    data: { type: excerpt(found.node.type), faults: describeFaults(found.faults) },
    proposals: proposeForAssertion(found, fixExports),
    rank: RANKS.assertion,
    ifUnsafe: found.faults.length > 0 ? "suggest" : undefined,
  }));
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
      hidesFaults:
        "Asserting `{{type}}` hides that {{faults}}. Correct the object, and check it with `satisfies`.{{caveat}}",
      check: "Check the object with `{{check}}`.",
    },
  },
  create([options]) {
    return (context) => find(context, options.fixExports);
  },
  fixSearches: [{ rank: RANKS.assertion, find: (context) => find(context, true) }],
});
