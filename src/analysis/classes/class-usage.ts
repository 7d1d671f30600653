// What code does with the instances of a class.
import ts from "typescript";
import { findAll, getCallOf, getReturnStatements, hasModifier } from "../../compiler/syntax.js";
import { isSlipOf } from "../../utils/near-misses.js";
import { findReferences, getReferenceExpression } from "../usage/references.js";
import { findUses, findUsesOfValue, type Use } from "../usage/uses.js";
import { getInstanceType, getVariableName } from "./contracts.js";
import { findUncheckedInstanceUses } from "./hierarchy.js";

export interface ClassUsage {
  /** Members come or go at run time, or a Proxy makes them up. */
  gainsMembers: boolean;
  /** Members are read by keys that are known only at run time. */
  isIndexed: boolean;
  /** The class itself goes to a function or a decorator, which may add members that no type shows. */
  isHandedOn: boolean;
  uses: readonly Use[];
}

function getClassReferences(program: ts.Program, node: ts.ClassLikeDeclaration): ts.Node[] {
  return [node.name, getVariableName(node)]
    .flatMap((name) => (name ? [...findReferences(program, name)] : []))
    .map(getReferenceExpression);
}

/** The uses of `this` in the class, and of the instances that code makes or declares under its name. */
export function findNamedInstanceUses(program: ts.Program, node: ts.ClassLikeDeclaration): Use[] {
  const selves = findAll(node, (inner): inner is ts.ThisExpression => inner.kind === ts.SyntaxKind.ThisKeyword).filter(
    (self) => isInstanceOf(self, node),
  );
  return [
    ...selves.flatMap((self) => [...findUsesOfValue(program, self)]),
    ...getClassReferences(program, node).flatMap((reference) => findInstanceUses(program, reference)),
  ];
}

export function getClassUsage(program: ts.Program, node: ts.ClassLikeDeclaration): ClassUsage {
  const instance = getInstanceType(program.getTypeChecker(), node);
  const references = getClassReferences(program, node);
  const uses = [...findNamedInstanceUses(program, node), ...findUncheckedInstanceUses(program, node)];

  const returnsOther = node.members.some(
    (member) =>
      ts.isConstructorDeclaration(member) &&
      member.body &&
      getReturnStatements(member.body).some(({ expression }) => expression),
  );
  const names = instance.getProperties().map(({ name }) => name);
  const addsMember = (use: Use): boolean =>
    use.kind === "reshape" ||
    (use.kind === "write" &&
      !use.keys?.every(
        (key) => key.startsWith("#") || key.startsWith("__@") || names.includes(key) || isSlipOf(key, names),
      )) ||
    (use.kind === "escape" && ts.isNewExpression(use.node.parent) && use.node.parent.expression.getText() === "Proxy");
  const isArgument = (reference: ts.Node): boolean => ts.isCallExpression(reference.parent) && !getCallOf(reference);
  return {
    gainsMembers: returnsOther || uses.some(addsMember),
    isIndexed: uses.some((use) => use.kind === "read" && !use.keys),
    isHandedOn: references.some(isArgument) || ts.getDecorators(node) !== undefined,
    uses,
  };
}

function isInstanceOf(self: ts.Node, owner: ts.ClassLikeDeclaration): boolean {
  const member = ts.findAncestor(
    self,
    (outer) => ts.isClassElement(outer) || (ts.isFunctionLike(outer) && !ts.isArrowFunction(outer)),
  );
  return (
    member?.parent === owner &&
    !hasModifier(member, ts.SyntaxKind.StaticKeyword) &&
    !ts.isClassStaticBlockDeclaration(member)
  );
}

/** The uses of the instance that `new` makes, of the prototype, or of a variable that the class annotates. */
function findInstanceUses(program: ts.Program, reference: ts.Node): Use[] {
  const { parent } = reference;
  const creation = getCallOf(reference);
  if (creation) return [...findUsesOfValue(program, creation)];
  if (ts.isPropertyAccessExpression(parent) && parent.name.text === "prototype")
    return [...findUsesOfValue(program, parent)];
  const holder = parent.parent;
  const isAnnotation =
    ts.isTypeReferenceNode(parent) &&
    (ts.isParameter(holder) || ts.isVariableDeclaration(holder) || ts.isPropertyDeclaration(holder));
  return isAnnotation && ts.isMemberName(holder.name) ? [...findUses(program, holder.name)] : [];
}
