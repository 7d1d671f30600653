// Type arguments tell instances apart, and feed inference, also where no member shows them.
import * as tsutils from "ts-api-utils";
import type ts from "typescript";
import { showsTypeArguments } from "../../../analysis/types/inference.js";
import { walkTypes } from "../../../analysis/types/walk.js";
import { memoize } from "../../../utils/memoize.js";
import { type Comparison, isSameSymbol } from "./comparison.js";
import { declaresVariance } from "./type-facts.js";

/** Whether a generic type, or one that it is built on, gives way to members that do not tell its type arguments. */
export function dropsTypeArguments(comparison: Comparison, before: ts.Type, after: ts.Type): boolean {
  const isKept = (symbol: ts.Symbol): boolean =>
    listGenericOrigins(after).some((other) => isSameSymbol(comparison, symbol, other));
  return listGenericOrigins(before).some((symbol) => getHidingTest(comparison.oldChecker)(symbol) && !isKept(symbol));
}

/** The generic classes, interfaces and intersections of which a type is an instance, a subtype or an intersection. */
function listGenericOrigins(root: ts.Type): ts.Symbol[] {
  const getParts = (type: ts.Type): readonly ts.Type[] =>
    type.isIntersection() ? type.types : ((tsutils.isTypeReference(type) ? type.target : type).getBaseTypes() ?? []);
  return [...walkTypes([root], getParts)].flatMap((type) => {
    if (type?.isIntersection()) return type.aliasTypeArguments ? (type.aliasSymbol ?? []) : [];
    return type && tsutils.isTypeReference(type) && type.target.typeParameters ? (type.getSymbol() ?? []) : [];
  });
}

const getHidingTest = memoize((checker: ts.TypeChecker) =>
  memoize((symbol: ts.Symbol): boolean => {
    const declared = checker.getDeclaredTypeOfSymbol(symbol);
    return declaresVariance(declared) || !showsTypeArguments(checker, declared);
  }),
);
