// Puts together what the rule says about each annotation, and what it offers there.
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import type { Message } from "../../src/edits/rewrite.js";
import { describeHiddenMembers, describePlaceOf, excerpt, listNames, sortKeys } from "../../src/lint/message-text.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../../src/verify/finding.js";
import { findReplacementFile } from "../../src/workspace/consumers/file-replacements.js";
import type { Gap } from "./bugs/gaps.js";
import type { UnfitFallback } from "./bugs/unfit-fallbacks.js";
import type { Annotated } from "./candidates.js";
import { getContainer } from "./nested.js";
import { type FixOptions, proposeForAnnotation } from "./rewrites.js";
import { type Annotation, findAnnotations, type Loss, type SearchOptions } from "./search.js";
import { describeTable, type TableMessageId } from "./tables/table-findings.js";

export type Options = SearchOptions & FixOptions;

export type MessageId =
  | "hidesMembers"
  | "forcesWorkaround"
  | "widensMembers"
  | "disablesChecks"
  | "hidesBug"
  | "hidesOmission"
  | "unfitFallback"
  | "absentKey"
  | "missingEntry"
  | TableMessageId;

export function findAnnotationFindings(context: SearchContext, options: Options): Finding<MessageId>[] {
  return findAnnotations(context, options).flatMap((annotation): Finding<MessageId>[] => {
    const { declaration } = annotation.candidate;
    if (annotation.kind === "gap") return [describeGap(context, declaration, annotation.gap)];
    if (annotation.kind === "fallback") return [describeFallback(context, declaration, annotation.fallback)];
    if (annotation.kind === "widening") return [describeWidening(context, annotation, options)];
    const finding = isSwapped(context, declaration)
      ? undefined
      : describeTable(context, annotation.candidate, annotation.table, options);
    return finding ? [{ ...finding, rank: RANKS.annotation }] : [];
  });
}

/** The annotation is what gives the variants of a module one type. */
function isSwapped({ host, program, file }: SearchContext, declaration: Annotated): boolean {
  return (
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0 &&
    findReplacementFile(host, program, file, [declaration.name.text]) !== undefined
  );
}

function describeGap({ cwd }: SearchContext, declaration: Annotated, gap: Gap): Finding<MessageId> {
  const data = {
    name: declaration.name.text,
    used: excerpt(gap.lookup),
    place: describePlaceOf(cwd, gap.lookup),
    keys: listNames(sortKeys(gap.missing)),
  };
  return { node: declaration.type, messageId: gap.isSingle ? "absentKey" : "missingEntry", data, proposals: [] };
}

function describeFallback(
  { cwd }: SearchContext,
  { type, name }: Annotated,
  { node, key }: UnfitFallback,
): Finding<MessageId> {
  const data = { type: excerpt(type), name: name.text, place: describePlaceOf(cwd, node), key };
  return { node: type, messageId: "unfitFallback", data, proposals: [] };
}

function describeWidening(
  context: SearchContext,
  { candidate, loss, usage }: Annotation & { kind: "widening" },
  options: Options,
): Finding<MessageId> {
  const { declaration } = candidate;
  const container = getContainer(declaration.initializer);
  const literals = candidate.literals.length > 0 || !container ? candidate.literals : [container];
  const proposals = proposeForAnnotation(
    context,
    { ...candidate, literals, escapes: usage.escapes, needsConst: loss.kind === "names" || loss.kind === "values" },
    options,
  );
  const { messageId, data } = describeLoss(loss);
  return {
    node: declaration.type,
    messageId,
    data: { ...data, ...proposals[0]?.data, type: excerpt(declaration.type), name: declaration.name.text },
    proposals,
    bugs: { ...usage, messageId: loss.kind === "values" && loss.missing.length > 0 ? "hidesOmission" : "hidesBug" },
    onlyForBugs:
      usage.isDictionary || isSwapped(context, declaration)
        ? "report"
        : loss.kind === "names" || loss.kind === "typo"
          ? "suggest"
          : undefined,
    rank: getRank(loss),
  };
}

function getRank(loss: Loss): number {
  if (loss.kind === "widened") return RANKS.closedAnnotation;
  return loss.kind === "hidden" && loss.isIdle ? RANKS.idleAnnotation : RANKS.annotation;
}

function describeLoss(loss: Loss): Message<MessageId> {
  if (loss.kind === "hidden")
    return { messageId: "hidesMembers", data: { members: describeHiddenMembers(loss.members) } };
  if (loss.kind === "widened") return { messageId: "widensMembers", data: { members: listNames(loss.names) } };
  if (loss.kind === "values")
    return { messageId: "disablesChecks", data: { user: excerpt(loss.query), keys: listNames(loss.missing) } };
  if (loss.kind === "workaround") return { messageId: "forcesWorkaround", data: { workaround: excerpt(loss.node) } };
  return { messageId: "disablesChecks", data: { user: loss.kind === "derived" ? loss.user : "" } };
}
