// Whether code is ready for a member to be absent.
import ts from "typescript";
import { isAccess, withParentheses } from "../../compiler/syntax.js";
import { findNearMiss } from "../../utils/near-misses.js";
import { findReferences } from "./references.js";

/** Whether code that reads a key which is never there may mean to: it allows for that, and it is no near miss. */
export function mayBeMeantToMiss(read: ts.Node, key: string, knownKeys: Iterable<string>): boolean {
  return allowsForAbsence(read) && findNearMiss(key, knownKeys) === undefined;
}

/** Whether the code expects that a lookup may find nothing, at once or through a variable. */
export function expectsMiss(program: ts.Program, lookup: ts.Node): boolean {
  const { parent } = withParentheses(lookup);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return allowsForAbsence(lookup);
  return [...findReferences(program, parent.name)].some(allowsForAbsence);
}

export function allowsForAbsence(read: ts.Node): boolean {
  if (ts.isBindingElement(read)) return read.initializer !== undefined;
  const node = withParentheses(read);
  const { parent } = node;
  if (isAccess(parent) || ts.isCallExpression(parent))
    return parent.expression === node && parent.questionDotToken !== undefined;
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText();
    const other = (parent.left === node ? parent.right : parent.left).getText();
    return /^[!=]==?$/.test(operator)
      ? other === "undefined" || other === "null"
      : ["??", "||", "&&"].includes(operator) && parent.left === node;
  }
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  return (
    ts.isIfStatement(parent) ||
    ts.isTypeOfExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition === node)
  );
}
