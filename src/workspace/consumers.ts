// Finds all that can see some files from outside the program that ESLint uses.
import ts from "typescript";
import { findTranslator, getSourceName, isComponentName } from "./components.js";
import type { Config } from "./configs.js";
import { readSaved } from "./disk.js";
import { isJavaScript, isProjectFile } from "./files.js";
import { getDependents, getImportedFileNames } from "./imports.js";
import { getModuleReferences } from "./internals.js";
import { findPackage } from "./manifests.js";
import { emitsDeclarations, getConfigPath, readWrittenOptions } from "./options.js";
import { findSourceFile, type Recipe } from "./programs.js";
import { findSeeingConfigs, findSeers, isBase, toLinkedRecipe } from "./projects.js";
import { getWorkspace, type Workspace } from "./workspace.js";
import { findImportsOf, getPackageName, type Import } from "./workspace-imports.js";

export interface Consumers {
  /** The other programs that may hold one of the files. */
  recipes: Recipe[];
  /** The program of the files that no tsconfig lists, if there are any. */
  strays: Recipe[];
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
  const seers = findSeers(fileNames, (name) => findImportsOf(workspace, name));
  if (isGlobal)
    for (const source of workspace.sources)
      if ((isTemplate(source) && !source.endsWith(".md")) || isComponentName(source)) seers.add(source);
  const isUncheckable = (name: string): boolean =>
    isTemplate(name) || (isComponentName(name) && !findTranslator(name, options));
  const templates = [...seers].filter(isUncheckable);
  const sources = [...seers].filter((name) => !isUncheckable(name));

  const seeing = findSeeingConfigs(workspace, sources);
  const isMissing = (name: string): boolean => !findSourceFile(program, name);
  const projects = seeing.filter((config) =>
    config.path === getConfigPath(options)
      ? sources.some((name) => config.fileNames.has(name) && isMissing(name))
      : !(isBase(workspace, config) && isCovered(config, seeing, sources)),
  );
  const strays = sources.filter(
    (name) => isMissing(name) && isChecked(name) && !seeing.some((config) => config.fileNames.has(name)),
  );
  const recipes = projects.map((config) => ({ ...toLinkedRecipe(config), references: getReferences(config, seeing) }));
  return { recipes, strays: strays.length > 0 ? [getStrayRecipe(program, strays)] : [], templates };
}

function isTemplate(fileName: string): boolean {
  return /\.(?:astro|mdx?)$/.test(fileName);
}

/** Whether other configs list all the checked sources that this one lists. */
function isCovered(config: Config, others: readonly Config[], sources: readonly string[]): boolean {
  const isListedElsewhere = (name: string): boolean =>
    others.some((other) => other !== config && other.fileNames.has(name));
  return sources.every((name) => !config.fileNames.has(name) || !isChecked(name) || isListedElsewhere(name));
}

/** Whether an editor checks this file even if no tsconfig lists it. A stray declaration file is a build's output. */
function isChecked(fileName: string): boolean {
  if (/\.[cm]?jsx?$/.test(fileName)) return /^\s*\/\/\s*@ts-check/m.test(readSaved(fileName) ?? "");
  return !/\.d\.[cm]?ts$/.test(fileName);
}

/** A package that reads a sibling's built declarations is given their sources instead, as by a project reference. */
function getReferences(config: Config, others: readonly Config[]): ts.ProjectReference[] {
  const named = config.references.map(ts.resolveProjectReferencePath) as string[];
  const builders = others.filter(
    (other) =>
      emitsDeclarations(other.options) &&
      !named.includes(other.path) &&
      findPackage(other.path)?.folder !== findPackage(config.path)?.folder &&
      ![...other.fileNames].some((name) => config.fileNames.has(name)),
  );
  return [...config.references, ...builders.map((builder) => ({ path: builder.path }))];
}

/** Scripts and tool configs that belong to no tsconfig are checked with the options of the code that they import. */
function getStrayRecipe(program: ts.Program, strays: readonly string[]): Recipe {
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
    fileNames: [...strays, ...ambient],
    references: [],
  };
}

/** Whether a program that lacks a file imports it all the same, in a built form that no tsconfig accounts for. */
export function readsBuildOf(workspace: Workspace, program: ts.Program, fileName: string): boolean {
  const isCode = (specifier: string): boolean =>
    !/^#|\.(?:css|s[ac]ss|less|json|svg|png|jpe?g|woff2?|html)(?:\?|$)/.test(specifier);
  return findImportsOf(workspace, fileName).some(({ importer, specifier }) => {
    const file = isCode(specifier) ? findSourceFile(program, importer) : undefined;
    if (!file || !isProjectFile(program, file) || !getModuleReferences(file).some(({ text }) => text === specifier))
      return false;
    const imported = program.getSourceFile(getImportedFileNames(program, file).get(specifier) ?? "");
    return imported
      ? imported.isDeclarationFile || isJavaScript(imported)
      : getPackageName(specifier) === findPackage(fileName)?.fields.name;
  });
}

/** Whether a file that the program does not hold may import this one. */
export function hasOtherConsumers(program: ts.Program, file: ts.SourceFile, cwd: string): boolean {
  const workspace = getWorkspace(program, getSourceName(file), cwd);
  const isOutside = ({ importer }: Import): boolean => !findSourceFile(program, importer) && isChecked(importer);
  const names = getDependents(program, file).map(getSourceName);
  return !workspace || names.some((name) => findImportsOf(workspace, name).some(isOutside));
}
