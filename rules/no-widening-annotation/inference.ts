// Generic code that takes its own types from the object, so that the annotation switches its checks off.
import ts from "typescript";
import { type Call, findNearMiss } from "../../src/questions/hidden-bugs.js";
import { type DeclaredName, findReferences, getReferenceExpression } from "../../src/questions/references.js";
import { resolveAlias } from "../../src/questions/types.js";
import type { Use } from "../../src/questions/uses.js";
import { getReach } from "../../src/verify/screen/reach.js";
import { isStandardLibrary } from "../../src/workspace/files.js";
import { contains, findAll } from "../../src/workspace/syntax.js";

/** Whether `typeof` or an alias takes the variable. To follow all its uses would resolve each call that it goes to. */
export function mayBeQueried(program: ts.Program, name: DeclaredName): boolean {
  return [...findReferences(program, name)].some((reference) => {
    const { parent } = getReferenceExpression(reference);
    return ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent) || ts.isVariableDeclaration(parent);
  });
}

/** The name of the generic type to which `typeof` hands the object. The standard library's only copy it. */
export function getDerivedType(program: ts.Program, { kind, node }: Use): string | undefined {
  const user = node.parent.parent;
  if (kind !== "query" || !ts.isTypeQueryNode(node.parent) || !ts.isTypeReferenceNode(user)) return undefined;
  const symbol = program.getTypeChecker().getSymbolAtLocation(user.typeName);
  const declaration = symbol && resolveAlias(program.getTypeChecker(), symbol).declarations?.[0];
  return declaration && !isStandardLibrary(program, declaration.getSourceFile()) ? user.typeName.getText() : undefined;
}

/** The call that infers a type parameter from a value, which may lie inside a literal. */
export function getInferringCall(program: ts.Program, value: ts.Node): Call | undefined {
  let argument = value;
  while (
    ts.isObjectLiteralElementLike(argument.parent) ||
    ts.isObjectLiteralExpression(argument.parent) ||
    ts.isArrayLiteralExpression(argument.parent)
  ) {
    argument = argument.parent;
  }
  const call = argument.parent;
  if (!ts.isCallOrNewExpression(call) || call.typeArguments || call.expression === argument) return undefined;
  const declaration = program.getTypeChecker().getResolvedSignature(call)?.declaration;
  if (!declaration || ts.isJSDocSignature(declaration) || isStandardLibrary(program, declaration.getSourceFile()))
    return undefined;
  const parameters = ts.isConstructorDeclaration(declaration)
    ? declaration.parent.typeParameters
    : declaration.typeParameters;
  const written = (
    declaration.parameters[call.arguments?.indexOf(argument as ts.Expression) ?? 0] ?? declaration.parameters.at(-1)
  )?.type;
  const isInferred =
    written && findAll(written, ts.isIdentifier).some(({ text }) => parameters?.some(({ name }) => name.text === text));
  return isInferred ? call : undefined;
}

export function isInferredFrom(program: ts.Program, use: Use): boolean {
  return use.kind === "query" || (use.kind === "escape" && getInferringCall(program, use.node) !== undefined);
}

/** The names that a literal gives its entries, as in `{ name: "home" }`. */
export function getStringValues(value: ts.Node): string[] {
  return findAll(value, ts.isPropertyAssignment).flatMap(({ initializer }) =>
    ts.isStringLiteralLike(initializer) ? initializer.text : [],
  );
}

const MOST_FILES_SEARCHED = 20;

/** Whether code that can see the object nearly spells one of these names, in a string or after a dot. It spares green code the trial. */
export function mayMisspell(
  program: ts.Program,
  { name, initializer }: { name: ts.Node; initializer: ts.Node },
  names: ReadonlySet<string>,
): boolean {
  const isSpelling = (node: ts.Node): node is ts.StringLiteralLike | ts.MemberName =>
    ts.isStringLiteralLike(node) || (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node);
  if (names.size === 0) return false;
  return [...getReach(program, [name], MOST_FILES_SEARCHED).statements].some((statement) =>
    findAll(statement, isSpelling).some(
      (node) => !contains(initializer, node) && !names.has(node.text) && findNearMiss(node.text, names) !== undefined,
    ),
  );
}
