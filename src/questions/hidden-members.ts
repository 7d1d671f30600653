// What a written type hides of the object literals that it stands for.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { describeKey, getIndexSignatures, getSameProperty, getSignatureFor, isCallable } from "./types.js";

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
