// Compares two types of which at least one is a union.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getBound, hasOwnStructure, isNullable, isOptional } from "../../../analysis/types/predicates.js";
import { isReadonlyProperty } from "../../../compiler/internals.js";
import { append } from "../../../utils/collections.js";
import { Change, type Comparison, findClosest, type Mode, reveal, worse, worstOf } from "./comparison.js";
import { arePrimitives, describePrimitive, dropsMapping, getStableKey, takesPrimitive } from "./type-facts.js";

export function relateUnions(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): Change {
  const oldMembers = tsutils.unionConstituents(before);
  const newMembers = tsutils.unionConstituents(after);
  const label = (type: ts.Type): string =>
    describePrimitive(type) ?? `@${(type.getSymbol() ?? type.aliasSymbol)?.name ?? ""}`;
  const oldByLabel = new Map<string, ts.Type[]>();
  for (const member of oldMembers) append(oldByLabel, label(member), member);

  const matched = new Set<ts.Type>();
  const change = worstOf(newMembers, (member) => {
    // Members that look alike are each matched once, or the union would seem to have lost the others.
    const alike = (oldByLabel.get(label(member)) ?? []).toSorted(
      (left, right) => Number(matched.has(left)) - Number(matched.has(right)),
    );
    let best = findClosest(comparison, alike, member, mode);
    if (best.change === Change.Worse) best = findClosest(comparison, oldMembers, member, mode);
    if (best.type) matched.add(best.type);
    if (best.change === Change.Worse)
      return mode.isAssignable && !arePrimitives([...oldMembers, member])
        ? worstOf(tsutils.unionConstituents(getBound(comparison.newChecker, member)), (option) =>
            relateToLikeliest(comparison, oldMembers, option),
          )
        : Change.Worse;
    if (best.change < Change.Narrower) return best.change;
    // The value may as well be of another member, and must keep that one's checks too.
    const bound = getBound(comparison.newChecker, member);
    const others = oldMembers.filter((other) => other !== best.type && mayBe(comparison, other, bound));
    return others.length > 0 ? relateToLikeliest(comparison, others, bound) : best.change;
  });
  if (change === Change.Worse) return change;
  // `keyof` gives `string | number` for a type with an index signature, and its real keys without.
  const wereAllKeys = oldMembers.length === 2 && oldByLabel.has("string") && oldByLabel.has("number");
  if (wereAllKeys && newMembers.every((member) => member.isLiteral())) return Change.Sharper;
  if (matched.size === oldMembers.length) return change;
  const dropped = oldMembers.filter((member) => !matched.has(member));
  // A member that is gone also checked one with an exact match: `readonly T[]` kept a `T[]` beside it from being changed.
  const losesCheck = (old: ts.Type, member: ts.Type): boolean => {
    const bound = getBound(comparison.newChecker, member);
    return (
      losesReadonlyTo(comparison, old, member) ||
      (!comparison.isReversed && dropsMapping(comparison.oldChecker, old, member)) ||
      (mayBe(comparison, old, bound) && relateToLikeliest(comparison, [old], bound) === Change.Worse)
    );
  };
  if (dropped.some((old) => newMembers.some((member) => losesCheck(old, member)))) return Change.Worse;
  return worse(newMembers.every(isNullable) ? Change.Omits : Change.Narrower, change);
}

/** Whether an object has all that `before` requires, and none of its tags says otherwise. */
function mayBe(comparison: Comparison, before: ts.Type, after: ts.Type): boolean {
  if (!hasOwnStructure(before) || !hasOwnStructure(after)) return false;
  const given = new Map(after.getProperties().map((property) => [getStableKey(property), property]));
  return before.getProperties().every((property) => {
    const other = given.get(getStableKey(property));
    if (!other) return isOptional(property);
    const [wanted, actual] = [
      comparison.oldChecker.getTypeOfSymbol(property),
      comparison.newChecker.getTypeOfSymbol(other),
    ];
    return !(wanted.flags & ts.TypeFlags.Unit) || describePrimitive(wanted) === describePrimitive(actual);
  });
}

/** Where structure shows no match, the compiler's word that the value fits stands for each candidate that it may be. */
function relateToLikeliest(comparison: Comparison, candidates: readonly ts.Type[], after: ts.Type): Change {
  const similar = candidates.filter((type) => hasOwnStructure(type) && hasOwnStructure(after));
  // The compiler lets any number pass for an enum, and `{}` for `object`.
  const isWider = (type: ts.Type): boolean =>
    type.flags & ts.TypeFlags.EnumLike
      ? arePrimitives([after])
      : (type.flags & ts.TypeFlags.NonPrimitive) !== 0 && takesPrimitive(comparison.newChecker, after);
  if (similar.length === 0) return candidates.some(isWider) ? Change.Worse : reveal(comparison, after);
  const fork = comparison.fork();
  const mode = { isAssignable: true, isSubject: true, isWritten: false };
  return worse(Change.Narrower, fork ? worstOf(similar, (type) => fork.relate(type, after, mode)) : Change.Worse);
}

/** A union leaves out a member that is a subtype of another, and `readonly` does not count for that. */
function losesReadonlyTo(comparison: Comparison, before: ts.Type, after: ts.Type): boolean {
  const becomesWritable = (property: ts.Symbol): boolean => {
    const other = after.getProperty(property.name);
    return other !== undefined && isReadonlyProperty(property) && !isReadonlyProperty(other);
  };
  return mayBe(comparison.reverse(), after, before) && before.getProperties().some(becomesWritable);
}
