// The folders into which a workspace's packages are built, whatever tool does it.
import { getEntries } from "../../host/package-json.js";
import { lazy, memoize } from "../../utils/memoize.js";
import { climb, getFolder, isInFolder, joinPaths } from "../../utils/paths.js";
import type { TsConfig } from "./tsconfig.js";
import type { Workspace } from "./workspace.js";

const USUAL_NAMES = ["dist", "build", "out"];

export function isTypeScriptSource(fileName: string): boolean {
  return /(?<!\.d)\.[cm]?tsx?$/.test(fileName);
}

/** The folder of the package whose output folder holds a path, or will. That has an entry point or a usual name, and no source. */
export function findOutputOwner(workspace: Workspace, place: string): string | undefined {
  const { owners, getSourceFolders } = getOutputs(workspace);
  const folder = [...climb(place)].find((each) => owners.has(each) && !getSourceFolders().has(each));
  return folder && owners.get(folder);
}

/** Whether a path lies in such a folder, or in one that a tsconfig emits into. */
export function isOutput(workspace: Workspace, place: string): boolean {
  const emitsThere = ({ options, path }: TsConfig): boolean =>
    [options.outDir, options.declarationDir].some(
      (folder) => folder !== undefined && !isInFolder(path, folder) && isInFolder(place + "/", folder),
    );
  return findOutputOwner(workspace, place) !== undefined || workspace.configs.some(emitsThere);
}

const getOutputs = memoize(({ packages, sources }: Workspace) => {
  const owners = new Map<string, string>();
  for (const manifest of packages) {
    const entered = getEntries(manifest).flatMap((entry) => /^(?:\.\/)?([^/.*][^/*]*)\//.exec(entry)?.[1] ?? []);
    for (const name of [...USUAL_NAMES, ...entered]) owners.set(joinPaths(manifest.folder, name), manifest.folder);
  }
  const getSourceFolders = lazy(() => {
    const folders = new Set([...sources].filter(isTypeScriptSource).map((name) => getFolder(name)));
    for (const folder of folders) folders.add(getFolder(folder));
    return folders;
  });
  return { owners, getSourceFolders };
});
