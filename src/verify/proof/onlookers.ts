// Finds who can see a trial from outside the program that ESLint uses.
import type ts from "typescript";
import type { Surroundings } from "../../questions/scope.js";
import { findRecipeOnSources, type Inputs, readsBuildOf, withBuildersApart } from "../../workspace/builders.js";
import { getSourceName } from "../../workspace/components.js";
import { findCompilers, findMisreadLink, findWholeProject } from "../../workspace/compilers.js";
import type { Config } from "../../workspace/configs.js";
import { findConsumers } from "../../workspace/consumers.js";
import { createLister } from "../../workspace/graphs.js";
import { getModuleReferences } from "../../workspace/internals.js";
import { getConfigPath } from "../../workspace/options.js";
import { buildProgram, type Recipe } from "../../workspace/programs.js";
import { findStandIn } from "../../workspace/stand-ins.js";
import { findOtherViews, toView } from "../../workspace/views.js";
import { findLinkTo, getWorkspace } from "../../workspace/workspace.js";
import { Trial } from "../trial.js";
import type { Doubt } from "../verdict.js";
import type { Affected } from "./affected.js";
import { findTemplateChange } from "./templates.js";

export interface Onlooker {
  build: () => ts.Program | undefined;
  /** It is part of a program, to which the same files may mean something else than to ours. */
  isView?: boolean;
}

export interface Onlookers {
  /** The change shows outside the edited files. */
  isShown: boolean;
  others: readonly Onlooker[];
  /** Why a consumer of the affected files cannot be checked, if one cannot. */
  findBlindSpot: (affected: Affected) => Doubt | undefined;
  /** Where a program reads a build that the change is in or rests on: the same with its sources, or why there is none. */
  lookBehind: (program: ts.Program, inputs: Inputs) => Onlooker | Doubt | undefined;
}

const NOBODY: Onlookers = { isShown: false, others: [], findBlindSpot: () => undefined, lookBehind: () => undefined };

/** While the user types, no other program is built in a workspace of more files than this. */
const SMALL_WORKSPACE = 100;
/** A view takes checkers of its own, so it counts as this many of the proof's files. */
const FILES_PER_VIEW = 20;

export function findOnlookers(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  affected: Affected,
  texts: ReadonlyMap<string, string>,
  { cwd, limits }: Surroundings,
): Onlookers | Doubt {
  const program = trial.before;
  const isShown = edited.some((file) => showsOutside(trial, file, affected));
  const workspace = edited[0] && getWorkspace(program, getSourceName(edited[0]), cwd);
  if (!workspace) return isShown ? { reason: "workspace" } : NOBODY;
  const unreadable = workspace.configs.find(({ isReadable }) => !isReadable);
  if (unreadable && isShown) return { reason: "config", fileName: unreadable.path };

  const fileNames = [...affected.files].map(getSourceName);
  const consumers = isShown ? findConsumers(workspace, program, fileNames, affected.isGlobal) : undefined;
  const recipes = consumers?.recipes ?? [];
  const isHurried = limits.isUnsaved && workspace.sources.size > SMALL_WORKSPACE;
  if (isHurried && recipes.length > 0) return { reason: "unsaved" };

  const compilers = [
    ...findWholeProject(workspace, program).filter(({ key }) => !recipes.some((recipe) => recipe.key === key)),
    ...(isShown ? [] : findCompilers(workspace, program, fileNames)),
  ];
  const mostViews = isHurried ? 0 : Math.ceil(limits.files / FILES_PER_VIEW);
  const views = findOtherViews(program, compilers, fileNames, mostViews);
  if (!views) return limits.isUnsaved ? { reason: "unsaved" } : { reason: "views", count: mostViews };

  const twin = [
    ...(isShown ? edited : []).map((file) => findStandIn(program, file, affected.exports.get(file) ?? [])),
    ...fileNames.map((fileName) => findLinkTo(workspace, fileName)),
    findMisreadLink(workspace, program, [...recipes, ...compilers]),
  ].find((fileName) => fileName !== undefined);
  const list = createLister(program);
  const builders = consumers?.builders ?? new Map<Config, string>();
  const toOnlooker = (recipe: Recipe, isView: boolean): Onlooker => ({
    isView,
    build: () => buildProgram(recipe, texts),
  });

  const lookBehind: Onlookers["lookBehind"] = (reader, inputs) => {
    const recipe = findRecipeOnSources(workspace, reader, builders, inputs, reader === program);
    if (recipe && isHurried) return { reason: "unsaved" };
    if (recipe) return toOnlooker(isShown ? recipe : toView(recipe, list(recipe), fileNames), !isShown);
    const readsBuild = isShown && edited.some(({ fileName }) => readsBuildOf(workspace, reader, fileName));
    const fileName = getConfigPath(reader.getCompilerOptions()) ?? "tsconfig.json";
    return readsBuild ? { reason: "build", fileName } : undefined;
  };

  return {
    isShown,
    others: [
      ...recipes.map((recipe) => ({
        build: () => buildProgram(withBuildersApart(recipe, [...builders.keys()], list), texts),
      })),
      ...views.map((view) => toOnlooker(view, true)),
    ],
    findBlindSpot: (each) =>
      twin === undefined
        ? consumers && findTemplateChange(workspace, consumers.templates, each)
        : { reason: "standIn", fileName: twin },
    lookBehind,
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
