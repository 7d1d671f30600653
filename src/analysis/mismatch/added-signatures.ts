// Finds index signatures that an interface has only so that it meets a constraint.
import ts from "typescript";
import { findReferences, getReferenceExpression } from "../references.js";
import type { Scope } from "../scope.js";
import { getIndexSignatures, getParameterType, isAny, isAnyOrUnknown } from "../types.js";
import { findUses } from "../uses.js";
import { getTypeParameterLists } from "./flows.js";

export interface AddedSignature {
  declaration: ts.InterfaceDeclaration;
  /** The catch-all signature, or the base that is nothing but one. */
  node: ts.IndexSignatureDeclaration | ts.ExpressionWithTypeArguments;
  /** The type arguments and values that need it. */
  uses: ts.Node[];
}

export function findAddedSignatures(scope: Scope): AddedSignature[] {
  const { program, checker } = scope;
  return scope.nodes(ts.isInterfaceDeclaration).flatMap((declaration) => {
    const own = declaration.members.filter(ts.isIndexSignatureDeclaration);
    const bases = declaration.heritageClauses?.[0]?.types ?? [];
    if (own.length === 0 && bases.length === 0) return [];
    const type = checker.getTypeAtLocation(declaration);
    const value = type.getStringIndexType();
    if (!value || type.getProperties().length === 0) return [];
    const indexedBases = bases.filter((base) => checker.getTypeAtLocation(base).getStringIndexType());
    const [node, other] = [...own, ...indexedBases];
    if (
      !node ||
      other ||
      (!ts.isIndexSignatureDeclaration(node) && checker.getTypeAtLocation(node).getProperties().length > 0)
    )
      return [];
    const uses = findConstrainedUses(program, declaration, value);
    return uses.length > 0 ? [{ declaration, node, uses }] : [];
  });
}

/** Gives none where code looks up or writes keys that the interface does not name: then the signature is meant. */
function findConstrainedUses(program: ts.Program, declaration: ts.InterfaceDeclaration, value: ts.Type): ts.Node[] {
  const checker = program.getTypeChecker();
  const own = checker.getTypeAtLocation(declaration);
  const asksForSignature = (wanted: ts.Type | undefined): boolean => {
    const target = wanted && (checker.getBaseConstraintOfType(wanted) ?? wanted).getNonNullableType();
    if (!target || target.getProperties().length > 0) return false;
    const isSameCheck = ({ type }: ts.IndexInfo): boolean =>
      !isAny(type) && (isAnyOrUnknown(value) || checker.isTypeAssignableTo(type, value));
    return getIndexSignatures(checker, target).some(isSameCheck);
  };

  const uses: ts.Node[] = [];
  for (const reference of findReferences(program, declaration.name)) {
    const mention = getReferenceExpression(reference).parent;
    // The signature binds the members of whatever inherits from the interface.
    if (ts.isExpressionWithTypeArguments(mention)) return [];
    const user = mention.parent as ts.NodeWithTypeArguments & ts.Node;
    const index = user.typeArguments?.indexOf(mention as ts.TypeNode) ?? -1;
    if (index >= 0 && getTypeParameterLists(checker, user).some((parameters) => asksForSignature(parameters[index])))
      uses.push(mention);

    const holder: ts.Node = mention.parent;
    if (!(ts.isParameter(holder) || ts.isVariableDeclaration(holder)) || !ts.isIdentifier(holder.name)) continue;
    for (const use of findUses(program, holder.name)) {
      if ((use.kind === "read" || use.kind === "write") && !use.keys?.every((key) => own.getProperty(key))) return [];
    }
    uses.push(
      ...[...findReferences(program, holder.name)].filter((name) => asksForSignature(getDeclaredTarget(checker, name))),
    );
  }
  return uses;
}

/** What the place of a value asks for as it is written, before a type parameter is inferred from the value itself. */
function getDeclaredTarget(checker: ts.TypeChecker, value: ts.Node): ts.Type | undefined {
  const { parent } = value;
  if (!ts.isExpression(value)) return undefined;
  const index = ts.isCallOrNewExpression(parent) ? (parent.arguments?.indexOf(value) ?? -1) : -1;
  const declaration = index < 0 ? undefined : checker.getResolvedSignature(parent as ts.CallExpression)?.declaration;
  const signature =
    declaration && !ts.isJSDocSignature(declaration) ? checker.getSignatureFromDeclaration(declaration) : undefined;
  return signature ? getParameterType(checker, signature, index) : checker.getContextualType(value);
}
