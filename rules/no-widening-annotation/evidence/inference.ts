// Generic code that takes its own types from the object, so that the annotation switches its checks off.
import ts from "typescript";
import { getLiteralKeys, resolveAlias } from "../../../src/analysis/types/predicates.js";
import { getCalleeSignatures } from "../../../src/analysis/usage/callees.js";
import type { Call } from "../../../src/analysis/usage/hidden-bugs.js";
import { getReach } from "../../../src/analysis/usage/reach.js";
import { type DeclaredName, findReferences } from "../../../src/analysis/usage/references.js";
import { findNearTypeDependencies } from "../../../src/analysis/usage/type-dependencies.js";
import type { Use } from "../../../src/analysis/usage/uses.js";
import { resolveCall } from "../../../src/compiler/signatures.js";
import { isStandardLibrary } from "../../../src/compiler/source-files.js";
import { contains, findAll, getNodes, isAccess, isDeclaredName, withReceiver } from "../../../src/compiler/syntax.js";
import { memoizeByName } from "../../../src/utils/memoize.js";
import { findNearMiss } from "../../../src/utils/near-misses.js";
import type { Annotated } from "../candidates.js";
import { getContainer } from "../nested.js";

/** Whether `typeof` or an alias takes the variable. To follow all its uses would resolve each call that it goes to. */
export function mayBeQueried(program: ts.Program, name: DeclaredName): boolean {
  const takesIt = ({ parent }: ts.Node): boolean => {
    if (!ts.isVariableDeclaration(parent)) return ts.isTypeQueryNode(parent) || ts.isQualifiedName(parent);
    const scope = ts.findAncestor(parent, ts.isFunctionLike);
    return !scope || getNodes(scope.getSourceFile(), ts.isTypeQueryNode).some((query) => contains(scope, query));
  };
  return !findReferences(program, name, takesIt).next().done;
}

/** The name of the generic type to which `typeof` hands the object. The standard library's only copy it. */
export function getDerivedType(program: ts.Program, { kind, node }: Use): string | undefined {
  const user = node.parent.parent;
  if (kind !== "query" || !ts.isTypeQueryNode(node.parent) || !ts.isTypeReferenceNode(user)) return undefined;
  return isStandardType(program, user) ? undefined : user.typeName.getText();
}

/** The call that infers a type parameter from a value, which may lie inside a literal. */
export function getInferringCall(
  program: ts.Program,
  value: ts.Node,
  counts: (parameter: ts.TypeParameterDeclaration) => boolean = () => true,
): Call | undefined {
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
  const isGeneric = ({ typeParameters = [] }: ts.Signature): boolean =>
    typeParameters.some((each) => each.getSymbol()?.declarations?.filter(ts.isTypeParameterDeclaration).some(counts));
  if (!getCalleeSignatures(program.getTypeChecker(), call).some(isGeneric)) return undefined;
  const declaration = resolveCall(program.getTypeChecker(), call)?.declaration;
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

/** Whether a type may come to the strings in the object: `(typeof routes)[number]["name"]`, or generic code that looks inside. */
export function mayTakeStrings(program: ts.Program, use: Use): boolean {
  if (use.kind === "query") {
    for (let node = use.node.parent; ts.isTypeNode(node.parent); node = node.parent) {
      const { parent } = node;
      if (ts.isIndexedAccessTypeNode(parent) && /^["']/.test(parent.indexType.getText())) return true;
      if (ts.isTypeReferenceNode(parent) && !isStandardType(program, parent)) return true;
    }
    return ts.findAncestor(use.node, ts.isTypeAliasDeclaration) !== undefined;
  }
  const looksInside = ({ constraint, modifiers }: ts.TypeParameterDeclaration): boolean =>
    modifiers !== undefined || (constraint !== undefined && !/^(?:\{\s*\}|any|unknown)$/.test(constraint.getText()));
  return use.kind === "escape" && getInferringCall(program, use.node, looksInside) !== undefined;
}

function isStandardType(program: ts.Program, { typeName }: ts.TypeReferenceNode): boolean {
  const symbol = program.getTypeChecker().getSymbolAtLocation(typeName);
  const declaration = symbol && resolveAlias(program.getTypeChecker(), symbol).declarations?.[0];
  return !declaration || isStandardLibrary(program, declaration.getSourceFile());
}

/** The names that a literal gives its entries, as in `{ name: "home" }`, or that a list holds. */
export function getStringValues(value: ts.Node): string[] {
  const isEntry = ({ parent }: ts.Node): boolean =>
    ts.isArrayLiteralExpression(parent)
      ? parent === getContainer(value as ts.Expression)
      : ts.isPropertyAssignment(parent);
  return findAll(value, ts.isStringLiteralLike)
    .filter((node) => isEntry(node) && !isDeclaredName(node))
    .map(({ text }) => text);
}

const MOST_FILES_SEARCHED = 20;

/**
 * The places where code nearly spells one of these names, and the object decides what is allowed: in a string or after a dot,
 * checked against a type that comes from the object. It spares green code the trial.
 */
export function findMisspellings(program: ts.Program, declaration: Annotated, names: ReadonlySet<string>): ts.Node[] {
  if (names.size === 0) return [];
  const checker = program.getTypeChecker();
  const isNear = memoizeByName((text) => findNearMiss(text, names) !== undefined);
  const isNearMiss = (node: ts.Node): node is ts.StringLiteralLike | ts.MemberName =>
    (ts.isStringLiteralLike(node) || (ts.isMemberName(node) && withReceiver(node) !== node)) &&
    !names.has(node.text) &&
    !contains(declaration.initializer, node) &&
    isNear(node.text);
  return [...getReach(program, [declaration.name], MOST_FILES_SEARCHED).parts].flatMap((part) =>
    findAll(part, isNearMiss).filter((node) =>
      findNearTypeDependencies(program, getTypeGivers(checker, node))?.has(declaration),
    ),
  );
}

/** The code whose type says which names may stand at a place. */
function getTypeGivers(checker: ts.TypeChecker, name: ts.Node): ts.Node[] {
  const { parent } = name;
  if (isAccess(parent) && parent.expression !== name)
    return checker.getTypeAtLocation(parent.expression).getProperty(name.getText()) ? [] : [parent.expression];
  // Against a union of names the compiler checks it already.
  const ifOpen = (compared: ts.Expression): ts.Node[] =>
    getLiteralKeys(checker, checker.getTypeAtLocation(compared).getNonNullableType()) ? [] : [compared];
  if (ts.isCaseClause(parent)) return ifOpen(parent.parent.parent.expression);
  if (ts.isBinaryExpression(parent) && /^[!=]?==?$/.test(parent.operatorToken.getText()))
    return ifOpen(parent.left === name ? parent.right : parent.left);
  if (ts.isCallOrNewExpression(parent)) {
    const callee = resolveCall(checker, parent)?.getDeclaration();
    const written = (
      callee?.parameters[parent.arguments?.indexOf(name as ts.Expression) ?? 0] ?? callee?.parameters.at(-1)
    )?.type;
    // A type parameter may come from the callee, or from another argument.
    return written && !ts.isToken(written) ? [parent] : [];
  }
  if (ts.isJsxAttribute(parent)) return [parent.parent.parent];
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const { type } = ts.findAncestor(parent, ts.isFunctionLike) ?? {};
    return type ? [type] : [];
  }
  if (
    ts.isVariableDeclaration(parent) ||
    ts.isParameter(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isAsExpression(parent) ||
    ts.isSatisfiesExpression(parent)
  )
    return parent.type ? [parent.type] : [];
  return ts.isStatement(parent) || ts.isSourceFile(parent) ? [] : getTypeGivers(checker, parent);
}
