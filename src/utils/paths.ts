// Paths as the compiler writes them, with forward slashes. `path.posix` would break a drive's root and a UNC path.
import path from "node:path";

export function toForwardSlashes(fileName: string): string {
  return fileName.replaceAll("\\", "/");
}

export function joinPaths(...parts: string[]): string {
  return toForwardSlashes(path.join(...parts));
}

export function getFolder(fileName: string): string {
  return toForwardSlashes(path.dirname(fileName));
}

export function isInFolder(fileName: string, folder: string): boolean {
  return fileName.startsWith(folder.endsWith("/") ? folder : folder + "/");
}

export function isInNodeModules(fileName: string): boolean {
  return fileName.includes("/node_modules/");
}

/** The folder itself, and then each one above it. */
export function* climb(folder: string): Generator<string> {
  for (let current = folder, previous = ""; current !== previous; current = getFolder(current)) {
    if (current === ".") return;
    yield (previous = current);
  }
}
