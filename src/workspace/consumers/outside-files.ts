// Finds, by their text, the files outside a program that may use one of its declarations.
import ts from "typescript";
import { getDependents, getImporters } from "../../compiler/import-graph.js";
import { getDeclaredNames } from "../../compiler/syntax.js";
import { getSourceName, getSourceText, isComponentName } from "../../frameworks/components.js";
import { memoize } from "../../utils/memoize.js";
import { findDependents } from "../discovery/dependent-projects.js";
import { selectDependents } from "../discovery/follow-imports.js";
import { findImportsOf, isBundle } from "../discovery/import-index.js";
import { findOutputOwner } from "../discovery/output-folders.js";
import type { Workspace } from "../discovery/workspace.js";
import { findSourceFile } from "../programs/build-program.js";
import { isAmbient } from "../programs/import-stubs.js";
import { mayTakeExport, mentionsName, readText } from "./mentions.js";

/** An export, a member or a global, by the file that declares it. */
export interface Declared {
  program: ts.Program;
  file: ts.SourceFile;
  name: string;
}

export type FileTest = (fileName: string) => boolean;

/** Past so many sources, the imports say which of them are read. */
const MOST_READ = 10_000;
/** And past so many that have a name, which of those are parsed. */
const MOST_PARSED = 20;

/** Of the files that have it under its own name, `isWanted` picks some. */
export function findUsersOutside(workspace: Workspace, declared: Declared, isWanted: FileTest = () => true): string[] {
  const [{ host }, { program, file, name }] = [workspace, declared];
  const [fileName, global, mayUse] = [getSourceName(file), isGlobal(declared), getUseTest(declared)];
  const dependents = findDependents(workspace, [fileName]);
  const isComponent = (each: string): boolean => isComponentName(each) || /\.(?:astro|mdx)$/.test(each);
  const outsiders = [...new Set([...dependents, ...(global ? [...workspace.sources].filter(isComponent) : [])])].filter(
    (each) => isOutsider(workspace, program, each),
  );
  if (outsiders.length === 0) return [];
  const texts = [...dependents].map((each) => program.getSourceFile(each)?.text ?? readText(host, each));
  const otherNames = findOtherNames(name, texts);
  const importers = new Set(
    findImportsOf(workspace, fileName)
      .flat()
      .map(({ importer }) => importer),
  );
  return outsiders.filter(
    (each) =>
      ([name, ...otherNames].includes("default") && importers.has(each)) ||
      (mayUse(host, each, name) && isWanted(each)) ||
      otherNames.some((other) => mayUse(host, each, other)),
  );
}

/**
 * The same, where it can without the index of all imports, which costs a tenth of a first lint. It then misses what git
 * ignores, and what gets there only by another tsconfig's reading of the program's own imports.
 */
export function findPlainUsers(workspace: Workspace, declared: Declared, isWanted: FileTest = () => true): string[] {
  const isPlain = declared.name !== "default" && workspace.sources.size <= MOST_READ && !isGlobal(declared);
  return (
    (isPlain ? findFewUsers(workspace, declared, isWanted) : undefined) ??
    findUsersOutside(workspace, declared, isWanted)
  );
}

function findFewUsers(workspace: Workspace, declared: Declared, isWanted: FileTest): string[] | undefined {
  const [{ host }, { program, file, name }, mayUse] = [workspace, declared, getUseTest(declared)];
  const mentioning = getUnheldSources(workspace)(program).filter((each) => mentionsName(host, each, name));
  const passing = getDependents(program, file);
  const texts = [...passing.map(getSourceText), ...mentioning.map((each) => readText(host, each))];
  if (mentioning.length > MOST_PARSED || findOtherNames(name, texts).length > 0) return undefined;
  const users = mentioning.filter(
    (each) => isOutsider(workspace, program, each) && mayUse(host, each, name) && isWanted(each),
  );
  const isHeld = (each: string): boolean => findSourceFile(program, each) !== undefined;
  return users.length > 0 ? selectDependents(workspace, users, passing.map(getSourceName), isHeld) : [];
}

function isGlobal({ program, file, name }: Declared): boolean {
  return (
    !ts.isExternalModule(file) ||
    getImporters(program, file).some((each) => isAmbient(each) && each.text.includes(name))
  );
}

function getUseTest(declared: Declared): typeof mentionsName {
  const isExport = declared.file.statements.some((statement) => getDeclaredNames(statement).includes(declared.name));
  return isExport && !isGlobal(declared) ? mayTakeExport : mentionsName;
}

const getUnheldSources = memoize((workspace: Workspace) =>
  memoize((program: ts.Program) =>
    [...workspace.sources].filter((each) => !findSourceFile(program, each) && !isBundle(workspace, each)),
  ),
);

function isOutsider(workspace: Workspace, program: ts.Program, fileName: string): boolean {
  return (
    !findSourceFile(program, fileName) &&
    !/\.d\.[cm]?ts$/.test(fileName) &&
    findOutputOwner(workspace, fileName) === undefined
  );
}

/** The names that `export { name as other }` or `export default name` give it in some texts. */
function findOtherNames(name: string, texts: readonly string[]): string[] {
  const names = new Set([name]);
  for (const known of names) {
    const escaped = known.replace(/[^\w]/g, "\\$&");
    const renaming = new RegExp(
      `export\\s*\\{[^}]*(?<![\\w$])${escaped}\\s+as\\s+([\\w$]+)|export\\s+(default)\\s+${escaped}(?![\\w$])`,
      "g",
    );
    for (const text of known === "default" ? [] : texts.filter((each) => each.includes(known)))
      for (const [, other, fallback = ""] of text.matchAll(renaming)) names.add(other ?? fallback);
  }
  return [...names].slice(1);
}
