// Which files of a workspace may import which, from their text alone. It errs towards "may": programs decide the rest.
import { cacheByFile } from "../../host/caches.js";
import { readSaved, statOrNothing } from "../../host/disk.js";
import { foldCase, getRealPath } from "../../host/file-identity.js";
import { getModuleLookups } from "../../host/module-lookups.js";
import { getEntries, isPackage, type PackageJson } from "../../host/package-json.js";
import { append } from "../../utils/collections.js";
import { memoize, memoizeByName } from "../../utils/memoize.js";
import { isInFolder, isInNodeModules, joinPaths } from "../../utils/paths.js";
import { listWords } from "../../utils/words.js";
import { findTargets, getPackageName, getSourceStems, toStem } from "./import-targets.js";
import { isOutput } from "./output-folders.js";
import { isRelative } from "./resolve-import.js";
import { findTypeFiles } from "./type-directives.js";
import type { Workspace } from "./workspace.js";

export interface Import {
  importer: string;
  specifier: string;
  /** The exports that it takes, if it lists them. */
  names: readonly string[] | undefined;
}

/** Imports in lists that many files share, such as those of their package. A search through files need read each only once. */
export type ImportLists = readonly (readonly Import[])[];

const MODULE_ENDINGS = [".ts", ".tsx", ".mts", ".cts", "/index.ts", "/index.tsx"];
const DECLARATION_ENDINGS = [".d.ts", ".d.mts", ".d.cts", "/index.d.ts"];
const LARGEST_SCRIPT = 200_000;
/** It may hold the stars of a doc comment. Each text matches it in one way only, so a row of slashes takes no time. */
const GAP = /(?:[\s*(]|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/[^\n]*\n)*/.source;
const KEYWORD =
  /\bimport\s*(?:type\s*)?\{([^}"'`]*)\}\s*from|\b(?:from(?!\s*\()|import(?:\s*\.\s*defer)?|require|declare\s+module|src\s*=|(path|types)\s*=(?<=<reference\s[^>]{0,200}))/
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
    names: list?.trim() ? listWords(list) : undefined,
  }));
  // A piece of a text keeps all of it in memory.
  return structuredClone(imports).map((each) => ({ importer, ...each }));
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
  const byTarget = new Map<string, Import[]>();
  const typeFiles = workspace.configs.flatMap((config) => findTypeFiles(workspace, config));
  const sources = new Set([...workspace.sources, ...typeFiles]);
  const stems = new Set(getSourceStems(workspace));
  const lookups = getModuleLookups(workspace.host);
  const [read, sought] = [new Map<string, Import[]>(), new Map<string, string[]>()];
  for (const source of sources) {
    if (isBundle(workspace, source)) continue;
    read.set(source, readImports(workspace.host, source));
    for (const found of read.get(source) ?? []) {
      for (const target of findTargets(workspace, source, found.specifier)) {
        append(byTarget, foldCase(target), found);
        if (stems.size === stems.add(target).size || isInNodeModules(target)) continue;
        // What git ignores and no tsconfig lists still counts once it is imported, as generated code is.
        sought.set(target, findModuleFiles(workspace, target));
        for (const fileName of sought.get(target) ?? []) sources.add(fileName);
      }
    }
  }
  const areSame = (left: unknown, right: unknown): boolean =>
    left === right || JSON.stringify(left) === JSON.stringify(right);
  const isCurrent = (): boolean =>
    getModuleLookups(workspace.host) === lookups &&
    [...read].every(([source, imports]) => areSame(readImports(workspace.host, source), imports)) &&
    [...sought].every(([stem, fileNames]) => areSame(findModuleFiles(workspace, stem), fileNames));
  return { workspace, byTarget, isCurrent };
}

/** A large script that no tsconfig lists. */
export function isBundle({ configs }: Workspace, source: string): boolean {
  return (
    /\.[cm]?js$/.test(source) &&
    !configs.some(({ fileNames }) => fileNames.has(source)) &&
    (statOrNothing(source)?.size ?? 0) > LARGEST_SCRIPT
  );
}

/** A build's declarations are left out: its sources stand for them. */
export function findModuleFiles(workspace: Workspace, stem: string): string[] {
  const endings = [...MODULE_ENDINGS, ...(isOutput(workspace, stem) ? [] : DECLARATION_ENDINGS)];
  return endings.map((ending) => stem + ending).filter((fileName) => statOrNothing(fileName)?.isFile());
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
  return findImportsAt(workspace, listTargetsOf(workspace, fileName));
}

/** What those imports lead to. */
export function listTargetsOf(workspace: Workspace, fileName: string): string[] {
  const builders = workspace.configs.filter(({ fileNames }) => fileNames.has(fileName)).map((config) => config.path);
  const owner = findOwner(workspace, fileName);
  return [...getStems(workspace, fileName), ...builders, ...(owner ? [owner, toStem(owner)] : [])];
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
    // A path to the package's folder leads to its index or its entry, and to no other file.
    const inside = imports.filter(({ importer, specifier }) => isInFolder(importer, owner) && !isRelative(specifier));
    return { inside, byStem };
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

/** The entries by which a package leads to files that it does not own: out of its folder, or into a package inside it. */
const getForeignEntries = memoize(({ packages }: Workspace) =>
  packages.flatMap((manifest) => {
    const { folder } = manifest;
    const nested = packages.filter((other) => isInFolder(other.folder, folder)).map((other) => other.folder + "/");
    const isForeign = (pattern: string): boolean => {
      const [prefix = "", suffix] = (pattern + "/").split("*");
      const enters = (inner: string): boolean =>
        prefix.startsWith(inner) || (suffix !== undefined && inner.startsWith(prefix));
      return !isInFolder(prefix, folder) || nested.some(enters);
    };
    return getEntryPatterns(manifest)
      .filter(isForeign)
      .map((pattern) => ({ pattern, folder }));
  }),
);

/** The targets of the imports that name a file. */
function getStems(workspace: Workspace, fileName: string): string[] {
  const stem = toStem(fileName);
  const proxies = getForeignEntries(workspace).flatMap(({ pattern, folder }) => (matches(pattern, stem) ? folder : []));
  const suffixes = workspace.configs
    .flatMap(({ options }) => options.moduleSuffixes ?? [])
    .filter((suffix) => stem.endsWith(suffix));
  return [stem, ...proxies, ...suffixes.map((suffix) => toStem(stem.slice(0, stem.length - suffix.length)))];
}
