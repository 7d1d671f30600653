// Edits that add, change and remove assertions.
import ts from "typescript";
import { isAssignment } from "../compiler/syntax.js";
import { type Edit, insertAfter, wrap } from "./edit.js";
import { keepComments, leaveComments, withSpace } from "./style.js";

/** Whether `value as T` can stand in the place of `node` without parentheses. */
function isLoosePosition(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  if (isAssignment(parent)) return parent.right === node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isArrowFunction(parent)) return !/^(?:<.*?>\s*)?\{/s.test(node.getText());
  return (
    (parent as { initializer?: ts.Node }).initializer === node ||
    ts.isParenthesizedExpression(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isExportAssignment(parent) ||
    ts.isJsxExpression(parent) ||
    ts.isJsxSpreadAttribute(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isYieldExpression(parent)
  );
}

/** Replaces all the assertions between `outer` and `operand` by `suffix`, which may be empty. */
export function replaceAssertions(outer: ts.AssertionExpression, operand: ts.Expression, suffix: string): Edit[] {
  const file = outer.getSourceFile();
  // Parentheses that only the assertion needed go with it.
  const isNeedless =
    suffix === "" &&
    ts.isParenthesizedExpression(operand) &&
    isLoosePosition(outer) &&
    ts.isAwaitExpression(operand.expression);
  if (isNeedless) return replaceAssertions(outer, operand.expression, suffix);
  const enclosing = outer.parent;
  const dropsEnclosing =
    suffix === "" &&
    ts.isParenthesizedExpression(enclosing) &&
    ts.isLeftHandSideExpression(operand) &&
    !/^(?:\{|function|class|new)/.test(operand.getText()) &&
    !ts.isOptionalChain(operand) &&
    (isLoosePosition(enclosing) || ts.isSpreadAssignment(enclosing.parent)) &&
    enclosing.getWidth() === outer.getWidth() + 2;
  const parentheses = (dropsEnclosing ? [outer.pos - 1, outer.end] : []).map((start) => ({
    file,
    start,
    end: start + 1,
    text: "",
  }));
  const keptType = suffix.includes(outer.type.getText()) ? outer.type : undefined;
  const getComments = (start: number, end: number): string =>
    keptType && start <= keptType.pos && keptType.end <= end
      ? keepComments(file, start, keptType.getStart()) + keepComments(file, keptType.end, end)
      : keepComments(file, start, end);
  const hasPrefix = outer.getStart() < operand.getStart();
  const startsWithBrace = operand.getText().startsWith("{") && ts.isArrowFunction(outer.parent);
  const leading = getComments(outer.getStart(), operand.getStart());
  const needsParentheses =
    hasPrefix && (startsWithBrace || /[\r\n]/.test(leading) || (suffix !== "" && !isLoosePosition(outer)));
  // A line comment before the operator would end the statement, so comments go after it.
  const trailing = getComments(operand.end, outer.end);
  const prefix = (needsParentheses ? "(" : "") + (leading && withSpace(leading.trimStart()));
  return [
    ...parentheses,
    ...(hasPrefix ? [{ file, start: outer.getStart(), end: operand.getStart(), text: prefix }] : []),
    leaveComments(file, operand.end, outer.end, suffix + trailing + (needsParentheses ? ")" : "")),
  ];
}

/** Whether a parenthesis before this node would continue the statement above, which has no semicolon. */
export function needsLeadingSemicolon(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (statement?.getStart() !== node.getStart()) return false;
  const { statements = [] } = statement.parent as { statements?: readonly ts.Statement[] };
  const previous = statements[statements.indexOf(statement) - 1];
  return (
    previous !== undefined &&
    (ts.isExpressionStatement(previous) || ts.isVariableStatement(previous)) &&
    !previous.getText().endsWith(";")
  );
}

/** Appends an operator such as `as T` to a value, with the parentheses that its place and its own form need. */
export function appendOperator(value: ts.Expression, suffix: string): Edit[] {
  const isLoose =
    ts.isConditionalExpression(value) ||
    ts.isBinaryExpression(value) ||
    ts.isArrowFunction(value) ||
    ts.isYieldExpression(value);
  const [open, close] = isLoose ? ["(", ")"] : ["", ""];
  if (!isLoosePosition(value))
    return wrap(value, `${needsLeadingSemicolon(value) ? ";" : ""}(${open}`, `${close}${suffix})`);
  return isLoose ? wrap(value, open, close + suffix) : [insertAfter(value, suffix)];
}
