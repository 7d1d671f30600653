import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { resolveCall } from "../../compiler/signatures.js";

export function isAny(type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Any) !== 0;
}

export function isAnyOrUnknown(type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

/** The `any` that the compiler gives to what it cannot resolve. */
export function isErrorType(type: ts.Type): boolean {
  return isAny(type) && (type as { intrinsicName?: string }).intrinsicName !== "any";
}

export function isNullable(type: ts.Type): boolean {
  const nullish = ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Void;
  return tsutils.unionConstituents(type).some((member) => member.flags & nullish);
}

export function isOptional(property: ts.Symbol): boolean {
  return (property.flags & ts.SymbolFlags.Optional) !== 0;
}

export function isPublic(property: ts.Symbol): boolean {
  const declaration = property.valueDeclaration;
  if (!declaration) return true;
  const name = ts.getNameOfDeclaration(declaration);
  const hidden = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return !hidden && !(name && ts.isPrivateIdentifier(name));
}

export function isSymbolKeyed(property: ts.Symbol): boolean {
  return (property.escapedName as string).startsWith("__@");
}

export function isCallable(type: ts.Type): boolean {
  return type.getCallSignatures().length > 0 || type.getConstructSignatures().length > 0;
}

/** `Function`, or a type that extends it and has no signature. Any call of it compiles, and gives `any`. */
export function isUntypedFunction(type: ts.Type): boolean {
  const owner = type.getProperty("apply")?.declarations?.[0]?.parent;
  return (
    owner !== undefined &&
    ts.isInterfaceDeclaration(owner) &&
    /^(?:Callable|Newable)?Function$/.test(owner.name.text) &&
    !isCallable(type)
  );
}

export function getAllSignatures(type: ts.Type): readonly ts.Signature[] {
  const [calls, constructors] = [type.getCallSignatures(), type.getConstructSignatures()];
  return constructors.length > 0 ? [...calls, ...constructors] : calls;
}

/** Those of a class, an interface or a list, without the `this` that the compiler appends. */
export function getTypeArguments(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  return tsutils.isTypeReference(type)
    ? checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0)
    : [];
}

export function isArrayOrTuple(checker: ts.TypeChecker, type: ts.Type): type is ts.TypeReference {
  return checker.isArrayType(type) || checker.isTupleType(type);
}

export function isReadonlyArray(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (tsutils.isTupleTypeReference(type)) return type.target.readonly;
  return checker.isArrayType(type) && type.getSymbol()?.name === "ReadonlyArray";
}

/** The type's signatures for string, number, template and symbol keys. Arrays and primitives count as having none. */
export function getIndexSignatures(checker: ts.TypeChecker, type: ts.Type): readonly ts.IndexInfo[] {
  const isObject = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
  return isObject && !isArrayOrTuple(checker, type) ? checker.getIndexInfosOfType(type) : [];
}

/** Whether the type's index signature is a union of its members' types, as the compiler demands. It follows them, and sets no rule. */
export function listsMemberTypes(checker: ts.TypeChecker, type: ts.Type): boolean {
  const value = type.getStringIndexType();
  const named = type.getProperties().flatMap((member) => tsutils.unionConstituents(checker.getTypeOfSymbol(member)));
  return (
    value?.isUnion() === true &&
    value.types.every((option) => named.some((each) => checker.isTypeAssignableTo(option, each)))
  );
}

/** Whether an index signature for `keyType` covers the property. */
export function coversKey(keyType: ts.Type, property: ts.Symbol): boolean {
  if (keyType.flags & ts.TypeFlags.ESSymbol) return isSymbolKeyed(property);
  if (isSymbolKeyed(property) || property.name.startsWith("#")) return false;
  return coversName(keyType, property.name);
}

export function coversName(keyType: ts.Type, name: string): boolean {
  if (keyType.flags & ts.TypeFlags.Number) return String(Number(name)) === name;
  if (!tsutils.isTemplateLiteralType(keyType)) return (keyType.flags & ts.TypeFlags.String) !== 0;
  const holes = keyType.types.map((hole) => (hole.flags & ts.TypeFlags.NumberLike ? "-?[\\d.]+" : "[^]*"));
  const parts = keyType.texts.map((text, index) => text.replace(/[^\w\s]/g, "\\$&") + (holes[index] ?? ""));
  return new RegExp(`^${parts.join("")}$`).test(name);
}

/** The most specific index signature of `type` that covers the property. */
export function getSignatureFor(checker: ts.TypeChecker, type: ts.Type, property: ts.Symbol): ts.IndexInfo | undefined {
  const covering = getIndexSignatures(checker, type).filter(({ keyType }) => coversKey(keyType, property));
  return covering.find(({ keyType }) => !(keyType.flags & ts.TypeFlags.String)) ?? covering[0];
}

/** The property of `type` with the same key, a symbol key included. */
export function getSameProperty(checker: ts.TypeChecker, type: ts.Type, property: ts.Symbol): ts.Symbol | undefined {
  return isSymbolKeyed(property) || property.name.startsWith("#")
    ? checker.getPropertiesOfType(type).find(({ escapedName }) => escapedName === property.escapedName)
    : checker.getPropertyOfType(type, property.name);
}

/** The keys that an expression of this type can stand for, unless there is no end to them. */
export function getLiteralKeys(checker: ts.TypeChecker, keyType: ts.Type): string[] | undefined {
  const keys: string[] = [];
  for (const member of tsutils.unionConstituents(checker.getBaseConstraintOfType(keyType) ?? keyType)) {
    if (member.isStringLiteral() || member.isNumberLiteral()) keys.push(String(member.value));
    else if (tsutils.isUniqueESSymbolType(member)) keys.push(member.escapedName as string);
    else return undefined;
  }
  return keys;
}

/** What a name stands for. In `{ name }` that is the variable, and not the property. */
export function getValueSymbol(checker: ts.TypeChecker, name: ts.Node): ts.Symbol | undefined {
  return ts.isShorthandPropertyAssignment(name.parent) && name.parent.name === name
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
}

export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The type of the parameter that takes the argument at `index`. */
export function getParameterType(checker: ts.TypeChecker, signature: ts.Signature, index: number): ts.Type | undefined {
  const last = signature.parameters.length - 1;
  const parameter = signature.parameters[Math.min(index, last)];
  if (!parameter) return undefined;
  const type = checker.getTypeOfSymbol(parameter);
  const declaration = parameter.valueDeclaration;
  if (!declaration || !ts.isParameter(declaration) || !declaration.dotDotDotToken)
    return index <= last ? type : undefined;
  if (checker.isTupleType(type)) return checker.getTypeArguments(type as ts.TypeReference)[index - last];
  return isAny(type) ? type : (type.getNumberIndexType() ?? type);
}

/** A property's key as it is written in a message. */
export function describeKey(checker: ts.TypeChecker, property: ts.Symbol): string {
  return isSymbolKeyed(property) ? checker.symbolToString(property) : property.name;
}

/** Whether the type is known by its members, as an object or an intersection of objects is. */
export function hasOwnStructure(type: ts.Type): boolean {
  return tsutils.intersectionConstituents(type).every(tsutils.isObjectType);
}

export function isAnyDictionary(type: ts.Type): boolean {
  const value = hasOwnStructure(type) ? type.getStringIndexType() : undefined;
  return value !== undefined && isAny(value) && type.getProperties().length === 0;
}

export function isEmpty(checker: ts.TypeChecker, type: ts.Type): boolean {
  return type.getProperties().length === 0 && checker.getIndexInfosOfType(type).length === 0 && !isCallable(type);
}

/** What the place of a value asks for as it is written, before a type parameter is inferred from the value itself. */
export function getDeclaredTarget(checker: ts.TypeChecker, value: ts.Node): ts.Type | undefined {
  const { parent } = value;
  if (!ts.isExpression(value)) return undefined;
  const index = ts.isCallOrNewExpression(parent) ? (parent.arguments?.indexOf(value) ?? -1) : -1;
  const declaration = index < 0 ? undefined : resolveCall(checker, parent as ts.CallExpression)?.declaration;
  const signature =
    declaration && !ts.isJSDocSignature(declaration) ? checker.getSignatureFromDeclaration(declaration) : undefined;
  return signature ? getParameterType(checker, signature, index) : checker.getContextualType(value);
}

/** The `ThisType<T>` among a type's parts and bases. It has no member, and types `this` in the methods of a literal. */
export function countThisMarkers(type: ts.Type): number {
  if (type.getSymbol()?.name === "ThisType") return 1;
  const declared = tsutils.isTypeReference(type) ? type.target : type;
  const parts = type.isIntersection() ? type.types : (declared.getBaseTypes() ?? []);
  return parts.reduce((count, part) => count + countThisMarkers(part), 0);
}

/** Whether both types may be of one kind: text, a number, a flag, a function, a list or another object. */
export function areSameKind(checker: ts.TypeChecker, one: ts.Type, other: ts.Type): boolean {
  const { StringLike, NumberLike, BooleanLike, BigIntLike, Any, Unknown, Never, Instantiable, NonPrimitive } =
    ts.TypeFlags;
  const getKind = (type: ts.Type): unknown =>
    [StringLike, NumberLike, BooleanLike, BigIntLike].find((kind) =>
      tsutils.intersectionConstituents(type).some(({ flags }) => flags & kind),
    ) ?? (isCallable(type) ? "function" : checker.isArrayLikeType(type) ? "list" : "object");
  const [left = [], right = []] = [one, other].map((type) =>
    tsutils.unionConstituents(isAnyOrUnknown(type) ? type : type.getNonNullableType()),
  );
  const isOpen = (type: ts.Type): boolean =>
    (type.flags & (Any | Unknown | Never | Instantiable | NonPrimitive)) !== 0 || type.getSymbol()?.name === "Function";
  return [...left, ...right].some(isOpen) || left.some((type) => right.map(getKind).includes(getKind(type)));
}

/** What code may do with a generic value is up to its constraint. Any other type is its own. */
export function getBound(checker: ts.TypeChecker, type: ts.Type): ts.Type {
  return (isInstantiable(type) ? checker.getBaseConstraintOfType(type) : undefined) ?? type;
}

/** Whether the type, or a part of its intersection, waits for a type argument. */
export function isInstantiable(type: ts.Type): boolean {
  return tsutils.intersectionConstituents(type).some(({ flags }) => flags & ts.TypeFlags.Instantiable);
}
