import ts from "typescript";

/** Makes a host resolve imports, and look for each file's package.json, through a cache that outlives its program. */
export function useResolutionCache(
  host: ts.CompilerHost,
  options: ts.CompilerOptions,
  cache: ts.ModuleResolutionCache,
): void {
  host.getModuleResolutionCache = () => cache;
  host.resolveModuleNameLiterals = (literals, importer, reference, _, file) =>
    literals.map((literal) => {
      const mode = ts.getModeForUsageLocation(file, literal, reference?.commandLine.options ?? options);
      return ts.resolveModuleName(literal.text, importer, options, host, cache, reference, mode);
    });
}
