// What a written type hides of the object literals that it stands for.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  describeKey,
  getIndexSignatures,
  getSameProperty,
  getSignatureFor,
  isAny,
  isCallable,
  isOptional,
} from "./types.js";

export interface HiddenMember {
  name: string;
  /** A function whose parameters or result the written type blurs. */
  isSignature: boolean;
}

/** Whether a value of this type may have keys that the type does not name. */
export function isOpenType(checker: ts.TypeChecker, type: ts.Type): boolean {
  return tsutils
    .unionConstituents(type)
    .some((member) => member.flags & ts.TypeFlags.NonPrimitive || getIndexSignatures(checker, member).length > 0);
}

function getMembers(checker: ts.TypeChecker, literals: readonly ts.Expression[]): ts.Symbol[] {
  const members = literals.flatMap((literal) => checker.getTypeAtLocation(literal).getProperties());
  return [...new Map(members.map((member) => [member.escapedName, member])).values()];
}

/** The members of the literals that an open type leaves to its index signature, or does not show at all. */
export function getHiddenMembers(
  checker: ts.TypeChecker,
  wide: ts.Type,
  literals: readonly ts.Expression[],
): HiddenMember[] {
  const options = tsutils.unionConstituents(wide);
  return getMembers(checker, literals).flatMap((member) => {
    if (options.some((option) => getSameProperty(checker, option, member))) return [];
    const precise = checker.getTypeOfSymbol(member);
    const blurred = options.map((option) => getSignatureFor(checker, option, member)?.type).find(Boolean);
    return [
      {
        name: describeKey(checker, member),
        isSignature: isCallable(precise) && !(blurred && hasSameSignature(checker, blurred, precise)),
      },
    ];
  });
}

function hasSameSignature(checker: ts.TypeChecker, wide: ts.Type, precise: ts.Type): boolean {
  const [[left], [right]] = [wide.getCallSignatures(), precise.getCallSignatures()];
  if (!left || !right || left.getReturnType() !== right.getReturnType()) return false;
  const typesOf = (signature: ts.Signature): ts.Type[] =>
    signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter));
  const wideTypes = typesOf(left);
  return typesOf(right).every((type, index) => type === wideTypes[index]);
}

/** The members that a closed type names, and to which the literals give a more precise type. */
export function getWidenedMembers(
  checker: ts.TypeChecker,
  wide: ts.Type,
  literals: readonly ts.Expression[],
): string[] {
  const precise = literals.map((literal) => checker.getTypeAtLocation(literal));
  return getMembers(checker, literals)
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
