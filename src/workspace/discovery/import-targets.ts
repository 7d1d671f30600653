// What an import may lead to. The compiler tells that for today's files. Its text tells it under any tsconfig, and for what
// is not built or installed yet. It errs towards "may".
import path from "node:path";
import { getModuleLookups, type ModuleLookups } from "../../host/module-lookups.js";
import { findPackage } from "../../host/package-json.js";
import { append } from "../../utils/collections.js";
import { memoize, memoizeByName } from "../../utils/memoize.js";
import { climb, getFolder, isInFolder, isInNodeModules, joinPaths, toForwardSlashes } from "../../utils/paths.js";
import { findOutputOwner } from "./output-folders.js";
import { createImportResolver, isRelative } from "./resolve-import.js";
import type { Workspace } from "./workspace.js";

/** What several spellings of one module have in common: its path without extension or `/index`. A folder may be named so too. */
export function toStem(fileName: string): string {
  return fileName.replace(/\.d(\.\w+)\.ts$/, "$1").replace(/(?:(?:\.d)?\.[cm]?[jt]sx?|\/index|\/)+$/, "");
}

/** The stems of the modules, and the folders of the packages, that a bare specifier may stand for under any tsconfig. */
function createResolver({ configs, packages }: Workspace): (specifier: string) => string[] {
  const aliases = new Map<string, Set<string>>();
  const addAlias = (pattern: string, target: string): void =>
    void aliases.set(pattern, (aliases.get(pattern) ?? new Set()).add(target));
  for (const { options, path: config } of configs) {
    const { baseUrl, pathsBasePath } = options as Record<string, string | undefined>;
    if (baseUrl !== undefined) addAlias("*", joinPaths(baseUrl, "*"));
    for (const [pattern, targets] of Object.entries(options.paths ?? {})) {
      const base = baseUrl ?? pathsBasePath ?? getFolder(config);
      for (const target of targets) addAlias(pattern, toForwardSlashes(path.resolve(base, target)));
    }
  }
  const folders = new Map<string, string[]>();
  for (const { folder, fields } of packages) if (typeof fields.name === "string") append(folders, fields.name, folder);
  for (const { folder, fields } of packages) {
    for (const [name, version] of [fields.dependencies, fields.devDependencies].flatMap((group) =>
      Object.entries(group ?? {}),
    )) {
      const [, linked] = /^(?:file|link|portal|workspace):(\..*)/.exec(String(version)) ?? [];
      if (linked !== undefined) append(folders, name, toStem(joinPaths(folder, linked)));
      const [, aliased = name] = /^(?:workspace|npm):(@?[a-z][^@]*)/.exec(String(version)) ?? [];
      for (const target of aliased === name ? [] : [...(folders.get(aliased) ?? [])]) append(folders, name, target);
    }
  }
  const patterns = [...aliases].map(([pattern, targets]) => ({ parts: pattern.split("*"), targets: [...targets] }));
  const enterNamed = (specifier: string): string[] =>
    (folders.get(getPackageName(specifier)) ?? []).flatMap((folder) => enterPackage(folder, specifier));
  const throughLinks = (target: string): string[] => [
    toStem(target),
    ...enterNamed(/.*\/node_modules\/(.*)/.exec(target)?.[1] ?? ""),
  ];
  return memoizeByName((specifier) => [
    ...enterNamed(specifier),
    ...patterns.flatMap(({ parts: [prefix = "", suffix], targets }) => {
      if (suffix === undefined ? specifier !== prefix : !specifier.startsWith(prefix) || !specifier.endsWith(suffix))
        return [];
      const middle = specifier.slice(prefix.length, specifier.length - (suffix?.length ?? 0));
      return targets.flatMap((target) => throughLinks(joinPaths(target.replace("*", () => middle))));
    }),
  ]);
}

/** A linked folder need not be a package, so the module that a specifier names in it counts too. */
function enterPackage(folder: string, specifier: string): string[] {
  return [...new Set([folder, toStem(joinPaths(folder, specifier.slice(getPackageName(specifier).length)))])];
}

/** Returns a function that follows the links in `node_modules`, whoever made them and under whatever name. */
function createLinkResolver({ system }: ModuleLookups): (importer: string, specifier: string) => string[] {
  const listInstalls = memoizeByName((folder) =>
    [...climb(folder)].map((outer) => joinPaths(outer, "node_modules")).filter(system.directoryExists),
  );
  return (importer, specifier) =>
    listInstalls(getFolder(importer))
      .map((install) => `${install}/${getPackageName(specifier)}`)
      .filter(system.directoryExists)
      .map(system.realpath)
      .flatMap((folder) => (isInNodeModules(folder) ? [] : enterPackage(folder, specifier)));
}

export function getPackageName(specifier: string): string {
  return /^(?:@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier;
}

/** What an import may lead to: the stems of modules, the folders of packages, and the tsconfigs that build them. */
export function findTargets(workspace: Workspace, importer: string, specifier: string): string[] {
  return getTargetFinder(workspace)(getModuleLookups(workspace.host))(importer, specifier);
}

/** The stems of the workspace's sources. */
export const getSourceStems = memoize(
  ({ sources }: Workspace): ReadonlySet<string> => new Set([...sources].map(toStem)),
);

const getTargetFinder = memoize((workspace: Workspace) =>
  memoize((lookups: ModuleLookups) => createTargetFinder(workspace, lookups)),
);

function createTargetFinder(
  workspace: Workspace,
  lookups: ModuleLookups,
): (importer: string, specifier: string) => string[] {
  const [resolveNamed, resolveLinked] = [createResolver(workspace), createLinkResolver(lookups)];
  const resolveImport = createImportResolver(workspace, lookups);
  const rootFolders = workspace.configs.flatMap(({ options }) => (options.rootDirs ? [options.rootDirs] : []));
  const resolve = (importer: string, specifier: string): string[] => {
    const resolveBare = (name: string): string[] => [
      ...new Set([...resolveNamed(name), ...resolveLinked(importer, name)]),
    ];
    if (specifier.startsWith("#")) {
      const { folder = "", fields } = findPackage(workspace.host, importer) ?? {};
      const targets = JSON.stringify(fields?.imports ?? {}).match(/(?<=[:[,]")[@\w][^"]*(?="[,}\]])/g) ?? [];
      return [...[specifier, ...targets].flatMap(resolveBare), folder];
    }
    if (path.isAbsolute(specifier)) return [toStem(joinPaths(specifier)), ...resolveNamed(specifier)];
    if (!isRelative(specifier)) return resolveBare(specifier);
    const stem = toStem(joinPaths(getFolder(importer), specifier));
    const siblings = rootFolders.flatMap((roots) =>
      roots
        .filter((root) => isInFolder(stem + "/", root))
        .flatMap((root) => roots.map((other) => other + stem.slice(root.length))),
    );
    return [stem, ...siblings];
  };
  // What is imported from a tsconfig's or a package's output may be built from any of its files.
  const builders = new Map<string, string[]>();
  for (const { options, path: config } of workspace.configs) {
    for (const output of new Set([options.outDir, options.declarationDir]))
      if (output !== undefined && !isInFolder(config, output)) append(builders, output, config);
  }
  const getBuilders = (target: string): string[] => [...climb(target)].flatMap((folder) => builders.get(folder) ?? []);
  const withBuilders = memoizeByName((target) => {
    const owner = findOutputOwner(workspace, target);
    return [target, ...(builders.size > 0 ? getBuilders(target) : []), ...(owner === undefined ? [] : [owner])];
  });
  return (importer, specifier) => {
    const targets = resolve(importer, specifier);
    // Most imports are paths that spell a source, and to resolve them all would take seconds.
    const isSpelt = isRelative(specifier) && getSourceStems(workspace).has(targets[0] ?? "");
    const resolved = isSpelt ? [] : resolveImport(importer, specifier).map(toStem);
    return [...new Set([...targets, ...resolved])].flatMap(withBuilders);
  };
}
