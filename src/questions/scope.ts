import type ts from "typescript";

/** The code in which a rule looks for findings: a linted file, or part of a neighbouring one. */
export interface Scope {
  program: ts.Program;
  checker: ts.TypeChecker;
  file: ts.SourceFile;
  /** ESLint's working directory, from which paths in options and messages start. */
  cwd: string;
  /** The nodes that pass `test`, which must look at their kind alone. */
  nodes<Found extends ts.Node>(test: (node: ts.Node) => node is Found): Found[];
  includes(node: ts.Node): boolean;
  /** The rule's `fixExports` option, or else the default for a file, which is this one unless given. */
  mayChangeExports(fixExports: boolean | undefined, file?: ts.SourceFile): boolean;
}
