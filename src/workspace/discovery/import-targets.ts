// What an import may lead to, from its text and under any tsconfig. It errs towards "may".
import path from "node:path";
import { statOrNothing } from "../../host/disk.js";
import { getRealPath } from "../../host/file-identity.js";
import { findPackage } from "../../host/package-json.js";
import { append } from "../../utils/collections.js";
import { memoize, memoizeByName } from "../../utils/memoize.js";
import { climb, getFolder, isInFolder, joinPaths, toForwardSlashes } from "../../utils/paths.js";
import { findOutputOwner } from "./output-folders.js";
import type { Workspace } from "./workspace.js";

export const MODULE_ENDINGS = [".ts", ".tsx", ".mts", ".cts", "/index.ts", "/index.tsx"];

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
  const throughLinks = (target: string): string[] => {
    const installed = /.*\/node_modules\/(.*)/.exec(target)?.[1] ?? "";
    const name = getPackageName(installed);
    return [target, ...(folders.get(name) ?? []).map((folder) => folder + installed.slice(name.length))];
  };
  return memoizeByName((specifier) => [
    ...(folders.get(getPackageName(specifier)) ?? []).flatMap((folder) => enterPackage(folder, specifier)),
    ...patterns.flatMap(({ parts: [prefix = "", suffix], targets }) => {
      if (suffix === undefined ? specifier !== prefix : !specifier.startsWith(prefix) || !specifier.endsWith(suffix))
        return [];
      const middle = specifier.slice(prefix.length, specifier.length - (suffix?.length ?? 0));
      return targets.flatMap((target) => throughLinks(joinPaths(target.replace("*", () => middle)))).map(toStem);
    }),
  ]);
}

/** A linked folder need not be a package, so the module that a specifier names in it counts too. */
function enterPackage(folder: string, specifier: string): string[] {
  return [...new Set([folder, toStem(joinPaths(folder, specifier.slice(getPackageName(specifier).length)))])];
}

/** Returns a function that follows the links in `node_modules`, whoever made them and under whatever name. */
function createLinkResolver(): (importer: string, specifier: string) => string[] {
  const exists = memoizeByName((folder) => statOrNothing(folder) !== undefined);
  const listInstalls = memoizeByName((folder) =>
    [...climb(folder)].map((outer) => joinPaths(outer, "node_modules")).filter(exists),
  );
  const follow = memoizeByName((link): string[] =>
    (exists(link) ? [getRealPath(link)] : []).filter((real) => !real.includes("/node_modules/")),
  );
  return (importer, specifier) =>
    listInstalls(getFolder(importer)).flatMap((install) => [
      ...follow(`${install}/${getPackageName(specifier)}`).flatMap((folder) => enterPackage(folder, specifier)),
      ...MODULE_ENDINGS.flatMap((ending) => follow(`${install}/${toStem(specifier)}${ending}`)).map(toStem),
    ]);
}

export function getPackageName(specifier: string): string {
  return /^(?:@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? specifier;
}

/** What an import may lead to: the stems of modules, the folders of packages, and the tsconfigs that build them. */
export function findTargets(workspace: Workspace, importer: string, specifier: string): string[] {
  return getTargetFinder(workspace)(importer, specifier);
}

const getTargetFinder = memoize((workspace: Workspace): ((importer: string, specifier: string) => string[]) => {
  const [resolveNamed, resolveLinked] = [createResolver(workspace), createLinkResolver()];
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
    if (!/^\.\.?(?:\/|$)/.test(specifier)) return resolveBare(specifier);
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
  return (importer, specifier) => resolve(importer, specifier).flatMap(withBuilders);
});
