// What is on disk now. A program can be older than that: the project service never looks at a closed file again.
import fs from "node:fs";
import ts from "typescript";
import { toForwardSlashes } from "../utils/paths.js";

/** File times are coarse, so a file that changed this recently may change again and keep its time. */
const CLOCK_GRAIN = 2000;

/** A text that changes whenever the file does. A missing file has none. */
export function getStamp(fileName: string): string | undefined {
  const stats = statOrNothing(fileName);
  if (!stats) return undefined;
  const changed = Math.max(stats.mtimeMs, stats.ctimeMs);
  if (changed < performance.timeOrigin - CLOCK_GRAIN) return UNTOUCHED;
  return Date.now() - changed < CLOCK_GRAIN ? String((recentCount += 1)) : [changed, stats.size, stats.ino].join();
}

/** The stamp of a file that has not changed since this process started. */
export const UNTOUCHED = "untouched";
let recentCount = 0;

export function statOrNothing(fileName: string): fs.Stats | undefined {
  try {
    return fs.statSync(fileName, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Remembers what `compute` makes of a file for as long as the file stays as it is. */
export function memoizeByFile<Value>(compute: (fileName: string) => Value): (fileName: string) => Value {
  const cache = new Map<string, { stamp: string | undefined; value: Value }>();
  return (fileName) => {
    const stamp = getStamp(fileName);
    const known = cache.get(fileName);
    if (known && known.stamp === stamp) return known.value;
    const value = compute(fileName);
    cache.set(fileName, { stamp, value });
    return value;
  };
}

export function getRealPath(fileName: string): string {
  return toForwardSlashes(ts.sys.realpath?.(fileName) ?? fileName);
}

export function readSaved(fileName: string): string | undefined {
  return ts.sys.readFile(fileName);
}

/** ESLint drops a byte-order mark and hands the parser a shebang as a comment. */
export function isSameSource(left: string, right: string): boolean {
  const normalize = (text: string): string => text.replace(/^\uFEFF/, "").replace(/^#!/, "//");
  return left === right || normalize(left) === normalize(right);
}

const lintedFiles = new Set<string>();
let lintCount = 0;
let newFilesInRow = 0;

/** After this many files that are each linted for the first time, the process is taken to run through a project. */
const BATCH = 10;
/** In such a run, looking at the disk again takes at most one part in so many of the time. */
const PATIENCE = 1000;
/** A process that has waited this long between two lints serves an editor. */
const PAUSE = 200;
let idleTime = 0;

/** Call it before each lint of a file. What was read from disk for an earlier lint is then read again. */
export function startLint(fileName: string, isFixPass: boolean): void {
  if (isFixPass) return;
  lintCount += 1;
  const { idle } = performance.eventLoopUtilization();
  newFilesInRow = lintedFiles.has(fileName) || idle - idleTime > PAUSE ? 0 : newFilesInRow + 1;
  idleTime = idle;
  lintedFiles.add(fileName);
}

/** Makes a look at many files happen once a lint, and less often in a run through a project, where it would be quadratic. */
export function oncePerLint<Value>(look: () => Value): () => Value {
  let last: { value: Value; lint: number; expiry: number } | undefined;
  return () => {
    const start = performance.now();
    if (last && (last.lint === lintCount || (newFilesInRow > BATCH && start < last.expiry))) return last.value;
    const value = look();
    last = { value, lint: lintCount, expiry: start + (performance.now() - start) * PATIENCE };
    return value;
  };
}

export function readFolder(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
