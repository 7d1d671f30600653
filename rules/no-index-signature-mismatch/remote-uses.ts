// Finds the mismatches that a file's interfaces cause in other files.
import type ts from "typescript";
import { getReach } from "../../src/verify/reach.js";
import { isChecked } from "../../src/workspace/diagnostics.js";
import { getDependents, getImportedFileNames, getProjectFilesByName, isJavaScript } from "../../src/workspace/files.js";
import { append, idOf, lazy, memoize } from "../../src/workspace/memoize.js";
import { findMismatchErrors, type Mismatch } from "./mismatches.js";

/**
 * For each version of a file, the interfaces that were found to cause no mismatch in it. It outlives programs, so a
 * keystroke checks only the dependents that changed, or whose other imports did. An entry that goes out of date can
 * only cost a report at the declaration, and linting the dependent clears it.
 */
const clearedInterfaces = new WeakMap<ts.SourceFile, Map<string, string>>();

/** A program that is asked about more files is being linted whole. Narrowing down its dependents then saves nothing. */
const MOST_FILES_OUTSIDE_BATCH = 10;
const getHomes: (program: ts.Program) => Set<ts.SourceFile> = memoize(() => new Set());

/** Call it for a file that is found to have mismatches. */
export function forgetCleared(file: ts.SourceFile): void {
  clearedInterfaces.delete(file);
}

export function findRemoteUses(
  program: ts.Program,
  interfaces: readonly ts.InterfaceDeclaration[],
): Map<ts.InterfaceDeclaration, Mismatch[]> {
  const uses = new Map<ts.InterfaceDeclaration, Mismatch[]>();
  const home = interfaces[0]?.getSourceFile();
  if (!home) return uses;
  const names = interfaces.map(({ name }) => name.text);
  const getState = (file: ts.SourceFile): string => `${describeImports(program, file, home)}|${names.join()}`;
  const open = getDependents(program, home).filter(
    (file) =>
      file !== home && !isJavaScript(file) && clearedInterfaces.get(file)?.get(home.fileName) !== getState(file),
  );

  const isBatch = getHomes(program).add(home).size > MOST_FILES_OUTSIDE_BATCH;
  const getReached = lazy(() => new Set([...getReach(program, interfaces).units].map(({ file }) => file)));
  for (const file of open) {
    let isClear = true;
    for (const mismatch of isBatch || isChecked(program, file) || getReached().has(file)
      ? findMismatchErrors(program, file)
      : []) {
      for (const declaration of interfaces) {
        if (!mismatch.obstacles.blockers.some(({ symbol }) => symbol.declarations?.includes(declaration))) continue;
        append(uses, declaration, mismatch);
        isClear = false;
      }
    }
    if (isClear)
      clearedInterfaces.set(
        file,
        (clearedInterfaces.get(file) ?? new Map<string, string>()).set(home.fileName, getState(file)),
      );
  }
  return uses;
}

function describeImports(program: ts.Program, file: ts.SourceFile, except: ts.SourceFile): string {
  const imported = [...getImportedFileNames(program, file).values()].filter((name) => name !== except.fileName);
  return imported.map((name) => idOf(getProjectFilesByName(program).get(name) ?? file)).join();
}
