// Compares the signatures of two functions.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  getLiteralKeys,
  getParameterType,
  isAny,
  isCallable,
  isEmpty,
  isReadonlyArray,
} from "../../../analysis/types/predicates.js";
import { isKeyParameter } from "../../../analysis/types/type-parameters.js";
import { findWrittenTypes } from "../../../analysis/types/walk.js";
import { countArguments, getDeclaration } from "./arity.js";
import { byStructure, Change, type Comparison, type Mode, reveal, worse, worstOf } from "./comparison.js";
import { checksValues, isAbstract, isConstParameter, isDeclaredAsMethod, takesPrimitive } from "./type-facts.js";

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
  if (isReplaced && (gainsDefault(comparison, before, after) || becomesBivariant(comparison, before, after)))
    return Change.Worse;
  if (isReplaced && isBeyondComparison(comparison, before, after)) return Change.Worse;
  if (!isReplaced && boundsLess(comparison, before, after, mode)) return Change.Worse;
  if (isAbstract(after) && !isAbstract(before)) return Change.Worse;
  const getThis = (checker: ts.TypeChecker, { thisParameter }: ts.Signature): ts.Type | undefined =>
    thisParameter && checker.getTypeOfSymbol(thisParameter);
  const [oldThis, newThis] = [getThis(oldChecker, before), getThis(newChecker, after)];
  if (oldThis && newThis && relateParameter(comparison, oldThis, newThis, mode) === Change.Worse) return Change.Worse;
  const count = Math.max(countArguments(oldChecker, before).most, countArguments(newChecker, after).most);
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
  const receiver = oldThis && !newThis ? Change.Omits : Change.None;
  return worse(worse(receiver, parameters === Change.Worse ? Change.Narrower : parameters), result);
}

/** The constraint or default of a type parameter checks arguments as a parameter's type does, and may follow a value too. */
function boundsLess(comparison: Comparison, before: ts.Signature, after: ts.Signature, mode: Mode): boolean {
  if (comparison.isReversed) return boundsLess(comparison.reverse(), after, before, mode);
  return (before.typeParameters ?? []).some((parameter, index) => {
    const other = after.typeParameters?.[index];
    const asksLess = (was?: ts.Type, is?: ts.Type): boolean =>
      was !== undefined && is !== undefined && comparison.relate(was, is, byStructure(mode)) >= Change.Omits;
    return (
      asksLess(parameter.getConstraint(), other?.getConstraint()) ||
      asksLess(parameter.getDefault(), other?.getDefault())
    );
  });
}

/** Parameters that no comparison of one with another can vouch for: a union of whole lists, or those of a generic signature. */
function isBeyondComparison(comparison: Comparison, before: ts.Signature, after: ts.Signature): boolean {
  return before.parameters.some((parameter, index) => {
    const [was, other] = [comparison.oldChecker.getTypeOfSymbol(parameter), after.parameters[index]];
    const isRest = getDeclaration(parameter)?.dotDotDotToken !== undefined;
    const isHard = isRest ? was.isUnion() : before.typeParameters !== undefined && checksValues(was);
    const mode = { isAssignable: false, isSubject: false, isWritten: false };
    return (
      isHard && other && comparison.relate(was, comparison.newChecker.getTypeOfSymbol(other), mode) !== Change.None
    );
  });
}

function relatePredicates(comparison: Comparison, before: ts.Signature, after: ts.Signature, mode: Mode): Change {
  const old = comparison.oldChecker.getTypePredicateOfSignature(before);
  const now = comparison.newChecker.getTypePredicateOfSignature(after);
  if (!now) return old ? Change.Worse : Change.None;
  if (!now.type) return Change.None;
  if (old?.type) return comparison.relate(old.type, now.type, mode);
  // A guard that rules out nothing leaves `never` where it fails.
  const tested = getParameterType(comparison.newChecker, after, now.parameterIndex ?? -1);
  return tested && comparison.newChecker.isTypeAssignableTo(tested, now.type) && !isAny(tested)
    ? Change.Worse
    : reveal(comparison, now.type);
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
    const holdsAnything =
      element !== undefined &&
      !checksValues(element) &&
      !isEmpty(comparison.newChecker, after) &&
      (!isReadonlyArray(comparison.newChecker, after) || isReadonlyArray(comparison.oldChecker, before)) &&
      !takesPrimitive(comparison.newChecker, after);
    return forward === Change.None || (holdsAnything && forward < Change.Omits) ? forward : Change.Worse;
  }
  if (forward <= Change.Sharper) return forward;
  // It may take more only as a callback does, which is given more precise values.
  if (!comparison.isReversed && !isCallable(before.getNonNullableType())) return Change.Worse;
  if (!comparison.isReversed && asksLessOfResult(comparison, before, after, mode)) return Change.Worse;
  const backward = comparison
    .reverse()
    .relate(after, before, { isAssignable: false, isSubject: false, isWritten: false });
  return worse(Change.Narrower, backward);
}

/** What a callback gives back is taken in, as an argument is. */
function asksLessOfResult(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): boolean {
  const getResults = (checker: ts.TypeChecker, type: ts.Type): ts.Type[] =>
    type
      .getNonNullableType()
      .getCallSignatures()
      .map((signature) => checker.getTypePredicateOfSignature(signature)?.type ?? signature.getReturnType());
  const results = getResults(comparison.newChecker, after);
  return getResults(comparison.oldChecker, before).some((was, index) => {
    const is = results[index];
    return is && comparison.relate(was, is, byStructure(mode)) >= Change.Omits;
  });
}

/** Whether a parameter that the new signature declares may be left out, although the old one asked for it. */
function requiresLess({ oldChecker, newChecker }: Comparison, before: ts.Signature, after: ts.Signature): boolean {
  const [was, is] = [countArguments(oldChecker, before).fewest, countArguments(newChecker, after).fewest];
  const wasChecked = (type: ts.Type | undefined): boolean => type !== undefined && !(type.flags & ts.TypeFlags.Never);
  return Array.from({ length: was }, (_, index) => index).some(
    (index) =>
      index >= is &&
      getParameterType(newChecker, after, index) &&
      wasChecked(getParameterType(oldChecker, before, index)),
  );
}

/** A parameter with a default takes `undefined`, also before one that is required, and its type does not show that. */
function gainsDefault({ oldChecker, newProgram }: Comparison, before: ts.Signature, after: ts.Signature): boolean {
  const hasDefault = (parameter: ts.Symbol | undefined): boolean =>
    parameter !== undefined && getDeclaration(parameter)?.initializer !== undefined;
  return (
    tsutils.isStrictCompilerOptionEnabled(newProgram.getCompilerOptions(), "strictNullChecks") &&
    after.parameters.some((parameter, index) => {
      const isNew = hasDefault(parameter) && !hasDefault(before.parameters[index]);
      const was = isNew ? getParameterType(oldChecker, before, index) : undefined;
      return was && checksValues(was) && !oldChecker.isTypeAssignableTo(oldChecker.getUndefinedType(), was);
    })
  );
}

/** What is put in the place of a method or a class may take less than that does, where a function type rejects it. */
function becomesBivariant(comparison: Comparison, before: ts.Signature, after: ts.Signature): boolean {
  return (
    isDeclaredAsMethod(after) &&
    !isDeclaredAsMethod(before) &&
    tsutils.isStrictCompilerOptionEnabled(comparison.newProgram.getCompilerOptions(), "strictFunctionTypes") &&
    before.parameters.some((_, index) => checksValues(getParameterType(comparison.oldChecker, before, index)))
  );
}

/** Whether a type parameter is declared otherwise than it was, or is new and may take whatever type the result is asked to have. */
function infersMore(comparison: Comparison, before: ts.Signature, after: ts.Signature, mode: Mode): boolean {
  const { oldChecker, newChecker } = comparison;
  const differ = (was: ts.Type | undefined, is: ts.Type | undefined): boolean =>
    was && is ? comparison.relate(was, is, byStructure(mode)) !== Change.None : was !== is;
  const required = after.parameters
    .slice(0, countArguments(newChecker, after).fewest)
    .map((each) => newChecker.getTypeOfSymbol(each));
  const oldTypes = after.typeParameters
    ? [before.getReturnType(), ...before.parameters.map((each) => oldChecker.getTypeOfSymbol(each))]
    : [];
  const oldNames = new Set(
    [...findWrittenTypes(oldChecker, oldTypes)].map((type) => (type?.isTypeParameter() ? type.symbol.name : "")),
  );
  return (after.typeParameters ?? []).some((parameter, index) => {
    const old = before.typeParameters?.[index];
    // Type parameters are compared by name, so a new one must not pass for another.
    if (old?.symbol.name !== parameter.symbol.name && oldNames.has(parameter.symbol.name)) return true;
    if (old)
      return (
        (old.getConstraint() !== undefined && differ(old.getConstraint(), parameter.getConstraint())) ||
        differ(old.getDefault(), parameter.getDefault()) ||
        (isConstParameter(old) && !isConstParameter(parameter))
      );
    return (
      !isAny(before.getReturnType()) &&
      findWrittenTypes(newChecker, [after.getReturnType()]).has(parameter) &&
      !findWrittenTypes(newChecker, required).has(parameter)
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
