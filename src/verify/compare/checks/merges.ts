// The places at which the compiler merges the types of several values into one, and leaves out those that are subtypes.
// It does so for the arguments of a generic call too, which `inferred-arguments.ts` sees to, and for the options of a union.
import ts from "typescript";
import { isWritten } from "../../../analysis/usage/uses.js";
import {
  contains,
  findAll,
  getNames,
  getNodeAt,
  getReturnStatements,
  isAccess,
  isAssignment,
  withReceiver,
} from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { getCounterpart } from "../typed-nodes.js";

export type Literal = ts.ObjectLiteralExpression | ts.JsxAttributes;
type Call = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;
type Variable = ts.VariableDeclaration | ts.PropertyDeclaration;

/** A call merges the results of a union of functions, and a name that has no type merges what is assigned to it. */
export type Merge =
  | Literal
  | ts.ArrayLiteralExpression
  | ts.ConditionalExpression
  | ts.BinaryExpression
  | Call
  | ts.FunctionLikeDeclaration
  | ts.BindingElement
  | Variable;

export function isLiteral(node: ts.Node): node is Literal {
  return ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node);
}

export function isCall(node: ts.Node): node is Call {
  return ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node);
}

function isMerge(node: ts.Node): node is Merge {
  return (
    isLiteral(node) ||
    isCall(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isConditionalExpression(node) ||
    (ts.isBindingElement(node) && node.initializer !== undefined) ||
    (ts.isBinaryExpression(node) && /^(?:&&|\|\||\?\?)=?$/.test(node.operatorToken.getText()))
  );
}

/** Those that a change at the node may bear on: all around it in its statement, and that of the name which it reads. */
export function getMergesAround(checker: ts.TypeChecker, node: ts.Node): Merge[] {
  const merges: Merge[] = [];
  for (let outer = node; !ts.isStatement(outer) && !ts.isSourceFile(outer); outer = outer.parent) {
    if (isMerge(outer)) merges.push(outer);
    const isResult = ts.isReturnStatement(outer.parent) || ts.isYieldExpression(outer.parent);
    const owner = isResult
      ? (ts.findAncestor(outer.parent, ts.isFunctionLike) as ts.FunctionLikeDeclaration)
      : undefined;
    if (owner && !owner.type) merges.push(owner);
  }
  const declaration = ts.isMemberName(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  return declaration?.getSourceFile() === node.getSourceFile() && takesTypeFromWrites(declaration)
    ? [...merges, declaration]
    : merges;
}

function takesTypeFromWrites(node: ts.Node): node is Variable {
  if (!isVariable(node) || node.type) return false;
  const { initializer, parent } = node;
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
  if (isCall(merge)) return [ts.isTaggedTemplateExpression(merge) ? merge.tag : merge.expression];
  if (ts.isArrayLiteralExpression(merge)) return merge.elements;
  if (ts.isConditionalExpression(merge)) return [merge.whenTrue, merge.whenFalse];
  if (ts.isBinaryExpression(merge)) return [merge.left, merge.right];
  if (ts.isBindingElement(merge)) return merge.initializer ? [merge.parent, merge.initializer] : [];
  if (isVariable(merge)) return getMentions(merge).flatMap(getWritten);
  const { body, asteriskToken } = merge;
  const results = body
    ? [...getReturnStatements(body), ...(asteriskToken ? findAll(body, ts.isYieldExpression) : [])]
    : [];
  return results.flatMap(({ expression }) => expression ?? []);
}

export function getSpreadValue(member: ts.Node): ts.Expression | undefined {
  return ts.isSpreadAssignment(member) || ts.isJsxSpreadAttribute(member) ? member.expression : undefined;
}

/** Whether a pattern or a loop writes to the name. No node has the type of that value. */
export function hasUnseenOperand(merge: Merge): boolean {
  return isVariable(merge) && getMentions(merge).some((mention) => isWritten(mention) && !isAssignment(mention.parent));
}

function getMentions(declaration: Variable): ts.Node[] {
  const file = declaration.getSourceFile();
  const scope = ts.findAncestor(declaration, ts.isFunctionLike) ?? file;
  return getNames(file, declaration.name.getText())
    .filter((name) => name !== declaration.name && contains(scope, name))
    .map(withReceiver);
}

/** The values that are assigned to a name here, or added to it as elements. */
function getWritten(mention: ts.Node): readonly ts.Node[] {
  const place = isAccess(mention.parent) && mention.parent.expression === mention ? mention.parent : mention;
  const { parent } = place;
  if (place !== mention && ts.isPropertyAccessExpression(place))
    return ["push", "unshift"].includes(place.name.text) && ts.isCallExpression(parent) ? parent.arguments : [];
  return isAssignment(parent) && parent.left === place ? [parent.right] : [];
}

/** An operator, which stays the author's own where an edit or a translation wraps the operands. */
export function getLandmark(merge: Merge): ts.Node {
  return ts.isConditionalExpression(merge)
    ? merge.questionToken
    : ts.isBinaryExpression(merge)
      ? merge.operatorToken
      : merge;
}

export function isVariable(node: ts.Node): node is Variable {
  return ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node);
}

export function findMergeAfter(trial: Trial, merge: Merge): Merge | undefined {
  const file = merge.getSourceFile();
  if (!trial.isEdited(file)) return merge;
  if (ts.isFunctionLike(merge) || isCall(merge)) return getCounterpart(trial, merge) as Merge | undefined;
  const position = trial.positionAfter(file, getLandmark(merge).getStart());
  const node = position === undefined ? undefined : getNodeAt(trial.fileAfter(file), position);
  return ts.findAncestor(node, ({ kind }) => kind === merge.kind) as Merge | undefined;
}
