// A library may build on a global, or on one of its own types, that the project adds to.
import type ts from "typescript";
import { isProjectFile, isStandardLibrary } from "../../../compiler/source-files.js";
import { findNewErrors } from "../../compare/errors.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";

/** The installed files that may use one of these names. */
export function findInstalledUsers(program: ts.Program, names: ReadonlySet<string>): ts.SourceFile[] {
  return findMentioning(program, names, (file) => !isProjectFile(program, file) && !isStandardLibrary(program, file));
}

/** The standard library is too large to compare, so only its errors count. */
export function findStandardLibraryErrors(trial: Trial, names: ReadonlySet<string>): Fault[] {
  const { skipLibCheck, skipDefaultLibCheck } = trial.before.getCompilerOptions();
  if (skipLibCheck || skipDefaultLibCheck) return [];
  return findMentioning(trial.before, names, (file) => isStandardLibrary(trial.before, file)).flatMap((file) =>
    findNewErrors(trial, file),
  );
}

function findMentioning(
  program: ts.Program,
  names: ReadonlySet<string>,
  counts: (file: ts.SourceFile) => boolean,
): ts.SourceFile[] {
  if (names.size === 0) return [];
  const escaped = [...names].map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const mention = new RegExp(`(?<![\\w$])(?:${escaped.join("|")})(?![\\w$])`);
  return program.getSourceFiles().filter((file) => counts(file) && mention.test(file.text));
}
