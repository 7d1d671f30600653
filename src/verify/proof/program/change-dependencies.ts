// The dependencies of a change: the code whose types flow into the places where it shows.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import { findNearTypeDependencies, findTypeDependencies } from "../../../analysis/usage/type-dependencies.js";
import {
  findAll,
  getCallOf,
  getEnclosingOperation,
  getNodeAt,
  getReturnStatements,
  isAccess,
  withReceiver,
} from "../../../compiler/syntax.js";
import { findSuppressedLines, listWordStarts } from "../../../edits/directives.js";
import type { Trial } from "../../trial.js";

/**
 * The operations that use changed nodes. `table.key` is none: it either ends the change or is a changed node itself.
 * Where `table[key]` ends it, that lookup is the operation.
 */
function getOperationsUsing(changedNodes: Iterable<ts.Node>): ts.Node[] {
  const changed = new Set(changedNodes);
  const getOperations = (node: ts.Node): ts.Node[] => {
    const value = withReceiver(node);
    const { parent } = value;
    if (!isAccess(parent) || parent.expression !== value || getCallOf(parent)) return [toOperation(node)];
    if (ts.isPropertyAccessExpression(parent)) return [];
    const endsChange = !changed.has(parent) && tsutils.getAccessKind(parent) === tsutils.AccessKind.Read;
    return [endsChange ? parent : toOperation(node)];
  };
  return [...new Set([...changed].flatMap(getOperations))];
}

/** Those, and the operations on a receiver that differs only where it is narrowed. Another fix may narrow it further. */
export function getMeetingPlaces(program: ts.Program, changedNodes: ReadonlySet<ts.Node>): ts.Node[] {
  const checker = program.getTypeChecker();
  const isNarrowedReceiver = (node: ts.Node): boolean => {
    const value = withReceiver(node);
    if (!ts.isMemberName(node) || !isAccess(value.parent) || value.parent.expression !== value) return false;
    const symbol = checker.getSymbolAtLocation(node);
    const declaration = symbol && resolveAlias(checker, symbol).valueDeclaration;
    const name = declaration && ts.getNameOfDeclaration(declaration);
    return name !== undefined && !changedNodes.has(name);
  };
  return [
    ...new Set([
      ...getOperationsUsing(changedNodes),
      ...[...changedNodes].filter(isNarrowedReceiver).map(toOperation),
      ...[...changedNodes].flatMap(getOperationsSuppressedWith),
    ]),
  ];
}

/** A `@ts-expect-error` needs one error on its line, and each of two fixes may cure another. */
function getOperationsSuppressedWith(node: ts.Node): ts.Node[] {
  const file = node.getSourceFile();
  return findSuppressedLines(file, toOperation(node))
    .flatMap((line) => listWordStarts(file, line).map((position) => toOperation(getNodeAt(file, position))))
    .filter((each) => !ts.isSourceFile(each));
}

/** All code in which another fix can meet the changed nodes. Nothing, if there is too much of it. */
export function findDependenciesOfChange(
  program: ts.Program,
  changedNodes: ReadonlySet<ts.Node>,
  mostFiles = Infinity,
): Set<ts.Node> | undefined {
  const operations = getMeetingPlaces(program, changedNodes);
  // A lookup that ends the change has the same type whatever the code around it does.
  const scopes = operations.flatMap((operation) =>
    isAccess(operation) ? [] : [...getScope(operation), ...getDeclarationsAround(program.getTypeChecker(), operation)],
  );
  const files = new Set<ts.SourceFile>();
  const isWithinCount = (source: ts.Node): boolean => files.add(source.getSourceFile()).size <= mostFiles;
  const sources = findTypeDependencies(
    program,
    [...operations, ...operations.flatMap(getDemands), ...scopes],
    isWithinCount,
  );
  return files.size > mostFiles ? undefined : sources;
}

/**
 * The code around an operation that may narrow its values or give them a context. No list of the ways in which it does is
 * complete, so it all counts: the functions around it, and the statements that run before them at the top level.
 */
function getScope(operation: ts.Node): ts.Node[] {
  const scope: ts.Node[] = [];
  let outer = operation;
  for (; !ts.isSourceFile(outer) && !ts.isSourceFile(outer.parent); outer = outer.parent) {
    const { body, type, parameters = [] } = outer.parent as Partial<ts.FunctionLikeDeclaration>;
    if (outer === body) scope.push(outer, ...parameters, ...(type ? [type] : []));
    // The search from a function's body does not enter markup.
    if (ts.isJsxExpression(outer.parent) || ts.isJsxSpreadAttribute(outer.parent)) scope.push(outer);
  }
  if (ts.isFunctionDeclaration(outer)) return scope;
  const runs = (statement: ts.Statement): boolean =>
    (statement === outer && !ts.isClassDeclaration(outer)) ||
    (statement.pos < outer.pos && !ts.isDeclarationStatement(statement) && !ts.isVariableStatement(statement));
  return [...scope, ...operation.getSourceFile().statements.filter(runs)];
}

/** All declarations of the statement around an operation. The compiler checks overloads, members and merged parts against each other. */
function getDeclarationsAround(checker: ts.TypeChecker, operation: ts.Node): ts.Node[] {
  const declarations: ts.Node[] = [];
  for (let outer = operation; !ts.isSourceFile(outer); outer = outer.parent) {
    const { name } = outer as ts.NamedDeclaration;
    const isMergeable = ts.isDeclarationStatement(outer) || ts.isClassExpression(outer);
    if (isMergeable) declarations.push(...((name && checker.getSymbolAtLocation(name)?.declarations) ?? [outer]));
  }
  return declarations;
}

/** The edited or changed code whose types flow into an operation. What keeps its type passes no change on. */
export function findChangedDependencies(
  program: ts.Program,
  operation: ts.Node,
  changedNodes: ReadonlySet<ts.Node>,
  isEdited: (node: ts.Node) => boolean,
): Set<ts.Node> | undefined {
  const passesOn = (source: ts.Node): boolean => {
    if (ts.isFunctionLike(source))
      return [source, ...source.parameters.map(({ name }) => name)].some((node) => changedNodes.has(node));
    const isVariable = ts.isVariableDeclaration(source) || ts.isParameter(source) || ts.isPropertyDeclaration(source);
    return isVariable && ts.isMemberName(source.name) ? changedNodes.has(source.name) : true;
  };
  return findTypeDependencies(
    program,
    [operation, ...getDemands(operation)],
    (source) => passesOn(source) || isEdited(source),
  );
}

function toOperation(node: ts.Node): ts.Node {
  return ts.isStatement(node) || ts.isClassElement(node) ? node : getEnclosingOperation(node);
}

export function getEditedOperations(trial: Trial): ts.Node[] {
  return trial.editedFiles.flatMap((file) =>
    trial.getEdits(file).map(({ start }) => toOperation(getNodeAt(file, start))),
  );
}

/** The type dependencies of some operations, and of the types that they are checked against. Nothing, if there are too many. */
export function findDependencies(program: ts.Program, operations: readonly ts.Node[]): Set<ts.Node> | undefined {
  return findTypeDependencies(program, [...operations, ...operations.flatMap(getDemands)]);
}

/** What an operation is checked or merged with outside itself: its class's bases and signatures, and its function's other results. */
function getDemands(operation: ts.Node): readonly ts.Node[] {
  const getSetters = (node: ts.Node): ts.Node[] =>
    ts.isGetAccessor(node) && ts.isClassLike(node.parent) ? node.parent.members.filter(ts.isSetAccessor) : [];
  const results = ts.isFunctionLike(operation) && operation.type ? getResults(operation) : [];
  if (ts.isClassElement(operation) && ts.isClassLike(operation.parent)) {
    const { members, heritageClauses = [] } = operation.parent;
    const bound = members.filter((member) => [member, operation].some(ts.isIndexSignatureDeclaration));
    return [...heritageClauses, ...bound, ...results];
  }
  const owner = ts.findAncestor(operation.parent, ts.isFunctionLike) as ts.FunctionLikeDeclaration | undefined;
  if (!owner || !(ts.isReturnStatement(operation) || owner.asteriskToken)) return results;
  return owner.type ? [owner.type] : [...getSetters(owner), ...getResults(owner)];
}

function getResults(owner: ts.SignatureDeclaration): ts.Node[] {
  const { body, asteriskToken } = owner as ts.FunctionLikeDeclaration;
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  return [...getReturnStatements(body), ...(asteriskToken ? findAll(body, ts.isYieldExpression) : [])];
}

/** The near dependencies in the rewritten program, which hold what the edits come to name. */
export function findNewDependencies(trial: Trial, changedNodes: readonly ts.Node[]): Set<ts.Node> | undefined {
  const findAfter = (operation: ts.Node): ts.Node[] => {
    const file = operation.getSourceFile();
    if (!trial.isEdited(file)) return [operation];
    const isSame = (node: ts.Node): boolean => node.kind === operation.kind;
    return [operation.getStart(), operation.end - 1].flatMap((old) => {
      const position = trial.positionAfter(file, old);
      const node = position === undefined ? undefined : getNodeAt(trial.fileAfter(file), position);
      return ts.findAncestor(node, isSame) ?? [];
    });
  };
  const written = trial.editedFiles.flatMap((file) =>
    trial
      .getEdits(file)
      .flatMap(({ newStart, text }) =>
        [newStart, newStart + text.length - 1].map((position) =>
          toOperation(getNodeAt(trial.fileAfter(file), position)),
        ),
      ),
  );
  const operations = [...getOperationsUsing(changedNodes).flatMap(findAfter), ...written];
  const near = operations.filter((operation) => !ts.isSourceFile(operation));
  return findNearTypeDependencies(trial.after, [...near, ...near.flatMap(getDemands)]);
}
