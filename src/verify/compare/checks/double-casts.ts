// A double cast compiles whatever it is given, so no error shows when a rewrite makes it untrue.
import ts from "typescript";
import { findAll, getNodeAt, isAssertion, skipParentheses } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";

/** A double cast under `root` whose value fits its type today, and would not in the trial. */
export function findBrokenCast(trial: Trial, root: ts.Node): Fault | undefined {
  const file = root.getSourceFile();
  const broken = findAll(root, isDoubleCast).find((cast) => {
    const position = trial.positionAfter(file, cast.type.getStart());
    const rewritten =
      position === undefined ? undefined : ts.findAncestor(getNodeAt(trial.fileAfter(file), position), isAssertion);
    return rewritten && isDoubleCast(rewritten) && isTrue(trial.before, cast) && !isTrue(trial.after, rewritten);
  });
  return broken && toTypeFault(broken, "The value would no longer be of the type that it is cast to.");
}

function isDoubleCast(node: ts.Node): node is ts.AssertionExpression {
  return isAssertion(node) && isAssertion(skipParentheses(node.expression));
}

function isTrue(program: ts.Program, cast: ts.AssertionExpression): boolean {
  const checker = program.getTypeChecker();
  const value = checker.getTypeAtLocation((skipParentheses(cast.expression) as ts.AssertionExpression).expression);
  return !(value.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(value, checker.getTypeFromTypeNode(cast.type));
}
