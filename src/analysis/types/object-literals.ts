import ts from "typescript";
import { isConstAssertion, skipParentheses } from "../../compiler/syntax.js";
import { getIndexSignatures, getLiteralKeys, isAny, resolveAlias } from "./predicates.js";

/** The object literals that an expression comes to, if it is nothing but those: also frozen, or behind a condition. */
export function getLiterals(expression: ts.Expression): ts.ObjectLiteralExpression[] | undefined {
  const node = skipParentheses(expression);
  if (ts.isObjectLiteralExpression(node)) return [node];
  if (isConstAssertion(node) || ts.isSatisfiesExpression(node))
    return getLiterals((node as ts.AsExpression).expression);
  if (ts.isConditionalExpression(node)) {
    const [whenTrue, whenFalse] = [getLiterals(node.whenTrue), getLiterals(node.whenFalse)];
    return whenTrue && whenFalse && [...whenTrue, ...whenFalse];
  }
  const isFrozen =
    ts.isCallExpression(node) && !node.typeArguments && /^Object\.(?:freeze|seal)$/.test(node.expression.getText());
  return isFrozen && node.arguments[0] ? getLiterals(node.arguments[0]) : undefined;
}

/** Whether every key of the literal is known: it spreads no dictionary and computes no key at run time. */
export function spellsOutKeys(checker: ts.TypeChecker, literal: ts.Expression): boolean {
  if (!ts.isObjectLiteralExpression(literal)) return true;
  // A mere copy of a declared type shows nothing of its own, and the value may have more keys than its type.
  const isCopy = (property: ts.Node): boolean =>
    ts.isSpreadAssignment(property) &&
    !((checker.getTypeAtLocation(property.expression).getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral);
  if (literal.properties.length > 0 && literal.properties.every(isCopy)) return false;
  return literal.properties.every((property) => {
    if (ts.isSpreadAssignment(property)) {
      if (isCheckedDictionaryElsewhere(checker, property.expression)) return false;
      const spread = checker.getTypeAtLocation(property.expression);
      return (spread.isUnion() ? spread.types : [spread]).every(
        (type) =>
          !isAny(type) &&
          !(type.flags & (ts.TypeFlags.Instantiable | ts.TypeFlags.NonPrimitive)) &&
          getIndexSignatures(checker, type).length === 0,
      );
    }
    if (!ts.isComputedPropertyName(property.name)) return true;
    return getLiteralKeys(checker, checker.getTypeAtLocation(property.name.expression))?.length === 1;
  });
}

/**
 * An object of another file that `satisfies` a dictionary type counts as the dictionary it was before that fix. Else the
 * fix there would make one possible here, which only a second run would find.
 */
function isCheckedDictionaryElsewhere(checker: ts.TypeChecker, value: ts.Expression): boolean {
  const symbol = checker.getSymbolAtLocation(value);
  const declaration = symbol && resolveAlias(checker, symbol).valueDeclaration;
  const { initializer } = (declaration ?? {}) as { initializer?: ts.Expression };
  if (!initializer || !ts.isSatisfiesExpression(initializer) || initializer.getSourceFile() === value.getSourceFile())
    return false;
  return getIndexSignatures(checker, checker.getTypeFromTypeNode(initializer.type)).length > 0;
}

/** Literals with different keys are entries of a dictionary, not one shape. */
export function haveSameKeys(checker: ts.TypeChecker, literals: readonly ts.Expression[]): boolean {
  const listKeys = (literal: ts.Node): string =>
    checker
      .getTypeAtLocation(literal)
      .getProperties()
      .map(({ name }) => name)
      .sort()
      .join();
  return new Set(literals.map(listKeys)).size === 1;
}
