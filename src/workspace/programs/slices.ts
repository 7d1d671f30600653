// One file can mean different things to two programs: `setTimeout` returns a number in one, and an object in the other.
// All that decides this is the program's view of it: the options, the ambient files, and what these and the file import.
import type ts from "typescript";
import { readWrittenOptions } from "../../compiler/options.js";
import { HAS_INSTALLED_ROOTS } from "../../compiler/source-files.js";
import type { Host } from "../../host/host.js";
import { lazy } from "../../utils/memoize.js";
import type { Recipe } from "./build-program.js";
import { createLister, getGraph, type Graph, type ListedGraph } from "./file-list.js";

/** The options that no type depends on, and those that only choose files, which a view lists anyway. */
const IDLE_OPTIONS = new Set([
  ...["configFilePath", "incremental", "tsBuildInfoFile", "plugins", "skipLibCheck", "ignoreDeprecations"],
  ...["noEmit", "noEmitOnError", "emitDeclarationOnly", "outDir", "rootDir", "declarationDir", "removeComments"],
  ...["sourceMap", "declarationMap", "inlineSourceMap", "inlineSources", "sourceRoot", "mapRoot"],
  ...["lib", "types", "typeRoots", "baseUrl", "paths", "pathsBasePath", "rootDirs"],
  "disableSourceOfProjectReferenceRedirect",
]);

/**
 * For each view of the files that is not `program`'s own, a recipe that holds that view and no more. `recipes` are the
 * programs that may compile the files. Nothing, if there are more views than `most`.
 */
export function findOtherViews(
  host: Host,
  program: ts.Program,
  recipes: readonly Recipe[],
  fileNames: readonly string[],
  most: number,
): Recipe[] | undefined {
  const list = createLister(host, program);
  const getOurs = lazy(() =>
    describeView(readWrittenOptions(program.getCompilerOptions()), getGraph(program), fileNames),
  );
  const views = new Map<string, Recipe>();
  for (const recipe of recipes) {
    const graph = list(recipe);
    const held = fileNames.filter((name) => graph.imports.has(name));
    if (held.length === 0) continue;
    const view = describeView(recipe.options, graph, held);
    if (view === getOurs() || views.has(view)) continue;
    views.set(view, toView(recipe, graph, held));
    if (views.size > most) return undefined;
  }
  return [...views.values()];
}

export function toView({ key, options, references }: Recipe, graph: ListedGraph, fileNames: readonly string[]): Recipe {
  const reached = findReached(graph, fileNames);
  return {
    key: `${key} (view)`,
    options: { ...options, [HAS_INSTALLED_ROOTS]: true },
    fileNames: graph.entered.filter((name) => reached.has(name)),
    references,
  };
}

function findReached({ ambient, imports }: Graph, fileNames: readonly string[]): Set<string> {
  const reached = new Set([...ambient, ...fileNames]);
  for (const name of reached) for (const [, imported] of imports.get(name) ?? []) reached.add(imported);
  return reached;
}

function describeView(options: ts.CompilerOptions, graph: Graph, fileNames: readonly string[]): string {
  return JSON.stringify([
    Object.entries(options)
      .filter(([name, value]) => !IDLE_OPTIONS.has(name) && value !== undefined)
      .sort(),
    graph.standardLibrary,
    graph.ambient,
    [...findReached(graph, fileNames)]
      .sort()
      .map((name) => [name, graph.referenced.has(name), [...(graph.imports.get(name) ?? [])].sort()]),
  ]);
}
