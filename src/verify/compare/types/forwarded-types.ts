// A generated declaration file, such as that of a project's auto-imports, mostly gives new names to what libraries declare.
import ts from "typescript";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import { contains, walk } from "../../../compiler/syntax.js";
import { memoize } from "../../../utils/memoize.js";
import type { Trial } from "../../trial.js";

/**
 * Returns a test for a variable or a property, in an unedited declaration file, whose type names no affected declaration.
 * It differs only where the declarations that it names do, so it counts as one of them.
 */
export function createForwardingTest(
  trial: Trial,
  isAffected: (fileName: string) => boolean,
): (node: ts.Node) => boolean {
  const getNamed = getNamedDeclarations(trial.before.getTypeChecker());
  const isUnedited = (file: ts.SourceFile): boolean => file.isDeclarationFile && trial.isShared(file);
  const forwards = memoize((root: ts.Node): boolean => {
    const reached = new Set([root]);
    for (const declaration of reached) {
      const named = isUnedited(declaration.getSourceFile()) ? getNamed(declaration) : undefined;
      const affected = named?.filter((each) => isAffected(each.getSourceFile().fileName));
      if (!affected?.every(ts.isTypeAliasDeclaration)) return false;
      for (const alias of affected) reached.add(alias);
    }
    return true;
  });
  return (node) => (ts.isVariableDeclaration(node) || ts.isPropertySignature(node)) && !!node.type && forwards(node);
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

/** The declarations that one names outside itself. Nothing, if it has a `this` or a name that does not resolve. */
const getNamedDeclarations = memoize((checker: ts.TypeChecker) =>
  memoize((declaration: ts.Node): ts.Declaration[] | undefined => {
    const symbols: (ts.Symbol | undefined)[] = [];
    walk(declaration, (node) => {
      if (ts.isTypeReferenceNode(node)) symbols.push(...resolveEntityName(checker, node.typeName));
      else if (ts.isTypeQueryNode(node)) symbols.push(...resolveEntityName(checker, node.exprName));
      else if (ts.isImportTypeNode(node)) symbols.push(resolveImportType(checker, node));
      else if (ts.isThisTypeNode(node) || ts.isComputedPropertyName(node)) symbols.push(undefined);
    });
    const lists = symbols.map((symbol) => symbol && resolveAlias(checker, symbol).declarations);
    return lists.every((list) => list !== undefined)
      ? lists.flat().filter((each) => !contains(declaration, each))
      : undefined;
  }),
);

function resolveEntityName(checker: ts.TypeChecker, name: ts.EntityName): (ts.Symbol | undefined)[] {
  return [
    checker.getSymbolAtLocation(name),
    ...(ts.isQualifiedName(name) ? resolveEntityName(checker, name.left) : []),
  ];
}

/** The export that it takes, as in `import("a").b` and `typeof import("a")["b"]`, or else the whole module. */
function resolveImportType(checker: ts.TypeChecker, node: ts.ImportTypeNode): ts.Symbol | undefined {
  const { argument, qualifier, parent } = node;
  const module = ts.isLiteralTypeNode(argument) ? checker.getSymbolAtLocation(argument.literal) : undefined;
  const key = ts.isIndexedAccessTypeNode(parent) && parent.objectType === node ? parent.indexType : undefined;
  const name = qualifier ?? (key && ts.isLiteralTypeNode(key) ? key.literal : undefined);
  if (!module || !name) return module;
  return ts.isIdentifier(name) || ts.isStringLiteral(name)
    ? checker.tryGetMemberInModuleExports(name.text, module)
    : undefined;
}
