// Finds the code that uses a declaration, and that the program of its file does not hold.
import ts from "typescript";
import { getImporters } from "../../compiler/import-graph.js";
import { getDeclaredNames } from "../../compiler/syntax.js";
import { getSourceName, getSourceText, isComponentName } from "../../frameworks/components.js";
import { findTranslator } from "../../frameworks/translators.js";
import { readSaved } from "../../host/disk.js";
import type { Host } from "../../host/host.js";
import { append } from "../../utils/collections.js";
import { SourcePrograms } from "../build-output/source-programs.js";
import { findImportsOf } from "../discovery/import-index.js";
import { findOutputOwner } from "../discovery/output-folders.js";
import { findDependents, isBase, toLinkedProgramConfig } from "../discovery/dependent-projects.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import { getWorkspace, type Workspace } from "../discovery/workspace.js";
import { buildProgram, findSourceFile, type ProgramConfig } from "../programs/build-program.js";
import { getFileList } from "../programs/file-list.js";
import { isAmbient } from "../programs/import-stubs.js";
import { getConfigForUnlisted, isTemplate } from "./importing-projects.js";
import { hasWord, mayTakeExport } from "./mentions.js";

export interface OtherUsers {
  /** Programs that hold the declaration's file, and files that name it. */
  programs: ts.Program[];
  /** No such file is missing from them. */
  isComplete: boolean;
}

/** The files outside `program` that may use an export or a global of `file`, by their text. Nothing, if there is no telling. */
export function findUsersOutside(
  host: Host,
  program: ts.Program,
  file: ts.SourceFile,
  name: string,
  cwd: string,
): { workspace: Workspace; users: string[] } | undefined {
  const fileName = getSourceName(file);
  const workspace = getWorkspace(host, program, fileName, cwd);
  if (!workspace) return undefined;
  const isGlobal =
    !ts.isExternalModule(file) ||
    getImporters(program, file).some((each) => isAmbient(each) && each.text.includes(name));
  const dependents = findDependents(workspace, [fileName]);
  const isComponent = (each: string): boolean => isComponentName(each) || /\.(?:astro|mdx)$/.test(each);
  const outsiders = [
    ...new Set([...dependents, ...(isGlobal ? [...workspace.sources].filter(isComponent) : [])]),
  ].filter(
    (each) =>
      !findSourceFile(program, each) && !/\.d\.[cm]?ts$/.test(each) && findOutputOwner(workspace, each) === undefined,
  );
  if (outsiders.length === 0) return { workspace, users: [] };

  const names = getExportedNames(host, name, [...dependents]);
  const importers = new Set(
    findImportsOf(workspace, fileName)
      .flat()
      .map(({ importer }) => importer),
  );
  const isExport = !isGlobal && file.statements.some((statement) => getDeclaredNames(statement).includes(name));
  const mayUse = isExport ? mayTakeExport : hasWord;
  const users = outsiders.filter(
    (each) => (names.has("default") && importers.has(each)) || [...names].some((text) => mayUse(host, each, text)),
  );
  return { workspace, users };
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
    .map((programConfig) =>
      build(sourcePrograms.list(programConfig, (given) => getFileList(build(given))).at(-1) ?? programConfig),
    )
    .filter((other) => findSourceFile(other, fileName)?.text === file.text);
  return { programs, isComplete: users.every((user) => programs.some((other) => findSourceFile(other, user))) };
}

/** The name, and those that `export { name as other }` or `export default name` give it in some files. */
function getExportedNames(host: Host, name: string, fileNames: readonly string[]): Set<string> {
  const names = new Set([name]);
  for (const known of names) {
    const escaped = known.replace(/[^\w]/g, "\\$&");
    const renaming = new RegExp(
      `export\\s*\\{[^}]*(?<![\\w$])${escaped}\\s+as\\s+([\\w$]+)|export\\s+(default)\\s+${escaped}(?![\\w$])`,
      "g",
    );
    for (const fileName of known === "default" ? [] : fileNames.filter((each) => hasWord(host, each, known)))
      for (const [, other, fallback = ""] of (readSaved(fileName) ?? "").matchAll(renaming))
        names.add(other ?? fallback);
  }
  return names;
}

/** The users, what they import, and the tsconfig's declarations. The rest of a large program has no say in the uses. */
function toPart({ key, fileNames, ...rest }: ProgramConfig, users: readonly string[]): ProgramConfig {
  const declarations = [...fileNames].filter((name) => /\.d\.[cm]?ts$/.test(name));
  return { ...rest, key: `${key} (users)`, fileNames: [...users, ...declarations] };
}
