// What a call asks of one argument can depend on the type of another, by inference or by the choice of an overload.
import ts from "typescript";
import { getParameterType, isAnyOrUnknown, isCallable } from "../../../analysis/types/predicates.js";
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
  if (!ts.isCallOrNewExpression(call) || call.typeArguments || (call.arguments?.length ?? 0) < 2) return undefined;
  const counterpart = getCounterpart(trial, call) as typeof call | undefined;
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const [before, after] = [
    oldChecker.getResolvedSignature(call),
    counterpart && newChecker.getResolvedSignature(counterpart),
  ];
  if (!before || !after) return undefined;
  const argument = call.arguments?.find((given, index) => {
    const [was, is] = [getParameterType(oldChecker, before, index), getParameterType(newChecker, after, index)];
    if (!was || !is || isAnyOrUnknown(was)) return false;
    if (isAnyOrUnknown(is)) return true;
    if (isCallable(was.getNonNullableType()) || (compare(was, is) ?? Change.None) < Change.Omits) return false;
    // A parameter may follow its own argument.
    const rewritten = counterpart?.arguments?.[index];
    return (
      rewritten !== undefined &&
      compare(oldChecker.getTypeAtLocation(given), newChecker.getTypeAtLocation(rewritten)) === undefined &&
      oldChecker.isTypeAssignableTo(oldChecker.getTypeAtLocation(given), was)
    );
  });
  const message = "This argument would be checked less closely.";
  return argument && { kind: "type", file: call.getSourceFile(), position: argument.getStart(), message };
}
