import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isStandardLibrary } from "../workspace/files.js";
import { isPublic } from "./types.js";

const MOST_PARTS = 50_000;

/** Whether code can get a value whose type has `flags` out of a value of this type: by a member, a key or a call. */
export function leaksAnyOrNever(program: ts.Program, root: ts.Type, flags: ts.TypeFlags): boolean {
  const types = new Set([root]);
  for (const type of types) {
    if (type.flags & flags || types.size > MOST_PARTS) return true;
    if (flags & ts.TypeFlags.Any && type.getSymbol()?.name === "Function") return true;
    for (const part of getReadableParts(program, type)) types.add(part);
  }
  return false;
}

function getReadableParts(program: ts.Program, type: ts.Type): readonly ts.Type[] {
  const checker = program.getTypeChecker();
  if (type.isUnionOrIntersection()) return type.types;
  if (!tsutils.isObjectType(type)) return [];
  const symbol = type.getSymbol();
  const isNamed = (type.objectFlags & (ts.ObjectFlags.Reference | ts.ObjectFlags.ClassOrInterface)) !== 0;
  if (!isNamed) {
    const canBeCalled = ({ parameters }: ts.Signature): boolean =>
      parameters.every((each) => !(checker.getTypeOfSymbol(each).flags & ts.TypeFlags.Never));
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()].filter(canBeCalled);
    return [
      ...type
        .getProperties()
        .filter((member) => member.name !== "prototype")
        .map((member) => checker.getTypeOfSymbol(member)),
      ...checker.getIndexInfosOfType(type).map((signature) => signature.type),
      // What a generic function returns depends on its call, and may unfold for ever.
      ...signatures
        .map((signature) => signature.getReturnType())
        .filter((result, index) => !signatures[index]?.typeParameters || !tsutils.isObjectType(result)),
    ];
  }
  const declared = tsutils.isTypeReference(type) ? type.target : (type as ts.InterfaceType);
  const parameters = declared.typeParameters ?? [];
  const given = tsutils.isTypeReference(type) ? checker.getTypeArguments(type).slice(0, parameters.length) : [];
  // An `any` that a type parameter defaults to is that type's own doing.
  // Outside a collection, `never` is how a generic type says "none", as in a result that cannot fail.
  const isCollection = checker.isArrayLikeType(type) || /(?:Map|Set)$/.test(symbol?.name ?? "");
  const typeArguments = given.filter(
    (part, index) => parameters[index]?.getDefault() !== part && (isCollection || !(part.flags & ts.TypeFlags.Never)),
  );
  const members = declared.getProperties().filter((member) => isPublic(member) && !isLibraryMember(program, member));
  const signatures = symbol && !isLibraryMember(program, symbol) ? checker.getIndexInfosOfType(declared) : [];
  return [
    ...typeArguments,
    ...members.map((member) => checker.getTypeOfSymbol(member)),
    ...signatures.map((signature) => signature.type),
  ];
}

/** An `any` in a library's own type, as in `Response.json`, is there for all its users. */
export function isLibraryMember(program: ts.Program, { declarations = [] }: ts.Symbol): boolean {
  return declarations.every((node) => {
    const file = node.getSourceFile();
    return isStandardLibrary(program, file) || file.fileName.includes("/node_modules/");
  });
}
