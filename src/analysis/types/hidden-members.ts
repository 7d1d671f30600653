// What a written type hides of the object literals that it stands for.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  describeKey,
  getIndexSignatures,
  getParameterType,
  getSameProperty,
  getSignatureFor,
  isAnyOrUnknown,
  isCallable,
} from "./predicates.js";

export interface HiddenMember {
  name: string;
  /** A function whose parameters or result the written type blurs. */
  isSignature: boolean;
  /** Such a function, whose calls the written type takes without checking an argument, or whose result it leaves open. */
  isUnchecked: boolean;
}

/** Whether a value of this type may have keys that the type does not name. */
export function isOpenType(checker: ts.TypeChecker, type: ts.Type): boolean {
  return tsutils
    .unionConstituents(type)
    .some((member) => member.flags & ts.TypeFlags.NonPrimitive || getIndexSignatures(checker, member).length > 0);
}

export function getLiteralMembers(checker: ts.TypeChecker, literals: readonly ts.Expression[]): ts.Symbol[] {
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
  return getLiteralMembers(checker, literals).flatMap((member) => {
    if (options.some((option) => getSameProperty(checker, option, member))) return [];
    const precise = checker.getTypeOfSymbol(member);
    const blurred = options.map((option) => getSignatureFor(checker, option, member)?.type).find(Boolean);
    const isSignature = isCallable(precise) && !(blurred && hasSameSignature(checker, blurred, precise));
    const isUnchecked = isSignature && blurred !== undefined && checksLess(checker, blurred, precise);
    return [{ name: describeKey(checker, member), isSignature, isUnchecked }];
  });
}

function checksLess(checker: ts.TypeChecker, wide: ts.Type, precise: ts.Type): boolean {
  const listSignatures = (type: ts.Type): ts.Signature[] => [
    ...type.getCallSignatures(),
    ...type.getConstructSignatures(),
  ];
  const [own] = listSignatures(precise);
  const isOpen = (type: ts.Type | undefined): boolean => type !== undefined && isAnyOrUnknown(type);
  const isLoose = (signature: ts.Signature): boolean =>
    own !== undefined &&
    ((isOpen(checker.getAwaitedType(signature.getReturnType())) &&
      !isOpen(checker.getAwaitedType(own.getReturnType()))) ||
      signature.parameters.some(
        (_, index) =>
          isOpen(getParameterType(checker, signature, index)) && !isOpen(getParameterType(checker, own, index)),
      ));
  return tsutils
    .unionConstituents(wide)
    .some((option) => option.getSymbol()?.name === "Function" || listSignatures(option).some(isLoose));
}

function hasSameSignature(checker: ts.TypeChecker, wide: ts.Type, precise: ts.Type): boolean {
  const [[left], [right]] = [wide.getCallSignatures(), precise.getCallSignatures()];
  if (!left || !right || left.getReturnType() !== right.getReturnType()) return false;
  const typesOf = (signature: ts.Signature): ts.Type[] =>
    signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter));
  const wideTypes = typesOf(left);
  return typesOf(right).every((type, index) => type === wideTypes[index]);
}
