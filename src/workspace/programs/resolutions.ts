// Resolving the imports is a large part of the cost of a program, and gives the same for each program of a tsconfig.
import type ts from "typescript";
import { createResolutionCache, useResolutionCache } from "../../compiler/resolution-cache.js";
import { HAS_INSTALLED_ROOTS } from "../../compiler/source-files.js";
import type { ModuleLookups } from "../../host/module-lookups.js";

/** Lets a host reuse what earlier programs with these options have resolved. It must ask `lookups` alone about files. */
export function shareResolutions(
  compilerHost: ts.CompilerHost,
  { resolutions }: ModuleLookups,
  { options, references }: { options: ts.CompilerOptions; references: readonly ts.ProjectReference[] },
): void {
  const key = JSON.stringify([{ ...options, [HAS_INSTALLED_ROOTS]: undefined }, references]);
  const cache = resolutions.get(key) ?? createResolutionCache(compilerHost.getCurrentDirectory(), options);
  resolutions.set(key, cache);
  useResolutionCache(compilerHost, options, cache);
}
