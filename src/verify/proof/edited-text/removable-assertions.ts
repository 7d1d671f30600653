// typescript-eslint's `no-unnecessary-type-assertion` removes a cast between types that look alike, and one whose place takes
// the value anyway. Nearly every user has that rule, and `--fix` would end with half of our rewrite.
import type ts from "typescript";
import { findUncastValue, isSurelyRemoved } from "../../../analysis/types/needless-assertions.js";
import { getNodes, isAssertion, skipWrappers } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";

/** Whether the edits write an assertion that the other rule may remove, in the place of none or of one that it may leave. */
export function writesRemovableAssertion(trial: Trial, file: ts.SourceFile): boolean {
  return getNodes(trial.fileAfter(file), isAssertion).some((node) => {
    const places = [node.type.getStart(), node.expression.end - 1].map((each) => trial.positionBefore(file, each));
    if (!places.some(({ isNew }) => isNew) || !findUncastValue(trial.after.getTypeChecker(), node)) return false;
    const { position } = trial.positionBefore(file, skipWrappers(node).end - 1);
    const old = getNodes(file, isAssertion).find((each) => skipWrappers(each).end - 1 === position);
    return !old || !isSurelyRemoved(trial.before.getTypeChecker(), old);
  });
}
