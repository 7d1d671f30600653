import { defineRule } from "../../src/lint/create-rule.js";
import { showType } from "../../src/lint/message-text.js";
import { proposeForArgument } from "./rewrites.js";
import { findNonObjectArguments } from "./search.js";

type MessageId = "sharedMember" | "emptyInterface" | "anySignature" | "await" | "call";

const MESSAGE_IDS = {
  "shared-member": "sharedMember",
  "empty-interface": "emptyInterface",
  "any-signature": "anySignature",
} as const;

const KINDS = { primitive: "A primitive", array: "An array", function: "A function", promise: "A promise" };

export default defineRule<[], MessageId>({
  name: "no-non-object-argument",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow primitives, arrays, functions and promises as the argument for an options object",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [],
    messages: {
      sharedMember:
        "{{kind}} is passed where `{{expected}}` asks for an object. It compiles only because `{{actual}}` also has the member `{{shared}}`. Pass the options.{{caveat}}",
      emptyInterface:
        "{{kind}} is passed where `{{expected}}` asks for an object. It compiles only because that interface is empty. Pass the options.{{caveat}}",
      anySignature:
        "{{kind}} is passed where `{{expected}}` asks for an object. It compiles only because of that type's `any` index signature. Pass the options.{{caveat}}",
      await: "Await the promise.",
      call: "Call the function.",
    },
  },
  create() {
    return (context) =>
      findNonObjectArguments(context).map((found) => ({
        node: found.argument,
        messageId: MESSAGE_IDS[found.loophole],
        data: {
          kind: KINDS[found.kind],
          expected: showType(context.checker, found.expected),
          actual: showType(context.checker, context.checker.getBaseTypeOfLiteralType(found.type)),
          shared: found.shared?.name ?? "member",
        },
        proposals: proposeForArgument(found),
        ifUnsafe: "report",
      }));
  },
});
