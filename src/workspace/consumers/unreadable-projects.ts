// A tsconfig that cannot be read holds back a fix only if its project may import the changed files.
import { isBuiltin } from "node:module";
import { statOrNothing } from "../../host/disk.js";
import { findPackage } from "../../host/package-json.js";
import { getFolder, isInFolder } from "../../utils/paths.js";
import { getSpecifiers } from "../discovery/import-index.js";
import { getPackageName } from "../discovery/import-targets.js";
import { findDependents } from "../discovery/dependent-projects.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import type { Workspace } from "../discovery/workspace.js";

export function findUnreadableConsumer(workspace: Workspace, fileNames: readonly string[]): TsConfig | undefined {
  const unreadable = workspace.configs.filter(({ isReadable }) => !isReadable);
  if (unreadable.length === 0) return undefined;
  const dependents = findDependents(workspace, fileNames);
  return unreadable.find((config) =>
    listPossibleFiles(workspace, config).some(
      (name) => dependents.has(name) || (!config.options.paths && mayUseAlias(workspace, name)),
    ),
  );
}

/** What it lists may stand in the part that is missing. One that is not generated yet may list all of its package. */
function listPossibleFiles({ host, sources }: Workspace, config: TsConfig): string[] {
  const folder =
    (statOrNothing(config.path) ? undefined : findPackage(host, config.path)?.folder) ?? getFolder(config.path);
  return [...config.fileNames, ...[...sources].filter((name) => isInFolder(name, folder))];
}

/** Whether the file imports a name that is no dependency, and for which the missing part may have `paths`. */
function mayUseAlias(workspace: Workspace, fileName: string): boolean {
  const dependencies = workspace.packages
    .filter(({ folder }) => isInFolder(fileName, folder))
    .flatMap(({ fields }) => [fields.dependencies, fields.devDependencies, fields.peerDependencies])
    .flatMap((group) => Object.keys(group ?? {}));
  return getSpecifiers(workspace, fileName).some(
    (specifier) =>
      /^[\w@~#$][^\s:]*$/.test(specifier) && !isBuiltin(specifier) && !dependencies.includes(getPackageName(specifier)),
  );
}
