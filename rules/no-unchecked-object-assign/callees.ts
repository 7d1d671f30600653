// The functions that copy the members of their further arguments into the first.
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { isStandardLibrary } from "../../src/compiler/source-files.js";
import { memoize } from "../../src/utils/memoize.js";

export interface Copier {
  /** It merges nested objects, where others replace them. */
  deep?: boolean;
  /** It writes only the members that the target lacks. */
  onlyMissing?: boolean;
}

export type NamedCopier = string | (Copier & { name: string });

const LODASH = new Map<string, Copier>([
  ["assign", {}],
  ["assignIn", {}],
  ["extend", {}],
  ["merge", { deep: true }],
  ["defaults", { onlyMissing: true }],
  ["defaultsDeep", { deep: true, onlyMissing: true }],
]);

/** Its functional variant, `lodash/fp`, writes into nothing. */
const LODASH_MODULE = /^(?:lodash(?:-es)?|es-toolkit\/compat)(?:[./](?!fp\b)(\w+)(?:\.js)?)?$/;

const namesLodash = memoize((file: ts.SourceFile): boolean => /lodash|es-toolkit/.test(file.text));

export function getCopier(
  { program, checker }: SearchContext,
  { expression: callee }: ts.CallExpression,
  named: readonly NamedCopier[],
): Copier | undefined {
  const isMember = ts.isPropertyAccessExpression(callee);
  const root = isMember ? callee.expression : callee;
  if (!ts.isIdentifier(root)) return undefined;
  if (isMember && root.text === "Object" && callee.name.text === "assign")
    return checker
      .getSymbolAtLocation(callee.name)
      ?.declarations?.some((node) => isStandardLibrary(program, node.getSourceFile()))
      ? {}
      : undefined;
  if (named.length === 0 && !namesLodash(callee.getSourceFile()) && root.text !== "_") return undefined;
  const declaration = checker.getSymbolAtLocation(root)?.declarations?.[0];
  const imported =
    declaration && ts.isImportSpecifier(declaration) ? (declaration.propertyName ?? declaration.name).text : undefined;
  const own = named
    .map((each) => (typeof each === "string" ? { name: each } : each))
    .find(({ name }) => name === callee.getText() || (!isMember && name === imported));
  if (own) return own;
  const specifier =
    declaration &&
    (ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier as ts.StringLiteral | undefined);
  const isGlobal = declaration?.getSourceFile().fileName.includes("/@types/lodash/") === true;
  const [module, single] = LODASH_MODULE.exec(specifier?.text ?? (isGlobal ? "lodash" : "")) ?? [];
  const name = isMember ? callee.name.text : (imported ?? single);
  return module === undefined
    ? undefined
    : [...LODASH].find(([each]) => each.toLowerCase() === name?.toLowerCase())?.[1];
}
