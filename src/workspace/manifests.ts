// What a package.json says.
import path from "node:path";
import ts from "typescript";
import { memoizeByFile, readSaved } from "./disk.js";

export interface Manifest {
  folder: string;
  fields: Readonly<Record<string, unknown>>;
}

export const readManifest = memoizeByFile((fileName): Manifest | undefined => {
  const text = readSaved(fileName);
  if (text === undefined) return undefined;
  const { config } = ts.parseConfigFileTextToJson(fileName, text) as { config?: Manifest["fields"] };
  return { folder: path.posix.dirname(fileName), fields: config ?? {} };
});

/** The folder itself, and then each one above it. */
export function* climb(folder: string): Generator<string> {
  for (let current = folder, previous = ""; current !== previous; current = path.posix.dirname(current)) {
    if (current === ".") return;
    yield (previous = current);
  }
}

/** A package.json that only sets the module format makes no package. */
export function isPackage({ fields }: Manifest): boolean {
  return Object.keys(fields).join() !== "type";
}

/** The package that a file belongs to. */
export function findPackage(fileName: string): Manifest | undefined {
  for (const folder of climb(path.posix.dirname(fileName))) {
    const manifest = readManifest(path.posix.join(folder, "package.json"));
    if (manifest && isPackage(manifest)) return manifest;
  }
  return undefined;
}
