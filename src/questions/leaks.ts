import * as tsutils from "ts-api-utils";
import ts from "typescript";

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
