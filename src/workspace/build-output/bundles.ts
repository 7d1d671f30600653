// Builds that no tsconfig accounts for, such as a bundler's. What a change makes of them cannot be known.
import type ts from "typescript";
import { getImportedFileNames } from "../../compiler/import-graph.js";
import { getModuleReferences } from "../../compiler/internals.js";
import { isJavaScript, isProjectFile } from "../../compiler/source-files.js";
import { statOrNothing } from "../../host/disk.js";
import { getRealPath, isInstalledCopy } from "../../host/file-identity.js";
import { dependsOnNamesake, findPackage } from "../../host/package-json.js";
import { isInFolder } from "../../utils/paths.js";
import { findImportsOf } from "../discovery/import-index.js";
import { findTargets } from "../discovery/import-targets.js";
import { findOutputOwner, isTypeScriptSource } from "../discovery/output-folders.js";
import type { Workspace } from "../discovery/workspace.js";
import { findSourceFile } from "../programs/build-program.js";

/** Whether a program imports a file as an installed copy, or as build output, be that there or not. It may hold the source too. */
export function readsBuildOf(workspace: Workspace, program: ts.Program, fileName: string): boolean {
  const isCode = (specifier: string): boolean =>
    !/^#|\.(?:css|s[ac]ss|less|json|svg|png|jpe?g|woff2?|html)(?:\?|$)/.test(specifier);
  const isBuilt = (file: ts.SourceFile): boolean =>
    (file.isDeclarationFile || isJavaScript(file)) &&
    (!findSourceFile(program, fileName) || findOutputOwner(workspace, file.fileName) !== undefined);
  const own = findPackage(workspace.host, fileName);
  const { folder = "", fields } = own ?? {};
  const isCopy = (file: ts.SourceFile): boolean =>
    !(own && dependsOnNamesake(own)) &&
    isInstalledCopy(file.fileName) &&
    !isInstalledCopy(fileName) &&
    findPackage(workspace.host, file.fileName)?.fields.name === fields?.name;
  return findImportsOf(workspace, fileName)
    .flat()
    .some(({ importer, specifier }) => {
      const file = isCode(specifier) ? findSourceFile(program, importer) : undefined;
      if (!file || !isProjectFile(program, file) || !getModuleReferences(file).some(({ text }) => text === specifier))
        return false;
      // A tsconfig may list its package's output, whose files import each other.
      if (findOutputOwner(workspace, importer) === folder) return false;
      const imported = program.getSourceFile(getImportedFileNames(program, file).get(specifier) ?? "");
      return imported
        ? isBuilt(imported) || isCopy(imported)
        : findTargets(workspace, importer, specifier).includes(folder);
    });
}

/** Whether a declaration file is a package's output, and older than a source that it may be built from. */
export function isStaleBuild(workspace: Workspace, fileName: string): boolean {
  const folder = findOutputOwner(workspace, getRealPath(fileName));
  if (folder === undefined) return false;
  const home = statOrNothing(`${folder}/src`) ? `${folder}/src` : folder;
  const built = statOrNothing(fileName)?.mtimeMs ?? Infinity;
  const isInput = (name: string): boolean =>
    isInFolder(name, home) && isTypeScriptSource(name) && !NO_INPUT.test(name.slice(folder.length));
  return [...workspace.sources].some(
    (name) =>
      isInput(name) &&
      (statOrNothing(name)?.mtimeMs ?? 0) > built &&
      findPackage(workspace.host, name)?.folder === folder,
  );
}

const NO_INPUT = /\.(?:test|spec|stories|config)\.[^./]+$|\/(?:tests?|__\w+__)\//;
