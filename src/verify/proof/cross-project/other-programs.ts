// Finds who can see a trial from outside the program that ESLint uses.
import type ts from "typescript";
import type { Surroundings } from "../../../analysis/search-context.js";
import { getModuleReferences } from "../../../compiler/internals.js";
import { getConfigPath } from "../../../compiler/options.js";
import { getSourceName, getSourceText } from "../../../frameworks/components.js";
import { isStaleBuild, readsBuildOf } from "../../../workspace/build-output/bundles.js";
import { Forms } from "../../../workspace/build-output/source-programs.js";
import { findCompilers, findMisreadLink, findWholeProject } from "../../../workspace/consumers/compiling-projects.js";
import { findStandIn } from "../../../workspace/consumers/file-replacements.js";
import { findConsumers } from "../../../workspace/consumers/importing-projects.js";
import { findLinkTo, getWorkspace } from "../../../workspace/discovery/workspace.js";
import { buildProgram, type Recipe } from "../../../workspace/programs/build-program.js";
import { findOtherViews } from "../../../workspace/programs/slices.js";
import { withoutUnsavedChanges } from "../../../workspace/programs/up-to-date.js";
import type { Trial } from "../../trial.js";
import type { Doubt } from "../../verdict.js";
import type { Affected } from "../program/affected-files.js";
import { findTemplateChange } from "../templates/components.js";

export interface Onlooker {
  program: ts.Program;
  /** It is part of a program, to which the same files may mean something else than to ours. */
  isView?: boolean;
}

export interface Onlookers {
  /** Each is built when its turn comes. */
  programs: Iterable<Onlooker>;
  /** Why a consumer of the affected files cannot be checked, if one cannot. */
  findBlindSpot: (affected: Affected) => Doubt | undefined;
  /** Once all have had their turn: a build that cannot be looked behind, of a changed file or outdated among the grounds. */
  findBundle: (changed: readonly string[], grounds: readonly ts.SourceFile[]) => Doubt | undefined;
}

const NOBODY: Onlookers = { programs: [], findBlindSpot: () => undefined, findBundle: () => undefined };

/** While the user types, no other program is built in a workspace of more files than this. */
const SMALL_WORKSPACE = 100;
/** A view takes checkers of its own, so it counts as this many of the proof's files. */
const FILES_PER_VIEW = 20;

export function findOnlookers(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  affected: Affected,
  { host, cwd, limits }: Surroundings,
): Onlookers | Doubt {
  const program = trial.before;
  const texts = new Map(trial.editedFiles.map((file) => [getSourceName(file), getSourceText(file)]));
  const isShown = edited.some((file) => showsOutside(trial, file, affected));
  const workspace = edited[0] && getWorkspace(host, program, getSourceName(edited[0]), cwd);
  if (!workspace) return isShown ? { reason: "workspace" } : NOBODY;
  const unreadable = workspace.configs.find(({ isReadable }) => !isReadable);
  if (unreadable && isShown) return { reason: "config", fileName: unreadable.path };

  const fileNames = [...affected.files].map(getSourceName);
  const consumers = isShown ? findConsumers(workspace, program, fileNames, affected.isGlobal) : undefined;
  const recipes = consumers?.recipes ?? [];
  const isHurried = limits.isUnsaved && workspace.sources.size > SMALL_WORKSPACE;
  if (isHurried && recipes.length > 0) return { reason: "unsaved" };

  const forms = new Forms(workspace, program);
  const ours = recipes.some(({ key }) => key === getConfigPath(program.getCompilerOptions()))
    ? undefined
    : forms.findOurs();
  if (isHurried && isShown && ours) return { reason: "unsaved" };
  const compilers = [
    ...findWholeProject(workspace, program).filter(({ key }) => !recipes.some((recipe) => recipe.key === key)),
    ...(isShown ? [] : findCompilers(workspace, program, fileNames)),
  ];
  const mostViews = isHurried ? 0 : Math.ceil(limits.files / FILES_PER_VIEW);
  const views = findOtherViews(
    host,
    program,
    [...(ours && !isShown ? [ours] : []), ...compilers.flatMap((recipe) => forms.list(recipe))],
    fileNames,
    mostViews,
  );
  if (!views) return limits.isUnsaved ? { reason: "unsaved" } : { reason: "views", count: mostViews };

  const twin = [
    ...(isShown ? edited : []).map((file) => findStandIn(host, program, file, affected.exports.get(file) ?? [])),
    ...fileNames.map((fileName) => findLinkTo(workspace, fileName)),
    findMisreadLink(workspace, program, [...recipes, ...compilers]),
  ].find((fileName) => fileName !== undefined);

  // Of each tsconfig, the form that reads the fewest builds.
  const readers = isShown && !forms.findOurs() ? [program] : [];
  function* buildOthers(parts: readonly Recipe[]): Generator<Onlooker> {
    const saved = isShown ? withoutUnsavedChanges(host, program, new Set(texts.keys())) : undefined;
    if (saved) yield { program: saved };
    const build = (all: readonly Recipe[]): Onlooker[] => {
      const programs = all.map((recipe) => buildProgram(host, recipe, texts));
      readers.push(...programs.slice(-1));
      return programs.map((other) => ({ program: other }));
    };
    if (ours && isShown) yield* build([ours]);
    for (const recipe of recipes) yield* build(forms.list(recipe));
    for (const view of parts) yield { program: buildProgram(host, view, texts), isView: true };
  }
  const findBundle: Onlookers["findBundle"] = (changed, grounds) => {
    const reader = readers.find((each) => changed.some((name) => readsBuildOf(workspace, each, name)));
    if (reader) return { reason: "build", fileName: getConfigPath(reader.getCompilerOptions()) ?? "tsconfig.json" };
    const stale = grounds.find(
      ({ fileName, isDeclarationFile }) =>
        isDeclarationFile && !forms.hasReplaced(fileName) && isStaleBuild(workspace, fileName),
    );
    return stale && { reason: "stale", fileName: stale.fileName };
  };
  return {
    programs: buildOthers(views),
    findBlindSpot: (each) =>
      twin === undefined
        ? consumers && findTemplateChange(workspace, consumers.templates, each)
        : { reason: "standIn", fileName: twin },
    findBundle,
  };
}

/** Whether another program could notice the edits: by an export, a global, or the files that an import brings along. */
function showsOutside(trial: Trial, file: ts.SourceFile, { exports, isGlobal }: Affected): boolean {
  const listImports = (source: ts.SourceFile): string =>
    getModuleReferences(source)
      .map(({ text }) => text)
      .join();
  return isGlobal || exports.get(file)?.size !== 0 || listImports(file) !== listImports(trial.fileAfter(file));
}
