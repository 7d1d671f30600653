import type ts from "typescript";
import { getDependents } from "../compiler/import-graph.js";
import { getModuleReferences } from "../compiler/internals.js";
import { getProjectFiles } from "../compiler/source-files.js";
import { memoize } from "../utils/memoize.js";

/** The files that can have Angular's decorators. Without any, its compiler has no say in a program. */
export const getAngularFiles = memoize(
  (program: ts.Program): ReadonlySet<ts.SourceFile> =>
    new Set(
      getProjectFiles(program).filter((file) => getModuleReferences(file).some(({ text }) => text === "@angular/core")),
    ),
);

/** Those among them that are one of the files, or import one through any others. */
export function findAngularDependents(program: ts.Program, files: readonly ts.SourceFile[]): ts.SourceFile[] {
  const angularFiles = getAngularFiles(program);
  const dependents = angularFiles.size > 0 ? files.flatMap((file) => getDependents(program, file)) : [];
  return [...new Set(dependents)].filter((file) => angularFiles.has(file));
}
