import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasGenericKeys } from "../../compiler/internals.js";
import { isProjectFile } from "../../compiler/source-files.js";
import { someOf } from "../../utils/collections.js";
import { getAllSignatures, getBound, isAny, isPublic, isUntypedFunction } from "./predicates.js";
import { getWrittenParts, walkTypes } from "./walk.js";

/**
 * Whether code can get a value whose type has `flags` out of a value of this type: by a member, a key or a call.
 * A class or an interface answers for its own members, and is not followed further: what lies behind is there for all its users.
 */
export function leaksAnyOrNever(program: ts.Program, root: ts.Type, flags: ts.TypeFlags): boolean {
  const unfolded = new Set<ts.Node | undefined>();
  return someOf(
    walkTypes([root], (type) => getReadableParts(program, type, unfolded)),
    (type) =>
      !type ||
      (type.flags & flags) !== 0 ||
      ((flags & ts.TypeFlags.Any) !== 0 && (isUntypedFunction(type) || isOpenLiteral(program, type))),
  );
}

/** Without `noImplicitAny`, an object literal of a JavaScript file gives `any` for each member that it lacks. */
export function isOpenLiteral(program: ts.Program, type: ts.Type): boolean {
  return (
    tsutils.isObjectType(type) &&
    tsutils.isObjectFlagSet(type, ts.ObjectFlags.JSLiteral) &&
    !tsutils.isStrictCompilerOptionEnabled(program.getCompilerOptions(), "noImplicitAny")
  );
}

function getReadableParts(program: ts.Program, type: ts.Type, unfolded: Set<ts.Node | undefined>): readonly ts.Type[] {
  const checker = program.getTypeChecker();
  if (type.isUnionOrIntersection()) return type.types;
  if (type.flags & ts.TypeFlags.Instantiable) return [getBound(checker, type), ...getDefaultOfCall(type)];
  if (!tsutils.isObjectType(type)) return [];
  if (type.objectFlags & (ts.ObjectFlags.Reference | ts.ObjectFlags.ClassOrInterface))
    return getPartsOfNamed(program, type);
  if (hasGenericKeys(type))
    return getWrittenParts(checker, type).filter((part) => !(part.flags & ts.TypeFlags.Instantiable));
  const canBeCalled = ({ parameters }: ts.Signature): boolean =>
    parameters.every((each) => !(checker.getTypeOfSymbol(each).flags & ts.TypeFlags.Never));
  // A generic function can return ever new instances of itself.
  const isNew = ({ typeParameters, declaration }: ts.Signature): boolean =>
    !typeParameters || unfolded.size < unfolded.add(declaration).size;
  const signatures = getAllSignatures(type).filter(canBeCalled).filter(isNew);
  return [
    ...type.getProperties().flatMap((member) => getMemberPart(program, member)),
    ...checker.getIndexInfosOfType(type).map((signature) => signature.type),
    ...signatures.map((signature) => signature.getReturnType()),
  ];
}

/** What a call takes for a type parameter that none of its arguments gives. */
function getDefaultOfCall(type: ts.Type): ts.Type[] {
  const isOfCall = type.isTypeParameter() && ts.isFunctionLike(type.getSymbol()?.declarations?.[0]?.parent);
  const fallback = isOfCall ? type.getDefault() : undefined;
  return fallback && isAny(fallback) ? [fallback] : [];
}

function getPartsOfNamed(program: ts.Program, type: ts.ObjectType): ts.Type[] {
  const checker = program.getTypeChecker();
  const symbol = type.getSymbol();
  const parameters = tsutils.isTypeReference(type) ? (type.target.typeParameters ?? []) : [];
  const given = tsutils.isTypeReference(type) ? checker.getTypeArguments(type).slice(0, parameters.length) : [];
  // An `any` that a type parameter defaults to is that type's own doing.
  // Outside a collection, `never` is how a generic type says "none", as in a result that cannot fail.
  const isCollection = checker.isArrayLikeType(type) || /(?:Map|Set)$/.test(symbol?.name ?? "");
  const typeArguments = given.filter(
    (part, index) => parameters[index]?.getDefault() !== part && (isCollection || !(part.flags & ts.TypeFlags.Never)),
  );
  if (!symbol || isLibraryMember(program, symbol)) return typeArguments;
  const signatures = checker.getIndexInfosOfType(type).map((signature) => signature.type);
  return [
    ...typeArguments,
    ...signatures.filter(isAny),
    ...type.getProperties().flatMap((member) => getMemberPart(program, member)),
  ];
}

/** The type of a member. Of one that a class or an interface declares, also after a spread, only an outright `any`. */
export function getMemberPart(program: ts.Program, member: ts.Symbol): ts.Type[] {
  const owner = member.declarations?.[0]?.parent;
  if (member.name === "prototype" || !isPublic(member)) return [];
  const type = program.getTypeChecker().getTypeOfSymbol(member);
  if (!owner || !(ts.isInterfaceDeclaration(owner) || ts.isClassLike(owner) || ts.isConstructorDeclaration(owner)))
    return [type];
  return isAny(type) && !isLibraryMember(program, member) ? [type] : [];
}

function isLibraryMember(program: ts.Program, { declarations = [] }: ts.Symbol): boolean {
  return declarations.every((node) => !isProjectFile(program, node.getSourceFile()));
}
