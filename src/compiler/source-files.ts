import path from "node:path";
import ts from "typescript";
import { idOf, memoize, toDigest } from "../utils/memoize.js";
import { isInNodeModules, toForwardSlashes } from "../utils/paths.js";
import { getConfigPath } from "./options.js";

/** The files that can depend on the user's code: all but the standard library and installed packages. */
export const getProjectFiles = memoize((program: ts.Program): readonly ts.SourceFile[] =>
  program.getSourceFiles().filter((file) => isProjectFile(program, file)),
);

/** An option of ours, for a program that has libraries as roots. The compiler would take those for the user's code. */
export const HAS_INSTALLED_ROOTS = "hasInstalledRoots";

export function isProjectFile(program: ts.Program, file: ts.SourceFile): boolean {
  const isInstalled =
    isInNodeModules(file.fileName) &&
    (HAS_INSTALLED_ROOTS in program.getCompilerOptions() || program.isSourceFileFromExternalLibrary(file));
  return !isInstalled && !isStandardLibrary(program, file);
}

export function isStandardLibrary(program: ts.Program, file: ts.SourceFile): boolean {
  return file.isDeclarationFile && program.isSourceFileDefaultLibrary(file);
}

export function getReferencedProjects(program: ts.Program): ts.ResolvedProjectReference[] {
  const projects = new Set(program.getResolvedProjectReferences());
  for (const project of projects) for (const next of project?.references ?? []) projects.add(next);
  return [...projects].filter((project) => project !== undefined);
}

const getReferencedSources = memoize(
  (program: ts.Program): ReadonlySet<string> =>
    new Set(getReferencedProjects(program).flatMap((project) => project.commandLine.fileNames)),
);

/** Whether a build would read the file's declarations instead. */
export function isReferencedSource(program: ts.Program, file: ts.SourceFile): boolean {
  return !file.isDeclarationFile && getReferencedSources(program).has(file.fileName);
}

export function readsReferencedSources(program: ts.Program): boolean {
  return (
    getReferencedSources(program).size > 0 && program.getSourceFiles().some((file) => isReferencedSource(program, file))
  );
}

const getRootNames = memoize((program: ts.Program): ReadonlySet<string> => new Set(program.getRootFileNames()));

/** Whether this project may edit the file: it is no library's and no other project's. */
export function isOwnFile(program: ts.Program, file: ts.SourceFile): boolean {
  if (getRootNames(program).has(file.fileName)) return true;
  return (
    !file.isDeclarationFile &&
    !program.isSourceFileFromExternalLibrary(file) &&
    !getReferencedSources(program).has(file.fileName)
  );
}

export function isJavaScript(file: ts.SourceFile): boolean {
  return (file.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

/** Whether the compiler reads a file of this name as it is written. A component's parser gives it something else. */
export function isPlainSource(fileName: string): boolean {
  return /\.(?:[cm]?[jt]sx?|json)$/i.test(fileName);
}

/** Checking all of such a project costs little more than starting the compiler. */
export function isSmallProject(program: ts.Program): boolean {
  return getProjectFiles(program).length <= 50;
}

/** A text that stays the same for as long as all files but the given one do. */
export const describeOtherFiles = memoize((program: ts.Program) =>
  memoize((except: ts.SourceFile): string =>
    toDigest(program.getSourceFiles().map((file) => (file === except ? 0 : idOf(file)))),
  ),
);

/** Whether a file of this text may declare something that needs no import. */
export function mayBeAmbient(text: string): boolean {
  return /\bdeclare\s+(?:global|module)\b/.test(text) || !/^(?:import|export)\b/m.test(text);
}

/** A file's path from the folder of the program's tsconfig. */
export function getPathInProject(program: ts.Program, { fileName }: ts.SourceFile): string {
  const config = getConfigPath(program.getCompilerOptions());
  return toForwardSlashes(
    path.relative(config === undefined ? program.getCurrentDirectory() : path.dirname(config), fileName),
  );
}
