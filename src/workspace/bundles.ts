// Builds that no tsconfig accounts for, such as a bundler's. What a change makes of them cannot be known.
import type ts from "typescript";
import { getSourceName } from "./components.js";
import { getRealPath, statOrNothing } from "./disk.js";
import { isInFolder, isJavaScript, isProjectFile } from "./files.js";
import { getDependents, getImportedFileNames } from "./imports.js";
import { getModuleReferences } from "./internals.js";
import { findPackage } from "./manifests.js";
import { findSourceFile } from "./programs.js";
import type { Workspace } from "./workspace.js";
import { findImportsOf, getPackageName } from "./workspace-imports.js";

/** Whether a program imports a file in a built form, be that there or not. It may hold the source too. */
export function readsBuildOf(workspace: Workspace, program: ts.Program, fileName: string): boolean {
  const isCode = (specifier: string): boolean =>
    !/^#|\.(?:css|s[ac]ss|less|json|svg|png|jpe?g|woff2?|html)(?:\?|$)/.test(specifier);
  const held = findSourceFile(program, fileName);
  const isWritten = (file: ts.SourceFile): boolean =>
    held !== undefined &&
    (!isProjectFile(program, file) ||
      workspace.configs.some(({ fileNames }) => fileNames.has(getSourceName(file))) ||
      getDependents(program, held).includes(file));
  return findImportsOf(workspace, fileName).some(({ importer, specifier }) => {
    const file = isCode(specifier) ? findSourceFile(program, importer) : undefined;
    if (!file || !isProjectFile(program, file) || !getModuleReferences(file).some(({ text }) => text === specifier))
      return false;
    const imported = program.getSourceFile(getImportedFileNames(program, file).get(specifier) ?? "");
    return imported
      ? (imported.isDeclarationFile || isJavaScript(imported)) && !isWritten(imported)
      : getPackageName(specifier) === findPackage(fileName)?.fields.name;
  });
}

/** Whether a declaration file is another package's build, and older than a source that it may be built from. */
export function isStaleBuild({ configs, sources }: Workspace, fileName: string, reader: string): boolean {
  const real = getRealPath(fileName);
  const folder = findPackage(real)?.folder;
  if (folder === undefined || !sources.has(real) || folder === findPackage(reader)?.folder) return false;
  if (configs.some(({ fileNames }) => fileNames.has(real))) return false;
  const built = statOrNothing(real)?.mtimeMs ?? Infinity;
  const isNewer = (name: string): boolean => (statOrNothing(name)?.mtimeMs ?? 0) > built;
  return [...sources].some(
    (name) =>
      isInFolder(name, folder) &&
      /\.[cm]?tsx?$/.test(name) &&
      !NOT_BUILT.test(name.slice(folder.length)) &&
      isNewer(name),
  );
}

const NOT_BUILT = /\.(?:d|test|spec|stories|config)\.[^./]+$|\/(?:tests?|__tests__)\//;
