// Finds who can see a trial from outside the program that ESLint uses.
import type ts from "typescript";
import type { Environment, Limits, SearchContext } from "../../../analysis/search-context.js";
import { getImportedFileNames } from "../../../compiler/import-graph.js";
import { getModuleReferences } from "../../../compiler/internals.js";
import { getConfigPath } from "../../../compiler/options.js";
import { isOwnFile } from "../../../compiler/source-files.js";
import { getSourceName, getSourceText } from "../../../frameworks/components.js";
import { defineCache } from "../../../host/caches.js";
import { getStamp } from "../../../host/disk.js";
import { isStaleBuild, readsBuildOf } from "../../../workspace/build-output/bundles.js";
import { SourcePrograms } from "../../../workspace/build-output/source-programs.js";
import {
  findCompilingProjects,
  findMisreadLink,
  findWholeProject,
} from "../../../workspace/consumers/compiling-projects.js";
import { findReplacementFile } from "../../../workspace/consumers/file-replacements.js";
import { findConsumers } from "../../../workspace/consumers/importing-projects.js";
import { findUnreadableConsumer } from "../../../workspace/consumers/unreadable-projects.js";
import { findLinkTo } from "../../../workspace/discovery/import-index.js";
import { getWorkspace, type Workspace } from "../../../workspace/discovery/workspace.js";
import { buildProgram, type ProgramConfig } from "../../../workspace/programs/build-program.js";
import { findOtherSlices } from "../../../workspace/programs/slices.js";
import { withoutUnsavedChanges } from "../../../workspace/programs/up-to-date.js";
import type { Trial } from "../../trial.js";
import type { NoFixCause } from "../../verdict.js";
import type { Affected } from "../program/affected-files.js";
import { findTemplateChange } from "../templates/components.js";

export interface OtherProgram {
  program: ts.Program;
  /** It is part of a program, to which the same files may mean something else than to ours. */
  isSlice?: boolean;
}

export interface OtherPrograms {
  /** Each is built when its turn comes. */
  programs: Iterable<OtherProgram>;
  /** Why a consumer of the affected files cannot be checked, if one cannot. */
  findUncheckedConsumer: (affected: Affected) => NoFixCause | undefined;
  /** Once all programs are built: a bundle that holds a changed file, or an outdated one among the dependencies. */
  findBundle: (changed: readonly string[], dependencies: readonly ts.SourceFile[]) => NoFixCause | undefined;
}

const NO_OTHER_PROGRAMS: OtherPrograms = {
  programs: [],
  findUncheckedConsumer: () => undefined,
  findBundle: () => undefined,
};

/** While the user types, no other program is built in a workspace of more files than this. */
const SMALL_WORKSPACE = 100;
/** A slice takes checkers of its own, so it counts as this many of the proof's files. */
const FILES_PER_SLICE = 20;

function isTooLargeForTyping({ sources }: Workspace, { isUnsaved }: Limits): boolean {
  return isUnsaved && sources.size > SMALL_WORKSPACE;
}

/** By the file's name, with the stamp of its saved text. It grants no fix, so it may be a little out of date. */
const getSliceAnswers = defineCache(() => new Map<string, { stamp: string | undefined; hasOtherSlice: boolean }>());

/** Whether every proof in a file would end in a wait for it to be saved, since another tsconfig compiles it in another way. */
export function waitsForSave({ host, program, file, cwd, limits }: SearchContext): boolean {
  if (!limits.isUnsaved) return false;
  const fileName = getSourceName(file);
  const [known, stamp] = [getSliceAnswers(host).get(fileName), getStamp(fileName)];
  if (known && known.stamp === stamp) return known.hasOtherSlice;
  const workspace = getWorkspace(host, program, fileName, cwd);
  const hasOtherSlice =
    workspace !== undefined &&
    isTooLargeForTyping(workspace, limits) &&
    !findOtherSlices(host, program, findCompilingProjects(workspace, program, [fileName]), [fileName], 0);
  getSliceAnswers(host).set(fileName, { stamp, hasOtherSlice });
  return hasOtherSlice;
}

export function findOtherPrograms(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  affected: Affected,
  { host, cwd, limits }: Environment,
): OtherPrograms | NoFixCause {
  const program = trial.before;
  const texts = new Map(trial.editedFiles.map((file) => [getSourceName(file), getSourceText(file)]));
  const isShown = edited.some((file) => showsOutside(trial, file, affected));
  const workspace = edited[0] && getWorkspace(host, program, getSourceName(edited[0]), cwd);
  if (!workspace) return isShown ? { reason: "workspace" } : NO_OTHER_PROGRAMS;
  const fileNames = [...affected.files].map(getSourceName);
  const unreadable = isShown ? findUnreadableConsumer(workspace, fileNames) : undefined;
  if (unreadable) return { reason: "config", fileName: unreadable.path };

  const consumers = isShown ? findConsumers(workspace, program, fileNames, affected.isGlobal) : undefined;
  const programConfigs = consumers?.programConfigs ?? [];
  const isHurried = isTooLargeForTyping(workspace, limits);
  if (isHurried && programConfigs.length > 0) return { reason: "unsaved" };

  const sourcePrograms = new SourcePrograms(workspace, program);
  const ours = programConfigs.some(({ key }) => key === getConfigPath(program.getCompilerOptions()))
    ? undefined
    : sourcePrograms.findOurs();
  if (isHurried && isShown && ours) return { reason: "unsaved" };
  const compilers = [
    ...findWholeProject(workspace, program).filter(
      ({ key }) => !programConfigs.some((programConfig) => programConfig.key === key),
    ),
    ...(isShown ? [] : findCompilingProjects(workspace, program, fileNames)),
  ];
  const mostSlices = isHurried ? 0 : Math.ceil(limits.files / FILES_PER_SLICE);
  const slices = findOtherSlices(
    host,
    program,
    [...(ours && !isShown ? [ours] : []), ...compilers.flatMap((programConfig) => sourcePrograms.list(programConfig))],
    fileNames,
    mostSlices,
  );
  if (!slices) return limits.isUnsaved ? { reason: "unsaved" } : { reason: "slices", count: mostSlices };

  const replacement = [
    ...(isShown ? edited : []).map((file) =>
      findReplacementFile(host, program, file, affected.exports.get(file) ?? []),
    ),
    ...fileNames.map((fileName) => findLinkTo(workspace, fileName)),
    findMisreadLink(workspace, program, [...programConfigs, ...compilers]),
  ].find((fileName) => fileName !== undefined);

  // Of each tsconfig, the program that reads the fewest builds.
  const readers = isShown && !sourcePrograms.findOurs() ? [program] : [];
  function* buildOthers(parts: readonly ProgramConfig[]): Generator<OtherProgram> {
    const saved = isShown ? withoutUnsavedChanges(host, program, new Set(texts.keys())) : undefined;
    if (saved) yield { program: saved };
    const build = (all: readonly ProgramConfig[]): OtherProgram[] => {
      const programs = all.map((programConfig) => buildProgram(host, programConfig, texts, { ours: program }));
      readers.push(...programs.slice(-1));
      return programs.map((other) => ({ program: other }));
    };
    if (ours && isShown) yield* build([ours]);
    for (const programConfig of programConfigs) yield* build(sourcePrograms.list(programConfig));
    for (const slice of parts) yield { program: buildProgram(host, slice, texts, { ours: program }), isSlice: true };
  }
  const findBundle: OtherPrograms["findBundle"] = (changed, dependencies) => {
    const reader = readers.find((each) => changed.some((name) => readsBuildOf(workspace, each, name)));
    if (reader) return { reason: "build", fileName: getConfigPath(reader.getCompilerOptions()) ?? "tsconfig.json" };
    const stale = dependencies.find(
      ({ fileName, isDeclarationFile }) =>
        isDeclarationFile && !sourcePrograms.hasReplaced(fileName) && isStaleBuild(workspace, fileName),
    );
    return stale && { reason: "stale", fileName: stale.fileName };
  };
  return {
    programs: buildOthers(slices),
    findUncheckedConsumer: (each) =>
      replacement === undefined
        ? consumers && findTemplateChange(workspace, consumers.templates, each)
        : { reason: "replacement", fileName: replacement },
    findBundle,
  };
}

/** Whether another program could notice the edits: by an export, a global, or the files that an import brings along. */
function showsOutside(trial: Trial, file: ts.SourceFile, { exports, isGlobal }: Affected): boolean {
  const listImports = (source: ts.SourceFile): string[] => getModuleReferences(source).map(({ text }) => text);
  const [before, after] = [listImports(file), listImports(trial.fileAfter(file))];
  const isKept = (specifier: string): boolean =>
    before.includes(specifier) || !isImportedAnyway(trial, file, specifier);
  const firstUses = (specifiers: readonly string[]): string => [...new Set(specifiers)].join();
  return isGlobal || exports.get(file)?.size !== 0 || firstUses(before) !== firstUses(after.filter(isKept));
}

/** Whether the file reaches that module already, by a specifier that means the same under each tsconfig. Its slices then hold it. */
function isImportedAnyway(trial: Trial, file: ts.SourceFile, specifier: string): boolean {
  const target = getImportedFileNames(trial.after, trial.fileAfter(file)).get(specifier);
  const reached = new Set([file]);
  for (const source of reached) {
    for (const [text, fileName] of getImportedFileNames(trial.before, source)) {
      const imported = trial.before.getSourceFile(fileName);
      if (!imported || !isOwnFile(trial.before, imported)) continue;
      const isRelative = (name: string): boolean => name.startsWith(".");
      if (fileName === target && (text === specifier || (isRelative(text) && isRelative(specifier)))) return true;
      reached.add(imported);
    }
  }
  return false;
}
