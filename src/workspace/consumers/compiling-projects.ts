// Finds the other programs that compile a file itself, and not only read what is built from it.
import ts from "typescript";
import { getConfigPath } from "../../compiler/options.js";
import { isPlainSource } from "../../compiler/source-files.js";
import { getRealPath } from "../../host/file-identity.js";
import { findPackage } from "../../host/package-json.js";
import { getFolder, isInNodeModules } from "../../utils/paths.js";
import { findSourceImportsOf } from "../discovery/import-index.js";
import { findDependents, findHoldingConfigs, isBase, toLinkedProgramConfig } from "../discovery/dependent-projects.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import type { Workspace } from "../discovery/workspace.js";
import { findSourceFile, type ProgramConfig, toProgramConfig } from "../programs/build-program.js";
import { createLister } from "../programs/file-list.js";

/** It errs towards "may". */
export function findCompilingProjects(
  workspace: Workspace,
  program: ts.Program,
  fileNames: readonly string[],
): ProgramConfig[] {
  const ownPath = getConfigPath(program.getCompilerOptions());
  if (workspace.configs.every((config) => config.path === ownPath)) return [];
  const sources = [...findDependents(workspace, fileNames, findSourceImportsOf)];
  return findHoldingConfigs(workspace, sources)
    .filter((config) => config.path !== ownPath && !isBase(workspace, config))
    .filter((config) => !leavesToReference(workspace, config, fileNames))
    .map((config) => withPages(workspace, config));
}

/** The program's own tsconfig, if it has components that the program lacks. What they import can declare globals. */
export function findWholeProject(workspace: Workspace, program: ts.Program): ProgramConfig[] {
  const isLacking = (name: string): boolean => !isPlainSource(name) && !findSourceFile(program, name);
  return workspace.configs
    .filter((config) => config.path === getConfigPath(program.getCompilerOptions()))
    .map((config) => withPages(workspace, config))
    .filter(({ fileNames }) => [...fileNames].some(isLacking));
}

function withPages({ host, sources }: Workspace, config: TsConfig): ProgramConfig {
  const folder = getFolder(config.path);
  const pages = [...sources].filter((name) => name.endsWith(".astro") && findPackage(host, name)?.folder === folder);
  return { ...toLinkedProgramConfig(config), fileNames: [...config.fileNames, ...pages] };
}

function leavesToReference({ configs }: Workspace, config: TsConfig, fileNames: readonly string[]): boolean {
  const getReferenced = ({ references }: TsConfig): TsConfig[] => {
    const paths = references.map(ts.resolveProjectReferencePath) as string[];
    return configs.filter((each) => paths.includes(each.path));
  };
  const referenced = new Set(getReferenced(config));
  for (const each of referenced) for (const next of getReferenced(each)) referenced.add(next);
  return fileNames.every((name) => [...referenced].some((each) => each.fileNames.has(name)));
}

/** Our programs follow symbolic links. This finds a linked file that gets other imports in a build which keeps them. */
export function findMisreadLink(
  { host, configs }: Workspace,
  program: ts.Program,
  programConfigs: readonly ProgramConfig[],
): string | undefined {
  const list = createLister(host, program);
  for (const config of configs) {
    if (!config.options.preserveSymlinks || !programConfigs.some(({ key }) => key === config.path)) continue;
    const followed = list(toLinkedProgramConfig(config)).imports;
    for (const [name, imports] of list({ ...toProgramConfig(config), key: `${config.path} (links kept)` }).imports) {
      const real = getRealPath(name);
      const others = real === name || isInNodeModules(real) ? undefined : followed.get(real);
      if (others && others.map(([, to]) => to).join() !== imports.map(([, to]) => getRealPath(to)).join()) return name;
    }
  }
  return undefined;
}
