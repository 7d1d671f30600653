// Compares two object types, by their type arguments where those tell enough.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isOpenLiteral } from "../../../analysis/types/any-leaks.js";
import { hasConditional } from "../../../analysis/types/conditionals.js";
import {
  getIndexSignatures,
  getTypeArguments,
  isAny,
  isArrayOrTuple,
  isCallable,
  isEmpty,
  isOptional,
  isReadonlyArray,
} from "../../../analysis/types/predicates.js";
import { getMemberTypes, hasLocalAlias } from "../../../analysis/types/walk.js";
import { getInstantiation, hasGenericKeys } from "../../../compiler/internals.js";
import { isStandardLibrary } from "../../../compiler/source-files.js";
import { memoize } from "../../../utils/memoize.js";
import { byStructure, Change, type Comparison, isSameSymbol, type Mode, relateAll, worse } from "./comparison.js";
import { findOmission } from "./inferred-members.js";
import { relateMembers } from "./members.js";
import { dropsTypeArguments } from "./type-arguments.js";
import { checksValues, declaresVariance } from "./type-facts.js";

const COVARIANT_TYPES = new Set(["Promise", "PromiseLike", "Iterable", "AsyncIterable", "Generator", "AsyncGenerator"]);
const READONLY_COLLECTIONS = new Set(["ReadonlyArray", "ReadonlyMap", "ReadonlySet"]);

export function relateObjects(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): Change {
  if (isArrayOrTuple(comparison.oldChecker, before) && isArrayOrTuple(comparison.newChecker, after)) {
    return relateLists(comparison, before, after, mode);
  }
  if (isOpenLiteral(comparison.newProgram, after) && !isOpenLiteral(comparison.newProgram, before)) return Change.Worse;
  // `{}` takes any value but `null`, so it checks less than a type with only optional members. Beside `null` and
  // `undefined` it takes `unknown`, which an empty interface does not.
  const wasClosed =
    !isEmpty(comparison.oldChecker, before) || (before.isClassOrInterface() && !after.isClassOrInterface());
  if (wasClosed && isEmpty(comparison.newChecker, after)) return Change.Worse;
  // A type of optional members rejects a value that has none of them, unless it is an intersection with an empty part.
  if (
    isWeak(comparison.oldChecker, before) &&
    hasOnlyOptionalMembers(comparison.newChecker, after) &&
    !isWeak(comparison.newChecker, after)
  )
    return Change.Worse;
  const symbol = before.getSymbol();
  if (hasGenericKeys(before) && hasGenericKeys(after)) {
    const [given = [], givenNow = []] = [before, after].map((type) => getInstantiation(type)?.typeArguments);
    return isSameSymbol(comparison, symbol, after.getSymbol())
      ? relateAll(comparison, given, givenNow, byStructure(mode))
      : Change.Worse;
  }
  if (!symbol || !isSameSymbol(comparison, symbol, after.getSymbol())) {
    if (symbol && READONLY_COLLECTIONS.has(symbol.name)) return Change.Worse;
    if (!mode.isAssignable && declaresVariance(before) && !declaresVariance(after)) return Change.Worse;
    const isRedeclared = symbol !== undefined && (symbol.flags & ts.SymbolFlags.Interface) !== 0;
    const least = dropsTypeArguments(comparison, before, after)
      ? Change.Omits
      : isRedeclared
        ? Change.Redeclared
        : Change.None;
    return worse(least, relateMembers(comparison, before, after, mode));
  }
  const unfold = (): Change | undefined =>
    comparison.unfold(symbol, () => relateMembers(comparison, before, after, mode));
  if (tsutils.isTypeReference(before) && tsutils.isTypeReference(after)) {
    const change = relateInstances(comparison, before, after, mode, unfold);
    return change < Change.Omits ? worse(change, findOmission(comparison, symbol, before, after, mode)) : change;
  }
  // The members of a written type are compared where it is declared.
  const isInstantiated = tsutils.isObjectType(before) && tsutils.isObjectFlagSet(before, ts.ObjectFlags.Instantiated);
  const isInferred = symbol.declarations?.some((node) => ts.isExpression(node) || ts.isBindingElement(node));
  if (!isInstantiated && !isInferred) return findOmission(comparison, symbol, before, after, mode);
  const change =
    before.aliasTypeArguments &&
    !hasLocalAlias(before) &&
    isSameSymbol(comparison, before.aliasSymbol, after.aliasSymbol)
      ? relateAll(comparison, before.aliasTypeArguments, after.aliasTypeArguments ?? [], byStructure(mode))
      : undefined;
  if (change === Change.None) return relateBranches(comparison, before, after, mode);
  if (change && gainsAny(comparison, before.aliasTypeArguments ?? [], after.aliasTypeArguments ?? []))
    return Change.Worse;
  const unfolded = unfold();
  if (unfolded !== undefined) return unfolded;
  // Where the unfolding ends, what was put into the type stands for its members.
  const [given, givenNow] = [before, after].map((type) => getInstantiation(type)?.typeArguments);
  const changeOfGiven =
    change ?? (given && givenNow ? relateAll(comparison, given, givenNow, byStructure(mode)) : Change.None);
  return changeOfGiven > Change.Redeclared
    ? changeOfGiven
    : worse(changeOfGiven, relateBranches(comparison, before, after, mode));
}

/** A type argument that has the same members may still send a member down another branch of a conditional type. */
function relateBranches(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): Change {
  const { symbol } = before;
  const written = symbol.declarations?.find((node): node is ts.Declaration & ts.TypeNode => ts.isTypeNode(node));
  if (!written || !getBranchTest(comparison.oldChecker)(written)) return Change.None;
  const relate = (): Change => relateMembers(comparison, before, after, byStructure(mode));
  // A mapped type goes as deep as its argument, where another may grow for ever.
  const change = ts.isMappedTypeNode(written) ? relate() : comparison.unfold(symbol, relate);
  return (change ?? Change.None) >= Change.Omits ? Change.Worse : Change.None;
}

/** A type argument may check values although no member shows it, as that of a token does. */
function gainsAny({ isReversed }: Comparison, before: readonly ts.Type[], after: readonly ts.Type[]): boolean {
  return !isReversed && after.some((type, index) => isAny(type) && checksValues(before[index]));
}

function hasOnlyOptionalMembers(checker: ts.TypeChecker, type: ts.Type): boolean {
  const members = type.getProperties();
  return (
    members.length > 0 &&
    members.every(isOptional) &&
    !isCallable(type) &&
    checker.getIndexInfosOfType(type).length === 0
  );
}

function isWeak(checker: ts.TypeChecker, type: ts.Type): boolean {
  return tsutils.intersectionConstituents(type).every((part) => hasOnlyOptionalMembers(checker, part));
}

/** Two instances of one class or interface. `unfold` compares their members. */
function relateInstances(
  comparison: Comparison,
  before: ts.TypeReference,
  after: ts.TypeReference,
  mode: Mode,
  unfold: () => Change | undefined,
): Change {
  const { oldChecker, newChecker } = comparison;
  const [given, givenNow] = [getTypeArguments(oldChecker, before), getTypeArguments(newChecker, after)];
  if (gainsAny(comparison, given, givenNow)) return Change.Worse;
  const isStandard = after.symbol.declarations?.some((node) =>
    isStandardLibrary(comparison.newProgram, node.getSourceFile()),
  );
  if (isStandard && (COVARIANT_TYPES.has(before.symbol.name) || READONLY_COLLECTIONS.has(before.symbol.name))) {
    const change = relateAll(comparison, given, givenNow, mode);
    // A generator takes the values of its third type argument.
    const [taken, takenNow] = [given[2], givenNow[2]];
    const takesOthers =
      taken && takenNow && checksValues(taken) && comparison.relate(taken, takenNow, byStructure(mode)) !== Change.None;
    return takesOthers ? Change.Worse : change;
  }
  const change = relateAll(comparison, given, givenNow, byStructure(mode));
  // Only the members show whether a changed argument is given or taken.
  const isOpen = mode.isAssignable ? change >= Change.Omits : change > Change.Sharper && change < Change.Worse;
  if (isOpen) return worse(mode.isAssignable ? Change.Omits : change, unfold() ?? change);

  // An argument that is more precise, or comes to fit other dictionaries, may send a member down another branch.
  const describeSignatures = (checker: ts.TypeChecker, types: readonly ts.Type[]): string =>
    JSON.stringify(types.map((type) => getIndexSignatures(checker, type).map((signature) => signature.type.flags)));
  const mayBranch =
    change === Change.None
      ? describeSignatures(oldChecker, given) !== describeSignatures(newChecker, givenNow)
      : change < Change.Worse;
  return mayBranch && getConditionalTest(oldChecker)(before.target) && unfold() === Change.Worse
    ? Change.Worse
    : change;
}

/** Returns a function that tells whether a member of a generic class or interface is written with a conditional type. */
const getConditionalTest = memoize((checker: ts.TypeChecker) =>
  memoize((declared: ts.Type): boolean => hasConditional(checker, getMemberTypes(checker, declared))),
);

/** The same for a mapped type, a type literal or a function type. */
const getBranchTest = memoize((checker: ts.TypeChecker) =>
  memoize((written: ts.TypeNode): boolean =>
    ts.isMappedTypeNode(written)
      ? hasConditional(
          checker,
          [written.type, written.nameType].flatMap((node) => (node ? checker.getTypeFromTypeNode(node) : [])),
        )
      : getConditionalTest(checker)(checker.getTypeFromTypeNode(written)),
  ),
);

function relateLists(comparison: Comparison, before: ts.TypeReference, after: ts.TypeReference, mode: Mode): Change {
  const wasReadonly = isReadonlyArray(comparison.oldChecker, before);
  const isReadonly = isReadonlyArray(comparison.newChecker, after);
  if (wasReadonly && !isReadonly) return Change.Worse;
  const oldElements = comparison.oldChecker.getTypeArguments(before);
  const newElements = comparison.newChecker.getTypeArguments(after);
  const isSameKind = comparison.oldChecker.isTupleType(before) === comparison.newChecker.isTupleType(after);
  if (isSameKind && oldElements.length === newElements.length) {
    const getShape = (list: ts.Type): string => String(tsutils.isTupleTypeReference(list) && list.target.elementFlags);
    if (getShape(before) !== getShape(after) && !mode.isAssignable) return Change.Worse;
    return worse(
      wasReadonly === isReadonly && getShape(before) === getShape(after) ? Change.None : Change.Narrower,
      relateAll(comparison, oldElements, newElements, mode),
    );
  }
  const [oldElement, newElement] = [before.getNumberIndexType(), after.getNumberIndexType()];
  // The places of two tuples that differ in length cannot be paired.
  if (!oldElement || !newElement || comparison.oldChecker.isTupleType(before)) return Change.Worse;
  return worse(Change.Narrower, comparison.relate(oldElement, newElement, mode));
}
