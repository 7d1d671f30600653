import ts from "typescript";
import type { SearchContext } from "../../analysis/search-context.js";
import { getReferenceExpression } from "../../analysis/usage/references.js";
import { getProjectFiles } from "../../compiler/source-files.js";
import { getNames } from "../../compiler/syntax.js";

/** A name that a new top-level declaration can take in the file without meeting another. */
export function getFreeName({ program, checker, file }: SearchContext, wanted: string): string {
  // The top-level names of scripts are global, and each script may be fixed without sight of the others.
  const scripts = ts.isExternalModule(file)
    ? []
    : getProjectFiles(program).filter((other) => !ts.isExternalModule(other) && !other.isDeclarationFile);
  const place = scripts
    .map(({ fileName }) => fileName)
    .sort()
    .indexOf(file.fileName);
  const stem = place > 0 ? `${wanted}_${String(place + 1)}` : wanted;
  const isTaken = (name: string): boolean =>
    getNames(file, name).some((mention) => getReferenceExpression(mention) === mention && !isOfModule(mention)) ||
    // Later code in the file may mean a global of that name.
    checker.resolveName(name, file, ts.SymbolFlags.Value | ts.SymbolFlags.Type, false) !== undefined;
  let name = stem;
  for (let count = 2; isTaken(name); count += 1) name = stem + String(count);
  return name;
}

/** Whether it is the `A` of `import("./a").A`, which is not looked up in the file. */
function isOfModule(name: ts.Node): boolean {
  const { parent } = name;
  return ts.isQualifiedName(parent) ? isOfModule(parent) : ts.isImportTypeNode(parent) && parent.qualifier === name;
}
