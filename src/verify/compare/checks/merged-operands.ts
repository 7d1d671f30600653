// If one operand of a merge changes, the compiler may leave another out.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasOwnStructure, isOptional } from "../../../analysis/types/predicates.js";
import { contains, getNodeAt } from "../../../compiler/syntax.js";
import { append } from "../../../utils/collections.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { isScaffolding } from "../type-roles.js";
import { getCounterpart, getObservedType } from "../typed-nodes.js";
import { getStableKey } from "../types/type-facts.js";
import { hasOpenKey } from "./computed-keys.js";
import {
  findMergeAfter,
  getLandmark,
  getMergesAround,
  getOperands,
  getSpreadValue,
  isCallOrTemplate,
  isLiteral,
  type Literal,
  type Merge,
  takesTypeFromWrites,
} from "./merges.js";
import { ENTRY, RESULT, type SubtypeReduction, toValue, type Value } from "./subtype-reduction.js";

interface Operand {
  /** In the rewritten program. */
  node: ts.Node;
  before: ts.Type;
  after: ts.Type;
}

/** An operand under `root` that would no longer be checked where its value goes. */
export function findDroppedOperand(
  trial: Trial,
  root: ts.Node,
  changedNodes: readonly ts.Node[],
  reduction: SubtypeReduction,
): Fault | undefined {
  const file = root.getSourceFile();
  const edited = trial.getEdits(file).filter(({ start }) => root.pos < start && start <= root.end);
  const places = [...changedNodes, ...edited.map(({ start }) => getNodeAt(file, start)).filter(ts.isExpression)];
  const merges = [...new Set(places.flatMap(getMergesAround))].filter((merge) => contains(root, merge));
  const dropping =
    merges.find((merge) => !isScaffolding(getLandmark(merge)) && dropsOperand(trial, reduction, merge)) ??
    changedNodes.find((node) => !isScaffolding(node) && dropsOption(trial, reduction, node));
  return dropping && toTypeFault(dropping, "A part of this expression would no longer be checked.");
}

/** A lookup keeps all options of its union. A later merge, a call of its methods or an inference from it may not. */
function dropsOption(trial: Trial, reduction: SubtypeReduction, node: ts.Node): boolean {
  const checker = trial.before.getTypeChecker();
  const counterpart = getCounterpart(trial, node);
  const [before, after] = [
    getObservedType(checker, node),
    counterpart && getObservedType(trial.after.getTypeChecker(), counterpart),
  ];
  if (!before || !after) return false;
  const value = toValue([before], [after]);
  return takesTypeFromWrites(checker, node) ? reduction.comesToAskLess(value) : reduction.dropsOneOf([value], false);
}

function dropsOperand(trial: Trial, reduction: SubtypeReduction, merge: Merge): boolean {
  const counterpart = findMergeAfter(trial, merge);
  if (!counterpart || !mayMerge(trial, counterpart)) return false;
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const rewritten = getOperands(counterpart);
  const operands = getOperands(merge).flatMap((old, index): Operand[] => {
    const node = rewritten[index];
    return node ? [{ node, before: getType(oldChecker, old), after: getType(newChecker, node) }] : [];
  });
  if (isLiteral(counterpart))
    return (
      dropsDictionary(trial, merge, counterpart) ||
      groupMembers(trial, reduction, operands).some((group) => reduction.dropsOneOf(group))
    );
  const [left, right] = operands;
  const skips = ts.isBinaryExpression(counterpart) && left && right && skipsRight(trial, counterpart, left, right);
  return skips === true || reduction.dropsOneOf(operands.map((each) => unwrap(reduction, counterpart, each)));
}

/** What of an operand goes into the merge. */
function unwrap(reduction: SubtypeReduction, merge: Merge, operand: Operand): Value {
  const value = toOperandValue(operand);
  if (isCallOrTemplate(merge)) return reduction.getPart(value, RESULT);
  const name =
    ts.isBindingElement(merge) && operand.node === merge.parent ? (merge.propertyName ?? merge.name) : undefined;
  const isNamedMember = name && ts.isIdentifier(name) && ts.isObjectBindingPattern(operand.node);
  return isNamedMember ? reduction.getPart(value, name.escapedText as string) : value;
}

/** Most calls and literals merge nothing, which shows without the types of all their parts. */
function mayMerge({ after }: Trial, merge: Merge): boolean {
  if (isLiteral(merge)) return [...merge.properties].some((each) => getSpreadValue(each) ?? hasOpenKey(after, each));
  if (!isCallOrTemplate(merge)) return true;
  return getOperands(merge).some((callee) => getType(after.getTypeChecker(), callee).getNonNullableType().isUnion());
}

function getType(checker: ts.TypeChecker, node: ts.Node): ts.Type {
  return checker.getTypeAtLocation(ts.isPropertyAssignment(node) ? node.initializer : node);
}

function toOperandValue({ before, after }: Operand): Value {
  return toValue([before], [after]);
}

/** A literal merges all its members under a key that is not one literal, and each with those that a spread may override. */
function groupMembers(trial: Trial, reduction: SubtypeReduction, operands: readonly Operand[]): Value[][] {
  const checker = trial.after.getTypeChecker();
  const byKey = new Map<string, Value[]>();
  const entries: Value[] = [];
  for (const operand of operands) {
    const value = toOperandValue(operand);
    const { name } = operand.node as ts.NamedDeclaration;
    if (!getSpreadValue(operand.node.parent)) {
      const symbol = name && checker.getSymbolAtLocation(name);
      if (symbol) byKey.set(getStableKey(symbol), [value]);
      entries.push(value);
      continue;
    }
    entries.push(reduction.getPart(value, ENTRY));
    for (const member of value.after.flatMap((type) => type.getProperties())) {
      const key = getStableKey(member);
      if (!isOptional(member) && !operand.after.isUnion()) byKey.delete(key);
      append(byKey, key, reduction.getPart(value, key));
    }
  }
  const isOpen = operands.some(({ node }) => hasOpenKey(trial.after, node));
  return [...[...byKey.values()].filter(({ length }) => length > 1), ...(isOpen ? [entries] : [])];
}

/** A literal has an index signature only if all that it spreads has one. Without it, the entries of the others go unseen. */
function dropsDictionary(trial: Trial, before: Merge, after: Literal): boolean {
  const hasSignature = (program: ts.Program, node: ts.Node): boolean =>
    isDictionary(program, program.getTypeChecker().getTypeAtLocation(node));
  const members = [...after.properties];
  const spread = members.flatMap((member) => getSpreadValue(member) ?? []);
  return (
    spread.length > 0 &&
    (spread.some((value) => hasSignature(trial.after, value)) ||
      members.some((each) => hasOpenKey(trial.after, each))) &&
    hasSignature(trial.before, before) &&
    !hasSignature(trial.after, after)
  );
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
