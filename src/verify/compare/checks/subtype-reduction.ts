// A value with more members is a subtype of one that has lost its optional members or its signature. A union of the two
// keeps the latter alone, at once or in a later merge, and the further members of the former are then checked nowhere.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getAllSignatures, getTypeArguments, hasOwnStructure } from "../../../analysis/types/predicates.js";
import { WalkLimit } from "../../../analysis/types/walk.js";
import { isPrivate } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import type { TypeIdentity } from "../types/identity.js";
import { getStableKey } from "../types/type-facts.js";

/** The object types that a value may have, in each program. */
export interface Value {
  before: readonly ts.Type[];
  after: readonly ts.Type[];
}

export const RESULT = Symbol("result");
export const ENTRY = Symbol("entry");

/** The name of a member, the place of a type argument, what a function returns, or the entries of a signature. */
type Key = string | number | typeof RESULT | typeof ENTRY;

const MAX_DEPTH = 12;

export function toValue(before: readonly ts.Type[], after: readonly ts.Type[]): Value {
  const getObjects = (types: readonly ts.Type[]): ts.Type[] => [
    ...new Set(
      types.flatMap((type) => tsutils.unionConstituents(type.getConstraint() ?? type)).filter(hasOwnStructure),
    ),
  ];
  return { before: getObjects(before), after: getObjects(after) };
}

export class SubtypeReduction {
  private readonly oldChecker: ts.TypeChecker;
  private readonly newChecker: ts.TypeChecker;

  constructor(
    private readonly trial: Trial,
    private readonly identity: TypeIdentity,
  ) {
    [this.oldChecker, this.newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  }

  /**
   * Whether a union of the values may newly leave one out. One that a rewrite checks where it stands counts only in a union
   * that is reduced, and only if it has more to lose than the other.
   */
  dropsOneOf(values: readonly Value[], isReduced = true): boolean {
    const options = [...new Set(values.flatMap(({ after }) => after))];
    const changes = options.length > 1 ? values.map((value) => this.getChanges(value)) : [];
    const checked = new Set(changes.flatMap((change) => this.findChecked(change)));
    const fits = (source: ts.Type, target: ts.Type): boolean => this.newChecker.isTypeAssignableTo(source, target);
    const hasMore = (one: ts.Type, other: ts.Type): boolean =>
      one.getProperties().length > other.getProperties().length || !fits(other, one);
    const mayAbsorb = (type: ts.Type, other: ts.Type): boolean =>
      other !== type && (!checked.has(other) || (isReduced && fits(other, type) && hasMore(other, type)));
    return changes.some(({ before, after }) =>
      after.some(
        (type) => options.some((other) => mayAbsorb(type, other)) && this.comesToAskLess({ before, after: [type] }),
      ),
    );
  }

  /** Whether the value, or one that it holds or gives, has subtypes now which it had not before. */
  comesToAskLess(value: Value, limit = new WalkLimit(MAX_DEPTH), seen = new Set<ts.Type>()): boolean {
    const { before, after } = this.getChanges(value);
    return after.some((type) => {
      const declaredAlike = before.filter((old) => this.hasSameOrigin(old, type));
      const earlier = declaredAlike.length > 0 ? declaredAlike : before;
      if (earlier.some((old) => this.asksMore(old, type))) return true;
      if (earlier.length === 0 || seen.size === seen.add(type).size) return false;
      const holdsSuch = (key: Key): boolean =>
        this.comesToAskLess(this.getPart({ before: earlier, after: [type] }, key), limit, seen);
      return limit.descend(() => this.getKeys(type, declaredAlike.length > 0).some(holdsSuch)) ?? true;
    });
  }

  /** Whether one type for several parts of the value, at any depth, may newly leave one out. */
  dropsMemberOf(value: Value, limit = new WalkLimit(MAX_DEPTH), seen = new Set<ts.Type>()): boolean {
    const options = this.comesToAskLess(value) ? value.after.filter((type) => seen.size < seen.add(type).size) : [];
    const keys = new Set(
      options.flatMap((type) => this.getKeys(type, getTypeArguments(this.newChecker, type).length > 0)),
    );
    const parts = [...keys].map((key) => this.getPart(value, key));
    const dropsBelow = (): boolean => parts.some((part) => this.dropsMemberOf(part, limit, seen));
    return parts.length > 0 && (this.dropsOneOf(parts, false) || (limit.descend(dropsBelow) ?? true));
  }

  getPart({ before, after }: Value, key: Key): Value {
    return toValue(
      before.flatMap((type) => getPartTypes(this.oldChecker, type, key)),
      after.flatMap((type) => getPartTypes(this.newChecker, type, key)),
    );
  }

  /** The options that only one of the programs has. */
  private getChanges({ before, after }: Value): Value {
    return {
      before: before.filter((old) => !after.some((type) => this.identity.isSameType(old, type))),
      after: after.filter((type) => !before.some((old) => this.identity.isSameType(old, type))),
    };
  }

  /** The ways in which a type can fit another and yet ask less: by members, an index signature, parameters, or `void`. */
  private asksMore(before: ts.Type, after: ts.Type): boolean {
    const isOpen = (checker: ts.TypeChecker, type: ts.Type): boolean => checker.getIndexInfosOfType(type).length > 0;
    const isVoid = (signature: ts.Signature): boolean => (signature.getReturnType().flags & ts.TypeFlags.Void) !== 0;
    const takesOrGivesLess = (signature: ts.Signature, old: ts.Signature | undefined): boolean =>
      old !== undefined &&
      (signature.parameters.length < old.parameters.length ||
        (old.thisParameter !== undefined && !signature.thisParameter) ||
        (isVoid(signature) && !isVoid(old)));
    const keys = new Set(after.getProperties().map(getStableKey));
    return (
      (isOpen(this.oldChecker, before) && !isOpen(this.newChecker, after)) ||
      before.getProperties().some((member) => !keys.has(getStableKey(member))) ||
      getAllSignatures(after).some((signature, index) => takesOrGivesLess(signature, getAllSignatures(before)[index]))
    );
  }

  /** The new options that a rewrite checks against the old. Any other is made of such a value, by code that is not checked. */
  private findChecked({ before, after }: Value): ts.Type[] {
    return after.filter((type) => !type.isIntersection() && !before.some((old) => this.hasSameOrigin(old, type)));
  }

  private hasSameOrigin(before: ts.Type, after: ts.Type): boolean {
    const [old, current] = [before, after].map((type) => type.getSymbol()?.declarations?.[0]);
    return old !== undefined && current !== undefined && this.trial.isSameNode(old, current);
  }

  /** A class or an interface that stays can change only by its type arguments, and by members whose types are inferred. */
  private getKeys(type: ts.Type, stays: boolean): Key[] {
    const isNamed = stays && ((type.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) !== 0;
    const isInferred = ({ valueDeclaration: member }: ts.Symbol): boolean =>
      member !== undefined && ts.isClassElement(member) && !isPrivate(member) && !(member as { type?: ts.Node }).type;
    const hasOnlyElements = this.newChecker.isArrayType(type) || this.newChecker.isTupleType(type);
    const members = type.getProperties().filter((member) => !(isNamed || hasOnlyElements) || isInferred(member));
    return [ENTRY, RESULT, ...getTypeArguments(this.newChecker, type).keys(), ...members.map(getStableKey)];
  }
}

function getPartTypes(checker: ts.TypeChecker, type: ts.Type, key: Key): readonly ts.Type[] {
  if (typeof key === "number") return getTypeArguments(checker, type).slice(key, key + 1);
  if (key === ENTRY) return checker.getIndexInfosOfType(type).map((signature) => signature.type);
  if (key === RESULT) return getAllSignatures(type).map((signature) => signature.getReturnType());
  const member = type.getProperties().find((each) => getStableKey(each) === key);
  return member ? [checker.getTypeOfSymbol(member)] : getPartTypes(checker, type, ENTRY);
}
