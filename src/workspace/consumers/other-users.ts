// Builds the programs of the code that uses a declaration, and that the program of its file does not hold.
import type ts from "typescript";
import { getSourceName, getSourceText, isComponentName } from "../../frameworks/components.js";
import { findTranslator } from "../../frameworks/translators.js";
import { append } from "../../utils/collections.js";
import { lazy } from "../../utils/memoize.js";
import { SourcePrograms } from "../build-output/source-programs.js";
import { isBase, toLinkedProgramConfig } from "../discovery/dependent-projects.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import type { Workspace } from "../discovery/workspace.js";
import { buildProgram, findSourceFile, type ProgramConfig } from "../programs/build-program.js";
import { getConfigForUnlisted, isTemplate } from "./importing-projects.js";
import { type Declared, type FileTest, findPlainUsers, findUsersOutside } from "./outside-files.js";

export interface OtherUsers {
  /** Programs that hold the declaration's file, and files that name it. */
  programs: ts.Program[];
  /** Whether no such file is missing from them. */
  isComplete: () => boolean;
  /** Whether a closer look finds a user that the first one missed. */
  hasFurtherUser: () => boolean;
}

/** No program is built unless one of its files names the declaration, and `isWanted` picks that file. */
export function findOtherUsers(workspace: Workspace, declared: Declared, isWanted?: FileTest): OtherUsers {
  const [{ host }, { program, file }] = [workspace, declared];
  const [fileName, users] = [getSourceName(file), findPlainUsers(workspace, declared, isWanted)];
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
  const isHeld = (user: string): boolean => programs.some((other) => findSourceFile(other, user));
  const getAllUsers = lazy(() => findUsersOutside(workspace, declared));
  return {
    programs,
    isComplete: () => getAllUsers().every(isHeld),
    hasFurtherUser: () => getAllUsers().some((user) => !users.includes(user) && !isHeld(user)),
  };
}

/** The users, what they import, and the tsconfig's declarations. The rest of a large program has no say in the uses. */
function toPart({ key, fileNames, ...rest }: ProgramConfig, users: readonly string[]): ProgramConfig {
  const declarations = [...fileNames].filter((name) => /\.d\.[cm]?ts$/.test(name));
  return { ...rest, key: `${key} (users)`, fileNames: [...users, ...declarations] };
}
