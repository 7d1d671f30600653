// What the index signature of a base class does to its subclass, which cannot get rid of it.
import ts from "typescript";
import { findNamedInstanceUses, getClassUsage } from "../../src/analysis/classes/class-usage.js";
import { getInstanceType } from "../../src/analysis/classes/contracts.js";
import { hasSubclasses } from "../../src/analysis/classes/hierarchy.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { isPublic } from "../../src/analysis/types/predicates.js";
import { allowsForAbsence } from "../../src/analysis/usage/absence-tests.js";
import { contains, getCallOf, hasModifier } from "../../src/compiler/syntax.js";
import { lazy } from "../../src/utils/memoize.js";
import { findNearMiss, isSlipOf } from "../../src/utils/near-misses.js";

export interface InheritedTypo {
  node: ts.ClassLikeDeclaration;
  /** The class's own copy of the signature, or else its base. */
  marked: ts.Node;
  use: ts.Node;
  meant: string | undefined;
}

function getOpenBase(
  checker: ts.TypeChecker,
  node: ts.ClassLikeDeclaration,
): { base: ts.Node; baseType: ts.Type } | undefined {
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const baseType = base && checker.getTypeAtLocation(base);
  return base && baseType?.getStringIndexType() ? { base, baseType } : undefined;
}

/** The private and protected members, such as an injected dependency, that fail the signature. A `#` field is exempt. */
export function findBoundPrivateMembers(context: SearchContext): { name: ts.Node; wanted: ts.Type }[] {
  const { checker } = context;
  return context.nodes(ts.isClassLike).flatMap((node) => {
    const wanted = getOpenBase(checker, node)?.baseType.getStringIndexType();
    return wanted ? getRejectedNames(checker, node, wanted).map((name) => ({ name, wanted })) : [];
  });
}

/** The names of the class's own private and protected members that are not of type `wanted`. */
export function getRejectedNames(
  checker: ts.TypeChecker,
  node: ts.ClassLikeDeclaration,
  wanted: ts.Type,
): ts.Identifier[] {
  return getInstanceType(checker, node)
    .getProperties()
    .flatMap((member) => {
      const name = ts.getNameOfDeclaration(member.valueDeclaration);
      const isBound = name && ts.isIdentifier(name) && contains(node, name) && !isPublic(member);
      return isBound && !checker.isTypeAssignableTo(checker.getTypeOfSymbol(member), wanted) ? [name] : [];
    });
}

/** No rewrite of the class removes such a signature, so the uses are looked at one by one. */
export function findInheritedTypos(context: SearchContext): InheritedTypo[] {
  const { program, checker } = context;
  return context.nodes(ts.isClassLike).flatMap((node) => {
    const { base, baseType } = getOpenBase(checker, node) ?? {};
    if (!base || !baseType) return [];
    const names = getInstanceType(checker, node)
      .getProperties()
      .map(({ name }) => name);
    const isClosed = lazy(() => addsNoMembers(program, baseType));
    const marked = node.members.find(ts.isIndexSignatureDeclaration) ?? base;
    for (const use of findNamedInstanceUses(program, node)) {
      const [key, other] = use.kind === "read" || use.kind === "write" ? (use.keys ?? []) : [];
      if (
        key === undefined ||
        other !== undefined ||
        names.includes(key) ||
        key in Object.prototype ||
        key.startsWith("__@")
      )
        continue;
      const meant = isSlipOf(key, names) ? findNearMiss(key, names) : undefined;
      const isLacking = getCallOf(use.node) !== undefined && !allowsForAbsence(use.node) && isClosed();
      if (meant === undefined && !isLacking) continue;
      const { gainsMembers, isHandedOn } = getClassUsage(program, node);
      return gainsMembers || isHandedOn || hasSubclasses(program, node) ? [] : [{ node, marked, use: use.node, meant }];
    }
    return [];
  });
}

/** Whether all the code of a base class, and of its own bases, is in sight and gives an instance no further members. */
function addsNoMembers(program: ts.Program, type: ts.Type): boolean {
  const declaration = type.getSymbol()?.valueDeclaration;
  if (
    !declaration ||
    !ts.isClassLike(declaration) ||
    declaration.getSourceFile().isDeclarationFile ||
    hasModifier(declaration, ts.SyntaxKind.DeclareKeyword)
  )
    return false;
  const { gainsMembers, isHandedOn, uses } = getClassUsage(program, declaration);
  const isHidden =
    gainsMembers || isHandedOn || uses.some(({ kind, node }) => kind === "escape" && contains(declaration, node));
  return (
    !isHidden &&
    (getInstanceType(program.getTypeChecker(), declaration).getBaseTypes() ?? []).every((base) =>
      addsNoMembers(program, base),
    )
  );
}
