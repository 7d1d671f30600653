// Edits that add, change and remove assertions and suppressions.
import ts from "typescript";
import { getNodeAt, isAssignment } from "../analysis/syntax.js";
import { type Edit, insertAfter, wrap } from "./edit.js";
import { keepComments, removeWithLine } from "./style.js";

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

/** Appends an operator such as `as T` to a value, with the parentheses that its place and its own form need. */
export function appendOperator(value: ts.Expression, suffix: string): Edit[] {
  const isLoose =
    ts.isConditionalExpression(value) ||
    ts.isBinaryExpression(value) ||
    ts.isArrowFunction(value) ||
    ts.isYieldExpression(value);
  const [open, close] = isLoose ? ["(", ")"] : ["", ""];
  if (!isLoosePosition(value)) return wrap(value, `(${open}`, `${close}${suffix})`);
  return isLoose ? wrap(value, open, close + suffix) : [insertAfter(value, suffix)];
}

/** Replaces all the assertions between `outer` and `operand` by `suffix`, which may be empty. */
export function replaceAssertions(outer: ts.AssertionExpression, operand: ts.Expression, suffix: string): Edit[] {
  const file = outer.getSourceFile();
  const keptType = suffix.includes(outer.type.getText()) ? outer.type : undefined;
  const getComments = (start: number, end: number): string =>
    keptType && start <= keptType.pos && keptType.end <= end
      ? keepComments(file, start, keptType.getStart()) + keepComments(file, keptType.end, end)
      : keepComments(file, start, end);
  const hasPrefix = outer.getStart() < operand.getStart();
  const startsWithBrace = operand.getText().startsWith("{") && ts.isArrowFunction(outer.parent);
  const leading = getComments(outer.getStart(), operand.getStart());
  const needsParentheses =
    hasPrefix && (startsWithBrace || leading.includes("\n") || (suffix !== "" && !isLoosePosition(outer)));
  // A line comment before the operator would end the statement, so comments go after it.
  const trailing = getComments(operand.end, outer.end);
  const prefix = (needsParentheses ? "(" : "") + (leading && `${leading.trimStart()} `);
  return [
    ...(hasPrefix ? [{ file, start: outer.getStart(), end: operand.getStart(), text: prefix }] : []),
    { file, start: operand.end, end: outer.end, text: suffix + trailing + (needsParentheses ? ")" : "") },
  ];
}

/** Removes a `@ts-expect-error` or `@ts-ignore` comment, with the braces that hold it in JSX. */
export function removeSuppression(file: ts.SourceFile, { pos, end }: ts.TextRange): Edit {
  const holder = getNodeAt(file, pos);
  const isInBraces = ts.isJsxExpression(holder) && !holder.expression;
  return isInBraces ? removeWithLine(file, holder.getStart(), holder.end) : removeWithLine(file, pos, end);
}
