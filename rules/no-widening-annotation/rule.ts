import { defineRule } from "../../src/lint/create-rule.js";
import { fixExportsSchema, fixStyleSchemas } from "../../src/lint/option-schemas.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import { findAnnotationFindings, type MessageId, type Options } from "./findings.js";

export default defineRule<[Options], MessageId>({
  name: "no-widening-annotation",
  meta: {
    type: "suggestion",
    docs: {
      description: "Disallow type annotations that hide the members of an object literal",
      requiresTypeChecking: true,
    },
    fixable: "code",
    hasSuggestions: true,
    schema: [
      {
        type: "object",
        properties: {
          openTypes: {
            type: "string",
            enum: ["used", "always"],
            description: "When to report an annotation that has an index signature.",
          },
          closedTypes: {
            type: "string",
            enum: ["workarounds", "always", "never"],
            description: "When to report an annotation that has no index signature.",
          },
          ...fixStyleSchemas,
          fixExports: fixExportsSchema,
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ openTypes: "used", closedTypes: "workarounds", fixStyle: "satisfies" }],
    messages: {
      hidesMembers: "`{{type}}` hides {{members}}. Check it with `{{check}}` instead.{{caveat}}",
      forcesWorkaround:
        "`{{type}}` forgets what `{{name}}` holds, so the code needs `{{workaround}}`. Check it with `{{check}}` instead.{{caveat}}",
      widensMembers: "`{{type}}` widens {{members}}. Check it with `{{check}}` instead.{{caveat}}",
      disablesChecks:
        "`{{user}}` takes its checks from the type of `{{name}}`, and `{{type}}` hides what that holds. Check it with `{{check}}` instead.{{caveat}}",
      absentKey:
        "`{{used}}` ({{place}}) finds nothing: `{{name}}` has no {{keys}}, and no code adds it. Add the entry, or correct the key.{{caveat}}",
      missingEntry:
        "`{{used}}` ({{place}}) can ask for {{keys}}, for which `{{name}}` has no entry, and there is no fallback. Add the entry, and use the union as the key type.{{caveat}}",
      completeTable:
        "Only `{{union}}` looks up `{{name}}`, but `{{type}}` would let a new or renamed member go without an entry. {{advice}}{{caveat}}",
      partialTable:
        "Only `{{union}}` looks up `{{name}}`, which has no entry for {{keys}}. `{{type}}` hides that, and lets a misspelt entry compile. Add what is missing, or declare it as `{{table}}`.{{caveat}}",
      unreachableEntry:
        "No lookup can reach {{keys}} in `{{name}}`, since only `{{union}}` looks it up ({{place}}). {{advice}}{{caveat}}",
      hidesBug: "`{{type}}` hides a bug at `{{used}}`: {{bug}}.{{caveat}}",
      hidesOmission:
        "`{{name}}` lacks {{keys}}, and `{{type}}` hides that from the check on `{{user}}`. Add what is missing, and check the list with `{{check}}`.{{caveat}}",
      unfitFallback:
        "The fallback for `{{name}}` ({{place}}) has no `{{key}}`, which the code reads. `{{type}}` says that every key has an entry, so the compiler ignores the fallback. Give it the entries' members.{{caveat}}",
      declare: "Declare the table as `{{table}}`.",
      check: "Check the object with `{{check}}` and keep its precise type.",
    },
  },
  create([options]) {
    return (context) => findAnnotationFindings(context, options);
  },
  fixSearches: [
    { rank: RANKS.annotation, find: (context) => findAnnotationFindings(context, { fixExports: true }) },
    {
      rank: RANKS.idleAnnotation,
      find: (context) => findAnnotationFindings(context, { openTypes: "always", fixExports: true }),
    },
    {
      rank: RANKS.closedAnnotation,
      find: (context) => findAnnotationFindings(context, { closedTypes: "always", fixExports: true }),
    },
  ],
});
