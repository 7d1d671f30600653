// Classes that implement a type with an index signature.
import ts from "typescript";
import { withParentheses } from "../../compiler/syntax.js";
import { getIndexSignatures, isAny, isPublic } from "../types/predicates.js";

/** One type in an `implements` clause. */
export interface Contract {
  node: ts.ExpressionWithTypeArguments;
  type: ts.Type;
  signatures: readonly ts.IndexInfo[];
}

export function getContracts(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): Contract[] {
  const clause = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
  return (clause?.types ?? []).map((entry) => {
    const type = checker.getTypeFromTypeNode(entry);
    return { node: entry, type, signatures: getIndexSignatures(checker, type) };
  });
}

/** Whether `implements` makes a class repeat the contract's signatures. One of `any` is met by every class. */
export function forcesSignature({ type, signatures }: Contract): boolean {
  return signatures.some((signature) => !isAny(signature.type) || !type.getStringIndexType());
}

export function getInstanceType(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): ts.Type {
  const type = checker.getTypeAtLocation(node);
  const symbol = type.getSymbol();
  return ts.isClassExpression(node) && symbol ? checker.getDeclaredTypeOfSymbol(symbol) : type;
}

export function getPublicMembers(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): ts.Symbol[] {
  return getInstanceType(checker, node).getProperties().filter(isPublic);
}

export function getVariableName(node: ts.ClassLikeDeclaration): ts.Identifier | undefined {
  const { parent } = withParentheses(node);
  return ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent.name : undefined;
}

export function describeClass(node: ts.ClassLikeDeclaration): string {
  return (node.name ?? getVariableName(node))?.text ?? "(anonymous class)";
}

/** The class's instance type as its own heading can write it. A class expression must first take its variable's name. */
export function printInstanceType(node: ts.ClassLikeDeclaration): string | undefined {
  const parameters = node.typeParameters?.map(({ name }) => name.text).join(", ");
  const typeArguments = parameters === undefined ? "" : `<${parameters}>`;
  const name = node.name ?? getVariableName(node);
  return name && name.text + typeArguments;
}

export interface IndexedClass {
  node: ts.ClassLikeDeclaration;
  /** Those of its contracts that force a signature on it. */
  contracts: Contract[];
}
