// Holds a rewritten `implements` clause to the one that it replaces.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getContracts, getInstanceType, getPublicMembers } from "../../../analysis/classes/contracts.js";
import { hasSuppressionIn } from "../../../analysis/files/suppressions.js";
import { getSameProperty, getSignatureFor, isOptional } from "../../../analysis/types/predicates.js";
import { findSameNode, getNodes, hasModifier } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { Change } from "../types/comparison.js";
import type { TypeComparer } from "../types/precision.js";
import { asksAsMuchAs } from "../types/strictness.js";
import { checksValues, getStableKey } from "../types/type-facts.js";

/** A fault, unless the class must still have each member that the old clause named, and each of its own is still checked. */
export function findWeakenedClause(trial: Trial, comparer: TypeComparer, written: ts.Node): Fault | undefined {
  const clause = findSameNode(trial.before, written);
  const owner = clause && ts.findAncestor(clause, ts.isClassLike);
  if (!clause || !owner) return undefined;
  const file = owner.getSourceFile();
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const rewritten = getNodes(trial.fileAfter(file), ts.isClassLike).find((other) => trial.isSameNode(owner, other));
  const asked = rewritten ? getContracts(newChecker, rewritten).flatMap(({ type }) => type.getProperties()) : [];
  const isAsked = (member: ts.Symbol, type: ts.Type, isRequired: boolean): boolean =>
    asked.some((property) => {
      if (getStableKey(property) !== getStableKey(member) || (isRequired && isOptional(property))) return false;
      const given = newChecker.getTypeOfSymbol(property);
      const gains = (flag: ts.TypeFlags): boolean =>
        tsutils.unionConstituents(given).some(({ flags }) => flags & flag) &&
        !tsutils.unionConstituents(type).some(({ flags }) => flags & flag);
      if (gains(ts.TypeFlags.Null) || (gains(ts.TypeFlags.Undefined) && !isOptional(property))) return false;
      return comparer.compare(type.getNonNullableType(), given.getNonNullableType(), "inferred") <= Change.Sharper;
    });
  const type = oldChecker.getTypeFromTypeNode(clause as ts.TypeNode);
  const isStillChecked = (member: ts.Symbol): boolean => {
    const named = getSameProperty(oldChecker, type, member);
    const binding = getSignatureFor(oldChecker, getInstanceType(oldChecker, owner), member);
    if (named)
      return (
        !binding ||
        asksAsMuchAs(oldChecker, oldChecker.getTypeOfSymbol(named).getNonNullableType(), binding.type) ||
        isAsked(member, binding.type, false)
      );
    const signature = getSignatureFor(oldChecker, type, member);
    // The class's own signature may ask more than an `any` in the contract does.
    const own = signature && binding?.type;
    const isStricter = own !== undefined && own !== signature?.type && checksValues(own);
    return !signature || (isAsked(member, signature.type, false) && (!isStricter || isAsked(member, own, false)));
  };
  // With no member that the contract leaves unnamed, only its signature tells what it asks of a later one.
  const keepsOwnSignature = (): boolean => {
    const [own, left] = [getInstanceType(oldChecker, owner).getStringIndexType(), type.getStringIndexType()];
    const isNamed = (member: ts.Symbol): boolean => getSameProperty(oldChecker, type, member) !== undefined;
    return !own || !left || !getPublicMembers(oldChecker, owner).every(isNamed) || asksAsMuchAs(oldChecker, left, own);
  };
  const asksAsMuch =
    rewritten !== undefined &&
    !hasUnnamedMember(oldChecker, owner) &&
    reportsClause(newChecker, rewritten) &&
    type.getProperties().every((member) => isAsked(member, oldChecker.getTypeOfSymbol(member), !isOptional(member))) &&
    getPublicMembers(oldChecker, owner).every(isStillChecked) &&
    keepsOwnSignature();
  return asksAsMuch ? undefined : toTypeFault(clause, "The rewrite would check less than the code does now.");
}

/** A member whose key is not one literal is no property of the class, so only a signature checks it. */
function hasUnnamedMember(checker: ts.TypeChecker, owner: ts.ClassLikeDeclaration): boolean {
  const named = new Set(
    getInstanceType(checker, owner)
      .getProperties()
      .flatMap(({ declarations = [] }) => declarations),
  );
  return owner.members.some(
    (member) =>
      member.name &&
      ts.isComputedPropertyName(member.name) &&
      !hasModifier(member, ts.SyntaxKind.StaticKeyword) &&
      !named.has(member),
  );
}

/**
 * The error of a clause may stand on the class's name, where a suppression hides it, or where another file's members never
 * get. It is left out once a member has an error of its own, also a suppressed one.
 */
function reportsClause(checker: ts.TypeChecker, owner: ts.ClassLikeDeclaration): boolean {
  const file = owner.getSourceFile();
  const declarations = getInstanceType(checker, owner).getSymbol()?.declarations ?? [];
  return (
    declarations.every((declaration) => declaration.getSourceFile() === file) &&
    !hasSuppressionIn(file, { pos: owner.pos, end: owner.members.pos }) &&
    !owner.members.some(({ pos, name }) => name && hasSuppressionIn(file, { pos, end: name.end }))
  );
}
