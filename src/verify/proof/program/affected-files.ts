// The induction of the proof: which files a trial can affect, by what the compiler says of their exports.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getAllImporters, mayImportAny } from "../../../compiler/import-graph.js";
import {
  declaresAmbientNames,
  getAmbientSymbols,
  getMergedSymbol,
  getModuleSymbol,
} from "../../../compiler/internals.js";
import { getProjectFiles } from "../../../compiler/source-files.js";
import { memoize } from "../../../utils/memoize.js";
import { TypeIdentity } from "../../compare/types/identity.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";
import { createPublicIdentity } from "./private-members.js";

export interface Affected {
  /** Edited files first. No type or error can change in any other. */
  files: ReadonlySet<ts.SourceFile>;
  /** For each of them, the exports that differ. */
  exports: ReadonlyMap<ts.SourceFile, ReadonlySet<string>>;
  /** Something differs that needs no import. */
  isGlobal: boolean;
  /** The globals that differ, and the members of global namespaces and of augmented modules that do. */
  ambientSymbols: readonly ts.Symbol[];
  /** It looks into the declarations of those files. */
  identity: TypeIdentity;
  /** The same, but blind to the private members that show only by name. */
  publicIdentity: TypeIdentity;
}

/** Starts from some of the edited files. Gives nothing if more than `limit` files are affected. */
export function findAffected(trial: Trial, edited: readonly ts.SourceFile[], limit: number): Affected | undefined {
  const program = trial.before;
  const files = new Set(edited);
  let isGlobal = listAmbientFiles(trial.before) !== listAmbientFiles(trial.after);
  for (;;) {
    if (isGlobal) for (const file of getProjectFiles(program)) files.add(file);
    if (files.size > limit) return undefined;
    // An export also differs if a type that it leads to does, so each round compares anew, with the files found so far.
    const fileNames = new Set([...files, ...trial.editedFiles].map(({ fileName }) => fileName));
    const isAffected = (fileName: string): boolean => fileNames.has(fileName);
    const identity = new TypeIdentity(trial, { isAffected });
    const exports = new Map([...files].map((file) => [file, findDifferingExports(trial, identity, file)]));
    const wasGlobal = isGlobal;
    const ambientSymbols = [...new Set([...files].flatMap((file) => findDifferingAmbient(trial, identity, file)))];
    isGlobal ||= ambientSymbols.length > 0;

    const count = files.size;
    for (const [file, names] of exports) {
      for (const importer of names.size > 0 ? getAllImporters(program, file) : []) {
        if (!files.has(importer) && mayImportAny(program, importer, file, names)) files.add(importer);
      }
    }
    if (files.size > count || isGlobal !== wasGlobal) continue;
    const publicIdentity = createPublicIdentity(trial, isAffected);
    return { files, exports, isGlobal, ambientSymbols, identity, publicIdentity };
  }
}

/** Whether something differs in one program that stays the same in another. */
export function reachesFurther(one: Affected, other: Affected): boolean {
  const list = ({ exports }: Affected): string[] =>
    [...exports].flatMap(([{ fileName }, names]) => [...names].map((name) => `${fileName}\n${name}`));
  const known = new Set(list(other));
  return (one.isGlobal && !other.isGlobal) || list(one).some((name) => !known.has(name));
}

/** A declaration file exports all that it declares, and a barrel may get the same name from another fix. */
export function findNewExport(trial: Trial, file: ts.SourceFile): Fault | undefined {
  const list = (program: ts.Program, source: ts.SourceFile): ts.__String[] => [
    ...(getModuleSymbol(program.getTypeChecker(), source)?.exports?.keys() ?? []),
  ];
  const known = new Set(list(trial.before, file));
  const name = list(trial.after, trial.fileAfter(file)).find((each) => !known.has(each));
  return name && { kind: "type", file, position: 0, message: `The file would come to export \`${String(name)}\`.` };
}

function findDifferingExports(trial: Trial, identity: TypeIdentity, file: ts.SourceFile): Set<string> {
  const before = getModuleSymbol(trial.before.getTypeChecker(), file);
  const after = getModuleSymbol(trial.after.getTypeChecker(), trial.fileAfter(file));
  if (!before || !after) return new Set(before === after ? [] : [ts.InternalSymbolName.ExportEquals]);
  const names = identity.findDifferingExports(before, after);
  return names.size > 0 ? new Set([...names, ...findTakersOfThis(trial.before.getTypeChecker(), before)]) : names;
}

/** A function that is called on its module's namespace gets all other exports as `this`. */
function findTakersOfThis(checker: ts.TypeChecker, module: ts.Symbol): string[] {
  const takesThis = (symbol: ts.Symbol): boolean =>
    tsutils.getCallSignaturesOfType(checker.getTypeOfSymbol(symbol)).some(({ thisParameter }) => thisParameter);
  return checker.getExportsOfModule(module).flatMap((symbol) => (takesThis(symbol) ? symbol.name : []));
}

function findDifferingAmbient(trial: Trial, identity: TypeIdentity, file: ts.SourceFile): ts.Symbol[] {
  const list = (program: ts.Program, source: ts.SourceFile): ts.Symbol[] =>
    getAmbientSymbols(source).map((symbol) => getMergedSymbol(program.getTypeChecker(), symbol));
  const [before, after] = [list(trial.before, file), list(trial.after, trial.fileAfter(file))];
  return (after.length > before.length ? after : before).flatMap((symbol, index) => {
    const [was, is] = [before[index], after[index]];
    if (identity.isSameSymbol(was, is)) return [];
    if (!was || !is || !(was.flags & ts.SymbolFlags.Module)) return was ?? symbol;
    const names = identity.findDifferingExports(was, is);
    const members = trial.before.getTypeChecker().getExportsOfModule(was);
    return [was, ...members.filter(({ name }) => names.has(name))];
  });
}

/** An import that comes or goes can add or drop such a file, or change the order in which their declarations merge. */
const listAmbientFiles = memoize((program: ts.Program): string =>
  program
    .getSourceFiles()
    .filter(declaresAmbientNames)
    .map(({ fileName }) => fileName)
    .join("\n"),
);
