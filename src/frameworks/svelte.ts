// Translates a Svelte component with svelte2tsx, as svelte-check does.
import { decode } from "@jridgewell/sourcemap-codec";
import ts from "typescript";
import type { Host } from "../host/host.js";
import { findPackage, readPackageJson, resolveFrom } from "../host/package-json.js";
import { lazy } from "../utils/memoize.js";
import { joinPaths, toForwardSlashes } from "../utils/paths.js";
import type { Translator } from "./components.js";

interface Svelte2tsx {
  svelte2tsx: (text: string, options: object) => { code: string; map: { mappings: string } };
  internalHelpers: {
    get_global_types?: (system: ts.System, isSvelte3: boolean, svelte: string, types: string) => string[];
  };
}

export function createSvelteTranslator(host: Host, tool: unknown, from: string): Translator {
  const { svelte2tsx, internalHelpers } = tool as Svelte2tsx;
  const findFolder = (name: string): string => findPackage(host, resolveFrom(from, name) ?? from)?.folder ?? "";
  const svelte = findFolder("svelte/package.json");
  const isSvelte3 = String(readPackageJson(host, joinPaths(svelte, "package.json"))?.fields.version).startsWith("3.");
  const own = findFolder("svelte2tsx");
  // Older versions leave it to their callers to know these files.
  const shims = isSvelte3 ? ["svelte-shims", "svelte-jsx"] : ["svelte-shims-v4", "svelte-jsx-v4"];
  const globals =
    internalHelpers.get_global_types?.(ts.sys, isSvelte3, svelte, own) ??
    [...shims, "svelte-native-jsx"].map((name) => joinPaths(own, `${name}.d.ts`));
  return {
    globals: globals.map(toForwardSlashes),
    translate(filename, text) {
      const isTsFile = /<script\b(?:"[^"]*"|[^>])*\blang=["']?(?:ts|typescript)\b/.test(text);
      try {
        const { code, map } = svelte2tsx(text, { filename, isTsFile, mode: "ts" });
        const getPositions = lazy(() => mapPositions(text, code, map.mappings));
        return {
          text: code,
          extension: isTsFile ? ".ts" : ".js",
          toSource: (position) => getPositions().get(position),
        };
      } catch {
        return undefined;
      }
    },
  };
}

/** The source map has a segment for each character. Those that the translation replaced are left out. */
function mapPositions(source: string, translated: string, mappings: string): Map<number, number> {
  const getLineStarts = (text: string): number[] => [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const [sourceLines, lines] = [getLineStarts(source), getLineStarts(translated)];
  const positions = new Map<number, number>();
  for (const [line, segments] of decode(mappings).entries()) {
    for (const [column, , sourceLine = 0, sourceColumn = 0] of segments) {
      const [from, to] = [(lines[line] ?? 0) + column, (sourceLines[sourceLine] ?? 0) + sourceColumn];
      if (translated[from] !== source[to]) continue;
      positions.set(from, to);
      if (translated[from + 1] === "\n" && source[to + 1] === "\n") positions.set(from + 1, to + 1);
    }
  }
  return positions;
}
