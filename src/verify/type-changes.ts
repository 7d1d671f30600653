import ts from "typescript";
import { isAny, isCallable } from "../analysis/types.js";
import { getCounterpart, getObservedType, isMemberRead } from "./observations.js";
import type { Fault, Rewrite } from "./rewrite.js";
import type { Trial } from "./trial.js";
import { Change, type TypeComparer } from "./type-comparer.js";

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

  const mustStay = terms === "keep" || (terms === "narrow-signatures" && isMemberRead(node) && isData(before, after));
  const isAllowed =
    terms === "free"
      ? !(after.flags & ~before.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never))
      : comparer.compare(before, after, terms === "proved") < (mustStay ? Change.Narrower : Change.Worse);
  if (isAllowed) return undefined;
  const message = `The type \`${oldChecker.typeToString(before)}\` would become \`${newChecker.typeToString(after)}\`.`;
  return { kind: "type", file: node.getSourceFile(), position: node.getStart(), message };
}

/** A choice between values, of which the rewrite would keep only the first. */
function isData(before: ts.Type, after: ts.Type): boolean {
  const isChoice = before.isUnion() || (before.flags & ts.TypeFlags.Unknown) !== 0 || isAny(before);
  return (isChoice && !isCallable(after)) || after.isLiteral();
}
