import ts from "typescript";
import { type Edit, insertAfter, insertAt } from "./edit.js";
import { insertAtTop } from "./imports.js";
import { getIndentAt, getLineStart, getStyle } from "./style.js";

/** Declares a type that keeps the named members of another. Only the longer test also drops number and pattern keys. */
export function declareNamedMembers(file: ts.SourceFile, name: string, hasOnlyStringKeys: boolean): Edit {
  const isWideKey = hasOnlyStringKeys ? "string extends K" : "NonNullable<unknown> extends Record<K, 1>";
  const alias = `type ${name}<T> = { [K in keyof T as ${isWideKey} ? never : K]: T[K] }${getStyle(file).semicolon}`;
  return insertAtTop(file, ["/** The members that `T` names, without its index signatures. */", alias], "declaration");
}

/** Puts members first in a class's body, on lines of their own unless the body is on one line. */
export function insertMembers(node: ts.ClassLikeDeclaration, members: readonly string[]): Edit {
  const file = node.getSourceFile();
  const { newline, indent, semicolon } = getStyle(file);
  const bodyStart = node.members.pos;
  const firstStart = node.members[0]?.getStart() ?? node.end - 1;
  if (getLineStart(file, firstStart) <= bodyStart)
    return insertAt(file, bodyStart, members.map((member) => ` ${member};`).join(""));
  const memberIndent = getIndentAt(file, firstStart) + (node.members.length > 0 ? "" : indent);
  const ending = file.text[firstStart] === "[" ? ";" : semicolon;
  const afterComment = /^[ \t]*\/\/.*/.exec(file.text.slice(bodyStart, firstStart))?.[0].length ?? 0;
  return insertAt(
    file,
    bodyStart + afterComment,
    members.map((member) => newline + memberIndent + member + ending).join(""),
  );
}

/** Gives an anonymous class the name that it has at run time anyway. */
export function nameClass(node: ts.ClassLikeDeclaration, name: string): Edit[] {
  const keyword = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  return node.name || !keyword ? [] : [insertAfter(keyword, ` ${name}`)];
}
