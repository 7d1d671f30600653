// Finds annotations that hide what their initializer shows.
import ts from "typescript";
import { hasSubclasses } from "../../src/analysis/classes/hierarchy.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { leaksAnyOrNever } from "../../src/analysis/types/any-leaks.js";
import {
  getHiddenMembers,
  getLiteralMembers,
  type HiddenMember,
  isOpenType,
} from "../../src/analysis/types/hidden-members.js";
import { getLiterals, spellsOutKeys } from "../../src/analysis/types/object-literals.js";
import { getSameProperty, isAnyOrUnknown } from "../../src/analysis/types/predicates.js";
import type { ObjectUsage } from "../../src/analysis/usage/object-usage.js";
import { isVisibleOutsideFile } from "../../src/analysis/usage/references.js";
import type { Use } from "../../src/analysis/usage/uses.js";
import { hasModifier, isConstAssertion, isPrivate } from "../../src/compiler/syntax.js";
import { excerpt } from "../../src/lint/message-text.js";
import { mapLazily, someOf } from "../../src/utils/collections.js";
import { lazy, memoize } from "../../src/utils/memoize.js";
import { isPublished } from "../../src/workspace/consumers/published.js";
import { findAbsentKeyOutside, findGap, type Gap } from "./bugs/gaps.js";
import { findUnfitFallback, type UnfitFallback } from "./bugs/unfit-fallbacks.js";
import { type Annotated, type Candidate, type Candidates, getCandidates, isAnnotated } from "./candidates.js";
import {
  type DerivedValues,
  findDerivedValues,
  getListUsage,
  isListOfValues,
  isQueriedInFile,
} from "./evidence/derived-values.js";
import {
  findMisspellings,
  getDerivedType,
  getStringValues,
  isInferredFrom,
  mayBeQueried,
  mayTakeStrings,
} from "./evidence/inference.js";
import { usesKeys } from "./evidence/key-uses.js";
import { findSelectingCall } from "./evidence/selections.js";
import { getWidenedMembers } from "./evidence/widened-members.js";
import { findWorkaround, guardsMember, usesAbsentMember } from "./evidence/workarounds.js";
import {
  describePath,
  findNestedDictionaries,
  getNestedUses,
  hasInnerLiteral,
  type NestedDictionary,
} from "./nested.js";
import { findKeyedTable, type KeyedTable } from "./tables/keyed-tables.js";
import { getKeyTypeUsage, type GetParts, getUsage } from "./usage.js";

export interface SearchOptions {
  openTypes?: "used" | "always";
  closedTypes?: "workarounds" | "always" | "never";
}

export type Loss =
  /** `isIdle`: no code would gain a check, so it is a matter of style. */
  | { kind: "hidden"; members: HiddenMember[]; isIdle: boolean }
  | { kind: "workaround"; node: ts.Node }
  /** A generic type takes its checks from the object. */
  | { kind: "derived"; user: string }
  /** A type is derived from the values in a list. */
  | ({ kind: "values" } & DerivedValues)
  /** Generic code would take the names in the object, were they kept with `as const`. That is worth it only for a bug. */
  | { kind: "names" }
  /** Nothing is lost that would be worth a report, unless a key that looks misspelt is one of the object's. */
  | { kind: "typo" }
  | { kind: "widened"; names: string[] };

/** An annotation that hides something, one that must stay and still hides a bug, or that of a table with the wrong key type. */
export type Annotation = { candidate: Candidate } & (
  | { kind: "widening"; loss: Loss; usage: ObjectUsage }
  | { kind: "gap"; gap: Gap }
  | { kind: "fallback"; fallback: UnfitFallback }
  | { kind: "table"; table: KeyedTable }
);

export function findAnnotations(context: SearchContext, options: SearchOptions): Annotation[] {
  const { checker } = context;
  const declarations = [...context.nodes(ts.isVariableDeclaration), ...context.nodes(ts.isPropertyDeclaration)];
  return declarations.filter(isAnnotated).flatMap((declaration) => {
    const { initializer } = declaration;
    const isCall = ts.isCallExpression(initializer) || ts.isAwaitExpression(initializer);
    const isList = isListOfValues(initializer);
    if (!(
      getLiterals(initializer)?.every(({ properties }) => properties.length > 0) ??
      (isCall || isList || hasInnerLiteral(initializer))
    ))
      return [];
    const candidates = getCandidates(context, declaration);
    const { wide, literals } = candidates.own;
    if (isAnyOrUnknown(wide) || (isCall && literals.length === 0)) return [];
    // Most lists of values are only data.
    if (isList && !isConstAssertion(initializer) && !isQueriedInFile(declaration)) return [];
    const members = isOpenType(checker, wide) ? getHiddenMembers(checker, wide, literals) : [];
    const found =
      members.length > 0
        ? examineOpen(context, candidates, members, options)
        : examineClosed(context, candidates, options);
    return found && !(ts.isPropertyDeclaration(declaration) && isShared(context, declaration)) ? [found] : [];
  });
}

function examineOpen(
  context: SearchContext,
  candidates: Candidates,
  members: HiddenMember[],
  { openTypes }: SearchOptions,
): Annotation | undefined {
  const { own: candidate, all } = candidates;
  if (!candidate.literals.every((literal) => spellsOutKeys(context.checker, literal))) return undefined;
  const fallback = findUnfitFallback(candidate);
  if (fallback) return { kind: "fallback", candidate, fallback };
  const gap = findGap(all, () => isAllInSight(context, candidates), candidates.findWhereKeyMayMiss);
  const usage = getUsage(candidates, (each) => [each], gap);
  const table = usage?.mayHideCertainBug && !gap ? undefined : findKeyedTable(candidates);
  if (table?.extra.length && !table.hasOtherAccess && isAllInSight(context, candidates))
    return { kind: "table", candidate, table };
  if (gap && (usage?.isDictionary !== false || isOutside(context, gap))) return { kind: "gap", candidate, gap };
  const unknownRead = usage?.isDictionary === false && findAbsentKeyOutside(context.program, all);
  if (unknownRead) return { kind: "gap", candidate, gap: unknownRead };
  // A member that is called by name gains more from its own signature.
  const hidesCalled = usage && members.some(({ name, isUnchecked }) => isUnchecked && table?.named.includes(name));
  if (table?.extra.length === 0 && !gap && !hidesCalled)
    return findNestedGap(context, candidates) ?? { kind: "table", candidate, table };
  if (!usage) return findNestedGap(context, candidates) ?? examineKeyType(candidate);

  const keys = members.map(({ name }) => name);
  const isIdle =
    !hidesSignature(candidate, members) &&
    !candidates.isInUnseenTemplate &&
    !someOf(all, ({ program, uses }) => usesKeys(program, uses, [], keys));
  if (isIdle && openTypes !== "always") return undefined;
  return { kind: "widening", candidate, loss: { kind: "hidden", members, isIdle }, usage };
}

/** Whether no code that we cannot see uses the object. */
function isAllInSight(context: SearchContext, { own, isComplete }: Candidates): boolean {
  const isOpenToAll =
    isVisibleOutsideFile(context.checker, own.declaration.name) &&
    isPublished(context.host, context.program, context.file, context.cwd);
  return !isOpenToAll && isComplete();
}

/** Under `any` or `unknown`, a function counts unless it is part of an object that is made only to be handed on. */
function hidesSignature({ wide, uses }: Candidate, members: readonly HiddenMember[]): boolean {
  const value = wide.getStringIndexType();
  const isUntyped = !value || isAnyOrUnknown(value);
  return members.some(
    ({ isSignature, isUnchecked }) => isUnchecked || (isSignature && isUntyped && [...uses].length === 0),
  );
}

/** A dictionary to which nothing adds may still give its keys to a type, as `keyof typeof` does. */
function examineKeyType(candidate: Candidate): Annotation | undefined {
  const { program, declaration, uses } = candidate;
  for (const { kind } of uses)
    if (kind !== "read" && kind !== "query" && kind !== "list" && kind !== "share") return undefined;
  const getKeys = (): Set<string> =>
    new Set(getLiteralMembers(program.getTypeChecker(), candidate.literals).map(({ name }) => name));
  const places = [...uses].some(isKeyQuery) ? findMisspellings(program, declaration, getKeys()) : [];
  if (places.length === 0) return undefined;
  return { kind: "widening", candidate, loss: { kind: "typo" }, usage: { ...getKeyTypeUsage(candidate), places } };
}

function isKeyQuery({ kind, node }: Use): boolean {
  return kind === "query" && ts.isTypeOperatorNode(node.parent.parent);
}

const getNested = memoize(
  ({ program, declaration, wide, uses }: Candidate): (NestedDictionary & Pick<Candidate, "program" | "uses">)[] =>
    findNestedDictionaries(program.getTypeChecker(), [declaration.initializer], wide).map((part) => ({
      ...part,
      program,
      uses: getNestedUses(program, uses, part),
    })),
);

function examineClosed(context: SearchContext, candidates: Candidates, options: SearchOptions): Annotation | undefined {
  const { program, checker } = context;
  const { own: candidate } = candidates;
  const { literals, uses } = candidate;
  if (!literals.every((literal) => spellsOutKeys(checker, literal))) return undefined;
  const derived = options.closedTypes === "never" ? undefined : findDerivedValues(candidate);
  if (derived)
    return {
      kind: "widening",
      candidate,
      loss: { kind: "values", ...derived },
      usage: getListUsage(candidate, derived),
    };
  const getParts = (each: Candidate): ReturnType<GetParts> => [
    ...(literals.length > 0 ? [each] : []),
    ...getNested(each),
  ];
  // Other programs are costly, and cannot free an object that this one needs as it is.
  const nested = getNested(candidate);
  if (nested.length > 0 && !getUsage({ ...candidates, all: [candidate] }, getParts))
    return findNestedGap(context, candidates);
  const loss = findNestedLoss(candidates, nested, options) ?? findClosedLoss(context, candidate, options);
  const gap = nested.length > 0 ? findNestedGap(context, candidates) : undefined;
  if (!loss) return gap;

  const isBuiltUp = (literal: ts.Expression): boolean => {
    const precise = checker.getTypeAtLocation(literal);
    return leaksAnyOrNever(program, precise, ts.TypeFlags.Never) || usesAbsentMember(program, precise, uses);
  };
  if (loss.kind !== "hidden" && literals.some(isBuiltUp)) return undefined;
  const usage = getUsage(candidates, getParts);
  if (!usage || (gap && (usage.isDictionary || isOutside(context, gap.gap)))) return gap;
  // Where unseen code may write to the object, no member is pinned to being there, so the guard must stay.
  if (loss.kind === "workaround" && guardsMember(loss.node) && usage.escapes && !usage.mayHideCertainBug) return gap;
  const unknownRead = !usage.isDictionary && findAbsentKeyOutside(program, mapLazily(candidates.all, getNested));
  if (unknownRead) return { kind: "gap", candidate, gap: unknownRead };
  return { kind: "widening", candidate, loss, usage };
}

/** No trial of the screen sees such a lookup, so the report quotes it by itself. */
function isOutside({ program }: SearchContext, { lookup }: Gap): boolean {
  return program.getSourceFile(lookup.getSourceFile().fileName) !== lookup.getSourceFile();
}

/** A dictionary that is only handed on with the whole, as the headers of a request are, hides nothing that matters. */
function findNestedLoss(
  { own, all, isInUnseenTemplate }: Candidates,
  nested: ReturnType<typeof getNested>,
  { openTypes }: SearchOptions,
): Loss | undefined {
  const isUsed = ({ path, members }: NestedDictionary): boolean =>
    isInUnseenTemplate ||
    someOf(all, ({ program, uses }) =>
      usesKeys(
        program,
        uses,
        path,
        members.map(({ name }) => name),
      ),
    );
  const used = nested.filter(isUsed);
  const isIdle = used.length === 0;
  const parts =
    isIdle && openTypes === "always"
      ? nested.filter(({ uses }) => someOf(uses, (use) => isInferredFrom(own.program, use)))
      : used;
  const members = parts.flatMap(({ path, members }) =>
    members.map((member) => ({ ...member, name: describePath(path) + member.name })),
  );
  return members.length > 0 ? { kind: "hidden", members, isIdle } : undefined;
}

function findNestedGap(context: SearchContext, candidates: Candidates): (Annotation & { kind: "gap" }) | undefined {
  const { own, all } = candidates;
  for (const [index, { constants }] of getNested(own).entries()) {
    const dictionaries = mapLazily(all, (each) => getNested(each).slice(index, index + 1));
    const gap = constants.length > 0 ? undefined : findGap(dictionaries, () => isAllInSight(context, candidates));
    if (gap) return { kind: "gap", candidate: own, gap };
  }
  return undefined;
}

function findClosedLoss(
  { program, checker }: SearchContext,
  { declaration, wide, literals, uses }: Candidate,
  { closedTypes }: SearchOptions,
): Loss | undefined {
  if (closedTypes === "never") return undefined;
  const { name, initializer } = declaration;
  const node =
    literals.length > 0
      ? findWorkaround(
          program,
          name,
          lazy(() => literals.map((literal) => checker.getTypeAtLocation(literal))),
        )
      : undefined;
  if (node) return { kind: "workaround", node };
  const getWidened = lazy(() => getWidenedMembers(checker, wide.getNonNullableType(), literals));
  const queries = mayBeQueried(program, name) ? [...uses].filter(({ kind }) => kind === "query") : [];
  const [user] = queries.flatMap((use) => getDerivedType(program, use) ?? []);
  if (user !== undefined && getWidened().length > 0) return { kind: "derived", user };
  const selecting = findSelectingCall(program, initializer, uses);
  if (selecting) return { kind: "derived", user: excerpt(selecting.expression) };
  const isLeftOut = (member: ts.Symbol): boolean =>
    literals.some((literal) => !getSameProperty(checker, checker.getTypeAtLocation(literal), member));
  if (queries.some(isKeyQuery) && wide.getProperties().some(isLeftOut)) return { kind: "derived", user: "keyof" };
  if (closedTypes === "always" && getWidened().length > 0) return { kind: "widened", names: getWidened() };
  const names = new Set(getStringValues(initializer));
  const tests = [
    (): boolean => someOf(uses, (use) => mayTakeStrings(program, use)),
    (): boolean => findMisspellings(program, declaration, names).length > 0,
  ];
  // To find the uses of a field takes the type of each receiver of a namesake.
  const ordered = ts.isPropertyDeclaration(declaration) ? tests.toReversed() : tests;
  return names.size > 0 && ordered.every((test) => test()) ? { kind: "names" } : undefined;
}

/** The annotation of such a field binds the subclasses, or stands for the type under which a base class uses it. */
function isShared({ program, checker }: SearchContext, field: ts.PropertyDeclaration & Annotated): boolean {
  if (isPrivate(field)) return false;
  return overridesBaseMember(checker, field, field.name.text) || hasSubclasses(program, field.parent);
}

/** Whether a base class declares the field too, so that its code handles the value under its own type. */
function overridesBaseMember(checker: ts.TypeChecker, field: ts.PropertyDeclaration, name: string): boolean {
  const base = field.parent.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const side = base && (hasModifier(field, ts.SyntaxKind.StaticKeyword) ? base.expression : base);
  return side !== undefined && checker.getTypeAtLocation(side).getProperty(name) !== undefined;
}
