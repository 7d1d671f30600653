import ts from "typescript";
import { isAny, isCallable } from "../analysis/types.js";
import { getCounterpart, getObservedType, isMemberRead } from "./observations.js";
import type { Fault, Rewrite } from "./rewrite.js";
import type { Trial } from "./trial.js";
import { Change, type TypeComparer } from "./type-comparer.js";

/** The fault, if the type at `node` changes in a way that `terms` do not allow. */
export function findTypeChange(
  trial: Trial,
  comparer: TypeComparer,
  node: ts.Node,
  terms: Rewrite["types"],
): Fault | undefined {
  const counterpart = getCounterpart(trial, node);
  if (!counterpart) return undefined;
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const before = getObservedType(oldChecker, node);
  const after = getObservedType(newChecker, counterpart);
  if (!before || !after) return undefined;

  const change = comparer.compare(before, after, terms === "free");
  const mustStay = terms === "keep" || (terms === "narrow-signatures" && isMemberRead(node) && isData(before, after));
  if (change < (mustStay ? Change.Narrower : Change.Worse)) return undefined;
  const message = `The type \`${oldChecker.typeToString(before)}\` would become \`${newChecker.typeToString(after)}\`.`;
  return { kind: "type", file: node.getSourceFile(), position: node.getStart(), message };
}

/** A choice between values, of which the rewrite would keep only the first. */
function isData(before: ts.Type, after: ts.Type): boolean {
  const isChoice = before.isUnion() || (before.flags & ts.TypeFlags.Unknown) !== 0 || isAny(before);
  return (isChoice && !isCallable(after)) || after.isLiteral();
}
