// Finds the mismatches that a file's interfaces cause in other files, where that takes few checks.
import ts from "typescript";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { narrowToMentions } from "../../../src/analysis/usage/local-reach.js";
import { getReach } from "../../../src/analysis/usage/reach.js";
import { getDependents, getImporters } from "../../../src/compiler/import-graph.js";
import { describeOtherFiles, isJavaScript, isPlainSource, isSmallProject } from "../../../src/compiler/source-files.js";
import { getNodes } from "../../../src/compiler/syntax.js";
import { getSurface } from "../../../src/edits/edit.js";
import { getSourceName } from "../../../src/frameworks/components.js";
import { cacheByKey } from "../../../src/host/caches.js";
import { append } from "../../../src/utils/collections.js";
import { memoize } from "../../../src/utils/memoize.js";
import { findMismatchErrors, hasErrorAround } from "./compiler-errors.js";
import type { Mismatch } from "./mismatch.js";
import { staysInCallees } from "./parameter-types.js";

/** In a project that is not small, a file looks for failing uses only if so few other files can see its interfaces. */
const MOST_USERS = 8;
/** And only in so many characters of their code. */
const MOST_TEXT = 40_000;

/** The code in which a file looks for failing uses of its interfaces. It depends on the program alone. */
const getSearchedRegions = memoize((program: ts.Program) =>
  memoize((home: ts.SourceFile): ReadonlySet<ts.Node> => {
    if (isSmallProject(program)) return new Set(getDependents(program, home).flatMap(({ statements }) => statements));
    const interfaces = getNodes(home, ts.isInterfaceDeclaration);
    // The text of the importers settles most cases, before any of them is indexed.
    const names = new RegExp(`\\b(?:${interfaces.map(({ name }) => name.text.replaceAll("$", "\\$")).join("|")})\\b`);
    if (getImporters(program, home).filter(({ text }) => names.test(text)).length > MOST_USERS) return new Set();
    const leaving = interfaces.filter(
      (each) => !each.members.some(isStringSignature) && !staysInCallees(program, each),
    );
    const { regions, mentions, isCut } = getReach(program, leaving, MOST_USERS + 1, { endsAtCut: true });
    const remote = [...regions].filter((region) => region.getSourceFile() !== home);
    if (isCut || remote.reduce((size, { pos, end }) => size + end - pos, 0) > MOST_TEXT) return new Set();
    const own = [...regions].filter((region) => region.getSourceFile() === home);
    return new Set([...own, ...remote.flatMap((region) => narrowToMentions(region, mentions))]);
  }),
);

function isStringSignature(member: ts.TypeElement): boolean {
  return ts.isIndexSignatureDeclaration(member) && member.parameters[0]?.type?.kind === ts.SyntaxKind.StringKeyword;
}

/** Whether the lint of `home` comes upon this use. The file of the use asks too, so that exactly one of them has the fix. */
export function canFindUse(program: ts.Program, home: ts.SourceFile, use: ts.Node): boolean {
  const file = use.getSourceFile();
  const isSearched = (node: ts.Node): boolean => getSearchedRegions(program)(home).has(node);
  return file === home || (!isFrameworkFile(file) && ts.findAncestor(use, isSearched) !== undefined);
}

/** Such a file is linted in a program that the interface's file does not have. */
function isFrameworkFile(file: ts.SourceFile): boolean {
  return !isPlainSource(getSourceName(file)) || file.fileName.endsWith(".svelte.ts");
}

/** For each file of a project, the state in which it last had no failing use. */
const getCleanStates = cacheByKey<ts.CompilerOptions, Map<string, string>>(() => new Map());

export function findRemoteUses(
  { host, program, file: home, limits }: SearchContext,
  interfaces: readonly ts.InterfaceDeclaration[],
): Map<ts.InterfaceDeclaration, Mismatch[]> {
  const uses = new Map<ts.InterfaceDeclaration, Mismatch[]>();
  if (interfaces.length === 0) return uses;
  const byFile = new Map<ts.SourceFile, ts.Node[]>();
  for (const region of getSearchedRegions(program)(home)) append(byFile, region.getSourceFile(), region);
  const users = [...byFile].filter(([file]) => file !== home && !isJavaScript(file) && !isFrameworkFile(file));
  if (users.length === 0) return uses;

  // While the user types in a large project, the users are checked again only when what they can see has changed.
  const state =
    limits.isUnsaved && !isSmallProject(program) ? describeState(program, home, byFile.get(home) ?? []) : undefined;
  const states = getCleanStates(host, program.getCompilerOptions());
  if (state !== undefined && states.get(home.fileName) === state) return uses;
  for (const [file, regions] of users) {
    if (!isSmallProject(program) && !hasErrorAround(program, file, regions)) continue;
    for (const mismatch of findMismatchErrors(program, file)) {
      const isBlocker = (declaration: ts.Declaration): boolean =>
        mismatch.obstacles.blockers.some(({ symbol }) => symbol.declarations?.includes(declaration));
      for (const declaration of interfaces.filter(isBlocker)) append(uses, declaration, mismatch);
    }
  }
  if (state !== undefined && uses.size === 0) states.set(home.fileName, state);
  return uses;
}

/** The version of each other file, and the text of the statements that lead to the interfaces, without their bodies. */
function describeState(program: ts.Program, home: ts.SourceFile, statements: readonly ts.Node[]): string {
  return JSON.stringify([
    describeOtherFiles(program)(home),
    statements.map((statement) => getSurface(statement, ts.isBlock)),
  ]);
}
