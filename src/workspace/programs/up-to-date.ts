// Brings a program up to date with the disk, and tells unsaved texts from outdated ones.
import type ts from "typescript";
import { deriveProgram } from "../../compiler/edited-program.js";
import { getParsedFile } from "../../compiler/internals.js";
import { getConfigPath, readWrittenOptions } from "../../compiler/options.js";
import {
  getProjectFiles,
  isPlainSource,
  isProjectFile,
  isStandardLibrary,
  mayBeAmbient,
} from "../../compiler/source-files.js";
import { getComponent } from "../../frameworks/components.js";
import { cacheByKey, defineCache } from "../../host/caches.js";
import { isSameSource, readSaved, UNTOUCHED } from "../../host/disk.js";
import type { Host } from "../../host/host.js";
import { readConfig } from "../discovery/tsconfig.js";

/** The stamp under which each file was last found to be as the disk or the editor has it. */
const getConfirmedStamps = defineCache(() => new WeakMap<ts.SourceFile, string | undefined>());

/** The saved text of a file that has changed on disk since the program read it. A deleted file is empty. */
function getNewerText(host: Host, file: ts.SourceFile): string | undefined {
  const [stamp, confirmedStamps] = [host.getStamp(file.fileName), getConfirmedStamps(host)];
  if (stamp === UNTOUCHED || (confirmedStamps.has(file) && confirmedStamps.get(file) === stamp)) return undefined;
  const [saved, buffer] = [readSaved(file.fileName), host.lintedTexts.get(file.fileName)];
  const isBuffer = buffer !== undefined && buffer.saved === saved && isSameSource(buffer.text, file.text);
  if (!isBuffer && (saved === undefined || !isSameSource(saved, file.text))) return saved ?? "";
  confirmedStamps.set(file, stamp);
  return undefined;
}

interface Watch {
  inProject: () => [string, string][];
  inLibraries: () => [string, string][];
  /** The last program that was made with newer texts. */
  last?: { key: string; program: ts.Program };
}

const getWatch = cacheByKey((host, program: ts.Program): Watch => {
  const listNewerTexts = (files: readonly ts.SourceFile[]): [string, string][] =>
    files.flatMap((file) => {
      const text =
        isPlainSource(file.fileName) && !getComponent(file) ? getNewerText(host, getParsedFile(file)) : undefined;
      return text === undefined ? [] : [[file.fileName, text]];
    });
  const isLibrary = (file: ts.SourceFile): boolean =>
    !isProjectFile(program, file) && !isStandardLibrary(program, file);
  return {
    inProject: host.watch(() => listNewerTexts(getProjectFiles(program))),
    inLibraries: host.watch(() => listNewerTexts(program.getSourceFiles().filter(isLibrary))),
  };
});

/** A program in which `file` has the linted text, and no other file is older than the disk. As a rule it is `base`. */
export function bringUpToDate(
  host: Host,
  base: ts.Program,
  file: ts.SourceFile,
  text: string,
  withLibraries: boolean,
): ts.Program {
  const watch = getWatch(host, base);
  const texts = new Map([...watch.inProject(), ...(withLibraries ? watch.inLibraries() : [])]);
  if (file.text === text) texts.delete(file.fileName);
  else texts.set(file.fileName, text);
  if (texts.size === 0) return base;
  const key = JSON.stringify([...texts]);
  if (watch.last?.key !== key) watch.last = { key, program: deriveProgram(base, texts) };
  return watch.last.program;
}

/** The program as it would be if an editor dropped its unsaved changes to all files but `kept`, if there are any. */
export function withoutUnsavedChanges(
  host: Host,
  program: ts.Program,
  kept: ReadonlySet<string>,
): ts.Program | undefined {
  const texts = new Map<string, string>();
  for (const [fileName, { text, saved, isFixOutput }] of host.lintedTexts) {
    const file = isFixOutput || kept.has(fileName) ? undefined : program.getSourceFile(fileName);
    if (file && saved !== undefined && isSameSource(file.text, text) && saved === readSaved(fileName))
      texts.set(file.fileName, saved);
  }
  return texts.size > 0 ? deriveProgram(program, texts) : undefined;
}

const getNewDeclarationsTest = cacheByKey((host, program: ts.Program): (() => boolean) => {
  const config = getConfigPath(program.getCompilerOptions());
  const isNew = (name: string): boolean =>
    isPlainSource(name) && !program.getSourceFile(name) && host.getStamp(name) !== UNTOUCHED;
  return host.watch(
    () =>
      config !== undefined &&
      [...readConfig(config).fileNames].some((name) => isNew(name) && mayBeAmbient(readSaved(name) ?? "")),
  );
});

/** Whether the tsconfig has come to list a file that the program lacks, and that needs no import to change its types. */
export function lacksNewDeclarations(host: Host, program: ts.Program): boolean {
  return getNewDeclarationsTest(host, program)();
}

const getFirstReading = cacheByKey((host, options: ts.CompilerOptions): { first: string; read: () => string } => {
  const read = host.watch(() => JSON.stringify(readWrittenOptions(options)));
  return { first: read(), read };
});

/** Whether the tsconfig has come to hold other options since a program with these was first linted. */
export function hasOutdatedOptions(host: Host, program: ts.Program): boolean {
  const { first, read } = getFirstReading(host, program.getCompilerOptions());
  return read() !== first;
}
