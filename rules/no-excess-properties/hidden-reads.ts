// Code that may read a property although the type under which it gets the literal lacks it.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { hasOwnStructure } from "../../src/analysis/types/predicates.js";
import { getTypesAt } from "../../src/analysis/types/value-paths.js";
import { DestinationSearch } from "../../src/analysis/usage/destinations.js";
import { isVisibleOutsideFile } from "../../src/analysis/usage/references.js";
import { getImporters, getReferencesTo } from "../../src/compiler/import-graph.js";
import { getProjectFiles } from "../../src/compiler/source-files.js";
import { getNames, getNodes, hasModifier, isAccess, isAssertion, skipWrappers } from "../../src/compiler/syntax.js";
import { readSaved } from "../../src/host/disk.js";
import { findUsersOutside } from "../../src/workspace/consumers/other-users.js";
import { isPublished } from "../../src/workspace/consumers/published.js";
import type { Target } from "./targets.js";

/** What code does with the literal behind the types that it meets. */
export function findTakenBehindTypes(
  program: ts.Program,
  literal: ts.ObjectLiteralExpression,
): { keys: Set<string>; /** It is serialised, listed or handed to what takes anything. */ isTakenWhole: boolean } {
  const checker = program.getTypeChecker();
  const keys = new Set<string>();
  let isTakenWhole = false;
  for (const destination of new DestinationSearch(program, literal, true).follow(literal, [])) {
    if (destination.kind === "read") for (const key of destination.keys ?? []) keys.add(key);
    const types = destination.kind === "slot" ? getTypesAt(checker, destination.type, destination.path) : [];
    for (const { name } of types?.flatMap((type) => type.getProperties()) ?? []) keys.add(name);
    isTakenWhole ||=
      (destination.kind === "read" && !destination.keys) || (types?.some((type) => type.getStringIndexType()) ?? true);
  }
  return { keys, isTakenWhole };
}

/** Whether code anywhere gets at the key of such a value: behind a cast, by a test with `in`, or as a subtype's member. */
export function isReadBehindType(program: ts.Program, key: string, targets: readonly Target[]): boolean {
  const checker = program.getTypeChecker();
  const types = targets.flatMap((target) => target.types);
  const wasTarget = (value: ts.Node): boolean => {
    const node = ts.isExpression(value) ? skipWrappers(value) : value;
    const symbol = checker.getSymbolAtLocation(node);
    // Its declared type, before a guard or a cast made it another.
    const declared = symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(node);
    const { initializer } = (symbol?.valueDeclaration ?? {}) as { initializer?: ts.Expression };
    const sources = [
      declared,
      ...(initializer && isAssertion(initializer) ? [checker.getTypeAtLocation(skipWrappers(initializer))] : []),
    ];
    return sources.flatMap(tsutils.unionConstituents).some((source) => types.some((type) => isSameShape(source, type)));
  };
  return getProjectFiles(program).some((file) => {
    if (!file.text.includes(key)) return false;
    const tested = getNodes(file, ts.isBinaryExpression)
      .filter(
        ({ left, operatorToken }) =>
          operatorToken.kind === ts.SyntaxKind.InKeyword && ts.isStringLiteralLike(left) && left.text === key,
      )
      .map(({ right }) => right);
    const read = getNames(file, key).flatMap(({ parent }): ts.Node[] => {
      if (isAccess(parent)) return [parent.expression];
      const source = ts.isBindingElement(parent) ? parent.parent.parent : undefined;
      return source && ts.isVariableDeclaration(source) && source.initializer ? [source.initializer] : [];
    });
    return [...tested, ...read].some(wasTarget);
  });
}

/** The same type, or one that is derived from the same declaration. */
function isSameShape(one: ts.Type, other: ts.Type): boolean {
  const declarations = new Set(other.getProperties().flatMap((member) => member.declarations ?? []));
  return (
    one === other ||
    (hasOwnStructure(one) &&
      one.getProperties().some((member) => member.declarations?.some((each) => declarations.has(each))))
  );
}

/**
 * If code that the program lacks can get at one of the declarations, a function that tells whether such code may name a key.
 * That is a template, a file of another tsconfig, a framework that loads a default export, or a user of the package.
 */
export function findUnseenWords(
  context: SearchContext,
  names: readonly ts.MemberName[],
): ((key: string) => boolean) | undefined {
  const { host, program, cwd, component } = context;
  const texts: string[] = [];
  let isUnseen = false;
  for (const name of names) {
    const file = name.getSourceFile();
    if (component && !component.isPreview && file === context.file) {
      const template = component.source.replace(/<script\b[^]*?<\/script>/g, "");
      if (template.includes(name.text)) texts.push(template);
    }
    if (!isVisibleOutsideFile(program.getTypeChecker(), name)) continue;
    const isDefault =
      hasModifier(name.parent, ts.SyntaxKind.DefaultKeyword) ||
      getNames(file, name.text).some(({ parent }) => ts.isExportAssignment(parent));
    const outside = findUsersOutside(host, program, file, name.text, cwd);
    texts.push(...(outside?.users ?? []).map((user) => readSaved(user) ?? ""));
    isUnseen ||=
      !outside ||
      isModuleTakenWhole(program, file) ||
      ts.isClassElement(name.parent) ||
      isPublished(host, program, file, cwd) ||
      (isDefault && getImporters(program, file).length === 0);
  }
  return isUnseen || texts.length > 0 ? (key) => texts.some((text) => text.includes(key)) : undefined;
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
