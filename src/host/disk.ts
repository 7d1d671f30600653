// What is on disk now. A program can be older than that: the project service never looks at a closed file again.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import ts from "typescript";

/** File times are coarse, so a file that changed this recently may change again and keep its time. */
const CLOCK_GRAIN = 2000;

const LARGEST_TEXT = 200_000_000;

/** A text that changes whenever the file does. A missing file has none. */
export function getStamp(fileName: string): string | undefined {
  const stats = statOrNothing(fileName);
  if (!stats) return undefined;
  const changed = Math.max(stats.mtimeMs, stats.ctimeMs);
  if (changed < performance.timeOrigin - CLOCK_GRAIN) return UNTOUCHED;
  return Date.now() - changed < CLOCK_GRAIN ? randomUUID() : [changed, stats.size, stats.ino].join();
}

/** The stamp of a file that has not changed since this process started. */
export const UNTOUCHED = "untouched";

export function statOrNothing(fileName: string): fs.Stats | undefined {
  try {
    return fs.statSync(fileName, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function readSaved(fileName: string): string | undefined {
  // A video may be named `.ts` too, and is longer than a string can be.
  return (statOrNothing(fileName)?.size ?? 0) > LARGEST_TEXT ? undefined : ts.sys.readFile(fileName);
}

/** A file's bytes, which lie outside the heap and take no decoding. */
export function readBytes(fileName: string): Buffer | undefined {
  try {
    return (statOrNothing(fileName)?.size ?? 0) > LARGEST_TEXT ? undefined : fs.readFileSync(fileName);
  } catch {
    return undefined;
  }
}

/** ESLint drops a byte-order mark and hands the parser a shebang as a comment. */
export function isSameSource(left: string, right: string): boolean {
  const normalize = (text: string): string => text.replace(/^\uFEFF/, "").replace(/^#!/, "//");
  return left === right || normalize(left) === normalize(right);
}

export function readFolder(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
