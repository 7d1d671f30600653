// Puts together what `no-index-signature-mismatch` says about each kind of place, and what it offers there.
import path from "node:path";
import ts from "typescript";
import { describeClass } from "../../src/analysis/classes/contracts.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import type { Misfit } from "../../src/analysis/types/assignability.js";
import { describeKey, getIndexSignatures, isAnyOrUnknown, isCallable } from "../../src/analysis/types/predicates.js";
import type { BugClassifier } from "../../src/analysis/usage/bug-classifier.js";
import { findTypo } from "../../src/analysis/usage/hidden-bugs.js";
import { getCallOf, isAssertion, skipParentheses } from "../../src/compiler/syntax.js";
import { suggest } from "../../src/edits/rewrite.js";
import { removeWithLine } from "../../src/edits/style.js";
import { proposeMappedClause } from "../../src/fixes/mapped-clauses/propose.js";
import { describePlaceOf, excerpt, listNames, showType } from "../../src/lint/message-text.js";
import { RANKS } from "../../src/verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../../src/verify/finding.js";
import { proposeSignatures } from "./rewrites/class-rewrites.js";
import {
  convert,
  getInterfacesToConvert,
  getRelaxedConstraint,
  type MismatchOptions,
  type MismatchProposal,
  proposeAliases,
  proposeAtUse,
  proposeConstraint,
  toRewrite,
} from "./rewrites/propose.js";
import { proposeWithoutPart, proposeWithoutSignature } from "./rewrites/signature-rewrites.js";
import { findAddedParts, findAddedSignature } from "./search/added-signatures.js";
import { findMismatchWorkarounds } from "./search/casts.js";
import { findMissingSignatures, type MissingSignatures } from "./search/classes.js";
import { type Collapse, findCollapses } from "./search/collapses.js";
import { blamesSignature, findMismatchErrors, mayHoldError } from "./search/compiler-errors.js";
import { getConvertible, isRevertedAlias } from "./search/interfaces.js";
import { getMarkedNode, type Mismatch } from "./search/mismatch.js";
import { findRemoteUses } from "./search/remote-uses.js";

export type MismatchMessageId =
  | "missingSignature"
  | "missingAtDeclaration"
  | "collapsedType"
  | "memberAtFault"
  | "castWorkaround"
  | "suppressionWorkaround"
  | "signatureWorkaround"
  | "classLacksSignature"
  | "classGainsMembers"
  | "aliasReverted"
  | "hidesBug"
  | "toAlias"
  | "mapAtUse"
  | "removeSignature"
  | "relaxConstraint"
  | "mapClause"
  | "addSignature";

type MismatchFinding = Finding<MismatchMessageId>;

const MESSAGE_IDS = {
  error: "missingSignature",
  cast: "castWorkaround",
  suppression: "suppressionWorkaround",
} as const;

/** How many of an interface's failing uses are tried before its declaration goes unreported. */
const MOST_USES_TRIED = 8;

export function findMismatchFindings(context: SearchContext, options: MismatchOptions): MismatchFinding[] {
  const { program, file } = context;
  const classes = findMissingSignatures(context);
  const classErrors = new Set(classes.flatMap(({ errors }) => errors));
  const mayFail = mayHoldError(context);
  const errors = (mayFail ? findMismatchErrors(program, file) : []).filter(
    (mismatch) => mismatch.kind !== "error" || !classErrors.has(mismatch.error),
  );
  return [
    ...[...errors, ...findMismatchWorkarounds(program, file)].flatMap((mismatch) =>
      describeUse(context, mismatch, options),
    ),
    ...classes.flatMap((missing) => describeClassWithout(context, missing, options)),
    ...(mayFail ? findCollapses(context) : []).map((collapse) => describeCollapse(context, collapse)),
    ...findAtDeclarations(context, options),
    ...findSignatureWorkarounds(context, options),
    ...findRevertedAliases(context, options),
  ].map((finding) => ({ ...finding, rank: RANKS.mismatch }));
}

function describeMisfit(
  { checker }: SearchContext,
  node: ts.Node,
  { owner, member, expected }: Misfit,
): MismatchFinding {
  const data = {
    source: showType(checker, owner),
    member: describeKey(checker, member),
    actual: showType(checker, checker.getTypeOfSymbol(member)),
    expected: showType(checker, expected),
  };
  return { node, messageId: "memberAtFault", data, proposals: [] };
}

function describeUse(context: SearchContext, mismatch: Mismatch, options: MismatchOptions): MismatchFinding[] {
  const { checker } = context;
  const { blockers, misfits } = mismatch.obstacles;
  const [blocker, use] = [blockers[0], mismatch.flows[0]?.use];
  if (!blocker || !use || !context.includes(use)) return [];
  const node = getMarkedNode(mismatch) ?? use;
  const isBlamed = mismatch.kind === "error" && blamesSignature(mismatch.error);
  if (misfits[0]) return isBlamed ? [describeMisfit(context, node, misfits[0])] : [];
  const aliases = proposeAliases(context, mismatch, options);
  const isIdle = mismatch.kind === "cast" && checksAsMuchAsMapping(checker, mismatch);
  const proposals = isIdle ? aliases : [...aliases, ...proposeAtUse(context, mismatch, options)];
  // Code that compiles is worth a report only with a cure that has been tried.
  if (mismatch.kind !== "error" && proposals.length === 0) return [];
  return [
    {
      node,
      messageId: MESSAGE_IDS[mismatch.kind],
      data: {
        source: showType(checker, blocker.type),
        kind: blocker.symbol.flags & ts.SymbolFlags.Class ? "a class" : "an interface",
        target: showType(checker, blocker.target),
        advice: advise(context, mismatch, options),
        ...(mismatch.kind === "cast" && describeCast(mismatch.cast)),
      },
      proposals,
      extras: proposeConstraint(context, mismatch),
      ifUnsafe: isBlamed ? "report" : undefined,
    },
  ];
}

/** A single cast to a dictionary that takes any value skips no check which a cast to a mapped type would make. */
function checksAsMuchAsMapping(checker: ts.TypeChecker, { cast, obstacles }: Mismatch & { kind: "cast" }): boolean {
  return (
    !isBlind(cast) &&
    obstacles.blockers.every(({ target }) =>
      getIndexSignatures(checker, target).every(({ type }) => isAnyOrUnknown(type)),
    )
  );
}

function isBlind(cast: ts.AssertionExpression): boolean {
  return isAssertion(skipParentheses(cast.expression)) || ts.isToken(cast.type);
}

function describeCast(cast: ts.AssertionExpression): { cast: string; checks: string } {
  const isDouble = isAssertion(skipParentheses(cast.expression));
  return { cast: isDouble ? "double cast" : "cast", checks: isBlind(cast) ? "all checks" : "most checks" };
}

function advise(context: SearchContext, mismatch: Mismatch, options: MismatchOptions): string {
  const [blocker] = mismatch.obstacles.blockers;
  const name = blocker ? showType(context.checker, blocker.type) : "";
  const isNested = new Set(mismatch.obstacles.blockers.map(({ symbol }) => symbol)).size > 1;
  const mapped = `${isNested ? "mapped types such as " : ""}\`Pick<${name}, keyof ${name}>\``;
  const obstacle = mismatch.obstacles.blockers
    .map(({ symbol }) => ({ symbol, reason: getConvertible(context, symbol, options.fixExports) }))
    .find(({ reason }) => typeof reason === "string");
  const relaxed = getRelaxedConstraint(context, mismatch);
  const orConstraint =
    relaxed && relaxed.node.getSourceFile() !== context.file
      ? `, or change the constraint in ${path.basename(relaxed.node.getSourceFile().fileName)} to \`${relaxed.text}\``
      : "";
  if (typeof obstacle?.reason === "string")
    return `\`${obstacle.symbol.name}\` ${obstacle.reason}, so use ${mapped} here${orConstraint}.`;
  return options.fixAt === "use"
    ? `Use ${mapped} here${orConstraint}.`
    : `Make it a type alias, or use ${mapped} here (\`fixAt: "use"\`)${orConstraint}.`;
}

function describeClassWithout(
  context: SearchContext,
  missing: MissingSignatures,
  options: MismatchOptions,
): MismatchFinding[] {
  const { node, contracts, errors, suppression, misfit, isOpen } = missing;
  const clause = contracts[0]?.node;
  if (!clause || (suppression && (misfit ?? isOpen))) return [];
  if (misfit) {
    const name = ts.getNameOfDeclaration(misfit.member.valueDeclaration);
    return [describeMisfit(context, name && ts.findAncestor(name, (outer) => outer === node) ? name : clause, misfit)];
  }
  const common = { cures: errors, fixExports: options.fixExports };
  const removals = suppression ? [removeWithLine(context.file, suppression.pos, suppression.end)] : [];
  // Where the interface has its signature only for a constraint, its own report removes that, and the clause is right.
  const added =
    contracts.length > 1 || isOpen
      ? undefined
      : contracts[0]?.type
          .getSymbol()
          ?.declarations?.filter(ts.isInterfaceDeclaration)
          .map((each) => findAddedSignature(context.program, each))[0];
  const elsewhere = (
    added?.inherited.length === 0 && !suppression ? proposeWithoutSignature(context, added, options) : []
  ).map((proposal) => ({
    ...proposal,
    rewrite: { ...proposal.rewrite, cures: errors },
    parts: [],
  }));
  return [
    {
      node: clause,
      messageId: isOpen ? "classGainsMembers" : "classLacksSignature",
      data: { source: describeClass(node), target: excerpt(clause) },
      proposals: isOpen
        ? proposeSignatures(context, missing, common)
        : [...elsewhere, ...proposeMappedClause(context, missing, common, removals)],
      bugs: added && { classify: createTypoClassifier(context.checker, added.declaration) },
      ifUnsafe: suppression ? undefined : "report",
    },
  ];
}

function findAtDeclarations(context: SearchContext, options: MismatchOptions): MismatchFinding[] {
  const { checker, cwd } = context;
  if (options.fixAt === "use") return [];
  const interfaces = context.nodes(ts.isInterfaceDeclaration).filter((declaration) => {
    const type = checker.getTypeAtLocation(declaration);
    const symbol = type.getSymbol();
    return (
      symbol &&
      getConvertible(context, symbol, true) === declaration &&
      !isCallable(type) &&
      !getIndexSignatures(checker, type).some(({ keyType }) => keyType.flags & ts.TypeFlags.String)
    );
  });
  return [...findRemoteUses(context, interfaces)].flatMap(([declaration, all]) => {
    const uses = all.filter(
      (use) => use.obstacles.misfits.length === 0 && getInterfacesToConvert(context, use, options),
    );
    const [first] = uses;
    const blocker = first?.obstacles.blockers.find(({ symbol }) => symbol.declarations?.includes(declaration));
    const use = first?.flows[0]?.use;
    if (!blocker || !use) return [];
    const place = describePlaceOf(cwd, use);
    const data = { source: declaration.name.text, target: showType(checker, blocker.target), place };
    const proposals = uses.slice(0, MOST_USES_TRIED).flatMap((each) => proposeAliases(context, each, options));
    return [{ node: declaration.name, messageId: "missingAtDeclaration" as const, data, proposals }];
  });
}

/** Code in any file may rest on the alias by now, so it is written again, in a form that stays. */
function findRevertedAliases(context: SearchContext, options: MismatchOptions): MismatchFinding[] {
  return context
    .nodes(ts.isInterfaceDeclaration)
    .filter((declaration) => isRevertedAlias(context, declaration))
    .map((declaration) => {
      const data = { interfaces: listNames([declaration.name.text]) };
      const rewrite = toRewrite(options, [convert(context, declaration)]);
      return {
        node: declaration.name,
        messageId: "aliasReverted",
        isRepeat: true,
        data,
        proposals: [{ messageId: "toAlias", data, rewrite }],
      };
    });
}

function findSignatureWorkarounds(context: SearchContext, options: MismatchOptions): MismatchFinding[] {
  const describe = (node: ts.Node, owner: ts.Node, source: string, proposals: MismatchProposal[]): MismatchFinding => {
    const advice =
      proposals[0]?.messageId !== "mapAtUse"
        ? "A type alias needs none."
        : `Remove it, and use \`Pick<${source}, keyof ${source}>\` instead.`;
    const data = { source, signature: excerpt(node).replace(/[;,]$/, ""), advice };
    const classify = createTypoClassifier(context.checker, owner);
    return { node, messageId: "signatureWorkaround", data, proposals, bugs: { classify, messageId: "hidesBug" } };
  };
  return [
    ...context
      .nodes(ts.isInterfaceDeclaration)
      .flatMap((node) => findAddedSignature(context.program, node) ?? [])
      .map((added): MismatchFinding => ({
        ...describe(
          added.node,
          added.declaration,
          added.declaration.name.text,
          proposeWithoutSignature(context, added, options),
        ),
        onlyForBugs: added.inherited.length > 0 ? "suggest" : undefined,
      })),
    ...findAddedParts(context).map((added): MismatchFinding => {
      const { whole, node, interfaces, mayBeMeant } = added;
      const named =
        interfaces.length === 0 && ts.isTypeAliasDeclaration(whole.parent) ? [whole.parent.name] : interfaces;
      const source = named.map(excerpt).join(" & ") || excerpt(whole);
      return {
        ...describe(node, whole, source, proposeWithoutPart(context, added, options)),
        onlyForBugs: mayBeMeant ? "suggest" : undefined,
      };
    }),
  ].filter(({ proposals }) => proposals.length > 0);
}

/** A near miss of a member is a bug, and so is the call of one that is not there. */
function createTypoClassifier(checker: ts.TypeChecker, owner: ts.Node): BugClassifier["classify"] {
  return (error) => {
    const type = checker.getTypeAtLocation(owner);
    const unknown = findTypo(checker, type, error, false);
    return unknown && getCallOf(unknown.node) ? unknown : findTypo(checker, type, error, true);
  };
}

function describeCollapse(context: SearchContext, { error, node, result, interfaces }: Collapse): MismatchFinding {
  const groups = [...interfaces.map((declaration) => [declaration]), ...(interfaces.length > 1 ? [interfaces] : [])];
  const proposals = groups.map((group): MismatchProposal => {
    const data = { interfaces: listNames(group.map(({ name }) => name.text)) };
    const edits = group.flatMap((declaration) => convert(context, declaration).edits);
    const proposal = suggest("toAlias", edits, [node], data);
    return { ...proposal, rewrite: { ...proposal.rewrite, cures: [error] } };
  });
  return { node, messageId: "collapsedType", data: { result }, proposals };
}
