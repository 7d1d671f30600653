// Tells the types that have an index signature near their top. No value fails for want of one anywhere else.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getIndexSignatures, hasOwnStructure, isAny, isArrayOrTuple } from "../../../src/analysis/types/predicates.js";
import { memoize } from "../../../src/utils/memoize.js";

/** How many members, elements and calls down a signature is looked for. */
const MAX_DEPTH = 3;

/** Returns a function that tells whether a type has, within a few steps, a signature that an interface does not meet. */
export const getSignatureTest = memoize((program: ts.Program): ((type: ts.Type) => boolean) => {
  const checker = program.getTypeChecker();
  const clearedDepths = new Map<ts.Type, number>();
  const asking = new Set<ts.Type>();
  function asks(type: ts.Type, depth: number): boolean {
    if (asking.has(type)) return true;
    if (!(type.flags & ts.TypeFlags.StructuredOrInstantiable) || depth <= (clearedDepths.get(type) ?? -1)) return false;
    clearedDepths.set(type, depth);
    const isAsking = asksUnseen(type, depth);
    if (isAsking) asking.add(type);
    return isAsking;
  }
  function asksUnseen(type: ts.Type, depth: number): boolean {
    if (type.isUnionOrIntersection()) return type.types.some((part) => asks(part, depth));
    if (type.flags & ts.TypeFlags.Instantiable)
      return asks(checker.getBaseConstraintOfType(type) ?? checker.getAnyType(), depth);
    const typeArguments = tsutils.isTypeReference(type) ? checker.getTypeArguments(type) : [];
    if (typeArguments.some((part) => depth > 0 && asks(part, depth - 1))) return true;
    // An instance is compared by its type arguments, and nothing but an instance has all its methods.
    const symbol = type.getSymbol();
    if (
      isArrayOrTuple(checker, type) ||
      (symbol &&
        (symbol.flags & ts.SymbolFlags.Class ||
          [...(symbol.members?.values() ?? [])].filter(isMethod).length > FEW_METHODS))
    )
      return false;
    if (
      checker
        .getIndexInfosOfType(type)
        .some(
          ({ keyType, type: value }) =>
            !isAny(value) || ((keyType.flags & ts.TypeFlags.String) === 0 && !type.getStringIndexType()),
        )
    )
      return true;
    if (depth === 0) return false;
    const signatures = type
      .getCallSignatures()
      .flatMap((signature) => [
        signature.getReturnType(),
        ...signature.parameters.map((each) => checker.getTypeOfSymbol(each)),
      ]);
    return (
      signatures.some((part) => asks(part, depth - 1)) ||
      type.getProperties().some((member) => asks(checker.getTypeOfSymbol(member), depth - 1))
    );
  }
  return (type) => asks(type, MAX_DEPTH);
});

const FEW_METHODS = 5;

function isMethod({ flags }: ts.Symbol): boolean {
  return (flags & ts.SymbolFlags.Method) !== 0;
}

/** How far into a cast's type a signature is looked for. Most casts are about something else, and must be cheap. */
const CAST_DEPTH = 2;

/** For each type, the answer at each depth. */
const getCastAnswers: (type: ts.Type) => (boolean | undefined)[] = memoize(() => []);

export function asksForSignature(checker: ts.TypeChecker, type: ts.Type, depth = CAST_DEPTH): boolean {
  return (getCastAnswers(type)[depth] ??= asksWithin(checker, type, depth));
}

function asksWithin(checker: ts.TypeChecker, type: ts.Type, depth: number): boolean {
  return tsutils.unionConstituents(type).some((option) => {
    if (!hasOwnStructure(option)) return false;
    if (getIndexSignatures(checker, option).length > 0) return true;
    // A cast to a type with methods is not about the keys of plain data.
    if (
      !isArrayOrTuple(checker, option) &&
      option.getSymbol()?.name !== "Promise" &&
      option.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method)
    )
      return false;
    const typeArguments = tsutils.isTypeReference(option) ? checker.getTypeArguments(option) : [];
    const getParts = (): ts.Type[] => [
      ...typeArguments,
      ...(isArrayOrTuple(checker, option) ? [] : option.getProperties()).map((member) =>
        checker.getTypeOfSymbol(member),
      ),
    ];
    return depth > 0 && getParts().some((part) => asksForSignature(checker, part, depth - 1));
  });
}
