// Finds out what a trial does to a file's declaration output.
import ts from "typescript";
import type { Environment } from "../../analysis/search-context.js";
import { emitDeclarations } from "../../compiler/internals.js";
import { findAll, getDeclaredNames } from "../../compiler/syntax.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { isPublished } from "../../workspace/consumers/published.js";
import type { Trial } from "../trial.js";
import type { Fault } from "../verdict.js";

interface Declaration {
  text: string;
  anyCount: number;
}

/** A fault for each declaration that is not as in `base`: of kind `"type"` if it gains an `any`, and else `"exports"`. */
export function findDeclarationChanges(trial: Trial, file: ts.SourceFile, base = trial.before): Fault[] {
  if (file.isDeclarationFile && !trial.isEdited(file)) return [];
  const before = readDeclarations(base, base.getSourceFile(file.fileName) ?? file);
  const after = readDeclarations(trial.after, trial.fileAfter(file));
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((name): Fault[] => {
    const old = before.get(name);
    const rewritten = after.get(name);
    if (old?.text === rewritten?.text) return [];
    const statement =
      file.statements.find((each) => getDeclaredNames(each).includes(name)) ??
      file.statements.find(ts.isExportAssignment);
    const place = { file, position: statement?.getStart() ?? file.end };
    return old && rewritten && rewritten.anyCount > old.anyCount
      ? [{ kind: "type", ...place, message: `The declaration of \`${name}\` would gain an \`any\`.` }]
      : [{ kind: "exports", ...place, message: `The declaration of \`${name}\` would change.` }];
  });
}

function readDeclarations(program: ts.Program, file: ts.SourceFile): Map<string, Declaration> {
  return parseDeclarations(file.isDeclarationFile ? file.text : emitDeclarations(program, file));
}

/** By name. */
export function parseDeclarations(text: string): Map<string, Declaration> {
  const output = ts.createSourceFile("output.d.ts", text, ts.ScriptTarget.Latest, true);
  const declarations = new Map<string, Declaration>();
  for (const statement of output.statements) {
    // Imports come and go with the declarations that need them. One without names is there for an augmentation.
    if ((ts.isImportDeclaration(statement) && statement.importClause) || ts.isExportDeclaration(statement)) continue;
    const parts = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
    const documentation = ts.isVariableStatement(statement) ? statement.getChildren().filter(ts.isJSDoc) : [];
    for (const part of parts) {
      const name =
        (part as ts.NamedDeclaration).name?.getText() ?? (ts.isImportDeclaration(part) ? "import" : "default");
      const known = declarations.get(name) ?? { text: "", anyCount: 0 };
      const text = [known.text, ...[...documentation, part].map(describe)].join(" ");
      declarations.set(name, { text, anyCount: known.anyCount + countAny(part) });
    }
  }
  return declarations;
}

/** The node's tokens and documentation. Two checkers may print the members of a union in different orders, so those are sorted. */
function describe(node: ts.Node): string {
  if (ts.isUnionTypeNode(node)) return node.types.map(describe).sort().join("|");
  if (ts.isJSDoc(node)) return node.getText().replace(/\s+/g, " ");
  const children = node.getChildren();
  return children.length > 0 ? children.map(describe).join(" ") : node.getText();
}

/** Counts only what a value can yield. An `any` that a function takes was written by its author, and a fix removes that of a dictionary. */
function countAny(root: ts.Node): number {
  const isAnyKeyword = (node: ts.Node): node is ts.KeywordTypeNode => node.kind === ts.SyntaxKind.AnyKeyword;
  const isEntry = ({ parent }: ts.Node): boolean =>
    ts.isIndexSignatureDeclaration(parent) ||
    (ts.isTypeReferenceNode(parent) && parent.typeName.getText() === "Record");
  return findAll(root, isAnyKeyword).filter((node) => !ts.findAncestor(node, ts.isParameter) && !isEntry(node)).length;
}

/** Whether the declarations of a file must stay as they are under a rewrite. */
export function isGuarded(
  trial: Trial,
  file: ts.SourceFile,
  { fixExports }: Rewrite,
  { host, cwd }: Environment,
): boolean {
  if (fixExports) return false;
  return (fixExports === false && trial.isEdited(file)) || isPublished(host, trial.before, file, cwd);
}
