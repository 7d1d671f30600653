// Finds who can see a trial from outside the program that ESLint uses.
import type ts from "typescript";
import type { Surroundings } from "../../questions/scope.js";
import { getSourceName } from "../../workspace/components.js";
import { findConsumers, readsBuildOf } from "../../workspace/consumers.js";
import { getModuleReferences } from "../../workspace/internals.js";
import type { Recipe } from "../../workspace/programs.js";
import { findStandIn } from "../../workspace/stand-ins.js";
import { findVariants } from "../../workspace/variants.js";
import { findLinkTo, getWorkspace } from "../../workspace/workspace.js";
import { Trial } from "../trial.js";
import type { Doubt } from "../verdict.js";
import type { Affected } from "./affected.js";
import { findTemplateChange } from "./templates.js";

export interface Onlookers {
  /** The change shows outside the edited files. If not, only programs that check those files otherwise are listed. */
  isShown: boolean;
  recipes: readonly Recipe[];
  /** Why a consumer of the affected files cannot be checked, if one cannot. */
  findBlindSpot: (affected: Affected) => Doubt | undefined;
  /** Whether a program has a build in the place of an edited file. */
  readsBuild: (program: ts.Program) => boolean;
}

const NOBODY: Onlookers = { isShown: false, recipes: [], findBlindSpot: () => undefined, readsBuild: () => false };

/** While the user types, no other program is built in a workspace of more files than this. */
const SMALL_WORKSPACE = 100;

export function findOnlookers(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  affected: Affected,
  { cwd, limits }: Surroundings,
): Onlookers | Doubt {
  const program = trial.before;
  const isShown = edited.some((file) => showsOutside(trial, file, affected));
  const workspace = edited[0] && getWorkspace(program, getSourceName(edited[0]), cwd, !isShown && limits.isUnsaved);
  if (!workspace) return isShown ? { reason: "workspace" } : NOBODY;
  if (!isShown && workspace.configs.length < 2) return NOBODY;
  const unreadable = workspace.configs.find(({ isReadable }) => !isReadable);
  if (unreadable && isShown) return { reason: "config", fileName: unreadable.path };

  const fileNames = [...affected.files].map(getSourceName);
  const consumers = findConsumers(workspace, program, fileNames, affected.isGlobal);
  const recipes = isShown
    ? [...consumers.recipes, ...consumers.strays]
    : findVariants(program, consumers.recipes, edited);
  if (limits.isUnsaved && recipes.length > 0 && workspace.sources.size > SMALL_WORKSPACE) return { reason: "unsaved" };
  if (!isShown) return { ...NOBODY, recipes };

  const [twin] = [
    ...edited.map((file) => findStandIn(program, file, affected.exports.get(file) ?? [])),
    ...fileNames.map((fileName) => findLinkTo(workspace, fileName)),
  ].filter((fileName) => fileName !== undefined);
  return {
    isShown,
    recipes,
    findBlindSpot: (each) =>
      twin === undefined
        ? findTemplateChange(workspace, consumers.templates, each)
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
