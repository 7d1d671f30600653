// The tests, assignments and calls that can change what a variable, or a member of it, is known to be.
import ts from "typescript";
import { contains, getEnclosingOperation, getNames, isAccess, withParentheses } from "../../compiler/syntax.js";
import { memoize, memoizeByName } from "../../utils/memoize.js";
import { getCalleeSignatures } from "./callees.js";
import { isOnlyLookedAt, isWritten } from "./uses.js";

/** Those for a variable, in the function or file around its declaration, or around a use of its import. */
export function findNarrowings(checker: ts.TypeChecker, place: ts.Node, name: string): readonly ts.Node[] {
  return getVariableNarrowings(checker)(ts.findAncestor(place, ts.isFunctionLike) ?? place.getSourceFile())(name);
}

/** Each mention of a variable asks for the same. */
const getVariableNarrowings = memoize((checker: ts.TypeChecker) =>
  memoize((container: ts.Node) =>
    memoizeByName((name) =>
      getNames(container.getSourceFile(), name)
        .filter((mention) => contains(container, mention))
        .flatMap((mention) => [...getDirectNarrowings(mention), ...getMemberNarrowings(checker, mention)]),
    ),
  ),
);

/** Those for a field of `this`, in the function that reads it by `access`. */
export function findFieldNarrowings(checker: ts.TypeChecker, access: ts.PropertyAccessExpression): ts.Node[] {
  const container = ts.findAncestor(access, ts.isFunctionLike) ?? access;
  return getNames(access.getSourceFile(), access.name.text).flatMap(({ parent }) =>
    contains(container, parent) && isAccess(parent) && parent.expression.kind === ts.SyntaxKind.ThisKeyword
      ? [...getNarrowingsByValue(checker, parent), ...getMemberNarrowings(checker, parent)]
      : [],
  );
}

export function getDirectNarrowings(mention: ts.Node): readonly ts.Node[] {
  if (isWritten(mention)) return [getEnclosingOperation(mention)];
  const { parent } = withParentheses(mention);
  if (ts.isCallExpression(parent)) return parent.expression === mention ? [] : [parent];
  if (ts.isPropertyAccessExpression(parent) && /^(?:push|unshift)$/.test(parent.name.text)) return [parent.parent];
  return ts.isBinaryExpression(parent) ? [parent] : getCases(parent);
}

function getMemberNarrowings(checker: ts.TypeChecker, mention: ts.Node): readonly ts.Node[] {
  let member = mention;
  while ((isAccess(member.parent) || ts.isNonNullExpression(member.parent)) && member.parent.expression === member)
    member = member.parent;
  return member === mention ? [] : getNarrowingsByValue(checker, member);
}

/** Members are mentioned far more often than variables, so only what narrows one by the type of another value counts. */
function getNarrowingsByValue(checker: ts.TypeChecker, member: ts.Node): readonly ts.Node[] {
  if (isWritten(member)) return checker.getTypeAtLocation(member).isUnion() ? [getEnclosingOperation(member)] : [];
  const operand = withParentheses(member);
  const { parent } = operand;
  if (ts.isBinaryExpression(parent)) {
    const other = parent.left === operand ? parent.right : parent.left;
    return /^(?:[!=]==?|in|instanceof)$/.test(parent.operatorToken.getText()) ? [other] : [];
  }
  if (!ts.isCallExpression(parent) || parent.expression === operand) return getCases(parent);
  const whole = withParentheses(parent);
  const isGuard = ({ declaration }: ts.Signature): boolean => declaration?.type?.kind === ts.SyntaxKind.TypePredicate;
  // A rewrite can reveal a guard, but only a test makes use of that.
  const isTested = isOnlyLookedAt(whole) && !ts.isExpressionStatement(whole.parent);
  return isTested || getCalleeSignatures(checker, parent).some(isGuard) ? [parent] : [];
}

function getCases(node: ts.Node): ts.Node[] {
  const clauses: readonly ts.Node[] = ts.isSwitchStatement(node) ? node.caseBlock.clauses : [];
  return clauses.filter(ts.isCaseClause).map(({ expression }) => expression);
}
