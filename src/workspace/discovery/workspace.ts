// Finds the workspace around a file, and lists its tsconfigs, packages and sources without building a program.
import path from "node:path";
import ts from "typescript";
import { getConfigPath } from "../../compiler/options.js";
import { defineCache } from "../../host/caches.js";
import { getStamp, readFolder, statOrNothing } from "../../host/disk.js";
import { isHomeFolder, isRepositoryRoot } from "../../host/file-identity.js";
import type { Host } from "../../host/host.js";
import { findPackage, getScriptedConfigs, type PackageJson, readPackageJson } from "../../host/package-json.js";
import { climb, getFolder, joinPaths, toForwardSlashes } from "../../utils/paths.js";
import { GitIgnore } from "./git-ignore.js";
import { readConfig, type TsConfig } from "./tsconfig.js";

export interface Workspace {
  host: Host;
  configs: readonly TsConfig[];
  packages: readonly PackageJson[];
  sources: ReadonlySet<string>;
  /** The symbolic links outside installed packages. */
  links: readonly string[];
}

/** Past so many folders the root is taken to be no workspace, but something like a home directory. */
export const MOST_FOLDERS = 50_000;

const ROOT_MARKS = ["pnpm-workspace.yaml", "nx.json", "lerna.json", "rush.json", "turbo.json"];
/** Folders that hold installed packages or a tool's cache. */
const FOREIGN =
  /^(?:node_modules|bower_components|\.(?:git|cache|next|nx|output|turbo|yarn|pnpm-store|venv|vercel|angular))$/;
const CONFIG = /[/.][tj]sconfig(?:[.-][^/]*)?\.json$|\/tsconfigs?\/[^/]*\.json$/;
const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|mdx?)$/;

/**
 * The highest folder that holds the file's tsconfig or package, marks a monorepo or a repository, or is where ESLint runs.
 * The search ends at the nearest repository. A home folder counts only if it is the project itself, as in a container.
 */
function findRoot(host: Host, fileName: string, config: string | undefined, cwd: string): string {
  const folder = getFolder(fileName);
  const ownFolders = [config && getFolder(config), findPackage(host, fileName)?.folder];
  let root = folder;
  for (const outer of climb(folder)) {
    if (FOREIGN.test(path.basename(outer))) break;
    const has = (name: string): boolean => statOrNothing(joinPaths(outer, name)) !== undefined;
    const isWorkspace = readPackageJson(host, joinPaths(outer, "package.json"))?.fields.workspaces !== undefined;
    if (ownFolders.includes(outer) || isWorkspace || ROOT_MARKS.some(has)) root = outer;
    if (outer === cwd && ["package.json", "tsconfig.json", "tsconfig.base.json"].some(has)) root = outer;
    if (isHomeFolder(outer)) break;
    if (isRepositoryRoot(outer)) return outer;
  }
  return root;
}

interface Listing {
  workspace: Workspace;
  /** A folder's stamp changes when it gains or loses an entry. */
  isCurrent: () => boolean;
}

/** Nothing, if the root is too large to list. */
function listWorkspace(host: Host, root: string): Listing | undefined {
  const [folders, configPaths, sources, packages] = [[root], new Set<string>(), new Set<string>(), [] as PackageJson[]];
  const links: string[] = [];
  const ignored = new GitIgnore();
  for (const folder of folders) {
    if (folders.length > MOST_FOLDERS) return undefined;
    const entries = readFolder(folder);
    if (entries.some(({ name }) => name === ".gitignore")) ignored.add(folder);
    for (const entry of entries) {
      const fileName = joinPaths(folder, entry.name);
      if (entry.isSymbolicLink()) links.push(fileName);
      if (entry.isDirectory()) {
        if (!FOREIGN.test(entry.name) && !ignored.has(fileName + "/")) folders.push(fileName);
      } else if (SOURCE.test(entry.name)) {
        if (!ignored.has(fileName)) sources.add(fileName);
      } else if (entry.name === "package.json")
        packages.push(...[readPackageJson(host, fileName)].filter((each) => each !== undefined));
      else if (CONFIG.test(fileName)) configPaths.add(fileName);
    }
  }
  for (const fileName of packages.flatMap(getScriptedConfigs)) if (statOrNothing(fileName)) configPaths.add(fileName);
  const configs: TsConfig[] = [];
  const cache = new Map<string, ts.ExtendedConfigCacheEntry>();
  for (const fileName of configPaths) {
    const config = readConfig(fileName, cache);
    configs.push(config);
    for (const reference of config.references) configPaths.add(ts.resolveProjectReferencePath(reference));
    for (const source of config.fileNames) sources.add(source);
  }
  const read = new Set([
    ...folders,
    ...ignored.fileNames,
    ...[...sources].map((name) => getFolder(name)),
    ...packages.map(({ folder }) => joinPaths(folder, "package.json")),
    ...configs.flatMap((config) => [config.path, ...config.bases]),
  ]);
  const stamps = [...read].map((name) => [name, getStamp(name)] as const);
  return {
    workspace: { host, configs, packages, sources, links },
    isCurrent: () =>
      stamps.every(([name, stamp]) => getStamp(name) === stamp) &&
      // A base that was missing has no stamp here, and may have been installed since.
      configs.every(({ path: name, problem }) => problem === undefined || readConfig(name).problem === problem),
  };
}

/** Only the latest is kept: a process that lints many workspaces takes them in turn. */
const getLatest = defineCache(() => new Map<string, () => Workspace | undefined>());

export function getWorkspace(host: Host, program: ts.Program, fileName: string, cwd: string): Workspace | undefined {
  const root = findRoot(host, fileName, getConfigPath(program.getCompilerOptions()), toForwardSlashes(cwd));
  let listing: Listing | undefined;
  const look = (): Workspace | undefined => {
    if (!listing?.isCurrent()) listing = listWorkspace(host, root);
    return listing?.workspace;
  };
  const latest = getLatest(host);
  const watched = latest.get(root) ?? host.watch(look);
  latest.clear();
  latest.set(root, watched);
  return watched();
}
