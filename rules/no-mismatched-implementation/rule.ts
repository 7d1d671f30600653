import ts from "typescript";
import { isGenerated } from "../../src/analysis/files/generated.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { renameMember } from "../../src/edits/members.js";
import { suggest } from "../../src/edits/rewrite.js";
import { defineRule } from "../../src/lint/create-rule.js";
import { excerpt, listNames, showType } from "../../src/lint/message-text.js";
import type { Finding } from "../../src/verify/finding.js";
import { findMisspeltHooks, type MisspeltHook } from "./hooks.js";
import { findImplementations, type Promised } from "./implementations.js";
import {
  classifyBodyError,
  findNarrowedParameters,
  mayDoHarm,
  type NarrowedParameter,
  proposePromisedType,
} from "./narrowed-parameters.js";
import { findShiftedParameter, type ShiftedParameter } from "./shifted-parameters.js";

type MessageId = "narrowed" | "narrowedBug" | "shifted" | "misspeltHook" | "widen" | "rename";

function describeOwner(checker: ts.TypeChecker, { written, owner }: Promised): string {
  return written && ts.isExpressionWithTypeArguments(written) ? excerpt(written) : showType(checker, owner);
}

function describeNarrowed(
  { checker }: SearchContext,
  narrowed: NarrowedParameter,
  reportsAll: boolean,
): Finding<MessageId> {
  const { implementation, promised, parameter, wanted, rejected } = narrowed;
  const data = {
    method: implementation.name.text,
    type: describeOwner(checker, promised),
    own: excerpt(parameter.type),
    wanted: showType(checker, wanted),
    rejected: listNames([...new Set(rejected.map((type) => showType(checker, type)))]),
  };
  return {
    node: parameter.type,
    messageId: "narrowed",
    data,
    proposals: [proposePromisedType(checker, narrowed)],
    bugs: {
      classify: (error) => classifyBodyError(narrowed, error),
      mayHideCertainBug: true,
      messageId: "narrowedBug",
    },
    ...(reportsAll ? { ifUnsafe: "report" } : { onlyForBugs: "suggest" }),
  };
}

function describeShifted(
  { checker }: SearchContext,
  { implementation, promised, name, received }: ShiftedParameter,
): Finding<MessageId> {
  const data = { method: implementation.name.text, type: describeOwner(checker, promised), name: name.text, received };
  return { node: name, messageId: "shifted", data, proposals: [] };
}

function describeHook({ member, meant, written }: MisspeltHook): Finding<MessageId> {
  return {
    node: member.name,
    messageId: "misspeltHook",
    data: { name: member.name.text, meant, type: excerpt(written) },
    proposals: [suggest("rename", [renameMember(member, meant)], [member])],
    ifUnsafe: "suggest",
  };
}

function find(context: SearchContext, reportsAll: boolean): Finding<MessageId>[] {
  const { program, checker, file } = context;
  const ofParameters = findImplementations(context).flatMap((implementation) => {
    const shifted = findShiftedParameter(checker, implementation);
    if (shifted) return [describeShifted(context, shifted)];
    return findNarrowedParameters(checker, implementation)
      .filter((narrowed) => reportsAll || mayDoHarm(program, narrowed))
      .map((narrowed) => describeNarrowed(context, narrowed, reportsAll));
  });
  const findings = [...ofParameters, ...findMisspeltHooks(context).map(describeHook)];
  return findings.length > 0 && isGenerated(program, file) ? [] : findings;
}

export default defineRule<[{ report?: "likely" | "always" }], MessageId>({
  name: "no-mismatched-implementation",
  meta: {
    type: "problem",
    docs: {
      description: "Disallow methods that compile, but do not match the interface or base that they implement",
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
            description: "Whether a parameter is also reported if it is narrowed to a subtype, or does no harm.",
          },
        },
        additionalProperties: false,
      },
    ],
    defaultOptions: [{ report: "likely" }],
    messages: {
      narrowed:
        "`{{type}}` lets callers pass {{rejected}} to `{{method}}`, which takes only `{{own}}`. Accept `{{wanted}}`.{{caveat}}",
      narrowedBug:
        "`{{type}}` lets callers pass {{rejected}} to `{{method}}`, which takes only `{{own}}` and then fails: {{bug}}. Accept `{{wanted}}`, and handle it.{{caveat}}",
      shifted:
        "`{{name}}` receives the argument that `{{type}}` calls `{{received}}`, since `{{method}}` has its `{{name}}` at another position there. Take the parameters in that order.{{caveat}}",
      misspeltHook:
        "Nothing uses `{{name}}`, and `{{type}}` has `{{meant}}`, which this class does not implement. Rename it.{{caveat}}",
      widen: "Accept `{{wanted}}`.",
      rename: "Rename it to `{{meant}}`.",
    },
  },
  create([options]) {
    return (context) => find(context, options.report === "always");
  },
});
