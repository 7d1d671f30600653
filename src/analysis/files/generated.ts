import ts from "typescript";
import { getPathInProject } from "../../compiler/source-files.js";

const NOTICE =
  /@generated|\bauto(?:matically)?[- ]?generated\b|\b(?:file|code)\s+(?:(?:is|was|has been)\s+(?:\w+\s+)?)?generated\b|^\W*generated(?:\s+(?:by|from|with|using|via|on|at|automatically|code|file)\b|\s*[^\w\s]|\s*$)|\bwill\s+be\s+overwritten\b|\bdo\s+not\s+(?:manually\s+)?(?:edit|modify)\b/im;
/** In a declaration's own comment, these words are as likely about its values. */
const LOOSE_NOTICE = /\bgenerated\s+(?:by|from|with|using|via|automatically|code|file)\b/i;
const PATH = /(?:^|\/)[._]*generated_*\/|[.-](?:generated|gen)\.(?:d\.)?[cm]?tsx?$/i;

/** Whether a tool writes the file, and would undo any edit to it. */
export function isGenerated(program: ts.Program, file: ts.SourceFile): boolean {
  // Some generators put their notice after a directive or the imports.
  const first = file.statements.find((node) => !ts.isImportDeclaration(node) && !ts.isExpressionStatement(node));
  const header = file.text.slice(0, (first ?? file.endOfFileToken).getStart(file));
  const detached = header.replace(/\/\*\*(?:(?!\*\/)[^])*\*\/[ \t]*\r?\n?[ \t]*$/, "");
  return NOTICE.test(header) || LOOSE_NOTICE.test(detached) || PATH.test(getPathInProject(program, file));
}
