// Whether a type that differs in the trial has only become more precise.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { leaksAnyOrNever } from "../../../analysis/types/any-leaks.js";
import {
  countThisMarkers,
  getBound,
  getIndexSignatures,
  hasOwnStructure,
  isAny,
  isErrorType,
  isOptional,
} from "../../../analysis/types/predicates.js";
import { getTypeParts, WalkLimit } from "../../../analysis/types/walk.js";
import type { Trial } from "../../trial.js";
import { byStructure, Change, type Comparison, type Mode, relateAll, reveal, worse, worstOf } from "./comparison.js";
import type { TypeIdentity } from "./identity.js";
import { relateMembers } from "./members.js";
import { relateObjects } from "./objects.js";
import {
  PairMap,
  arePrimitives,
  comesToWiden,
  describePrimitive,
  dropsMapping,
  isWidenedFrom,
  takesPrimitive,
} from "./type-facts.js";
import { relateUnions } from "./unions.js";

const MAX_DEPTH = 40;

const MODES = {
  /** A subject, which the compiler has checked against its old type. */
  proved: { isAssignable: true, isSubject: true, isWritten: false },
  written: { isAssignable: false, isSubject: false, isWritten: true },
  inferred: { isAssignable: false, isSubject: false, isWritten: false },
} satisfies Record<string, Mode>;

/** What it learns of a pair of types serves later comparisons, so compare the subjects first. */
export class TypeComparer implements Comparison {
  readonly oldChecker: ts.TypeChecker;
  readonly newChecker: ts.TypeChecker;
  readonly newProgram: ts.Program;
  private readonly known = new PairMap<Change>();
  /** The pairs in `known`, oldest first. */
  private readonly history: [ts.Type, ts.Type][] = [];
  /** The pairs that are worse even where the new type is assignable to the old. */
  private readonly alwaysWorse = new PairMap<true>();
  private readonly unfolding = new Map<ts.Symbol, number>();
  private reversed: TypeComparer | undefined;

  constructor(
    private readonly trial: Trial,
    private readonly identity: TypeIdentity,
    readonly isReversed = false,
    private limit = new WalkLimit(MAX_DEPTH),
  ) {
    const [from, to] = isReversed ? [trial.after, trial.before] : [trial.before, trial.after];
    this.oldChecker = from.getTypeChecker();
    this.newChecker = to.getTypeChecker();
    this.newProgram = to;
  }

  compare(before: ts.Type, after: ts.Type, mode: keyof typeof MODES): Change {
    this.limit = new WalkLimit(MAX_DEPTH);
    return this.relate(before, after, MODES[mode]);
  }

  /** The last comparison gave up on some part, and took it to be worse. */
  get isInconclusive(): boolean {
    return this.limit.isExceeded;
  }

  /** Whether an object type is the same in all but the way in which it is declared. */
  hasSameMembers(before: ts.Type, after: ts.Type): boolean {
    this.limit = new WalkLimit(MAX_DEPTH);
    return (
      hasOwnStructure(before) &&
      hasOwnStructure(after) &&
      relateMembers(this, before, after, MODES.inferred) === Change.None
    );
  }

  relate(before: ts.Type, after: ts.Type, mode: Mode): Change {
    if (this.isReversed ? this.identity.isSameType(after, before) : this.identity.isSameType(before, after))
      return Change.None;
    const known = this.known.get(before, after);
    // A mere mismatch was worse only as long as nothing vouched for it.
    if (known !== undefined && (known !== Change.Worse || !mode.isAssignable || this.alwaysWorse.get(before, after)))
      return known;
    // A type that refers to itself is unchanged unless some other part of it changed.
    this.known.set(before, after, Change.None);
    const learnt = this.history.push([before, after]);
    const change = this.limit.descend(() => relateByKind(this, before, after, mode)) ?? Change.Worse;
    if (change === Change.Worse) {
      if (mode.isAssignable) this.alwaysWorse.set(before, after, true);
      // What was found on that assumption no longer holds.
      for (const pair of this.history.splice(learnt))
        if (this.known.get(...pair) !== Change.Worse) this.known.delete(...pair);
    }
    this.known.set(before, after, change);
    return change;
  }

  unfold(symbol: ts.Symbol, compare: () => Change): Change | undefined {
    const level = this.unfolding.get(symbol) ?? 0;
    if (level >= (symbol.flags & ts.SymbolFlags.TypeLiteral ? 3 : 1)) return undefined;
    this.unfolding.set(symbol, level + 1);
    const change = compare();
    this.unfolding.set(symbol, level);
    return change;
  }

  reverse(): Comparison {
    this.reversed ??= new TypeComparer(this.trial, this.identity, !this.isReversed);
    this.reversed.reversed = this;
    this.reversed.limit = this.limit;
    return this.reversed;
  }

  fork(): Comparison | undefined {
    return this.limit.depth > MAX_DEPTH / 4
      ? undefined
      : new TypeComparer(this.trial, this.identity, this.isReversed, this.limit);
  }

  isSameNode(before: ts.Node, after: ts.Node): boolean {
    return this.isReversed ? this.trial.isSameNode(after, before) : this.trial.isSameNode(before, after);
  }
}

function relateByKind(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): Change {
  if (isAny(after)) {
    if (comparison.isReversed) return isAny(before) ? Change.None : Change.Sharper;
    return isAny(before) && (isErrorType(before) || !isErrorType(after)) ? Change.None : Change.Worse;
  }
  if (after.flags & ts.TypeFlags.Never) {
    if (before.flags & ts.TypeFlags.Never) return Change.None;
    return comparison.isReversed && !isAny(before) ? Change.Narrower : Change.Worse;
  }
  if (isAny(before)) {
    return comparison.isReversed || leaksAnyOrNever(comparison.newProgram, after, ts.TypeFlags.Never)
      ? Change.Worse
      : Change.Sharper;
  }
  if (before.flags & ts.TypeFlags.Unknown)
    return after.flags & ts.TypeFlags.Unknown ? Change.None : reveal(comparison, after);
  if (!comparison.isReversed && (comesToWiden(before, after) || dropsMapping(comparison.oldChecker, before, after)))
    return Change.Worse;
  if (before.isUnion() || after.isUnion()) return relateUnions(comparison, before, after, mode);
  if (before.flags & ts.TypeFlags.Void && !(after.flags & ts.TypeFlags.Void))
    return mode.isAssignable
      ? reveal(comparison, after)
      : after.flags & ts.TypeFlags.Undefined
        ? Change.Narrower
        : Change.Worse;
  if (before.flags & ts.TypeFlags.NonPrimitive && hasOwnStructure(after))
    return takesPrimitive(comparison.newChecker, after) ? Change.Worse : reveal(comparison, after);
  if (!mode.isAssignable && countThisMarkers(before) !== countThisMarkers(after)) return Change.Worse;
  if (before.isIntersection() && after.isIntersection()) {
    const change = relateAll(comparison, before.types, after.types, byStructure(mode));
    if (change < Change.Worse) return change;
  }
  if (hasOwnStructure(before) && hasOwnStructure(after)) return relateObjects(comparison, before, after, mode);
  return relateLeaves(comparison, before, after, mode);
}

function relateLeaves(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): Change {
  const primitive = describePrimitive(before);
  if (primitive !== undefined && primitive === describePrimitive(after)) return Change.None;
  if (primitive === undefined && before.flags === after.flags) {
    const change = relateAll(comparison, getTypeParts(before), getTypeParts(after), mode);
    // Any change of an operand may send a later instance down the other branch.
    if (tsutils.isConditionalType(before) && tsutils.isConditionalType(after)) {
      if (comparison.isSameNode(before.root.node, after.root.node))
        return change <= Change.Redeclared ? change : Change.Worse;
    } else if (change <= Change.Sharper) return change;
  }
  if (isWidenedFrom(before, after)) return Change.Narrower;
  // An optional brand keeps the values of other brands out, and a plain primitive has none.
  if (
    before.isIntersection() &&
    arePrimitives([after]) &&
    before.types.some(tsutils.isObjectType) &&
    before.types.some((part) => part.getProperties().some(isOptional))
  )
    return Change.Worse;
  if (before.isIntersection())
    return worstOf(before.types, (part) => worse(Change.Narrower, comparison.relate(part, after, mode)));
  // What a generic value may do is up to its bound, and to each of its parts.
  const bound = getBound(comparison.newChecker, after);
  if (bound !== after && hasOwnStructure(bound)) {
    const change = worse(Change.Narrower, comparison.relate(before, bound, mode));
    if (!after.isIntersection() || (change === Change.Worse && hasOwnStructure(before))) return change;
  }
  if (
    after.isIntersection() &&
    after.types.some((part) => comparison.relate(before, part, byStructure(mode)) < Change.Worse)
  )
    return worse(
      Change.Narrower,
      worstOf(after.types, (part) =>
        getIndexSignatures(comparison.newChecker, part).length > 0
          ? comparison.relate(before, part, mode)
          : reveal(comparison, part),
      ),
    );
  const bounds = [comparison.newChecker.getBaseConstraintOfType(after), comparison.newChecker.getApparentType(after)];
  const fits = (each: ts.Type | undefined): boolean =>
    each !== undefined && each !== after && comparison.relate(before, each, mode) < Change.Worse;
  if (!(after.flags & ts.TypeFlags.Unknown) && bounds.some(fits)) return Change.Narrower;
  return mode.isAssignable && !arePrimitives([before, after]) ? reveal(comparison, after) : Change.Worse;
}
