// Finds a misspelt member that a catch-all lets through. One of `unknown` would go on doing so.
import ts from "typescript";
import { getInstanceType } from "../../src/analysis/classes/contracts.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { getReach } from "../../src/analysis/usage/reach.js";
import { findAll, isAccess } from "../../src/compiler/syntax.js";
import { findNearMiss, isSlipOf } from "../../src/utils/near-misses.js";
import type { AnyCatchAll } from "./search.js";

const MOST_FILES_SEARCHED = 50;

export function findMisspeltMember(
  { program, checker }: SearchContext,
  { owner, names }: AnyCatchAll,
): { node: ts.Node; meant: string } | undefined {
  const own = ts.isClassLike(owner) ? getInstanceType(checker, owner) : checker.getTypeAtLocation(owner);
  const declarations = new Set(own.getProperties().flatMap((member) => member.declarations ?? []));
  const isOwn = (type: ts.Type | undefined, key: string): boolean => {
    const present = type && checker.getApparentType(type.getNonNullableType());
    return (
      present?.getStringIndexType() !== undefined &&
      !present.getProperty(key) &&
      present.getProperties().some((member) => member.declarations?.some((each) => declarations.has(each)))
    );
  };
  const isSlip = (node: ts.Node): node is ts.Identifier | ts.StringLiteralLike =>
    (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) && isSlipOf(node.text, names);
  const getOwnerType = (name: ts.Node): ts.Type | undefined => {
    const { parent } = name;
    if (isAccess(parent)) return parent.expression === name ? undefined : checker.getTypeAtLocation(parent.expression);
    if (ts.isBindingElement(parent))
      return (parent.propertyName ?? parent.name) === name ? checker.getTypeAtLocation(parent.parent) : undefined;
    const isKey =
      (parent as ts.NamedDeclaration).name === name &&
      (ts.isObjectLiteralExpression(parent.parent) || ts.isJsxAttributes(parent.parent));
    return isKey ? checker.getContextualType(parent.parent) : undefined;
  };
  for (const statement of getReach(program, [owner], MOST_FILES_SEARCHED).statements) {
    const name = findAll(statement, isSlip).find((each) => isOwn(getOwnerType(each), each.text));
    if (name) return { node: isAccess(name.parent) ? name.parent : name, meant: findNearMiss(name.text, names) ?? "" };
  }
  return undefined;
}
