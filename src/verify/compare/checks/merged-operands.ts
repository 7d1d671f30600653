// If one operand of a merge changes, the compiler may leave another out.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasOwnStructure } from "../../../analysis/types/predicates.js";
import { getNodeAt, skipWrappers } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";
import { isScaffolding } from "../type-roles.js";
import { Change } from "../types/comparison.js";
import { findMergeAfter, getMergesAround, getOperands, type Merge } from "./merges.js";

interface Operand {
  node: ts.Node;
  before: ts.Type;
  after: ts.Type;
  change: Change | undefined;
}

/** An operand under `root` that would no longer be checked where its value goes. `compare` gives nothing for the very same type. */
export function findDroppedOperand(
  trial: Trial,
  root: ts.Node,
  changedNodes: readonly ts.Node[],
  compare: (before: ts.Type, after: ts.Type) => Change | undefined,
): Fault | undefined {
  const file = root.getSourceFile();
  const edited = trial.getEdits(file).filter(({ start }) => root.pos < start && start <= root.end);
  const places = [...changedNodes, ...edited.map(({ start }) => getNodeAt(file, start)).filter(ts.isExpression)];
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const merges = new Set(places.flatMap((place) => getMergesAround(oldChecker, place)));
  for (const merge of merges) {
    const counterpart = findMergeAfter(trial, merge);
    if (!counterpart || isScaffolding(merge)) continue;
    const rewritten = getOperands(counterpart);
    const getTypes = (): Operand[] =>
      getOperands(merge).map((node, index) => {
        const [before, after] = [
          oldChecker.getTypeAtLocation(node),
          newChecker.getTypeAtLocation(rewritten[index] ?? node),
        ];
        return { node, before, after, change: compare(before, after) };
      });
    const dropped = ts.isObjectLiteralExpression(counterpart)
      ? dropsDictionary(trial, merge, counterpart)
      : rewritten.length > 1 && dropsOperand(trial, counterpart, getTypes());
    const message = "A part of this expression would no longer be checked.";
    if (dropped) return { kind: "type", file, position: merge.getStart(), message };
  }
  return undefined;
}

/** A literal has an index signature only if all that it spreads has one. Without it, the entries of the others go unseen. */
function dropsDictionary(trial: Trial, before: Merge, after: ts.ObjectLiteralExpression): boolean {
  const hasSignature = (program: ts.Program, node: ts.Node): boolean =>
    isDictionary(program, program.getTypeChecker().getTypeAtLocation(node));
  const hasAnyKey = (member: ts.ObjectLiteralElementLike): boolean =>
    ts.isSpreadAssignment(member)
      ? hasSignature(trial.after, member.expression)
      : ts.isComputedPropertyName(member.name) &&
        !tsutils.isTypeFlagSet(
          trial.after.getTypeChecker().getTypeAtLocation(member.name.expression),
          ts.TypeFlags.Unit,
        );
  return (
    getOperands(after).length > 0 &&
    after.properties.some(hasAnyKey) &&
    hasSignature(trial.before, before) &&
    !hasSignature(trial.after, after)
  );
}

function dropsOperand(trial: Trial, merge: Merge, operands: readonly Operand[]): boolean {
  const [left, right] = operands;
  if (ts.isBinaryExpression(merge) && left?.change !== undefined && right && skipsRight(trial, merge, left, right))
    return true;
  // An operand with more members is a subtype of one that has lost its optional members or its signature. A fresh literal never is.
  const namesFewer = ({ before, after, change }: Operand): boolean =>
    change === Change.Omits || (isDictionary(trial.before, before) && !isDictionary(trial.after, after));
  const mayBeSubtype = (operand: Operand): boolean =>
    !namesFewer(operand) &&
    !(ts.isExpression(operand.node) && ts.isObjectLiteralExpression(skipWrappers(operand.node))) &&
    tsutils.unionConstituents(operand.after).some(hasOwnStructure);
  return operands.some(namesFewer) && operands.some(mayBeSubtype);
}

function isDictionary(program: ts.Program, type: ts.Type): boolean {
  return tsutils
    .unionConstituents(type)
    .some((option) => hasOwnStructure(option) && program.getTypeChecker().getIndexInfosOfType(option).length > 0);
}

/** The right side is no part of the result once the left one settles it. That is harmless for a fallback of the same type. */
function skipsRight(trial: Trial, { operatorToken }: ts.BinaryExpression, left: Operand, right: Operand): boolean {
  const operator = operatorToken.getText().slice(0, 2);
  const isAbsent = ({ flags }: ts.Type): boolean => (flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;
  const mayBeFalsy = (type: ts.Type): boolean =>
    tsutils.isFalsyType(type) || !(type.flags & (ts.TypeFlags.Unit | ts.TypeFlags.Object));
  const leadsRight =
    operator === "&&" ? (type: ts.Type) => !tsutils.isFalsyType(type) : operator === "||" ? mayBeFalsy : isAbsent;
  const reaches = (type: ts.Type): boolean => tsutils.unionConstituents(type).some(leadsRight);
  if (!reaches(left.before) || reaches(left.after)) return false;
  const isFallback =
    operator !== "&&" &&
    trial.before.getTypeChecker().isTypeAssignableTo(right.before.getNonNullableType(), left.before);
  return !isFallback;
}
