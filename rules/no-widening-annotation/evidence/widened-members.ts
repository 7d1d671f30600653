// What a type without an index signature hides of a literal.
import * as tsutils from "ts-api-utils";
import type ts from "typescript";
import { getLiteralMembers } from "../../../src/analysis/types/hidden-members.js";
import { describeKey, getSameProperty, isAny, isCallable, isOptional } from "../../../src/analysis/types/predicates.js";

/** The members that a closed type names, and to which the literals give a more precise type. */
export function getWidenedMembers(
  checker: ts.TypeChecker,
  wide: ts.Type,
  literals: readonly ts.Expression[],
): string[] {
  const precise = literals.map((literal) => checker.getTypeAtLocation(literal));
  return getLiteralMembers(checker, literals)
    .filter((member) => {
      const declared = getSameProperty(checker, wide, member);
      if (!declared) return wide.isUnion();
      const given = precise.map((type) => getSameProperty(checker, type, member));
      if (!given.every((property) => property !== undefined)) return false;
      if (isOptional(declared) && !given.some(isOptional)) return true;
      const declaredType = checker.getTypeOfSymbol(declared);
      const givenTypes = given.map((property) => checker.getTypeOfSymbol(property));
      if (isAny(declaredType)) return !givenTypes.some(isAny);
      return tsutils
        .unionConstituents(declaredType)
        .some((option) => !givenTypes.some((type) => isAsWide(checker, option, type)));
    })
    .map((member) => describeKey(checker, member));
}

function isAsWide(checker: ts.TypeChecker, declared: ts.Type, given: ts.Type): boolean {
  // A function that ignores a parameter gains nothing by saying so.
  if (isCallable(declared) && isCallable(given)) {
    const [[wide], [precise]] = [declared.getCallSignatures(), given.getCallSignatures()];
    const takesAnything = wide?.parameters.some((parameter) =>
      checker.typeToString(checker.getTypeOfSymbol(parameter)).startsWith("any"),
    );
    return (
      !wide || !precise || (!takesAnything && checker.isTypeAssignableTo(wide.getReturnType(), precise.getReturnType()))
    );
  }
  return checker.isTypeAssignableTo(declared, given);
}
