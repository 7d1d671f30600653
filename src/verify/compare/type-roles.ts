// What the type at a node does beside describing a value, which decides how it may change.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasSubclasses } from "../../analysis/classes/hierarchy.js";
import { hasModifier, isDeclaredName } from "../../compiler/syntax.js";
import { getComponent } from "../../frameworks/components.js";
import type { Trial } from "../trial.js";

/** The code that a translation builds around a template, with the wrappers that it gives to the script's variables. */
export function isScaffolding(node: ts.Node): boolean {
  const toSource = getComponent(node.getSourceFile())?.toSource;
  if (!toSource) return false;
  const last = toSource(node.end - 1);
  const isVariable = ts.isIdentifier(node) && (node.parent as ts.NamedDeclaration).name !== node;
  return last === undefined || (isVariable && toSource(node.end) !== last + 1);
}

/** The call by which Vue's translation gives a template the script's variables. Nobody can add an option to it. */
export function handsOverScript(node: ts.Node): boolean {
  return ts.isCallExpression(node) && isScaffolding(node) && node.expression.getText().endsWith("defineComponent");
}

/** The type of a field checks the field of each subclass that declares it again. */
export function bindsSubclasses(program: ts.Program, name: ts.Node): boolean {
  const field = name.parent;
  if (!isDeclaredName(name) || !ts.isPropertyDeclaration(field) || ts.isPrivateIdentifier(name)) return false;
  return !hasModifier(field, ts.SyntaxKind.PrivateKeyword) && hasSubclasses(program, field.parent);
}

/** The compiler writes a member of a `const enum` as its value, once it knows that it is one. */
export function inlinesConstEnum(before: ts.Type, after: ts.Type): boolean {
  const isConstEnum = (type: ts.Type): boolean =>
    tsutils.isObjectType(type) && ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ConstEnum) !== 0;
  return isConstEnum(after) && !isConstEnum(before);
}

/** A call that never returns ends the flow of control only if its receiver has an annotation. */
export function hasNeverReturningMember(trial: Trial, name: ts.Node, type: ts.Type): boolean {
  const neverReturns = (member: ts.Symbol): boolean =>
    trial.before
      .getTypeChecker()
      .getTypeOfSymbol(member)
      .getCallSignatures()
      .some((signature) => signature.getReturnType().flags & ts.TypeFlags.Never);
  return isDeclaredName(name) && hasWrittenType(name) && type.getProperties().some(neverReturns);
}

export function hasWrittenType(node: ts.Node): boolean {
  const holder = isDeclaredName(node) ? node.parent : node;
  return (
    (holder as { type?: ts.TypeNode }).type !== undefined || ts.isInterfaceDeclaration(holder) || ts.isTypeNode(holder)
  );
}

/** The declaration of a name, or of the pattern that binds it. */
function getRootDeclaration(name: ts.Node): ts.Node | undefined {
  if (!isDeclaredName(name)) return undefined;
  return ts.isBindingElement(name.parent) ? ts.walkUpBindingElementsAndPatterns(name.parent) : name.parent;
}

/** A parameter that takes its type from a default or from its getter, or a part of that default. */
export function typesParameter(node: ts.Node): boolean {
  const root = ts.findAncestor(node, (outer) => (ts.isBlock(outer) ? "quit" : ts.isParameter(outer)));
  if (!root || !ts.isParameter(root) || root.type) return false;
  const hasDefault = (each: ts.Node): boolean => (each as ts.BindingElement).initializer !== undefined;
  return (
    ts.isSetAccessor(root.parent) ||
    ts.findAncestor(node, (outer) => (outer === root.parent ? "quit" : hasDefault(outer))) !== undefined
  );
}

/** A `let` or a writable field that takes its type from its first value. */
export function isInferredSlot(name: ts.Node): boolean {
  const root = getRootDeclaration(name);
  if (!root || hasWrittenType(root)) return false;
  if (ts.isPropertyDeclaration(root)) return !hasModifier(root, ts.SyntaxKind.ReadonlyKeyword);
  return (
    ts.isVariableDeclaration(root) && !(ts.getCombinedNodeFlags(root) & ts.NodeFlags.BlockScoped & ~ts.NodeFlags.Let)
  );
}
