// Finds the workspace around a file, and lists its tsconfigs, packages and sources without building a program.
import path from "node:path";
import ts from "typescript";
import { type Config, readConfig } from "./configs.js";
import { oncePerLint, readFolder, statOrNothing } from "./disk.js";
import { isInFolder, toForwardSlashes } from "./files.js";
import { climb, findPackage, type Manifest, readManifest } from "./manifests.js";
import { getConfigPath } from "./options.js";

export interface Workspace {
  configs: readonly Config[];
  packages: readonly Manifest[];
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
const CONFIG = /^(?:.*\.)?[tj]sconfig(?:[.-].*)?\.json$/;
const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|mdx?)$/;

/** The highest folder that holds the file's tsconfig or package, marks a monorepo or a repository, or is where ESLint runs. */
function findRoot(fileName: string, config: string | undefined, cwd: string): string {
  const folder = path.posix.dirname(fileName);
  const ownFolders = [config && path.posix.dirname(config), findPackage(fileName)?.folder];
  let root = folder;
  for (const outer of climb(folder)) {
    if (FOREIGN.test(path.posix.basename(outer))) break;
    const has = (name: string): boolean => statOrNothing(path.posix.join(outer, name)) !== undefined;
    const isWorkspace = readManifest(path.posix.join(outer, "package.json"))?.fields.workspaces !== undefined;
    const isHome = outer === cwd && ["package.json", "tsconfig.json", "tsconfig.base.json"].some(has);
    if (ownFolders.includes(outer) || isWorkspace || isHome || ROOT_MARKS.some(has)) root = outer;
  }
  return root;
}

/** Nothing, if the root is too large to list. */
function listWorkspace(root: string): Workspace | undefined {
  const [folders, configPaths, sources, packages] = [[root], new Set<string>(), new Set<string>(), [] as Manifest[]];
  const links: string[] = [];
  for (const folder of folders) {
    if (folders.length > MOST_FOLDERS) return undefined;
    for (const entry of readFolder(folder)) {
      const fileName = path.posix.join(folder, entry.name);
      if (entry.isSymbolicLink()) links.push(fileName);
      if (entry.isDirectory()) {
        if (!FOREIGN.test(entry.name)) folders.push(fileName);
      } else if (SOURCE.test(entry.name)) sources.add(fileName);
      else if (CONFIG.test(entry.name)) configPaths.add(fileName);
      else if (entry.name === "package.json")
        packages.push(...[readManifest(fileName)].filter((each) => each !== undefined));
    }
  }
  const configs: Config[] = [];
  const cache = new Map<string, ts.ExtendedConfigCacheEntry>();
  for (const fileName of configPaths) {
    const config = readConfig(fileName, cache);
    configs.push(config);
    for (const reference of config.references) configPaths.add(ts.resolveProjectReferencePath(reference));
    for (const source of config.fileNames) sources.add(source);
  }
  const isListed = (link: string): boolean =>
    configs.some(({ fileNames }) => [...fileNames].some((name) => name === link || isInFolder(name, link)));
  return { configs, packages, sources, links: links.filter(isListed) };
}

/** Only the latest is kept: a process that lints many workspaces takes them in turn. */
let latest: { root: string; list: () => Workspace | undefined; last?: Workspace } | undefined;

/** With `mayBeOld`, an earlier listing will do. */
export function getWorkspace(
  program: ts.Program,
  fileName: string,
  cwd: string,
  mayBeOld = false,
): Workspace | undefined {
  const root = findRoot(fileName, getConfigPath(program.getCompilerOptions()), toForwardSlashes(cwd));
  if (latest?.root !== root) latest = { root, list: oncePerLint(() => listWorkspace(root)) };
  if (!mayBeOld || !latest.last) latest.last = latest.list();
  return latest.last;
}

/** A link by which some tsconfig holds the file under another name. */
export function findLinkTo({ links }: Workspace, fileName: string): string | undefined {
  const resolve = (name: string): string => toForwardSlashes(ts.sys.realpath?.(name) ?? name);
  return links.find((link) => resolve(link) === resolve(fileName) || isInFolder(resolve(fileName), resolve(link)));
}
