import type ts from "typescript";
import { getNodes } from "../compiler/syntax.js";
import type { Host } from "../host/host.js";

export interface Limits {
  /** How many files a proof may check. */
  files: number;
  /** The text is unsaved, so the count is a small one. */
  isUnsaved: boolean;
}

/** The code in which a rule looks for findings: a linted file, or part of a neighbouring one. */
export interface SearchContext {
  host: Host;
  program: ts.Program;
  checker: ts.TypeChecker;
  file: ts.SourceFile;
  /** ESLint's working directory, from which paths in options and messages start. */
  cwd: string;
  /** The nodes that pass `test`, which must look at their kind alone. */
  nodes<Found extends ts.Node>(test: (node: ts.Node) => node is Found): Found[];
  includes(node: ts.Node): boolean;
  /** The folder of ESLint's config, from which a path in an option starts if it leads nowhere from `cwd`. */
  getConfigFolders: () => readonly string[];
  limits: Limits;
  /** The texts that the linted file, by its name, had in the earlier passes of this run of `--fix`. */
  earlierPasses: ReadonlyMap<string, readonly string[]>;
  /** Where the program holds only a component's script: its whole text, and whether a search of all of it will follow. */
  component?: { source: string; isPreview: boolean };
}

export type Environment = Pick<SearchContext, "host" | "cwd" | "getConfigFolders" | "limits" | "earlierPasses">;

/** The context of a whole file, or of the nodes that pass `includes`. */
export function createSearchContext(
  environment: Environment,
  program: ts.Program,
  file: ts.SourceFile,
  includes?: (node: ts.Node) => boolean,
): SearchContext {
  const { host, cwd, getConfigFolders, limits, earlierPasses } = environment;
  return {
    host,
    program,
    checker: program.getTypeChecker(),
    file,
    cwd,
    getConfigFolders,
    limits,
    earlierPasses,
    includes: includes ?? (() => true),
    nodes: (test) => (includes ? getNodes(file, test).filter(includes) : getNodes(file, test)),
  };
}
