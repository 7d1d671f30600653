// Facts about a single type that hold in any checker.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isCallable } from "../analysis/types.js";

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

export function isEmpty(checker: ts.TypeChecker, type: ts.Type): boolean {
  return type.getProperties().length === 0 && checker.getIndexInfosOfType(type).length === 0 && !isCallable(type);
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

/** The types that a still generic type is made of. */
export function getTypeParts(type: ts.Type): readonly ts.Type[] {
  if (tsutils.isIndexedAccessType(type)) return [type.objectType, type.indexType];
  if (tsutils.isIndexType(type) || tsutils.isStringMappingType(type)) return [type.type];
  if (tsutils.isConditionalType(type)) return [type.checkType, type.extendsType];
  if (tsutils.isSubstitutionType(type)) return [type.baseType];
  return tsutils.isTemplateLiteralType(type) || type.isIntersection() ? type.types : [];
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

/** Whether the data in a value of this type has a part with `flags`, among the parts that were inferred for it. */
export function leaksAnyOrNever(checker: ts.TypeChecker, root: ts.Type, flags: ts.TypeFlags): boolean {
  const types = new Set([root]);
  for (const type of types) {
    if (type.flags & flags) return true;
    if (types.size > 50_000) return true;
    if (type.isUnionOrIntersection()) {
      for (const part of type.types) types.add(part);
    } else if (tsutils.isTypeReference(type)) {
      const parameters = type.target.typeParameters ?? [];
      const written = checker.getTypeArguments(type).slice(0, parameters.length);
      // An `any` that a type parameter defaults to is that type's own doing.
      // Outside a collection, `never` is how a generic type says "none", as in a result that cannot fail.
      const isCollection = checker.isArrayLikeType(type) || /(?:Map|Set)$/.test(type.getSymbol()?.name ?? "");
      for (const [index, part] of written.entries()) {
        if (parameters[index]?.getDefault() !== part && (isCollection || !(part.flags & ts.TypeFlags.Never)))
          types.add(part);
      }
    } else if ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) {
      for (const property of type.getProperties()) types.add(checker.getTypeOfSymbol(property));
    }
  }
  return false;
}
