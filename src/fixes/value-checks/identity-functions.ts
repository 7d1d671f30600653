// Finds the identity functions that the helper style can call.
import ts from "typescript";
import type { SearchContext } from "../../analysis/search-context.js";
import { resolveAlias } from "../../analysis/types/predicates.js";
import { getImportedFileNames, importsAtRunTime } from "../../compiler/import-graph.js";
import { getNames, getNodes, skipParentheses } from "../../compiler/syntax.js";
import { memoize } from "../../utils/memoize.js";

export interface Helper {
  name: string;
  /** The type that it checks against. Missing for the curried form, which takes it as a type argument. */
  constraint: ts.Type | undefined;
}

/** The functions that can be called at `node` and do nothing but return their argument. */
export function findHelpers({ program, checker, file }: SearchContext, node: ts.Node): Helper[] {
  return getGenericNames(file).flatMap((name): Helper[] => {
    const symbol = checker.resolveName(name, node, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
    const [declaration, overload] = (symbol && resolveAlias(checker, symbol).declarations) ?? [];
    if (!symbol || !declaration || overload) return [];
    const outer = getFunction(declaration);
    const [parameter, other] = outer?.typeParameters ?? [];
    if (!outer || !parameter || other || !isReadyAt(program, symbol, declaration, node)) return [];
    if (isIdentity(outer))
      return parameter.constraint ? [{ name, constraint: checker.getTypeFromTypeNode(parameter.constraint) }] : [];
    const inner = outer.parameters.length === 0 ? getResult(outer) : undefined;
    const isCurried =
      inner !== undefined &&
      (ts.isArrowFunction(inner) || ts.isFunctionExpression(inner)) &&
      isIdentity(inner) &&
      inner.typeParameters?.[0]?.constraint?.getText() === parameter.name.text;
    return isCurried ? [{ name, constraint: undefined }] : [];
  });
}

/** The names in a file that may be helpers: its imports, and its functions with one type parameter. */
const getGenericNames = memoize((file: ts.SourceFile): string[] => {
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    const name = (node as ts.NamedDeclaration).name;
    const isImport = ts.isImportSpecifier(node) || ts.isImportClause(node);
    if (name && ts.isIdentifier(name) && (isImport || getFunction(node)?.typeParameters?.length === 1))
      names.add(name.text);
    if (!ts.isTypeNode(node) && !ts.isObjectLiteralExpression(node)) ts.forEachChild(node, visit);
  };
  visit(file);
  return [...names];
});

type PlainFunction = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction;

function getFunction(declaration: ts.Node): PlainFunction | undefined {
  if (ts.isFunctionDeclaration(declaration)) return declaration;
  const isConstant =
    ts.isVariableDeclaration(declaration) && !declaration.type && declaration.parent.flags & ts.NodeFlags.Const;
  const value = isConstant && declaration.initializer ? skipParentheses(declaration.initializer) : undefined;
  return value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value)) ? value : undefined;
}

/** What the function returns, if returning it is all that it does. */
function getResult({ body, modifiers, asteriskToken }: PlainFunction): ts.Expression | undefined {
  if (!body || asteriskToken || modifiers?.some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword)) return undefined;
  if (!ts.isBlock(body)) return skipParentheses(body);
  const [statement, other] = body.statements;
  return statement && !other && ts.isReturnStatement(statement) && statement.expression
    ? skipParentheses(statement.expression)
    : undefined;
}

function isIdentity(node: PlainFunction): boolean {
  const [parameter, other] = node.parameters;
  const typeName = node.typeParameters?.[0]?.name.text;
  if (!parameter || other || parameter.dotDotDotToken || typeName === undefined) return false;
  const keepsType = parameter.type?.getText() === typeName && (node.type?.getText() ?? typeName) === typeName;
  return keepsType && ts.isIdentifier(parameter.name) && getResult(node)?.getText() === parameter.name.text;
}

/** A constant is not there before its line has run, and a type import never is. */
export function isReadyAt(program: ts.Program, symbol: ts.Symbol, declaration: ts.Declaration, node: ts.Node): boolean {
  const [home, file] = [declaration.getSourceFile(), node.getSourceFile()];
  if (symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) return false;
  const imported = getImportedFileNames(program, file);
  const loadsFile = (fileName: string | undefined): boolean => {
    const module = program.getSourceFile(fileName ?? "");
    return module !== undefined && importsAtRunTime(program, module, file);
  };
  if (home !== file) {
    // A barrel may load this file before it comes to the helper's.
    const specifier = ts.findAncestor(symbol.declarations?.[0], ts.isImportDeclaration)?.moduleSpecifier;
    return (
      !hasImportBelow(node) &&
      !loadsFile(home.fileName) &&
      !(specifier && ts.isStringLiteral(specifier) && loadsFile(imported.get(specifier.text)))
    );
  }
  if (ts.isFunctionDeclaration(declaration)) return true;
  // Code in a hoisted function can run early if anything above the constant calls into the file's functions, or an import does.
  const isCalledEarly = (hoisted: ts.FunctionDeclaration): boolean =>
    getNames(file, hoisted.name?.text ?? "").some(
      (mention) => mention !== hoisted.name && mention.pos < declaration.pos,
    );
  const isHoisted = ts.findAncestor(node, ts.isFunctionDeclaration) !== undefined;
  const mayRunEarly =
    isHoisted &&
    (getNodes(file, ts.isFunctionDeclaration).some(isCalledEarly) || [...imported.values()].some(loadsFile));
  return declaration.end <= node.pos && !mayRunEarly;
}

/** CommonJS output loads each import where it stands. */
export function hasImportBelow(node: ts.Node): boolean {
  return (node.getSourceFile().statements.findLast(ts.isImportDeclaration)?.pos ?? 0) > node.pos;
}
