import ts from "typescript";
import { getConfigPath, readWrittenOptions } from "../compiler/options.js";
import { cacheByKey, defineCache } from "./caches.js";
import { isInNodeModules } from "../utils/paths.js";

const getLastMirrors = defineCache(() => new Map<string | undefined, ts.Program>());

/**
 * A classic program with the files and texts of a native one. The native API cannot compile an edit in memory,
 * so analysis and verification both run on this mirror.
 */
export const mirrorNativeProgram = cacheByKey((host, native: ts.Program): ts.Program => {
  const config = getConfigPath(native.getCompilerOptions());
  const last = getLastMirrors(host).get(config);
  const written = readWrittenOptions(native.getCompilerOptions());
  const isUnchanged = last && JSON.stringify(last.getCompilerOptions()) === JSON.stringify(written);
  const options = isUnchanged ? last.getCompilerOptions() : written;
  // A program keeps its host, which must not keep the last program in turn.
  const parsed = new Map(isUnchanged ? last.getSourceFiles().map((file) => [file.fileName, file]) : []);
  const disk = ts.createCompilerHost(options, true);
  const compilerHost: ts.CompilerHost = {
    ...disk,
    getSourceFile(name, parseOptions) {
      const known = parsed.get(name);
      if (isInNodeModules(name)) return known ?? disk.getSourceFile(name, parseOptions);
      const text = native.getSourceFile(name)?.text ?? disk.readFile(name);
      if (text === undefined) return undefined;
      return known?.text === text ? known : ts.createSourceFile(name, text, parseOptions, true);
    },
  };
  // Without its references, the project reads their sources, which needs no build.
  const mirror = ts.createProgram({ rootNames: native.getRootFileNames(), options, host: compilerHost });
  parsed.clear();
  getLastMirrors(host).set(config, mirror);
  return mirror;
});
