import type ts from "typescript";
import { memoize } from "../utils/memoize.js";

const getErrorsByFile: (program: ts.Program) => Map<ts.SourceFile, readonly ts.Diagnostic[]> = memoize(() => new Map());

/** A file's type errors, as the same objects on every call, so that they can serve as keys. */
export function getCachedErrors(program: ts.Program, file: ts.SourceFile): readonly ts.Diagnostic[] {
  const errors = getErrorsByFile(program).get(file) ?? program.getSemanticDiagnostics(file);
  getErrorsByFile(program).set(file, errors);
  return errors;
}
