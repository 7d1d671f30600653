// A name that leads nowhere gives `any`, and so passes every check until its target is built, generated or installed.
import ts from "typescript";
import { getCachedErrors } from "../../compiler/diagnostics.js";
import { getErrorsInStatements, getModuleSpecifiers } from "../../compiler/internals.js";
import { isJavaScript, isOwnFile } from "../../compiler/source-files.js";
import { getNodeAt, getStatementAt, withReceiver } from "../../compiler/syntax.js";
import { getComponent } from "../../frameworks/components.js";
import { isAny, isErrorType } from "./predicates.js";

/** The module, export, name or member that a node looks for in vain. */
export function findUnresolvedName(program: ts.Program, node: ts.Node): string | undefined {
  if (ts.isIdentifier(node)) return isUndeclared(program.getTypeChecker(), node) ? node.text : undefined;
  const specifier = findUnresolvedSpecifier(program.getTypeChecker(), node);
  const lacksExport =
    specifier && ts.isImportOrExportSpecifier(node) && program.getTypeChecker().getSymbolAtLocation(specifier);
  return lacksExport ? (node.propertyName ?? node.name).text : specifier?.text;
}

/** Whether the compiler complains of an unresolved name. One that a build accepts, as of an untyped module, stays as it is. */
export function isReportedAsError(program: ts.Program, node: ts.Node): boolean {
  const file = node.getSourceFile();
  if (file.isDeclarationFile && program.getCompilerOptions().skipLibCheck) return isOwnFile(program, file);
  const places = [node, getSpecifierOf(node) ?? node];
  const statement = isJavaScript(file) ? undefined : getStatementAt(file, node.end - 1);
  return (statement ? getErrorsInStatements(program, file, [statement]) : getCachedErrors(program, file)).some(
    ({ start = 0, category }) =>
      category === ts.DiagnosticCategory.Error &&
      places.some((place) => place.getStart() <= start && start < place.end),
  );
}

/** How many of a file's errors leave their place without a type. */
export function countUntypedErrors(program: ts.Program, file: ts.SourceFile): number {
  const checker = program.getTypeChecker();
  return getCachedErrors(program, file).filter(({ start = 0 }) =>
    isErrorType(checker.getTypeAtLocation(getNodeAt(file, start))),
  ).length;
}

/** Whether a value or a type argument is handed straight to something that has no type. */
export function goesToUnresolved(checker: ts.TypeChecker, node: ts.Node): boolean {
  const value = withReceiver(node);
  const isWrapper = (outer: ts.Node): boolean =>
    ts.isObjectLiteralElementLike(outer) ||
    ts.isObjectLiteralExpression(outer) ||
    ts.isArrayLiteralExpression(outer) ||
    ts.isSpreadElement(outer) ||
    ts.isJsxExpression(outer) ||
    ts.isJsxAttributeLike(outer) ||
    ts.isJsxAttributes(outer);
  let whole: ts.Node = value;
  while (isWrapper(whole.parent)) whole = whole.parent;
  const { parent } = whole;
  const taker = ts.isJsxOpeningLikeElement(parent)
    ? parent.tagName
    : (ts.isCallOrNewExpression(parent) || ts.isExpressionWithTypeArguments(parent)) && parent.expression;
  const types = [
    taker ? checker.getTypeAtLocation(taker) : undefined,
    ...[value, whole].filter(ts.isExpression).map((each) => checker.getContextualType(each)),
  ];
  return types.some((type) => type !== undefined && isErrorType(type));
}

function isUndeclared(checker: ts.TypeChecker, name: ts.Identifier): boolean {
  // A translation has names of its own.
  if (checker.getSymbolAtLocation(name)?.declarations?.length || getComponent(name.getSourceFile())) return false;
  const { parent } = name;
  const holder = ts.findAncestor(parent, (outer) => !ts.isQualifiedName(outer));
  if (holder && (ts.isTypeReferenceNode(holder) || ts.isTypeQueryNode(holder)))
    return name.text !== "const" && isErrorType(checker.getTypeFromTypeNode(holder));
  const isMember = ts.isPropertyAccessExpression(parent) && parent.name === name;
  if (
    isMember
      ? isAny(checker.getTypeAtLocation(parent.expression))
      : (parent as ts.NamedDeclaration).name === name && !ts.isShorthandPropertyAssignment(parent)
  )
    return false;
  return isErrorType(checker.getTypeAtLocation(name));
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

/** Only a framework's checker resolves a component. */
function findUnresolvedSpecifier(checker: ts.TypeChecker, node: ts.Node): ts.StringLiteralLike | undefined {
  const specifier = getSpecifierOf(node);
  if (!specifier || /\.(?:vue|svelte|astro|mdx?)$/.test(specifier.text)) return undefined;
  const symbol = checker.getSymbolAtLocation((node as ts.NamedDeclaration).name ?? node);
  return symbol && !findBrokenAlias(checker, symbol) ? undefined : specifier;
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
