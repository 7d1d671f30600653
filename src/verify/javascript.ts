// Finds out whether a trial changes the emitted JavaScript.
import ts from "typescript";
import { deriveProgram } from "../workspace/derive.js";
import { lazy } from "../workspace/memoize.js";
import { keepsUnusedImports } from "../workspace/project.js";
import { getNodes, isWrapper, walk } from "../workspace/syntax.js";
import type { Trial } from "./trial.js";
import { getOutline } from "./units.js";
import type { Fault } from "./verdict.js";

const MESSAGE = "The emitted JavaScript would change.";

/** Compares what is left of an edited file when its types are erased. `mayAddCode` passes over what edits wrote. */
export function findSyntaxChange(trial: Trial, file: ts.SourceFile, mayAddCode: boolean): Fault | undefined {
  const rewritten = trial.fileAfter(file);
  const isNew = (position: number): boolean => mayAddCode && trial.positionBefore(file, position).isNew;
  const keepsImports = keepsUnusedImports(trial.before.getCompilerOptions());
  const before = getRuntimeNodes(file, keepsImports, () => false);
  const after = getRuntimeNodes(
    rewritten,
    keepsImports,
    (node) => isNew(node.getStart(rewritten)) && isNew(node.end - 1),
  );
  const changed = before.find((node, index) => describe(node) !== describe(after[index]));
  if (!changed && before.length === after.length) return undefined;
  return { kind: "emit", file, position: changed?.getStart(file) ?? file.end, message: MESSAGE };
}

function describe(node: ts.Node | undefined): string {
  const text = node && (ts.isMemberName(node) || ts.isLiteralExpression(node)) ? node.text : "";
  return `${String(node?.kind)} ${text}`;
}

function getRuntimeNodes(file: ts.SourceFile, keepsImports: boolean, isNew: (node: ts.Node) => boolean): ts.Node[] {
  const nodes: ts.Node[] = [];
  walk(file, (node) => {
    // An import that the compiler may drop stays or goes with the code that uses it, which is compared.
    if (isErased(node) || (!keepsImports && ts.isImportDeclaration(node) && node.importClause)) return false;
    if (node !== file && !isWrapper(node) && !isNew(node)) nodes.push(node);
    return true;
  });
  return nodes;
}

function isErased(node: ts.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isImportDeclaration(node)) return isErasedImport(node);
  if (ts.isImportSpecifier(node)) return node.isTypeOnly;
  if (ts.isExportDeclaration(node)) return node.isTypeOnly;
  if (ts.isJsxText(node)) return node.containsOnlyTriviaWhiteSpaces;
  if (ts.isJsxExpression(node)) return !node.expression;
  if (ts.isExportAssignment(node)) return exportsOnlyType(node);
  return (
    (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) ||
    ts.isTypeParameterDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isIndexSignatureDeclaration(node) ||
    node.kind === ts.SyntaxKind.EndOfFileToken
  );
}

function isErasedImport({ importClause }: ts.ImportDeclaration): boolean {
  return importClause !== undefined && ts.isTypeOnlyImportDeclaration(importClause);
}

function exportsOnlyType(node: ts.ExportAssignment): boolean {
  const declarers = getOutline(node.getSourceFile()).declarersOf.get(node.expression.getText());
  return (
    declarers?.every((unit) => ts.isTypeAliasDeclaration(unit.node) || ts.isInterfaceDeclaration(unit.node)) ?? false
  );
}

/** Whether the compiler writes types into this file's JavaScript. */
export function emitsTypeMetadata(program: ts.Program, file: ts.SourceFile): boolean {
  return program.getCompilerOptions().emitDecoratorMetadata === true && getNodes(file, ts.isDecorator).length > 0;
}

/** Returns a function that compares the metadata that decorators get in a file, by really emitting it. */
export function createMetadataCheck(trial: Trial): (file: ts.SourceFile) => Fault | undefined {
  const options = { noEmit: false, noEmitOnError: false, emitDeclarationOnly: false, removeComments: true };
  const programs = lazy(() =>
    [new Map<string, string>(), trial.texts].map((texts) => deriveProgram(trial.before, texts, options)),
  );
  return (file) => {
    const [before, after] = programs().map((program) => emitMetadata(program, file.fileName));
    return before === after ? undefined : { kind: "emit", file, position: file.end, message: MESSAGE };
  };
}

function emitMetadata(program: ts.Program, fileName: string): string {
  let lines: string[] = [];
  program.emit(program.getSourceFile(fileName), (name, text) => {
    if (/\.[cm]?jsx?$/.test(name)) lines = text.split("\n").filter((line) => line.includes('"design:'));
  });
  return lines.join("\n");
}
