// Compares two object types member by member.
import ts from "typescript";
import { getMemberPart } from "../../../analysis/types/any-leaks.js";
import {
  getSignatureFor,
  isCallable,
  isOptional,
  isUntypedFunction,
  resolveAlias,
} from "../../../analysis/types/predicates.js";
import { isReadonlyProperty } from "../../../compiler/internals.js";
import { findAll } from "../../../compiler/syntax.js";
import { byStructure, Change, type Comparison, isSameSymbol, type Mode, reveal, worse, worstOf } from "./comparison.js";
import { relateSignatures } from "./signatures.js";
import { checksValues, getStableKey, hasOwnWriteType, isBrand, isPadding } from "./type-facts.js";

export function relateMembers(comparison: Comparison, before: ts.Type, after: ts.Type, mode: Mode): Change {
  const oldProperties = new Map(before.getProperties().map((property) => [getStableKey(property), property]));
  const newProperties = new Map(after.getProperties().map((property) => [getStableKey(property), property]));
  if (!comparison.isReversed && isUntypedFunction(after) && !isUntypedFunction(before)) return Change.Worse;
  const becomesCallable = isCallable(after) && !isCallable(before) && !isUntypedFunction(before);
  // An object has `toString`, and a function `prototype`, without declaring them.
  const findApparent = ({ name }: ts.Symbol): ts.Symbol | undefined =>
    comparison.newChecker.getPropertyOfType(after, name);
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
  const types = [comparison.oldChecker.getTypeOfSymbol(before), comparison.newChecker.getTypeOfSymbol(after)] as const;
  if (isPadding(comparison.oldChecker, before) && types[1].flags & ts.TypeFlags.Undefined) return Change.None;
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
  const isAbsent =
    isOptional(property) && comparison.newChecker.getTypeOfSymbol(property).flags & ts.TypeFlags.Undefined;
  if (!signature && isAbsent && !comparison.isReversed) return Change.Worse;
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
