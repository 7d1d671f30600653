// Finds the places into which the changes of several rewrites of one file flow.
import ts from "typescript";
import { getDependents } from "../../compiler/import-graph.js";
import type { Edit } from "../../edits/edit.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { memoize } from "../../utils/memoize.js";
import { findChangedDependencies, getMeetingPlaces } from "../proof/program/change-dependencies.js";
import type { ChangeExtent } from "../proof/result.js";

export interface Meetings {
  /** The rewrites, split by whether they can meet. */
  groups: readonly (readonly Rewrite[])[];
  /** For each program in which some do, the files with those places, and all that imports them. A global change has none: it meets anywhere. */
  meetingFiles?: ReadonlyMap<ts.Program, ReadonlySet<string>>;
}

export function findMeetings(rewrites: readonly Rewrite[], { changes, globalIn }: ChangeExtent): Meetings {
  if (globalIn.size > 0) return { groups: [rewrites] };
  const groups = new Map(rewrites.map((rewrite) => [rewrite, [rewrite]]));
  const meetingFiles = new Map<ts.Program, Set<string>>();
  const fileName = rewrites[0]?.edits[0]?.file.fileName;
  const getEditors = memoize((node: ts.Node): Rewrite[] =>
    node.getSourceFile().fileName === fileName
      ? rewrites.filter(({ edits }) => edits.some((edit) => showsEdit(node, edit)))
      : [],
  );
  for (const [program, changedNodes] of rewrites.length > 1 ? changes : []) {
    const files = new Set<ts.SourceFile>();
    for (const operation of getMeetingPlaces(program, changedNodes)) {
      const sources = findChangedDependencies(program, operation, changedNodes, (node) => getEditors(node).length > 0);
      const editors = new Set(sources ? [...sources].flatMap(getEditors) : rewrites);
      if (editors.size < 2) continue;
      files.add(operation.getSourceFile());
      const merged = [...new Set([...editors].map((rewrite) => groups.get(rewrite) ?? []))].flat();
      for (const member of merged) groups.set(member, merged);
    }
    const reached = [...files].flatMap((file) => getDependents(program, file));
    if (reached.length > 0) meetingFiles.set(program, new Set(reached.map((file) => file.fileName)));
  }
  return { groups: [...new Set(groups.values())], meetingFiles };
}

/** An edit in the body of a function reaches its callers only by a change of its signature. */
export function showsEdit(node: ts.Node, { start, end }: Edit): boolean {
  const { body } = node as ts.FunctionLikeDeclaration;
  const isInBody = ts.isFunctionLike(node) && body !== undefined && ts.isBlock(body) && body.pos < start;
  return node.pos <= end && start <= node.end && !isInBody;
}
