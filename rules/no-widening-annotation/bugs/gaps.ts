// Finds lookups that are sure to miss, in a dictionary that needs its annotation and that nothing can add to.
import ts from "typescript";
import { getLiteralMembers } from "../../../src/analysis/types/hidden-members.js";
import {
  getDeclaredTarget,
  getIndexSignatures,
  isAnyOrUnknown,
  isNullable,
} from "../../../src/analysis/types/predicates.js";
import { findChangesThroughThis } from "../../../src/analysis/usage/object-usage.js";
import type { Use } from "../../../src/analysis/usage/uses.js";
import { isAccess, withParentheses } from "../../../src/compiler/syntax.js";
import { findNearMiss } from "../../../src/utils/near-misses.js";
import type { Candidate, Candidates } from "../candidates.js";
import { describeMember } from "../tables/key-types.js";
import { copesWithMiss } from "./fallbacks.js";

export interface Gap {
  lookup: ts.Node;
  /** The keys that it can ask for and that the object lacks. */
  missing: string[];
  /** It asks for one key, and not for any member of a union. */
  isSingle: boolean;
}

/** The dictionary as one program has it: the annotated object, or a part of it. */
type Dictionary = Pick<Candidate, "program" | "wide" | "literals" | "uses">;

/**
 * `isAllInSight` tells whether the dictionaries, one for each program, hold every use. `findWhereKeyMayMiss` spares those
 * after the first, unless they have a gap of their own.
 */
export function findGap(
  dictionaries: Iterable<Dictionary>,
  isAllInSight: () => boolean,
  findWhereKeyMayMiss?: Candidates["findWhereKeyMayMiss"],
): Gap | undefined {
  let [gap, isSealed, isFirst]: [Gap | undefined, boolean, boolean] = [undefined, false, true];
  for (const dictionary of dictionaries) {
    const { program, wide, literals, uses } = dictionary;
    const signatures = getIndexSignatures(program.getTypeChecker(), wide);
    // A flag that is absent reads as off.
    const meansAbsence = (type: ts.Type): boolean => isNullable(type) || (type.flags & ts.TypeFlags.BooleanLike) !== 0;
    if (signatures.length === 0 || signatures.some(({ type }) => meansAbsence(type))) return undefined;
    isSealed =
      signatures.every(({ isReadonly }) => isReadonly) ||
      literals.every(({ parent }) => /^Object\.(?:freeze|seal)\(/.test(parent.getText()));
    for (const { kind } of uses)
      if (kind === "write" || kind === "reshape" || kind === "replace" || (kind === "escape" && !isSealed))
        return undefined;
    if ([...findChangesThroughThis(program, literals)].length > 0) return undefined;
    gap ??= findMiss(dictionary);
    if (isFirst && !gap && findWhereKeyMayMiss?.(new Set(listKeys(dictionary))).some(findMiss) === false)
      return undefined;
    isFirst = false;
  }
  return gap && (isSealed || isAllInSight()) ? gap : undefined;
}

/**
 * For an object that is no dictionary, the read of an absent key in a file that `program` lacks. No trial of the screen
 * would show it.
 */
export function findAbsentKeyOutside(program: ts.Program, dictionaries: Iterable<Dictionary>): Gap | undefined {
  for (const dictionary of dictionaries) {
    if (dictionary.program === program) continue;
    const isAbsent = createAbsenceTest(dictionary);
    for (const use of dictionary.uses) {
      const [key, other] = (use.kind === "read" && use.keys) || [];
      if (
        key !== undefined &&
        other === undefined &&
        isAbsent(key) &&
        !program.getSourceFile(use.node.getSourceFile().fileName)
      )
        return { lookup: use.node, missing: [key], isSingle: true };
    }
  }
  return undefined;
}

function listKeys({ program, literals }: Dictionary): string[] {
  return getLiteralMembers(program.getTypeChecker(), literals).map(({ name }) => name);
}

function createAbsenceTest(dictionary: Dictionary): (key: string) => boolean {
  const known = new Set(listKeys(dictionary));
  return (key) =>
    !known.has(key) && !(key in Object.prototype) && !key.startsWith("__@") && !dictionary.wide.getProperty(key);
}

function findMiss(dictionary: Dictionary): Gap | undefined {
  const { program, uses } = dictionary;
  const checker = program.getTypeChecker();
  const isLookup = ({ node }: Use): boolean => isAccess(node) || ts.isBindingElement(node);
  const all = [...uses].flatMap((use) => (use.kind === "read" ? [use] : []));
  const [reads, testsKeys] = [all.filter(isLookup), !all.every(isLookup)];
  const isAbsent = createAbsenceTest(dictionary);
  const hasFallback = (lookup: ts.Node): boolean =>
    reads.some(({ node }) => node.getText() === lookup.getText() && copesWithMiss(program, node));
  const miss = reads.find(({ node, keys = [] }) => {
    if (!keys.some(isAbsent)) return false;
    const isSlip = keys.length === 1 && findNearMiss(keys[0] ?? "", listKeys(dictionary)) !== undefined;
    // Code that tests for keys, or only hands the result to what takes anything, may know that some are absent.
    return (isSlip || !(testsKeys || takesAnything(program, node))) && !hasFallback(node);
  });
  return (
    miss?.keys && {
      lookup: miss.node,
      missing: miss.keys.filter(isAbsent).map((key) => describeKey(checker, miss.node, key)),
      isSingle: miss.keys.length === 1,
    }
  );
}

/** Whether `undefined` is as good as any value there: in a comparison, or as an unchecked argument. */
function takesAnything(program: ts.Program, lookup: ts.Node): boolean {
  const node = withParentheses(lookup);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return /^[!=]==?$/.test(parent.operatorToken.getText());
  if (!ts.isCallExpression(parent) || parent.expression === node) return false;
  // To print it is to show the mistake.
  if (/^(?:console\.|String$)/.test(parent.expression.getText())) return false;
  const checker = program.getTypeChecker();
  const target = getDeclaredTarget(checker, node);
  return (
    target !== undefined &&
    isAnyOrUnknown(target.isTypeParameter() ? (target.getConstraint() ?? checker.getAnyType()) : target)
  );
}

function describeKey(checker: ts.TypeChecker, lookup: ts.Node, key: string): string {
  return ts.isElementAccessExpression(lookup)
    ? describeMember(checker, checker.getTypeAtLocation(lookup.argumentExpression), key)
    : key;
}
