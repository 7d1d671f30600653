// Tells the programs in which a file can get other errors than in ours, although none of its exports changes.
import type ts from "typescript";
import { memoizeByFile, readSaved } from "./disk.js";
import { mayBeAmbient } from "./files.js";
import { readWrittenOptions } from "./options.js";
import type { Recipe } from "./programs.js";
import { getNames } from "./syntax.js";

const CHECKS =
  /^(?:strict|no(?:Implicit|Unchecked|Unused|Property)|exactOptional|useUnknown|isolated|verbatim|erasable|declaration$|composite$)/;

function describeChecks(options: ts.CompilerOptions): string {
  return JSON.stringify(
    Object.entries(options)
      .filter(([name]) => CHECKS.test(name))
      .sort(),
  );
}

/** The interfaces that a file may add members to from afar. */
const readMergedNames = memoizeByFile((fileName): string[] => {
  const text = readSaved(fileName) ?? "";
  return mayBeAmbient(text) ? (text.match(/(?<=\binterface\s)[\w$]+/g) ?? []) : [];
});

/** One recipe for each other set of checks, and those with a file that adds to an interface which `files` name. */
export function findVariants(
  program: ts.Program,
  recipes: readonly Recipe[],
  files: readonly ts.SourceFile[],
): Recipe[] {
  if (recipes.length === 0) return [];
  const seen = new Set([describeChecks(readWrittenOptions(program.getCompilerOptions()))]);
  const isNamed = (name: string): boolean => files.some((file) => getNames(file, name).length > 0);
  return recipes.filter(({ options, fileNames }) => {
    const isNew = !seen.has(describeChecks(options));
    seen.add(describeChecks(options));
    return isNew || [...fileNames].some((name) => !program.getSourceFile(name) && readMergedNames(name).some(isNamed));
  });
}
