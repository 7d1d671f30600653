// A name that leads nowhere gives `any`, and so passes every check until its target is built, generated or installed.
import ts from "typescript";
import { getComponent } from "../workspace/components.js";
import { isReferencedSource } from "../workspace/files.js";
import { forEachResolution, getModuleSpecifiers } from "../workspace/internals.js";
import { isAny, isErrorType } from "./types.js";

/** For an import that leads nowhere its specifier, and for a name or a member that nothing declares its text. */
export function findLostName(program: ts.Program, node: ts.Node): string | undefined {
  if (ts.isIdentifier(node)) return isUndeclared(program, node) ? node.text : undefined;
  return findLostSpecifier(program, node)?.text;
}

function isUndeclared(program: ts.Program, name: ts.Identifier): boolean {
  const [checker, { parent }] = [program.getTypeChecker(), name];
  if (checker.getSymbolAtLocation(name)?.declarations?.length) return false;
  // A translation has names of its own, and a referenced project has globals of its own.
  if (getComponent(name.getSourceFile()) || isReferencedSource(program, name.getSourceFile())) return false;
  if (ts.isTypeReferenceNode(parent)) return name.text !== "const" && isErrorType(checker.getTypeFromTypeNode(parent));
  if (ts.isQualifiedName(parent) || ts.isImportTypeNode(parent)) return false;
  const isMember = ts.isPropertyAccessExpression(parent) && parent.name === name;
  if (isMember && isAny(checker.getTypeAtLocation(parent.expression))) return false;
  return (isMember || isValue(name)) && isErrorType(checker.getTypeAtLocation(name));
}

function isValue(name: ts.Identifier): boolean {
  const {
    name: declared,
    propertyName,
    label,
    tagName,
  } = name.parent as unknown as Record<string, ts.Node | undefined>;
  return ![declared, propertyName, label, tagName].includes(name) && !ts.isTypePredicateNode(name.parent);
}

/** The declaration in which a chain of aliases breaks off, if it does. */
export function findBrokenAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Declaration | undefined {
  const isAlias = (each: ts.Symbol | undefined): each is ts.Symbol => ((each?.flags ?? 0) & ts.SymbolFlags.Alias) !== 0;
  if (!isAlias(symbol) || !checker.isUnknownSymbol(checker.getAliasedSymbol(symbol))) return undefined;
  const chain = new Set([symbol]);
  for (const alias of chain) {
    const next = checker.getImmediateAliasedSymbol(alias);
    if (isAlias(next)) chain.add(next);
  }
  return [...chain].at(-1)?.declarations?.[0];
}

/** For an imported name or a module specifier that leads nowhere, the specifier. A module without types is not lost. */
function findLostSpecifier(program: ts.Program, node: ts.Node): ts.StringLiteralLike | undefined {
  const specifier = getSpecifierOf(node);
  if (!specifier || /\.(?:vue|svelte|astro|mdx?)$/.test(specifier.text)) return undefined;
  const checker = program.getTypeChecker();
  const symbol = checker.getSymbolAtLocation((node as ts.NamedDeclaration).name ?? node);
  if (symbol && !findBrokenAlias(checker, symbol)) return undefined;
  const targets: string[] = [];
  forEachResolution(program, node.getSourceFile(), (resolution, text) => {
    if (text === specifier.text) targets.push(resolution?.resolvedModule?.resolvedFileName ?? "");
  });
  return targets.some((name) => /\.[cm]?jsx?$/.test(name) && !program.getSourceFile(name)) ? undefined : specifier;
}

function getSpecifierOf(node: ts.Node): ts.StringLiteralLike | undefined {
  const isImportedName =
    ts.isImportOrExportSpecifier(node) ||
    ts.isImportClause(node) ||
    ts.isNamespaceImport(node) ||
    ts.isNamespaceExport(node) ||
    ts.isImportEqualsDeclaration(node);
  const holder = isImportedName ? ts.findAncestor(node, ts.isStatement) : ts.isStringLiteralLike(node) && node;
  if (!holder) return undefined;
  return getModuleSpecifiers(node.getSourceFile()).find(({ pos, end }) => holder.pos <= pos && end <= holder.end);
}
