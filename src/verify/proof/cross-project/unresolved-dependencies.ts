// Whether a change rests on code that is not there yet.
import ts from "typescript";
import type { Limits } from "../../../analysis/search-context.js";
import { findUnresolvedName, isMissed } from "../../../analysis/types/unresolved-names.js";
import { isReferencedSource, isSmallProject } from "../../../compiler/source-files.js";
import { findTwin } from "../../../compiler/syntax.js";
import type { Host } from "../../../host/host.js";
import { buildReferenced, findProjectOf } from "../../../workspace/build-output/referenced-projects.js";
import type { Doubt } from "../../verdict.js";

/** A name that no program resolves. One that some do is lost only under a tsconfig that fails anyway. */
export function findLostName(
  host: Host,
  grounds: ReadonlyMap<ts.Program, ReadonlySet<ts.Node>>,
  limits: Limits,
): Doubt | undefined {
  const isFoundIn = (program: ts.Program, node: ts.Node): boolean => {
    const { fileName, text } = node.getSourceFile();
    const twin = program.getSourceFile(fileName)?.text === text ? findTwin(program, node) : undefined;
    return twin !== undefined && findUnresolvedName(program, twin) === undefined;
  };
  for (const [program, nodes] of grounds) {
    // A lost import says more than the members that are missing for it.
    const ordered = [...nodes].sort((left, right) => Number(ts.isIdentifier(left)) - Number(ts.isIdentifier(right)));
    for (const node of ordered) {
      const name = findUnresolvedName(program, node);
      if (name === undefined || [...grounds.keys()].some((other) => isFoundIn(other, node))) continue;
      const isForeign = isReferencedSource(program, node.getSourceFile());
      if (isForeign && limits.isUnsaved && !isSmallProject(program)) return { reason: "unsaved" };
      if (isForeign ? isMissedAtHome(host, program, node) : isMissed(program, node)) return { reason: "lost", name };
    }
  }
  return undefined;
}

/** A referenced project has globals and ambient modules of its own. */
function isMissedAtHome(host: Host, program: ts.Program, node: ts.Node): boolean {
  const { fileName, text } = node.getSourceFile();
  const project = findProjectOf(program, fileName);
  const home = project && buildReferenced(host, program, project, [fileName], new Map([[fileName, text]]), "names");
  home?.getTypeChecker();
  const twin = home && findTwin(home, node);
  return (
    home !== undefined && twin !== undefined && findUnresolvedName(home, twin) !== undefined && isMissed(home, twin)
  );
}
