// Compares the signatures of two functions.
import ts from "typescript";
import { getLiteralKeys, getParameterType, isAny, isCallable, isEmpty } from "../../../analysis/types/predicates.js";
import { isKeyParameter } from "../../../analysis/types/type-parameters.js";
import { findWrittenTypes } from "../../../analysis/types/walk.js";
import { byStructure, Change, type Comparison, type Mode, reveal, worse, worstOf } from "./comparison.js";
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
  const { oldChecker, newChecker } = comparison;
  const isSameFunction =
    before.declaration && after.declaration && comparison.isSameNode(before.declaration, after.declaration);
  // Where one function takes the place of another, it must ask as much of its callers.
  const isReplaced = mode.isSubject || (!isSameFunction && !comparison.isReversed);
  if (isReplaced && (requiresLess(comparison, before, after) || infersMore(comparison, before, after, mode)))
    return Change.Worse;
  const getThis = (checker: ts.TypeChecker, { thisParameter }: ts.Signature): ts.Type | undefined =>
    thisParameter && checker.getTypeOfSymbol(thisParameter);
  const [oldThis, newThis] = [getThis(oldChecker, before), getThis(newChecker, after)];
  if (oldThis && newThis && relateParameter(comparison, oldThis, newThis, mode) === Change.Worse) return Change.Worse;
  const count = Math.max(before.parameters.length, after.parameters.length);
  const parameters = worstOf(Array.from({ length: count }), (_, index) =>
    relateParameter(
      comparison,
      getParameterType(oldChecker, before, index),
      getParameterType(newChecker, after, index),
      mode,
    ),
  );
  // A written parameter is compared where it is declared, and may narrow there, as `keyof typeof table` does.
  const isWritten = (parameter: ts.Symbol): boolean =>
    !(parameter.flags & ts.SymbolFlags.Transient) && getDeclaration(parameter)?.type !== undefined;
  const mayNarrow =
    !mode.isSubject &&
    isSameFunction &&
    before.parameters.every(
      (each, index) => isWritten(each) || keepsOrGainsKeys(comparison, each, after.parameters[index]),
    );
  if (parameters === Change.Worse && !mayNarrow) return parameters;
  const result = worse(
    comparison.relate(before.getReturnType(), after.getReturnType(), mode),
    relatePredicates(comparison, before, after, mode),
  );
  return worse(parameters === Change.Worse ? Change.Narrower : parameters, result);
}

function relatePredicates(comparison: Comparison, before: ts.Signature, after: ts.Signature, mode: Mode): Change {
  const old = comparison.oldChecker.getTypePredicateOfSignature(before);
  const now = comparison.newChecker.getTypePredicateOfSignature(after);
  if (!now) return old ? Change.Worse : Change.None;
  if (!now.type) return Change.None;
  return old?.type ? comparison.relate(old.type, now.type, mode) : reveal(comparison, now.type);
}

/** A parameter that takes more checks less, and one that takes less makes a function less useful. */
function relateParameter(
  comparison: Comparison,
  before: ts.Type | undefined,
  after: ts.Type | undefined,
  mode: Mode,
): Change {
  if (!before || !after) return before ? Change.Omits : after ? Change.Narrower : Change.None;
  if (mode.isAssignable && !checksValues(before)) return Change.Narrower;
  const forward = comparison.relate(before, after, byStructure(mode));
  // The compiler lets a parameter differ either way, so that of a subject stays, unless it said nothing of what it holds.
  if (mode.isSubject && checksValues(before)) {
    const element = before.getStringIndexType() ?? before.getNumberIndexType();
    const holdsAnything = element !== undefined && !checksValues(element) && !isEmpty(comparison.newChecker, after);
    return forward === Change.None || (holdsAnything && forward < Change.Omits) ? forward : Change.Worse;
  }
  if (forward <= Change.Sharper) return forward;
  // It may take more only as a callback does, which is given more precise values.
  if (!comparison.isReversed && !isCallable(before.getNonNullableType())) return Change.Worse;
  const backward = comparison
    .reverse()
    .relate(after, before, { isAssignable: false, isSubject: false, isWritten: false });
  return worse(Change.Narrower, backward);
}

function getDeclaration({ valueDeclaration }: ts.Symbol): ts.ParameterDeclaration | undefined {
  return valueDeclaration && ts.isParameter(valueDeclaration) ? valueDeclaration : undefined;
}

/** Whether a parameter that the new signature declares may be left out, although the old one asked for it. */
function requiresLess({ oldChecker }: Comparison, before: ts.Signature, after: ts.Signature): boolean {
  const isRequired = (parameter: ts.Symbol | undefined): boolean => {
    const { questionToken, initializer, dotDotDotToken } = (parameter && getDeclaration(parameter)) ?? {};
    return parameter !== undefined && !(questionToken ?? initializer ?? dotDotDotToken);
  };
  return after.parameters.some(
    (parameter, index) =>
      !isRequired(parameter) &&
      isRequired(before.parameters[index]) &&
      checksValues(getParameterType(oldChecker, before, index)),
  );
}

/** Whether a type parameter loses its constraint, or is new and takes whatever type the result is asked to have. */
function infersMore(comparison: Comparison, before: ts.Signature, after: ts.Signature, mode: Mode): boolean {
  const { newChecker } = comparison;
  return (after.typeParameters ?? []).some((parameter, index) => {
    const old = before.typeParameters?.[index];
    const [oldBound, newBound] = [old?.getConstraint(), parameter.getConstraint()];
    if (old)
      return (
        oldBound !== undefined &&
        (!newBound || comparison.relate(oldBound, newBound, byStructure(mode)) !== Change.None)
      );
    return (
      !isAny(before.getReturnType()) &&
      findWrittenTypes(newChecker, [after.getReturnType()]).has(parameter) &&
      !findWrittenTypes(
        newChecker,
        after.parameters.map((each) => newChecker.getTypeOfSymbol(each)),
      ).has(parameter)
    );
  });
}

/** Whether a parameter stays as it is, or is declared as the keys of an object and comes to list them. */
function keepsOrGainsKeys(comparison: Comparison, before: ts.Symbol, after: ts.Symbol | undefined): boolean {
  const { oldChecker, newChecker } = comparison;
  const written = getDeclaration(before)?.type;
  if (!after || !written) return false;
  const [was, is] = [oldChecker.getTypeOfSymbol(before), newChecker.getTypeOfSymbol(after)];
  const parameter = oldChecker
    .getTypeFromTypeNode(written)
    .getSymbol()
    ?.declarations?.find(ts.isTypeParameterDeclaration);
  const isKey = parameter ? isKeyParameter(oldChecker, parameter) : /^keyof\b/.test(written.getText());
  return isKey && was.flags & ts.TypeFlags.String
    ? getLiteralKeys(newChecker, is) !== undefined
    : comparison.relate(was, is, { isAssignable: false, isSubject: false, isWritten: false }) === Change.None;
}
