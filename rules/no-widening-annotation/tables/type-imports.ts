// Gives a file the name of a declaration for use in a type, imported as the project's other files would.
import ts from "typescript";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { resolveAlias } from "../../../src/analysis/types/predicates.js";
import { getImportedFileNames, getImporters } from "../../../src/compiler/import-graph.js";
import { isOwnFile, isPlainSource, isProjectFile } from "../../../src/compiler/source-files.js";
import { findSameNode } from "../../../src/compiler/syntax.js";
import type { Edit } from "../../../src/edits/edit.js";
import { getSpecifier, type NamedModule } from "../../../src/fixes/imports/module-specifiers.js";
import { findExport, provideImport } from "../../../src/fixes/imports/named-imports.js";
import { getTypeImportStyle } from "../../../src/fixes/imports/type-import-style.js";
import { getSourceName } from "../../../src/frameworks/components.js";
import { findPackage } from "../../../src/host/package-json.js";

/** `declared` may be of another program. `users` are files that get at it already, and so show how. */
export function provideTypeName(
  context: SearchContext,
  declared: ts.Identifier,
  at: ts.Node,
  users: readonly string[],
): { name: string; edits: Edit[] } | undefined {
  const { program, checker, file } = context;
  const same = findSameNode(program, declared);
  const symbol = same && checker.getSymbolAtLocation(same);
  if (!same || !symbol) return undefined;
  const name = declared.text;
  const isIt = (other: ts.Symbol | undefined): boolean =>
    other !== undefined && resolveAlias(checker, other).declarations?.includes(same.parent as ts.Declaration) === true;
  const meaning = symbol.flags & ts.SymbolFlags.Type ? ts.SymbolFlags.Type : ts.SymbolFlags.Value;
  if (isIt(checker.resolveName(name, at, meaning, false))) return { name, edits: [] };
  if (same.getSourceFile() === file || !ts.isExternalModule(file)) return undefined;
  for (const module of findModules(context, same.getSourceFile(), users)) {
    if (isIt(findExport(context, module, name).symbol))
      return provideImport(context, { module, name, at, marking: getTypeImportStyle(program, file) });
  }
  return undefined;
}

/** The modules that may export what `home` declares, with their specifiers, in the order in which a person would try them. */
function* findModules(
  { host, program, file }: SearchContext,
  home: ts.SourceFile,
  users: readonly string[],
): Generator<NamedModule> {
  const listImports = (importer: ts.SourceFile): (NamedModule & { fileName: string })[] =>
    [...getImportedFileNames(program, importer)].map(([specifier, fileName]) => ({ specifier, fileName }));
  const isBare = ({ specifier }: NamedModule): boolean => !specifier.startsWith(".");
  const isHome = ({ fileName }: NamedModule): boolean => fileName === home.fileName;
  const own = listImports(file);
  yield* [...own.filter(isHome), ...own];

  const isBeside =
    isOwnFile(program, home) &&
    isPlainSource(getSourceName(home)) &&
    findPackage(host, home.fileName)?.folder === findPackage(host, file.fileName)?.folder;
  const isAlias = (module: NamedModule & { fileName: string }): boolean => {
    const imported = program.getSourceFile(module.fileName);
    return isBare(module) && imported !== undefined && isProjectFile(program, imported);
  };
  // A file that imports nothing of the project shows no habit of its own.
  if (!isBeside || own.some(isAlias) || own.every(isBare)) {
    const others = [...getImporters(program, home), ...users.flatMap((name) => program.getSourceFile(name) ?? [])];
    const isSamePackage = (other: ts.SourceFile): boolean =>
      findPackage(host, other.fileName)?.folder === findPackage(host, file.fileName)?.folder;
    const bare = others.filter(isSamePackage).flatMap(listImports).filter(isBare);
    yield* [...bare.filter(isHome), ...(isBeside ? [] : bare)];
  }
  if (isBeside) yield { fileName: home.fileName, specifier: getSpecifier(program, file, home.fileName) };
}
