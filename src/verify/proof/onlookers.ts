// Finds who can see a trial from outside the program that ESLint uses.
import type ts from "typescript";
import type { Surroundings } from "../../questions/scope.js";
import { getSourceName } from "../../workspace/components.js";
import { findCompilers, findMisreadLink, findWholeProject } from "../../workspace/compilers.js";
import { findConsumers, readsBuildOf } from "../../workspace/consumers.js";
import { getModuleReferences } from "../../workspace/internals.js";
import type { Recipe } from "../../workspace/programs.js";
import { findStandIn } from "../../workspace/stand-ins.js";
import { findOtherViews } from "../../workspace/views.js";
import { findLinkTo, getWorkspace } from "../../workspace/workspace.js";
import { Trial } from "../trial.js";
import type { Doubt } from "../verdict.js";
import type { Affected } from "./affected.js";
import { findTemplateChange } from "./templates.js";

export interface Onlookers {
  /** The change shows outside the edited files. */
  isShown: boolean;
  /** Whole programs, which hold consumers of the change. */
  recipes: readonly Recipe[];
  /** Parts of programs, to which the same files may mean something else than to ours. */
  views: readonly Recipe[];
  /** Why a consumer of the affected files cannot be checked, if one cannot. */
  findBlindSpot: (affected: Affected) => Doubt | undefined;
  /** Whether a program has a build in the place of an edited file. */
  readsBuild: (program: ts.Program) => boolean;
}

const NOBODY: Onlookers = {
  isShown: false,
  recipes: [],
  views: [],
  findBlindSpot: () => undefined,
  readsBuild: () => false,
};

/** While the user types, no other program is built in a workspace of more files than this. */
const SMALL_WORKSPACE = 100;
/** A view takes checkers of its own, so it counts as this many of the proof's files. */
const FILES_PER_VIEW = 20;

export function findOnlookers(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  affected: Affected,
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
  const recipes = consumers ? [...consumers.recipes, ...consumers.strays] : [];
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
  return {
    isShown,
    recipes,
    views,
    findBlindSpot: (each) =>
      twin === undefined
        ? consumers && findTemplateChange(workspace, consumers.templates, each)
        : { reason: "standIn", fileName: twin },
    readsBuild: (other) =>
      edited.some(({ fileName }) => !other.getSourceFile(fileName) && readsBuildOf(workspace, other, fileName)),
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
