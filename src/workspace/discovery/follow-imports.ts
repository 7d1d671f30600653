// Follows the imports of a few files, where an index of all would cost more.
import { foldCase } from "../../host/file-identity.js";
import { append } from "../../utils/collections.js";
import { memoize } from "../../utils/memoize.js";
import { findModuleFiles, getSpecifiers, listTargetsOf } from "./import-index.js";
import { findTargets, toStem } from "./import-targets.js";
import type { Workspace } from "./workspace.js";

const MOST_FOLLOWED = 200;

/**
 * Those of `importers` that may import one of `fileNames` at any remove, other than through files that `isDeadEnd` picks.
 * Nothing, if the imports lead into too many files, or into a package or a build, which may hold any.
 */
export function selectDependents(
  workspace: Workspace,
  importers: readonly string[],
  fileNames: readonly string[],
  isDeadEnd: (fileName: string) => boolean,
): string[] | undefined {
  const sought = new Set(fileNames.flatMap((fileName) => listTargetsOf(workspace, fileName)).map(foldCase));
  const { byStem, wholes } = getPlaces(workspace);
  const depends = (importer: string): boolean | undefined => {
    const reached = new Set([importer]);
    for (const source of reached) {
      const targets = getSpecifiers(workspace, source).flatMap((each) => findTargets(workspace, source, each));
      if (targets.some((target) => sought.has(foldCase(target)))) return true;
      if (reached.size > MOST_FOLLOWED || targets.some((target) => wholes.has(target))) return undefined;
      for (const next of targets.flatMap(
        (target) => byStem.get(foldCase(target)) ?? findModuleFiles(workspace, target),
      ))
        if (!isDeadEnd(next)) reached.add(next);
    }
    return false;
  };
  const answers = importers.map(depends);
  return answers.includes(undefined) ? undefined : importers.filter((_, index) => answers[index]);
}

const getPlaces = memoize(({ sources, packages, configs }: Workspace) => {
  const byStem = new Map<string, string[]>();
  for (const source of sources) append(byStem, foldCase(toStem(source)), source);
  return { byStem, wholes: new Set([...packages.map(({ folder }) => folder), ...configs.map(({ path }) => path)]) };
});
