// Calls whose result has keys that the code spells out, as a literal's are.
import ts from "typescript";
import { isOpenType } from "../../../src/analysis/types/hidden-members.js";
import { spellsOutKeys } from "../../../src/analysis/types/object-literals.js";
import { getLiteralKeys, hasOwnStructure, isCallable, isOptional } from "../../../src/analysis/types/predicates.js";
import { skipParentheses } from "../../../src/compiler/syntax.js";
import { lazy } from "../../../src/utils/memoize.js";

/** The call that a value is, if its result has the keys of a literal: one that it is given, or one that it returns. */
export function getCallWithKnownKeys(
  checker: ts.TypeChecker,
  value: ts.Expression,
  wide: ts.Type,
): ts.Expression | undefined {
  const outer = skipParentheses(value);
  const call = ts.isAwaitExpression(outer) ? skipParentheses(outer.expression) : outer;
  if (!ts.isCallExpression(call) || !isOpenType(checker, wide)) return undefined;
  const result = checker.getTypeAtLocation(outer);
  if (!hasOwnStructure(result) || isCallable(result) || checker.getIndexInfosOfType(result).length > 0)
    return undefined;
  const getGiven = lazy(() => new Set(call.arguments.flatMap((argument) => listGivenKeys(checker, argument))));
  const isSpeltOut = (member: ts.Symbol): boolean => {
    const literal = member.declarations?.[0]?.parent;
    return (
      !isOptional(member) &&
      (literal && ts.isObjectLiteralExpression(literal) ? spellsOutKeys(checker, literal) : getGiven().has(member.name))
    );
  };
  return result.getProperties().length > 0 && result.getProperties().every(isSpeltOut) ? outer : undefined;
}

/** The keys of a literal, or the strings in a list. */
function listGivenKeys(checker: ts.TypeChecker, argument: ts.Expression): string[] {
  const type = checker.getTypeAtLocation(argument);
  const literal = type.getSymbol()?.valueDeclaration;
  if (literal && ts.isObjectLiteralExpression(literal))
    return spellsOutKeys(checker, literal) ? type.getProperties().map(({ name }) => name) : [];
  const isSure = ts.isArrayLiteralExpression(argument) || checker.isTupleType(type);
  return getLiteralKeys(checker, (isSure && type.getNumberIndexType()) || type) ?? [];
}
