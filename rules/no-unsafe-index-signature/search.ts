// Finds index signatures that undo the members beside them.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getInstanceType } from "../../src/analysis/classes/contracts.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { findObstacles, isCurable } from "../../src/analysis/types/assignability.js";
import {
  coversKey,
  getIndexSignatures,
  hasOwnStructure,
  isAnyDictionary,
  isAnyOrUnknown,
  isOptional,
  isPublic,
  isSymbolKeyed,
} from "../../src/analysis/types/predicates.js";
import { getSignatureValueNode, hasModifier } from "../../src/compiler/syntax.js";

export interface AnyCatchAll {
  /** The signature, or the `Record<string, any>` that stands for one. */
  node: ts.Node;
  /** Missing where the `any` is written in another type, which other code may rely on. */
  keyword: ts.TypeNode | undefined;
  /** The interface, class or type that has both it and named members. */
  owner: ts.Node;
  names: string[];
}

export function findAnyCatchAlls(context: SearchContext): AnyCatchAll[] {
  const { checker } = context;
  const written = [
    ...context
      .nodes(ts.isIndexSignatureDeclaration)
      .flatMap((node) =>
        hasModifier(node, ts.SyntaxKind.StaticKeyword)
          ? []
          : [{ node, keyword: node.type, key: node.parameters[0]?.type, holder: node.parent }],
      ),
    ...[...context.nodes(ts.isTypeReferenceNode), ...context.nodes(ts.isExpressionWithTypeArguments)].flatMap(
      (node) => {
        const keyword =
          node.typeArguments?.[1]?.kind === ts.SyntaxKind.AnyKeyword ? getSignatureValueNode(node) : undefined;
        return keyword ? [{ node, keyword, key: node.typeArguments?.[0], holder: node }] : [];
      },
    ),
  ];
  return written.flatMap(({ node, keyword, key, holder }) => {
    // The parser leaves the type out of a signature that is still being typed.
    if ((keyword as ts.TypeNode | undefined)?.kind !== ts.SyntaxKind.AnyKeyword || !key) return [];
    const owner = getOwner(holder);
    const coversStrings = tsutils
      .unionConstituents(checker.getTypeFromTypeNode(key))
      .some(({ flags }) => flags & ts.TypeFlags.String);
    if (!owner || !coversStrings || isConstraint(owner)) return [];
    const type = ts.isClassLike(owner) ? getInstanceType(checker, owner) : checker.getTypeAtLocation(owner);
    const names = hasOwnStructure(type) ? getSpellableNames(type) : [];
    return names.length > 0 ? [{ node, keyword, owner, names }] : [];
  });
}

/** A base, or a part of an intersection, that is an `any` dictionary under another name. */
export function findNamedCatchAlls(context: SearchContext): AnyCatchAll[] {
  const { checker } = context;
  const groups = [
    ...context.nodes(ts.isIntersectionTypeNode).map((owner) => ({ owner, parts: owner.types })),
    ...context
      .nodes(ts.isInterfaceDeclaration)
      .map((owner) => ({ owner, parts: owner.heritageClauses?.[0]?.types ?? [] })),
  ];
  return groups.flatMap(({ owner, parts }) => {
    const node = [...parts].find(
      (part) => !getSignatureValueNode(part) && isAnyDictionary(checker.getTypeFromTypeNode(part)),
    );
    const type = node && !isConstraint(owner) ? checker.getTypeAtLocation(owner) : undefined;
    const names = type && hasOwnStructure(type) ? getSpellableNames(type) : [];
    return node && names.length > 0 && type?.getStringIndexType()?.flags === ts.TypeFlags.Any
      ? [{ node, keyword: undefined, owner, names }]
      : [];
  });
}

function getSpellableNames(type: ts.Type): string[] {
  return type
    .getProperties()
    .filter((member) => isPublic(member) && !isSymbolKeyed(member))
    .map(({ name }) => name);
}

function getOwner(holder: ts.Node): ts.Node | undefined {
  const { parent } = holder;
  if (ts.isParenthesizedTypeNode(parent)) return getOwner(parent);
  if (ts.isIntersectionTypeNode(parent)) return parent;
  if (ts.isHeritageClause(parent)) return ts.isInterfaceDeclaration(parent.parent) ? parent.parent : undefined;
  return ts.isTypeReferenceNode(holder) || ts.isExpressionWithTypeArguments(holder) ? undefined : holder;
}

/** In a constraint or a conditional's test, `any` is the way to accept interfaces, and no value gets the type. */
function isConstraint(node: ts.Node): boolean {
  const isTest = (inner: ts.Node): boolean | "quit" => {
    const { parent } = inner;
    if (ts.isStatement(inner)) return "quit";
    return (
      (ts.isTypeParameterDeclaration(parent) && parent.constraint === inner) ||
      (ts.isConditionalTypeNode(parent) && parent.extendsType === inner) ||
      (ts.isSatisfiesExpression(parent) && parent.type === inner)
    );
  };
  return ts.findAncestor(node, isTest) !== undefined;
}

export interface ImpossibleIntersection {
  /** The part that brings the signature. */
  node: ts.TypeNode;
  value: ts.Type;
  members: { symbol: ts.Symbol; type: ts.Type }[];
}

export function findImpossibleIntersections(context: SearchContext): ImpossibleIntersection[] {
  const { checker } = context;
  return context.nodes(ts.isIntersectionTypeNode).flatMap((intersection) => {
    if (isConstraint(intersection)) return [];
    const parts = intersection.types.map((node) => ({ node, type: checker.getTypeFromTypeNode(node) }));
    // No literal is meant to be an array, or an instance of a class.
    if (
      parts.some(({ type }) => (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class || checker.isArrayLikeType(type))
    )
      return [];
    return parts.flatMap(({ node, type: part }) =>
      getIndexSignatures(checker, part).flatMap(({ keyType, type: value }) => {
        if (isAnyOrUnknown(value) || isUndecided(value)) return [];
        const members = parts
          .flatMap((other) =>
            other.node !== node && tsutils.unionConstituents(other.type).every(hasOwnStructure)
              ? other.type.getProperties()
              : [],
          )
          .filter((symbol) => isPublic(symbol) && coversKey(keyType, symbol))
          .map((symbol) => ({ symbol, type: checker.getTypeOfSymbol(symbol) }))
          .map(({ symbol, type }) => ({ symbol, type: isOptional(symbol) ? type.getNonNullableType() : type }))
          .filter(({ type }) => !isUndecided(type) && !overlaps(checker, type, value));
        return members.length > 0 ? [{ node, value, members }] : [];
      }),
    );
  });
}

function isUndecided(type: ts.Type): boolean {
  return tsutils
    .typeConstituents(type)
    .some((part) => part.flags & (ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.Index));
}

/** Whether some literal value can be of both types. A literal of an interface's shape needs no index signature. */
function overlaps(checker: ts.TypeChecker, member: ts.Type, value: ts.Type): boolean {
  const fits = (source: ts.Type, target: ts.Type): boolean =>
    tsutils
      .unionConstituents(source)
      .some(
        (option) =>
          checker.isTypeAssignableTo(option, target) || isCurable(findObstacles(checker, option, target, true)),
      );
  return fits(member, value) || (!(value.flags & ts.TypeFlags.Never) && fits(value, member));
}
