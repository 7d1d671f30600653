// A generated declaration file, such as that of a project's auto-imports, mostly gives new names to what libraries export.
import ts from "typescript";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import { walk } from "../../../compiler/syntax.js";
import { memoize } from "../../../utils/memoize.js";
import type { Trial } from "../../trial.js";

/**
 * Returns a test for a variable or a property, in an unedited declaration file, that stands for an unaffected export:
 * `typeof import("a").b`, also inside one unaffected generic type. It counts as a declaration of that module.
 */
export function createForwardingTest(
  trial: Trial,
  isAffected: (fileName: string) => boolean,
): (node: ts.Node) => boolean {
  const findSources = getSourceFinder(trial.before.getTypeChecker());
  return (node) => {
    if (!(ts.isVariableDeclaration(node) || ts.isPropertySignature(node)) || !node.type) return false;
    const file = node.getSourceFile();
    const sources = file.isDeclarationFile && !trial.isEdited(file) ? findSources(node.type) : undefined;
    return sources !== undefined && !sources.some(isAffected);
  };
}

const HOLDERS = [
  ts.isSourceFile,
  ts.isModuleDeclaration,
  ts.isModuleBlock,
  ts.isInterfaceDeclaration,
  ts.isVariableStatement,
  ts.isVariableDeclarationList,
];

/** The nodes that make up `root`, but for such declarations. */
export function withoutForwarding(root: ts.Node, isForwarding: (node: ts.Node) => boolean): ts.Node[] {
  if (!root.getSourceFile().isDeclarationFile) return [root];
  const kept: ts.Node[] = [];
  walk(root, (node) => {
    const isHolder = HOLDERS.some((is) => is(node));
    if (!isHolder && !isForwarding(node)) kept.push(node);
    return isHolder;
  });
  return kept;
}

/** The files that declare what a type of that form names. Any other type may pick a member that the project adds. */
const getSourceFinder = memoize((checker: ts.TypeChecker) =>
  memoize((type: ts.TypeNode): string[] | undefined => {
    const symbols = ts.isTypeReferenceNode(type)
      ? [
          ...findBuildingBlocks(checker, type),
          ...(type.typeArguments ?? [type]).map((each) => findExport(checker, each)),
        ]
      : [findExport(checker, type)];
    const lists = symbols.map((symbol) => (symbol && resolveAlias(checker, symbol).declarations) ?? []);
    return lists.every(({ length }) => length > 0)
      ? lists.flat().map((declaration) => declaration.getSourceFile().fileName)
      : undefined;
  }),
);

/** The type that a reference names. An alias of the same file stands for those that it names, if it only puts them together. */
function findBuildingBlocks(checker: ts.TypeChecker, reference: ts.TypeReferenceNode): (ts.Symbol | undefined)[] {
  const symbols = new Set([checker.getSymbolAtLocation(reference.typeName)]);
  const blocks: (ts.Symbol | undefined)[] = [];
  for (const symbol of symbols) {
    const [alias] = symbol?.declarations ?? [];
    if (!alias || !ts.isTypeAliasDeclaration(alias) || alias.getSourceFile() !== reference.getSourceFile()) {
      if (!symbol || !(symbol.flags & ts.SymbolFlags.TypeParameter)) blocks.push(symbol);
      continue;
    }
    walk(alias, (node) => {
      if (ts.isTypeReferenceNode(node)) symbols.add(checker.getSymbolAtLocation(node.typeName));
      else if (DERIVING.some((is) => is(node)) || (alias.typeParameters && ts.isTypeOperatorNode(node)))
        symbols.add(undefined);
    });
  }
  return blocks;
}

const DERIVING = [
  ts.isIndexedAccessTypeNode,
  ts.isConditionalTypeNode,
  ts.isMappedTypeNode,
  ts.isTypeQueryNode,
  ts.isImportTypeNode,
  ts.isComputedPropertyName,
];

/** The `b` of `typeof import("a").b` or `typeof import("a")["b"]`. */
function findExport(checker: ts.TypeChecker, type: ts.TypeNode): ts.Symbol | undefined {
  const [query, key] = ts.isIndexedAccessTypeNode(type) ? [type.objectType, type.indexType] : [type];
  if (!ts.isImportTypeNode(query) || !query.isTypeOf || query.typeArguments || (key && query.qualifier))
    return undefined;
  const name = query.qualifier ?? (key && ts.isLiteralTypeNode(key) ? key.literal : undefined);
  const module = ts.isLiteralTypeNode(query.argument) ? checker.getSymbolAtLocation(query.argument.literal) : undefined;
  return module && name && (ts.isIdentifier(name) || ts.isStringLiteral(name))
    ? checker.tryGetMemberInModuleExports(name.text, module)
    : undefined;
}
