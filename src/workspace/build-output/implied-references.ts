// A program may read another's output, which can be missing or older than its sources, and shows no pending fix.
// A reference to the tsconfig that builds it gives the program those sources instead.
import ts from "typescript";
import { emitsDeclarations, getConfigPath } from "../../compiler/options.js";
import { getReferencedProjects } from "../../compiler/source-files.js";
import { cacheByKey } from "../../host/caches.js";
import { getRealPath } from "../../host/file-identity.js";
import { findPackage } from "../../host/package-json.js";
import { memoize } from "../../utils/memoize.js";
import { isInFolder, isInNodeModules } from "../../utils/paths.js";
import { getImportIndex, type ImportIndex } from "../discovery/import-index.js";
import { findTargets, toStem } from "../discovery/import-targets.js";
import { createLoadTest, findDependents, toLinkedOptions } from "../discovery/dependent-projects.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import type { Workspace } from "../discovery/workspace.js";
import type { ProgramConfig } from "../programs/build-program.js";
import { type FileList, getFileList } from "../programs/file-list.js";

export interface OnSources {
  programConfig: ProgramConfig;
  /** The tsconfigs whose output it no longer reads. */
  builders: readonly TsConfig[];
  /** The references take in a file that the program also compiles itself, and so keep it from being checked. */
  hidesOwnFiles: boolean;
}

/** The program with sources in the place of the builds that it reads, if there are any. `built` spares a listing. */
export function findOnSources(
  workspace: Workspace,
  programConfig: ProgramConfig,
  list: (programConfig: ProgramConfig) => FileList,
  built?: ts.Program,
): OnSources | undefined {
  const candidates = getEmittingConfigs(workspace).filter(({ path }) => path !== getConfigPath(programConfig.options));
  if (candidates.length === 0 || !(built ?? getReaderTest(getImportIndex(workspace))(programConfig))) return undefined;
  const given = built ? getFileList(built) : list(programConfig);
  const found: TsConfig[] = [];
  let fileList = given;
  for (let round = 1; ; round += 1) {
    const readsOutputOf = createOutputTest(workspace, fileList, programConfig.options);
    const next = candidates.filter((config) => !found.includes(config) && readsOutputOf(config));
    if (next.length === 0) break;
    found.push(...next);
    fileList = list({ ...withBuilders(programConfig, found), key: `${programConfig.key} (round ${String(round)})` });
  }

  const gained = [...(found.length > 0 ? fileList.imports : [])].flatMap(([importer, imports]) => {
    const old = new Map(given.imports.get(importer));
    return imports.flatMap(([specifier, name]) => (old.get(specifier) === name ? [] : [name]));
  });
  const builders = found.filter(({ fileNames }) => gained.some((name) => fileNames.has(name)));
  // Without `allowJs`, the JavaScript of a referenced project has no types, where its declarations have.
  const lacksJavaScript =
    !(programConfig.options.allowJs ?? programConfig.options.checkJs) &&
    [...fileList.referenced].some((name) => /\.[cm]?jsx?$/.test(name));
  if (builders.length === 0 && !lacksJavaScript) return undefined;

  const linked = withBuilders(programConfig, builders);
  const isCompiled = (name: string): boolean => given.imports.has(name) && !given.referenced.has(name);
  return {
    programConfig: lacksJavaScript ? { ...linked, options: { ...linked.options, allowJs: true } } : linked,
    builders,
    hidesOwnFiles: builders.some(({ fileNames }) => [...fileNames].some(isCompiled)),
  };
}

function getEmittingConfigs({ configs }: Workspace): TsConfig[] {
  return configs.filter(({ options, fileNames }) => emitsDeclarations(options) && fileNames.size > 0);
}

/** Returns a function that tells from text alone whether a program may get to any tsconfig's output. Most then need no listing. */
const getReaderTest = memoize(({ workspace }: ImportIndex): ((programConfig: ProgramConfig) => boolean) => {
  const builders = getEmittingConfigs(workspace);
  const dependents = findDependents(
    workspace,
    builders.flatMap(({ fileNames }) => [...fileNames]),
  );
  const loadsSource = createLoadTest(workspace, [...dependents]);
  const mayLeadThere = (name: string): boolean =>
    dependents.has(name) ||
    !workspace.sources.has(name) ||
    (DECLARATIONS.test(name) && builders.some((builder) => isOutputOf(builder, name)));
  return ({ key, options, fileNames, references }) =>
    references.length > 0 || [...fileNames].some(mayLeadThere) || loadsSource(options, getConfigPath(options) ?? key);
});

/** Returns a function that tells whether a program holds a tsconfig's output, or may be looking for it in vain. */
function createOutputTest(
  workspace: Workspace,
  { imports, unresolved }: FileList,
  { preserveSymlinks }: ts.CompilerOptions,
): (config: TsConfig) => boolean {
  const declarations = [...imports.keys()]
    .filter((name) => DECLARATIONS.test(name))
    .map((name) => (preserveSymlinks ? getRealPath(name) : name))
    .filter((name) => !isInNodeModules(name));
  const sought = new Set(unresolved.flatMap(([importer, specifier]) => findTargets(workspace, importer, specifier)));
  return (config) =>
    declarations.some((name) => isOutputOf(config, name)) ||
    getPlaces(workspace.host, config).some((place) => sought.has(place));
}

/** What an import of a tsconfig's output may be taken to lead to. */
const getPlaces = cacheByKey((host, { path, fileNames }: TsConfig): string[] => [
  path,
  findPackage(host, path)?.folder ?? path,
  ...[...fileNames].map(toStem),
]);

const DECLARATIONS = /\.d(\.[cm]?ts)$/;

export function isOutputOf({ options, fileNames, path }: TsConfig, fileName: string): boolean {
  if (fileNames.has(fileName)) return false;
  const folder = options.declarationDir ?? options.outDir;
  return folder === undefined || isInFolder(path, folder)
    ? ["$1", ".tsx"].some((extension) => fileNames.has(fileName.replace(DECLARATIONS, extension)))
    : isInFolder(fileName, folder);
}

function withBuilders(
  { key, options, fileNames, references }: ProgramConfig,
  builders: readonly TsConfig[],
): ProgramConfig {
  const named: string[] = references.map(ts.resolveProjectReferencePath);
  const added = builders.filter(({ path }) => !named.includes(path)).map(({ path }) => ({ path }));
  return {
    key: `${key} (on sources)`,
    options: toLinkedOptions(options),
    fileNames,
    references: [...references, ...added],
  };
}

/** The projects that a program references only for their sources. Its real build knows nothing of their options. */
export function getAddedProjects(program: ts.Program): ts.ResolvedProjectReference[] {
  const written = new Set(
    program.getResolvedProjectReferences()?.filter((_, index) => program.getProjectReferences()?.[index]?.originalPath),
  );
  for (const project of written) for (const next of project?.references ?? []) written.add(next);
  return getReferencedProjects(program).filter((project) => !written.has(project));
}
