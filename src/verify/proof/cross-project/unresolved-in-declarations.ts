// Inferred declarations can name what their reader cannot resolve: a stripped class, or a path of their own project.
// The compiler checks no referenced file, and under `skipLibCheck` a build takes such a name for `any` in silence.
import ts from "typescript";
import { isErrorType, resolveAlias } from "../../../analysis/types/predicates.js";
import { deriveProgram } from "../../../compiler/edited-program.js";
import { emitDeclarations, getModuleSpecifiers } from "../../../compiler/internals.js";
import { emitsDeclarations } from "../../../compiler/options.js";
import { getProjectFiles, isOwnFile } from "../../../compiler/source-files.js";
import { findAll } from "../../../compiler/syntax.js";
import { listWords } from "../../../utils/words.js";
import { getAddedProjects } from "../../../workspace/build-output/implied-references.js";
import { findProjectOf } from "../../../workspace/build-output/referenced-projects.js";
import type { Trial } from "../../trial.js";
import type { Fault, NoFixCause } from "../../verdict.js";
import type { Affected } from "../program/affected-files.js";
import { getEditedDeclarations } from "./emitted-declarations.js";

/** `built` holds declarations in the place of the referenced sources that it edits. */
export function findUnresolvedInDeclarations(built: Trial): Fault[] | NoFixCause | undefined {
  for (const file of getEditedDeclarations(built)) {
    const fault = findNewUnresolvedName(built.before, built.after, file);
    if (fault) return [fault];
    const alias = findPrivatePath(built, built.fileAfter(file));
    if (alias) return { reason: "alias", name: alias.text };
  }
  return undefined;
}

/** Under `stripInternal`, a name that the declarations of a program's own files gain and its other declarations lack. */
export function findStrippedName(trial: Trial, { exports }: Affected): Fault | undefined {
  const options = trial.before.getCompilerOptions();
  if (!options.stripInternal || !emitsDeclarations(options)) return undefined;
  const isEmitted = (file: ts.SourceFile): boolean => !file.isDeclarationFile && isOwnFile(trial.before, file);
  const changed = [...exports].flatMap(([file, names]) => (names.size > 0 && isEmitted(file) ? [file] : []));
  const emit = (program: ts.Program, files: readonly ts.SourceFile[]): Map<string, string> =>
    new Map(files.map((file) => [file.fileName, emitDeclarations(program, file)]));
  const [before, after] = [
    emit(trial.before, changed),
    emit(
      trial.after,
      changed.map((file) => trial.fileAfter(file)),
    ),
  ];

  const gained = [...after].flatMap(([fileName, text]) => {
    const known = new Set(listWords(before.get(fileName) ?? ""));
    return listWords(text).filter((word) => !known.has(word));
  });
  const mayStrip = ({ text }: ts.SourceFile): boolean =>
    text.includes("@internal") && ["export *", ...gained].some((word) => text.includes(word));
  const stripping = getProjectFiles(trial.before).filter((file) => isEmitted(file) && mayStrip(file));
  if (stripping.length === 0) return undefined;
  const stripped = emit(trial.before, stripping);
  const read = (texts: ReadonlyMap<string, string>): ts.Program =>
    deriveProgram(trial.before, new Map([...stripped, ...texts]), undefined, ts.ScriptKind.TS);
  const [oldReading, newReading] = [read(before), read(after)];
  return changed.flatMap((file) => findNewUnresolvedName(oldReading, newReading, file) ?? [])[0];
}

function findNewUnresolvedName(before: ts.Program, after: ts.Program, file: ts.SourceFile): Fault | undefined {
  const known = listUnresolvedNames(before, file.fileName);
  const name = listUnresolvedNames(after, file.fileName).find((each) => !known.includes(each));
  if (name === undefined) return undefined;
  return { kind: "type", file, position: 0, message: `Readers of the declarations would lack \`${name}\`.` };
}

export function listUnresolvedNames(program: ts.Program, fileName: string): string[] {
  const [checker, file] = [program.getTypeChecker(), program.getSourceFile(fileName)];
  if (!file) return [];
  const inTypes = findAll(file, ts.isTypeNode).flatMap((node) => {
    const name = getName(node);
    return name && isErrorType(checker.getTypeFromTypeNode(node)) ? [name] : [];
  });
  const exported = [
    ...findAll(file, ts.isExportAssignment).map(({ expression }) => expression),
    ...findAll(file, ts.isExportSpecifier).map(({ name, propertyName }) => propertyName ?? name),
  ].filter((name) => {
    const symbol = checker.getSymbolAtLocation(name);
    return !symbol || checker.isUnknownSymbol(resolveAlias(checker, symbol));
  });
  return [...inTypes, ...exported].map((name) => name.getText());
}

function getName(node: ts.TypeNode): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isImportTypeNode(node)) return node.qualifier ?? node.argument;
  if (ts.isTypeQueryNode(node)) return node.exprName;
  return ts.isExpressionWithTypeArguments(node) ? node.expression : undefined;
}

/** Through a reference, a reader resolves the declarations' imports as their project does. Without one, as it does its own. */
function findPrivatePath(built: Trial, file: ts.SourceFile): ts.StringLiteralLike | undefined {
  const project = findProjectOf(getAddedProjects(built.before), file.fileName);
  if (!project) return undefined;
  const resolves = ({ text }: ts.StringLiteralLike, options: ts.CompilerOptions): boolean =>
    ts.resolveModuleName(text, file.fileName, options, ts.sys, undefined, undefined, file.impliedNodeFormat)
      .resolvedModule !== undefined;
  return getModuleSpecifiers(file).find(
    (specifier) =>
      built.hasEditIn(specifier) &&
      resolves(specifier, project.commandLine.options) &&
      !resolves(specifier, built.before.getCompilerOptions()),
  );
}
