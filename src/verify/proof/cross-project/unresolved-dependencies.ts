// Whether a change rests on code that is not there yet.
import ts from "typescript";
import type { Limits } from "../../../analysis/search-context.js";
import { findUnresolvedName, isReportedAsError } from "../../../analysis/types/unresolved-names.js";
import { getReferencedProjects, isReferencedSource, isSmallProject } from "../../../compiler/source-files.js";
import { findSameNode } from "../../../compiler/syntax.js";
import type { Host } from "../../../host/host.js";
import { buildReferenced, findProjectOf } from "../../../workspace/build-output/referenced-projects.js";
import type { NoFixCause } from "../../verdict.js";

/** A name that no program resolves. One that some do is missing only under a tsconfig that fails anyway. */
export function findUnresolvedDependency(
  host: Host,
  dependencies: ReadonlyMap<ts.Program, ReadonlySet<ts.Node>>,
  limits: Limits,
): NoFixCause | undefined {
  const isFoundIn = (program: ts.Program, node: ts.Node): boolean => {
    const { fileName, text } = node.getSourceFile();
    const same = program.getSourceFile(fileName)?.text === text ? findSameNode(program, node) : undefined;
    return same !== undefined && findUnresolvedName(program, same) === undefined;
  };
  for (const [program, nodes] of dependencies) {
    // An unresolved import says more than the members that are missing for it.
    const ordered = [...nodes].sort((left, right) => Number(ts.isIdentifier(left)) - Number(ts.isIdentifier(right)));
    for (const node of ordered) {
      const name = findUnresolvedName(program, node);
      if (name === undefined || [...dependencies.keys()].some((other) => isFoundIn(other, node))) continue;
      const isForeign = isReferencedSource(program, node.getSourceFile());
      if (isForeign && limits.isUnsaved && !isSmallProject(program)) return { reason: "unsaved" };
      if (isForeign ? isErrorInOwnProject(host, program, node) : isReportedAsError(program, node))
        return { reason: "unresolved", name };
    }
  }
  return undefined;
}

/** A referenced project has globals and ambient modules of its own. */
function isErrorInOwnProject(host: Host, program: ts.Program, node: ts.Node): boolean {
  const { fileName, text } = node.getSourceFile();
  const project = findProjectOf(getReferencedProjects(program), fileName);
  const home = project && buildReferenced(host, program, project, [fileName], new Map([[fileName, text]]), "names");
  home?.getTypeChecker();
  const same = home && findSameNode(home, node);
  return (
    home !== undefined &&
    same !== undefined &&
    findUnresolvedName(home, same) !== undefined &&
    isReportedAsError(home, same)
  );
}
