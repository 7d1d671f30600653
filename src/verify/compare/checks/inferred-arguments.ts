// A call infers its type arguments from one value, and checks the others against them.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getParameterType, hasOwnStructure, isArrayOrTuple, isCallable } from "../../../analysis/types/predicates.js";
import { findWrittenTypes, getWrittenParts, walkTypes } from "../../../analysis/types/walk.js";
import { hasGenericKeys } from "../../../compiler/internals.js";
import { isStandardLibrary } from "../../../compiler/source-files.js";
import { isAccess } from "../../../compiler/syntax.js";
import { someOf } from "../../../utils/collections.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";
import { getCounterpart } from "../typed-nodes.js";
import { Change, worse } from "../types/comparison.js";
import { type SubtypeReduction, toValue } from "./subtype-reduction.js";

/** A value that a call is given, before and after the rewrite, with the type that the callee declares for it. */
interface Argument {
  before: ts.Node;
  after: ts.Node | undefined;
  declared: ts.Type;
}

/**
 * An argument that no longer tells the call all that it did about a type parameter on which another argument depends.
 * The types at the call need not show that: the other argument now supplies the type that it is checked against.
 */
export function findWeakenedInference(
  trial: Trial,
  call: ts.Node,
  compare: (before: ts.Type, after: ts.Type) => Change | undefined,
  reduction: SubtypeReduction,
): Fault | undefined {
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const signatures = getSignatures(oldChecker, call);
  const isOverloaded = signatures.length > 1;
  const counterpart = isOverloaded || signatures[0]?.typeParameters ? getCounterpart(trial, call) : undefined;
  const resolved = counterpart && oldChecker.getResolvedSignature(call as ts.CallLikeExpression);
  const signature = signatures.find(({ declaration }) => declaration === resolved?.declaration);
  if (!signature || !counterpart) return undefined;
  const [values, newValues] = [getValues(call), getValues(counterpart)];
  const given = values.flatMap((before, index) => {
    const declared = getParameterType(oldChecker, signature, index);
    return declared ? splitLiteral(oldChecker, { before, after: newValues[index], declared }) : [];
  });
  const [receiver, newReceiver] = [getReceiver(call), getReceiver(counterpart)];
  if (receiver && signature.thisParameter)
    given.push({ before: receiver, after: newReceiver, declared: oldChecker.getTypeOfSymbol(signature.thisParameter) });
  const props = getParameterType(oldChecker, signature, 0)?.getNonNullableType();
  const [slot, newChildren] = [props?.getProperty("children"), getChildren(counterpart)];
  const declared = slot ? oldChecker.getTypeOfSymbol(slot) : props;
  if (declared)
    given.push(...getChildren(call).map((before, index) => ({ before, after: newChildren[index], declared })));
  // A spread may stand for any of the parameters from its own on.
  const spread = values.findIndex(ts.isSpreadElement);
  const omitted = signature.parameters
    .slice(spread < 0 ? values.length : spread)
    .map((parameter) => oldChecker.getTypeOfSymbol(parameter));
  const getMentioned = (types: readonly ts.Type[]): ts.Type[] => {
    const parts = findWrittenTypes(oldChecker, types);
    return (signature.typeParameters ?? []).filter((parameter) => parts.has(parameter) || parts.has(undefined));
  };
  // As an alias does, where an interface did not fit a dictionary. A call that failed had no overload to keep to.
  const opensOverload = (value: ts.Node, before: ts.Type, after: ts.Type): boolean => {
    const fits = (checker: ts.TypeChecker, type: ts.Type, overload: ts.Signature): boolean => {
      const target = getParameterType(checker, overload, values.indexOf(value));
      return (
        target !== undefined && checker.isTypeAssignableTo(type, checker.getBaseConstraintOfType(target) ?? target)
      );
    };
    const newSignatures = getSignatures(newChecker, counterpart);
    return (
      values.includes(value) &&
      fits(oldChecker, before, signature) &&
      signatures.some((other, index) => {
        const newOther = newSignatures[index];
        return newOther && !fits(oldChecker, before, other) && fits(newChecker, after, newOther);
      })
    );
  };
  const infersFromSeveral = (declared: ts.Type): boolean =>
    someOf(findWrittenTypes(oldChecker, [declared]), (type) => {
      if (!type || !hasOwnStructure(type) || isArrayOrTuple(oldChecker, type)) return !type;
      // Those of the standard library, such as a promise, are taken by their type arguments.
      const isOwn = ({ valueDeclaration }: ts.Symbol): boolean =>
        !valueDeclaration || !isStandardLibrary(trial.before, valueDeclaration.getSourceFile());
      const members = type
        .getProperties()
        .filter(isOwn)
        .map((member) => oldChecker.getTypeOfSymbol(member));
      const entries = oldChecker.getIndexInfosOfType(type).map((signature) => signature.type);
      const mentioned = members.flatMap((member) => getMentioned([member]));
      return hasGenericKeys(type) || getMentioned(entries).length > 0 || new Set(mentioned).size < mentioned.length;
    });
  const infersInResult = (): boolean =>
    someOf(
      findWrittenTypes(oldChecker, [signature.getReturnType()]),
      (type) => !type || tsutils.isConditionalType(type),
    );
  const weakened = given.find((argument) => {
    if (!argument.after) return false;
    const [before, after] = [
      oldChecker.getTypeAtLocation(skipSpread(argument.before)),
      newChecker.getTypeAtLocation(skipSpread(argument.after)),
    ];
    const compared = compare(before, after);
    if (compared === undefined) return false;
    // Fresh literals are merged into one type, so none of them has an excess property.
    const change = isFresh(argument.after) && !isFresh(argument.before) ? worse(compared, Change.Omits) : compared;
    // What it omits may be all that keeps it from another overload.
    if (isOverloaded && given.length > 1 && (change >= Change.Omits || opensOverload(argument.before, before, after)))
      return true;
    // From a literal's members a dictionary or an interface takes several candidates, of which one is kept.
    if (
      (infersFromSeveral(argument.declared) || infersInResult()) &&
      reduction.dropsMemberOf(toValue([before], [after]))
    )
      return true;
    // A generic type hands over its type arguments even if no member shows them. A literal cannot.
    const isOtherType = change >= Change.Narrower || getTypeName(before) !== getTypeName(after);
    if (change < Change.Omits && !(isOtherType && hasTypeArguments(oldChecker, argument.declared))) return false;
    const others = getMentioned([
      ...given.filter((each) => each !== argument).map(({ declared }) => declared),
      ...omitted,
    ]);
    // One argument may hold both values, as a pair does.
    const holders = [...findWrittenTypes(oldChecker, [argument.declared])].flatMap((type) =>
      type && hasOwnStructure(type) && !isCallable(type) ? [getFields(oldChecker, type)] : [],
    );
    const isHeldTwice = (parameter: ts.Type): boolean =>
      boundsItself(oldChecker, parameter) ||
      holders.some((fields) => fields.filter((field) => getMentioned([field]).includes(parameter)).length > 1);
    return getMentioned([argument.declared]).some((parameter) => others.includes(parameter) || isHeldTwice(parameter));
  });
  const message = "The call would no longer check its other arguments against this one's type.";
  return weakened && { kind: "type", file: call.getSourceFile(), position: weakened.before.getStart(), message };
}

/** The signatures as they are declared, unless the call leaves nothing to infer. */
function getSignatures(checker: ts.TypeChecker, call: ts.Node): ts.Signature[] {
  if (!(ts.isCallOrNewExpression(call) || ts.isJsxOpeningLikeElement(call) || ts.isTaggedTemplateExpression(call)))
    return [];
  if (call.typeArguments || (getValues(call).length === 0 && !getReceiver(call))) return [];
  const callee = checker
    .getTypeAtLocation("tagName" in call ? call.tagName : "tag" in call ? call.tag : call.expression)
    .getNonNullableType();
  return [...callee.getCallSignatures(), ...callee.getConstructSignatures()];
}

function getChildren(tag: ts.Node): ts.Node[] {
  const children = ts.isJsxOpeningElement(tag) ? tag.parent.children : [];
  return children.flatMap((child) => (ts.isJsxExpression(child) ? (child.expression ?? []) : []));
}

function getValues(call: ts.Node): readonly ts.Node[] {
  if (ts.isJsxOpeningLikeElement(call)) return [call.attributes];
  if (ts.isTaggedTemplateExpression(call))
    return ts.isTemplateExpression(call.template)
      ? [call.template.head, ...call.template.templateSpans.map(({ expression }) => expression)]
      : [];
  return (call as ts.CallExpression | ts.NewExpression).arguments ?? [];
}

/** Each member of a literal, and each attribute of a tag, is an argument of its own. */
function splitLiteral(checker: ts.TypeChecker, argument: Argument): Argument[] {
  const getMembers = (node: ts.Node | undefined): readonly (ts.ObjectLiteralElementLike | ts.JsxAttributeLike)[] =>
    node && (ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node)) ? node.properties : [];
  const getValue = (member: ts.Node | undefined): ts.Node | undefined =>
    member &&
    (ts.isPropertyAssignment(member)
      ? member.initializer
      : ts.isJsxSpreadAttribute(member) || ts.isSpreadAssignment(member)
        ? member.expression
        : member);
  const [members, newMembers] = [getMembers(argument.before), getMembers(argument.after)];
  const whole = argument.declared.getNonNullableType();
  if (
    members.length === 0 ||
    members.length !== newMembers.length ||
    whole.getProperties().length === 0 ||
    boundsItself(checker, whole)
  )
    return [argument];
  const getDeclared = (name: string | undefined): ts.Type => {
    const property = name === undefined ? undefined : whole.getProperty(name);
    return property ? checker.getTypeOfSymbol(property) : whole;
  };
  const getName = ({ name }: (typeof members)[number]): string | undefined =>
    name && "text" in name ? name.text : undefined;
  // Children are among these, and so is each member that a later edit may add.
  const absent = whole.getProperties().filter(({ name }) => !members.some((member) => getName(member) === name));
  return [
    ...members.flatMap((member, index) =>
      splitLiteral(checker, {
        before: getValue(member) ?? member,
        after: getValue(newMembers[index]),
        declared: getDeclared(getName(member)),
      }),
    ),
    ...absent.map(({ name }) => ({ before: argument.before, after: undefined, declared: getDeclared(name) })),
  ];
}

/** By such a constraint, one member of an argument checks another. */
function boundsItself(checker: ts.TypeChecker, type: ts.Type): boolean {
  return type.isTypeParameter() && findWrittenTypes(checker, getWrittenParts(checker, type)).has(type);
}

function isFresh(node: ts.Node): boolean {
  return ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node)
    ? isFresh(node.expression)
    : ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node);
}

function skipSpread(node: ts.Node): ts.Node {
  return ts.isSpreadElement(node) ? node.expression : node;
}

function getReceiver(call: ts.Node): ts.Node | undefined {
  return ts.isCallExpression(call) && isAccess(call.expression) ? call.expression.expression : undefined;
}

/** The data in an object or a tuple. A library's methods all mention its type parameters. */
function getFields(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (isArrayOrTuple(checker, type)) return checker.getTypeArguments(type);
  return type
    .getProperties()
    .flatMap((field) => (field.flags & ts.SymbolFlags.Method ? [] : checker.getTypeOfSymbol(field)));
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
