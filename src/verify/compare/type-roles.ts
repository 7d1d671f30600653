// What the type at a node does beside describing a value, which decides how it may change.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasSubclasses } from "../../analysis/classes/hierarchy.js";
import { hasOwnStructure } from "../../analysis/types/predicates.js";
import { walkTypes } from "../../analysis/types/walk.js";
import { isPassedThrough, isWritten } from "../../analysis/usage/uses.js";
import { isProjectFile } from "../../compiler/source-files.js";
import { hasModifier, isDeclaredName, isPrivate, withReceiver } from "../../compiler/syntax.js";
import { getComponent } from "../../frameworks/components.js";
import { someOf } from "../../utils/collections.js";
import type { Trial } from "../trial.js";

const LONGEST_RECEIVER = 3;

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
  return (
    isDeclaredName(name) && ts.isPropertyDeclaration(field) && !isPrivate(field) && hasSubclasses(program, field.parent)
  );
}

/** The compiler writes a member of a `const enum` as its value, once it knows that it is one. */
export function inlinesConstEnum(before: ts.Type, after: ts.Type): boolean {
  const isConstEnum = (type: ts.Type): boolean =>
    tsutils.isObjectType(type) && ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ConstEnum) !== 0;
  return isConstEnum(after) && !isConstEnum(before);
}

/** A call that never returns ends the flow of control only if its receiver has an annotation. */
export function hasNeverReturningMember(trial: Trial, name: ts.Node, type: ts.Type): boolean {
  const checker = trial.before.getTypeChecker();
  const getMembers = (owner: ts.Type, depth: number): ts.Type[] =>
    depth < LONGEST_RECEIVER && hasOwnStructure(owner)
      ? owner
          .getProperties()
          .filter(
            ({ valueDeclaration }) =>
              depth === 0 || (valueDeclaration && isProjectFile(trial.before, valueDeclaration.getSourceFile())),
          )
          .map((member) => checker.getTypeOfSymbol(member))
      : [];
  const neverReturns = (member: ts.Type | undefined): boolean =>
    member?.getCallSignatures().some((signature) => signature.getReturnType().flags & ts.TypeFlags.Never) ?? true;
  return isDeclaredName(name) && hasWrittenType(name) && someOf(walkTypes([type], getMembers), neverReturns);
}

/** Whether the type at a node checks values that other code gives: by an assignment, by a decorator, or as a member that a subclass may declare again. */
export function checksOtherValues(program: ts.Program, node: ts.Node): boolean {
  const value = withReceiver(node);
  if (!isDeclaredName(value) && isWritten(value)) return true;
  const member = isDeclaredName(node) ? node.parent : node;
  if (!ts.isClassElement(member) || !ts.isClassLike(member.parent)) return false;
  if (ts.canHaveDecorators(member) && ts.getDecorators(member)) return true;
  return !isPrivate(member) && hasSubclasses(program, member.parent);
}

/** The compiler lets a value that can only be `null` or `undefined` be compared with anything. */
export function unchecksComparison(node: ts.Node, before: ts.Type, after: ts.Type): boolean {
  const isAbsent = (type: ts.Type): boolean =>
    tsutils.unionConstituents(type).every(({ flags }) => flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));
  if (!isAbsent(after) || isAbsent(before)) return false;
  let value = withReceiver(node);
  while (givesValueOf(value.parent, value)) value = value.parent;
  const { parent } = value;
  if (!ts.isBinaryExpression(parent)) return ts.isSwitchStatement(parent) || ts.isCaseClause(parent);
  return (
    /^[!=]==?$/.test(parent.operatorToken.getText()) &&
    ![parent.left, parent.right].some((side) => /^(?:null|undefined)$/.test(side.getText()))
  );
}

function givesValueOf(outer: ts.Node, value: ts.Node): boolean {
  if (ts.isParenthesizedExpression(outer) || ts.isSatisfiesExpression(outer) || isPassedThrough(value)) return true;
  return ts.isBinaryExpression(outer) && outer.right === value && /^[=,]$/.test(outer.operatorToken.getText());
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
