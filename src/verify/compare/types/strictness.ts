// Assignability is not transitive: a value may fit a type with an `any`, a method, or fewer members or parameters, and not
// another type which that one fits.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  getParameterType,
  getSameProperty,
  getTypeArguments,
  isAny,
  isUntypedFunction,
} from "../../../analysis/types/predicates.js";
import { WalkLimit } from "../../../analysis/types/walk.js";
import { checksValues, isDeclaredAsMethod, PairMap } from "./type-facts.js";

const MAX_DEPTH = 12;

/** Whether all that fits `root` fits `otherRoot` too. In doubt it says no. */
export function asksAsMuchAs(checker: ts.TypeChecker, root: ts.Type, otherRoot: ts.Type): boolean {
  const [limit, entered] = [new WalkLimit(MAX_DEPTH), new PairMap<boolean>()];

  function implies(type: ts.Type, other: ts.Type): boolean {
    if (type === other || !checksValues(other)) return true;
    if (isAny(type) || !checker.isTypeAssignableTo(type, other)) return false;
    const known = entered.get(type, other);
    if (known !== undefined) return known;
    entered.set(type, other, true);
    const result = limit.descend(() => impliesByParts(type, other)) ?? false;
    entered.set(type, other, result);
    return result;
  }

  function impliesByParts(type: ts.Type, other: ts.Type): boolean {
    if (type.isUnion()) return type.types.every((option) => implies(option, other));
    if (other.isUnion()) return other.types.some((option) => implies(type, option));
    if (!(other.flags & ts.TypeFlags.StructuredType) || isUntypedFunction(other)) return true;
    if (tsutils.isTypeReference(type) && tsutils.isTypeReference(other) && type.target === other.target) {
      const wanted = getTypeArguments(checker, other);
      return getTypeArguments(checker, type).every((part, index) => implies(part, wanted[index] ?? part));
    }
    const hasMember = (member: ts.Symbol): boolean => {
      const own = getSameProperty(checker, type, member);
      return own !== undefined && implies(checker.getTypeOfSymbol(own), checker.getTypeOfSymbol(member));
    };
    const hasEntries = (wanted: ts.IndexInfo): boolean =>
      checker.getIndexInfosOfType(type).some((own) => own.keyType === wanted.keyType && implies(own.type, wanted.type));
    return (
      other.getProperties().every(hasMember) &&
      checker.getIndexInfosOfType(other).every(hasEntries) &&
      other.getCallSignatures().every((wanted) => type.getCallSignatures().some((own) => impliesCall(own, wanted)))
    );
  }

  function impliesCall(own: ts.Signature, wanted: ts.Signature): boolean {
    const getTaken = (signature: ts.Signature): (ts.Type | undefined)[] =>
      signature.parameters.map((_, index) => getParameterType(checker, signature, index));
    const takesAnything = wanted.parameters.length > 0 && !getTaken(wanted).some(checksValues);
    const isStrict =
      own.parameters.length === wanted.parameters.length &&
      getTaken(own).every((type) => checksValues(type) && (!isDeclaredAsMethod(own) || isDeclaredAsMethod(wanted)));
    const result = wanted.getReturnType();
    return (
      (takesAnything || isStrict) && ((result.flags & ts.TypeFlags.Void) !== 0 || implies(own.getReturnType(), result))
    );
  }

  return implies(root, otherRoot);
}
