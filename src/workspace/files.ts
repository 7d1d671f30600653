import ts from "typescript";
import { getModuleSpecifiers } from "./internals.js";
import { append, memoize } from "./memoize.js";

/** The files that can depend on the user's code: all but the standard library and installed packages. */
export const getProjectFiles = memoize((program: ts.Program): readonly ts.SourceFile[] =>
  program
    .getSourceFiles()
    .filter(
      (file) =>
        !(file.fileName.includes("/node_modules/") && program.isSourceFileFromExternalLibrary(file)) &&
        !isStandardLibrary(program, file),
    ),
);

export const getProjectFilesByName = memoize(
  (program: ts.Program): ReadonlyMap<string, ts.SourceFile> =>
    new Map(getProjectFiles(program).map((file) => [file.fileName, file])),
);

export function isStandardLibrary(program: ts.Program, file: ts.SourceFile): boolean {
  return file.isDeclarationFile && program.isSourceFileDefaultLibrary(file);
}

export function getReferencedProjects(program: ts.Program): ts.ResolvedProjectReference[] {
  const projects = new Set(program.getResolvedProjectReferences());
  for (const project of projects) for (const next of project?.references ?? []) projects.add(next);
  return [...projects].filter((project) => project !== undefined);
}

export const getReferencedSources = memoize(
  (program: ts.Program): ReadonlySet<string> =>
    new Set(getReferencedProjects(program).flatMap((project) => project.commandLine.fileNames)),
);

/** Whether this project may edit the file: it is no library's and no other project's. */
export function isOwnFile(program: ts.Program, file: ts.SourceFile): boolean {
  if (program.getRootFileNames().includes(file.fileName)) return true;
  return (
    !file.isDeclarationFile &&
    !program.isSourceFileFromExternalLibrary(file) &&
    !getReferencedSources(program).has(file.fileName)
  );
}

interface Resolutions {
  fileNames: string;
  byFile: WeakMap<ts.SourceFile, ReadonlyMap<string, string>>;
}

const resolutionsByProject = new WeakMap<ts.CompilerOptions, Resolutions>();

// An unchanged file resolves as before while the set of files is the same, so a keystroke resolves one file.
const getResolutions = memoize((program: ts.Program): Resolutions => {
  const fileNames = program
    .getSourceFiles()
    .map((file) => file.fileName)
    .join("\n");
  const known = resolutionsByProject.get(program.getCompilerOptions());
  const resolutions = known?.fileNames === fileNames ? known : { fileNames, byFile: new WeakMap() };
  resolutionsByProject.set(program.getCompilerOptions(), resolutions);
  return resolutions;
});

/** The name of the file behind each module specifier of `file`. */
export function getImportedFileNames(program: ts.Program, file: ts.SourceFile): ReadonlyMap<string, string> {
  const { byFile } = getResolutions(program);
  const known = byFile.get(file);
  if (known) return known;
  const imported = new Map<string, string>();
  for (const specifier of getModuleSpecifiers(file)) {
    const source = program.getTypeChecker().getSymbolAtLocation(specifier)?.declarations?.find(ts.isSourceFile);
    const fileName = source?.fileName ?? resolveModule(program, specifier.text, file.fileName)?.fileName;
    if (fileName !== undefined) imported.set(specifier.text, fileName);
  }
  byFile.set(file, imported);
  return imported;
}

// The checker has no symbol for the argument of `require`, and gives the exported value for `export =`.
function resolveModule(program: ts.Program, specifier: string, importer: string): ts.SourceFile | undefined {
  if (specifier.startsWith("node:")) return undefined;
  const { resolvedModule } = ts.resolveModuleName(specifier, importer, program.getCompilerOptions(), ts.sys);
  return resolvedModule && program.getSourceFile(resolvedModule.resolvedFileName);
}

const getImportersByName = memoize((program: ts.Program): ReadonlyMap<string, ts.SourceFile[]> => {
  const importers = new Map<string, ts.SourceFile[]>();
  for (const file of getProjectFiles(program)) {
    for (const imported of new Set(getImportedFileNames(program, file).values())) append(importers, imported, file);
  }
  return importers;
});

export function getImporters(program: ts.Program, file: ts.SourceFile): readonly ts.SourceFile[] {
  return getImportersByName(program).get(file.fileName) ?? [];
}

/** The file itself, then every file that imports it at any remove. A script is visible to all files. */
export function getDependents(program: ts.Program, file: ts.SourceFile): ts.SourceFile[] {
  const dependents = new Set([file, ...(ts.isExternalModule(file) ? [] : getProjectFiles(program))]);
  for (const dependent of dependents) for (const importer of getImporters(program, dependent)) dependents.add(importer);
  return [...dependents];
}

export function isJavaScript(file: ts.SourceFile): boolean {
  return (file.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

/** Whether loading `importer` loads `file`. A helper from there may not be ready when `file` runs. */
export function importsAtRunTime(program: ts.Program, importer: ts.SourceFile, file: ts.SourceFile): boolean {
  const loaded = new Set([importer]);
  for (const source of loaded) {
    for (const statement of source.isDeclarationFile ? [] : source.statements) {
      const isLoad = ts.isImportDeclaration(statement)
        ? !(statement.importClause && ts.isTypeOnlyImportDeclaration(statement.importClause))
        : ts.isExportDeclaration(statement) && !statement.isTypeOnly;
      const specifier = isLoad
        ? ((statement as ts.ImportDeclaration).moduleSpecifier as ts.StringLiteral | undefined)
        : undefined;
      const next = specifier && program.getSourceFile(getImportedFileNames(program, source).get(specifier.text) ?? "");
      if (next) loaded.add(next);
    }
  }
  return importer !== file && loaded.has(file);
}
