// Whether a type that differs in the trial has only become more precise.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getMemberPart, leaksAnyOrNever } from "../../../analysis/types/any-leaks.js";
import {
  countThisMarkers,
  getParameterType,
  getSignatureFor,
  hasOwnStructure,
  isAny,
  isArrayOrTuple,
  isCallable,
  isEmpty,
  isErrorType,
  isOptional,
  isReadonlyArray,
} from "../../../analysis/types/predicates.js";
import { isReadonlyProperty } from "../../../compiler/internals.js";
import { append } from "../../../utils/collections.js";
import type { Trial } from "../../trial.js";
import type { Sameness } from "./identity.js";
import {
  describePrimitive,
  getStableKey,
  getTypeParts,
  hasOwnWriteType,
  isBrand,
  isWidenedFrom,
  PairMap,
} from "./type-facts.js";

/** How a type changed, from harmless to unsafe. */
export enum Change {
  None,
  /** The same values, better known: an `any` or an index signature went away, or an interface became an alias. */
  Sharper,
  Narrower,
  Worse,
}

const MAX_DEPTH = 40;
/** Object types looked into for one question. Generic types can unfold for ever. */
const MAX_STEPS = 20_000;
const COVARIANT_TYPES = new Set(["Promise", "PromiseLike", "Iterable", "AsyncIterable", "Generator", "AsyncGenerator"]);

const READONLY_VIEWS = new Set(["ReadonlyArray", "ReadonlyMap", "ReadonlySet"]);

export class TypeComparer {
  private readonly oldChecker: ts.TypeChecker;
  private readonly newChecker: ts.TypeChecker;
  private readonly newProgram: ts.Program;
  private readonly known = new PairMap<Change>();
  /** The pairs in `known`, oldest first. */
  private readonly history: [ts.Type, ts.Type][] = [];
  /** The pairs that are worse even where the compiler vouches for the new type. */
  private readonly lost = new PairMap<true>();
  private readonly unfolding = new Map<ts.Symbol, number>();
  private reversed: TypeComparer | undefined;
  private isProved = false;
  /** As `isProved`, but it stays on while members are matched on evidence. */
  private isSubject = false;
  private isWritten = false;
  private depth = 0;
  private steps = 0;

  constructor(
    private readonly trial: Trial,
    private readonly sameness: Sameness,
    private readonly isReversed = false,
  ) {
    const [from, to] = isReversed ? [trial.after, trial.before] : [trial.before, trial.after];
    this.oldChecker = from.getTypeChecker();
    this.newChecker = to.getTypeChecker();
    this.newProgram = to;
  }

  /**
   * `"proved"`: the compiler has shown that the new type fits, so only a lost check is worse.
   * `"written"`: the author derived the type from the changed one, and so means it to follow.
   */
  compare(before: ts.Type, after: ts.Type, origin: "proved" | "written" | "inferred"): Change {
    this.isProved = origin === "proved";
    this.isSubject = this.isProved;
    this.isWritten = origin === "written";
    this.steps = 0;
    return this.relate(before, after);
  }

  /** Whether an object type is the same in all but the way in which it is declared. */
  hasSameMembers(before: ts.Type, after: ts.Type): boolean {
    this.isProved = this.isSubject = this.isWritten = false;
    this.steps = 0;
    return hasOwnStructure(before) && hasOwnStructure(after) && this.relateMembers(before, after) === Change.None;
  }

  private get mismatch(): Change {
    return this.isProved ? Change.Narrower : Change.Worse;
  }

  private relate(before: ts.Type, after: ts.Type): Change {
    if (this.isReversed ? this.sameness.isSameType(after, before) : this.sameness.isSameType(before, after))
      return Change.None;
    const known = this.known.get(before, after);
    // A mere mismatch was worse only as long as nothing vouched for it.
    if (known !== undefined && (known !== Change.Worse || !this.isProved || this.lost.get(before, after))) return known;
    // A type that refers to itself is unchanged unless some other part of it changed.
    this.known.set(before, after, Change.None);
    const learnt = this.history.push([before, after]);
    this.depth += 1;
    const change = this.relateUnseen(before, after);
    this.depth -= 1;
    if (change === Change.Worse) {
      if (this.isProved) this.lost.set(before, after, true);
      // What was found on that assumption no longer holds.
      for (const pair of this.history.splice(learnt))
        if (this.known.get(...pair) !== Change.Worse) this.known.delete(...pair);
    }
    this.known.set(before, after, change);
    return change;
  }

  private relateUnseen(before: ts.Type, after: ts.Type): Change {
    if (isAny(after)) {
      if (this.isReversed) return isAny(before) ? Change.None : Change.Sharper;
      return isAny(before) && (isErrorType(before) || !isErrorType(after)) ? Change.None : Change.Worse;
    }
    if (after.flags & ts.TypeFlags.Never) {
      if (before.flags & ts.TypeFlags.Never) return Change.None;
      return this.isReversed && !isAny(before) ? Change.Narrower : Change.Worse;
    }
    if (isAny(before)) {
      return this.isReversed || leaksAnyOrNever(this.newProgram, after, ts.TypeFlags.Never)
        ? Change.Worse
        : Change.Sharper;
    }
    if (before.flags & ts.TypeFlags.Unknown)
      return after.flags & ts.TypeFlags.Unknown ? Change.None : this.reveal(after);
    if (before.isUnion() || after.isUnion()) return this.relateUnions(before, after);
    if (this.depth > MAX_DEPTH || this.steps > MAX_STEPS) return Change.Worse;
    if (before.flags & ts.TypeFlags.Void && !(after.flags & ts.TypeFlags.Void))
      return this.isProved ? this.reveal(after) : after.flags & ts.TypeFlags.Undefined ? Change.Narrower : Change.Worse;
    if (before.flags & ts.TypeFlags.NonPrimitive && hasOwnStructure(after)) return this.reveal(after);
    if (!this.isProved && countThisMarkers(before) !== countThisMarkers(after)) return Change.Worse;
    if (before.isIntersection() && after.isIntersection()) {
      const change = this.relateAll(before.types, after.types);
      if (change < Change.Worse) return change;
    }
    if (hasOwnStructure(before) && hasOwnStructure(after)) return this.relateObjects(before, after);
    return this.relateLeaves(before, after);
  }

  /** The change from a type that told nothing. */
  private reveal(after: ts.Type): Change {
    const leaks = !this.isReversed && leaksAnyOrNever(this.newProgram, after, ts.TypeFlags.Any | ts.TypeFlags.Never);
    return leaks ? Change.Worse : Change.Narrower;
  }

  private relateAll(before: readonly ts.Type[], after: readonly ts.Type[]): Change {
    if (before.length !== after.length) return Change.Worse;
    return worstOf(before, (type, index) => this.relate(type, after[index] ?? type));
  }

  private relateLeaves(before: ts.Type, after: ts.Type): Change {
    const primitive = describePrimitive(before);
    if (primitive !== undefined && primitive === describePrimitive(after)) return Change.None;
    if (primitive === undefined && before.flags === after.flags) {
      const change = this.relateAll(getTypeParts(before), getTypeParts(after));
      const isSameConditional =
        !tsutils.isConditionalType(before) ||
        (tsutils.isConditionalType(after) && this.isSameNode(before.root.node, after.root.node));
      if (change <= Change.Sharper && isSameConditional) return change;
    }
    if (isWidenedFrom(before, after)) return Change.Narrower;
    if (before.isIntersection())
      return worstOf(before.types, (part) => worse(Change.Narrower, this.relate(part, after)));
    if (after.isIntersection() && after.types.some((part) => this.relate(before, part) < Change.Worse))
      return Change.Narrower;
    const bounds = [this.newChecker.getBaseConstraintOfType(after), this.newChecker.getApparentType(after)];
    const fits = (bound: ts.Type | undefined): boolean =>
      bound !== undefined && bound !== after && this.relate(before, bound) < Change.Worse;
    if (!(after.flags & ts.TypeFlags.Unknown) && bounds.some(fits)) return Change.Narrower;
    return this.isProved ? this.reveal(after) : Change.Worse;
  }

  private relateUnions(before: ts.Type, after: ts.Type): Change {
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
      let best = this.findClosest(alike, member);
      if (best.change === Change.Worse) best = this.findClosest(oldMembers, member);
      if (best.type) matched.add(best.type);
      if (best.change === Change.Worse)
        return this.isProved ? this.relateToLikeliest(oldMembers, member) : Change.Worse;
      if (best.change < Change.Narrower) return best.change;
      // The value may as well be of another member, and must keep that one's checks too.
      const others = oldMembers.filter((other) => other !== best.type && this.mayBe(other, member));
      return others.length > 0 ? this.relateToLikeliest(others, member) : best.change;
    });
    if (change === Change.Worse) return change;
    // `keyof` gives `string | number` for a type with an index signature, and its real keys without.
    const wereAllKeys = oldMembers.length === 2 && oldByLabel.has("string") && oldByLabel.has("number");
    if (wereAllKeys && newMembers.every((member) => member.isLiteral())) return Change.Sharper;
    return matched.size < oldMembers.length ? Change.Narrower : change;
  }

  /** Members are matched on evidence alone. Taken on trust, any of them would fit and hide what the right one lost. */
  private findClosest(candidates: readonly ts.Type[], after: ts.Type): { type?: ts.Type; change: Change } {
    const { isProved } = this;
    this.isProved = false;
    let best: { type?: ts.Type; change: Change } = { change: Change.Worse };
    for (const type of candidates) {
      const change = this.relate(type, after);
      if (change < best.change) best = { type, change };
      if (change === Change.None) break;
    }
    this.isProved = isProved;
    return best;
  }

  /** Whether an object has all that `before` requires, and none of its tags says otherwise. */
  private mayBe(before: ts.Type, after: ts.Type): boolean {
    if (!hasOwnStructure(before) || !hasOwnStructure(after)) return false;
    const given = new Map(after.getProperties().map((property) => [getStableKey(property), property]));
    return before.getProperties().every((property) => {
      const other = given.get(getStableKey(property));
      if (!other) return isOptional(property);
      const [wanted, actual] = [this.oldChecker.getTypeOfSymbol(property), this.newChecker.getTypeOfSymbol(other)];
      return !(wanted.flags & ts.TypeFlags.Unit) || describePrimitive(wanted) === describePrimitive(actual);
    });
  }

  private relateToLikeliest(candidates: readonly ts.Type[], after: ts.Type): Change {
    const similar = candidates.filter((type) => hasOwnStructure(type) && hasOwnStructure(after));
    if (similar.length === 0) return this.reveal(after);
    const trusting = new TypeComparer(this.trial, this.sameness, this.isReversed);
    trusting.depth = this.depth;
    const change =
      this.depth > MAX_DEPTH / 4 ? Change.Worse : worstOf(similar, (type) => trusting.compare(type, after, "proved"));
    return worse(Change.Narrower, change);
  }

  private relateObjects(before: ts.Type, after: ts.Type): Change {
    if (isArrayOrTuple(this.oldChecker, before) && isArrayOrTuple(this.newChecker, after)) {
      return this.relateLists(before, after);
    }
    const symbol = before.getSymbol();
    if (!symbol || !this.isSameSymbol(symbol, after.getSymbol())) {
      if (symbol && READONLY_VIEWS.has(symbol.name)) return Change.Worse;
      // `{}` takes any value but `null`, so it checks less than a type with only optional members.
      if (isEmpty(this.newChecker, after) && !isEmpty(this.oldChecker, before)) return Change.Worse;
      const isRedeclared = symbol !== undefined && (symbol.flags & ts.SymbolFlags.Interface) !== 0;
      return worse(isRedeclared ? Change.Sharper : Change.None, this.relateMembers(before, after));
    }
    if (tsutils.isTypeReference(before) && tsutils.isTypeReference(after)) {
      const count = before.target.typeParameters?.length ?? 0;
      const change = this.relateAll(
        this.oldChecker.getTypeArguments(before).slice(0, count),
        this.newChecker.getTypeArguments(after).slice(0, count),
      );
      if (change !== Change.Narrower || this.isProved || COVARIANT_TYPES.has(symbol.name)) return change;
      return worse(change, this.unfold(symbol, before, after));
    }
    // The members of a written type are compared where it is declared.
    const isInstantiated = tsutils.isObjectType(before) && tsutils.isObjectFlagSet(before, ts.ObjectFlags.Instantiated);
    if (!isInstantiated && !symbol.declarations?.some(ts.isExpression)) return Change.None;
    const hasSameArguments =
      this.isSameSymbol(before.aliasSymbol, after.aliasSymbol) &&
      before.aliasTypeArguments !== undefined &&
      this.relateAll(before.aliasTypeArguments, after.aliasTypeArguments ?? []) === Change.None;
    return hasSameArguments ? Change.None : this.unfold(symbol, before, after);
  }

  /** Compares two instances of one generic type, which may yield ever new instances of itself. */
  private unfold(symbol: ts.Symbol, before: ts.Type, after: ts.Type): Change {
    const level = this.unfolding.get(symbol) ?? 0;
    if (level >= (symbol.flags & ts.SymbolFlags.TypeLiteral ? 3 : 1)) return Change.None;
    this.unfolding.set(symbol, level + 1);
    const change = this.relateMembers(before, after);
    this.unfolding.set(symbol, level);
    return change;
  }

  private relateLists(before: ts.TypeReference, after: ts.TypeReference): Change {
    const wasReadonly = isReadonlyArray(this.oldChecker, before);
    const isReadonly = isReadonlyArray(this.newChecker, after);
    if (wasReadonly && !isReadonly) return Change.Worse;
    const oldElements = this.oldChecker.getTypeArguments(before);
    const newElements = this.newChecker.getTypeArguments(after);
    const isSameKind = this.oldChecker.isTupleType(before) === this.newChecker.isTupleType(after);
    if (isSameKind && oldElements.length === newElements.length) {
      return worse(
        wasReadonly === isReadonly ? Change.None : Change.Narrower,
        this.relateAll(oldElements, newElements),
      );
    }
    const [oldElement, newElement] = [before.getNumberIndexType(), after.getNumberIndexType()];
    if (!oldElement || !newElement) return Change.Worse;
    const shape = this.oldChecker.isTupleType(before) ? this.mismatch : Change.Narrower;
    return worse(shape, this.relate(oldElement, newElement));
  }

  private relateMembers(before: ts.Type, after: ts.Type): Change {
    this.steps += 1;
    const oldProperties = new Map(before.getProperties().map((property) => [getStableKey(property), property]));
    const newProperties = new Map(after.getProperties().map((property) => [getStableKey(property), property]));
    return worstOf(
      [
        () => worstOf([...oldProperties], ([key, property]) => this.relateProperty(property, newProperties.get(key))),
        () =>
          worstOf([...newProperties], ([key, property]) =>
            oldProperties.has(key) ? Change.None : this.relateRevealedProperty(before, property),
          ),
        () => this.relateIndexSignatures(before, after),
        () =>
          isCallable(after) && !isCallable(before) && before.getSymbol()?.name !== "Function"
            ? this.reveal(after)
            : Change.None,
        () => this.relateSignatures(before.getCallSignatures(), after.getCallSignatures()),
        () => this.relateSignatures(before.getConstructSignatures(), after.getConstructSignatures()),
      ],
      (relatePart) => relatePart(),
    );
  }

  private relateProperty(before: ts.Symbol, after: ts.Symbol | undefined): Change {
    if (!after && isBrand(this.oldChecker, before)) return Change.Worse;
    if (!after) return isOptional(before) ? Change.Narrower : this.mismatch;
    if (isOptional(after) && !isOptional(before)) return Change.Worse;
    // A checker shares one `key?: undefined` among all the literals that it pads, so its modifiers are chance.
    const types = [this.oldChecker.getTypeOfSymbol(before), this.newChecker.getTypeOfSymbol(after)] as const;
    if (types.every(({ flags }) => flags & ts.TypeFlags.Undefined)) return Change.None;
    const [wasReadonly, isReadonly] = [isReadonlyProperty(before), isReadonlyProperty(after)];
    if (wasReadonly && !isReadonly) return Change.Worse;
    if (hasOwnWriteType(this.oldChecker, before) && !hasOwnWriteType(this.newChecker, after)) return Change.Worse;
    const hasSameModifiers = wasReadonly === isReadonly && isOptional(before) === isOptional(after);
    const change = this.relate(...types);
    // A writable slot of a generic container, as in `ref(initial).value`, takes values as much as it gives them.
    const isSlot =
      !isReadonly &&
      before.flags & ts.SymbolFlags.Transient &&
      !isCallable(types[0]) &&
      before.valueDeclaration &&
      !ts.isObjectLiteralElementLike(before.valueDeclaration);
    if (change === Change.Narrower && !this.isProved && !this.isWritten && isSlot && this.isSameSymbol(before, after))
      return Change.Worse;
    return worse(hasSameModifiers ? Change.None : Change.Narrower, change);
  }

  private relateRevealedProperty(before: ts.Type, property: ts.Symbol): Change {
    const signature = getSignatureFor(this.oldChecker, before, property);
    if (!signature)
      return worse(
        Change.Narrower,
        worstOf(getMemberPart(this.newProgram, property), (part) => this.reveal(part)),
      );
    if (signature.isReadonly && !isReadonlyProperty(property)) return Change.Worse;
    const isHidden = signature.type.flags & ts.TypeFlags.Unknown;
    const parts = isHidden ? getMemberPart(this.newProgram, property) : [this.newChecker.getTypeOfSymbol(property)];
    return worse(
      Change.Narrower,
      worstOf(parts, (part) => this.relate(signature.type, part)),
    );
  }

  private relateIndexSignatures(before: ts.Type, after: ts.Type): Change {
    const oldSignatures = this.oldChecker.getIndexInfosOfType(before);
    const newSignatures = this.newChecker.getIndexInfosOfType(after);
    const change = worstOf(oldSignatures, (old) => {
      const kept = newSignatures.find(({ keyType }) => this.findClosest([old.keyType], keyType).change === Change.None);
      if (!kept) return Change.Sharper;
      return old.isReadonly && !kept.isReadonly ? Change.Worse : this.relate(old.type, kept.type);
    });
    if (newSignatures.length <= oldSignatures.length) return change;
    // An open class gets the signature of its contract, but a value brings its own.
    const leaks = this.isProved && newSignatures.some(({ type }) => this.reveal(type) === Change.Worse);
    return leaks ? Change.Worse : worse(Change.Sharper, change);
  }

  private relateSignatures(before: readonly ts.Signature[], after: readonly ts.Signature[]): Change {
    if (before.length === after.length) {
      return worstOf(before, (signature, index) => this.relateSignature(signature, after[index] ?? signature));
    }
    if (before.length === 0) return Change.Narrower;
    // One function in the place of several overloads checks its calls less closely.
    const [only] = before;
    if (!only || before.length > 1 || !this.isProved) return Change.Worse;
    return worse(
      Change.Narrower,
      worstOf(after, (signature) => this.relateSignature(only, signature)),
    );
  }

  private relateSignature(before: ts.Signature, after: ts.Signature): Change {
    const hadPredicate = this.oldChecker.getTypePredicateOfSignature(before) !== undefined;
    if (hadPredicate && !this.newChecker.getTypePredicateOfSignature(after)) return Change.Worse;
    const count = Math.max(before.parameters.length, after.parameters.length);
    const parameters = worstOf(Array.from({ length: count }), (_, index) =>
      this.relateParameter(
        getParameterType(this.oldChecker, before, index),
        getParameterType(this.newChecker, after, index),
      ),
    );
    const [oldThis, newThis] = [before.thisParameter, after.thisParameter];
    if (
      oldThis &&
      newThis &&
      this.relateParameter(this.oldChecker.getTypeOfSymbol(oldThis), this.newChecker.getTypeOfSymbol(newThis)) ===
        Change.Worse
    )
      return Change.Worse;
    // A written parameter is compared where it is declared, and may narrow there, as `keyof typeof table` does.
    const isWritten = (parameter: ts.Symbol): boolean => !(parameter.flags & ts.SymbolFlags.Transient);
    const isSameFunction =
      before.declaration && after.declaration && this.isSameNode(before.declaration, after.declaration);
    const mayNarrow = !this.isProved && isSameFunction && before.parameters.every(isWritten);
    if (parameters === Change.Worse && !mayNarrow) return parameters;
    const result = this.relate(before.getReturnType(), after.getReturnType());
    return worse(parameters === Change.Worse ? Change.Narrower : parameters, result);
  }

  /** A parameter that takes less than before makes a function less useful, not more precise. */
  private relateParameter(before: ts.Type | undefined, after: ts.Type | undefined): Change {
    if (!before || !after) return before === after ? Change.None : Change.Narrower;
    // A parameter that took everything, or nothing, checked nothing.
    const wasChecked = !(before.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never));
    if (this.isSubject && wasChecked && this.takesMore(before, after)) return Change.Worse;
    if (this.isProved) return wasChecked ? this.relate(before, after) : Change.Narrower;
    const forward = this.relate(before, after);
    if (forward <= Change.Sharper) return forward;
    this.reversed ??= new TypeComparer(this.trial, this.sameness, !this.isReversed);
    this.reversed.reversed = this;
    const backward = this.reversed.relate(after, before);
    return worse(Change.Narrower, backward);
  }

  /** The compiler lets any wider parameter pass for the old one, and calls would lose their check. */
  private takesMore(before: ts.Type, after: ts.Type): boolean {
    if (after.getSymbol()?.name === "Function" && before.getCallSignatures().length > 0) return true;
    return tsutils
      .unionConstituents(after)
      .some((option) => !(option.flags & ts.TypeFlags.Undefined) && !this.findClosest([before], option).type);
  }

  private isSameSymbol(before: ts.Symbol | undefined, after: ts.Symbol | undefined): boolean {
    const [oldNode, newNode] = [before?.declarations?.[0], after?.declarations?.[0]];
    return oldNode && newNode
      ? this.isSameNode(oldNode, newNode)
      : !oldNode && !newNode && before?.name === after?.name;
  }

  private isSameNode(before: ts.Node, after: ts.Node): boolean {
    return this.isReversed ? this.trial.isSameNode(after, before) : this.trial.isSameNode(before, after);
  }
}

function worse(left: Change, right: Change): Change {
  return left > right ? left : right;
}

function worstOf<Item>(items: readonly Item[], relate: (item: Item, index: number) => Change): Change {
  let worst = Change.None;
  for (const [index, item] of items.entries()) {
    const change = relate(item, index);
    if (change === Change.Worse) return change;
    if (change > worst) worst = change;
  }
  return worst;
}
