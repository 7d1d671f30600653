// What the compiler can infer about type parameters from a value's type.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasGenericKeys } from "../../compiler/internals.js";
import { memoize } from "../../utils/memoize.js";
import {
  getAllSignatures,
  getBound,
  getParameterType,
  getSameProperty,
  getTypeArguments,
  isArrayOrTuple,
  isNullable,
} from "./predicates.js";
import { findWrittenTypes, getMemberTypes, getWrittenParts, WalkLimit, walkTypes } from "./walk.js";

const MAX_DEPTH = 20;

type Pair = readonly [source: ts.Type | undefined, target: ts.Type | undefined];

/** Those of `parameters` for which a `source` that meets a `target` gives a candidate. Nothing, if that lies too deep. */
export function findInferredParameters(
  checker: ts.TypeChecker,
  source: ts.Type,
  target: ts.Type,
  parameters: readonly ts.Type[],
): ts.Type[] | undefined {
  const inferred = new Set<ts.Type>();
  const limit = new WalkLimit(MAX_DEPTH);
  const getSeen: (target: ts.Type) => Set<ts.Type> = memoize(() => new Set());
  const getMentioned = memoize((type: ts.Type) => {
    const parts = findWrittenTypes(checker, [type]);
    return parameters.filter((parameter) => parts.has(parameter) || parts.has(undefined));
  });
  const infer = ([from, to]: Pair): void => {
    if (!from || !to || getMentioned(to).every((each) => inferred.has(each)) || getSeen(to).has(from)) return;
    getSeen(to).add(from);
    const pairs = pairParts(checker, from, to);
    for (const parameter of pairs ? [] : getMentioned(to)) inferred.add(parameter);
    limit.descend(() => {
      for (const pair of pairs ?? []) infer(pair);
    });
  };
  infer([source, target]);
  return limit.isExceeded ? undefined : [...inferred];
}

/** The parts from which inference goes on. Nothing, where the target takes the source as a whole. */
function pairParts(checker: ts.TypeChecker, source: ts.Type, target: ts.Type): Pair[] | undefined {
  const zip = (given: readonly ts.Type[], wanted: readonly ts.Type[]): Pair[] =>
    wanted.map((type, index) => [given[index], type]);
  if (target.aliasTypeArguments && source.aliasSymbol === target.aliasSymbol)
    return zip(source.aliasTypeArguments ?? [], target.aliasTypeArguments);
  if (target.isUnionOrIntersection()) {
    const options = tsutils.unionConstituents(source).filter((option) => !isNullable(option) || !isNullable(target));
    return target.types.flatMap((part) => options.map((option): Pair => [option, part]));
  }
  if (target.flags & NO_INFERENCE) return [];
  if (!tsutils.isObjectType(target) || hasGenericKeys(target)) return undefined;
  if (source.isUnion()) return source.types.map((option) => [option, target]);
  if (tsutils.isTypeReference(source) && tsutils.isTypeReference(target) && source.target === target.target)
    return zip(getTypeArguments(checker, source), getTypeArguments(checker, target));
  if (isArrayOrTuple(checker, target)) return [[source.getNumberIndexType(), target.getNumberIndexType()]];
  return pairMembers(checker, checker.getApparentType(getBound(checker, source)), target);
}

function pairMembers(checker: ts.TypeChecker, source: ts.Type, target: ts.Type): Pair[] {
  const getType = (member: ts.Symbol | undefined): ts.Type | undefined => member && checker.getTypeOfSymbol(member);
  const [given, wanted] = [getAllSignatures(source).at(-1), getAllSignatures(target).at(-1)];
  const getEntries = (): ts.Type[] => [
    ...checker.getIndexInfosOfType(source).map(({ type }) => type),
    ...source.getProperties().map((member) => checker.getTypeOfSymbol(member)),
  ];
  return [
    ...target
      .getProperties()
      .map((member): Pair => [getType(getSameProperty(checker, source, member)), getType(member)]),
    ...checker.getIndexInfosOfType(target).flatMap(({ type }) => getEntries().map((entry): Pair => [entry, type])),
    ...(given && wanted
      ? [
          [given.getReturnType(), wanted.getReturnType()] as const,
          ...wanted.parameters.map((parameter, index): Pair => [
            getParameterType(checker, given, index),
            getType(parameter),
          ]),
        ]
      : []),
  ];
}

/** The compiler cannot infer a type from its keys, from one of its members, or from a test of it. */
const NO_INFERENCE = ts.TypeFlags.Conditional | ts.TypeFlags.Index | ts.TypeFlags.IndexedAccess;

/** Whether the members of a generic class, interface or alias, as it is declared, tell all its type arguments. */
export function showsTypeArguments(checker: ts.TypeChecker, declared: ts.Type): boolean {
  const isItself = (type: ts.Type): boolean =>
    declared.aliasSymbol ? type.aliasSymbol === declared.aliasSymbol : type.getSymbol() === declared.getSymbol();
  const getParts = (type: ts.Type): readonly ts.Type[] => {
    if (type.flags & (NO_INFERENCE | ts.TypeFlags.TypeParameter) || isItself(type)) return [];
    // The instance of such an alias may be a plain type, with no arguments.
    return type.isUnionOrIntersection() ? type.types : getWrittenParts(checker, type);
  };
  const shown = new Set(walkTypes(getMemberTypes(checker, declared), getParts));
  return (declared.aliasTypeArguments ?? getTypeArguments(checker, declared)).every((type) => shown.has(type));
}
