import { describeClass } from "../../src/analysis/classes/contracts.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { excerpt } from "../../src/lint/message-text.js";
import { proposeEveryMethod } from "./rewrites.js";
import { findCallableContracts } from "./search.js";

export default defineRule<[], "callSignature" | "meantEveryMethod" | "constructSignature" | "everyMethod">({
  name: "no-callable-implements",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow implementing a type that has a call or construct signature",
      requiresTypeChecking: true,
    },
    hasSuggestions: true,
    schema: [],
    messages: {
      callSignature:
        "`{{type}}` has a call signature, so only a function can meet it, and no instance of `{{name}}` is one. Put the type on a function or a member instead.{{caveat}}",
      meantEveryMethod:
        "`{{type}}` has a call signature, so it asks that an instance of `{{name}}` be a function itself. To give every method that signature, implement a mapped form.{{caveat}}",
      constructSignature:
        "`{{type}}` has a construct signature, and `implements` checks instances, never the class itself. Check the class with `{{name}} satisfies {{type}}` instead.{{caveat}}",
      everyMethod: "Implement `{{clause}}`.",
    },
  },
  create() {
    return (context) =>
      findCallableContracts(context).map((found) => {
        const { node, contract, isConstructor, fields } = found;
        return {
          node: contract.node,
          messageId: isConstructor ? "constructSignature" : fields ? "meantEveryMethod" : "callSignature",
          data: { name: describeClass(node), type: excerpt(contract.node) },
          proposals: proposeEveryMethod(context, found),
          ifUnsafe: "suggest",
        };
      });
  },
});
