// Code that may read a property although the type under which it gets the literal lacks it.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasOwnStructure, isCallable } from "../../src/analysis/types/predicates.js";
import { getTypesAt } from "../../src/analysis/types/value-paths.js";
import { walkTypes } from "../../src/analysis/types/walk.js";
import { DestinationSearch } from "../../src/analysis/usage/destinations.js";
import { getDependents } from "../../src/compiler/import-graph.js";
import { declaresAmbientNames } from "../../src/compiler/internals.js";
import { getProjectFiles, isProjectFile } from "../../src/compiler/source-files.js";
import { getNames, getNodes, isAccess, isAssertion, skipWrappers } from "../../src/compiler/syntax.js";
import { memoize } from "../../src/utils/memoize.js";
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
  return findFilesThatSee(program, types).some((file) => {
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

/** Whether code anywhere turns a value of such a type into text, or lists its keys, also as a part of another. */
export function isSerialised(program: ts.Program, targets: readonly Target[]): boolean {
  const types = targets.flatMap((target) => target.types);
  const files = new Set(getHomes(types).flatMap((home) => getDependents(program, home)));
  return [...files].some((file) =>
    getSerialisedTypes(program)(file).some((each) => types.some((type) => isSameShape(each, type))),
  );
}

/** The files that declare the members of some types. */
function getHomes(types: readonly ts.Type[]): ts.SourceFile[] {
  const members = types.flatMap((type) => type.getProperties());
  return [...new Set(members.flatMap(({ declarations = [] }) => declarations.map((each) => each.getSourceFile())))];
}

/** The files that can hold a value of these types, nearest first. */
function findFilesThatSee(program: ts.Program, types: readonly ts.Type[]): readonly ts.SourceFile[] {
  const homes = getHomes(types);
  return homes.length > 0 && homes.every((home) => isProjectFile(program, home) && !declaresAmbientNames(home))
    ? [...new Set(homes.flatMap((home) => getDependents(program, home)))]
    : getProjectFiles(program);
}

const MOST_LEVELS = 3;
const MOST_PARTS = 300;

const getSerialisedTypes = memoize((program: ts.Program) =>
  memoize((file: ts.SourceFile): ts.Type[] => {
    const checker = program.getTypeChecker();
    const getParts = (type: ts.Type, depth: number): readonly ts.Type[] => {
      if (type.isUnion()) return type.types;
      if (depth > MOST_LEVELS || !hasOwnStructure(type) || isCallable(type)) return [];
      const entries = checker.getIndexInfosOfType(type).map((signature) => signature.type);
      return checker.isArrayLikeType(type)
        ? entries
        : [...entries, ...type.getProperties().map((member) => checker.getTypeOfSymbol(member))];
    };
    return (
      /stringify|Object\.(?:keys|entries|values)/.test(file.text) ? getNodes(file, ts.isCallExpression) : []
    ).flatMap(({ expression, arguments: [value] }) => {
      const name =
        ts.isPropertyAccessExpression(expression) && ts.isIdentifier(expression.expression) ? expression.getText() : "";
      if (!value || !/\.stringify$|^Object\.(?:keys|entries|values)$/.test(name)) return [];
      const type = checker.getTypeAtLocation(value);
      return name.endsWith("stringify")
        ? [...walkTypes([type], getParts, MOST_PARTS)].filter((each) => each !== undefined)
        : [type];
    });
  }),
);

/** The same type, or one that is derived from the same declaration. */
function isSameShape(one: ts.Type, other: ts.Type): boolean {
  const declarations = new Set(other.getProperties().flatMap((member) => member.declarations ?? []));
  return (
    one === other ||
    (hasOwnStructure(one) &&
      one.getProperties().some((member) => member.declarations?.some((each) => declarations.has(each))))
  );
}
