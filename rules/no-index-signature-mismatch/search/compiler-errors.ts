// Finds the mismatches that the compiler reports, or would report but for a comment.
import ts from "typescript";
import { getSuppressedErrors } from "../../../src/analysis/files/suppressions.js";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { isCurable } from "../../../src/analysis/types/assignability.js";
import { getCachedErrors } from "../../../src/compiler/diagnostics.js";
import { getErrorsInStatements, getSuppressions } from "../../../src/compiler/internals.js";
import { isSmallProject } from "../../../src/compiler/source-files.js";
import { findAll, getNodeAt } from "../../../src/compiler/syntax.js";
import { memoize } from "../../../src/utils/memoize.js";
import { findFlows } from "./flows.js";
import { type Mismatch, type Place, toPlace } from "./mismatch.js";
import { mayHoldMismatch } from "./prefilter.js";

const MISSING_INDEX_SIGNATURE = 2329;

/** The errors that say that one type does not fit another. */
const RELATION_ERRORS = new Set([
  1360, 2322, 2344, 2345, 2352, 2375, 2379, 2394, 2411, 2412, 2413, 2415, 2416, 2420, 2430, 2677, 2684, 2719, 2769,
  2786,
]);

/** Whether the compiler itself blames a missing index signature. It goes by the code, so any locale will do. */
export function blamesSignature({ code, messageText }: ts.Diagnostic): boolean {
  const blames = (chain: ts.DiagnosticMessageChain): boolean =>
    chain.code === MISSING_INDEX_SIGNATURE || (chain.next?.some(blames) ?? false);
  return code === MISSING_INDEX_SIGNATURE || (typeof messageText !== "string" && blames(messageText));
}

/** Whether the compiler finds an error in the statements around those of the nodes that a cheaper look cannot clear. */
export function hasErrorAround(program: ts.Program, file: ts.SourceFile, nodes: readonly ts.Node[]): boolean {
  const parts = nodes
    .filter((node) => mayHoldMismatch(program, node))
    .map((node) => ts.findAncestor(node, isPart) ?? node);
  // What is awaited at the top level is used in other statements.
  const awaits = (part: ts.Node): boolean =>
    findAll(part, ts.isAwaitExpression).some((node) => !ts.findAncestor(node, ts.isFunctionLike));
  const isInPart = ({ start = 0 }: ts.Diagnostic): boolean => parts.some(({ pos, end }) => pos <= start && start < end);
  return parts.length > 0 && (parts.some(awaits) || getErrorsInStatements(program, file, parts).some(isInPart));
}

/** Whether the part of a file that is searched is worth a look at the file's errors. */
export function mayHoldError(context: SearchContext): boolean {
  const { program, file } = context;
  return (
    isSmallProject(program) ||
    file.statements.some((statement) => context.includes(statement) && mayHoldMismatch(program, statement))
  );
}

function isPart(node: ts.Node): boolean {
  return ts.isSourceFile(node.parent) || (ts.isClassElement(node) && ts.isSourceFile(node.parent.parent));
}

const getWorthChecking = memoize((program: ts.Program) =>
  memoize((file: ts.SourceFile) => isSmallProject(program) || hasErrorAround(program, file, file.statements)),
);

/** A file's errors, unless a cheaper look shows that none is about a signature. */
export function getErrorsWorthChecking(program: ts.Program, file: ts.SourceFile): readonly ts.Diagnostic[] {
  return getWorthChecking(program)(file) ? getCachedErrors(program, file) : [];
}

const getErrorsOfProgram = memoize((program: ts.Program) =>
  memoize((file: ts.SourceFile): Mismatch[] =>
    getErrorsWorthChecking(program, file).flatMap((error) => {
      const place = explainError(program, file, error);
      return place ? [{ kind: "error" as const, error, ...place }] : [];
    }),
  ),
);

/** The mismatches that the compiler reports in a file. */
export function findMismatchErrors(program: ts.Program, file: ts.SourceFile): Mismatch[] {
  return getErrorsOfProgram(program)(file);
}

function explainError(program: ts.Program, file: ts.SourceFile, error: ts.Diagnostic): Place | undefined {
  if (!mayBeMismatch(error)) return undefined;
  const { start = 0, length = 0 } = error;
  let node = getNodeAt(file, start);
  while (node.end < start + length && !ts.isSourceFile(node)) node = node.parent;
  const place = toPlace(findFlows(program.getTypeChecker(), node));
  return place && (blamesSignature(error) || isCurable(place.obstacles)) ? place : undefined;
}

export function findSuppressions(program: ts.Program, file: ts.SourceFile): Mismatch[] {
  const mayBeSuppressed = (statement: ts.Statement): boolean =>
    getSuppressions(file).some(({ end }) => statement.pos <= end && end <= statement.end) &&
    mayHoldMismatch(program, statement);
  if (getSuppressions(file).length === 0 || !(isSmallProject(program) || file.statements.some(mayBeSuppressed)))
    return [];
  return getSuppressedErrors(program, file).flatMap(({ comment, errors }) => {
    const places = errors.map((error) => explainError(program, file, error));
    const place = places.includes(undefined) ? undefined : toPlace(places.flatMap((each) => each?.flows ?? []));
    return place?.obstacles.misfits.length === 0 ? [{ kind: "suppression" as const, comment, ...place }] : [];
  });
}

function mayBeMismatch(error: ts.Diagnostic): boolean {
  return RELATION_ERRORS.has(error.code) || blamesSignature(error);
}
