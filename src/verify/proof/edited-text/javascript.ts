// Finds out whether a trial changes the emitted JavaScript.
import ts from "typescript";
import { deriveProgram } from "../../../compiler/edited-program.js";
import { readWrittenOptions } from "../../../compiler/options.js";
import { getProjectFiles, isOwnFile } from "../../../compiler/source-files.js";
import { contains, findAll, getNames, getNodes, walk } from "../../../compiler/syntax.js";
import { applyEdits, type Edit, orderEdits, touches } from "../../../edits/edit.js";
import { lazy } from "../../../utils/memoize.js";
import type { Trial } from "../../trial.js";
import type { Fault, NoFixCause } from "../../verdict.js";

function toFault(file: ts.SourceFile, position: number): Fault {
  return { kind: "emit", file, position, message: "The emitted JavaScript would change." };
}

/** Compiles a file with and without its edits, leaving out those that write the helper. */
export function findEmitChange(trial: Trial, file: ts.SourceFile): Fault | undefined {
  const program = trial.before;
  const erasable = trial.getEdits(file).filter(({ isHelper, isForeign }) => !isHelper && !isForeign);
  if (file.isDeclarationFile || !erasable[0]) return undefined;
  if (changesModuleStatus(trial, file)) return toFault(file, erasable[0].start);
  const omissions = omitUneditedBodies(trial, file);
  const compile = (edits: readonly Edit[]): string =>
    transpile(program, file, applyEdits(file.text, orderEdits(edits)));
  const [before, after] = [compile(omissions), compile([...omissions, ...erasable])];
  return before === after || describeTree(before) === describeTree(after)
    ? undefined
    : toFault(file, erasable[0].start);
}

/** Whether a script becomes a module, or the other way round. */
export function changesModuleStatus(trial: Trial, file: ts.SourceFile): boolean {
  return ts.isExternalModule(file) !== ts.isExternalModule(trial.fileAfter(file));
}

/** Edits that empty the bodies whose output cannot change. One that names a new import would keep that in the output. */
function omitUneditedBodies(trial: Trial, file: ts.SourceFile): Edit[] {
  const edits = trial.getEdits(file);
  const listImports = ({ statements }: ts.SourceFile): string[] =>
    statements
      .filter(ts.isImportDeclaration)
      .flatMap((statement) => findAll(statement, ts.isIdentifier).map(({ text }) => text));
  const imported = new Set(listImports(file));
  const mentions = listImports(trial.fileAfter(file)).flatMap((name) =>
    imported.has(name) ? [] : getNames(file, name),
  );
  const omissions: Edit[] = [];
  walk(file, (node) => {
    const body = getBody(node);
    if (!body) return true;
    const isKept = edits.some((edit) => touches(edit, node)) || mentions.some((mention) => contains(node, mention));
    if (!isKept) omissions.push({ file, start: body.pos, end: node.end - 1, text: "" });
    return isKept;
  });
  return omissions;
}

function getBody(node: ts.Node): ts.NodeArray<ts.Node> | undefined {
  if (ts.isInterfaceDeclaration(node) || ts.isClassLike(node)) return node.members;
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  return ts.isBlock(node) && ts.isFunctionLike(node.parent) ? node.statements : undefined;
}

/** The options that say which imports stay, and which syntax is rewritten. */
const EMIT_OPTIONS = [
  "target",
  "verbatimModuleSyntax",
  "preserveValueImports",
  "importsNotUsedAsValues",
  "jsxFactory",
  "jsxFragmentFactory",
];

export function emitsAlike(one: ts.Program, other: ts.Program): boolean {
  return EMIT_OPTIONS.every((name) => one.getCompilerOptions()[name] === other.getCompilerOptions()[name]);
}

function transpile(program: ts.Program, { fileName }: ts.SourceFile, text: string): string {
  const compilerOptions = {
    ...Object.fromEntries(EMIT_OPTIONS.map((name) => [name, program.getCompilerOptions()[name]])),
    module: ts.ModuleKind.ESNext,
    moduleDetection: ts.ModuleDetectionKind.Force,
    jsx: ts.JsxEmit.React,
    removeComments: true,
  };
  return ts.transpileModule(text, { fileName, compilerOptions }).outputText;
}

/** The program in a text, in which parentheses and layout do not count. */
function describeTree(text: string): string {
  const file = ts.createSourceFile("output.jsx", text, ts.ScriptTarget.Latest);
  const parts: unknown[] = [];
  walk(file, (node) => {
    if (ts.isParenthesizedExpression(node) || ts.isSourceFile(node)) return true;
    let count = 0;
    ts.forEachChild(node, () => void (count += 1));
    const { text: value, operator } = node as { text?: string; operator?: number };
    parts.push(node.kind, node.flags & (ts.NodeFlags.OptionalChain | ts.NodeFlags.BlockScoped), count, value, operator);
    return true;
  });
  return JSON.stringify(parts);
}

/** An import of a type can bring a source into a build that its tsconfig does not list, or be all that held one there. */
export function findOutputChange({ before, after }: Trial): NoFixCause | undefined {
  const findAbsent = (from: ts.Program, other: ts.Program): ts.SourceFile | undefined =>
    getProjectFiles(from).find(
      (file) => !other.getSourceFile(file.fileName) && !file.isDeclarationFile && isOwnFile(from, file),
    );
  const file = findAbsent(after, before) ?? findAbsent(before, after);
  const isEmitted = file && readWrittenOptions(before.getCompilerOptions()).noEmit !== true;
  return isEmitted ? { reason: "output", fileName: file.fileName } : undefined;
}

/** The one place where types show in the JavaScript of a file that is not edited. It takes the real emit to see. */
export function findMetadataChange(trial: Trial, files: Iterable<ts.SourceFile>): Fault | undefined {
  if (trial.before.getCompilerOptions().emitDecoratorMetadata !== true) return undefined;
  const options = { noEmit: false, noEmitOnError: false, emitDeclarationOnly: false, removeComments: true };
  const getPrograms = lazy(() =>
    [new Map<string, string>(), trial.texts].map((texts) => deriveProgram(trial.before, texts, options)),
  );
  const changed = [...files].find((file) => {
    if (getNodes(file, ts.isDecorator).length === 0) return false;
    const [before, after] = getPrograms().map((program) => emitMetadata(program, file.fileName));
    return before !== after;
  });
  return changed && toFault(changed, changed.end);
}

function emitMetadata(program: ts.Program, fileName: string): string {
  let output = "";
  program.emit(program.getSourceFile(fileName), (name, text) => {
    if (/\.[cm]?jsx?$/.test(name)) output = text;
  });
  const file = ts.createSourceFile("output.jsx", output, ts.ScriptTarget.Latest);
  return findAll(file, ts.isCallExpression)
    .filter(({ arguments: [key] }) => key && ts.isStringLiteral(key) && key.text.startsWith("design:"))
    .map((call) => call.getText(file))
    .join("\n");
}
