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
import { getStamp, isSameSource, oncePerLint, readSaved, UNTOUCHED } from "../../host/disk.js";
import { memoize } from "../../utils/memoize.js";
import { readConfig } from "../discovery/tsconfig.js";

interface Buffer {
  text: string;
  /** What the disk held when the buffer was linted. */
  saved: string | undefined;
  /** ESLint made this text by fixing the saved one, and will write it. */
  isFixed: boolean;
}

const buffers = new Map<string, Buffer>();

/** Notes the text under which a file is linted, which the parser's programs hold from then on. */
export function noteLintedText(fileName: string, text: string, saved: string | undefined, isFixed: boolean): void {
  if (saved !== undefined && isSameSource(saved, text)) buffers.delete(fileName);
  else buffers.set(fileName, { text, saved, isFixed });
}

const confirmedStamps = new WeakMap<ts.SourceFile, string | undefined>();

/** The saved text of a file that has changed on disk since the program read it. A deleted file is empty. */
function getNewerText(file: ts.SourceFile): string | undefined {
  const stamp = getStamp(file.fileName);
  if (stamp === UNTOUCHED || (confirmedStamps.has(file) && confirmedStamps.get(file) === stamp)) return undefined;
  const [saved, buffer] = [readSaved(file.fileName), buffers.get(file.fileName)];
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

const getWatch = memoize((program: ts.Program): Watch => {
  const listNewerTexts = (files: readonly ts.SourceFile[]): [string, string][] =>
    files.flatMap((file) => {
      const text = isPlainSource(file.fileName) && !getComponent(file) ? getNewerText(getParsedFile(file)) : undefined;
      return text === undefined ? [] : [[file.fileName, text]];
    });
  const isLibrary = (file: ts.SourceFile): boolean =>
    !isProjectFile(program, file) && !isStandardLibrary(program, file);
  return {
    inProject: oncePerLint(() => listNewerTexts(getProjectFiles(program))),
    inLibraries: oncePerLint(() => listNewerTexts(program.getSourceFiles().filter(isLibrary))),
  };
});

/** A program in which `file` has the linted text, and no other file is older than the disk. As a rule it is `base`. */
export function bringUpToDate(base: ts.Program, file: ts.SourceFile, text: string, withLibraries: boolean): ts.Program {
  const watch = getWatch(base);
  const texts = new Map([...watch.inProject(), ...(withLibraries ? watch.inLibraries() : [])]);
  if (file.text === text) texts.delete(file.fileName);
  else texts.set(file.fileName, text);
  if (texts.size === 0) return base;
  const key = JSON.stringify([...texts]);
  if (watch.last?.key !== key) watch.last = { key, program: deriveProgram(base, texts) };
  return watch.last.program;
}

/** The program as it would be if an editor dropped its unsaved changes to all files but `kept`, if there are any. */
export function withoutUnsavedChanges(program: ts.Program, kept: ReadonlySet<string>): ts.Program | undefined {
  const texts = new Map<string, string>();
  for (const [fileName, { text, saved, isFixed }] of buffers) {
    const file = isFixed || kept.has(fileName) ? undefined : program.getSourceFile(fileName);
    if (file && saved !== undefined && isSameSource(file.text, text) && saved === readSaved(fileName))
      texts.set(file.fileName, saved);
  }
  return texts.size > 0 ? deriveProgram(program, texts) : undefined;
}

const getNewDeclarationsTest = memoize((program: ts.Program): (() => boolean) => {
  const config = getConfigPath(program.getCompilerOptions());
  const isNew = (name: string): boolean =>
    isPlainSource(name) && !program.getSourceFile(name) && getStamp(name) !== UNTOUCHED;
  return oncePerLint(
    () =>
      config !== undefined &&
      [...readConfig(config).fileNames].some((name) => isNew(name) && mayBeAmbient(readSaved(name) ?? "")),
  );
});

/** Whether the tsconfig has come to list a file that the program lacks, and that needs no import to change its types. */
export function lacksNewDeclarations(program: ts.Program): boolean {
  return getNewDeclarationsTest(program)();
}

const getFirstReading = memoize((options: ts.CompilerOptions): { first: string; read: () => string } => {
  const read = oncePerLint(() => JSON.stringify(readWrittenOptions(options)));
  return { first: read(), read };
});

/** Whether the tsconfig has come to hold other options since a program with these was first linted. */
export function hasOutdatedOptions(program: ts.Program): boolean {
  const { first, read } = getFirstReading(program.getCompilerOptions());
  return read() !== first;
}
