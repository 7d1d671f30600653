// What the parts of a comparison of two types share.
import ts from "typescript";
import { leaksAnyOrNever } from "../../../analysis/types/any-leaks.js";

/** How a type changed, from harmless to unsafe. */
export enum Change {
  None,
  /** An interface became an alias, with the same members. */
  Redeclared,
  /** The same values, better known: an `any` or an index signature went away. */
  Sharper,
  Narrower,
  /** Without an optional member, a parameter or a type argument. A value loses nothing by that, but a type that checks others does. */
  Omits,
  Worse,
}

export interface Mode {
  /**
   * The compiler has shown that the new type is assignable to the old, so only a check that goes away is worse.
   * That holds for what a value gives. For what it takes, and for a type argument, the direction is open.
   */
  isAssignable: boolean;
  /** The types are those of the edited declaration, or parts of them. */
  isSubject: boolean;
  /** The author derived the type from the changed one, and so means it to follow. */
  isWritten: boolean;
}

/** One direction of a comparison between the two programs of a trial. */
export interface Comparison {
  oldChecker: ts.TypeChecker;
  newChecker: ts.TypeChecker;
  newProgram: ts.Program;
  /** It goes from the rewritten program to the user's, as it must for a parameter. */
  isReversed: boolean;
  /** The comparison in the other direction. */
  reverse(): Comparison;
  /** A comparison that has learnt nothing yet, unless this one is too deep for another. */
  fork(): Comparison | undefined;
  relate(before: ts.Type, after: ts.Type, mode: Mode): Change;
  /** Compares the members of two instances of one generic type, unless it is inside such a comparison already. */
  unfold(symbol: ts.Symbol, compare: () => Change): Change | undefined;
  isSameNode(before: ts.Node, after: ts.Node): boolean;
}

/** The mode for a part of which the compiler's word on the whole says nothing. */
export function byStructure(mode: Mode): Mode {
  return { ...mode, isAssignable: false };
}

export function worse(left: Change, right: Change): Change {
  return left > right ? left : right;
}

export function worstOf<Item>(items: readonly Item[], relate: (item: Item, index: number) => Change): Change {
  let worst = Change.None;
  for (const [index, item] of items.entries()) {
    const change = relate(item, index);
    if (change === Change.Worse) return change;
    if (change > worst) worst = change;
  }
  return worst;
}

export function relateAll(
  comparison: Comparison,
  before: readonly ts.Type[],
  after: readonly ts.Type[],
  mode: Mode,
): Change {
  if (before.length !== after.length) return Change.Worse;
  return worstOf(before, (type, index) => comparison.relate(type, after[index] ?? type, mode));
}

/** The change from a type that told nothing. */
export function reveal({ isReversed, newProgram }: Comparison, after: ts.Type): Change {
  const leaks = !isReversed && leaksAnyOrNever(newProgram, after, ts.TypeFlags.Any | ts.TypeFlags.Never);
  return leaks ? Change.Worse : Change.Narrower;
}

/** The candidate that is most like `after`, by structure alone. Were each taken to be assignable, any would fit. */
export function findClosest(
  comparison: Comparison,
  candidates: readonly ts.Type[],
  after: ts.Type,
  mode: Mode,
): { type?: ts.Type; change: Change } {
  let best: { type?: ts.Type; change: Change } = { change: Change.Worse };
  for (const type of candidates) {
    const change = comparison.relate(type, after, byStructure(mode));
    if (change < best.change) best = { type, change };
    if (change === Change.None) break;
  }
  return best;
}

export function isSameSymbol(
  comparison: Comparison,
  before: ts.Symbol | undefined,
  after: ts.Symbol | undefined,
): boolean {
  const [oldNode, newNode] = [before?.declarations?.[0], after?.declarations?.[0]];
  return oldNode && newNode
    ? comparison.isSameNode(oldNode, newNode)
    : !oldNode && !newNode && before?.name === after?.name;
}

/** It gives nothing for the very same type. */
export type Compare = (before: ts.Type, after: ts.Type) => Change | undefined;
