// The places at which the compiler merges the types of several values into one, and leaves out those that are subtypes.
// It does so for the arguments of a generic call too, which `inferred-arguments.ts` sees to, and for the options of a union.
import ts from "typescript";
import { getValueSymbol } from "../../../analysis/types/predicates.js";
import { findAll, getNodeAt, getReturnStatements, skipParentheses } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { getCounterpart } from "../typed-nodes.js";

export type Literal = ts.ObjectLiteralExpression | ts.JsxAttributes;
type Call = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

/** A call merges the results of a union of functions, a function its own, and a pattern a member with its default. */
export type Merge =
  | Literal
  | ts.ArrayLiteralExpression
  | ts.ConditionalExpression
  | ts.BinaryExpression
  | Call
  | ts.FunctionLikeDeclaration
  | ts.BindingElement;

export function isLiteral(node: ts.Node): node is Literal {
  return ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node);
}

export function isCallOrTemplate(node: ts.Node): node is Call {
  return ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node);
}

function isMerge(node: ts.Node): node is Merge {
  return (
    isLiteral(node) ||
    isCallOrTemplate(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isConditionalExpression(node) ||
    (ts.isBindingElement(node) && node.initializer !== undefined) ||
    (ts.isBinaryExpression(node) && /^(?:&&|\|\||\?\?)=?$/.test(node.operatorToken.getText()))
  );
}

/** Those that a change at the node may bear on: all around it in its statement. */
export function getMergesAround(node: ts.Node): Merge[] {
  const merges: Merge[] = [];
  for (let outer = node; !ts.isStatement(outer) && !ts.isSourceFile(outer); outer = outer.parent) {
    if (isMerge(outer)) merges.push(outer);
    const isResult = ts.isReturnStatement(outer.parent) || ts.isYieldExpression(outer.parent);
    const owner = isResult
      ? (ts.findAncestor(outer.parent, ts.isFunctionLike) as ts.FunctionLikeDeclaration)
      : undefined;
    if (owner && !owner.type) merges.push(owner);
  }
  return merges;
}

/** Whether the node names a variable or a field without a type, which merges all that is assigned or added to it. */
export function takesTypeFromWrites(checker: ts.TypeChecker, name: ts.Node): boolean {
  if (!ts.isMemberName(name)) return false;
  const symbol = getValueSymbol(checker, name);
  const node = symbol?.valueDeclaration;
  if (!node || !(ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) || node.type) return false;
  const [initializer, parent] = [node.initializer && skipParentheses(node.initializer), node.parent];
  if (!initializer)
    return !ts.isCatchClause(parent) && !ts.isForInStatement(parent.parent) && !ts.isForOfStatement(parent.parent);
  return ts.isArrayLiteralExpression(initializer)
    ? initializer.elements.length === 0
    : initializer.kind === ts.SyntaxKind.NullKeyword ||
        (ts.isIdentifier(initializer) && initializer.text === "undefined");
}

/** For a pattern's default, the pattern stands for the value that it takes apart. */
export function getOperands(merge: Merge): readonly ts.Node[] {
  if (isLiteral(merge)) return [...merge.properties].map((member) => getSpreadValue(member) ?? member);
  if (isCallOrTemplate(merge)) return [ts.isTaggedTemplateExpression(merge) ? merge.tag : merge.expression];
  if (ts.isArrayLiteralExpression(merge)) return merge.elements;
  if (ts.isConditionalExpression(merge)) return [merge.whenTrue, merge.whenFalse];
  if (ts.isBinaryExpression(merge)) return [merge.left, merge.right];
  if (ts.isBindingElement(merge)) return merge.initializer ? [merge.parent, merge.initializer] : [];
  const { body, asteriskToken } = merge;
  const results = body
    ? [...getReturnStatements(body), ...(asteriskToken ? findAll(body, ts.isYieldExpression) : [])]
    : [];
  return results.flatMap(({ expression }) => expression ?? []);
}

export function getSpreadValue(member: ts.Node): ts.Expression | undefined {
  return ts.isSpreadAssignment(member) || ts.isJsxSpreadAttribute(member) ? member.expression : undefined;
}

/** An operator, which stays the author's own where an edit or a translation wraps the operands. */
export function getLandmark(merge: Merge): ts.Node {
  return ts.isConditionalExpression(merge)
    ? merge.questionToken
    : ts.isBinaryExpression(merge)
      ? merge.operatorToken
      : merge;
}

export function findMergeAfter(trial: Trial, merge: Merge): Merge | undefined {
  const file = merge.getSourceFile();
  if (!trial.isEdited(file)) return merge;
  if (ts.isFunctionLike(merge) || isCallOrTemplate(merge)) return getCounterpart(trial, merge) as Merge | undefined;
  const position = trial.positionAfter(file, getLandmark(merge).getStart());
  const node = position === undefined ? undefined : getNodeAt(trial.fileAfter(file), position);
  return ts.findAncestor(node, ({ kind }) => kind === merge.kind) as Merge | undefined;
}
