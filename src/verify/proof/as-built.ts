// Makes a trial in which some sources of referenced projects give way to the declarations that those projects emit.
import ts from "typescript";
import type { Edit } from "../../edits/edit.js";
import { deriveProgram } from "../../workspace/derive.js";
import { getReferencedProjects } from "../../workspace/files.js";
import { createLister } from "../../workspace/graphs.js";
import { getImportedFileNames } from "../../workspace/imports.js";
import { emitDeclarations } from "../../workspace/internals.js";
import { memoize } from "../../workspace/memoize.js";
import { buildProgram } from "../../workspace/programs.js";
import { toLinkedOptions } from "../../workspace/projects.js";
import { toView } from "../../workspace/views.js";
import { Trial } from "../trial.js";

/** The edits to one of `files` become those that its declarations undergo. */
export function readAsBuilt(trial: Trial, files: readonly ts.SourceFile[]): Trial {
  const texts = new Map([...files, ...trial.editedFiles].map(({ fileName, text }) => [fileName, text]));
  const before = emitAll(trial.before, files, texts, "before");
  const after = files.some((file) => trial.isEdited(file))
    ? emitAll(trial.before, files, new Map([...texts, ...trial.texts]), "after")
    : before;
  const program = deriveProgram(trial.before, before, undefined, ts.ScriptKind.TS);
  return new Trial(program, [
    ...trial.editedFiles.filter(({ fileName }) => !before.has(fileName)).flatMap((file) => trial.getEdits(file)),
    ...[...after].flatMap(([fileName, text]) => {
      const file = program.getSourceFile(fileName);
      return file ? toEdits(file, text) : [];
    }),
  ]);
}

/** Each project emits under its own options, from the declarations of those that it references. */
function emitAll(
  program: ts.Program,
  files: readonly ts.SourceFile[],
  texts: ReadonlyMap<string, string>,
  stage: string,
): Map<string, string> {
  const list = createLister(program);
  const emitted = new Map<string, string>();
  for (const [{ commandLine, sourceFile }, suppliers] of getBuildOrder(program)) {
    const { fileNames, projectReferences = [] } = commandLine;
    const options = toLinkedOptions(commandLine.options);
    const references = [...projectReferences, ...suppliers.map((each) => ({ path: each.sourceFile.fileName }))];
    const held = files.map(({ fileName }) => fileName).filter((name) => !emitted.has(name) && fileNames.includes(name));
    if (held.length === 0) continue;
    const recipe = { key: sourceFile.fileName, options, fileNames, references };
    const view = { ...toView(recipe, list(recipe), held), key: `${recipe.key} (declarations ${stage})` };
    const builder = buildProgram(view, new Map([...texts, ...emitted]));
    for (const file of held.flatMap((name) => builder.getSourceFile(name) ?? [])) {
      const text = getEmitter(builder)(file);
      if (text !== "") emitted.set(file.fileName, text);
    }
  }
  return emitted;
}

const getEmitter = memoize((program: ts.Program) => memoize((file: ts.SourceFile) => emitDeclarations(program, file)));

/** Each project after those that it needs, with the ones among them whose builds it imports without a reference. */
const getBuildOrder = memoize((program: ts.Program): ReadonlyMap<Project, Project[]> => {
  const projects = getReferencedProjects(program);
  const owners = new Map(projects.flatMap((project) => project.commandLine.fileNames.map((name) => [name, project])));
  const [seen, order] = [new Set<Project>(), new Map<Project, Project[]>()];
  const visit = (project: Project | undefined): void => {
    if (!project || seen.has(project)) return;
    seen.add(project);
    const own = new Set(project.commandLine.fileNames);
    const imported = [...own]
      .flatMap((name) => program.getSourceFile(name) ?? [])
      .flatMap((file) => [...getImportedFileNames(program, file).values()])
      .flatMap((name) => (own.has(name) ? [] : (owners.get(name) ?? [])));
    const suppliers = [...new Set(imported)].filter((each) => !project.references?.includes(each));
    for (const next of [...(project.references ?? []), ...suppliers]) visit(next);
    order.set(
      project,
      suppliers.filter((each) => order.has(each)),
    );
  };
  for (const project of projects) visit(project);
  return order;
});

type Project = ts.ResolvedProjectReference;

/** Edits that turn the file into `text`. They spare the lines that stay, so that those declarations count as the same. */
function toEdits(file: ts.SourceFile, text: string): Edit[] {
  const [oldLines, newLines] = [file.text.split(/^/m), text.split(/^/m)];
  const edits: Edit[] = [];
  let [position, start, taken] = [0, 0, 0];
  const replaceUpTo = (index: number): void => {
    const inserted = newLines.slice(taken, index).join("");
    if (start < position || inserted !== "") edits.push({ file, start, end: position, text: inserted });
  };
  for (const line of oldLines) {
    const index = newLines.indexOf(line, taken);
    const isUnique = (lines: readonly string[]): boolean => lines.indexOf(line) === lines.lastIndexOf(line);
    const stays = index === taken || (index > taken && isUnique(oldLines) && isUnique(newLines));
    if (stays) replaceUpTo(index);
    position += line.length;
    if (stays) [start, taken] = [position, index + 1];
  }
  replaceUpTo(newLines.length);
  return edits;
}
