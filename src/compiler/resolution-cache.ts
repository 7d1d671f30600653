import ts from "typescript";

/** It takes no function of a compiler host, which would keep that host's program alive for as long as the cache. */
export function createResolutionCache(folder: string, options: ts.CompilerOptions): ts.ModuleResolutionCache {
  const toCanonical = (name: string): string => (ts.sys.useCaseSensitiveFileNames ? name : name.toLowerCase());
  return ts.createModuleResolutionCache(folder, toCanonical, options);
}

/** Makes a host resolve imports, and look for each file's package.json, through a cache that outlives its program. */
export function useResolutionCache(
  host: ts.CompilerHost,
  options: ts.CompilerOptions,
  cache: ts.ModuleResolutionCache,
  getFallback?: (specifier: string) => string | undefined,
): void {
  host.getModuleResolutionCache = () => cache;
  host.resolveModuleNameLiterals = (literals, importer, reference, _, file) =>
    literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
      const resolve = (name: string): ts.ResolvedModuleWithFailedLookupLocations =>
        ts.resolveModuleName(name, importer, options, host, cache, reference, mode);
      const result = resolve(literal.text);
      const fallback = result.resolvedModule ? undefined : getFallback?.(literal.text);
      return fallback === undefined ? result : resolve(fallback);
    });
}
