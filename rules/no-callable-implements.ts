import { findCallableContracts } from "../src/analysis/callable-contracts.js";
import { describeClass } from "../src/analysis/classes.js";
import { createRule } from "../src/create-rule.js";
import { proposeEveryMethod } from "../src/propose/implements.js";
import { listen } from "../src/report/listen.js";
import { excerpt } from "../src/report/text.js";

export default createRule<[], "callSignature" | "meantEveryMethod" | "constructSignature" | "everyMethod">({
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
  create(context) {
    return listen(context, {
      find: (scope) =>
        findCallableContracts(scope).map((found) => {
          const { node, contract, isConstructor, fields } = found;
          return {
            node: contract.node,
            messageId: isConstructor ? "constructSignature" : fields ? "meantEveryMethod" : "callSignature",
            data: { name: describeClass(node), type: excerpt(contract.node) },
            proposals: proposeEveryMethod(scope, found),
            ifUnsafe: "suggest",
          };
        }),
    });
  },
});
