// Finds index signatures that a type has, or is given in an intersection, only so that it meets a constraint.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getClassUsage } from "../../../src/analysis/classes/class-usage.js";
import { getInstanceType } from "../../../src/analysis/classes/contracts.js";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { getLiterals, spellsOutKeys } from "../../../src/analysis/types/object-literals.js";
import {
  getDeclaredTarget,
  getIndexSignatures,
  isAny,
  isAnyOrUnknown,
  listsMemberTypes,
} from "../../../src/analysis/types/predicates.js";
import { walkTypes } from "../../../src/analysis/types/walk.js";
import { narrowToMentions } from "../../../src/analysis/usage/local-reach.js";
import { getReach } from "../../../src/analysis/usage/reach.js";
import { findReferences, getReferenceExpression } from "../../../src/analysis/usage/references.js";
import { findUses, findUsesOfValue, type Use } from "../../../src/analysis/usage/uses.js";
import { findAll, getCallOf, getHeritage } from "../../../src/compiler/syntax.js";
import { someOf } from "../../../src/utils/collections.js";
import { findNearMiss, isSlipOf } from "../../../src/utils/near-misses.js";
import { asksAsMuchAs } from "../../../src/verify/compare/types/strictness.js";
import { isForSymbols } from "../rewrites/alias-edits.js";
import { getTypeParameterLists } from "./flows.js";

export interface AddedSignature {
  declaration: ts.InterfaceDeclaration;
  /** The catch-all signature, or the base that brings it. */
  node: ts.IndexSignatureDeclaration | ts.ExpressionWithTypeArguments;
  /** The type arguments and values that need it. */
  uses: ts.Node[];
  /** The members that the base names. To extend such a type is usual, so only a typo is worth a report. */
  inherited: ts.Symbol[];
}

/** `Row & Record<string, unknown>`, or an alias that has such a signature among its members. */
export interface AddedPart {
  whole: ts.IntersectionTypeNode | ts.TypeLiteralNode;
  /** The signature, or the part that brings it. */
  node: ts.TypeNode | ts.IndexSignatureDeclaration;
  /** The parts that name an interface. */
  interfaces: ts.TypeNode[];
  /** The members that `node` names beside its signature. */
  inherited: ts.Symbol[];
  /** The type arguments and values that need it. */
  uses: ts.Node[];
  /** Little shows that the signature is not meant, so only a typo is worth a report. */
  mayBeMeant: boolean;
}

/** How many files are searched for a value that has reached a constraint by inference. */
const MOST_FILES_SEARCHED = 30;

export function findAddedSignature(
  program: ts.Program,
  declaration: ts.InterfaceDeclaration,
): AddedSignature | undefined {
  const checker = program.getTypeChecker();
  const own = declaration.members.filter(ts.isIndexSignatureDeclaration).filter((each) => !isForSymbols(each));
  const bases = getHeritage(declaration);
  if (own.length === 0 && bases.length === 0) return undefined;
  const type = checker.getTypeAtLocation(declaration);
  if (!type.getStringIndexType() || type.getProperties().length === 0) return undefined;
  const [node, other] = [...own, ...bases.filter((base) => checker.getTypeAtLocation(base).getStringIndexType())];
  if (!node || other) return undefined;
  const base = ts.isIndexSignatureDeclaration(node) ? undefined : checker.getTypeAtLocation(node);
  const inherited = base?.getProperties() ?? [];
  const usage = findUsage(program, type, getMentions(program, declaration.name), base);
  if (!usage || (inherited.length > 0 && !usage.hasTypo)) return undefined;
  const uses =
    usage.uses.length > 0
      ? usage.uses
      : findInferredUses(program, declaration, createSignatureTest(checker, type, base));
  return uses.length > 0 ? { declaration, node, uses, inherited } : undefined;
}

/** The arguments and props that hold the interface by inference: from a pattern, a hook, or an awaited result. */
function findInferredUses(
  program: ts.Program,
  declaration: ts.InterfaceDeclaration,
  asksForSignature: (wanted: ts.Type | undefined) => boolean,
): ts.Node[] {
  const checker = program.getTypeChecker();
  const { regions, mentions, isCut } = getReach(program, [declaration.name], MOST_FILES_SEARCHED);
  if (isCut) return [];
  const own = checker.getTypeAtLocation(declaration);
  const getParts = (type: ts.Type): readonly ts.Type[] =>
    type.isUnion() ? type.types : checker.isArrayType(type) ? checker.getTypeArguments(type as ts.TypeReference) : [];
  const isHanded = (node: ts.Node): node is ts.Expression => {
    const { parent } = node;
    if (ts.isShorthandPropertyAssignment(parent) || ts.isJsxExpression(parent)) return true;
    return ts.isPropertyAssignment(parent)
      ? parent.initializer === node
      : ts.isCallOrNewExpression(parent) && parent.arguments?.includes(node as ts.Expression) === true;
  };
  const holders = [...regions]
    .flatMap((region) => narrowToMentions(region, mentions))
    .flatMap((code) => findAll(code, isHanded))
    .filter(
      (value) =>
        !ts.isLiteralExpression(value) &&
        !ts.isFunctionLike(value) &&
        someOf(walkTypes([checker.getTypeAtLocation(value)], getParts), (type) => type === own),
    );
  return holders.filter((value) => asksForSignature(getTarget(checker, value)));
}

/** Returns a function that tells whether a type asks for no other signature than the one that `own` has. */
function createSignatureTest(
  checker: ts.TypeChecker,
  own: ts.Type,
  base: ts.Type | undefined,
): (wanted: ts.Type | undefined) => boolean {
  const ownMembers = new Set(own.getProperties().flatMap(({ declarations = [] }) => declarations));
  const isDerived = (target: ts.Type): boolean =>
    target.getProperties().some(({ declarations }) => declarations?.some((each) => ownMembers.has(each)));
  const asks = (wanted: ts.Type | undefined, depth: number): boolean => {
    const options =
      wanted && depth < 3 ? tsutils.unionConstituents(checker.getBaseConstraintOfType(wanted) ?? wanted) : [];
    const isAsking = (target: ts.Type): boolean => {
      const inner = checker.isArrayType(target)
        ? target.getNumberIndexType()
        : target.getCallSignatures()[0]?.getReturnType();
      if (inner) return asks(inner, depth + 1);
      if (target === base && base.getProperties().length > 0) return true;
      return (
        !isDerived(target) && getIndexSignatures(checker, target).some(({ type }) => checksNoMore(checker, own, type))
      );
    };
    // A value needs to fit only one dictionary of a union.
    const dictionaries = options.filter((target) => getIndexSignatures(checker, target).length > 0);
    return dictionaries.length > 1 && !isAnyOrUnknown(own.getStringIndexType() ?? own)
      ? dictionaries.every(isAsking)
      : options.some(isAsking);
  };
  return (wanted) => asks(wanted, 0);
}

export function findAddedParts(context: SearchContext): AddedPart[] {
  const { program, checker } = context;
  const literals = context
    .nodes(ts.isTypeAliasDeclaration)
    .map(({ type }) => type)
    .filter(ts.isTypeLiteralNode);
  return [...context.nodes(ts.isIntersectionTypeNode), ...literals].flatMap((whole) => {
    const [node, other] = ts.isTypeLiteralNode(whole)
      ? whole.members.filter(ts.isIndexSignatureDeclaration)
      : whole.types.filter((part) => getIndexSignatures(checker, checker.getTypeFromTypeNode(part)).length > 0);
    if (!node || other) return [];
    const type = checker.getTypeFromTypeNode(whole);
    const base = ts.isTypeNode(node) ? checker.getTypeFromTypeNode(node) : undefined;
    const inherited = base?.getProperties() ?? [];
    if (!type.getStringIndexType() || type.getProperties().length <= inherited.length) return [];
    const interfaces = (ts.isTypeLiteralNode(whole) ? [] : whole.types).filter(
      (part) => part !== node && (checker.getTypeFromTypeNode(part).getSymbol()?.flags ?? 0) & ts.SymbolFlags.Interface,
    );
    const { parent } = whole;
    const usage = findUsage(
      program,
      type,
      ts.isTypeAliasDeclaration(parent) ? getMentions(program, parent.name) : [whole],
      base,
    );
    // Where a member or a result is of this type, code that is out of sight may well give it further keys.
    const isLocal = ts.isTypeAliasDeclaration(parent) || ts.isParameter(parent) || ts.isVariableDeclaration(parent);
    if (!usage?.uses.some((use) => isLocal || use === whole)) return [];
    // An alias never needed the signature. Only a type argument suggests that its author thought so.
    const mayBeMeant = inherited.length > 0 || (interfaces.length === 0 && !usage.uses.some(ts.isTypeNode));
    return mayBeMeant && !usage.hasTypo ? [] : [{ whole, node, interfaces, inherited, uses: usage.uses, mayBeMeant }];
  });
}

function* getMentions(program: ts.Program, name: ts.Identifier): Generator<ts.Node> {
  for (const reference of findReferences(program, name)) yield getReferenceExpression(reference).parent;
}

/** Gives nothing where code looks up, writes or passes on keys that the type does not name: then the signature is meant. */
function findUsage(
  program: ts.Program,
  own: ts.Type,
  mentions: Iterable<ts.Node>,
  base?: ts.Type,
): { uses: ts.Node[]; hasTypo: boolean } | undefined {
  const checker = program.getTypeChecker();
  if (base && checksOtherKeys(checker, base)) return undefined;
  const asksForSignature = createSignatureTest(checker, own, base);
  const uses: ts.Node[] = [];
  let hasTypo = false;
  for (const mention of mentions) {
    // The signature binds the members of whatever inherits it. A class that merely lacks it does not compile.
    if (ts.isExpressionWithTypeArguments(mention) && isLackedBy(program, mention)) continue;
    if (
      ts.findAncestor(mention, (outer) =>
        ts.isHeritageClause(outer)
          ? outer.token === ts.SyntaxKind.ImplementsKeyword || outer === mention.parent
          : !ts.isTypeNode(outer) && "quit",
      )
    )
      return undefined;
    const user = mention.parent as ts.NodeWithTypeArguments & ts.Node;
    const index = user.typeArguments?.indexOf(mention as ts.TypeNode) ?? -1;
    if (index >= 0 && getTypeParameterLists(checker, user).some((parameters) => asksForSignature(parameters[index])))
      uses.push(mention);

    const holder = ts.findAncestor(mention, (outer) => !ts.isTypeNode(outer)) as ts.NamedDeclaration & {
      initializer?: ts.Expression;
    };
    if (!holder.name || ts.isTypeAliasDeclaration(holder) || ts.isTypeParameterDeclaration(holder)) continue;
    if (mention.parent === holder && !ts.isFunctionLike(holder) && holdsOtherKeys(program, holder, own))
      return undefined;
    const values = ts.isMemberName(holder.name)
      ? [...findReferences(program, holder.name)].map(getReferenceExpression).map((each) => getCallOf(each) ?? each)
      : [];
    uses.push(...values.filter((each) => asksForSignature(getTarget(checker, each))));
    const isUnknown = (use: Use): boolean => "keys" in use && use.keys?.some((key) => !own.getProperty(key)) === true;
    hasTypo ||= values.some(
      (value) =>
        checker.getTypeAtLocation(value).getNonNullableType() === own &&
        [...findUsesOfValue(program, value)].some(isUnknown),
    );
  }
  return { uses, hasTypo };
}

/** A further signature would go with the base, and no constraint on text keys takes over its check. */
function checksOtherKeys(checker: ts.TypeChecker, base: ts.Type): boolean {
  return getIndexSignatures(checker, base).some(
    ({ keyType, type }) =>
      !isAnyOrUnknown(type) && (type !== base.getStringIndexType() || (keyType.flags & ts.TypeFlags.ESSymbol) !== 0),
  );
}

/** What is asked of a value before inference, also where it is a member of an argument. */
function getTarget(checker: ts.TypeChecker, value: ts.Node): ts.Type | undefined {
  const member = value.parent;
  const isMember =
    ts.isShorthandPropertyAssignment(member) || (ts.isPropertyAssignment(member) && member.initializer === value);
  const declared = isMember ? getTarget(checker, member.parent)?.getProperty(member.name.getText()) : undefined;
  return declared ? checker.getTypeOfSymbol(declared) : getDeclaredTarget(checker, value);
}

/** Whether the type's signature says no more than `wanted` does, or than the compiler demands for the named members. */
function checksNoMore(checker: ts.TypeChecker, own: ts.Type, wanted: ts.Type): boolean {
  const value = own.getStringIndexType();
  if (!value || isAny(wanted)) return false;
  if (isAnyOrUnknown(value)) return true;
  if (asksAsMuchAs(checker, wanted, value)) return true;
  return listsMemberTypes(checker, own) && checker.isTypeAssignableTo(value, wanted);
}

/** Only the object literals among them. */
function getArguments(program: ts.Program, parameter: ts.ParameterDeclaration): ts.Expression[] {
  const owner = parameter.parent;
  const { name } = (ts.isExpression(owner) ? owner.parent : owner) as ts.NamedDeclaration;
  const getLiteral = (callee: ts.Node): ts.Expression | undefined => {
    const argument = getCallOf(callee)?.arguments?.[owner.parameters.indexOf(parameter)];
    return argument && getLiterals(argument) && argument;
  };
  const callees = name && ts.isMemberName(name) ? findReferences(program, name, (each) => !!getLiteral(each)) : [];
  return [...callees].flatMap((reference) => getLiteral(getReferenceExpression(reference)) ?? []);
}

function holdsOtherKeys(
  program: ts.Program,
  holder: ts.NamedDeclaration & { initializer?: ts.Expression },
  own: ts.Type,
): boolean {
  const { name, initializer } = holder;
  const isOpen = (value: ts.Expression | undefined): boolean =>
    (value && getLiterals(value)?.some((literal) => !spellsOutKeys(program.getTypeChecker(), literal))) ?? false;
  if (isOpen(initializer) || (ts.isParameter(holder) && getArguments(program, holder).some(isOpen))) return true;
  const takesRest = (binding: ts.Node | undefined): boolean =>
    binding !== undefined &&
    ts.isObjectBindingPattern(binding) &&
    binding.elements.some(({ dotDotDotToken }) => dotDotDotToken);
  if (!name || !ts.isMemberName(name)) return takesRest(name);
  const isTakenApart = ({ parent }: ts.Node): boolean => ts.isVariableDeclaration(parent) && takesRest(parent.name);
  if ([...findReferences(program, name, isTakenApart)].some(isTakenApart)) return true;
  const names = own.getProperties().map((member) => member.name);
  return [...findUses(program, name)].some((use) => {
    if (use.kind !== "read" && use.kind !== "write") return use.kind === "reshape";
    return !use.keys?.every(
      (key) => own.getProperty(key) ?? (use.kind === "read" ? findNearMiss(key, names) : isSlipOf(key, names)),
    );
  });
}

/** Whether a class implements the type without having its signature, and has no need of one. */
function isLackedBy(program: ts.Program, { parent: clause }: ts.ExpressionWithTypeArguments): boolean {
  const owner = clause.parent;
  if (!ts.isHeritageClause(clause) || clause.token !== ts.SyntaxKind.ImplementsKeyword || !ts.isClassLike(owner))
    return false;
  const { gainsMembers, isIndexed } = getClassUsage(program, owner);
  return !gainsMembers && !isIndexed && !getInstanceType(program.getTypeChecker(), owner).getStringIndexType();
}
