import ts from "typescript";
import { getCachedErrors } from "../program/diagnostics.js";
import { memoize } from "../program/memoize.js";
import { readWrittenOptions } from "../program/project.js";
import type { Fault } from "./rewrite.js";
import type { Trial } from "./trial.js";

type GetErrors = (program: ts.Program, file: ts.SourceFile) => readonly ts.Diagnostic[];

export const getCheckErrors: GetErrors = (program, file) => [
  ...program.getSyntacticDiagnostics(file),
  ...getCachedErrors(program, file),
];

export const getDeclarationErrors: GetErrors = (program, file) =>
  file.isDeclarationFile ? [] : program.getDeclarationDiagnostics(file);

const getWrittenOptions = memoize(readWrittenOptions);

/** The errors that `file` has in the trial and did not have before. */
export function findNewErrors(trial: Trial, file: ts.SourceFile, getErrors: GetErrors): Fault[] {
  const after = getErrors(trial.after, trial.fileAfter(file)).filter((error) => countsForUser(trial.before, error));
  if (after.length === 0) return [];
  const known = new Set(getErrors(trial.before, file).map((error) => identify(error, error.start ?? 0)));
  return after.flatMap((error) => {
    const { position } = trial.positionBefore(file, error.start ?? 0);
    if (known.has(identify(error, position))) return [];
    return [{ kind: "error", file, position, code: error.code, message: getHeadline(error) }];
  });
}

/** Whether an error of the user's program is still there in the trial. */
export function persists(trial: Trial, { file, start, code }: ts.Diagnostic): boolean {
  if (!file) return false;
  return getCachedErrors(trial.after, trial.fileAfter(file)).some(
    (error) => error.code === code && trial.positionBefore(file, error.start ?? 0).position === start,
  );
}

export function getHeadline({ messageText }: ts.Diagnostic): string {
  return typeof messageText === "string" ? messageText : messageText.messageText;
}

function identify(error: ts.Diagnostic, position: number): string {
  return `${String(position)}:${String(error.code)}:${withoutOrder(getHeadline(error))}`;
}

/** Two checkers may print the members of a union in different orders. */
export function withoutOrder(text: string): string {
  return (text.match(/[\p{L}\p{N}_$]+|\S/gu) ?? []).sort().join(" ");
}

function countsForUser(program: ts.Program, error: ts.Diagnostic): boolean {
  if (error.category !== ts.DiagnosticCategory.Error) return false;
  if (!error.reportsUnnecessary || ![6133, 6138, 6192, 6196, 6198, 6199, 6205].includes(error.code)) return true;
  const { noUnusedLocals, noUnusedParameters } = getWrittenOptions(program.getCompilerOptions());
  return noUnusedLocals === true || noUnusedParameters === true;
}
