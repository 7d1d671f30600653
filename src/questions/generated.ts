import path from "node:path";
import ts from "typescript";
import { toForwardSlashes } from "../workspace/files.js";
import { getConfigPath } from "../workspace/options.js";

const HEADER =
  /@generated|\bauto(?:matically)?[- ]?generated\b|\bgenerated\s+(?:by|from|with|using|via|automatically|code|file)\b|\b(?:file|code)\s+(?:is|was|has been)\s+(?:\w+\s+)?generated\b|\bdo\s+not\s+(?:manually\s+)?(?:edit|modify)\b/i;
const PATH = /(?:^|\/)[._]*generated_*\/|[.-](?:generated|gen)\.(?:d\.)?[cm]?tsx?$/i;

/** Whether a tool writes the file, and would undo any edit to it. */
export function isGenerated(program: ts.Program, file: ts.SourceFile): boolean {
  const config = getConfigPath(program.getCompilerOptions());
  const folder = config === undefined ? program.getCurrentDirectory() : path.dirname(config);
  // Some generators put their notice after a directive or the imports.
  const first = file.statements.find((node) => !ts.isImportDeclaration(node) && !ts.isExpressionStatement(node));
  const header = file.text.slice(0, (first ?? file.endOfFileToken).getStart(file));
  return HEADER.test(header) || PATH.test(toForwardSlashes(path.relative(folder, file.fileName)));
}
