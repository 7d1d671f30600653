// Facts about a single type that hold in any checker.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isInstantiable, isOptional } from "../../../analysis/types/predicates.js";
import { getWrittenParts } from "../../../analysis/types/walk.js";
import { hasModifier } from "../../../compiler/syntax.js";

/** A text that is equal for equal primitives, literals and type parameters. Other types have none. */
export function describePrimitive(type: ts.Type): string | undefined {
  if (type.flags & (ts.TypeFlags.EnumLike | ts.TypeFlags.UniqueESSymbol | ts.TypeFlags.TypeParameter)) {
    const declaration = type.getSymbol()?.declarations?.[0];
    const owner = declaration && ts.isEnumMember(declaration) ? declaration.parent.name.text : "";
    const isThis = type.isTypeParameter() && declaration !== undefined && !ts.isTypeParameterDeclaration(declaration);
    return `${String(type.flags)} ${owner}.${isThis ? "this" : (type.getSymbol()?.name ?? "")}`;
  }
  if (tsutils.isTemplateLiteralType(type) && type.types.every(tsutils.isIntrinsicType)) {
    return JSON.stringify([type.texts, type.types.map(({ flags }) => flags)]);
  }
  if (type.isLiteral()) return `${typeof type.value} ${JSON.stringify(type.value)}`;
  return tsutils.isIntrinsicType(type) ? type.intrinsicName : undefined;
}

/** Whether a setter takes another type than its getter gives. A mapped type keeps only the getter's. */
export function hasOwnWriteType(checker: ts.TypeChecker, property: ts.Symbol): boolean {
  const accessors = property.flags & ts.SymbolFlags.SetAccessor ? (property.declarations ?? []) : [];
  const written = [
    accessors.find(ts.isSetAccessorDeclaration)?.parameters[0]?.type,
    accessors.find(ts.isGetAccessorDeclaration)?.type,
  ];
  const [taken, given] = written.map((node) => node && checker.getTypeFromTypeNode(node));
  return taken !== undefined && given !== undefined && taken !== given;
}

/** Whether `narrow` is a literal or a pattern of the primitive `wide`. */
export function isWidenedFrom(wide: ts.Type, narrow: ts.Type): boolean {
  const { String, StringLike, StringLiteral, TemplateLiteral, StringMapping } = ts.TypeFlags;
  const { Number, NumberLike, BigInt, BigIntLike, ESSymbol, ESSymbolLike } = ts.TypeFlags;
  const families = [
    [String, StringLike],
    [TemplateLiteral | StringMapping, StringLiteral],
    [Number, NumberLike],
    [BigInt, BigIntLike],
    [ESSymbol, ESSymbolLike],
  ] as const;
  return families.some(([family, members]) => wide.flags & family && narrow.flags & members);
}

/** The name of a symbol key or a `#private` one holds an id that differs between checkers. */
export function getStableKey({ escapedName }: ts.Symbol): string {
  return (escapedName as string).replace(/^(__@.*)@\d+$/, "$1").replace(/^__#\d+/, "__#");
}

/** A map whose key is one type of each checker. */
export class PairMap<Value> {
  private readonly values = new Map<ts.Type, Map<ts.Type, Value>>();

  get(before: ts.Type, after: ts.Type): Value | undefined {
    return this.values.get(before)?.get(after);
  }

  set(before: ts.Type, after: ts.Type, value: Value): void {
    this.values.set(before, (this.values.get(before) ?? new Map<ts.Type, Value>()).set(after, value));
  }

  delete(before: ts.Type, after: ts.Type): void {
    this.values.get(before)?.delete(after);
  }
}

/** An optional member that no value has, and that is there to tell types apart or to carry a type argument. */
export function isBrand(checker: ts.TypeChecker, member: ts.Symbol): boolean {
  const declaration = member.valueDeclaration;
  if (!isOptional(member) || !declaration || !ts.isPropertySignature(declaration) || !declaration.type) return false;
  if (member.name.startsWith("__")) return true;
  const { flags } = checker.getTypeFromTypeNode(declaration.type);
  const isTag = (flags & (ts.TypeFlags.TypeParameter | ts.TypeFlags.StringLiteral | ts.TypeFlags.UniqueESSymbol)) !== 0;
  return isTag && (member.name.startsWith("_") || hasModifier(declaration, ts.SyntaxKind.ReadonlyKeyword));
}

/** A parameter that takes everything, or nothing, checks nothing. */
export function checksValues(parameter: ts.Type | undefined): boolean {
  return parameter !== undefined && !(parameter.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never));
}

/** Structure tells all about these. What else the compiler lets pass, as a number for an enum, is wider. */
export function arePrimitives(types: readonly ts.Type[]): boolean {
  const { StringLike, NumberLike, BigIntLike, BooleanLike, Undefined, Null } = ts.TypeFlags;
  return types.every(({ flags }) => flags & (StringLike | NumberLike | BigIntLike | BooleanLike | Undefined | Null));
}

/** The compiler compares the parameters of a method or a class's constructor in either direction. */
export function isDeclaredAsMethod({ declaration }: ts.Signature): boolean {
  return (
    declaration !== undefined &&
    (ts.isMethodDeclaration(declaration) ||
      ts.isMethodSignature(declaration) ||
      ts.isConstructorDeclaration(declaration))
  );
}

/** `{}` takes a number, and `{ length: number }` a string. */
export function takesPrimitive(checker: ts.TypeChecker, type: ts.Type): boolean {
  return [checker.getStringType(), checker.getNumberType(), checker.getESSymbolType()].some((primitive) =>
    checker.isTypeAssignableTo(primitive, type),
  );
}

export function isConstParameter(parameter: ts.Type): boolean {
  return parameter.getSymbol()?.declarations?.some((node) => hasModifier(node, ts.SyntaxKind.ConstKeyword)) === true;
}

/** `in` and `out` tell instances apart whatever their members are. */
export function declaresVariance({ aliasSymbol, symbol }: ts.Type): boolean {
  return [aliasSymbol, symbol as ts.Symbol | undefined]
    .flatMap((each) => each?.declarations ?? [])
    .flatMap((declaration) => (declaration as ts.InterfaceDeclaration).typeParameters ?? [])
    .some((parameter) =>
      [ts.SyntaxKind.InKeyword, ts.SyntaxKind.OutKeyword].some((kind) => hasModifier(parameter, kind)),
    );
}

/** A fresh literal type widens where a regular one does not. */
export function isFreshLiteral(type: ts.Type): boolean {
  return (type as Partial<ts.FreshableType>).freshType === type;
}

/** Whether a `let` that holds such a value would be any string, number or flag, where it was one of a few or of a pattern. */
export function comesToWiden(before: ts.Type, after: ts.Type): boolean {
  const isNarrow = (option: ts.Type): boolean =>
    option.isLiteral()
      ? !isFreshLiteral(option)
      : (option.flags & (ts.TypeFlags.TemplateLiteral | ts.TypeFlags.StringMapping)) !== 0;
  const [options, fresh] = [tsutils.unionConstituents(before), tsutils.unionConstituents(after).filter(isFreshLiteral)];
  const [flag, otherFlag] = options.filter(tsutils.isBooleanLiteralType);
  const isOneFlag = flag !== undefined && !otherFlag && !isFreshLiteral(flag);
  return fresh.some((option) =>
    option.isLiteral() ? options.some(isNarrow) : isOneFlag && tsutils.isBooleanLiteralType(option),
  );
}

/** The type of `abstract new () => Shape`, which takes abstract classes too. */
export function isAbstract({ declaration }: ts.Signature): boolean {
  return declaration !== undefined && hasModifier(declaration, ts.SyntaxKind.AbstractKeyword);
}

/**
 * Whether a member may be the `key?: undefined` with which the compiler pads the literals of a union.
 * A checker shares one among them all, so its modifiers are chance.
 */
export function isPadding(checker: ts.TypeChecker, member: ts.Symbol): boolean {
  if (!isOptional(member) || !(checker.getTypeOfSymbol(member).flags & ts.TypeFlags.Undefined)) return false;
  const { type } = (member.declarations?.[0] ?? {}) as Partial<ts.PropertySignature>;
  return type?.kind !== ts.SyntaxKind.UndefinedKeyword && type?.kind !== ts.SyntaxKind.NeverKeyword;
}

/** `Readonly<T>` has no members yet that would show what is lost when it becomes `T`. */
export function dropsMapping(checker: ts.TypeChecker, before: ts.Type, after: ts.Type): boolean {
  if (after.isUnion()) return after.types.some((option) => dropsMapping(checker, before, option));
  if (before.isUnion())
    return (
      before.types.every(({ flags }) => flags !== after.flags) &&
      before.types.some((option) => dropsMapping(checker, option, after))
    );
  if (!isInstantiable(after) || after.flags === before.flags) return false;
  const isMapped = tsutils.isObjectType(before) && tsutils.isObjectFlagSet(before, ts.ObjectFlags.Mapped);
  return tsutils.isConditionalType(before) || (isMapped && getWrittenParts(checker, before).some(isInstantiable));
}
