// Finds the properties of a literal that no type which it meets declares, and that no code reads.
import ts from "typescript";
import { isGenerated } from "../../src/analysis/files/generated.js";
import { isTest } from "../../src/analysis/files/test-files.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { isCallable } from "../../src/analysis/types/predicates.js";
import { RESULT } from "../../src/analysis/types/value-paths.js";
import { DestinationSearch, getGrowingList, getOuterValue, type Slot } from "../../src/analysis/usage/destinations.js";
import { isAssertion, isAssignment, skipParentheses } from "../../src/compiler/syntax.js";
import { lazy } from "../../src/utils/memoize.js";
import { findTakenBehindTypes, isReadBehindType, isSerialised } from "./hidden-reads.js";
import { findMeaning, getTarget, isLibraryType, type Meaning, takesKey, type Target } from "./targets.js";
import { type Export, findUnseenWords } from "./unseen-users.js";

export type Member = ts.ObjectLiteralElementLike & {
  name: ts.Identifier | ts.StringLiteral;
  parent: ts.ObjectLiteralExpression;
};

export interface ExcessProperty {
  member: Member;
  target: Target;
  meaning: Meaning | undefined;
}

export function findExcessProperties(context: SearchContext, reportsAll: boolean): ExcessProperty[] {
  const { program, checker, file } = context;
  const found = context.nodes(ts.isObjectLiteralExpression).flatMap((literal) => {
    const members = literal.properties.filter(isNamedMember);
    if (members.length === 0 || isCheckedInPlace(checker, literal)) return [];
    const { unused, targets, exported } = trace(program, literal, members);
    if (targets.length === 0 || !targets.every(({ slot }) => compiles(checker, slot))) return [];
    const getUnseenWords = lazy(() => findUnseenWords(context, exported));
    const getTakenLater = lazy(() => findTakenBehindTypes(program, literal));
    return unused.flatMap((member) => {
      const meanings = targets.map((target) => ({ member, target, meaning: findMeaning(checker, member, target) }));
      const best =
        meanings.find(({ meaning }) => meaning?.isSlip) ?? meanings.find(({ meaning }) => meaning) ?? meanings[0];
      const isSlip = best?.meaning?.isSlip === true;
      const mayBeMeant = (): boolean =>
        targets.some(({ slot }) => isAssertion(slot.value.parent)) ||
        targets.some(
          (target) => isLibraryType(program, target) || isTest(program, target.slot.value.getSourceFile()),
        ) ||
        isTest(program, file);
      if (!best || (!isSlip && !reportsAll && mayBeMeant())) return [];
      const [name, unseen] = [member.name.text, getUnseenWords()];
      const mayBeRead =
        (unseen !== undefined && (!isSlip || unseen(name))) ||
        getTakenLater().keys.has(name) ||
        (!isSlip && !reportsAll && (getTakenLater().isTakenWhole || isSerialised(program, targets))) ||
        isReadBehindType(program, name, targets);
      return mayBeRead ? [] : [best];
    });
  });
  return found.length > 0 && isGenerated(program, file) ? [] : found;
}

/** A name with a hyphen is made up, as `data-id` is, and the language itself reads `toString` or `toJSON`. */
function isNamedMember(member: ts.ObjectLiteralElementLike): member is Member {
  const name =
    member.name && (ts.isIdentifier(member.name) || ts.isStringLiteral(member.name)) ? member.name.text : undefined;
  return name !== undefined && !/^(?:--|data-|aria-|toJSON$|then$)/.test(name) && !(name in Object.prototype);
}

/** Whether the literal stays fresh up to a place with a type, so that the compiler checks it. Most do, so syntax comes first. */
function isCheckedInPlace(checker: ts.TypeChecker, literal: ts.ObjectLiteralExpression): boolean {
  const spreads: ts.Expression[] = [];
  let value: ts.Node = literal;
  for (let outer: ts.Node | undefined = value; outer; outer = getOuterValue(value, [])?.value) {
    value = outer;
    if (ts.isSpreadAssignment(value.parent)) return false;
    if (ts.isObjectLiteralExpression(value))
      spreads.push(...value.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression));
  }
  const { parent } = value;
  const holder = ts.isReturnStatement(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : parent;
  const hasType = ts.isCallOrNewExpression(parent)
    ? !/^(?:freeze|seal|resolve|concat)$/.test(
        (parent.expression as Partial<ts.PropertyAccessExpression>).name?.text ?? "",
      ) && !getGrowingList(checker, parent)
    : isAssertion(parent)
      ? // That is for `no-unchecked-assertion` to look into.
        ts.isObjectLiteralExpression(skipParentheses(parent.expression))
      : ts.isJsxExpression(parent) ||
        (isAssignment(parent) && !ts.isIdentifier(parent.left)) ||
        (holder as { type?: ts.TypeNode } | undefined)?.type !== undefined;
  const isUntyped = ts.TypeFlags.Any | ts.TypeFlags.Instantiable;
  return hasType && !spreads.some((spread) => checker.getTypeAtLocation(spread).flags & isUntyped);
}

/** Follows the literal for as long as some member is unaccounted for. */
function trace(
  program: ts.Program,
  literal: ts.ObjectLiteralExpression,
  members: readonly Member[],
): { unused: Member[]; targets: Target[]; exported: Export[] } {
  const checker = program.getTypeChecker();
  const [targets, exported]: [Target[], Export[]] = [[], []];
  let unused = [...members];
  for (const destination of new DestinationSearch(program, literal, false).follow(literal, [])) {
    if (destination.kind === "export") exported.push(destination.name);
    else if (destination.kind === "unknown") unused = [];
    else if (destination.kind === "read")
      unused = unused.filter(({ name }) => destination.keys?.includes(name.text) === false);
    else {
      const target = getTarget(checker, destination);
      if (target) targets.push(target);
      unused = target ? unused.filter(({ name }) => !takesKey(checker, target, name.text)) : [];
    }
    if (unused.length === 0) return { unused, targets: [], exported };
  }
  return { unused, targets, exported };
}

/** An error that the compiler reports needs no echo. */
function compiles(checker: ts.TypeChecker, { value, type, path }: Slot): boolean {
  // The checker adds children to the props only for the tag as a whole, and a callback is given the value.
  if (
    isAssertion(value.parent) ||
    ts.isJsxAttributes(value) ||
    (path[0] !== RESULT && isCallable(checker.getTypeAtLocation(value)))
  )
    return true;
  return checker.isTypeAssignableTo(checker.getTypeAtLocation(value), type);
}
