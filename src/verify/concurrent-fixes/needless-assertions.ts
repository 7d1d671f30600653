// The casts and the `!` that typescript-eslint may remove: those that change nothing, and those whose place takes the value
// as it is.
import ts from "typescript";
import { isAny, isNullable } from "../../analysis/types/predicates.js";
import { getCalleeSignatures } from "../../analysis/usage/callees.js";
import { isAssertion, isConstAssertion, skipParentheses, withParentheses } from "../../compiler/syntax.js";
import { looksAlike } from "../proof/edited-text/removable-assertions.js";

/** What is left once a needless cast is gone. A double cast goes as a whole. */
export function findUncastValue(checker: ts.TypeChecker, cast: ts.AssertionExpression): ts.Expression | undefined {
  if (isConstAssertion(cast)) return undefined;
  const inner = skipParentheses(cast.expression);
  const values =
    isAssertion(inner) && !isConstAssertion(inner) ? [cast.expression, inner.expression] : [cast.expression];
  return values.find((value) => changesNothing(checker, cast, value) || isTakenAsItIs(checker, cast, value));
}

/** Such a cast becomes a `!`. */
export function onlyRemovesNull(checker: ts.TypeChecker, cast: ts.AssertionExpression): boolean {
  if (isConstAssertion(cast) || !ts.isLeftHandSideExpression(cast.expression)) return false;
  const operand = checker.getTypeAtLocation(cast.expression);
  return isNullable(operand) && operand.getNonNullableType() === checker.getTypeFromTypeNode(cast.type);
}

export function isNeedlessNonNull(checker: ts.TypeChecker, node: ts.NonNullExpression): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken)
    return parent.left === node;
  const operand = checker.getTypeAtLocation(node.expression);
  if (!isNullable(checker.getBaseConstraintOfType(operand) ?? operand)) return true;
  const asked = checker.getContextualType(node);
  return asked !== undefined && checker.isTypeAssignableTo(operand, asked);
}

function changesNothing(checker: ts.TypeChecker, cast: ts.AssertionExpression, value: ts.Expression): boolean {
  const [operand, asserted] = [checker.getTypeAtLocation(value), checker.getTypeFromTypeNode(cast.type)];
  if (operand === asserted) return true;
  // A literal takes its type from the cast. Only an object with members is compared.
  const literal = skipParentheses(value);
  const isCompared = !isWrittenOut(literal) || (ts.isObjectLiteralExpression(literal) && literal.properties.length > 0);
  return isCompared && !isAny(asserted) && looksAlike(checker, operand, asserted);
}

function isTakenAsItIs(checker: ts.TypeChecker, cast: ts.AssertionExpression, value: ts.Expression): boolean {
  const { parent } = withParentheses(cast);
  const literal = skipParentheses(value);
  const isSpared =
    isAssertion(parent) ||
    ts.isSatisfiesExpression(parent) ||
    ts.isSpreadAssignment(parent) ||
    isMemberUnderSatisfies(checker, parent) ||
    ts.isArrayLiteralExpression(literal) ||
    ts.isTemplateExpression(literal) ||
    literal.kind === ts.SyntaxKind.NullKeyword ||
    (ts.isIdentifier(literal) && literal.text === "undefined") ||
    (!isWrittenOut(literal) && ts.isCallOrNewExpression(parent) && infersTypeArguments(checker, parent));
  const asked = isSpared ? undefined : checker.getContextualType(cast);
  if (!asked || (isAny(asked) && !ts.isCallOrNewExpression(parent))) return false;
  const operand = checker.getTypeAtLocation(value);
  return !isAny(operand) && checker.isTypeAssignableTo(operand, asked);
}

function isMemberUnderSatisfies(checker: ts.TypeChecker, member: ts.Node): boolean {
  return (
    ts.isPropertyAssignment(member) &&
    ts.isSatisfiesExpression(withParentheses(member.parent).parent) &&
    checker.getContextualType(member.parent)?.isUnion() !== true
  );
}

function infersTypeArguments(checker: ts.TypeChecker, call: ts.CallExpression | ts.NewExpression): boolean {
  return (
    ts.isCallExpression(call) &&
    !call.typeArguments &&
    getCalleeSignatures(checker, call).some(({ typeParameters }) => typeParameters)
  );
}

function isWrittenOut(node: ts.Node): boolean {
  return (
    ts.isLiteralExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isFunctionLike(node)
  );
}
