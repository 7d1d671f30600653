// Finds annotations that hide what their initializer shows.
import ts from "typescript";
import { getHiddenMembers, type HiddenMember, isOpenType } from "../../src/questions/hidden-members.js";
import { hasSubclasses } from "../../src/questions/hierarchy.js";
import { getLiterals, spellsOutKeys } from "../../src/questions/literals.js";
import { getObjectUsage, type ObjectUsage } from "../../src/questions/object-usage.js";
import type { Scope } from "../../src/questions/scope.js";
import { isAnyOrUnknown } from "../../src/questions/types.js";
import { findUses } from "../../src/questions/uses.js";
import { hasModifier } from "../../src/workspace/syntax.js";
import { getWidenedMembers } from "./widened-members.js";
import { findWorkaround } from "./workarounds.js";

export type ClosedTypes = "workarounds" | "always" | "never";

export type Annotated = (ts.VariableDeclaration | ts.PropertyDeclaration) & {
  name: ts.MemberName;
  type: ts.TypeNode;
  initializer: ts.Expression;
};

export type Loss =
  | { kind: "hidden"; members: HiddenMember[] }
  | { kind: "workaround"; node: ts.Node }
  | { kind: "widened"; names: string[] };

export interface WideningAnnotation {
  declaration: Annotated;
  wide: ts.Type;
  literals: ts.ObjectLiteralExpression[];
  loss: Loss;
  usage: ObjectUsage;
}

export function findWideningAnnotations(scope: Scope, closedTypes: ClosedTypes): WideningAnnotation[] {
  const { program, checker } = scope;
  const declarations = [...scope.nodes(ts.isVariableDeclaration), ...scope.nodes(ts.isPropertyDeclaration)];
  return declarations.filter(isAnnotated).flatMap((declaration) => {
    const literals = getLiterals(declaration.initializer);
    if (!literals?.every(({ properties }) => properties.length > 0)) return [];
    const wide = checker.getTypeFromTypeNode(declaration.type);
    if (isAnyOrUnknown(wide)) return [];
    const loss = findLoss(scope, declaration, wide, literals, closedTypes);
    if (!loss || !literals.every((literal) => spellsOutKeys(checker, literal))) return [];
    if (ts.isPropertyDeclaration(declaration) && isShared(scope, declaration)) return [];
    const usage = getObjectUsage(program, { wide, literals, uses: findUses(program, declaration.name) });
    return usage ? [{ declaration, wide, literals, loss, usage }] : [];
  });
}

function isAnnotated(node: ts.VariableDeclaration | ts.PropertyDeclaration): node is Annotated {
  return node.type !== undefined && node.initializer !== undefined && ts.isMemberName(node.name);
}

/** The annotation of such a field binds the subclasses, or stands for the type under which a base class uses it. */
function isShared({ program, checker }: Scope, field: ts.PropertyDeclaration & Annotated): boolean {
  if (ts.isPrivateIdentifier(field.name) || hasModifier(field, ts.SyntaxKind.PrivateKeyword)) return false;
  return overridesBaseMember(checker, field, field.name.text) || hasSubclasses(program, field.parent);
}

function findLoss(
  { program, checker }: Scope,
  declaration: Annotated,
  wide: ts.Type,
  literals: readonly ts.ObjectLiteralExpression[],
  closedTypes: ClosedTypes,
): Loss | undefined {
  const members = isOpenType(checker, wide) ? getHiddenMembers(checker, wide, literals) : [];
  if (members.length > 0) return { kind: "hidden", members };
  if (closedTypes === "never") return undefined;
  const node = findWorkaround(program, declaration.name, () =>
    literals.map((literal) => checker.getTypeAtLocation(literal)),
  );
  if (node) return { kind: "workaround", node };
  const names = closedTypes === "always" ? getWidenedMembers(checker, wide.getNonNullableType(), literals) : [];
  return names.length > 0 ? { kind: "widened", names } : undefined;
}

/** Whether a base class declares the field too, so that its code handles the value under its own type. */
function overridesBaseMember(checker: ts.TypeChecker, field: ts.PropertyDeclaration, name: string): boolean {
  const base = field.parent.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const side = base && (hasModifier(field, ts.SyntaxKind.StaticKeyword) ? base.expression : base);
  return side !== undefined && checker.getTypeAtLocation(side).getProperty(name) !== undefined;
}
