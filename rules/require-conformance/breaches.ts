// Holds the members of a type to a contract.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findObstacles, isCurable } from "../../src/analysis/types/assignability.js";
import {
  coversKey,
  getIndexSignatures,
  getParameterType,
  getSameProperty,
  hasOwnStructure,
  isAny,
  isCallable,
  isOptional,
  isPublic,
} from "../../src/analysis/types/predicates.js";
import { WalkLimit } from "../../src/analysis/types/walk.js";
import { findNearMiss } from "../../src/utils/near-misses.js";

export type Breach = (
  | { kind: "missing"; members: ts.Symbol[] }
  | { kind: "member"; member: ts.Symbol; actual: ts.Type; expected: ts.Type }
  | { kind: "optional"; member: ts.Symbol }
  | { kind: "misspelt"; member: ts.Symbol; meant: string }
  | { kind: "whole" }
) & {
  /** The members that lead down to it, outermost first. */
  path?: ts.Symbol[];
};

const MAX_DEPTH = 8;
const MOST_PARTS = 200;

/** An interface or a class conforms when its members do, though it has no implicit index signature. */
export function findBreaches(
  checker: ts.TypeChecker,
  subject: ts.Type,
  contract: ts.Type,
  limit = new WalkLimit(MAX_DEPTH, MOST_PARTS),
): Breach[] {
  const misspelt = findMisspelt(subject, contract);
  if (misspelt.length > 0 || conforms(checker, subject, contract)) return misspelt;
  if (subject.isUnion()) return subject.types.flatMap((option) => findBreaches(checker, option, contract, limit));
  const options = tsutils
    .unionConstituents(contract)
    .filter(hasOwnStructure)
    .map((option) => compareMembers(checker, subject, option, limit));
  const weigh = (breaches: readonly Breach[]): number =>
    breaches.reduce((sum, breach) => sum + (breach.kind === "missing" ? breach.members.length : 1), 0);
  return options.sort((left, right) => weigh(left) - weigh(right))[0] ?? [{ kind: "whole" }];
}

/** A member that the contract does not know, where an optional one of nearly that name is absent. */
function findMisspelt(subject: ts.Type, contract: ts.Type): Breach[] {
  const absent = contract.getProperties().filter((named) => !subject.getProperty(named.name));
  if (!absent.every(isOptional)) return [];
  return subject
    .getProperties()
    .filter((member) => isPublic(member) && !contract.getProperty(member.name))
    .flatMap((member) => {
      const meant = findNearMiss(
        member.name,
        absent.map(({ name }) => name),
      );
      return meant === undefined ? [] : [{ kind: "misspelt" as const, member, meant }];
    });
}

function conforms(checker: ts.TypeChecker, actual: ts.Type, expected: ts.Type): boolean {
  return (
    checker.isTypeAssignableTo(checker.getWidenedType(actual), expected) ||
    checker.isTypeAssignableTo(actual, expected) ||
    isCurable(findObstacles(checker, actual, expected, true))
  );
}

function compareMembers(checker: ts.TypeChecker, subject: ts.Type, contract: ts.Type, limit: WalkLimit): Breach[] {
  const signatures = getIndexSignatures(checker, contract).filter(({ type }) => !isAny(type));
  const breaches = subject
    .getProperties()
    .filter(isPublic)
    .flatMap((member): Breach[] => {
      const named = getSameProperty(checker, contract, member);
      if (named && isOptional(member) && !isOptional(named)) return [{ kind: "optional", member }];
      const declared = checker.getTypeOfSymbol(member);
      const values = tsutils
        .unionConstituents(declared)
        .filter((value) => !(isOptional(member) && value.flags & ts.TypeFlags.Undefined));
      const wanted = named
        ? [checker.getTypeOfSymbol(named)]
        : signatures.filter(({ keyType }) => coversKey(keyType, member)).map(({ type }) => type);
      const expected = wanted.find((type) => !values.every((value) => conforms(checker, value, type)));
      if (!expected) return [];
      const inner = limit.descend(() => findInnerBreaches(checker, values, expected, limit)) ?? [];
      if (inner.length === 0) return [{ kind: "member", member, actual: declared, expected }];
      return inner.map((breach) => ({ ...breach, path: [member, ...(breach.path ?? [])] }));
    });
  const members = contract.getProperties().filter((named) => {
    const own = getSameProperty(checker, subject, named);
    return !isOptional(named) && !(own && isPublic(own));
  });
  const hasLooseSignature = getIndexSignatures(checker, subject).some((own) =>
    signatures.some(
      ({ keyType, type }) => checker.isTypeAssignableTo(own.keyType, keyType) && !conforms(checker, own.type, type),
    ),
  );
  if (members.length > 0) breaches.unshift({ kind: "missing", members });
  const isWrongKind =
    hasLooseSignature || (isCallable(contract) && breaches.length === 0 && !hasCallsOf(checker, subject, contract));
  return isWrongKind ? [...breaches, { kind: "whole" }] : breaches;
}

/** What is wrong inside a member that is a plain object, as its contract asks, or a list of them. */
function findInnerBreaches(
  checker: ts.TypeChecker,
  [actual, other]: readonly ts.Type[],
  expected: ts.Type,
  limit: WalkLimit,
): Breach[] {
  if (!actual || other) return [];
  // Of a union such as a JSON type, the value is meant for the one option of its kind.
  const [wanted, similar] = tsutils
    .unionConstituents(expected)
    .filter((option) => hasOwnStructure(option) && checker.isArrayType(option) === checker.isArrayType(actual));
  if (!wanted) return [];
  if (checker.isArrayType(actual) && !similar) {
    const [elements, element] = [actual.getNumberIndexType(), wanted.getNumberIndexType()];
    return elements && element
      ? tsutils
          .unionConstituents(elements)
          .flatMap((each) => limit.descend(() => findInnerBreaches(checker, [each], element, limit)) ?? [])
      : [];
  }
  const isPlain = (type: ts.Type): boolean =>
    hasOwnStructure(type) &&
    !isCallable(type) &&
    !checker.isArrayLikeType(type) &&
    !type.getSymbol()?.valueDeclaration?.getSourceFile().isDeclarationFile;
  const breaches =
    isPlain(actual) && isPlain(wanted)
      ? findBreaches(checker, actual, similar ? expected.getNonNullableType() : wanted, limit)
      : [];
  return breaches.some(({ kind }) => kind === "whole") ? [] : breaches;
}

function hasCallsOf(checker: ts.TypeChecker, subject: ts.Type, contract: ts.Type): boolean {
  return (
    contract
      .getCallSignatures()
      .every((wanted) => subject.getCallSignatures().some((given) => fitsCall(checker, given, wanted))) &&
    contract.getConstructSignatures().length <= subject.getConstructSignatures().length
  );
}

function fitsCall(checker: ts.TypeChecker, given: ts.Signature, wanted: ts.Signature): boolean {
  const takes = given.parameters.every((parameter, index) => {
    const passed = getParameterType(checker, wanted, index);
    return passed !== undefined && checker.isTypeAssignableTo(passed, checker.getTypeOfSymbol(parameter));
  });
  const result = wanted.getReturnType();
  return (
    takes && ((result.flags & ts.TypeFlags.Void) !== 0 || checker.isTypeAssignableTo(given.getReturnType(), result))
  );
}
