// What a package.json says.
import { createRequire } from "node:module";
import ts from "typescript";
import { memoize } from "../utils/memoize.js";
import { climb, getFolder, joinPaths, toForwardSlashes } from "../utils/paths.js";
import { cacheByFile } from "./caches.js";
import { readSaved } from "./disk.js";
import type { Host } from "./host.js";

export interface PackageJson {
  folder: string;
  fields: Readonly<Record<string, unknown>>;
  /** If not, it has no fields, and says nothing of whether it is published. */
  isReadable: boolean;
}

export const readPackageJson = cacheByFile((fileName): PackageJson | undefined => {
  const text = readSaved(fileName);
  if (text === undefined) return undefined;
  const parsed = ts.parseConfigFileTextToJson(fileName, text);
  const fields = (parsed.config ?? {}) as PackageJson["fields"];
  return { folder: getFolder(fileName), fields, isReadable: !parsed.error && text.includes("{") };
});

/** A package.json that only sets the module format makes no package. */
export function isPackage({ fields }: PackageJson): boolean {
  return Object.keys(fields).join() !== "type";
}

/** Whether it installs a package of its own name from the registry, as a project in a folder called `vue` does. */
export function dependsOnNamesake({ fields }: PackageJson): boolean {
  const ranges: Record<string, unknown> = { ...(fields.dependencies ?? {}), ...(fields.devDependencies ?? {}) };
  const range = ranges[String(fields.name)];
  return typeof range === "string" && /^(?:[~^]?\d|latest$)/.test(range);
}

/** The paths by which a package may be entered. */
export function getEntries({ fields }: PackageJson): string[] {
  const list = (field: unknown): string[] =>
    typeof field === "string" ? [field] : Object.values(field ?? {}).flatMap(list);
  return list([fields.exports, fields.imports, fields.main, fields.types, fields.typings, fields.typesVersions]);
}

/** The tsconfigs that a package's scripts may give to a compiler. */
export const getScriptedConfigs = memoize(({ folder, fields }: PackageJson): string[] =>
  Object.values(fields.scripts ?? {})
    .flatMap((script) => String(script).split(/[;&|]/))
    .flatMap((command) => {
      const words = command.match(/[^\s"'=]+/g) ?? [];
      const flag = words.findIndex((word) => /^(?:-p|-b|--project|--build|--tsconfig)$/.test(word));
      const named = flag < 0 ? [] : words.slice(flag + 1).filter((word) => !word.startsWith("-"));
      const isCompiler = words.some((word) => /\btsc$/.test(word));
      return (named.length > 0 ? named : ["."]).flatMap((name) => {
        if (name.endsWith(".json")) return [joinPaths(folder, name)];
        return isCompiler ? [joinPaths(folder, name, "tsconfig.json")] : [];
      });
    }),
);

/** The package that a file belongs to. */
export function findPackage(host: Host, fileName: string): PackageJson | undefined {
  for (const folder of climb(getFolder(fileName))) {
    const manifest = readPackageJson(host, joinPaths(folder, "package.json"));
    if (manifest && isPackage(manifest)) return manifest;
  }
  return undefined;
}

export function resolveFrom(importer: string, specifier: string): string | undefined {
  try {
    return toForwardSlashes(createRequire(importer).resolve(specifier));
  } catch {
    return undefined;
  }
}
