import path from "node:path";

export function isInFolder(fileName: string, folder: string): boolean {
  return fileName.startsWith(folder.endsWith("/") ? folder : folder + "/");
}

/** A path as the compiler writes it. */
export function toForwardSlashes(fileName: string): string {
  return fileName.replaceAll("\\", "/");
}

/** The folder itself, and then each one above it. */
export function* climb(folder: string): Generator<string> {
  for (let current = folder, previous = ""; current !== previous; current = path.posix.dirname(current)) {
    if (current === ".") return;
    yield (previous = current);
  }
}
