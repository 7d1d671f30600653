// The types that a literal meets, and what a property that they lack may have been meant to be.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  areSameKind,
  coversName,
  getParameterType,
  hasOwnStructure,
  isAny,
  isCallable,
  isOptional,
} from "../../src/analysis/types/predicates.js";
import { getTypesAt } from "../../src/analysis/types/value-paths.js";
import { getCalleeSignatures } from "../../src/analysis/usage/callees.js";
import type { Slot } from "../../src/analysis/usage/destinations.js";
import { isProjectFile } from "../../src/compiler/source-files.js";
import { getHeritage } from "../../src/compiler/syntax.js";
import { findMisspeltName, findRelatedName } from "../../src/utils/near-misses.js";
import type { Member } from "./search.js";

export interface Target {
  slot: Slot;
  /** The types that the slot has at the literal's place. There are several for a union. */
  types: readonly ts.Type[];
}

/** Nothing, if the slot takes any object. */
export function getTarget(checker: ts.TypeChecker, slot: Slot): Target | undefined {
  const types = getTypesAt(checker, slot.type, slot.path);
  const plain = types?.filter(
    (type) => !checker.isArrayLikeType(type) && !isCallable(type) && !type.getProperty("then"),
  );
  return plain && plain.length > 0 ? { slot, types: plain } : undefined;
}

export function takesKey(checker: ts.TypeChecker, { slot, types }: Target, key: string): boolean {
  const takes = (type: ts.Type): boolean =>
    type.getProperty(key) !== undefined ||
    checker.getIndexInfosOfType(type).some(({ keyType }) => coversName(keyType, key));
  return (
    types.some(takes) ||
    types.some((type) => hasUnresolvedBase(checker, type)) ||
    getOverloadTypes(checker, slot).some((type) => getTypesAt(checker, type, slot.path)?.some(takes) ?? true)
  );
}

/** A value that is not fresh fits the first overload, though it may be meant for a later one. */
function getOverloadTypes(checker: ts.TypeChecker, { value }: Slot): ts.Type[] {
  const { parent } = value;
  const call = ts.isCallOrNewExpression(parent) ? parent : ts.isJsxAttributes(value) ? value.parent : undefined;
  const signatures = call ? getCalleeSignatures(checker, call) : [];
  const index = ts.isCallOrNewExpression(parent) ? (parent.arguments?.indexOf(value as ts.Expression) ?? 0) : 0;
  return (signatures.length > 1 ? signatures : [])
    .flatMap((signature) => getParameterType(checker, signature, index) ?? [])
    .filter((type) => tsutils.unionConstituents(type).some(hasOwnStructure) && !isCallable(type));
}

/** The interfaces and classes that declare a type, or the members that a mapped type has taken from them. */
function getOwners(type: ts.Type): Set<ts.Node> {
  const members = type.getProperties().flatMap(({ declarations = [] }) => declarations.map(({ parent }) => parent));
  return new Set([
    ...tsutils.intersectionConstituents(type).flatMap((part) => part.getSymbol()?.declarations ?? []),
    ...members,
  ]);
}

function hasUnresolvedBase(checker: ts.TypeChecker, type: ts.Type): boolean {
  const owners = getOwners(type);
  for (const owner of owners) {
    for (const base of getHeritage(owner).map((node) => checker.getTypeAtLocation(node))) {
      if (isAny(base)) return true;
      for (const next of base.getSymbol()?.declarations ?? []) owners.add(next);
    }
  }
  return false;
}

/** Whether a library declares some of its members. Every component has those that JSX itself takes. */
export function isLibraryType(program: ts.Program, { slot, types }: Target): boolean {
  const isOfJsx = (name: string): boolean => ts.isJsxAttributes(slot.value) && /^(?:key|ref|children)$/.test(name);
  return types
    .flatMap((type) => type.getProperties())
    .some(
      ({ name, declarations = [] }) =>
        !isOfJsx(name) && declarations.some((node) => !isProjectFile(program, node.getSourceFile())),
    );
}

export type Meaning = { /** It is hardly anything but a mistake. */ isSlip: boolean } & (
  | { kind: "name"; meant: string }
  /** The type around the literal has a member of this name. */
  | { kind: "outer"; owner: ts.Type }
  /** The type of the member `holder` has. */
  | { kind: "inner"; holder: string }
);

export function findMeaning(checker: ts.TypeChecker, member: Member, { slot, types }: Target): Meaning | undefined {
  const key = member.name.text;
  const written = new Set(member.parent.properties.flatMap(({ name }) => (name && "text" in name ? name.text : [])));
  const given = checker.getTypeAtLocation(member.name);
  const fits = (wanted: ts.Symbol | undefined): boolean =>
    wanted !== undefined && areSameKind(checker, given, checker.getTypeOfSymbol(wanted));
  const absent = types.flatMap((type) => type.getProperties()).filter(({ name }) => !written.has(name));
  const names = absent.filter(fits).map(({ name }) => name);
  const misspelt = findMisspeltName(key, names);
  if (misspelt !== undefined) return { kind: "name", meant: misspelt, isSlip: true };

  const above = slot.path.findLastIndex((step) => typeof step === "string");
  const owner =
    above >= 0 && above === slot.path.length - 1
      ? getTypesAt(checker, slot.type, slot.path.slice(0, above))?.find(
          (type) => isOptionalIn(type, key) && fits(type.getProperty(key)),
        )
      : undefined;
  // Where the outer literal has the name too, the author knows of it.
  const outer = ts.findAncestor(member.parent.parent, ts.isPropertyAssignment)?.parent;
  if (owner && !outer?.properties.some(({ name }) => name?.getText() === key))
    return { kind: "outer", owner, isSlip: true };

  const holder = types
    .flatMap((type) => type.getProperties())
    .find((each) => {
      const inner = checker.getTypeOfSymbol(each).getNonNullableType();
      return hasOwnStructure(inner) && isOptionalIn(inner, key) && fits(inner.getProperty(key));
    });
  // Short names recur in unrelated types.
  if (holder) return { kind: "inner", holder: holder.name, isSlip: key.length > 5 };
  const related = findRelatedName(key, names);
  return related === undefined ? undefined : { kind: "name", meant: related, isSlip: false };
}

function isOptionalIn(type: ts.Type, key: string): boolean {
  const member = type.getProperty(key);
  return member !== undefined && isOptional(member);
}
