// One file can have several names: through a link, in another letter case, or as a package manager's copy.
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { climb, getFolder, joinPaths, toForwardSlashes } from "../utils/paths.js";
import { statOrNothing } from "./disk.js";

/** The one name of a file, with no link in it and in the disk's letter case. It need not exist yet. */
export function getRealPath(fileName: string): string {
  const folder = getFolder(fileName);
  if (statOrNothing(fileName) || folder === fileName) return toForwardSlashes(ts.sys.realpath?.(fileName) ?? fileName);
  return joinPaths(getRealPath(folder), path.basename(fileName));
}

/** Equal for the spellings that some disk takes for one file. It errs towards "the same". */
export function foldCase(fileName: string): string {
  return fileName.toLowerCase();
}

/** Equal for the spellings that this machine's disk takes for one file. */
export function toFileKey(fileName: string): string {
  return ts.sys.useCaseSensitiveFileNames ? fileName : foldCase(fileName);
}

/** Whether a package manager has put the file there, as pnpm injects a sibling and Yarn gives it a virtual folder. */
export function isInstalledCopy(fileName: string): boolean {
  return /\/(?:node_modules|__virtual__)\//.test(getRealPath(fileName));
}

export function isHomeFolder(folder: string): boolean {
  return getRealPath(folder) === getRealPath(os.homedir());
}

export function isRepositoryRoot(folder: string): boolean {
  return statOrNothing(joinPaths(folder, ".git")) !== undefined;
}

export function findRepository(fileName: string): string | undefined {
  return [...climb(getFolder(getRealPath(fileName)))].find(isRepositoryRoot);
}
