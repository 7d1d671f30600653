// A call infers its type arguments from one value, and checks the others against them.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findInferredParameters } from "../../../analysis/types/inference.js";
import { getIndexSignatures, isArrayOrTuple } from "../../../analysis/types/predicates.js";
import { findWrittenTypes, getWrittenParts, walkTypes } from "../../../analysis/types/walk.js";
import { getCalleeSignatures } from "../../../analysis/usage/callees.js";
import { resolveCall } from "../../../compiler/signatures.js";
import { someOf } from "../../../utils/collections.js";
import { memoize } from "../../../utils/memoize.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { getCounterpart } from "../typed-nodes.js";
import { Change, worse, type Compare } from "../types/comparison.js";
import { type Argument, getArguments, getOmittedParameters, getReceiver, getValues, isCall } from "./call-arguments.js";
import { GenericSignature } from "./generic-signature.js";
import { type SubtypeReduction, toValue } from "./subtype-reduction.js";
import { mayChangeBranch } from "./type-constraints.js";

/**
 * An argument that no longer tells the call all that it did about a type parameter on which another value depends.
 * The types at the call need not show that: the other value now supplies the type that it is checked against.
 */
export function findWeakenedInference(
  trial: Trial,
  call: ts.Node,
  compare: Compare,
  reduction: SubtypeReduction,
): Fault | undefined {
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  if (!isCall(call) || (getValues(call).length === 0 && !getReceiver(call))) return undefined;
  const signatures = getCalleeSignatures(oldChecker, call);
  const isOverloaded = signatures.length > 1;
  const counterpart =
    isOverloaded || (signatures[0]?.typeParameters && !call.typeArguments) ? getCounterpart(trial, call) : undefined;
  const resolved = counterpart && resolveCall(oldChecker, call);
  const signature = signatures.find(({ declaration }) => declaration === resolved?.declaration);
  if (!signature || !counterpart) return undefined;
  const given = getArguments(oldChecker, signature, call, counterpart);
  const callee = new GenericSignature(trial.before, signature);

  const getRewritten = (old: ts.Signature): ts.Signature | undefined =>
    getCalleeSignatures(newChecker, counterpart)[signatures.indexOf(old)];
  const getOldTargets = memoize((each: ts.Signature) => getTargets(oldChecker, each, call));
  const getNewTargets = memoize((each: ts.Signature) => getTargets(newChecker, each, counterpart));

  // A narrower value may fit a further overload, as an alias does where an interface did not fit a dictionary.
  const opensOverload = (argument: Argument, before: ts.Type, after: ts.Type): boolean =>
    signatures.some((other) => {
      const newOther = getRewritten(other);
      if (other === signature || !newOther) return false;
      const [was, is] = [getOldTargets(other).get(argument.before), getNewTargets(newOther).get(argument.after)];
      // There may be no telling which of its parameters the value would meet.
      if (!was || !is || ts.isSpreadElement(argument.before)) return takesDictionary(oldChecker, other);
      return !fits(oldChecker, before, was) && fits(newChecker, after, is);
    });
  const getOthers = (argument: Argument): ts.Type[] => [
    ...given.filter((each) => each !== argument).map(({ declared }) => declared),
    ...getOmittedParameters(oldChecker, signature, call),
  ];
  // The call then takes that type argument from another value, or from the place to which its result goes.
  const losesCandidate = (argument: Argument, before: ts.Type, after: ts.Type): boolean => {
    const rewritten = getRewritten(signature);
    const target = rewritten && getNewTargets(rewritten).get(argument.after);
    if (!target || !signature.typeParameters) return false;
    const had = findInferredParameters(oldChecker, before, argument.declared, signature.typeParameters);
    const has = findInferredParameters(newChecker, after, target, rewritten.typeParameters ?? []) ?? [];
    const isLost = (parameter: ts.Type): boolean =>
      (had?.includes(parameter) ?? true) && !has.some(({ symbol }) => symbol.name === parameter.symbol.name);
    return callee.checksAgainst(argument.declared, [...getOthers(argument), signature.getReturnType()], isLost);
  };
  const leavesOverload = (): boolean => {
    const chosen = resolveCall(newChecker, counterpart as ts.CallLikeExpression)?.declaration;
    return (
      signature.declaration !== undefined && chosen !== undefined && !trial.isSameNode(signature.declaration, chosen)
    );
  };
  // A call that failed had no overload to keep to.
  const changesOverloads = (argument: Argument, before: ts.Type, after: ts.Type): boolean =>
    (ts.isSpreadElement(argument.before) || fits(oldChecker, before, argument.declared)) &&
    (leavesOverload() || opensOverload(argument, before, after));
  const isWeakened = (argument: Argument): boolean => {
    if (!argument.after) return false;
    const before = oldChecker.getTypeAtLocation(skipSpread(argument.before));
    const after = newChecker.getTypeAtLocation(skipSpread(argument.after));
    const compared = compare(before, after);
    if (compared === undefined) return false;
    // Fresh literals are merged into one type, so none of them has an excess property.
    const change = isFresh(argument.after) && !isFresh(argument.before) ? worse(compared, Change.Omits) : compared;
    // What it omits may be all that keeps it from another overload.
    if (isOverloaded && given.length > 1 && (change >= Change.Omits || changesOverloads(argument, before, after)))
      return true;
    if (call.typeArguments) return false;
    if (mayChangeBranch(oldChecker, callee.getDependentConstraints(argument.declared), compared)) return true;
    if (losesCandidate(argument, before, after)) return true;
    if (callee.poolsMembers(argument.declared) && reduction.dropsMemberOf(toValue([before], [after]))) return true;
    // A generic type hands over its type arguments even if no member shows them. A literal cannot.
    const isOtherType = change >= Change.Narrower || getTypeName(before) !== getTypeName(after);
    if (change < Change.Omits && !(isOtherType && hasTypeArguments(oldChecker, argument.declared))) return false;
    return callee.checksAgainst(argument.declared, getOthers(argument));
  };
  const weakened = given.find(isWeakened);
  const message = "The call would no longer check its other arguments, or its result, against this one's type.";
  return weakened && toTypeFault(weakened.before, message);
}

/** The type that a signature declares for each value of a call. */
function getTargets(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  call: ts.Node,
): Map<ts.Node | undefined, ts.Type> {
  const given = getArguments(checker, signature, call, call).filter(({ after }) => after !== undefined);
  return new Map(given.map(({ before, declared }) => [before, declared]));
}

function takesDictionary(checker: ts.TypeChecker, { parameters }: ts.Signature): boolean {
  const parts = findWrittenTypes(
    checker,
    parameters.map((parameter) => checker.getTypeOfSymbol(parameter)),
  );
  return someOf(parts, (type) => !type || getIndexSignatures(checker, type).length > 0);
}

function fits(checker: ts.TypeChecker, type: ts.Type, declared: ts.Type): boolean {
  return checker.isTypeAssignableTo(type, checker.getBaseConstraintOfType(declared) ?? declared);
}

function isFresh(node: ts.Node): boolean {
  return ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node)
    ? isFresh(node.expression)
    : ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
}

function skipSpread(node: ts.Node): ts.Node {
  return ts.isSpreadElement(node) ? node.expression : node;
}

function getTypeName(type: ts.Type): string | undefined {
  return (type.aliasSymbol ?? type.getSymbol())?.name;
}

/** Whether inference goes by a type's arguments somewhere, and not only by elements, keys and values. */
function hasTypeArguments(checker: ts.TypeChecker, root: ts.Type): boolean {
  const isGeneric = (type: ts.Type): boolean =>
    tsutils.isObjectType(type) &&
    !tsutils.isObjectFlagSet(type, ts.ObjectFlags.Mapped) &&
    !isArrayOrTuple(checker, type) &&
    (type.aliasTypeArguments !== undefined || tsutils.isTypeReference(type));
  return someOf(
    walkTypes([root], (type) => (type.isTypeParameter() ? [] : getWrittenParts(checker, type))),
    (type) => !type || isGeneric(type),
  );
}
