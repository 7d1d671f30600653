// Code outside the program that may read an exported literal.
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import type { Destination } from "../../src/analysis/usage/destinations.js";
import { isVisibleOutsideFile } from "../../src/analysis/usage/references.js";
import { getImporters, getReferencesTo } from "../../src/compiler/import-graph.js";
import { getNames, hasModifier } from "../../src/compiler/syntax.js";
import { getSourceName } from "../../src/frameworks/components.js";
import { lazy } from "../../src/utils/memoize.js";
import { readText } from "../../src/workspace/consumers/mentions.js";
import { findUsersOutside } from "../../src/workspace/consumers/outside-files.js";
import { isPublished } from "../../src/workspace/consumers/published.js";
import { getWorkspace } from "../../src/workspace/discovery/workspace.js";

export type Export = Extract<Destination, { kind: "export" }>["name"];

/**
 * If code that the program lacks can get at one of the declarations, a function that tells whether such code may name a key.
 * That is a template, a file of another tsconfig, a framework that loads a default export, or a user of the package.
 */
export function findUnseenWords(
  context: SearchContext,
  names: readonly Export[],
): ((key: string) => boolean) | undefined {
  const { host, program, cwd } = context;
  const exposed = names.filter(
    (name) => ts.isExportAssignment(name) || isVisibleOutsideFile(program.getTypeChecker(), name),
  );
  const findUsers = (name: Export): string[] | undefined => {
    const file = name.getSourceFile();
    const workspace = getWorkspace(host, program, getSourceName(file), cwd);
    return workspace && findUsersOutside(workspace, { program, file, name: getText(name) });
  };
  const getOutside = lazy(() => exposed.map(findUsers));
  const getTexts = lazy(() => [
    ...names.flatMap((name) => findTemplate(context, name) ?? []),
    ...getOutside().flatMap((users = []) => users.map((user) => readText(host, user))),
  ]);
  const isUnseen =
    exposed.some((name) => hasUnlistedUsers(context, name)) ||
    getTexts().length > 0 ||
    getOutside().includes(undefined);
  return isUnseen ? (key) => getTexts().some((each) => each.includes(key)) : undefined;
}

function getText(name: Export): string {
  return ts.isExportAssignment(name) ? "default" : name.text;
}

function findTemplate({ component, file }: SearchContext, name: Export): string | undefined {
  if (!component || component.isPreview || name.getSourceFile() !== file) return undefined;
  const template = component.source.replace(/<script\b[^]*?<\/script>/g, "");
  return template.includes(getText(name)) ? template : undefined;
}

/** Whether code may get at it without naming it, or from outside the workspace. */
function hasUnlistedUsers({ host, program, cwd }: SearchContext, name: Export): boolean {
  const file = name.getSourceFile();
  const isDefault =
    ts.isExportAssignment(name) ||
    hasModifier(name.parent, ts.SyntaxKind.DefaultKeyword) ||
    getNames(file, name.text).some(({ parent }) => ts.isExportAssignment(parent));
  return (
    ts.isClassElement(name.parent) ||
    isModuleTakenWhole(program, file) ||
    (isDefault && getImporters(program, file).length === 0) ||
    isPublished(host, program, file, cwd)
  );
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
