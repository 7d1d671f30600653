// A program holds a file for as long as one import of it is left, and each of two fixes may remove another.
import ts from "typescript";
import { getAllImporters, getImportedFileNames, getReferencesTo } from "../../../compiler/import-graph.js";
import { declaresAmbientNames } from "../../../compiler/internals.js";
import { isOwnFile, isProjectFile } from "../../../compiler/source-files.js";
import { getNames } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";

/** The files whose own fixes could, beside the trial's, take globals or an emitted source out of the program. */
export function findRemainingImporters(trial: Trial): ts.SourceFile[] {
  const program = trial.before;
  const roots = new Set(program.getRootFileNames());
  const listImports = (file: ts.SourceFile): ts.SourceFile[] =>
    [...getImportedFileNames(program, file).values()].flatMap((name) => program.getSourceFile(name) ?? []);
  const isAtRisk = (file: ts.SourceFile): boolean =>
    !roots.has(file.fileName) &&
    !getAllImporters(program, file).some((each) => roots.has(each.fileName) && keepsImport(program, each, file));
  const loaded = new Set(
    trial.editedFiles.flatMap((file) => {
      const kept = new Set(getImportedFileNames(trial.after, trial.fileAfter(file)).values());
      return listImports(file).filter((imported) => !kept.has(imported.fileName) && isAtRisk(imported));
    }),
  );
  for (const file of loaded) for (const imported of listImports(file)) if (isAtRisk(imported)) loaded.add(imported);
  const holders = new Set([...loaded].filter((file) => declaresAmbientNames(file) || isOwnFile(program, file)));
  for (const file of holders) if (isAtRisk(file)) for (const each of getAllImporters(program, file)) holders.add(each);
  return [...holders].filter((file) => isProjectFile(program, file) && trial.isShared(file));
}

/** A fix removes only an import that lists names, all of which stand in types alone. */
function keepsImport(program: ts.Program, importer: ts.SourceFile, file: ts.SourceFile): boolean {
  const isValue = ({ parent }: ts.Node): boolean =>
    ts.isExpression(parent) && !ts.isExpressionWithTypeArguments(parent);
  return getReferencesTo(program, importer, file).some(({ parent }) => {
    const { name, namedBindings } = (ts.isImportDeclaration(parent) && parent.importClause) || {};
    if (!namedBindings || name || !ts.isNamedImports(namedBindings)) return !ts.isLiteralTypeNode(parent);
    return namedBindings.elements.some((element) => getNames(importer, element.name.text).some(isValue));
  });
}
