// A generic type that filters keys has no members yet in which a change of its filter would show.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findAll, getNodeAt } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { Change } from "../types/comparison.js";
import { showsEditedType } from "../types/edited-types.js";
import type { TypeIdentity } from "../types/identity.js";
import type { TypeComparer } from "../types/precision.js";

/** A fault if a written conditional type or intersection under `root` waits for a type argument, and its other operands change. */
export function findChangedFilter(
  trial: Trial,
  root: ts.Node,
  identity: TypeIdentity,
  comparer: TypeComparer,
): Fault | undefined {
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const file = root.getSourceFile();
  const isKept = (before: ts.Type, after: ts.Type): boolean => {
    if (identity.isSameType(before, after)) return true;
    const change = comparer.compare(before, after, "written");
    // An interface is compared where it is declared, and what is more precise there may pass another test here.
    return change === Change.Redeclared || (change === Change.None && !showsEditedType(trial, before));
  };
  const changed = findAll(root, mayFilter).find((node) => {
    if (!isDeferredFilter(oldChecker.getTypeFromTypeNode(node))) return false;
    const start = trial.positionAfter(file, node.getStart());
    const first = start === undefined ? undefined : getNodeAt(trial.fileAfter(file), start);
    const counterpart = ts.findAncestor(first, ({ kind }) => kind === node.kind) as ts.TypeNode | undefined;
    return counterpart && !isKept(oldChecker.getTypeFromTypeNode(node), newChecker.getTypeFromTypeNode(counterpart));
  });
  return changed && toTypeFault(changed, "A generic type would come to pick other members.");
}

function mayFilter(node: ts.Node): node is ts.TypeNode {
  return ts.isConditionalTypeNode(node) || ts.isIntersectionTypeNode(node) || ts.isTypeReferenceNode(node);
}

function isDeferredFilter(type: ts.Type): boolean {
  const isGeneric = ({ flags }: ts.Type): boolean => (flags & ts.TypeFlags.Instantiable) !== 0;
  return tsutils
    .unionConstituents(type)
    .some(
      (option) =>
        tsutils.isConditionalType(option) ||
        (option.isIntersection() && option.types.some(isGeneric) && !option.types.some(tsutils.isObjectType)),
    );
}
