// Tells whether code is ready for a lookup to find nothing: after it, wherever the result goes, or by a test before it.
import ts from "typescript";
import { isNullable } from "../../../src/analysis/types/predicates.js";
import { allowsForAbsence } from "../../../src/analysis/usage/absence-tests.js";
import { findReferences, getReferenceExpression } from "../../../src/analysis/usage/references.js";
import { resolveCall } from "../../../src/compiler/signatures.js";
import {
  findAll,
  getCallOf,
  isAssignment,
  isWrapper,
  skipWrappers,
  withParentheses,
} from "../../../src/compiler/syntax.js";

const MOST_HOPS = 4;

export function copesWithMiss(program: ts.Program, lookup: ts.Node): boolean {
  // Under `noUncheckedIndexedAccess` the compiler sees to that, unless an assertion overrules it.
  const isEnforced =
    isNullable(program.getTypeChecker().getTypeAtLocation(lookup)) && !isWrapper(withParentheses(lookup).parent);
  return isEnforced || isKeyTested(lookup) || isOwnerFiltered(lookup) || isCaught(program, lookup, MOST_HOPS);
}

/** Whether the code around a lookup would compile as it is if the lookup's type held `undefined`. */
export function allowsUndefined(program: ts.Program, lookup: ts.Node): boolean {
  const checker = program.getTypeChecker();
  const node = withParentheses(lookup);
  const { parent } = node;
  const expected = ts.isExpression(node) ? checker.getContextualType(node) : undefined;
  const isCompared = ts.isBinaryExpression(parent) && /^[!=]==?$/.test(parent.operatorToken.getText());
  const isLocal = ts.isVariableDeclaration(parent) && !parent.type && ts.isIdentifier(parent.name);
  return (
    allowsForAbsence(lookup) ||
    isCompared ||
    isNullable(checker.getTypeAtLocation(node)) ||
    (expected !== undefined && isNullable(expected)) ||
    ((isLocal || ts.isSpreadAssignment(parent)) && copesWithMiss(program, lookup)) ||
    (ts.isConditionalExpression(parent) && allowsUndefined(program, parent)) ||
    (ts.isBinaryExpression(parent) &&
      /^(?:\?\?|\|\||&&)$/.test(parent.operatorToken.getText()) &&
      allowsUndefined(program, parent))
  );
}

function isCaught(program: ts.Program, value: ts.Node, hops: number): boolean {
  const node = withParentheses(value);
  const { parent } = node;
  const expected =
    ts.isExpression(node) && hops === MOST_HOPS ? program.getTypeChecker().getContextualType(node) : undefined;
  return (
    allowsForAbsence(value) ||
    ts.isSpreadAssignment(parent) ||
    ts.isJsxSpreadAttribute(parent) ||
    (expected !== undefined && isNullable(expected)) ||
    ts.findAncestor(node, isGuardedByCatch) !== undefined ||
    (hops > 0 && getNextPlaces(program, node).some((next) => isFiltered(next) || isCaught(program, next, hops - 1)))
  );
}

/** Where a value turns up next: under a name that it is given, or as the result of a call. */
function getNextPlaces(program: ts.Program, node: ts.Node): ts.Node[] {
  const { parent } = node;
  const getMentions = (name: ts.Node | undefined): ts.Node[] => {
    const symbol = name && ts.isMemberName(name) ? program.getTypeChecker().getSymbolAtLocation(name) : undefined;
    const declared = ts.getNameOfDeclaration(symbol?.valueDeclaration);
    return declared && ts.isMemberName(declared)
      ? [...findReferences(program, declared)].map(getReferenceExpression)
      : [];
  };
  if (ts.isBindingElement(node)) return getMentions(node.name);
  const isOperand = ts.isBinaryExpression(parent) && /^(?:\?\?|\|\||&&)$/.test(parent.operatorToken.getText());
  if (
    isOperand ||
    ts.isAwaitExpression(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isArrayLiteralExpression(parent)
  )
    return [parent];
  if (isAssignment(parent) && parent.right === node)
    return getMentions(ts.isPropertyAccessExpression(parent.left) ? parent.left.name : parent.left);
  if ((parent as { initializer?: ts.Node }).initializer === node)
    return getMentions((parent as ts.NamedDeclaration).name);
  if (ts.isCallOrNewExpression(parent)) {
    const index = parent.arguments?.indexOf(node as ts.Expression) ?? -1;
    const callee = index < 0 ? undefined : resolveCall(program.getTypeChecker(), parent)?.declaration;
    return callee && "body" in callee && callee.body ? getMentions(callee.parameters[index]?.name) : [];
  }
  const isResult = ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node);
  const owner = isResult ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  if (!owner) return [];
  if (ts.isCallExpression(owner.parent)) return [owner.parent];
  return getMentions(owner.name ?? (owner.parent as ts.NamedDeclaration).name).map(
    (mention) => getCallOf(mention) ?? mention,
  );
}

function isFiltered({ parent }: ts.Node): boolean {
  return ts.isPropertyAccessExpression(parent) && parent.name.text === "filter";
}

function isGuardedByCatch(node: ts.Node): boolean | "quit" {
  return ts.isFunctionLike(node) || ts.isSourceFile(node)
    ? "quit"
    : ts.isTryStatement(node.parent) && node.parent.tryBlock === node && node.parent.catchClause !== undefined;
}

/** A condition that hands the key to a call, as to `supported.includes`, may rule out keys without narrowing its type. */
function isKeyTested(lookup: ts.Node): boolean {
  if (!ts.isElementAccessExpression(lookup) || ts.isLiteralExpression(lookup.argumentExpression)) return false;
  const key = lookup.argumentExpression.getText();
  const owner = ts.findAncestor(lookup, ts.isFunctionLike) ?? lookup.getSourceFile();
  return findAll(owner, ts.isCallExpression).some(
    (call) =>
      call.end <= lookup.pos &&
      call.arguments.some((argument) => skipWrappers(argument).getText() === key) &&
      allowsForAbsence(call),
  );
}

/** `items.filter((item) => wanted.has(item.kind))` leaves only some kinds, and the type does not show it. */
function isOwnerFiltered(lookup: ts.Node): boolean {
  const key = ts.isElementAccessExpression(lookup) ? skipWrappers(lookup.argumentExpression) : undefined;
  const statement = ts.findAncestor(lookup, ({ parent }) => ts.isSourceFile(parent));
  if (!key || !statement || !ts.isPropertyAccessExpression(key)) return false;
  return findAll(statement, ts.isCallExpression).some(
    ({ end, expression, arguments: [test] }) =>
      end <= lookup.pos &&
      ts.isPropertyAccessExpression(expression) &&
      expression.name.text === "filter" &&
      test !== undefined &&
      findAll(test, ts.isIdentifier).some(({ text }) => text === key.name.text),
  );
}
