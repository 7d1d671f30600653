import ts from "typescript";
import { getCachedErrors } from "../workspace/diagnostics.js";
import { isJavaScript } from "../workspace/files.js";
import { getErrorsInStatements, getSuppressions } from "../workspace/internals.js";
import { memoize } from "../workspace/memoize.js";
import { readWrittenOptions } from "../workspace/project.js";
import type { Trial } from "./trial.js";
import { getUnitAt, type Unit } from "./units.js";
import type { Fault } from "./verdict.js";

const getWrittenOptions = memoize(readWrittenOptions);

function checksUnusedNames(program: ts.Program): boolean {
  const { noUnusedLocals, noUnusedParameters } = program.getCompilerOptions();
  if (!noUnusedLocals && !noUnusedParameters) return false;
  const written = getWrittenOptions(program.getCompilerOptions());
  return written.noUnusedLocals === true || written.noUnusedParameters === true;
}

/** The type errors that `file` has in the trial and did not have before. `units` are those that can have changed. */
export function findNewErrors(trial: Trial, file: ts.SourceFile, units: readonly Unit[]): Fault[] {
  const rewritten = trial.fileAfter(file);
  const statements = getAffectedStatements(trial, file, units);
  const isAffected = ({ pos }: ts.TextRange): boolean => statements.some((node) => node.pos <= pos && pos < node.end);
  const needsWholeFile =
    isJavaScript(file) ||
    getSuppressions(rewritten).some(isAffected) ||
    (trial.isEdited(file) && checksUnusedNames(trial.before));
  const after = needsWholeFile
    ? getCachedErrors(trial.after, rewritten)
    : getErrorsInStatements(trial.after, rewritten, statements);
  const getBefore = (): ts.Diagnostic[] => [
    ...trial.before.getSyntacticDiagnostics(file),
    ...getCachedErrors(trial.before, file),
  ];
  return keepNew(trial, file, [...trial.after.getSyntacticDiagnostics(rewritten), ...after], getBefore);
}

function getAffectedStatements(trial: Trial, file: ts.SourceFile, units: readonly Unit[]): ts.Statement[] {
  const affected = new Set(units.map(({ node }) => node));
  let isPastControlFlow = false;
  return trial.fileAfter(file).statements.filter((statement) => {
    if (isPastControlFlow || ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) return true;
    const original = getUnitAt(file, trial.positionBefore(file, statement.getStart()).position)?.node;
    if (!trial.hasEditIn(statement) && !(original && affected.has(original))) return false;
    // A statement that declares nothing may narrow any variable for all that follows.
    isPastControlFlow = !ts.isVariableStatement(statement) && !("name" in statement);
    return true;
  });
}

export function findNewDeclarationErrors(trial: Trial, file: ts.SourceFile): Fault[] {
  if (file.isDeclarationFile) return [];
  return keepNew(trial, file, trial.after.getDeclarationDiagnostics(trial.fileAfter(file)), () =>
    trial.before.getDeclarationDiagnostics(file),
  );
}

function keepNew(
  trial: Trial,
  file: ts.SourceFile,
  errors: readonly ts.Diagnostic[],
  getBefore: () => readonly ts.Diagnostic[],
): Fault[] {
  const after = errors.filter((error) => countsForUser(trial.before, error));
  if (after.length === 0) return [];
  const known = new Set(getBefore().map((error) => identify(error, error.start ?? 0)));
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
function withoutOrder(text: string): string {
  return (text.match(/[\p{L}\p{N}_$]+|\S/gu) ?? []).sort().join(" ");
}

const UNUSED_NAME = new Set([6133, 6138, 6192, 6196, 6198, 6199, 6205]);

function countsForUser(program: ts.Program, { category, code }: ts.Diagnostic): boolean {
  return category === ts.DiagnosticCategory.Error && (!UNUSED_NAME.has(code) || checksUnusedNames(program));
}
