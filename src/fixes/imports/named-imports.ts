import ts from "typescript";
import type { SearchContext } from "../../analysis/search-context.js";
import { resolveAlias } from "../../analysis/types/predicates.js";
import { getImportedFileNames } from "../../compiler/import-graph.js";
import { getNodes } from "../../compiler/syntax.js";
import type { Edit } from "../../edits/edit.js";
import { addImport, type NewImport } from "../../edits/imports.js";
import { getFreeName } from "./free-names.js";
import type { NamedModule } from "./module-specifiers.js";

export interface Wanted {
  module: NamedModule;
  name: string;
  /** Where the name will be used. */
  at: ts.Node;
  /** For a type, how a new import is marked. */
  marking?: NewImport["marking"];
}

/** The module's export of that name, if the program holds the module. */
export function findExport(
  { program, checker }: SearchContext,
  { fileName }: NamedModule,
  name: string,
): { isKnown: boolean; symbol?: ts.Symbol } {
  const source = fileName === undefined ? undefined : program.getSourceFile(fileName);
  const module = source && checker.getSymbolAtLocation(source);
  const symbol = module && checker.tryGetMemberInModuleExports(name, module);
  return {
    isKnown: module !== undefined && !module.exports?.has(ts.InternalSymbolName.ExportEquals),
    symbol: symbol && resolveAlias(checker, symbol),
  };
}

/** The name by which the file can use an export, and the edits that import it if it has not yet. */
export function provideImport(
  context: SearchContext,
  { module, name, at, marking }: Wanted,
): { name: string; edits: Edit[] } {
  const { program, checker, file } = context;
  const exported = findExport(context, module, name).symbol;
  const own = exported?.declarations?.find((declaration) => declaration.getSourceFile() === file);
  if (own || module.fileName === file.fileName)
    return { name: ts.getNameOfDeclaration(own)?.getText() ?? name, edits: [] };
  const existing = getNodes(file, ts.isImportSpecifier).find((element) => {
    const symbol = checker.getSymbolAtLocation(element.name);
    if (!symbol || (!marking && ts.isTypeOnlyImportDeclaration(element))) return false;
    const meaning = marking ? ts.SymbolFlags.Type : ts.SymbolFlags.Value;
    if (checker.resolveName(element.name.text, at, meaning | ts.SymbolFlags.Alias, true) !== symbol) return false;
    if (exported) return resolveAlias(checker, symbol) === exported;
    const specifier = (element.parent.parent.parent.moduleSpecifier as ts.StringLiteral).text;
    const isFromModule =
      specifier === module.specifier || getImportedFileNames(program, file).get(specifier) === module.fileName;
    return isFromModule && (element.propertyName ?? element.name).text === name;
  });
  if (existing) return { name: existing.name.text, edits: [] };
  const local = getFreeName(context, name);
  return {
    name: local,
    edits: [addImport(file, { name, local, specifier: module.specifier, marking: marking ?? "none" })],
  };
}
