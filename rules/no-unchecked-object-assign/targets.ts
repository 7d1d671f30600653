// The object that a call writes into, and whether its type is meant to be all of it.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getLiterals } from "../../src/analysis/types/object-literals.js";
import { hasOwnStructure, isArrayOrTuple, isCallable } from "../../src/analysis/types/predicates.js";
import { isProjectFile, isStandardLibrary } from "../../src/compiler/source-files.js";
import {
  getNames,
  isAccess,
  isAssertion,
  isAssignment,
  skipParentheses,
  skipWrappers,
  withParentheses,
} from "../../src/compiler/syntax.js";
import type { Copier } from "./callees.js";

export interface Target extends Copier {
  node: ts.Expression;
  type: ts.Type;
  /** Adding members is the point of the call, so only a near miss of a known key is reported. */
  isExtended: boolean;
  /** The result is used, and its type has the members of the sources. */
  isResultUsed: boolean;
}

export function getTarget(
  program: ts.Program,
  call: ts.CallExpression,
  argument: ts.Expression,
  copier: Copier,
): Target | undefined {
  const checker = program.getTypeChecker();
  const node = skipWrappers(argument);
  const isThis = node.kind === ts.SyntaxKind.ThisKeyword;
  // Anything else makes a new value. A cast says that the author has left the type behind on purpose.
  if (!(isThis || ts.isIdentifier(node) || isAccess(node)) || isAssertion(skipParentheses(argument))) return undefined;
  if (isUndeclaredLiteral(checker, node) || isStub(checker, node)) return undefined;
  const written = checker.getTypeAtLocation(argument).getNonNullableType();
  const type = checker.getApparentType(written);
  const isGeneric = !isThis && type !== written;
  const shapes = tsutils.unionConstituents(type);
  if (
    !(written.flags & ts.TypeFlags.StructuredOrInstantiable) ||
    !shapes.every(
      (shape) => hasOwnStructure(shape) && !isArrayOrTuple(checker, shape) && shape.getProperties().length > 0,
    )
  )
    return undefined;
  // A style takes a number too, and turns it into a string.
  if (type.getSymbol()?.name.startsWith("CSSStyle")) return undefined;
  const isResultUsed = !isThis && !isDiscarded(call);
  const isForeign =
    type.getSymbol()?.declarations?.some((declaration) => isStandardLibrary(program, declaration.getSourceFile())) ??
    false;
  const isHost = /(?:^|\.)(?:prototype|globalThis|global|exports)$/.test(node.getText());
  // A class without fields of its own, or of a base class, is there to carry whatever it is given.
  const isField = ({ valueDeclaration: member }: ts.Symbol): boolean =>
    member !== undefined &&
    (ts.isPropertyDeclaration(member) || ts.isParameter(member) || ts.isSetAccessorDeclaration(member));
  const holdsAnything =
    isThis && (type.getSymbol()?.declarations ?? []).every(ts.isClassLike) && !type.getProperties().some(isField);
  return {
    ...copier,
    node,
    type,
    isResultUsed,
    isExtended:
      isGeneric ||
      holdsAnything ||
      isHost ||
      isForeign ||
      shapes.some(isCallable) ||
      (isLocalValue(checker, node) && (isResultUsed || isLibraryInstance(program, node))),
  };
}

/** A variable whose type is only what its first literal showed, or a literal inside that. Nobody said that this is all. */
function isUndeclaredLiteral(checker: ts.TypeChecker, node: ts.Expression): boolean {
  let root = node;
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  const declared = ts.isIdentifier(root) ? checker.getSymbolAtLocation(root)?.valueDeclaration : undefined;
  const declaration =
    declared && ts.isBindingElement(declared) ? ts.walkUpBindingElementsAndPatterns(declared) : declared;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type || !declaration.initializer)
    return false;
  const { initializer } = declaration;
  const isEarlier = initializer.getSourceFile() === root.getSourceFile() && initializer.end <= root.pos;
  const isAlias = isEarlier && (ts.isIdentifier(initializer) || ts.isPropertyAccessExpression(initializer));
  const isLiteral = (type: ts.Type): boolean => ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0;
  const isChecked = ts.isSatisfiesExpression(skipParentheses(initializer));
  return (
    !isChecked &&
    (isAlias ? isUndeclaredLiteral(checker, initializer) : getLiterals(initializer) !== undefined) &&
    tsutils.unionConstituents(checker.getTypeAtLocation(node)).every(isLiteral)
  );
}

/** A variable, or a part of one, that holds what a cast through `unknown` or `any` made. Its type was never true. */
function isStub(checker: ts.TypeChecker, node: ts.Expression): boolean {
  let root = node;
  while (isAccess(root)) root = skipWrappers(root.expression);
  const declaration = ts.isIdentifier(root) ? checker.getSymbolAtLocation(root)?.valueDeclaration : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return false;
  const assigned = getNames(declaration.getSourceFile(), declaration.name.text).flatMap((name) =>
    isAssignment(name.parent) &&
    name.parent.left === name &&
    checker.getSymbolAtLocation(name)?.valueDeclaration === declaration
      ? [name.parent.right]
      : [],
  );
  const isForced = (value: ts.Expression): boolean =>
    isAssertion(value) &&
    (value.type.kind === ts.SyntaxKind.AnyKeyword || isAssertion(skipParentheses(value.expression)));
  const values = [...(declaration.initializer ? [declaration.initializer] : []), ...assigned].map(skipParentheses);
  return values.length > 0 && values.every(isForced);
}

function isDiscarded(call: ts.CallExpression): boolean {
  const { parent } = withParentheses(call);
  if (!ts.isArrowFunction(parent)) return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
  const taker = ts.isCallExpression(parent.parent) ? parent.parent.expression.getText() : "";
  return !/\.(?:map|flatMap|reduce|then)$/.test(taker);
}

/** A variable that the function made itself, and that `Object.assign` goes on building. */
function isLocalValue(checker: ts.TypeChecker, node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  return (
    declaration !== undefined &&
    ts.isVariableDeclaration(declaration) &&
    declaration.initializer !== undefined &&
    ts.findAncestor(declaration, ts.isFunctionLike) === ts.findAncestor(node, ts.isFunctionLike)
  );
}

/** A variable whose type is only the library class that `new` made it of, as a stub that starts as an event emitter. */
function isLibraryInstance(program: ts.Program, name: ts.Expression): boolean {
  const checker = program.getTypeChecker();
  const { type, initializer } = checker.getSymbolAtLocation(name)?.valueDeclaration as ts.VariableDeclaration;
  const declaration = checker.getTypeAtLocation(name).getSymbol()?.declarations?.[0];
  return (
    !type &&
    initializer !== undefined &&
    ts.isNewExpression(initializer) &&
    declaration !== undefined &&
    !isProjectFile(program, declaration.getSourceFile())
  );
}
