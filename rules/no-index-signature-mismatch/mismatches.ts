// Finds the places in a file where an interface fails for want of an index signature, or would but for a workaround.
import ts from "typescript";
import { isCurable, type Obstacles } from "../../src/questions/obstacles.js";
import { getSuppressedErrors } from "../../src/questions/suppressions.js";
import { getCachedErrors } from "../../src/workspace/diagnostics.js";
import { isSmallProject } from "../../src/workspace/files.js";
import { getSuppressions } from "../../src/workspace/internals.js";
import { memoize } from "../../src/workspace/memoize.js";
import { getNodeAt } from "../../src/workspace/syntax.js";
import { findCasts } from "./casts.js";
import { findFlows, type Flow, getObstacles } from "./flows.js";
import { mayHoldMismatch } from "./suspects.js";

interface Place {
  /** The flows that have a blocker. */
  flows: Flow[];
  obstacles: Obstacles;
}

export type Mismatch = Place &
  (
    | { kind: "error"; error: ts.Diagnostic }
    | { kind: "suppression"; comment: ts.TextRange }
    /** `isInward`: it leads from a JSON type to the interface, so that one assertion must stay. */
    | { kind: "cast"; cast: ts.AssertionExpression; operand: ts.Expression; isInward: boolean }
  );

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

function isWorthChecking(program: ts.Program, file: ts.SourceFile): boolean {
  return isSmallProject(program) || file.statements.some((statement) => mayHoldMismatch(program, statement));
}

const getErrorsOfProgram = memoize((program: ts.Program) =>
  memoize((file: ts.SourceFile): Mismatch[] =>
    (isWorthChecking(program, file) ? getCachedErrors(program, file) : []).flatMap((error) => {
      const place = explainError(program, file, error);
      return place ? [{ kind: "error" as const, error, ...place }] : [];
    }),
  ),
);

/** The mismatches that the compiler reports in a file. */
export function findMismatchErrors(program: ts.Program, file: ts.SourceFile): Mismatch[] {
  return getErrorsOfProgram(program)(file);
}

const getWorkaroundsOfProgram = memoize((program: ts.Program) =>
  memoize((file: ts.SourceFile): Mismatch[] => [...findSuppressions(program, file), ...findCasts(program, file)]),
);

/** The mismatches in a file that a cast or a comment keeps from the compiler. */
export function findMismatchWorkarounds(program: ts.Program, file: ts.SourceFile): Mismatch[] {
  return getWorkaroundsOfProgram(program)(file);
}

function explainError(program: ts.Program, file: ts.SourceFile, error: ts.Diagnostic): Place | undefined {
  if (!mayBeMismatch(error)) return undefined;
  const { start = 0, length = 0 } = error;
  let node = getNodeAt(file, start);
  while (node.end < start + length && !ts.isSourceFile(node)) node = node.parent;
  const place = toPlace(findFlows(program.getTypeChecker(), node));
  return place && (blamesSignature(error) || isCurable(place.obstacles)) ? place : undefined;
}

export function toPlace(flows: readonly Flow[]): Place | undefined {
  const blocked = flows.filter(({ obstacles }) => obstacles.blockers.length > 0);
  return blocked.length > 0 ? { flows: blocked, obstacles: getObstacles(blocked) } : undefined;
}

function findSuppressions(program: ts.Program, file: ts.SourceFile): Mismatch[] {
  if (getSuppressions(file).length === 0 || !isWorthChecking(program, file)) return [];
  return getSuppressedErrors(program, file).flatMap(({ comment, errors }) => {
    const places = errors.map((error) => explainError(program, file, error));
    const place = places.includes(undefined) ? undefined : toPlace(places.flatMap((each) => each?.flows ?? []));
    return place?.obstacles.misfits.length === 0 ? [{ kind: "suppression" as const, comment, ...place }] : [];
  });
}

/** What the report of a mismatch underlines. */
export function getMarkedNode(mismatch: Mismatch): ts.Node | undefined {
  return mismatch.kind === "cast" ? mismatch.cast.type : mismatch.flows[0]?.use;
}

function mayBeMismatch(error: ts.Diagnostic): boolean {
  return RELATION_ERRORS.has(error.code) || blamesSignature(error);
}
