// Finds the `!`, cast or `?.` by which code gets back what an annotation took away.
import ts from "typescript";
import {
  getLiteralKeys,
  isAny,
  isAnyOrUnknown,
  isNullable,
  isOptional,
} from "../../../src/analysis/types/predicates.js";
import { type DeclaredName, findReferences, getReferenceExpression } from "../../../src/analysis/usage/references.js";
import { findUsesOfValue, type Use } from "../../../src/analysis/usage/uses.js";
import { isAccess, isAssertion, isConstAssertion } from "../../../src/compiler/syntax.js";

/** The first workaround on the variable or its members that the types `precise` would make needless. */
export function findWorkaround(
  program: ts.Program,
  name: DeclaredName,
  getPrecise: () => readonly ts.Type[],
): ts.Node | undefined {
  const checker = program.getTypeChecker();
  // Judged by the declaration alone, before any other file is asked for a type.
  const mayBeNeedless = ({ node, path }: Guard): boolean => {
    const wide = followPath(checker, checker.getTypeAtLocation(name), path);
    return (
      (isAssertion(node.parent) || !wide || isNullable(wide)) &&
      getPrecise().every((type) => followPath(checker, type, path) !== undefined)
    );
  };
  const takesMember = ({ name: local, propertyName }: ts.BindingElement): boolean =>
    getPrecise().every((type) => type.getProperty((propertyName ?? local).getText()));
  const isWanted = (reference: ts.Node): boolean =>
    (isTakenApart(reference.parent) && reference.parent.name.elements.some(takesMember)) ||
    findGuards(reference).some(mayBeNeedless);
  for (const reference of findReferences(program, name, isWanted)) {
    const expression = getReferenceExpression(reference);
    const unpacked = findInBindings(program, expression.parent, getPrecise);
    if (unpacked) return unpacked;
    const needless = findGuards(expression).find(({ node, path }) =>
      getPrecise()
        .map((type) => followPath(checker, type, path))
        .every((type) => type !== undefined && isNeedless(checker, node, type)),
    );
    if (needless) return needless.node.parent;
  }
  return undefined;
}

/** A value that is guarded or cast, and the links that lead to it from a reference. */
interface Guard {
  node: ts.Node;
  path: readonly ts.Node[];
}

function findGuards(reference: ts.Node): Guard[] {
  const [guards, path]: [Guard[], ts.Node[]] = [[], []];
  for (let node = reference; isLink(node); node = node.parent) {
    const { parent } = node;
    const isGuard =
      ts.isNonNullExpression(parent) ||
      ((isAccess(parent) || ts.isCallExpression(parent)) && parent.questionDotToken !== undefined);
    if (isGuard || isAssertion(parent)) guards.push({ node, path: [...path] });
    if (isAssertion(parent) || ts.isCallExpression(parent)) break;
    path.push(parent);
  }
  return guards;
}

function isTakenApart(holder: ts.Node): holder is ts.VariableDeclaration & { name: ts.ObjectBindingPattern } {
  return ts.isVariableDeclaration(holder) && !holder.type && ts.isObjectBindingPattern(holder.name);
}

/** Whether code goes to a member, at any depth, that only the annotation gives the object. It spares a trial. */
export function usesAbsentMember(program: ts.Program, precise: ts.Type, uses: Iterable<Use>): boolean {
  const checker = program.getTypeChecker();
  if (
    !((precise.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) ||
    checker.getIndexInfosOfType(precise).length > 0
  )
    return false;
  return [...uses].some((use) => {
    if (!("keys" in use) || !isAccess(use.node)) return false;
    return (use.keys ?? []).some((key) => {
      const member = checker.getPropertyOfType(precise, key);
      return member
        ? usesAbsentMember(program, checker.getTypeOfSymbol(member), findUsesOfValue(program, use.node))
        : !key.startsWith("__@");
    });
  });
}

/** A workaround on a name that `const { port } = server` gives to a member. */
function findInBindings(
  program: ts.Program,
  holder: ts.Node,
  getPrecise: () => readonly ts.Type[],
): ts.Node | undefined {
  if (!isTakenApart(holder)) return undefined;
  const checker = program.getTypeChecker();
  for (const { name, propertyName, dotDotDotToken } of holder.name.elements) {
    const getMembers = (): ts.Type[] =>
      getPrecise().map((type) => {
        const member = type.getProperty((propertyName ?? name).getText());
        return member && !isOptional(member) ? checker.getTypeOfSymbol(member) : checker.getAnyType();
      });
    const found = ts.isIdentifier(name) && !dotDotDotToken ? findWorkaround(program, name, getMembers) : undefined;
    if (found) return found;
  }
  return undefined;
}

function isLink(node: ts.Node): boolean {
  const { parent } = node;
  if (isAccess(parent) || ts.isCallExpression(parent)) return parent.expression === node;
  return (
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    (isAssertion(parent) && !isConstAssertion(parent))
  );
}

function followPath(checker: ts.TypeChecker, start: ts.Type, path: readonly ts.Node[]): ts.Type | undefined {
  let type = start;
  for (const access of path.filter(isAccess)) {
    const [key, other] = ts.isPropertyAccessExpression(access)
      ? [access.name.text]
      : (getLiteralKeys(checker, checker.getTypeAtLocation(access.argumentExpression)) ?? []);
    const property = key === undefined || other !== undefined ? undefined : type.getProperty(key);
    if (!property || isOptional(property)) return undefined;
    type = checker.getTypeOfSymbol(property);
  }
  return type;
}

function isNeedless(checker: ts.TypeChecker, operand: ts.Node, precise: ts.Type): boolean {
  const { parent } = operand;
  if (isAnyOrUnknown(precise)) return false;
  const wide = getOwnType(checker, operand);
  if (!isAssertion(parent)) return isNullable(wide) && !isNullable(precise);
  const asserted = checker.getTypeFromTypeNode(parent.type);
  if (isAnyOrUnknown(asserted) || !checker.isTypeAssignableTo(precise, asserted)) return false;
  return isAny(wide) || !checker.isTypeAssignableTo(wide, asserted);
}

/** Inside an optional chain, an expression's type also holds the `undefined` of an earlier link. */
function getOwnType(checker: ts.TypeChecker, node: ts.Node): ts.Type {
  const property =
    ts.isOptionalChain(node) && ts.isPropertyAccessExpression(node)
      ? checker.getSymbolAtLocation(node.name)
      : undefined;
  return property ? checker.getTypeOfSymbol(property) : checker.getTypeAtLocation(node);
}

/** Whether a workaround is a `!` or a `?.` on a member. */
export function guardsMember(workaround: ts.Node): boolean {
  return !isAssertion(workaround) && isAccess((workaround as ts.NonNullExpression).expression);
}
