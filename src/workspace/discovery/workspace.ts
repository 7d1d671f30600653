// Finds the workspace around a file, and lists its tsconfigs, packages and sources without building a program.
import path from "node:path";
import ts from "typescript";
import { getConfigPath } from "../../compiler/options.js";
import { getRealPath, getStamp, readFolder, statOrNothing } from "../../host/disk.js";
import { defineCache, type Host } from "../../host/host.js";
import { findPackage, getScriptedConfigs, type PackageJson, readPackageJson } from "../../host/package-json.js";
import { climb, isInFolder, toForwardSlashes } from "../../utils/paths.js";
import { readConfig, type TsConfig } from "./tsconfig.js";

export interface Workspace {
  host: Host;
  configs: readonly TsConfig[];
  packages: readonly PackageJson[];
  sources: ReadonlySet<string>;
  /** The symbolic links through which a tsconfig lists files. */
  links: readonly string[];
}

/** Past so many folders the root is taken to be no workspace, but something like a home directory. */
export const MOST_FOLDERS = 50_000;

const ROOT_MARKS = [".git", "pnpm-workspace.yaml", "nx.json", "lerna.json", "rush.json", "turbo.json"];
/** Folders that hold installed packages or a tool's cache. */
const FOREIGN =
  /^(?:node_modules|bower_components|\.(?:git|cache|next|nx|output|turbo|yarn|pnpm-store|venv|vercel|angular))$/;
const CONFIG = /[/.][tj]sconfig(?:[.-][^/]*)?\.json$|\/tsconfigs?\/[^/]*\.json$/;
const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|mdx?)$/;

/** The highest folder that holds the file's tsconfig or package, marks a monorepo or a repository, or is where ESLint runs. */
function findRoot(host: Host, fileName: string, config: string | undefined, cwd: string): string {
  const folder = path.posix.dirname(fileName);
  const ownFolders = [config && path.posix.dirname(config), findPackage(host, fileName)?.folder];
  let root = folder;
  for (const outer of climb(folder)) {
    if (FOREIGN.test(path.posix.basename(outer))) break;
    const has = (name: string): boolean => statOrNothing(path.posix.join(outer, name)) !== undefined;
    const isWorkspace = readPackageJson(host, path.posix.join(outer, "package.json"))?.fields.workspaces !== undefined;
    const isHome = outer === cwd && ["package.json", "tsconfig.json", "tsconfig.base.json"].some(has);
    if (ownFolders.includes(outer) || isWorkspace || isHome || ROOT_MARKS.some(has)) root = outer;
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
  for (const folder of folders) {
    if (folders.length > MOST_FOLDERS) return undefined;
    for (const entry of readFolder(folder)) {
      const fileName = path.posix.join(folder, entry.name);
      if (entry.isSymbolicLink()) links.push(fileName);
      if (entry.isDirectory()) {
        if (!FOREIGN.test(entry.name)) folders.push(fileName);
      } else if (SOURCE.test(entry.name)) sources.add(fileName);
      else if (entry.name === "package.json")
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
  const isListed = (link: string): boolean =>
    configs.some(({ fileNames }) => [...fileNames].some((name) => name === link || isInFolder(name, link)));
  const read = new Set([
    ...folders,
    ...[...sources].map((name) => path.posix.dirname(name)),
    ...packages.map(({ folder }) => path.posix.join(folder, "package.json")),
    ...configs.flatMap((config) => [config.path, ...config.bases]),
  ]);
  const stamps = [...read].map((name) => [name, getStamp(name)] as const);
  return {
    workspace: { host, configs, packages, sources, links: links.filter(isListed) },
    isCurrent: () =>
      configs.every(({ isReadable }) => isReadable) && stamps.every(([name, stamp]) => getStamp(name) === stamp),
  };
}

/** Only the latest is kept: a process that lints many workspaces takes them in turn. */
const getLatest = defineCache(() => new Map<string, () => Workspace | undefined>());

export function getWorkspace(host: Host, program: ts.Program, fileName: string, cwd: string): Workspace | undefined {
  const root = findRoot(host, fileName, getConfigPath(program.getCompilerOptions()), toForwardSlashes(cwd));
  let listing: Listing | undefined;
  const look = (): Workspace | undefined => {
    if (!listing?.isCurrent()) listing = listWorkspace(host, root);
    // A copy, since what is remembered of a workspace also rests on the texts of its sources.
    return listing && { ...listing.workspace };
  };
  const latest = getLatest(host);
  const watched = latest.get(root) ?? host.watch(look);
  latest.clear();
  latest.set(root, watched);
  return watched();
}

/** A link by which some tsconfig holds the file under another name. */
export function findLinkTo({ links }: Workspace, fileName: string): string | undefined {
  const real = getRealPath(fileName);
  return links.find((link) => getRealPath(link) === real || isInFolder(real, getRealPath(link)));
}
