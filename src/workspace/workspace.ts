// Finds the workspace around a file, and lists its tsconfigs, packages and sources without building a program.
import path from "node:path";
import ts from "typescript";
import { type Config, readConfig } from "./configs.js";
import { oncePerLint, readFolder, statOrNothing } from "./disk.js";
import { toForwardSlashes } from "./files.js";
import { climb, findPackage, type Manifest, readManifest } from "./manifests.js";
import { getConfigPath } from "./options.js";

export interface Workspace {
  configs: readonly Config[];
  packages: readonly Manifest[];
  sources: ReadonlySet<string>;
}

/** Past so many folders the root is taken to be no workspace, but something like a home directory. */
export const MOST_FOLDERS = 50_000;

const ROOT_MARKS = [".git", "pnpm-workspace.yaml", "nx.json", "lerna.json", "rush.json", "turbo.json"];
/** Folders that hold installed packages or a tool's cache. */
const FOREIGN =
  /^(?:node_modules|bower_components|\.(?:git|cache|next|nx|output|turbo|yarn|pnpm-store|venv|vercel|angular))$/;
const CONFIG = /^(?:.*\.)?[tj]sconfig(?:[.-].*)?\.json$/;
const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte|astro|mdx)$/;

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
  for (const folder of folders) {
    if (folders.length > MOST_FOLDERS) return undefined;
    for (const entry of readFolder(folder)) {
      const fileName = path.posix.join(folder, entry.name);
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
  return { configs, packages, sources };
}

/** Only the latest is kept: a process that lints many workspaces takes them in turn. */
let latest: { root: string; list: () => Workspace | undefined } | undefined;

export function getWorkspace(program: ts.Program, fileName: string, cwd: string): Workspace | undefined {
  const root = findRoot(fileName, getConfigPath(program.getCompilerOptions()), toForwardSlashes(cwd));
  if (latest?.root !== root) latest = { root, list: oncePerLint(() => listWorkspace(root)) };
  return latest.list();
}
