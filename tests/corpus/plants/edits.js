// What the plants share.
import path from "node:path";
import ts from "typescript";

/** It stands on the line on which a report is expected. */
export const MARK = "/*planted*/";

export function createEdit(folder, node, start, end, text) {
  return { file: path.relative(folder, node.getSourceFile().fileName), start, end, text };
}

/** The name with two letters near its middle swapped, unless it is too short for that. */
export function misspell(name) {
  const index = name.length >> 1;
  const swapped = name.slice(0, index - 1) + name[index] + name[index - 1] + name.slice(index + 1);
  return name.length > 3 && swapped !== name ? swapped : undefined;
}

const MOST_FILES = 30;

/** The first fault that `plant` makes of a node in each file, for some files that are spread evenly over a package. */
export function plantInSomeFiles(sources, plant) {
  const visit = (node) => plant(node) ?? ts.forEachChild(node, visit);
  const faults = sources
    .filter((source) => !source.isDeclarationFile)
    .map(visit)
    .filter(Boolean);
  return faults.filter((_, index) => index % Math.ceil(faults.length / MOST_FILES) === 0);
}
