// The places at which the compiler merges the types of several values into one.
import ts from "typescript";
import {
  contains,
  findAll,
  getNames,
  getNodeAt,
  getReturnStatements,
  isAccess,
  isAssignment,
  isWrapper,
  withReceiver,
} from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { getCounterpart } from "../typed-nodes.js";

type MergingExpression =
  ts.ObjectLiteralExpression | ts.ArrayLiteralExpression | ts.ConditionalExpression | ts.BinaryExpression;

/** Also the results of a function, a default in a pattern, and what is assigned to a name that has no type. */
export type Merge =
  MergingExpression | ts.FunctionLikeDeclaration | ts.BindingElement | ts.VariableDeclaration | ts.PropertyDeclaration;

function isMergingExpression(node: ts.Node): node is MergingExpression {
  return (
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isConditionalExpression(node) ||
    (ts.isBinaryExpression(node) && /^(?:&&|\|\||\?\?)=?$/.test(node.operatorToken.getText()))
  );
}

/** Those into whose types a node's type flows without passing a name or a call. */
export function getMergesAround(checker: ts.TypeChecker, node: ts.Node): Merge[] {
  const isPart = (outer: ts.Node): boolean =>
    isMergingExpression(outer) ||
    isWrapper(outer) ||
    ts.isAwaitExpression(outer) ||
    ts.isSpreadElement(outer) ||
    ts.isObjectLiteralElementLike(outer);
  const merges: Merge[] = [];
  let outer = withReceiver(node);
  for (; isPart(outer.parent); outer = outer.parent) if (isMergingExpression(outer.parent)) merges.push(outer.parent);
  const declaration = findMergingDeclaration(checker, outer);
  return declaration ? [...merges, declaration] : merges;
}

function findMergingDeclaration(checker: ts.TypeChecker, value: ts.Node): Merge | undefined {
  const { parent } = value;
  if (ts.isBindingElement(parent)) return parent.initializer && parent;
  if (ts.isReturnStatement(parent) || ts.isYieldExpression(parent)) {
    const owner = ts.findAncestor(parent, ts.isFunctionLike) as ts.FunctionLikeDeclaration | undefined;
    return owner?.type ? undefined : owner;
  }
  const declaration = findReceivers(value)
    .map((receiver) => checker.getSymbolAtLocation(receiver)?.valueDeclaration)
    .find((each) => each !== undefined && takesTypeFromWrites(each));
  return declaration?.getSourceFile() === value.getSourceFile() ? declaration : undefined;
}

/** What a value is assigned to, or added to as an element. */
function findReceivers(value: ts.Node): ts.Node[] {
  const { parent } = value;
  if (isAssignment(parent) && parent.right === value)
    return ts.isElementAccessExpression(parent.left) ? [parent.left.expression] : [parent.left];
  const callee = ts.isCallExpression(parent) && parent.expression !== value ? parent.expression : undefined;
  return callee && ts.isPropertyAccessExpression(callee) && isAdding(callee) ? [callee.expression] : [];
}

function isAdding({ name }: ts.PropertyAccessExpression): boolean {
  return name.text === "push" || name.text === "unshift";
}

function takesTypeFromWrites(node: ts.Node): node is ts.VariableDeclaration | ts.PropertyDeclaration {
  if (!(ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) || node.type) return false;
  const { initializer } = node;
  if (!initializer) return true;
  return ts.isArrayLiteralExpression(initializer)
    ? initializer.elements.length === 0
    : initializer.kind === ts.SyntaxKind.NullKeyword ||
        (ts.isIdentifier(initializer) && initializer.text === "undefined");
}

/** For a pattern's default, the pattern stands for the value that it takes apart. */
export function getOperands(merge: Merge): readonly ts.Node[] {
  if (ts.isObjectLiteralExpression(merge))
    return merge.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
  if (ts.isArrayLiteralExpression(merge)) return merge.elements;
  if (ts.isConditionalExpression(merge)) return [merge.whenTrue, merge.whenFalse];
  if (ts.isBinaryExpression(merge)) return [merge.left, merge.right];
  if (ts.isBindingElement(merge)) return merge.initializer ? [merge.parent, merge.initializer] : [];
  if (ts.isVariableDeclaration(merge) || ts.isPropertyDeclaration(merge)) return getWrittenValues(merge);
  const results = merge.body
    ? [...getReturnStatements(merge.body), ...(merge.asteriskToken ? findAll(merge.body, ts.isYieldExpression) : [])]
    : [];
  return results.flatMap(({ expression }) => expression ?? []);
}

function getWrittenValues(declaration: ts.VariableDeclaration | ts.PropertyDeclaration): ts.Node[] {
  const file = declaration.getSourceFile();
  const scope = ts.findAncestor(declaration, ts.isFunctionLike) ?? file;
  return getNames(file, declaration.name.getText())
    .filter((name) => contains(scope, name))
    .map(withReceiver)
    .flatMap((mention): readonly ts.Node[] => {
      const place = isAccess(mention.parent) && mention.parent.expression === mention ? mention.parent : mention;
      const { parent } = place;
      if (place !== mention && ts.isPropertyAccessExpression(place))
        return isAdding(place) && ts.isCallExpression(parent) ? parent.arguments : [];
      return isAssignment(parent) && parent.left === place ? [parent.right] : [];
    });
}

export function findMergeAfter(trial: Trial, merge: Merge): Merge | undefined {
  const file = merge.getSourceFile();
  if (!trial.isEdited(file)) return merge;
  if (ts.isFunctionLike(merge)) return getCounterpart(trial, merge) as Merge | undefined;
  const token = ts.isConditionalExpression(merge)
    ? merge.questionToken
    : ts.isBinaryExpression(merge)
      ? merge.operatorToken
      : merge;
  const position = trial.positionAfter(file, token.getStart());
  const node = position === undefined ? undefined : getNodeAt(trial.fileAfter(file), position);
  return ts.findAncestor(node, ({ kind }) => kind === merge.kind) as Merge | undefined;
}
