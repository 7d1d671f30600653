import type ts from "typescript";
import type { Scope } from "../questions/scope.js";
import { getUnitAt, type Unit } from "../verify/units.js";
import { hasUnseenConsumers } from "../workspace/project.js";
import { getNodes } from "../workspace/syntax.js";
import type { View } from "./linted-file.js";

/** The scope of a whole file, or of those of its units that are in `within`. */
export function createScope(
  { program, isDetached }: View,
  cwd: string,
  file: ts.SourceFile,
  within?: ReadonlySet<Unit>,
): Scope {
  const includes = (node: ts.Node): boolean => {
    const unit = within && getUnitAt(file, node.end - 1);
    return !within || (unit !== undefined && within.has(unit));
  };
  return {
    program,
    checker: program.getTypeChecker(),
    file,
    cwd,
    includes,
    nodes: (test) => (within ? getNodes(file, test).filter(includes) : getNodes(file, test)),
    mayChangeExports: (fixExports, target = file) => fixExports ?? !(isDetached || hasUnseenConsumers(program, target)),
  };
}
