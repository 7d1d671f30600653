// Pairs the values that a call or a tag is given, before and after a rewrite, with the types that its callee declares.
import ts from "typescript";
import { getParameterType } from "../../../analysis/types/predicates.js";
import { findWrittenTypes, getWrittenParts } from "../../../analysis/types/walk.js";
import { isAccess } from "../../../compiler/syntax.js";
import { getSpreadValue, isLiteral } from "./merges.js";

export type Call = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression | ts.JsxOpeningLikeElement;

export function isCall(node: ts.Node): node is Call {
  return ts.isCallOrNewExpression(node) || ts.isJsxOpeningLikeElement(node) || ts.isTaggedTemplateExpression(node);
}

export interface Argument {
  before: ts.Node;
  after: ts.Node | undefined;
  declared: ts.Type;
}

/** `signature` is as it is declared. The receiver and a tag's children are arguments too. */
export function getArguments(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  call: ts.Node,
  counterpart: ts.Node,
): Argument[] {
  const newValues = getValues(counterpart);
  const given = getValues(call).flatMap((before, index) => {
    const declared = getParameterType(checker, signature, index);
    return declared ? splitLiteral(checker, { before, after: newValues[index], declared }) : [];
  });
  const [receiver, newReceiver] = [getReceiver(call), getReceiver(counterpart)];
  if (receiver && signature.thisParameter)
    given.push({ before: receiver, after: newReceiver, declared: checker.getTypeOfSymbol(signature.thisParameter) });
  const props = getParameterType(checker, signature, 0)?.getNonNullableType();
  const [slot, newChildren] = [props?.getProperty("children"), getChildren(counterpart)];
  const declared = slot ? checker.getTypeOfSymbol(slot) : props;
  if (declared)
    given.push(...getChildren(call).map((before, index) => ({ before, after: newChildren[index], declared })));
  return given;
}

/** The types of the parameters that get no value of their own. A spread may stand for any from its own on. */
export function getOmittedParameters(checker: ts.TypeChecker, signature: ts.Signature, call: ts.Node): ts.Type[] {
  const values = getValues(call);
  const spread = values.findIndex(ts.isSpreadElement);
  return signature.parameters
    .slice(spread < 0 ? values.length : spread)
    .map((parameter) => checker.getTypeOfSymbol(parameter));
}

export function getValues(call: ts.Node): readonly ts.Node[] {
  if (ts.isJsxOpeningLikeElement(call)) return [call.attributes];
  if (ts.isTaggedTemplateExpression(call))
    return ts.isTemplateExpression(call.template)
      ? [call.template.head, ...call.template.templateSpans.map(({ expression }) => expression)]
      : [];
  return (call as ts.CallExpression | ts.NewExpression).arguments ?? [];
}

export function getReceiver(call: ts.Node): ts.Node | undefined {
  return ts.isCallExpression(call) && isAccess(call.expression) ? call.expression.expression : undefined;
}

function getChildren(tag: ts.Node): ts.Node[] {
  const children = ts.isJsxOpeningElement(tag) ? tag.parent.children : [];
  return children.flatMap((child) => (ts.isJsxExpression(child) ? (child.expression ?? []) : []));
}

/** Each member of a literal, and each attribute of a tag, is an argument of its own. */
function splitLiteral(checker: ts.TypeChecker, argument: Argument): Argument[] {
  const getMembers = (node: ts.Node | undefined): readonly (ts.ObjectLiteralElementLike | ts.JsxAttributeLike)[] =>
    node && isLiteral(node) ? node.properties : [];
  const getValue = (member: ts.Node | undefined): ts.Node | undefined =>
    member && (ts.isPropertyAssignment(member) ? member.initializer : (getSpreadValue(member) ?? member));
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
export function boundsItself(checker: ts.TypeChecker, type: ts.Type): boolean {
  return type.isTypeParameter() && findWrittenTypes(checker, getWrittenParts(checker, type)).has(type);
}
