// Splits a file into top-level units, and reads from syntax alone what each one uses and provides.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isJavaScript } from "../workspace/files.js";
import { getModuleSpecifiers } from "../workspace/internals.js";
import { append, memoize } from "../workspace/memoize.js";
import {
  getReturnStatements,
  hasModifier,
  isAccess,
  isAssignment,
  isDeclaredName,
  skipWrappers,
  walk,
} from "../workspace/syntax.js";

/** Stands for every export of a module. */
export const ALL = "*";

/** A top-level statement, or one name in an import or export list. */
export interface Unit {
  node: ts.Node;
  file: ts.SourceFile;
  /** The keys that the unit mentions. The value is true where a mention can shape the unit's own types. */
  uses: Map<string, boolean>;
  declares: string[];
  exports: string[];
  /** Variables whose declared type the unit may narrow for the statements after it. */
  narrows: string[];
}

export interface Outline {
  units: Unit[];
  usersOf: Map<string, Unit[]>;
  declarersOf: Map<string, Unit[]>;
  exportersOf: Map<string, Unit[]>;
  /** The specifiers of `export * from`. */
  stars: string[];
}

/** The key for another module's export. The key for a name in the file is the name itself. */
export function importKey(specifier: string, name: string): string {
  return `${name}\0${specifier}`;
}

export function parseKey(key: string): { name: string; specifier: string | undefined } {
  const [name = key, specifier] = key.split("\0");
  return { name, specifier };
}

export const getOutline = memoize((file: ts.SourceFile): Outline => {
  const outline: Outline = { units: [], usersOf: new Map(), declarersOf: new Map(), exportersOf: new Map(), stars: [] };
  if (isJavaScript(file) || file.flags & ts.NodeFlags.JsonFile) {
    outline.units.push(readJavaScript(file));
  } else {
    const namespaces = getNamespaceImports(file);
    for (const statement of file.statements) {
      if (ts.isImportDeclaration(statement)) outline.units.push(...readImport(statement));
      else if (ts.isExportDeclaration(statement))
        outline.units.push(...readExport(statement, namespaces, outline.stars));
      else outline.units.push(readStatement(statement, namespaces));
    }
  }
  for (const unit of outline.units) {
    for (const key of unit.uses.keys()) append(outline.usersOf, key, unit);
    for (const name of unit.declares) append(outline.declarersOf, name, unit);
    for (const name of unit.exports) append(outline.exportersOf, name, unit);
  }
  return outline;
});

/** The unit whose text, leading comments included, holds `position`. */
export function getUnitAt(file: ts.SourceFile, position: number): Unit | undefined {
  const { units } = getOutline(file);
  for (let low = 0, high = units.length - 1; low <= high;) {
    const middle = (low + high) >> 1;
    const unit = units[middle];
    if (!unit || position < unit.node.pos) high = middle - 1;
    else if (position >= unit.node.end) low = middle + 1;
    else return unit;
  }
  return undefined;
}

/** Whether written types stand between this node and everything outside its parent. */
export function isSealed(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent)) {
    return parent.initializer === node && parent.type !== undefined;
  }
  if (!ts.isBlock(node) && !ts.isArrowFunction(parent)) return false;
  if (ts.isConstructorDeclaration(parent) || ts.isClassStaticBlockDeclaration(parent)) {
    // A field with neither type nor initializer takes its type from these.
    return !parent.parent.members.some(
      (member) => ts.isPropertyDeclaration(member) && !member.type && !member.initializer,
    );
  }
  if (!tsutils.isFunctionScopeBoundary(parent) || !ts.isFunctionLike(parent)) return false;
  const { body, type, asteriskToken } = parent as ts.FunctionLikeDeclaration;
  if (body !== node) return false;
  if (type) return true;
  // A function expression that cannot end returns `never`, which a changed type in its body can bring about.
  const isDeclared = ts.isFunctionDeclaration(parent) || ts.isClassLike(parent.parent);
  return isDeclared && !asteriskToken && getReturnStatements(node).every((statement) => !statement.expression);
}

function createUnit(node: ts.Node, parts: Partial<Unit>): Unit {
  return { node, file: node.getSourceFile(), uses: new Map(), declares: [], exports: [], narrows: [], ...parts };
}

// JSDoc and CommonJS have too many ways to pass a type on, so the whole file is one unit.
function readJavaScript(file: ts.SourceFile): Unit {
  const uses = new Map(getModuleSpecifiers(file).map(({ text }) => [importKey(text, ALL), true]));
  if (!(file.flags & ts.NodeFlags.JsonFile)) for (const [word] of file.text.matchAll(/[\w$]+/g)) uses.set(word, true);
  return createUnit(file, { uses, exports: [ALL] });
}

function getSpecifier({ moduleSpecifier }: ts.ImportDeclaration | ts.ExportDeclaration): string | undefined {
  return moduleSpecifier && ts.isStringLiteralLike(moduleSpecifier) ? moduleSpecifier.text : undefined;
}

function getNamespaceImports(file: ts.SourceFile): Map<string, string> {
  const namespaces = new Map<string, string>();
  for (const statement of file.statements.filter(ts.isImportDeclaration)) {
    const bindings = statement.importClause?.namedBindings;
    if (bindings && ts.isNamespaceImport(bindings)) namespaces.set(bindings.name.text, getSpecifier(statement) ?? "");
  }
  return namespaces;
}

function readImport(statement: ts.ImportDeclaration): Unit[] {
  const { name, namedBindings } = statement.importClause ?? {};
  const bind = (node: ts.Node, local: string, imported: string): Unit =>
    createUnit(node, {
      declares: [local],
      uses: new Map([[importKey(getSpecifier(statement) ?? "", imported), true]]),
    });
  const elements = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [];
  return [
    ...(name ? [bind(name, name.text, "default")] : []),
    ...elements.map((element) => bind(element, element.name.text, (element.propertyName ?? element.name).text)),
  ];
}

function readExport(statement: ts.ExportDeclaration, namespaces: Map<string, string>, stars: string[]): Unit[] {
  const specifier = getSpecifier(statement);
  const { exportClause } = statement;
  if (!exportClause) {
    stars.push(specifier ?? "");
    return [];
  }
  const pass = (node: ts.Node, key: string, name: string): Unit =>
    createUnit(node, { exports: [name], uses: new Map([[key, true]]) });
  if (ts.isNamespaceExport(exportClause)) {
    return [pass(exportClause, importKey(specifier ?? "", ALL), exportClause.name.text)];
  }
  return exportClause.elements.map((element) => {
    const { text } = element.propertyName ?? element.name;
    const namespace = namespaces.get(text);
    const localKey = namespace === undefined ? text : importKey(namespace, ALL);
    return pass(element, specifier === undefined ? localKey : importKey(specifier, text), element.name.text);
  });
}

function readStatement(statement: ts.Statement, namespaces: Map<string, string>): Unit {
  const declares = getDeclaredNames(statement);
  const unit = createUnit(statement, { declares, exports: getExportedNames(statement, declares) });
  if (ts.isVariableStatement(statement)) {
    const mayBeUnion = ({ type }: ts.VariableDeclaration): boolean =>
      type !== undefined && !ts.isTypeLiteralNode(type) && !ts.isFunctionTypeNode(type) && !ts.isArrayTypeNode(type);
    if (statement.declarationList.declarations.some(mayBeUnion)) unit.narrows = declares;
  }
  let sealedUntil = 0;
  walk(statement, (node) => {
    if (node.pos >= sealedUntil && isSealed(node)) sealedUntil = node.end;
    const key = getMentionedKey(node, namespaces);
    if (key !== undefined && !unit.uses.get(key)) unit.uses.set(key, node.pos >= sealedUntil);
  });
  return unit;
}

function getMentionedKey(node: ts.Node, namespaces: Map<string, string>): string | undefined {
  const { parent } = node;
  if (ts.isStringLiteralLike(node)) {
    const isModule =
      ts.isExternalModuleReference(parent) ||
      (ts.isLiteralTypeNode(parent) && ts.isImportTypeNode(parent.parent)) ||
      (ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.ImportKeyword);
    return isModule ? importKey(node.text, ALL) : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;
  const member = ts.isPropertyAccessExpression(parent)
    ? parent.name
    : ts.isQualifiedName(parent)
      ? parent.right
      : undefined;
  if (member === node || isDeclaredName(node)) return undefined;
  const namespace = namespaces.get(node.text);
  return namespace === undefined ? node.text : importKey(namespace, member?.text ?? ALL);
}

function getDeclaredNames(statement: ts.Statement): string[] {
  if (tsutils.isNamedDeclarationWithName(statement as unknown as ts.Declaration)) {
    return [(statement as ts.DeclarationStatement).name?.text ?? ""];
  }
  // An assignment counts too: it narrows a variable, or adds a member to a function.
  const names: string[] = [];
  walk(statement, (node) => {
    if (ts.isVariableDeclaration(node) || ts.isBindingElement(node)) {
      if (ts.isIdentifier(node.name)) names.push(node.name.text);
    } else if (isAssignment(node)) {
      let target = skipWrappers(node.left);
      while (isAccess(target)) target = skipWrappers(target.expression);
      if (ts.isIdentifier(target)) names.push(target.text);
    }
    return !ts.isFunctionLike(node) && !ts.isClassLike(node);
  });
  return names;
}

function getExportedNames(statement: ts.Statement, declares: string[]): string[] {
  if (ts.isExportAssignment(statement)) return [statement.isExportEquals ? ALL : "default"];
  if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) return ["default"];
  const file = statement.getSourceFile();
  const isExported =
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) || (file.isDeclarationFile && ts.isExternalModule(file));
  return isExported ? declares : [];
}
