// Walks of types. A generic type can make new types without end, so each walk has a visited set and a count of steps.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getAllSignatures } from "./predicates.js";

const MOST_STEPS = 20_000;

/** The types that `getParts` leads to, nearest first and each once. It ends in `undefined` if the steps run out. */
export function* walkTypes(
  roots: Iterable<ts.Type>,
  getParts: (type: ts.Type, depth: number) => Iterable<ts.Type>,
  mostSteps = MOST_STEPS,
): Generator<ts.Type | undefined> {
  const depths = new Map([...roots].map((root) => [root, 0]));
  for (const [type, depth] of depths) {
    yield type;
    if (depths.size > mostSteps) {
      yield undefined;
      return;
    }
    for (const part of getParts(type, depth)) if (!depths.has(part)) depths.set(part, depth + 1);
  }
}

/** The bounds of a recursive walk, which builds a result for each part and so cannot skip one that it has seen. */
export class WalkLimit {
  /** Some part was past the bounds. */
  isExceeded = false;
  depth = 0;
  private steps = 0;

  constructor(
    private readonly mostDepth: number,
    private readonly mostSteps = MOST_STEPS,
  ) {}

  /** The result of `visit`, one level down. Nothing, if that is past the bounds. */
  descend<Result>(visit: () => Result): Result | undefined {
    if (this.depth >= this.mostDepth || (this.steps += 1) > this.mostSteps) return void (this.isExceeded = true);
    this.depth += 1;
    const result = visit();
    this.depth -= 1;
    return result;
  }
}

/** The types, and all that they are written with at any remove. It holds `undefined` if the steps run out. */
export function findWrittenTypes(checker: ts.TypeChecker, roots: readonly ts.Type[]): Set<ts.Type | undefined> {
  return new Set(walkTypes(roots, (type) => getWrittenParts(checker, type)));
}

/** An alias in a function or a class may use their type parameters, so its own arguments do not tell its instances apart. */
export function hasLocalAlias({ aliasSymbol }: ts.Type): boolean {
  const isOwner = (node: ts.Node): boolean => ts.isClassLike(node) || ts.isFunctionLike(node);
  return aliasSymbol?.declarations?.some((node) => ts.findAncestor(node, isOwner)) ?? false;
}

/** The types that a type is written with. It does not look into a class or an interface. */
export function getWrittenParts(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.aliasTypeArguments && !hasLocalAlias(type)) return type.aliasTypeArguments;
  if (type.isUnionOrIntersection()) return type.types;
  if (type.flags & ts.TypeFlags.TypeParameter) {
    const constraint = type.getSymbol()?.declarations?.find(ts.isTypeParameterDeclaration)?.constraint;
    return constraint ? [checker.getTypeFromTypeNode(constraint)] : [];
  }
  if (!tsutils.isObjectType(type)) return getTypeParts(type);
  if (tsutils.isTypeReference(type)) return checker.getTypeArguments(type);
  if (type.isClassOrInterface()) return [];
  const mapped = type.getSymbol()?.declarations?.find(ts.isMappedTypeNode);
  const written = mapped ? [mapped.typeParameter.constraint, mapped.type] : [];
  return [
    ...written.flatMap((node) => (node ? checker.getTypeFromTypeNode(node) : [])),
    ...getMemberTypes(checker, type),
  ];
}

/** The types of the members, parameters and results of an object type. */
export function getMemberTypes(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  const signatures = getAllSignatures(type);
  const members = [...type.getProperties(), ...signatures.flatMap(({ parameters }) => parameters)];
  return [
    ...members.map((member) => checker.getTypeOfSymbol(member)),
    ...signatures.map((signature) => signature.getReturnType()),
    ...checker.getIndexInfosOfType(type).map((signature) => signature.type),
  ];
}

/** The types that a still generic type is made of. */
export function getTypeParts(type: ts.Type): readonly ts.Type[] {
  if (tsutils.isIndexedAccessType(type)) return [type.objectType, type.indexType];
  if (tsutils.isIndexType(type) || tsutils.isStringMappingType(type)) return [type.type];
  if (tsutils.isConditionalType(type)) return [type.checkType, type.extendsType];
  if (tsutils.isSubstitutionType(type)) return [type.baseType, type.constraint];
  return tsutils.isTemplateLiteralType(type) || type.isIntersection() ? type.types : [];
}
