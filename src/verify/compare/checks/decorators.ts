// A decorator is a call whose arguments no code shows.
import ts from "typescript";
import { resolveCall } from "../../../compiler/signatures.js";
import { findAll } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { getCounterpart } from "../typed-nodes.js";
import { Change, type Compare } from "../types/comparison.js";

/** A decorator under `root` that takes another overload, or asks less of what it decorates. */
export function findChangedDecorator(trial: Trial, root: ts.Node, compare: Compare): Fault | undefined {
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const changed = findAll(root, ts.isDecorator).find((decorator) => {
    const counterpart = getCounterpart(trial, decorator) as ts.Decorator | undefined;
    const before = resolveCall(oldChecker, decorator);
    const after = counterpart && resolveCall(newChecker, counterpart);
    if (!before?.declaration || !after?.declaration) return false;
    const asksOther = (parameter: ts.Symbol, index: number): boolean => {
      const other = after.parameters[index];
      return (
        !other || compare(oldChecker.getTypeOfSymbol(parameter), newChecker.getTypeOfSymbol(other)) === Change.Worse
      );
    };
    return !trial.isSameNode(before.declaration, after.declaration) || before.parameters.some(asksOther);
  });
  return changed && toTypeFault(changed, "This decorator would check less.");
}
