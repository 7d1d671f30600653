// Finds all that can see some files from outside the program that ESLint uses.
import type ts from "typescript";
import { getConfigPath, readWrittenOptions } from "../../compiler/options.js";
import { isComponentName } from "../../frameworks/components.js";
import { findTranslator } from "../../frameworks/translators.js";
import { readSaved } from "../../host/disk.js";
import { findDependents, findHoldingConfigs, isBase, toLinkedProgramConfig } from "../discovery/dependent-projects.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import type { Workspace } from "../discovery/workspace.js";
import { findSourceFile, type ProgramConfig } from "../programs/build-program.js";

export interface Consumers {
  /** The other programs that may hold one of the files. Files that no tsconfig lists have one too. */
  programConfigs: ProgramConfig[];
  /** Files that read types and that no program can check: Astro, MDX, and components whose tool is missing. */
  templates: string[];
}

/** `isGlobal`: the files declare something that needs no import. */
export function findConsumers(
  workspace: Workspace,
  program: ts.Program,
  fileNames: readonly string[],
  isGlobal: boolean,
): Consumers {
  const options = program.getCompilerOptions();
  const dependents = findDependents(workspace, fileNames);
  if (isGlobal)
    for (const source of workspace.sources)
      if ((isTemplate(source) && !source.endsWith(".md")) || isComponentName(source)) dependents.add(source);
  const isUncheckable = (name: string): boolean =>
    isTemplate(name) || (isComponentName(name) && !findTranslator(workspace.host, name, options));
  const templates = [...dependents].filter(isUncheckable);
  const sources = [...dependents].filter((name) => !isUncheckable(name));

  const holding = findHoldingConfigs(workspace, sources);
  const isMissing = (name: string): boolean => !findSourceFile(program, name);
  const projects = holding.filter((config) =>
    config.path === getConfigPath(options)
      ? sources.some((name) => config.fileNames.has(name) && isMissing(name))
      : !(isBase(workspace, config) && isCovered(config, holding, sources)),
  );
  const unlisted = sources.filter(
    (name) => isMissing(name) && isChecked(name) && !holding.some((config) => config.fileNames.has(name)),
  );
  return {
    programConfigs: [
      ...projects.map(toLinkedProgramConfig),
      ...(unlisted.length > 0 ? [getConfigForUnlisted(program, unlisted)] : []),
    ],
    templates,
  };
}

export function isTemplate(fileName: string): boolean {
  return /\.(?:astro|mdx?)$/.test(fileName);
}

/** Whether other configs list all the checked sources that this one lists. */
function isCovered(config: TsConfig, others: readonly TsConfig[], sources: readonly string[]): boolean {
  const isListedElsewhere = (name: string): boolean =>
    others.some((other) => other !== config && other.fileNames.has(name));
  return sources.every((name) => !config.fileNames.has(name) || !isChecked(name) || isListedElsewhere(name));
}

/** Whether an editor checks this file even if no tsconfig lists it. A declaration file that none lists is a build's output. */
function isChecked(fileName: string): boolean {
  if (/\.[cm]?jsx?$/.test(fileName)) return /^\s*\/\/\s*@ts-check/m.test(readSaved(fileName) ?? "");
  return !/\.d\.[cm]?ts$/.test(fileName);
}

/** Scripts and tool configs that belong to no tsconfig are checked with the options of the code that they import. */
export function getConfigForUnlisted(program: ts.Program, unlisted: readonly string[]): ProgramConfig {
  const options = {
    ...readWrittenOptions(program.getCompilerOptions()),
    allowJs: true,
    declaration: false,
    composite: false,
    isolatedDeclarations: false,
  };
  const ambient = program.getRootFileNames().filter((name) => /\.d\.[cm]?ts$/.test(name));
  return {
    key: `${getConfigPath(options) ?? "tsconfig.json"} (with the files that no tsconfig lists)`,
    options,
    fileNames: [...unlisted, ...ambient],
    references: [],
  };
}
