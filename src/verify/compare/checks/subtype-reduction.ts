// A value with more members is a subtype of one that has lost its optional members or its signature. A union of the two
// keeps the latter alone, and the further members of the former are then checked nowhere.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasOwnStructure } from "../../../analysis/types/predicates.js";
import { WalkLimit } from "../../../analysis/types/walk.js";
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
export type Key = string | number | typeof RESULT | typeof ENTRY;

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

  /** Whether a union of the values may newly leave one out, for what they are or for what they hold under one key. */
  dropsOneOf(values: readonly Value[], limit = new WalkLimit(MAX_DEPTH), seen: Set<ts.Type>[] = []): boolean {
    const options = new Set(values.flatMap(({ after }) => after));
    const changes = options.size > 1 ? values.map((value) => this.getChanges(value)) : [];
    if (changes.every(({ after }) => after.length === 0)) return false;
    if (seen.some((earlier) => earlier.size === options.size && [...options].every((type) => earlier.has(type))))
      return false;
    seen.push(options);
    const looser = changes.flatMap((change) => this.findLooser(change));
    const checked = new Set(changes.flatMap((change) => this.findChecked(change)));
    const isAbsorbed = (option: ts.Type): boolean =>
      looser.some((other) => other !== option) && this.hasUncheckedMembers(option, checked);
    if ([...options].some(isAbsorbed)) return true;
    const keys = new Set(changes.flatMap(({ after }) => after.flatMap((type) => this.getKeys(type))));
    const dropsPart = (key: Key): boolean =>
      this.dropsOneOf(
        values.map((value) => this.getPart(value, key)),
        limit,
        seen,
      );
    return limit.descend(() => [...keys].some(dropsPart)) ?? true;
  }

  getPart({ before, after }: Value, key: Key): Value {
    const pick = (checker: ts.TypeChecker, type: ts.Type, key: Key): readonly ts.Type[] => {
      if (typeof key === "number") return getTypeArguments(checker, type).slice(key, key + 1);
      if (key === ENTRY) return checker.getIndexInfosOfType(type).map((signature) => signature.type);
      if (key === RESULT) return getSignatures(type).map((signature) => signature.getReturnType());
      const member = type.getProperties().find((each) => getStableKey(each) === key);
      return member ? [checker.getTypeOfSymbol(member)] : pick(checker, type, ENTRY);
    };
    return toValue(
      before.flatMap((type) => pick(this.oldChecker, type, key)),
      after.flatMap((type) => pick(this.newChecker, type, key)),
    );
  }

  /** The options that only one of the programs has. */
  private getChanges({ before, after }: Value): Value {
    return {
      before: before.filter((old) => !after.some((type) => this.identity.isSameType(old, type))),
      after: after.filter((type) => !before.some((old) => this.identity.isSameType(old, type))),
    };
  }

  /** Those of the new options that have subtypes which the old ones had not. */
  private findLooser({ before, after }: Value): ts.Type[] {
    return after.filter((type) => {
      const declaredAlike = before.filter((old) => this.hasSameOrigin(old, type));
      return (declaredAlike.length > 0 ? declaredAlike : before).some((old) => this.asksMore(old, type));
    });
  }

  /** The ways in which a type can fit another and yet ask less: by members, an index signature, parameters, or `void`. */
  private asksMore(before: ts.Type, after: ts.Type): boolean {
    const isOpen = (checker: ts.TypeChecker, type: ts.Type): boolean => checker.getIndexInfosOfType(type).length > 0;
    const isVoid = (signature: ts.Signature): boolean => (signature.getReturnType().flags & ts.TypeFlags.Void) !== 0;
    const keys = new Set(after.getProperties().map(getStableKey));
    return (
      (isOpen(this.oldChecker, before) && !isOpen(this.newChecker, after)) ||
      before.getProperties().some((member) => !keys.has(getStableKey(member))) ||
      getSignatures(before).some((old) =>
        getSignatures(after).some(
          (signature) => signature.parameters.length < old.parameters.length || (isVoid(signature) && !isVoid(old)),
        ),
      )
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

  /** A fresh literal is no subtype if it writes out a member that the other lacks. */
  private hasUncheckedMembers(option: ts.Type, checked: ReadonlySet<ts.Type>): boolean {
    if (checked.has(option)) return false;
    const literal = option.getSymbol()?.declarations?.find(ts.isObjectLiteralExpression);
    const isFresh = tsutils.isObjectType(option) && tsutils.isObjectFlagSet(option, ts.ObjectFlags.FreshLiteral);
    if (!literal || !isFresh) return true;
    const getType = (node: ts.Node): ts.Type => this.newChecker.getTypeAtLocation(node);
    return literal.properties.some((member) =>
      ts.isSpreadAssignment(member)
        ? toValue([], [getType(member.expression)]).after.some((spread) => !checked.has(spread))
        : ts.isComputedPropertyName(member.name) && !(getType(member.name.expression).flags & ts.TypeFlags.Unit),
    );
  }

  getKeys(type: ts.Type): Key[] {
    const places = [...getTypeArguments(this.newChecker, type).keys()];
    return [ENTRY, RESULT, ...(places.length > 0 ? places : type.getProperties().map(getStableKey))];
  }
}

function getTypeArguments(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  return tsutils.isTypeReference(type)
    ? checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0)
    : [];
}

function getSignatures(type: ts.Type): ts.Signature[] {
  return [...type.getCallSignatures(), ...type.getConstructSignatures()];
}
