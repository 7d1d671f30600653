// What a call asks of one argument can depend on the type of another, by inference or by the choice of an overload.
import ts from "typescript";
import { getParameterType, isAnyOrUnknown } from "../../../analysis/types/predicates.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";
import { getCounterpart } from "../typed-nodes.js";
import { Change } from "../types/comparison.js";

/** An argument of the call of which less is asked after the rewrite. `compare` gives nothing for the very same type. */
export function findUncheckedArgument(
  trial: Trial,
  call: ts.Node,
  compare: (before: ts.Type, after: ts.Type) => Change | undefined,
): Fault | undefined {
  if (ts.isJsxOpeningLikeElement(call)) return findUncheckedProps(trial, call, compare);
  if (!ts.isCallOrNewExpression(call) || !call.arguments?.length) return undefined;
  const counterpart = getCounterpart(trial, call) as typeof call | undefined;
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const [before, after] = [
    oldChecker.getResolvedSignature(call),
    counterpart && newChecker.getResolvedSignature(counterpart),
  ];
  if (!before || !counterpart || !after) return undefined;
  const hasOthers = call.arguments.length > 1;
  const [oldCallee, newCallee] = [before.declaration, after.declaration];
  const isInferred = !call.typeArguments && (ts.isNewExpression(call) || oldCallee?.typeParameters !== undefined);
  const mayFollow = isInferred || !oldCallee || !newCallee || !trial.isSameNode(oldCallee, newCallee);

  function asksLess(was: ts.Type | undefined, is: ts.Type | undefined, given?: ts.Node, rewritten?: ts.Node): boolean {
    if (!was || !is || isAnyOrUnknown(was) || compare(was, is) === undefined) return false;
    const type = given && oldChecker.getTypeAtLocation(given);
    if (isAnyOrUnknown(is) && hasOthers) return true;
    // What a call that fails was taken to ask is a guess.
    if (type && !oldChecker.isTypeAssignableTo(type, was)) return false;
    const isOwnChange = type && (!rewritten || compare(type, newChecker.getTypeAtLocation(rewritten)) !== undefined);
    // A parameter may follow its own argument, but each member of a literal is an argument of its own.
    if (isOwnChange && mayFollow) {
      const [wasWhole, isWhole] = [was.getNonNullableType(), is.getNonNullableType()];
      const members =
        ts.isObjectLiteralExpression(given) && !given.properties.some(ts.isSpreadAssignment)
          ? wasWhole.getProperties()
          : [];
      return members.some((member) => {
        const other = isWhole.getProperty(member.name);
        const values = [given, rewritten].map((literal) => findMember(literal, member.name));
        return other && asksLess(oldChecker.getTypeOfSymbol(member), newChecker.getTypeOfSymbol(other), ...values);
      });
    }
    // A callback may be given more precise values.
    const [callback, newCallback] = [was, is].map((each) => each.getNonNullableType().getCallSignatures()[0]);
    const change =
      callback && newCallback ? compare(callback.getReturnType(), newCallback.getReturnType()) : compare(was, is);
    return (change ?? Change.None) >= Change.Omits;
  }

  const count = Math.max(call.arguments.length, before.parameters.length);
  const place = Array.from({ length: count }).findIndex((_, index) =>
    asksLess(
      getParameterType(oldChecker, before, index),
      getParameterType(newChecker, after, index),
      call.arguments?.[index],
      counterpart.arguments?.[index],
    ),
  );
  const message = "This argument would be checked less closely.";
  return place < 0
    ? undefined
    : { kind: "type", file: call.getSourceFile(), position: (call.arguments[place] ?? call).getStart(), message };
}

/** Unlike a call, a tag may pass props to a component that declares none. */
function findUncheckedProps(
  trial: Trial,
  tag: ts.JsxOpeningLikeElement,
  compare: (before: ts.Type, after: ts.Type) => Change | undefined,
): Fault | undefined {
  const hasProps =
    tag.attributes.properties.length > 0 || (ts.isJsxOpeningElement(tag) && tag.parent.children.length > 0);
  const counterpart = hasProps ? (getCounterpart(trial, tag) as typeof tag | undefined) : undefined;
  const change =
    counterpart &&
    compare(
      trial.before.getTypeChecker().getTypeAtLocation(tag.tagName),
      trial.after.getTypeChecker().getTypeAtLocation(counterpart.tagName),
    );
  return change === Change.Omits
    ? {
        kind: "type",
        file: tag.getSourceFile(),
        position: tag.getStart(),
        message: "These props would be checked less closely.",
      }
    : undefined;
}

function findMember(literal: ts.Node | undefined, key: string): ts.Node | undefined {
  const members = literal && ts.isObjectLiteralExpression(literal) ? literal.properties : [];
  const member = members.find(({ name }) => name !== undefined && "text" in name && name.text === key);
  return member && ts.isPropertyAssignment(member) ? member.initializer : member;
}
