import ts from "typescript";
import type { Message } from "../../src/edits/rewrite.js";
import { createRule, fixExportsSchema, fixStyleSchemas } from "../../src/lint/create-rule.js";
import { RANKS, registerFixer } from "../../src/lint/fixers.js";
import { listen } from "../../src/lint/listen.js";
import { describeHiddenMembers, describePlaceOf, excerpt, listNames } from "../../src/lint/message-text.js";
import type { Scope } from "../../src/questions/scope.js";
import type { FixStyleOptions } from "../../src/questions/value-checks.js";
import type { Finding } from "../../src/verify/finding.js";
import { findStandIn } from "../../src/workspace/stand-ins.js";
import { proposeForAnnotation } from "./rewrites.js";
import { type ClosedTypes, findAnnotations, type Loss, type NeededAnnotation } from "./search.js";

export interface Options extends FixStyleOptions {
  closedTypes?: ClosedTypes;
  fixExports?: boolean;
}

type MessageId =
  | "hidesMembers"
  | "forcesWorkaround"
  | "widensMembers"
  | "disablesChecks"
  | "hidesBug"
  | "absentKey"
  | "missingEntry"
  | "check";

function describeLoss(loss: Loss): Message<MessageId> {
  if (loss.kind === "hidden")
    return { messageId: "hidesMembers", data: { members: describeHiddenMembers(loss.members) } };
  if (loss.kind === "widened") return { messageId: "widensMembers", data: { members: listNames(loss.names) } };
  if (loss.kind === "workaround") return { messageId: "forcesWorkaround", data: { workaround: excerpt(loss.node) } };
  return { messageId: "disablesChecks", data: { user: loss.kind === "derived" ? loss.user : "" } };
}

function describeGap({ cwd }: Scope, { declaration, gap }: NeededAnnotation): Finding<MessageId> {
  const data = {
    name: declaration.name.text,
    used: excerpt(gap.lookup),
    place: describePlaceOf(cwd, gap.lookup),
    keys: listNames(gap.missing),
  };
  return { node: declaration.type, messageId: gap.isSingle ? "absentKey" : "missingEntry", data, proposals: [] };
}

function find(scope: Scope, options: Options): Finding<MessageId>[] {
  return findAnnotations(scope, options.closedTypes ?? "workarounds").map((annotation) => {
    if ("gap" in annotation) return describeGap(scope, annotation);
    const { declaration, loss, usage } = annotation;
    const proposals = proposeForAnnotation(scope, annotation, options);
    const { messageId, data } = describeLoss(loss);
    // The annotation is what gives the variants of a module one type.
    const isSwapped =
      (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0 &&
      findStandIn(scope.program, scope.file, [declaration.name.text]) !== undefined;
    return {
      node: declaration.type,
      messageId,
      data: { ...data, ...proposals[0]?.data, type: excerpt(declaration.type), name: declaration.name.text },
      proposals,
      bugMessageId: "hidesBug",
      onlyForBugs:
        usage.isDictionary || isSwapped
          ? "report"
          : loss.kind === "names" || loss.kind === "typo"
            ? "suggest"
            : undefined,
      rank: loss.kind === "widened" ? RANKS.closedAnnotation : RANKS.annotation,
    };
  });
}

registerFixer("no-widening-annotation", RANKS.annotation, (scope) => find(scope, { fixExports: true }));
registerFixer("no-widening-annotation", RANKS.closedAnnotation, (scope) =>
  find(scope, { closedTypes: "always", fixExports: true }),
);

export default createRule<[Options], MessageId>({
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
    defaultOptions: [{ closedTypes: "workarounds", fixStyle: "satisfies" }],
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
      hidesBug: "`{{type}}` hides a bug at `{{used}}`: {{bug}}.{{caveat}}",
      check: "Check the object with `{{check}}` and keep its precise type.",
    },
  },
  create(context, [options]) {
    return listen(context, (scope) => find(scope, options));
  },
});
