import type ts from "typescript";
import { memoize } from "./memoize.js";

const getErrorsOfProgram = memoize((program: ts.Program) =>
  memoize((file: ts.SourceFile) => program.getSemanticDiagnostics(file)),
);

/** A file's type errors, as the same objects on every call, so that they can serve as keys. */
export function getCachedErrors(program: ts.Program, file: ts.SourceFile): readonly ts.Diagnostic[] {
  return getErrorsOfProgram(program)(file);
}
