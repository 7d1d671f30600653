// Code outside the program that may read an exported literal.
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import type { Destination } from "../../src/analysis/usage/destinations.js";
import { isVisibleOutsideFile } from "../../src/analysis/usage/references.js";
import { getImporters, getReferencesTo } from "../../src/compiler/import-graph.js";
import { getNames, hasModifier } from "../../src/compiler/syntax.js";
import { readSaved } from "../../src/host/disk.js";
import { findUsersOutside } from "../../src/workspace/consumers/other-users.js";
import { isPublished } from "../../src/workspace/consumers/published.js";

export type Export = Extract<Destination, { kind: "export" }>["name"];

/**
 * If code that the program lacks can get at one of the declarations, a function that tells whether such code may name a key.
 * That is a template, a file of another tsconfig, a framework that loads a default export, or a user of the package.
 */
export function findUnseenWords(
  context: SearchContext,
  names: readonly Export[],
): ((key: string) => boolean) | undefined {
  const { host, program, cwd, component } = context;
  const texts: string[] = [];
  let isUnseen = false;
  for (const name of names) {
    const [file, text] = [name.getSourceFile(), ts.isExportAssignment(name) ? "default" : name.text];
    if (component && !component.isPreview && file === context.file) {
      const template = component.source.replace(/<script\b[^]*?<\/script>/g, "");
      if (template.includes(text)) texts.push(template);
    }
    if (!ts.isExportAssignment(name) && !isVisibleOutsideFile(program.getTypeChecker(), name)) continue;
    const isDefault =
      ts.isExportAssignment(name) ||
      hasModifier(name.parent, ts.SyntaxKind.DefaultKeyword) ||
      getNames(file, text).some(({ parent }) => ts.isExportAssignment(parent));
    const outside = findUsersOutside(host, program, file, text, cwd);
    texts.push(...(outside?.users ?? []).map((user) => readSaved(user) ?? ""));
    isUnseen ||=
      !outside ||
      isModuleTakenWhole(program, file) ||
      ts.isClassElement(name.parent) ||
      isPublished(host, program, file, cwd) ||
      (isDefault && getImporters(program, file).length === 0);
  }
  return isUnseen || texts.length > 0 ? (key) => texts.some((each) => each.includes(key)) : undefined;
}

/** Whether an importer has the module as an object, and does more with it than read its exports by name. */
function isModuleTakenWhole(program: ts.Program, file: ts.SourceFile): boolean {
  return getImporters(program, file)
    .flatMap((importer) => getReferencesTo(program, importer, file))
    .some(({ parent }) => {
      const bindings = ts.isImportDeclaration(parent) ? parent.importClause?.namedBindings : undefined;
      if (!bindings || !ts.isNamespaceImport(bindings)) return ts.isCallExpression(parent);
      return getNames(parent.getSourceFile(), bindings.name.text).some(
        (name) =>
          name !== bindings.name && !ts.isPropertyAccessExpression(name.parent) && !ts.isQualifiedName(name.parent),
      );
    });
}
