import type ts from "typescript";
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
