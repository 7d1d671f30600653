// What a call asks of one argument can depend on the type of another, by inference or by the choice of an overload.
import ts from "typescript";
import { findObstacles } from "../../../analysis/types/assignability.js";
import { getParameterType, isAny, isAnyOrUnknown, isNullable } from "../../../analysis/types/predicates.js";
import { resolveCall } from "../../../compiler/signatures.js";
import { isIntrinsicTag } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { getCounterpart } from "../typed-nodes.js";
import { Change, type Compare } from "../types/comparison.js";
import { type Call, getValues, isCall } from "./call-arguments.js";
import { isLiteral } from "./merges.js";

/** An argument or a member of one, as one program has it. A member that is spread in has no node, and an absent one no type. */
interface Given {
  asked: ts.Type | undefined;
  type: ts.Type | undefined;
  node: ts.Node | undefined;
}

/** An argument of the call, the tag or the template of which less is asked after the rewrite. */
export function findUncheckedArgument(trial: Trial, call: ts.Node, compare: Compare): Fault | undefined {
  if (!isCall(call) || isIntrinsicTag(call)) return undefined;
  const counterpart = getCounterpart(trial, call) as Call | undefined;
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const [before, after] = [resolveCall(oldChecker, call), counterpart && resolveCall(newChecker, counterpart)];
  if (!before || !counterpart || !after) return undefined;
  if (takesAnything(newChecker, after) && !takesAnything(oldChecker, before))
    return toTypeFault(call, "This call would take any arguments.");
  if (!hasValues(call)) return undefined;
  const [values, newValues] = [getValues(call), getValues(counterpart)];
  const [oldCallee, newCallee] = [before.declaration, after.declaration];
  const isInferred = !call.typeArguments && (!ts.isCallExpression(call) || oldCallee?.typeParameters !== undefined);
  const mayFollow = isInferred || !oldCallee || !newCallee || !trial.isSameNode(oldCallee, newCallee);

  function asksLess(was: Given, is: Given): boolean {
    if (!was.asked || isAnyOrUnknown(was.asked)) return false;
    const isOwnChange = was.type && is.type ? compare(was.type, is.type) !== undefined : was.type !== is.type;
    if (!is.asked) return was.type !== undefined && !isOwnChange;
    if (compare(was.asked, is.asked) === undefined) return false;
    if (isAnyOrUnknown(is.asked) && values.length > 1) return true;
    // What a call that fails for want of a signature was taken to ask is a guess.
    if (was.type && lacksSignature(oldChecker, was.type, was.asked)) return false;
    // A parameter may follow its own argument, but each member of a literal is an argument of its own.
    if (isOwnChange && mayFollow) {
      const members = was.node ? listMembers(was.asked, was.node) : [];
      return members.some((name) => asksLess(getMember(oldChecker, was, name), getMember(newChecker, is, name)));
    }
    // A callback may be given more precise values.
    const [callback, newCallback] = [getOnlySignature(was.asked), getOnlySignature(is.asked)];
    if (!callback || !newCallback || isNullable(was.asked) !== isNullable(is.asked))
      return (compare(was.asked, is.asked) ?? Change.None) >= Change.Omits;
    const given = listGiven(oldChecker, callback);
    return (
      listGiven(newChecker, newCallback).some(
        (type, index) => !given[index] || compare(given[index], type) === Change.Worse,
      ) || (compare(callback.getReturnType(), newCallback.getReturnType()) ?? Change.None) >= Change.Omits
    );
  }

  const count = ts.isJsxOpeningLikeElement(call) ? 1 : Math.max(values.length, before.parameters.length);
  const place = Array.from({ length: count }).findIndex((_, index) => {
    const [node, newNode] = [values[index], newValues[index]];
    const [was, is] = [getAsked(oldChecker, before, index, node), getAsked(newChecker, after, index, newNode)];
    return (
      was &&
      is &&
      compare(was, is) !== undefined &&
      asksLess(
        { asked: was, node, type: node && oldChecker.getTypeAtLocation(node) },
        { asked: is, node: newNode, type: newNode && newChecker.getTypeAtLocation(newNode) },
      )
    );
  });
  if (place < 0 && !dropsProps(trial, call, counterpart, compare)) return undefined;
  return toTypeFault(values[place] ?? call, "This argument would be checked less closely.");
}

/** So does a value that only a guard makes callable. A call of `Function` or `any` resolves to no declaration. */
function takesAnything(checker: ts.TypeChecker, signature: ts.Signature): boolean {
  if (!signature.declaration) return isAny(signature.getReturnType());
  const first = signature.parameters[0]?.valueDeclaration;
  const isRest = first !== undefined && ts.isParameter(first) && first.dotDotDotToken !== undefined;
  const asked = isRest ? getParameterType(checker, signature, 0) : undefined;
  return asked !== undefined && isAny(asked);
}

/** That of a type which is a function and nothing more, or else absent. */
function getOnlySignature(type: ts.Type): ts.Signature | undefined {
  const present = type.getNonNullableType();
  const [only, other] = present.getCallSignatures();
  return other || present.getProperties().length > 0 ? undefined : only;
}

function listGiven(checker: ts.TypeChecker, { parameters, thisParameter }: ts.Signature): ts.Type[] {
  return [...parameters, ...(thisParameter ? [thisParameter] : [])].map((each) => checker.getTypeOfSymbol(each));
}

/** A conditional type that rejects a value for that may ask for `never`. */
function lacksSignature(checker: ts.TypeChecker, given: ts.Type, asked: ts.Type): boolean {
  return (asked.flags & ts.TypeFlags.Never) !== 0 || findObstacles(checker, given, asked).blockers.length > 0;
}

function hasValues(call: Call): boolean {
  if (!ts.isJsxOpeningLikeElement(call)) return getValues(call).length > 0;
  const hasChildren = ts.isJsxOpeningElement(call) && call.parent.children.length > 0;
  return call.attributes.properties.length > 0 || hasChildren;
}

/** A framework may ask other props of a tag than its component declares. */
function getAsked(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  index: number,
  value: ts.Node | undefined,
): ts.Type | undefined {
  return value && ts.isJsxAttributes(value)
    ? checker.getContextualType(value)
    : getParameterType(checker, signature, index);
}

/** Unlike a call, a tag may pass props to a component that declares none. */
function dropsProps({ before, after }: Trial, tag: Call, counterpart: Call, compare: Compare): boolean {
  if (!("tagName" in tag && "tagName" in counterpart)) return false;
  const was = before.getTypeChecker().getTypeAtLocation(tag.tagName);
  return compare(was, after.getTypeChecker().getTypeAtLocation(counterpart.tagName)) === Change.Omits;
}

function listMembers(asked: ts.Type, literal: ts.Node): string[] {
  if (!isLiteral(literal) && !ts.isArrayLiteralExpression(literal)) return [];
  const names = asked
    .getNonNullableType()
    .getProperties()
    .map(({ name }) => name);
  return ts.isArrayLiteralExpression(literal) ? names.filter((name) => /^\d+$/.test(name)) : names;
}

function getMember(checker: ts.TypeChecker, { asked, type, node }: Given, name: string): Given {
  const find = (owner: ts.Type | undefined): ts.Type | undefined => {
    const member = owner?.getNonNullableType().getProperty(name);
    return member && checker.getTypeOfSymbol(member);
  };
  const value = node && findValue(node, name);
  return { asked: find(asked), type: value ? checker.getTypeAtLocation(value) : find(type), node: value };
}

function findValue(literal: ts.Node, key: string): ts.Node | undefined {
  if (ts.isArrayLiteralExpression(literal))
    return literal.elements.some(ts.isSpreadElement) ? undefined : literal.elements[Number(key)];
  const members = isLiteral(literal) ? [...literal.properties] : [];
  const member = members.find(({ name }) => name !== undefined && "text" in name && name.text === key);
  const value = (member as { initializer?: ts.Node } | undefined)?.initializer;
  return value && ts.isJsxExpression(value) ? value.expression : value;
}
