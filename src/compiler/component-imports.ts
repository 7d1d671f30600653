import ts from "typescript";
import { createResolutionCache, useResolutionCache } from "./resolution-cache.js";

/**
 * Lets a host resolve `./App.vue` to its translation `App.vue.ts` under `node16` and `nodenext` too, where the compiler adds
 * no extension by itself.
 */
export function resolveComponentImports(
  host: ts.CompilerHost,
  options: ts.CompilerOptions,
  rootNames: readonly string[],
): void {
  const { Node16, NodeNext } = ts.ModuleResolutionKind;
  const isNodeModule =
    options.module !== undefined && options.module >= ts.ModuleKind.Node16 && options.module <= ts.ModuleKind.NodeNext;
  const needsExtensions =
    options.moduleResolution === undefined ? isNodeModule : [Node16, NodeNext].includes(options.moduleResolution);
  if (!needsExtensions || !rootNames.some((name) => /\.(?:vue|svelte)\.[jt]sx?$/.test(name))) return;
  const cache = createResolutionCache(host.getCurrentDirectory(), options);
  useResolutionCache(host, options, cache, (name) => (/\.(?:vue|svelte)$/.test(name) ? `${name}.js` : undefined));
}
