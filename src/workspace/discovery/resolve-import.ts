// Asks the compiler where an import leads, without building a program.
import ts from "typescript";
import { createResolutionCache } from "../../compiler/resolution-cache.js";
import type { ModuleLookups } from "../../host/module-lookups.js";
import { memoize, memoizeByName } from "../../utils/memoize.js";
import { climb, getFolder, isInNodeModules, joinPaths } from "../../utils/paths.js";
import type { TsConfig } from "./tsconfig.js";
import type { Workspace } from "./workspace.js";

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}

/** Returns a function that gives the real paths of the files, other than installed ones, to which an import resolves. */
export function createImportResolver(
  { configs }: Workspace,
  { system }: ModuleLookups,
): (importer: string, specifier: string) => string[] {
  // A name means the same in all folders below the nearest one that has packages or is one.
  const getScope = memoizeByName(
    (folder) =>
      [...climb(folder)].find(
        (outer) =>
          system.directoryExists(joinPaths(outer, "node_modules")) ||
          system.fileExists(joinPaths(outer, "package.json")),
      ) ?? folder,
  );
  const getNearest = memoizeByName((folder): TsConfig[] => {
    const home = [...climb(folder)].find((outer) => configs.some((config) => getFolder(config.path) === outer));
    return configs.filter((config) => getFolder(config.path) === home).slice(0, 1);
  });
  const getConfigs = memoizeByName((importer): TsConfig[] => {
    const listing = configs.filter(({ fileNames }) => fileNames.has(importer));
    return listing.length > 0 ? listing : getNearest(getFolder(importer));
  });
  const getResolver = memoize(({ options, path: config }: TsConfig) => {
    const cache = createResolutionCache(getFolder(config), options);
    const resolveIn = memoizeByName((folder) =>
      memoizeByName((specifier): string[] => {
        const resolve = (mode: ts.ResolutionMode): string[] => {
          const importer = joinPaths(folder, "index.ts");
          const { resolvedModule } = ts.resolveModuleName(specifier, importer, options, system, cache, undefined, mode);
          return resolvedModule ? [system.realpath(resolvedModule.resolvedFileName)] : [];
        };
        const imported = resolve(ts.ModuleKind.ESNext);
        if (imported.some(isInNodeModules)) return [];
        return [...imported, ...resolve(ts.ModuleKind.CommonJS)].filter((fileName) => !isInNodeModules(fileName));
      }),
    );
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Projects on TypeScript 5 may still use it.
    const readsEachFolder = options.moduleResolution === ts.ModuleResolutionKind.Classic;
    return (folder: string, specifier: string): string[] =>
      resolveIn(isRelative(specifier) || readsEachFolder ? folder : getScope(folder))(specifier);
  });
  return (importer, specifier) =>
    getConfigs(importer).flatMap((config) => getResolver(config)(getFolder(importer), specifier));
}
