// A program for a file whose parser gives none: that of the tsconfig which holds the file, as an editor would find it.
import path from "node:path";
import ts from "typescript";
import { isOwnFile } from "../../compiler/source-files.js";
import { defineCache } from "../../host/caches.js";
import { statOrNothing } from "../../host/disk.js";
import { isHomeFolder, isRepositoryRoot } from "../../host/file-identity.js";
import type { Host } from "../../host/host.js";
import { memoizeByName } from "../../utils/memoize.js";
import { climb, getFolder, isInFolder, joinPaths } from "../../utils/paths.js";
import { readConfig, type TsConfig } from "../discovery/tsconfig.js";
import { buildProgram, findSourceFile, type ProgramStore, toProgramConfig } from "./build-program.js";

export type OwnProgram = { program: ts.Program; file: ts.SourceFile } | { unreadable: TsConfig };

const DECLARATION_FILE = /\.d\.[cm]?ts$/;

/** Nothing, for a file that no tsconfig holds. */
export function findOwnProgram(host: Host, fileName: string): OwnProgram | undefined {
  for (const folder of climb(getFolder(fileName))) {
    const configs = listConfigs(host, joinPaths(folder, "tsconfig.json"));
    const lists = ({ fileNames }: TsConfig): boolean => fileNames.has(fileName);
    const listing = configs.find(lists);
    if (listing && !listing.isReadable) return { unreadable: listing };
    // A tsconfig also holds the sources that its files import, and only its program tells that.
    const mayImport = ({ isReadable, fileNames, path: config }: TsConfig): boolean =>
      isReadable && fileNames.size > 0 && isInFolder(fileName, getFolder(config)) && !DECLARATION_FILE.test(fileName);
    const candidates = listing ? [listing] : configs.filter(mayImport);
    for (const config of candidates) {
      const program = getProgram(host, config.path, candidates.length);
      const file = findSourceFile(program, fileName);
      if (!file || !isOwnFile(program, file)) continue;
      // Binding sets the parents of all nodes.
      program.getTypeChecker();
      return { program, file };
    }
    const unreadable = configs.find(({ isReadable }) => !isReadable);
    if (unreadable) return { unreadable };
    if (isRepositoryRoot(folder) || isHomeFolder(folder) || path.basename(folder) === "node_modules") break;
  }
  return undefined;
}

const getConfigReaders = defineCache((host) =>
  memoizeByName((fileName) => host.watch(() => (statOrNothing(fileName) ? readConfig(fileName) : undefined))),
);

/** A tsconfig, after those that it references. A file that both list belongs to the referenced one. */
function listConfigs(host: Host, fileName: string, seen = new Set<string>()): TsConfig[] {
  if (seen.size === seen.add(fileName).size) return [];
  // A reference that is missing may not be generated yet.
  const config = getConfigReaders(host)(fileName)() ?? (seen.size > 1 ? readConfig(fileName) : undefined);
  if (!config) return [];
  return [
    ...config.references.flatMap((each) => listConfigs(host, ts.resolveProjectReferencePath(each), seen)),
    config,
  ];
}

/** A run takes its projects in turn, and may go back and forth between an application and its tests. */
const MOST_KEPT = 3;

const getPrograms = defineCache(() => new Map<string, () => ts.Program>());
/** They share parsed files in a store of their own, from which the programs of a proof do not push them. */
const getStore = defineCache((): ProgramStore => new Map());

/** Programs that are searched in turn must not push each other out. */
function getProgram(host: Host, key: string, searched: number): ts.Program {
  const [programs, store] = [getPrograms(host), getStore(host)];
  const build = (): ts.Program =>
    buildProgram(host, toProgramConfig(getConfigReaders(host)(key)() ?? readConfig(key)), new Map(), { store });
  const watched = programs.get(key) ?? host.watch(build);
  programs.delete(key);
  programs.set(key, watched);
  for (const oldest of [...programs.keys()].slice(0, -Math.max(MOST_KEPT, searched))) {
    programs.delete(oldest);
    store.delete(oldest);
  }
  return watched();
}
