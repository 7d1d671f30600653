// The parts of a function that each kind of finding looks at.
import ts from "typescript";
import { findReferences, getReferenceExpression } from "../../src/analysis/usage/references.js";
import { getReturnStatements, hasModifier, withParentheses } from "../../src/compiler/syntax.js";

export type Returning =
  ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction | ts.MethodDeclaration | ts.GetAccessorDeclaration;

export function isFunction(node: ts.Node): node is Returning {
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isFunctionExpression(node) ||
    ts.isArrowFunction(node) ||
    ts.isMethodDeclaration(node) ||
    ts.isGetAccessorDeclaration(node)
  );
}

export function getResultNode(node: Returning): ts.TypeNode | undefined {
  const { type } = node;
  if (!type || !hasModifier(node, ts.SyntaxKind.AsyncKeyword))
    return type && !ts.isTypePredicateNode(type) ? type : undefined;
  return ts.isTypeReferenceNode(type) && type.typeName.getText() === "Promise" ? type.typeArguments?.[0] : undefined;
}

/** What the function returns, unless it has no body, no result, or a `return` without a value. */
export function getReturnedValues({ body }: Pick<Returning, "body">): ts.Expression[] | undefined {
  if (!body) return undefined;
  const values = ts.isBlock(body) ? getReturnStatements(body).map(({ expression }) => expression) : [body];
  return values.length > 0 && values.every((value) => value !== undefined) ? values : undefined;
}

function getName(node: Returning): ts.MemberName | undefined {
  const holder = ts.isExpression(node) ? withParentheses(node).parent : node;
  const { name } = holder as ts.NamedDeclaration;
  return name && ts.isMemberName(name) ? name : undefined;
}

export function getReferences(program: ts.Program, node: Returning): ts.Node[] {
  const name = getName(node);
  return name ? [...findReferences(program, name)].map(getReferenceExpression) : [];
}

/** The overloads and the implementation of a function, or a getter and its setter. */
export function getSiblings(checker: ts.TypeChecker, node: Returning): ts.FunctionLikeDeclaration[] {
  const symbol = ts.isExpression(node) || !node.name ? undefined : checker.getSymbolAtLocation(node.name);
  return (symbol?.declarations?.filter(ts.isFunctionLike) ?? [node]) as ts.FunctionLikeDeclaration[];
}
