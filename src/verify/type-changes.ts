import ts from "typescript";
import type { Rewrite } from "../edits/rewrite.js";
import { isCallable, isNullable } from "../questions/types.js";
import { hasHiddenWrite } from "./hidden-writes.js";
import { getCounterpart, getObservedType, isMemberRead } from "./observations.js";
import type { Trial } from "./trial.js";
import { Change, type TypeComparer } from "./type-comparer.js";
import type { Fault } from "./verdict.js";

/** A rewrite's terms for types, or `"proved"` for a subject, which the compiler has checked against its old type. */
export type Terms = Rewrite["types"] | "proved";

/** The fault, if the type at `node` changes in a way that `terms` do not allow. */
export function findTypeChange(trial: Trial, comparer: TypeComparer, node: ts.Node, terms: Terms): Fault | undefined {
  const counterpart = getCounterpart(trial, node);
  if (!counterpart) return undefined;
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const before = getObservedType(oldChecker, node);
  const after = getObservedType(newChecker, counterpart);
  if (!before || !after) return undefined;

  const mayNarrow = (): boolean => {
    if (terms === "keep") return false;
    if (!isMemberRead(node)) return true;
    // One value in the place of several, or one that is always there, is the first thing that a write proves wrong.
    const pinsState = (after.flags & ts.TypeFlags.Unit) !== 0 || (isNullable(before) && !isNullable(after));
    if (pinsState && terms === "narrow-shape") return false;
    return !((pinsState || (before.isUnion() && !isCallable(after))) && hasHiddenWrite(trial, node));
  };
  // A result that goes straight into another call is stored nowhere: the compiler checks it, and that call is compared.
  const isPassedOn =
    ts.isCallExpression(node) && ts.isCallOrNewExpression(node.parent) && node.parent.expression !== node;
  if (terms === "free" || (isPassedOn && terms !== "keep")) {
    if (!(after.flags & ~before.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never))) return undefined;
  } else {
    const change = comparer.compare(before, after, terms === "proved");
    if (change < Change.Narrower || (change === Change.Narrower && mayNarrow())) return undefined;
  }
  const message = `The type \`${oldChecker.typeToString(before)}\` would become \`${newChecker.typeToString(after)}\`.`;
  return { kind: "type", file: node.getSourceFile(), position: node.getStart(), message };
}
