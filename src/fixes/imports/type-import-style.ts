import ts from "typescript";
import { resolveAlias } from "../../analysis/types/predicates.js";
import { keepsUnusedImports } from "../../compiler/options.js";
import { getProjectFiles } from "../../compiler/source-files.js";
import type { NewImport } from "../../edits/imports.js";
import { getAngularFiles } from "../../frameworks/angular.js";
import { getComponent } from "../../frameworks/components.js";
import { memoize } from "../../utils/memoize.js";

type Marking = NewImport["marking"];

/** How the file marks the types that it imports, or else how the project does. */
export function getTypeImportStyle(program: ts.Program, file: ts.SourceFile): Marking {
  const style = getCommonest(getMarkings(program, file)) ?? getProjectStyle(program) ?? "statement";
  // There, any other form would leave an import in the JavaScript.
  if (keepsUnusedImports(program.getCompilerOptions())) return "statement";
  // A framework's compiler takes an unmarked import for a value's. Svelte emits it, and Angular loads by it.
  const needsMark = getComponent(file) !== undefined || getAngularFiles(program).size > 0;
  return style === "none" && needsMark ? "inline" : style;
}

const MOST_FILES_SAMPLED = 50;

const getProjectStyle = memoize((program: ts.Program): Marking | undefined => {
  const files = getProjectFiles(program).filter(
    (file) => !file.isDeclarationFile && file.statements.some(ts.isImportDeclaration),
  );
  const sample = files
    .toSorted((left, right) => (left.fileName < right.fileName ? -1 : 1))
    .slice(0, MOST_FILES_SAMPLED);
  return getCommonest(sample.flatMap((file) => getMarkings(program, file)));
});

function getMarkings(program: ts.Program, file: ts.SourceFile): Marking[] {
  const checker = program.getTypeChecker();
  return file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    const bindings = importClause?.namedBindings;
    if (!bindings || !ts.isNamedImports(bindings)) return [];
    return bindings.elements.flatMap((element): Marking[] => {
      if (ts.isTypeOnlyImportDeclaration(element)) return [element.isTypeOnly ? "inline" : "statement"];
      const symbol = checker.getSymbolAtLocation(element.name);
      return symbol && !(resolveAlias(checker, symbol).flags & ts.SymbolFlags.Value) ? ["none"] : [];
    });
  });
}

function getCommonest(markings: readonly Marking[]): Marking | undefined {
  const count = (wanted: Marking): number => markings.filter((marking) => marking === wanted).length;
  const styles: Marking[] = ["statement", "inline", "none"];
  return markings.length > 0 ? styles.sort((left, right) => count(right) - count(left))[0] : undefined;
}
