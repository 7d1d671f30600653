// Compares two object types, by their type arguments or member by member.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getMemberPart, isOpenLiteral } from "../../../analysis/types/any-leaks.js";
import {
  getIndexSignatures,
  getSignatureFor,
  getTypeArguments,
  isAny,
  isArrayOrTuple,
  isCallable,
  isEmpty,
  isOptional,
  isReadonlyArray,
  isUntypedFunction,
  resolveAlias,
} from "../../../analysis/types/predicates.js";
import { getMemberTypes, getWrittenParts, hasLocalAlias, walkTypes } from "../../../analysis/types/walk.js";
import { getInstantiation, hasGenericKeys, isReadonlyProperty } from "../../../compiler/internals.js";
import { isStandardLibrary } from "../../../compiler/source-files.js";
import { findAll } from "../../../compiler/syntax.js";
import { someOf } from "../../../utils/collections.js";
import { memoize } from "../../../utils/memoize.js";
import {
  byStructure,
  Change,
  type Comparison,
  isSameSymbol,
  type Mode,
  relateAll,
  reveal,
  worse,
  worstOf,
} from "./comparison.js";
import { findOmission } from "./inferred-members.js";
import { relateSignatures } from "./signatures.js";
import { checksValues, declaresVariance, getStableKey, hasOwnWriteType, isBrand } from "./type-facts.js";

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
    return worse(isRedeclared ? Change.Redeclared : Change.None, relateMembers(comparison, before, after, mode));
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
  if (change === Change.None) return change;
  if (change && gainsAny(comparison, before.aliasTypeArguments ?? [], after.aliasTypeArguments ?? []))
    return Change.Worse;
  const [given, givenNow] = [before, after].map((type) => getInstantiation(type)?.typeArguments);
  // Where the unfolding ends, what was put into the type stands for its members.
  return (
    unfold() ?? change ?? (given && givenNow ? relateAll(comparison, given, givenNow, byStructure(mode)) : Change.None)
  );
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
  memoize((declared: ts.Type): boolean => {
    const getParts = (type: ts.Type): ts.Type[] => [
      ...getWrittenParts(checker, type),
      ...(type.aliasSymbol?.declarations ?? [])
        .filter(ts.isTypeAliasDeclaration)
        .flatMap((alias) => findAll(alias, ts.isConditionalTypeNode))
        .map((node) => checker.getTypeFromTypeNode(node)),
    ];
    return someOf(
      walkTypes(getMemberTypes(checker, declared), getParts),
      (type) => !type || tsutils.isConditionalType(type),
    );
  }),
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

export function relateMembers(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): Change {
  const oldProperties = new Map(before.getProperties().map((property) => [getStableKey(property), property]));
  const newProperties = new Map(after.getProperties().map((property) => [getStableKey(property), property]));
  if (!comparison.isReversed && isUntypedFunction(after) && !isUntypedFunction(before)) return Change.Worse;
  const becomesCallable = isCallable(after) && !isCallable(before) && !isUntypedFunction(before);
  // A function has `apply` and `prototype` without declaring them.
  const findApparent = (property: ts.Symbol): ts.Symbol | undefined =>
    becomesCallable ? comparison.newChecker.getPropertyOfType(after, property.name) : undefined;
  return worstOf(
    [
      () =>
        worstOf([...oldProperties], ([key, property]) =>
          relateProperty(comparison, property, newProperties.get(key) ?? findApparent(property), mode),
        ),
      () =>
        worstOf([...newProperties], ([key, property]) =>
          oldProperties.has(key) ? Change.None : relateRevealedProperty(comparison, before, property, mode),
        ),
      () => relateIndexSignatures(comparison, before, after, mode),
      () => (becomesCallable ? reveal(comparison, after) : Change.None),
      () => relateSignatures(comparison, before.getCallSignatures(), after.getCallSignatures(), mode),
      () => relateSignatures(comparison, before.getConstructSignatures(), after.getConstructSignatures(), mode),
    ],
    (relatePart) => relatePart(),
  );
}

function relateProperty(comparison: Comparison, before: ts.Symbol, after: ts.Symbol | undefined, mode: Mode): Change {
  if (!after && isBrand(comparison.oldChecker, before)) return Change.Worse;
  if (!after) return isOptional(before) ? Change.Omits : getMismatch(mode);
  if (isOptional(after) && !isOptional(before)) return Change.Worse;
  if (isOnPrototype(before) && !isOnPrototype(after) && isSameSymbol(comparison, before, after)) return Change.Worse;
  // A checker shares one `key?: undefined` among all the literals that it pads, so its modifiers are chance.
  const types = [comparison.oldChecker.getTypeOfSymbol(before), comparison.newChecker.getTypeOfSymbol(after)] as const;
  if (isOptional(before) && types.every(({ flags }) => flags & ts.TypeFlags.Undefined)) return Change.None;
  const [wasReadonly, isReadonly] = [isReadonlyProperty(before), isReadonlyProperty(after)];
  if (wasReadonly && !isReadonly) return Change.Worse;
  const [hadSetter, hasSetter] = [
    hasOwnWriteType(comparison.oldChecker, before),
    hasOwnWriteType(comparison.newChecker, after),
  ];
  if (
    hadSetter !== hasSetter ||
    (hasSetter && (after.flags & ts.SymbolFlags.Transient || !isSameSymbol(comparison, before, after)))
  )
    return Change.Worse;
  const hasSameModifiers = wasReadonly === isReadonly && isOptional(before) === isOptional(after);
  const change = comparison.relate(...types, mode);
  // A writable slot of a generic container, as in `ref(initial).value`, takes values as much as it gives them.
  const isSlot =
    !isReadonly &&
    before.flags & ts.SymbolFlags.Transient &&
    !isCallable(types[0]) &&
    before.valueDeclaration &&
    !ts.isObjectLiteralElementLike(before.valueDeclaration) &&
    !isComputedFromKeys(comparison.oldChecker, before.valueDeclaration);
  if (
    change >= Change.Narrower &&
    !mode.isAssignable &&
    !mode.isWritten &&
    isSlot &&
    isSameSymbol(comparison, before, after)
  )
    return Change.Worse;
  return worse(hasSameModifiers ? Change.None : Change.Narrower, change);
}

function relateRevealedProperty(comparison: Comparison, before: ts.Type, property: ts.Symbol, mode: Mode): Change {
  const signature = getSignatureFor(comparison.oldChecker, before, property);
  // The compiler pads the literals of a union with each other's keys, which can then be read without a test.
  const isPadding =
    isOptional(property) && comparison.newChecker.getTypeOfSymbol(property).flags & ts.TypeFlags.Undefined;
  if (!signature && isPadding && !comparison.isReversed) return Change.Worse;
  if (!signature)
    return worse(
      Change.Narrower,
      worstOf(getMemberPart(comparison.newProgram, property), (part) => reveal(comparison, part)),
    );
  if (signature.isReadonly && !isReadonlyProperty(property)) return Change.Worse;
  const hasWiderSetter = checksValues(signature.type) && hasOwnWriteType(comparison.newChecker, property);
  if (hasWiderSetter) return Change.Worse;
  const isHidden = signature.type.flags & ts.TypeFlags.Unknown;
  const parts = isHidden
    ? getMemberPart(comparison.newProgram, property)
    : [comparison.newChecker.getTypeOfSymbol(property)];
  return worse(
    Change.Narrower,
    worstOf(parts, (part) => comparison.relate(signature.type, part, mode)),
  );
}

function relateIndexSignatures(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): Change {
  const oldSignatures = comparison.oldChecker.getIndexInfosOfType(before);
  const newSignatures = comparison.newChecker.getIndexInfosOfType(after);
  const hasSameKeys = (old: ts.IndexInfo, { keyType }: ts.IndexInfo): boolean =>
    comparison.relate(old.keyType, keyType, byStructure(mode)) === Change.None;
  const change = worstOf(oldSignatures, (old) => {
    const kept = newSignatures.find((signature) => hasSameKeys(old, signature));
    if (!kept) return Change.Sharper;
    return old.isReadonly && !kept.isReadonly ? Change.Worse : comparison.relate(old.type, kept.type, mode);
  });
  const gained = newSignatures.filter((signature) => !oldSignatures.some((old) => hasSameKeys(old, signature)));
  if (gained.length === 0) return change;
  // An open class gets the signature of its contract. One that a value brings lets every typo through, unless it is a list's.
  const isList = comparison.newChecker.isArrayLikeType(after) || after.getSymbol()?.name === "String";
  const leaks = mode.isAssignable && gained.some(({ type }) => reveal(comparison, type) === Change.Worse);
  const isValue =
    mode.isSubject ||
    (!comparison.isReversed &&
      before.getProperties().length > 0 &&
      !((after.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class));
  return leaks || (isValue && !isList) ? Change.Worse : worse(Change.Sharper, change);
}

function getMismatch({ isAssignable }: Mode): Change {
  return isAssignable ? Change.Omits : Change.Worse;
}

/** Whether a member's type is made by going over keys, as that of a result is. Code has no value of its own to put there. */
function isComputedFromKeys(checker: ts.TypeChecker, member: ts.Declaration): boolean {
  const picksFromMapping = (node: ts.TypeReferenceNode): boolean => {
    const symbol = checker.getSymbolAtLocation(node.typeName);
    const alias = symbol && resolveAlias(checker, symbol).declarations?.find(ts.isTypeAliasDeclaration);
    return alias !== undefined && isPickedMapping(alias.type);
  };
  return (
    ts.findAncestor(member, isPickedMapping) !== undefined ||
    findAll(member, ts.isTypeReferenceNode).some(picksFromMapping)
  );
}

/** `{ [K in keyof T]: … }[keyof T]` */
function isPickedMapping(node: ts.Node): boolean {
  return ts.isIndexedAccessTypeNode(node) && ts.isMappedTypeNode(node.objectType);
}

/** A spread leaves out the methods and accessors of a class, and copies what a mapped type makes of them. */
function isOnPrototype({ flags, declarations }: ts.Symbol): boolean {
  return (
    (flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor)) !== 0 &&
    declarations?.some(({ parent }) => ts.isClassLike(parent)) === true
  );
}
