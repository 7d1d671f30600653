// typescript-eslint's `no-unnecessary-type-assertion` removes a cast between types that look alike, also one that supplies
// an index signature. Nearly every user has that rule, and `--fix` would end with half of our rewrite.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isReadonlyProperty } from "../../../compiler/internals.js";
import { getNodes, isAssertion, isConstAssertion, skipParentheses, skipWrappers } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";

/** Whether the edits write an assertion that the other rule would remove, in the place of none or of one that it leaves. */
export function writesRemovableAssertion(trial: Trial, file: ts.SourceFile): boolean {
  const checker = trial.after.getTypeChecker();
  return getNodes(trial.fileAfter(file), isAssertion).some((node) => {
    const places = [node.type.getStart(), node.expression.end - 1].map((each) => trial.positionBefore(file, each));
    if (!places.some(({ isNew }) => isNew) || isConstAssertion(node)) return false;
    const { position } = trial.positionBefore(file, skipWrappers(node).end - 1);
    const old = getNodes(file, isAssertion).find((each) => skipWrappers(each).end - 1 === position);
    return (
      looksAlike(checker, checker.getTypeAtLocation(node.expression), checker.getTypeFromTypeNode(node.type)) &&
      !(old && isRemovableFromLiteral(trial.before.getTypeChecker(), old))
    );
  });
}

function isRemovableFromLiteral(checker: ts.TypeChecker, node: ts.AssertionExpression): boolean {
  if (!ts.isObjectLiteralExpression(skipParentheses(node.expression))) return false;
  const [operand, asserted] = [checker.getTypeAtLocation(node.expression), checker.getTypeFromTypeNode(node.type)];
  const hasTag = asserted
    .getProperties()
    .some((member) => checker.getTypeOfSymbol(member).flags & ts.TypeFlags.Literal);
  return checker.getContextualType(node) !== undefined || (!hasTag && looksAlike(checker, operand, asserted));
}

/** Whether that rule may take a cast from one type to the other for a no-op. */
export function looksAlike(checker: ts.TypeChecker, one: ts.Type, other: ts.Type): boolean {
  const getArguments = (type: ts.Type): readonly ts.Type[] =>
    type.aliasTypeArguments ?? (tsutils.isTypeReference(type) ? checker.getTypeArguments(type) : []);
  const describe = (type: ts.Type): string =>
    JSON.stringify([
      tsutils.unionConstituents(type).some((part) => checker.getIndexInfosOfType(part).length > 0),
      getArguments(type).length,
      type
        .getProperties()
        .map((member) => `${member.name} ${String(isReadonlyProperty(member))}`)
        .sort(),
    ]);
  return (
    !tsutils.isIntrinsicAnyType(one) &&
    (one.isIntersection() || !other.isIntersection()) &&
    describe(one) === describe(other) &&
    getArguments(one).every((argument, index) => argument === getArguments(other)[index]) &&
    checker.isTypeAssignableTo(one, other) &&
    checker.isTypeAssignableTo(other, one)
  );
}
