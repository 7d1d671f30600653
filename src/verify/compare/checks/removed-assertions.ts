// The type of an expression mostly shows in a name, a result or a call. In a few places it goes on unseen.
import ts from "typescript";
import { getDeclaredTarget, isAnyOrUnknown } from "../../../analysis/types/predicates.js";
import { findWrittenTypes } from "../../../analysis/types/walk.js";
import { getCalleeSignatures } from "../../../analysis/usage/callees.js";
import { getGrowingList, getOuterValue } from "../../../analysis/usage/destinations.js";
import { isPassedThrough } from "../../../analysis/usage/uses.js";
import {
  getNodeAt,
  isAccess,
  isAssertion,
  isAssignment,
  isDeclaredName,
  isWrapper,
  skipWrappers,
  withParentheses,
} from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { getMergesAround, getOperands, getSpreadValue, isLiteral, type Merge } from "./merges.js";

/** The outermost assertion around a subject, before and after the rewrite, if other code takes its type from there, or checks it. */
export function findInferredAssertion(trial: Trial, subject: ts.Node): Assertions | undefined {
  const checker = trial.before.getTypeChecker();
  const meetsOtherType = (value: ts.Node): boolean => {
    const target = checker.getContextualType(value as ts.Expression)?.getNonNullableType();
    return (
      target !== undefined &&
      !isAnyOrUnknown(target) &&
      target !== checker.getTypeAtLocation(value).getNonNullableType()
    );
  };
  return findAssertion(
    trial,
    subject,
    (value) =>
      isInferredFrom(checker, value) || meetsOtherType(value) || isMerged(value) || !endsAtItsPlace(checker, value),
  );
}

/** Whether nothing but its contextual type can check the value. Any place that is not known for that may hand it on. */
function endsAtItsPlace(checker: ts.TypeChecker, value: ts.Node): boolean {
  const { parent } = value;
  if (ts.isSpreadElement(parent)) return false;
  const outer = getOuterValue(value, [])?.value;
  if (outer) {
    // The context of a member leaves out the index signatures of an intersection's other parts.
    const isIntersection = checker
      .getContextualType(outer as ts.Expression)
      ?.getNonNullableType()
      .isIntersection();
    return !isIntersection && endsAtItsPlace(checker, outer);
  }
  if (isAssignment(parent)) return ts.isExpressionStatement(withParentheses(parent).parent);
  return (
    (parent as { initializer?: ts.Node }).initializer === value ||
    ts.isCallOrNewExpression(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isYieldExpression(parent) ||
    ts.isJsxExpression(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isExpressionStatement(parent)
  );
}

/** The compiler may keep only one of several operands, and an `any` in that one then lets the others pass. */
function isMerged(value: ts.Node): boolean {
  const hasOthers = (merge: Merge): boolean =>
    isLiteral(merge)
      ? [...merge.properties].some(
          (member) => getSpreadValue(member) ?? (member.name && ts.isComputedPropertyName(member.name)),
        )
      : getOperands(merge).length > 1;
  return getMergesAround(value.parent).some(hasOthers);
}

/**
 * The same, if the value must keep its type: it is taken apart, or the assertion keeps a write from narrowing a union. The
 * compiler would hold to that across calls that write again.
 */
export function findNeededAssertion(trial: Trial, subject: ts.Node): Assertions | undefined {
  const checker = trial.before.getTypeChecker();
  const narrows = (value: ts.Node): boolean => {
    const { parent } = value;
    if (isPassedThrough(value) || ts.isParenthesizedExpression(parent)) return narrows(parent);
    if (isTakenApart(value)) return true;
    const isVariable =
      ts.isVariableDeclaration(parent) && parent.type && !(ts.getCombinedNodeFlags(parent) & ts.NodeFlags.Const);
    const isStored = isVariable ? true : isAssignment(parent) && parent.right === value;
    return isStored && checker.getTypeAtLocation(value).isUnion();
  };
  const { initializer = subject } = (isDeclaredName(subject) ? subject.parent : {}) as { initializer?: ts.Expression };
  return findAssertion(trial, ts.isExpression(initializer) ? skipWrappers(initializer) : subject, narrows);
}

/** Whether a pattern or a lookup takes the value, or a literal that holds it. The compiler lets a bare literal lack their keys. */
function isTakenApart(value: ts.Node): boolean {
  const [{ parent }, outer] = [value, getOuterValue(value, [])];
  if (outer ?? isWrapper(parent)) return isTakenApart(outer?.value ?? parent);
  if (isAssignment(parent))
    return (
      ts.isObjectLiteralExpression(parent.left) || ts.isArrayLiteralExpression(parent.left) || isTakenApart(parent)
    );
  const { name, type, initializer } = parent as Partial<ts.VariableDeclaration>;
  if (initializer === value)
    return (
      !type && (name?.kind === ts.SyntaxKind.ObjectBindingPattern || name?.kind === ts.SyntaxKind.ArrayBindingPattern)
    );
  return (isAccess(parent) || ts.isForOfStatement(parent)) && parent.expression === value;
}

interface Assertions {
  before: ts.Node;
  after: ts.Node;
}

function findAssertion(trial: Trial, subject: ts.Node, counts: (value: ts.Node) => boolean): Assertions | undefined {
  const before = withWrappers(subject);
  if (!ts.isExpression(subject) || before === withParentheses(subject) || !counts(before)) return undefined;
  const file = subject.getSourceFile();
  const last = trial.positionAfter(file, subject.end - 1);
  const isSame = ({ kind, end }: ts.Node): boolean => kind === subject.kind && end - 1 === last;
  const operand = last === undefined ? undefined : ts.findAncestor(getNodeAt(trial.fileAfter(file), last), isSame);
  return operand && { before, after: withWrappers(operand) };
}

function withWrappers(node: ts.Node): ts.Node {
  const { parent } = node;
  return isAssertion(parent) || ts.isSatisfiesExpression(parent) || ts.isParenthesizedExpression(parent)
    ? withWrappers(parent)
    : node;
}

/** As the receiver of an access, in a generic call, or in a variable or a list that evolves. */
function isInferredFrom(checker: ts.TypeChecker, value: ts.Node): boolean {
  const outer = getOuterValue(value, []);
  if (outer) return isInferredFrom(checker, outer.value);
  const { parent } = value;
  if (isAccess(parent)) return parent.expression === value;
  if (isAssignment(parent)) {
    const declaration = checker.getSymbolAtLocation(
      isAccess(parent.left) ? parent.left.expression : parent.left,
    )?.valueDeclaration;
    return declaration !== undefined && ts.isVariableDeclaration(declaration) && !declaration.type;
  }
  if (!ts.isCallOrNewExpression(parent)) return false;
  const target = parent.typeArguments ? undefined : getDeclaredTarget(checker, value);
  const isGeneric = getCalleeSignatures(checker, parent).some(({ typeParameters }) => typeParameters);
  return (
    getGrowingList(checker, parent) !== undefined ||
    (isGeneric &&
      target !== undefined &&
      [...findWrittenTypes(checker, [target])].some((type) => type?.isTypeParameter() ?? true))
  );
}
