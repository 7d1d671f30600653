// Makes a trial in which some sources of referenced projects give way to the declarations that those projects emit.
import ts from "typescript";
import { deriveProgram } from "../../../compiler/edited-program.js";
import { emitDeclarations } from "../../../compiler/internals.js";
import { isReferencedSource } from "../../../compiler/source-files.js";
import type { Edit } from "../../../edits/edit.js";
import type { Host } from "../../../host/host.js";
import { memoize } from "../../../utils/memoize.js";
import { buildReferenced, getBuildOrder } from "../../../workspace/build-output/referenced-projects.js";
import { Trial } from "../../trial.js";

/** The edits to one of `files` become those that its declarations undergo. */
export function readAsBuilt(host: Host, trial: Trial, files: readonly ts.SourceFile[]): Trial {
  const texts = new Map([...files, ...trial.editedFiles].map(({ fileName, text }) => [fileName, text]));
  const before = emitAll(host, trial.before, files, texts, "before");
  const after = files.some((file) => trial.isEdited(file))
    ? emitAll(host, trial.before, files, new Map([...texts, ...trial.texts]), "after")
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
  host: Host,
  program: ts.Program,
  files: readonly ts.SourceFile[],
  texts: ReadonlyMap<string, string>,
  stage: string,
): Map<string, string> {
  const emitted = new Map<string, string>();
  for (const project of getBuildOrder(program).keys()) {
    const { fileNames } = project.commandLine;
    const held = files.map(({ fileName }) => fileName).filter((name) => !emitted.has(name) && fileNames.includes(name));
    if (held.length === 0) continue;
    const builder = buildReferenced(
      host,
      program,
      project,
      held,
      new Map([...texts, ...emitted]),
      `declarations ${stage}`,
    );
    for (const file of held.flatMap((name) => builder.getSourceFile(name) ?? [])) {
      const text = getEmitter(builder)(file);
      if (text !== "") emitted.set(file.fileName, text);
    }
  }
  return emitted;
}

const getEmitter = memoize((program: ts.Program) => memoize((file: ts.SourceFile) => emitDeclarations(program, file)));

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

/** Of a trial that `readAsBuilt` gave, the edited files that stand for a referenced project's declarations. */
export function getEditedDeclarations(built: Trial): ts.SourceFile[] {
  return built.editedFiles.filter((file) => isReferencedSource(built.before, file));
}
