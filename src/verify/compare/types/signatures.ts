// Compares the signatures of two functions.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getParameterType, isCallable, isNullable } from "../../../analysis/types/predicates.js";
import { byStructure, Change, type Comparison, findClosest, type Mode, worse, worstOf } from "./comparison.js";
import { checksValues } from "./type-facts.js";

export function relateSignatures(
  comparison: Comparison,
  before: readonly ts.Signature[],
  after: readonly ts.Signature[],
  mode: Mode,
): Change {
  if (before.length === after.length) {
    return worstOf(before, (signature, index) =>
      relateSignature(comparison, signature, after[index] ?? signature, mode),
    );
  }
  if (before.length === 0) return Change.Narrower;
  // One function in the place of several overloads checks its calls less closely.
  const [only] = before;
  if (!only || before.length > 1 || !mode.isAssignable) return Change.Worse;
  return worse(
    Change.Narrower,
    worstOf(after, (signature) => relateSignature(comparison, only, signature, mode)),
  );
}

function relateSignature(comparison: Comparison, before: ts.Signature, after: ts.Signature, mode: Mode): Change {
  const hadPredicate = comparison.oldChecker.getTypePredicateOfSignature(before) !== undefined;
  if (hadPredicate && !comparison.newChecker.getTypePredicateOfSignature(after)) return Change.Worse;
  if (mode.isSubject && becomesOptional(comparison, before, after)) return Change.Worse;
  const count = Math.max(before.parameters.length, after.parameters.length);
  const parameters = worstOf(Array.from({ length: count }), (_, index) =>
    relateParameter(
      comparison,
      getParameterType(comparison.oldChecker, before, index),
      getParameterType(comparison.newChecker, after, index),
      mode,
    ),
  );
  const [oldThis, newThis] = [before.thisParameter, after.thisParameter];
  if (
    oldThis &&
    newThis &&
    relateParameter(
      comparison,
      comparison.oldChecker.getTypeOfSymbol(oldThis),
      comparison.newChecker.getTypeOfSymbol(newThis),
      mode,
    ) === Change.Worse
  )
    return Change.Worse;
  // A written parameter is compared where it is declared, and may narrow there, as `keyof typeof table` does.
  const isWritten = (parameter: ts.Symbol): boolean => !(parameter.flags & ts.SymbolFlags.Transient);
  const isSameFunction =
    before.declaration && after.declaration && comparison.isSameNode(before.declaration, after.declaration);
  const mayNarrow = !mode.isAssignable && isSameFunction && before.parameters.every(isWritten);
  if (parameters === Change.Worse && !mayNarrow) return parameters;
  const result = comparison.relate(before.getReturnType(), after.getReturnType(), mode);
  return worse(parameters === Change.Worse ? Change.Narrower : parameters, result);
}

/** A parameter that takes less than before makes a function less useful, not more precise. */
function relateParameter(
  comparison: Comparison,
  before: ts.Type | undefined,
  after: ts.Type | undefined,
  mode: Mode,
): Change {
  if (!before || !after) return before ? Change.Omits : after ? Change.Narrower : Change.None;
  if (mode.isSubject && checksValues(before) && takesMore(comparison, before, after, mode)) return Change.Worse;
  if (mode.isAssignable && !checksValues(before)) return Change.Narrower;
  const forward = comparison.relate(before, after, byStructure(mode));
  if (forward <= Change.Sharper || mode.isAssignable) return forward;
  // It may take more only as a callback does, which is given more precise values.
  if (!comparison.isReversed && !isCallable(before.getNonNullableType())) return Change.Worse;
  const backward = comparison
    .reverse()
    .relate(after, before, { isAssignable: false, isSubject: false, isWritten: false });
  return worse(Change.Narrower, backward);
}

/** The compiler lets any wider parameter pass for the old one, and calls would lose their check. */
function takesMore(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): boolean {
  if (after.getSymbol()?.name === "Function" && before.getCallSignatures().length > 0) return true;
  return tsutils.unionConstituents(after).some((option) => !findClosest(comparison, [before], option, mode).type);
}

/** A default lets a parameter take `undefined`, which its type does not show. */
function becomesOptional({ oldChecker }: Comparison, before: ts.Signature, after: ts.Signature): boolean {
  const hasDefault = (parameter: ts.Symbol | undefined): boolean =>
    (parameter?.valueDeclaration as ts.ParameterDeclaration | undefined)?.initializer !== undefined;
  return after.parameters.some((parameter, index) => {
    const type = getParameterType(oldChecker, before, index);
    return (
      hasDefault(parameter) && !hasDefault(before.parameters[index]) && type && checksValues(type) && !isNullable(type)
    );
  });
}
