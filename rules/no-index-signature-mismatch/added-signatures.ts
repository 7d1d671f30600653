// Finds index signatures that an interface has only so that it meets a constraint.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findNearMiss } from "../../src/questions/hidden-bugs.js";
import { getLiterals, spellsOutKeys } from "../../src/questions/literals.js";
import { findReferences, getReferenceExpression } from "../../src/questions/references.js";
import type { Scope } from "../../src/questions/scope.js";
import { getIndexSignatures, getParameterType, isAny, isAnyOrUnknown } from "../../src/questions/types.js";
import { findUses } from "../../src/questions/uses.js";
import { getCallOf } from "../../src/workspace/syntax.js";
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

/** Gives none where code looks up, writes or passes on keys that the interface does not name: then the signature is meant. */
function findConstrainedUses(program: ts.Program, declaration: ts.InterfaceDeclaration, value: ts.Type): ts.Node[] {
  const checker = program.getTypeChecker();
  const own = checker.getTypeAtLocation(declaration);
  const asksForSignature = (wanted: ts.Type | undefined, depth = 0): boolean =>
    wanted !== undefined &&
    depth < 3 &&
    tsutils.unionConstituents(checker.getBaseConstraintOfType(wanted) ?? wanted).some((target) => {
      const inner = checker.isArrayType(target)
        ? target.getNumberIndexType()
        : target.getCallSignatures()[0]?.getReturnType();
      if (inner) return asksForSignature(inner, depth + 1);
      const isSameCheck = ({ type }: ts.IndexInfo): boolean =>
        !isAny(type) && (isAnyOrUnknown(value) || checker.isTypeAssignableTo(type, value));
      return target.getProperties().length === 0 && getIndexSignatures(checker, target).some(isSameCheck);
    });

  const uses: ts.Node[] = [];
  for (const reference of findReferences(program, declaration.name)) {
    const mention = getReferenceExpression(reference).parent;
    // The signature binds the members of whatever inherits from the interface.
    if (ts.isExpressionWithTypeArguments(mention)) return [];
    const user = mention.parent as ts.NodeWithTypeArguments & ts.Node;
    const index = user.typeArguments?.indexOf(mention as ts.TypeNode) ?? -1;
    if (index >= 0 && getTypeParameterLists(checker, user).some((parameters) => asksForSignature(parameters[index])))
      uses.push(mention);

    const holder = ts.findAncestor(mention, (outer) => !ts.isTypeNode(outer)) as ts.NamedDeclaration & {
      initializer?: ts.Expression;
    };
    if (!holder.name || ts.isTypeAliasDeclaration(holder) || ts.isTypeParameterDeclaration(holder)) continue;
    if (mention.parent === holder && !ts.isFunctionLike(holder) && carriesOtherKeys(program, holder, own)) return [];
    const values = ts.isMemberName(holder.name)
      ? [...findReferences(program, holder.name)].map(getReferenceExpression)
      : [];
    uses.push(
      ...values
        .map((each) => getCallOf(each) ?? each)
        .filter((each) => asksForSignature(getDeclaredTarget(checker, each))),
    );
  }
  return uses;
}

function carriesOtherKeys(
  program: ts.Program,
  { name, initializer }: ts.NamedDeclaration & { initializer?: ts.Expression },
  own: ts.Type,
): boolean {
  const takesRest = (binding: ts.Node | undefined): boolean =>
    binding !== undefined &&
    ts.isObjectBindingPattern(binding) &&
    binding.elements.some(({ dotDotDotToken }) => dotDotDotToken);
  if (!name || !ts.isMemberName(name)) return takesRest(name);
  if (initializer && getLiterals(initializer)?.some((literal) => !spellsOutKeys(program.getTypeChecker(), literal)))
    return true;
  if (
    [...findReferences(program, name)].some(({ parent }) => ts.isVariableDeclaration(parent) && takesRest(parent.name))
  )
    return true;
  const names = own.getProperties().map((member) => member.name);
  return [...findUses(program, name)].some((use) => {
    if (use.kind !== "read" && use.kind !== "write") return use.kind === "reshape";
    return !use.keys?.every((key) => own.getProperty(key) ?? (use.kind === "read" && findNearMiss(key, names)));
  });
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
