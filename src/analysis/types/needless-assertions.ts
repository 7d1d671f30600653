// The casts and the `!` that typescript-eslint may remove: those that change nothing, and those whose place takes the value
// as it is. A test holds this against the rule itself.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isReadonlyProperty } from "../../compiler/internals.js";
import { isAssertion, isConstAssertion, skipParentheses, withParentheses } from "../../compiler/syntax.js";
import { getTypeArguments, isAny, isCallable, isNullable } from "./predicates.js";

/** What is left once a needless cast is gone. A double cast goes as a whole. */
export function findUncastValue(checker: ts.TypeChecker, cast: ts.AssertionExpression): ts.Expression | undefined {
  if (isConstAssertion(cast)) return undefined;
  const inner = skipParentheses(cast.expression);
  const values =
    isAssertion(inner) && !isConstAssertion(inner) ? [cast.expression, inner.expression] : [cast.expression];
  return values.find((value) => changesNothing(checker, cast, value) || isTakenAsItIs(checker, cast, value));
}

/** Whether the cast of an object is sure to go: its type has the same shape and no tag, or a plain place takes the object. */
export function isSurelyRemoved(checker: ts.TypeChecker, cast: ts.AssertionExpression): boolean {
  if (!ts.isObjectLiteralExpression(skipParentheses(cast.expression))) return false;
  const isTag = (member: ts.Symbol): boolean => (checker.getTypeOfSymbol(member).flags & ts.TypeFlags.Literal) !== 0;
  const hasTag = checker.getTypeFromTypeNode(cast.type).getProperties().some(isTag);
  if (!hasTag && changesNothing(checker, cast, cast.expression)) return true;
  const { parent } = withParentheses(cast);
  const isPlainPlace = ts.isCallExpression(parent)
    ? checker.getTypeAtLocation(parent.expression).getCallSignatures().length === 1
    : ts.isReturnStatement(parent) ||
      ts.isArrayLiteralExpression(parent) ||
      (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name));
  const isPlainData = (type: ts.Type): boolean =>
    getTypeArguments(checker, type).length === 0 &&
    type.getProperties().length > 0 &&
    [type, ...type.getProperties().map((member) => checker.getTypeOfSymbol(member))].every((each) => !isCallable(each));
  const asked = isPlainPlace ? checker.getContextualType(cast) : undefined;
  return !!asked && tsutils.typeConstituents(asked).every(isPlainData) && isTakenAsItIs(checker, cast, cast.expression);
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

/** Whether the rule may take a cast from one type to the other for a no-op. */
function looksAlike(checker: ts.TypeChecker, one: ts.Type, other: ts.Type): boolean {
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
    !isAny(one) &&
    (one.isIntersection() || !other.isIntersection()) &&
    describe(one) === describe(other) &&
    getArguments(one).every((argument, index) => argument === getArguments(other)[index]) &&
    checker.isTypeAssignableTo(one, other) &&
    checker.isTypeAssignableTo(other, one)
  );
}

function isTakenAsItIs(checker: ts.TypeChecker, cast: ts.AssertionExpression, value: ts.Expression): boolean {
  const asked = isSpared(checker, cast) ? undefined : checker.getContextualType(cast);
  if (!asked) return false;
  const operand = checker.getTypeAtLocation(value);
  const isTaken = checker.isTypeAssignableTo(operand, asked);
  if (value !== cast.expression) return isTaken;
  return !isAny(operand) && (isAny(asked) ? ts.isCallOrNewExpression(withParentheses(cast).parent) : isTaken);
}

/** The casts that stay whatever their place takes. Most are there to be inferred from. */
function isSpared(checker: ts.TypeChecker, cast: ts.AssertionExpression): boolean {
  const { parent } = withParentheses(cast);
  if (isAssertion(parent) || ts.isSatisfiesExpression(parent) || ts.isSpreadAssignment(parent)) return true;
  const [value, asserted] = [skipParentheses(cast.expression), checker.getTypeFromTypeNode(cast.type)];
  const isNullish = value.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(value) && value.text === "undefined");
  const isInferredFrom = ts.isCallExpression(parent) && infersTypeArguments(checker, parent);
  if (isAny(asserted)) return isInferredFrom;
  return (
    isMemberUnderSatisfies(checker, parent) ||
    ts.isArrayLiteralExpression(value) ||
    ts.isTemplateExpression(value) ||
    (isNullish && asserted.isUnion()) ||
    (isInferredFrom && !isWrittenOut(value))
  );
}

function isMemberUnderSatisfies(checker: ts.TypeChecker, member: ts.Node): boolean {
  return (
    ts.isPropertyAssignment(member) &&
    ts.isSatisfiesExpression(withParentheses(member.parent).parent) &&
    checker.getContextualType(member.parent)?.isUnion() !== true
  );
}

function infersTypeArguments(checker: ts.TypeChecker, { expression, typeArguments }: ts.CallExpression): boolean {
  const signatures = typeArguments ? [] : checker.getTypeAtLocation(expression).getCallSignatures();
  return signatures.some(({ typeParameters }) => typeParameters);
}

function isWrittenOut(node: ts.Node): boolean {
  if (isAssertion(node)) return isWrittenOut(skipParentheses(node.expression));
  const isKeyword = node.kind >= ts.SyntaxKind.FirstReservedWord && node.kind <= ts.SyntaxKind.LastReservedWord;
  return (
    (isKeyword && node.kind !== ts.SyntaxKind.ThisKeyword) ||
    ts.isLiteralExpression(node) ||
    ts.isTemplateExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isFunctionLike(node) ||
    ts.isClassExpression(node) ||
    ts.isJsxChild(node)
  );
}
