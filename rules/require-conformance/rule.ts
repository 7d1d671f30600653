import type ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { describeKey } from "../../src/analysis/types/predicates.js";
import type { Message } from "../../src/edits/rewrite.js";
import type { FixStyleOptions } from "../../src/fixes/value-checks/propose.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { listNames, showType } from "../../src/lint/message-text.js";
import { fixExportsSchema, fixStyleSchemas } from "../../src/lint/option-schemas.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../../src/verify/finding.js";
import type { Breach } from "./breaches.js";
import { type ContractOption, parseContract, type ParsedContract } from "./options.js";
import { proposeConformanceCheck } from "./rewrites.js";
import { findConformance } from "./search.js";

export interface Options extends FixStyleOptions {
  contracts?: ContractOption[];
  fixExports?: boolean;
}

type MessageId =
  "wrongMember" | "optionalMember" | "misspeltMember" | "missingMember" | "wrongShape" | "unchecked" | "check";

const MOST_MEMBERS = 10;

function describe(checker: ts.TypeChecker, breach: Breach): Message<MessageId> {
  if (breach.kind === "whole") return { messageId: "wrongShape" };
  const print = (member: ts.Symbol): string =>
    [...(breach.path ?? []), member].map((step) => describeKey(checker, step)).join(".");
  if (breach.kind === "missing") {
    const names = breach.members.map(print);
    return { messageId: "missingMember", data: { members: listNames(names, MOST_MEMBERS) } };
  }
  const member = print(breach.member);
  if (breach.kind === "misspelt") return { messageId: "misspeltMember", data: { member, meant: breach.meant } };
  if (breach.kind === "optional") return { messageId: "optionalMember", data: { member } };
  return {
    messageId: "wrongMember",
    data: { member, actual: showType(checker, breach.actual), expected: showType(checker, breach.expected) },
  };
}

function find(context: SearchContext, contracts: readonly ParsedContract[], options: Options): Finding<MessageId>[] {
  return findConformance(context, contracts).flatMap((found): Finding<MessageId>[] => {
    const { name, contract, checker, breaches, unchecked } = found;
    const subject = { name: name.text, type: contract.type };
    if (unchecked) {
      const proposals = proposeConformanceCheck(context, found, unchecked, options);
      return [
        {
          node: name,
          messageId: "unchecked",
          data: { ...subject, ...proposals[0]?.data },
          proposals,
          rank: RANKS.contract,
        },
      ];
    }
    return breaches.map(({ breach, node }) => {
      const { messageId, data } = describe(checker, breach);
      return { node, messageId, data: { ...subject, ...data }, proposals: [] };
    });
  });
}

export default defineRule<[Options], MessageId>({
  name: "require-conformance",
  meta: {
    type: "problem",
    docs: {
      description: "Require declarations whose names match a pattern to conform to a type",
      requiresTypeChecking: true,
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          contracts: {
            type: "array",
            description:
              "The contracts, each a pattern for names and the type that those declarations must conform to.",
            items: {
              type: "object",
              properties: {
                match: { type: "string", description: "A regular expression for the names of top-level declarations." },
                type: { type: "string", minLength: 1, description: "A type expression, such as `Service<unknown>`." },
                from: {
                  type: "string",
                  minLength: 1,
                  description: "A package, or a path from ESLint's working directory or its config.",
                },
              },
              required: ["match", "type"],
              additionalProperties: false,
            },
          },
          ...fixStyleSchemas,
          fixExports: fixExportsSchema,
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ contracts: [], fixStyle: "satisfies" }],
    messages: {
      wrongMember:
        "`{{member}}` of `{{name}}` is `{{actual}}`, but the contract `{{type}}` asks for `{{expected}}`.{{caveat}}",
      optionalMember: "`{{member}}` of `{{name}}` is optional, but the contract `{{type}}` requires it.{{caveat}}",
      misspeltMember:
        "`{{member}}` of `{{name}}` looks like a misspelling of `{{meant}}` in the contract `{{type}}`.{{caveat}}",
      missingMember: "`{{name}}` lacks {{members}}, which the contract `{{type}}` requires.{{caveat}}",
      wrongShape: "`{{name}}` does not have the signatures that the contract `{{type}}` asks for.{{caveat}}",
      unchecked: "`{{name}}` conforms to `{{type}}`, but the compiler does not check that. Add `{{check}}`.{{caveat}}",
      check: "Check the object with `{{check}}`.",
    },
  },
  create([options]) {
    const contracts = (options.contracts ?? []).map(parseContract);
    return (context) => find(context, contracts, options);
  },
});
