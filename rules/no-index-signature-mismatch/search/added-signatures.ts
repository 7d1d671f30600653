// Finds index signatures that a type has, or is given in an intersection, only so that it meets a constraint.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { getLiterals, spellsOutKeys } from "../../../src/analysis/types/object-literals.js";
import {
  getDeclaredTarget,
  getIndexSignatures,
  isAny,
  isAnyOrUnknown,
} from "../../../src/analysis/types/predicates.js";
import { findReferences, getReferenceExpression } from "../../../src/analysis/usage/references.js";
import { findUses, findUsesOfValue, type Use } from "../../../src/analysis/usage/uses.js";
import { getCallOf, getHeritage } from "../../../src/compiler/syntax.js";
import { findNearMiss, isSlipOf } from "../../../src/utils/near-misses.js";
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
  /** Little shows that the signature is not meant, so only a typo is worth a report. */
  mayBeMeant: boolean;
}

export function findAddedSignatures(context: SearchContext): AddedSignature[] {
  const { program, checker } = context;
  return context.nodes(ts.isInterfaceDeclaration).flatMap((declaration) => {
    const own = declaration.members.filter(ts.isIndexSignatureDeclaration).filter((each) => !isForSymbols(each));
    const bases = getHeritage(declaration);
    if (own.length === 0 && bases.length === 0) return [];
    const type = checker.getTypeAtLocation(declaration);
    if (!type.getStringIndexType() || type.getProperties().length === 0) return [];
    const [node, other] = [...own, ...bases.filter((base) => checker.getTypeAtLocation(base).getStringIndexType())];
    if (!node || other) return [];
    const base = ts.isIndexSignatureDeclaration(node) ? undefined : checker.getTypeAtLocation(node);
    const inherited = base?.getProperties() ?? [];
    const usage = findUsage(program, type, getMentions(program, declaration.name), base);
    return usage?.uses.length && (inherited.length === 0 || usage.hasTypo)
      ? [{ declaration, node, uses: usage.uses, inherited }]
      : [];
  });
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
    return mayBeMeant && !usage.hasTypo ? [] : [{ whole, node, interfaces, inherited, mayBeMeant }];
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
  const asksForSignature = (wanted: ts.Type | undefined, depth = 0): boolean =>
    wanted !== undefined &&
    depth < 3 &&
    tsutils.unionConstituents(checker.getBaseConstraintOfType(wanted) ?? wanted).some((target) => {
      const inner = checker.isArrayType(target)
        ? target.getNumberIndexType()
        : target.getCallSignatures()[0]?.getReturnType();
      if (inner) return asksForSignature(inner, depth + 1);
      if (target === base && base.getProperties().length > 0) return true;
      return (
        target.getProperties().length === 0 &&
        getIndexSignatures(checker, target).some(({ type }) => checksNoMore(checker, own, type))
      );
    });

  const uses: ts.Node[] = [];
  let hasTypo = false;
  for (const mention of mentions) {
    // The signature binds the members of whatever inherits from the interface.
    if (ts.isExpressionWithTypeArguments(mention)) return undefined;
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
  if (isAnyOrUnknown(value) || checker.isTypeAssignableTo(wanted, value)) return true;
  const named = own.getProperties().flatMap((member) => tsutils.unionConstituents(checker.getTypeOfSymbol(member)));
  const isForced = tsutils
    .unionConstituents(value)
    .every((option) => named.some((type) => checker.isTypeAssignableTo(option, type)));
  return isForced && value.isUnion() && checker.isTypeAssignableTo(value, wanted);
}

function getArguments(program: ts.Program, parameter: ts.ParameterDeclaration): ts.Expression[] {
  const owner = parameter.parent;
  const { name } = (ts.isExpression(owner) ? owner.parent : owner) as ts.NamedDeclaration;
  return (name && ts.isMemberName(name) ? [...findReferences(program, name)] : []).flatMap(
    (reference) => getCallOf(getReferenceExpression(reference))?.arguments?.[owner.parameters.indexOf(parameter)] ?? [],
  );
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
  if (
    [...findReferences(program, name)].some(({ parent }) => ts.isVariableDeclaration(parent) && takesRest(parent.name))
  )
    return true;
  const names = own.getProperties().map((member) => member.name);
  return [...findUses(program, name)].some((use) => {
    if (use.kind !== "read" && use.kind !== "write") return use.kind === "reshape";
    return !use.keys?.every(
      (key) => own.getProperty(key) ?? (use.kind === "read" ? findNearMiss(key, names) : isSlipOf(key, names)),
    );
  });
}
