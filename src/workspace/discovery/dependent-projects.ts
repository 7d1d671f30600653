// Which tsconfigs of a workspace stand for a build that may hold some files.
import path from "node:path";
import ts from "typescript";
import { findPackage, getScriptedConfigs } from "../../host/package-json.js";
import { memoize, memoizeByName } from "../../utils/memoize.js";
import { getFolder, isInFolder, joinPaths } from "../../utils/paths.js";
import { type ProgramConfig, toProgramConfig } from "../programs/build-program.js";
import { findImportsOf, getImportIndex, type Import, type ImportIndex, type ImportLists } from "./import-index.js";
import { findTargets, getPackageName } from "./import-targets.js";
import type { TsConfig } from "./tsconfig.js";
import { findTypeFiles } from "./type-directives.js";
import type { Workspace } from "./workspace.js";

type FindImports = (workspace: Workspace, fileName: string) => ImportLists;

/** The proofs of one file's fixes all ask for the same. */
const getDependentsFinder = memoize(({ workspace }: ImportIndex) =>
  memoize((findImports: FindImports) =>
    memoizeByName((names): ReadonlySet<string> => {
      const dependents = new Set(names.split("\n"));
      const read = new Set<readonly Import[]>();
      for (const fileName of dependents) {
        for (const imports of findImports(workspace, fileName))
          if (read.size < read.add(imports).size) for (const { importer } of imports) dependents.add(importer);
      }
      return dependents;
    }),
  ),
);

/** The files, and all that may import them at any remove. */
export function findDependents(
  workspace: Workspace,
  fileNames: readonly string[],
  findImports: FindImports = findImportsOf,
): Set<string> {
  return new Set(
    fileNames.length > 0 ? getDependentsFinder(getImportIndex(workspace))(findImports)(fileNames.join("\n")) : [],
  );
}

export function findHoldingConfigs(workspace: Workspace, sources: readonly string[]): TsConfig[] {
  const loadsSource = createLoadTest(workspace, sources);
  const takesIn = (config: TsConfig): boolean =>
    loadsSource(config.options, config.path) || findTypeFiles(workspace, config).some((name) => sources.includes(name));
  return workspace.configs.filter(
    (config) => sources.some((name) => config.fileNames.has(name)) || (config.fileNames.size > 0 && takesIn(config)),
  );
}

/** Returns a function that tells whether a tsconfig's options may take in one of the sources, unlisted and without an import. */
export function createLoadTest(
  workspace: Workspace,
  sources: readonly string[],
): (options: ts.CompilerOptions, config: string) => boolean {
  const packageNames = new Set(sources.map((name) => findPackage(workspace.host, name)?.fields.name));
  const hasTypesPackage = [...packageNames].some((name) => String(name).startsWith("@types/"));
  const holdsSource = memoizeByName((place) =>
    sources.some((name) => isInFolder(name, place) || name === place || name.startsWith(place + ".")),
  );
  return ({ types = [], typeRoots = [], jsxImportSource }, config) => {
    const relative = types.filter((name) => name.startsWith("."));
    const places = [getFolder(config), ...typeRoots].flatMap((folder) =>
      relative.map((name) => joinPaths(folder, name)),
    );
    const runtimes = (jsxImportSource === undefined ? [] : ["jsx-runtime", "jsx-dev-runtime"]).flatMap((name) =>
      findTargets(workspace, config, `${String(jsxImportSource)}/${name}`),
    );
    return (
      hasTypesPackage ||
      [...types, jsxImportSource].some((name) => name !== undefined && packageNames.has(getPackageName(name))) ||
      [...typeRoots, ...places, ...runtimes].some(holdsSource)
    );
  };
}

const BASE_NAME = /\b(?:base|common|shared|options|settings|paths)\b/;

/** Whether a config lists no files and, by all signs, only lends its options to others. */
export function isBase({ host, configs, packages }: Workspace, config: TsConfig): boolean {
  const heirs = config.takesAll ? configs.filter(({ bases }) => bases.includes(config.path)) : [];
  if (heirs.length === 0) return false;
  const [name, folder] = [path.basename(config.path), getFolder(config.path)];
  const isRun =
    packages.some((manifest) => getScriptedConfigs(manifest).includes(config.path)) ||
    configs.some(({ references }) => references.some((each) => ts.resolveProjectReferencePath(each) === config.path));
  const hasVariant = name === "tsconfig.json" && heirs.some((heir) => getFolder(heir.path) === folder);
  const servesPackages = heirs.some(
    (heir) => findPackage(host, heir.path)?.folder !== findPackage(host, config.path)?.folder,
  );
  return !isRun && (BASE_NAME.test(name) || (servesPackages && !hasVariant));
}

export function toLinkedProgramConfig(config: TsConfig): ProgramConfig {
  return { ...toProgramConfig(config), options: toLinkedOptions(config.options) };
}

/** Another package must be found as its sources, and under the names by which those are edited. */
export function toLinkedOptions(options: ts.CompilerOptions): ts.CompilerOptions {
  return { ...options, preserveSymlinks: undefined, disableSourceOfProjectReferenceRedirect: undefined };
}
