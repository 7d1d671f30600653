import ts from "typescript";
import { type Edit, insertAfter } from "./edit.js";
import { insertAtTop } from "./imports.js";
import { getStyle } from "./style.js";

/** Declares a type that keeps the named members of another. Only the longer test also drops number and pattern keys. */
export function declareNamedMembers(file: ts.SourceFile, name: string, hasOnlyStringKeys: boolean): Edit {
  const isWideKey = hasOnlyStringKeys ? "string extends K" : "NonNullable<unknown> extends Record<K, 1>";
  const alias = `type ${name}<T> = { [K in keyof T as ${isWideKey} ? never : K]: T[K] }${getStyle(file).semicolon}`;
  return insertAtTop(file, ["/** The members that `T` names, without its index signatures. */", alias], "declaration");
}

/** Gives an anonymous class the name that it has at run time anyway. */
export function nameClass(node: ts.ClassLikeDeclaration, name: string): Edit[] {
  const keyword = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  return node.name || !keyword ? [] : [insertAfter(keyword, ` ${name}`)];
}
