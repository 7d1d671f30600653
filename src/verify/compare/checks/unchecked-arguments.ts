import ts from "typescript";
import { getParameterType, isAnyOrUnknown } from "../../../analysis/types/predicates.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";
import { getCounterpart } from "../typed-nodes.js";

/** An argument of the call that was checked, and after the rewrite may be anything. */
export function findUncheckedArgument(trial: Trial, call: ts.Node): Fault | undefined {
  if (!ts.isCallOrNewExpression(call) || call.typeArguments || (call.arguments?.length ?? 0) < 2) return undefined;
  const counterpart = getCounterpart(trial, call) as typeof call | undefined;
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const [before, after] = [
    oldChecker.getResolvedSignature(call),
    counterpart && newChecker.getResolvedSignature(counterpart),
  ];
  if (!before || !after) return undefined;
  const argument = call.arguments?.find((_, index) => {
    const [was, is] = [getParameterType(oldChecker, before, index), getParameterType(newChecker, after, index)];
    return was && is && isAnyOrUnknown(is) && !isAnyOrUnknown(was);
  });
  const message = "This argument would no longer be checked.";
  return argument && { kind: "type", file: call.getSourceFile(), position: argument.getStart(), message };
}
