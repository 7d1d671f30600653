// Which files of a workspace may import which, from their text alone. It errs towards "may": programs decide the rest.
import path from "node:path";
import { cacheByFile } from "../../host/caches.js";
import { readSaved, statOrNothing } from "../../host/disk.js";
import { foldCase, getRealPath } from "../../host/file-identity.js";
import { findPackage, getEntries, isPackage, type PackageJson } from "../../host/package-json.js";
import { append } from "../../utils/collections.js";
import { memoize, memoizeByName } from "../../utils/memoize.js";
import { climb, getFolder, isInFolder, joinPaths, toForwardSlashes } from "../../utils/paths.js";
import { findOutputOwner } from "./output-folders.js";
import type { Workspace } from "./workspace.js";

export interface Import {
  importer: string;
  specifier: string;
  /** The exports that it takes, if it lists them. */
  names: readonly string[] | undefined;
}

/** Imports in lists that many files share, such as those of their package. A search through files need read each only once. */
export type ImportLists = readonly (readonly Import[])[];

/** An unchecked script of this size is a bundle. */
const LARGEST_SCRIPT = 200_000;
/** It may hold the stars of a doc comment. Each text matches it in one way only, so a row of slashes takes no time. */
const GAP = /(?:[\s*(]|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/[^\n]*\n)*/.source;
const KEYWORD =
  /\bimport\s*(?:type\s*)?\{([^}"'`]*)\}\s*from|\b(?:from(?!\s*\()|import(?:\s*\.\s*defer)?|require|declare\s+module|(src|path|types)\s*=)/
    .source;
const SPECIFIER = /("[^"\n]+"|'[^'\n]+'|`[^`\n]+`)/.source;
/** The specifier is only looked ahead at. After a text that ends in `import`, what seems one holds the next real import. */
const IMPORT = new RegExp(`(?:${KEYWORD})(?=${GAP}${SPECIFIER})|@jsxImportSource\\s+(\\S+)`, "g");

/** A page's samples import nothing, and plain Markdown has code only in a script, as under VitePress. */
function readCode(fileName: string): string {
  const text = readSaved(fileName) ?? "";
  const prose = /\.mdx?$/.test(fileName) ? text.replace(/^[ \t]*(`{3,}|~{3,})[^]*?^[ \t]*\1/gm, "") : text;
  return fileName.endsWith(".md") ? (prose.match(/^<script[^]*?<\/script>/gm)?.join("\n") ?? "") : prose;
}

const readImports = cacheByFile((importer): Import[] => {
  const imports = [...readCode(importer).matchAll(IMPORT)].map(([, list, attribute, specifier, runtime = ""]) => ({
    specifier:
      (attribute === "path" ? "./" : "") + (specifier?.slice(1, -1).replace(/\\+/g, "/") ?? runtime + "/jsx-runtime"),
    names: list?.match(/[\p{L}\p{N}_$]+/gu) ?? undefined,
  }));
  // A piece of a text keeps all of it in memory.
  return structuredClone(imports).map((each) => ({ importer, ...each }));
});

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
    ...(folders.get(getPackageName(specifier)) ?? []),
    ...patterns.flatMap(({ parts: [prefix = "", suffix], targets }) => {
      if (suffix === undefined ? specifier !== prefix : !specifier.startsWith(prefix) || !specifier.endsWith(suffix))
        return [];
      const middle = specifier.slice(prefix.length, specifier.length - (suffix?.length ?? 0));
      return targets.flatMap((target) => throughLinks(target.replace("*", () => middle))).map(toStem);
    }),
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
  const resolveBare = createResolver(workspace);
  const rootFolders = workspace.configs.flatMap(({ options }) => (options.rootDirs ? [options.rootDirs] : []));
  const resolve = (importer: string, specifier: string): string[] => {
    if (specifier.startsWith("#")) {
      const { folder = "", fields } = findPackage(workspace.host, importer) ?? {};
      const targets = JSON.stringify(fields?.imports ?? {}).match(/(?<=[:[,]")[@\w][^"]*(?="[,}\]])/g) ?? [];
      return [...[specifier, ...targets].flatMap(resolveBare), folder];
    }
    if (path.isAbsolute(specifier)) return [toStem(joinPaths(specifier)), ...resolveBare(specifier)];
    if (!specifier.startsWith(".")) return resolveBare(specifier);
    const stem = toStem(joinPaths(getFolder(importer), specifier));
    const siblings = rootFolders.flatMap((roots) =>
      roots
        .filter((root) => isInFolder(stem, root))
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

export interface ImportIndex {
  workspace: Workspace;
  byTarget: ReadonlyMap<string, Import[]>;
  isCurrent: () => boolean;
}

const getIndexWatch = memoize((workspace: Workspace): (() => ImportIndex) => {
  let index: ImportIndex | undefined;
  return workspace.host.watch(() => (index = index?.isCurrent() ? index : createIndex(workspace)));
});

/** The same object for as long as no import changes. */
export function getImportIndex(workspace: Workspace): ImportIndex {
  return getIndexWatch(workspace)();
}

function createIndex(workspace: Workspace): ImportIndex {
  const listed = new Set(workspace.configs.flatMap(({ fileNames }) => [...fileNames]));
  const byTarget = new Map<string, Import[]>();
  const sources = new Set(workspace.sources);
  const stems = new Set([...sources].map(toStem));
  const [read, sought] = [new Map<string, Import[]>(), new Map<string, string[]>()];
  for (const source of sources) {
    if (/\.[cm]?js$/.test(source) && !listed.has(source) && (statOrNothing(source)?.size ?? 0) > LARGEST_SCRIPT)
      continue;
    read.set(source, readImports(workspace.host, source));
    for (const found of read.get(source) ?? []) {
      for (const target of findTargets(workspace, source, found.specifier)) {
        append(byTarget, foldCase(target), found);
        if (stems.size === stems.add(target).size || target.includes("/node_modules/")) continue;
        // What git ignores and no tsconfig lists still counts once it is imported, as generated code is.
        sought.set(target, findModuleFiles(target));
        for (const fileName of sought.get(target) ?? []) sources.add(fileName);
      }
    }
  }
  const areSame = (left: unknown, right: unknown): boolean =>
    left === right || JSON.stringify(left) === JSON.stringify(right);
  const isCurrent = (): boolean =>
    [...read].every(([source, imports]) => areSame(readImports(workspace.host, source), imports)) &&
    [...sought].every(([stem, fileNames]) => areSame(findModuleFiles(stem), fileNames));
  return { workspace, byTarget, isCurrent };
}

function findModuleFiles(stem: string): string[] {
  return [".ts", ".tsx", ".mts", ".cts", "/index.ts", "/index.tsx"]
    .map((ending) => stem + ending)
    .filter((fileName) => statOrNothing(fileName)?.isFile());
}

/** A link by which some tsconfig lists the file, or some code imports it, under another name. */
export function findLinkTo(workspace: Workspace, fileName: string): string | undefined {
  const real = getRealPath(fileName);
  const getOtherName = (link: string): string[] => {
    const target = getRealPath(link);
    return target === real || isInFolder(real, target) ? [link + real.slice(target.length)] : [];
  };
  const isUsed = (name: string): boolean =>
    workspace.configs.some(({ fileNames }) => fileNames.has(name)) ||
    findImportsAt(workspace, [toStem(name)]).some(({ length }) => length > 0);
  return workspace.links.find((link) => getOtherName(link).some(isUsed));
}

/** The specifiers that a file imports. */
export function getSpecifiers({ host }: Workspace, fileName: string): string[] {
  return readImports(host, fileName).map(({ specifier }) => specifier);
}

/** The imports that may lead to a file: those of its path, and those of its package or its build, which may pass it on. */
export function findImportsOf(workspace: Workspace, fileName: string): ImportLists {
  const builders = workspace.configs.filter(({ fileNames }) => fileNames.has(fileName)).map((config) => config.path);
  const owner = findOwner(workspace, fileName);
  return findImportsAt(workspace, [
    ...getStems(workspace, fileName),
    ...builders,
    ...(owner ? [owner, toStem(owner)] : []),
  ]);
}

/** Those that may lead to the file itself. Another package gets no source but what the manifest or the specifier names. */
export function findSourceImportsOf(workspace: Workspace, fileName: string): ImportLists {
  const [stems, owner] = [getStems(workspace, fileName), findOwner(workspace, fileName)];
  if (owner === undefined) return findImportsAt(workspace, stems);
  const isEntry = workspace.packages
    .filter(({ folder }) => isInFolder(folder + "/", owner))
    .flatMap(getEntryPatterns)
    .some((pattern) => stems.some((stem) => matches(pattern, stem)));
  if (isEntry) return findImportsAt(workspace, [...stems, owner, toStem(owner)]);
  const { inside, byStem } = getPackageImports(getImportIndex(workspace))(owner);
  return [...findImportsAt(workspace, stems), inside, ...stems.map((stem) => byStem.get(stem) ?? [])];
}

/** The imports of a package: those in its own files, and all by the module in it that they name. */
const getPackageImports = memoize(({ workspace }: ImportIndex) =>
  memoizeByName((owner): { inside: Import[]; byStem: Map<string, Import[]> } => {
    const imports = findImportsAt(workspace, [owner]).flat();
    const byStem = new Map<string, Import[]>();
    for (const each of imports)
      append(byStem, toStem(owner + each.specifier.slice(getPackageName(each.specifier).length)), each);
    return { inside: imports.filter(({ importer }) => isInFolder(importer, owner)), byStem };
  }),
);

const getEntryPatterns = memoize((manifest: PackageJson): string[] =>
  getEntries(manifest).flatMap((target) => {
    const entry = joinPaths(manifest.folder, target);
    return [toStem(entry), ...(entry.endsWith("/") ? [entry + "*"] : [])];
  }),
);

function matches(pattern: string, stem: string): boolean {
  const [prefix = "", suffix] = pattern.split("*");
  return suffix === undefined ? stem === prefix : (stem + "/index").startsWith(prefix);
}

function findImportsAt(workspace: Workspace, targets: readonly string[]): ImportLists {
  const { byTarget } = getImportIndex(workspace);
  return [...new Set(targets)].map((target) => byTarget.get(foldCase(target)) ?? []);
}

/** The folder of the file's package. */
function findOwner({ packages }: Workspace, fileName: string): string | undefined {
  const owners = packages.filter((each) => isInFolder(fileName, each.folder) && isPackage(each));
  return owners.map(({ folder }) => folder).sort((left, right) => right.length - left.length)[0];
}

/** A package may be no more than a folder that leads to a file elsewhere. */
const getOuterEntries = memoize(({ packages }: Workspace) =>
  packages.flatMap((manifest) =>
    getEntryPatterns(manifest)
      .filter((pattern) => !isInFolder(pattern + "/", toStem(manifest.folder)) && !isInFolder(pattern, manifest.folder))
      .map((pattern) => ({ pattern, folder: manifest.folder })),
  ),
);

/** The targets of the imports that name a file. */
function getStems(workspace: Workspace, fileName: string): string[] {
  const stem = toStem(fileName);
  const proxies = getOuterEntries(workspace).flatMap(({ pattern, folder }) => (matches(pattern, stem) ? folder : []));
  const suffixes = workspace.configs
    .flatMap(({ options }) => options.moduleSuffixes ?? [])
    .filter((suffix) => stem.endsWith(suffix));
  return [stem, ...proxies, ...suffixes.map((suffix) => toStem(stem.slice(0, stem.length - suffix.length)))];
}
