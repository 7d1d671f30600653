// Finds the code that uses a declaration, and that the program of its file does not hold.
import ts from "typescript";
import { getDependents, getImporters } from "../../compiler/import-graph.js";
import { getDeclaredNames } from "../../compiler/syntax.js";
import { getSourceName, getSourceText, isComponentName } from "../../frameworks/components.js";
import { findTranslator } from "../../frameworks/translators.js";
import type { Host } from "../../host/host.js";
import { append } from "../../utils/collections.js";
import { memoize, memoizeByName } from "../../utils/memoize.js";
import { SourcePrograms } from "../build-output/source-programs.js";
import { findImportsOf, isBundle } from "../discovery/import-index.js";
import { selectDependents } from "../discovery/follow-imports.js";
import { findOutputOwner } from "../discovery/output-folders.js";
import { findDependents, isBase, toLinkedProgramConfig } from "../discovery/dependent-projects.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import { getWorkspace, type Workspace } from "../discovery/workspace.js";
import { buildProgram, findSourceFile, type ProgramConfig } from "../programs/build-program.js";
import { isAmbient } from "../programs/import-stubs.js";
import { getConfigForUnlisted, isTemplate } from "./importing-projects.js";
import { mayTakeExport, mentionsName, readText } from "./mentions.js";

export interface OtherUsers {
  /** Programs that hold the declaration's file, and files that name it. */
  programs: ts.Program[];
  /** No such file is missing from them. */
  isComplete: boolean;
}

/** Past so many sources, the imports say which of them are read. */
const MOST_READ = 10_000;
/** And past so many that have a name, which of those are parsed. */
const MOST_PARSED = 20;

/**
 * The files outside `program` that may use an export or a global of `file`, by their text. Nothing, if there is no telling.
 * Of those that have it under its own name, `isWanted` picks some.
 */
export function findUsersOutside(
  host: Host,
  program: ts.Program,
  file: ts.SourceFile,
  name: string,
  cwd: string,
  isWanted: (fileName: string) => boolean = () => true,
): { workspace: Workspace; users: string[] } | undefined {
  const fileName = getSourceName(file);
  const workspace = getWorkspace(host, program, fileName, cwd);
  if (!workspace) return undefined;
  const isGlobal =
    !ts.isExternalModule(file) ||
    getImporters(program, file).some((each) => isAmbient(each) && each.text.includes(name));
  const isExport = !isGlobal && file.statements.some((statement) => getDeclaredNames(statement).includes(name));
  const mayUse = isExport ? mayTakeExport : mentionsName;
  const usesOwnName = memoizeByName((each) => mayUse(host, each, name) && isWanted(each));
  const few = isGlobal ? undefined : findFewUsers(workspace, program, file, name, usesOwnName);
  if (few) return { workspace, users: few };

  const dependents = findDependents(workspace, [fileName]);
  const isComponent = (each: string): boolean => isComponentName(each) || /\.(?:astro|mdx)$/.test(each);
  const outsiders = [
    ...new Set([...dependents, ...(isGlobal ? [...workspace.sources].filter(isComponent) : [])]),
  ].filter((each) => isOutsider(workspace, program, each));
  const texts = [...dependents].map((each) => program.getSourceFile(each)?.text ?? readText(host, each));
  const otherNames = findOtherNames(name, texts);
  const importers = new Set(
    findImportsOf(workspace, fileName)
      .flat()
      .map(({ importer }) => importer),
  );
  const users = outsiders.filter(
    (each) =>
      ([name, ...otherNames].includes("default") && importers.has(each)) ||
      usesOwnName(each) ||
      otherNames.some((other) => mayUse(host, each, other)),
  );
  return { workspace, users };
}

/**
 * The users, if few files have the name and their imports are easy to follow. To read the files outside the program
 * costs a fraction of an index of all imports.
 */
function findFewUsers(
  workspace: Workspace,
  program: ts.Program,
  file: ts.SourceFile,
  name: string,
  isUser: (fileName: string) => boolean,
): string[] | undefined {
  if (name === "default" || workspace.sources.size > MOST_READ) return undefined;
  const { host } = workspace;
  const mentioning = getUnheldSources(workspace)(program).filter((each) => mentionsName(host, each, name));
  const passing = getDependents(program, file);
  const texts = [...passing.map(getSourceText), ...mentioning.map((each) => readText(host, each))];
  if (mentioning.length > MOST_PARSED || findOtherNames(name, texts).length > 0) return undefined;
  const users = mentioning.filter((each) => isOutsider(workspace, program, each) && isUser(each));
  const isHeld = (each: string): boolean => findSourceFile(program, each) !== undefined;
  return users.length > 0 ? selectDependents(workspace, users, passing.map(getSourceName), isHeld) : [];
}

const getUnheldSources = memoize((workspace: Workspace) =>
  memoize((program: ts.Program) =>
    [...workspace.sources].filter((each) => !findSourceFile(program, each) && !isBundle(workspace, each)),
  ),
);

function isOutsider(workspace: Workspace, program: ts.Program, fileName: string): boolean {
  return (
    !findSourceFile(program, fileName) &&
    !/\.d\.[cm]?ts$/.test(fileName) &&
    findOutputOwner(workspace, fileName) === undefined
  );
}

/** The programs that hold those files. None is built unless one of them names the declaration. */
export function findOtherUsers(
  host: Host,
  program: ts.Program,
  file: ts.SourceFile,
  name: string,
  cwd: string,
): OtherUsers {
  const fileName = getSourceName(file);
  const { workspace, users = [] } = findUsersOutside(host, program, file, name, cwd) ?? {};
  if (!workspace || users.length === 0) return { programs: [], isComplete: workspace !== undefined };
  const isCheckable = (each: string): boolean =>
    !isTemplate(each) &&
    (!isComponentName(each) || findTranslator(host, each, program.getCompilerOptions()) !== undefined);
  const byConfig = new Map<TsConfig | undefined, string[]>();
  for (const user of users.filter(isCheckable)) {
    const listing = workspace.configs.filter(({ fileNames }) => fileNames.has(user));
    append(
      byConfig,
      listing.find((config) => !isBase(workspace, config)),
      user,
    );
  }
  const sourcePrograms = new SourcePrograms(workspace, program);
  const build = (programConfig: ProgramConfig): ts.Program =>
    buildProgram(host, programConfig, new Map([[fileName, getSourceText(file)]]), { ours: program });
  const programs = [...byConfig]
    .map(([config, names]) =>
      config ? toPart(toLinkedProgramConfig(config), names) : getConfigForUnlisted(program, names),
    )
    // Most read no build, and to list a program's files takes as much parsing as to build it.
    .map((programConfig) => build(sourcePrograms.list(programConfig, build(programConfig)).at(-1) ?? programConfig))
    .filter((other) => findSourceFile(other, fileName)?.text === file.text);
  return { programs, isComplete: users.every((user) => programs.some((other) => findSourceFile(other, user))) };
}

/** The names that `export { name as other }` or `export default name` give it in some texts. */
function findOtherNames(name: string, texts: readonly string[]): string[] {
  const names = new Set([name]);
  for (const known of names) {
    const escaped = known.replace(/[^\w]/g, "\\$&");
    const renaming = new RegExp(
      `export\\s*\\{[^}]*(?<![\\w$])${escaped}\\s+as\\s+([\\w$]+)|export\\s+(default)\\s+${escaped}(?![\\w$])`,
      "g",
    );
    for (const text of known === "default" ? [] : texts.filter((each) => each.includes(known)))
      for (const [, other, fallback = ""] of text.matchAll(renaming)) names.add(other ?? fallback);
  }
  return [...names].slice(1);
}

/** The users, what they import, and the tsconfig's declarations. The rest of a large program has no say in the uses. */
function toPart({ key, fileNames, ...rest }: ProgramConfig, users: readonly string[]): ProgramConfig {
  const declarations = [...fileNames].filter((name) => /\.d\.[cm]?ts$/.test(name));
  return { ...rest, key: `${key} (users)`, fileNames: [...users, ...declarations] };
}
