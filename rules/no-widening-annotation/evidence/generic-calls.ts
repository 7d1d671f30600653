// What a generic function does with the keys of an argument, judged by its signature as it is written.
import ts from "typescript";
import { resolveAlias } from "../../../src/analysis/types/predicates.js";
import { findMentions, isKeyParameter } from "../../../src/analysis/types/type-parameters.js";
import { resolveCall } from "../../../src/compiler/signatures.js";
import { isStandardLibrary } from "../../../src/compiler/source-files.js";
import { contains } from "../../../src/compiler/syntax.js";

/** `"checks"` other code against them, `"returns"` them in the type of its result, or `"ignores"` them. */
export type KeyRole = "checks" | "returns" | "ignores";

/** How many generic types a type parameter is followed into. */
const MOST_DECLARATIONS = 200;

export function getKeyRole(program: ts.Program, call: ts.CallLikeExpression, index: number): KeyRole {
  const checker = program.getTypeChecker();
  const hasTypeArguments = (call as Partial<ts.CallExpression>).typeArguments !== undefined;
  const declaration = hasTypeArguments ? undefined : resolveCall(checker, call)?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration) || isStandardLibrary(program, declaration.getSourceFile()))
    return "ignores";
  const owner = ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration;
  const taker = (declaration.parameters[index] ?? declaration.parameters.at(-1))?.type;
  const inferred = (owner.typeParameters ?? []).filter(
    (parameter) => taker && findMentions(parameter, taker).length > 0,
  );
  if (!taker || inferred.length === 0) return "ignores";

  const given = ts.isCallOrNewExpression(call) ? (call.arguments?.length ?? 0) : 1;
  const others = declaration.parameters.slice(0, given).flatMap(({ type }) => (type && type !== taker ? [type] : []));
  const checks = (parameter: ts.TypeParameterDeclaration): boolean =>
    isKeyParameter(checker, parameter)
      ? findMentions(parameter, owner).some((mention) => !contains(taker, mention))
      : others.some((type) => isMapped(parameter, type)) || takesKeys(program, parameter, new Set());
  if (inferred.some(checks)) return "checks";
  const { type: result } = declaration;
  return !result || inferred.some((parameter) => findMentions(parameter, result).length > 0) ? "returns" : "ignores";
}

/** Whether a parameter's type has the keys of the type parameter with other values, as `Partial<T>` has. */
function isMapped(parameter: ts.TypeParameterDeclaration, type: ts.TypeNode): boolean {
  const isPartial = ts.isTypeReferenceNode(type) && /Partial$/.test(type.typeName.getText());
  return (isPartial || ts.isMappedTypeNode(type)) && findMentions(parameter, type).length > 0;
}

/** Whether `keyof` makes a type of the parameter's keys, in its own declaration or in a generic type that it is given to. */
function takesKeys(program: ts.Program, parameter: ts.TypeParameterDeclaration, seen: Set<ts.Node>): boolean {
  if (seen.has(parameter) || seen.add(parameter).size > MOST_DECLARATIONS) return false;
  return findMentions(parameter, parameter.parent).some((mention) => {
    if (ts.findAncestor(mention, (outer) => (outer === parameter.parent ? "quit" : ts.isBlock(outer)))) return false;
    for (let node: ts.Node = mention; ts.isTypeNode(node.parent); node = node.parent) {
      const { parent } = node;
      if (ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.KeyOfKeyword) return !onlyCopies(parent);
      if (getTakingParameters(program, node).some((next) => takesKeys(program, next, seen))) return true;
    }
    return false;
  });
}

/** `{ [K in keyof T]: … }` only copies the keys, and `T[keyof T]` only takes the values. */
function onlyCopies(keys: ts.TypeOperatorNode): boolean {
  const { parent } = keys;
  if (ts.isIndexedAccessTypeNode(parent)) return parent.objectType.getText() === keys.type.getText();
  const user = ts.findAncestor(parent, (outer) => !ts.isTypeNode(outer));
  return user !== undefined && ts.isTypeParameterDeclaration(user) && ts.isMappedTypeNode(user.parent);
}

/** The type parameters for which a node is the type argument. Those of the standard library's types only copy it. */
function getTakingParameters(program: ts.Program, argument: ts.Node): ts.TypeParameterDeclaration[] {
  const checker = program.getTypeChecker();
  const { parent } = argument;
  if (!ts.isTypeReferenceNode(parent) && !ts.isExpressionWithTypeArguments(parent)) return [];
  const index = parent.typeArguments?.indexOf(argument as ts.TypeNode) ?? -1;
  const symbol = checker.getSymbolAtLocation(ts.isTypeReferenceNode(parent) ? parent.typeName : parent.expression);
  return ((symbol && resolveAlias(checker, symbol).declarations) ?? [])
    .filter((declaration) => !isStandardLibrary(program, declaration.getSourceFile()))
    .flatMap((declaration) => (declaration as ts.InterfaceDeclaration).typeParameters?.[index] ?? []);
}
