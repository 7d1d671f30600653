// A program may read another's output, which can be missing or older than its sources, and shows no pending fix.
// A reference to the tsconfig that builds it gives the program those sources instead.
import ts from "typescript";
import { getSourceName } from "./components.js";
import type { Config } from "./configs.js";
import {
  getReferencedProjects,
  isInFolder,
  isJavaScript,
  isProjectFile,
  isReferencedSource,
  readsReferencedSources,
} from "./files.js";
import type { Graph } from "./graphs.js";
import { getDependents, getImportedFileNames } from "./imports.js";
import { getModuleReferences } from "./internals.js";
import { findPackage } from "./manifests.js";
import { lazy } from "./memoize.js";
import { emitsDeclarations, getConfigPath, readWrittenOptions } from "./options.js";
import { findSourceFile, type Recipe } from "./programs.js";
import { toLinkedOptions } from "./projects.js";
import type { Workspace } from "./workspace.js";
import { findImportsOf, getPackageName } from "./workspace-imports.js";

/** What a change rests on. */
export interface Inputs {
  files: readonly ts.SourceFile[];
  /** The specifiers of imports that lead nowhere. */
  lost: readonly ts.StringLiteralLike[];
}

export function isBuilder({ options, fileNames }: Config): boolean {
  return emitsDeclarations(options) && fileNames.size > 0;
}

function isOutputOf({ options, fileNames, path }: Config, fileName: string): boolean {
  const folder = options.declarationDir ?? options.outDir;
  return folder !== undefined && isInFolder(fileName, folder) && !isInFolder(path, folder) && !fileNames.has(fileName);
}

/** The tsconfigs that emit one of some files, or that may emit what a lost import looks for. */
function findBuilders(workspace: Workspace, { files, lost }: Inputs): Config[] {
  const isSought = ({ fileNames, path }: Config): boolean => {
    const folder = findPackage(path)?.folder;
    const sample = [...fileNames].find((name) => findPackage(name)?.folder === folder);
    return (sample === undefined ? [] : findImportsOf(workspace, sample)).some(({ importer, specifier }) =>
      lost.some((node) => node.text === specifier && getSourceName(node.getSourceFile()) === importer),
    );
  };
  const emitsOne = (config: Config): boolean =>
    files.some(({ fileName, isDeclarationFile }) => isDeclarationFile && isOutputOf(config, fileName));
  return workspace.configs.filter(
    (config) => isBuilder(config) && (emitsOne(config) || (lost.length > 0 && isSought(config))),
  );
}

/**
 * The program with sources in the place of the builds that it reads, if there are any: those among `inputs`, and those of
 * `changed`. One from the parser may also read the builds of its references.
 */
export function findRecipeOnSources(
  workspace: Workspace,
  program: ts.Program,
  changed: ReadonlyMap<Config, string>,
  inputs: Inputs,
  isFromParser: boolean,
): Recipe | undefined {
  const builders = [
    ...findBuilders(workspace, inputs),
    ...[...changed].flatMap(([builder, source]) => (readsBuildOf(workspace, program, source) ? [builder] : [])),
  ];
  if (builders.length + inputs.lost.length === 0) return undefined;
  const options = isFromParser ? readWrittenOptions(program.getCompilerOptions()) : program.getCompilerOptions();
  const references = program.getProjectReferences() ?? [];
  const key = `${getConfigPath(options) ?? "tsconfig.json"} (on sources)`;
  // Without `allowJs`, the JavaScript of a referenced project has no types, where its declarations have.
  const lacksJavaScript =
    !(options.allowJs ?? options.checkJs) &&
    program.getSourceFiles().some((file) => isJavaScript(file) && isReferencedSource(program, file));
  const linked = { ...toLinkedOptions(options), ...(lacksJavaScript && { allowJs: true }) };
  const recipe = withBuilders({ key, options: linked, fileNames: program.getRootFileNames(), references }, builders);
  const readsReferencedBuilds = isFromParser && references.length > 0 && !readsReferencedSources(program);
  return readsReferencedBuilds || lacksJavaScript || recipe.references.length > references.length ? recipe : undefined;
}

/** Adds those builders whose sources the program does not compile. A reference would keep them from being checked. */
export function withBuildersApart(
  recipe: Recipe,
  builders: readonly Config[],
  list: (recipe: Recipe) => Graph,
): Recipe {
  const getHeld = lazy(() => list(recipe).imports);
  const isApart = ({ path, fileNames }: Config): boolean =>
    !isNamed(recipe, path) && ![...fileNames].some((name) => getHeld().has(name));
  return withBuilders(recipe, builders.filter(isApart));
}

function isNamed({ options, references }: Recipe, config: string): boolean {
  return (
    config === getConfigPath(options) || references.some((each) => ts.resolveProjectReferencePath(each) === config)
  );
}

function withBuilders(recipe: Recipe, builders: readonly Config[]): Recipe {
  const added = [...new Set(builders)].filter(({ path }) => !isNamed(recipe, path)).map(({ path }) => ({ path }));
  return { ...recipe, references: [...recipe.references, ...added] };
}

/** The projects that a program references only by `withBuilders`. Its real build knows nothing of their options. */
export function getAddedProjects(program: ts.Program): ts.ResolvedProjectReference[] {
  const written = new Set(
    program.getResolvedProjectReferences()?.filter((_, index) => program.getProjectReferences()?.[index]?.originalPath),
  );
  for (const project of written) for (const next of project?.references ?? []) written.add(next);
  return getReferencedProjects(program).filter((project) => !written.has(project));
}

/** Whether a program imports a file in a built form, be that there or not. It may hold the source too. */
export function readsBuildOf(workspace: Workspace, program: ts.Program, fileName: string): boolean {
  const isCode = (specifier: string): boolean =>
    !/^#|\.(?:css|s[ac]ss|less|json|svg|png|jpe?g|woff2?|html)(?:\?|$)/.test(specifier);
  const held = findSourceFile(program, fileName);
  const isWritten = (file: ts.SourceFile): boolean =>
    held !== undefined &&
    (!isProjectFile(program, file) ||
      workspace.configs.some(({ fileNames }) => fileNames.has(getSourceName(file))) ||
      getDependents(program, held).includes(file));
  return findImportsOf(workspace, fileName).some(({ importer, specifier }) => {
    const file = isCode(specifier) ? findSourceFile(program, importer) : undefined;
    if (!file || !isProjectFile(program, file) || !getModuleReferences(file).some(({ text }) => text === specifier))
      return false;
    const imported = program.getSourceFile(getImportedFileNames(program, file).get(specifier) ?? "");
    return imported
      ? (imported.isDeclarationFile || isJavaScript(imported)) && !isWritten(imported)
      : getPackageName(specifier) === findPackage(fileName)?.fields.name;
  });
}
