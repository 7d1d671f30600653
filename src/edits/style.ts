// Reads a file's habits, so that new text looks like the text around it.
import ts from "typescript";
import { getModuleSpecifiers } from "../compiler/internals.js";
import { walk } from "../compiler/syntax.js";
import { getComponent } from "../frameworks/components.js";
import { memoize } from "../utils/memoize.js";
import { getCommentsBetween } from "./comments.js";
import type { Edit } from "./edit.js";

export interface Style {
  newline: string;
  indent: string;
  quote: string;
  semicolon: string;
}

export const getStyle = memoize((compiled: ts.SourceFile): Style => {
  const file = getWrittenCode(compiled);
  let quote = getModuleSpecifiers(file).find(ts.isStringLiteral)?.getText(file)[0];
  let indent: string | undefined;
  let [semicolons, memberSemicolons] = [0, 0];
  walk(file, (node) => {
    // A text that holds a quote may take the other kind only for that.
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent) && !/["']/.test(node.text))
      quote ??= node.getText(file)[0];
    const last = file.text[node.end - 1];
    if (mayEndInSemicolon(node)) semicolons += last === ";" && !isGuard(file, node.end - 1) ? 1 : -1;
    else if (isTypeMember(node) && last !== "," && /^[ \t]*[\r\n/]/.test(file.text.slice(node.end, node.end + 80)))
      memberSemicolons += last === ";" ? 1 : -1;
    indent ??= findIndent(file, node);
  });
  return {
    newline: /\r\n?|\n/.exec(file.text)?.[0] ?? "\n",
    indent: indent ?? (/^\t/m.test(file.text) ? "\t" : "  "),
    quote: quote === "'" ? "'" : '"',
    // A file of interfaces has nothing else to go by.
    semicolon: (semicolons || memberSemicolons) < 0 ? "" : ";",
  };
});

/** How far the first item in a pair of brackets is indented. A line that only continues another says nothing. */
function findIndent(file: ts.SourceFile, node: ts.Node): string | undefined {
  if (!/[{[]/.test(file.text.charAt(node.pos - 1))) return undefined;
  const own = /[\r\n]([ \t]+)$/.exec(file.text.slice(node.pos, node.getStart(file)))?.[1];
  const owner = ts.isBlock(node.parent) ? node.parent.parent : node.parent;
  const indent = own?.slice(getIndentAt(file, owner.getStart(file)).length);
  return indent === "" ? undefined : indent;
}

/** Of a component, the scripts as their author wrote them. */
function getWrittenCode(file: ts.SourceFile): ts.SourceFile {
  const scripts = getComponent(file)?.source.match(/(?<=<script\b(?:"[^"]*"|[^>])*>)[^]*?(?=<\/script>)/g);
  return scripts ? ts.createSourceFile(file.fileName, scripts.join(""), ts.ScriptTarget.Latest, true) : file;
}

/** Whether a semicolon starts a line here. The compiler counts it to the code above, but it guards what follows. */
function isGuard({ text }: ts.SourceFile, position: number): boolean {
  return text[position] === ";" && endsWithLineBreak(text.slice(Math.max(position - 80, 0), position));
}

/** Where a statement or a member ends for a reader. */
export function getEndBeforeGuard(node: ts.Node): number {
  return (isGuard(node.getSourceFile(), node.end - 1) ? node.getLastToken()?.pos : undefined) ?? node.end;
}

function mayEndInSemicolon(node: ts.Node): boolean {
  return (
    ts.isVariableStatement(node) ||
    ts.isExpressionStatement(node) ||
    ts.isImportDeclaration(node) ||
    ts.isExportDeclaration(node) ||
    ts.isExportAssignment(node) ||
    ts.isThrowStatement(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isReturnStatement(node) ||
    ts.isPropertyDeclaration(node) ||
    (ts.isFunctionDeclaration(node) && !node.body) ||
    (ts.isIndexSignatureDeclaration(node) && ts.isClassLike(node.parent))
  );
}

function isTypeMember(node: ts.Node): boolean {
  return ts.isTypeElement(node) && !ts.isClassLike(node.parent) && !ts.isObjectLiteralExpression(node.parent);
}

export function quoted(file: ts.SourceFile, text: string): string {
  const { quote } = getStyle(file);
  return quote + text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote;
}

export function getLineStart(file: ts.SourceFile, position: number): number {
  return position - file.getLineAndCharacterOfPosition(position).character;
}

export function getIndentAt(file: ts.SourceFile, position: number): string {
  return /^[ \t]*/.exec(file.text.slice(getLineStart(file, position), position))?.[0] ?? "";
}

/** The comments between two positions, each after a space. A line comment keeps its line break and the indentation after it. */
export function keepComments(file: ts.SourceFile, start: number, end: number): string {
  const { newline } = getStyle(file);
  return getCommentsBetween(file, start, end).reduce((kept, { text, end: commentEnd }) => {
    const indent = /^\s*?([ \t]*)(?:\S|$)/.exec(file.text.slice(commentEnd))?.[1] ?? "";
    return withSpace(kept) + text + (text.startsWith("//") ? newline + indent : "");
  }, "");
}

function endsWithLineBreak(text: string): boolean {
  return /[\r\n][ \t]*$/.test(text);
}

/** Adds the space before more code, unless that starts a line. */
export function withSpace(text: string): string {
  return endsWithLineBreak(text) ? text : `${text} `;
}

/** Replaces a stretch of code with kept comments. */
export function leaveComments(file: ts.SourceFile, start: number, end: number, text: string): Edit {
  return { file, start, end: end + Number(endsWithLineBreak(text) && file.text[end] === " "), text };
}

/** Deletes a stretch of text, and its line if nothing else stands on it. */
export function removeWithLine(file: ts.SourceFile, start: number, end: number): Edit {
  const lineStart = getLineStart(file, start);
  const [trailing = "", lineEnd] = /^[ \t]*(\r\n?|\n)?/.exec(file.text.slice(end, end + 200)) ?? [];
  const leading = /[ \t]*$/.exec(file.text.slice(lineStart, start))?.[0] ?? "";
  if (lineEnd === undefined) return { file, start, end: end + trailing.length, text: "" };
  const isAlone = lineStart + leading.length === start;
  return { file, start: start - leading.length, end: isAlone ? end + trailing.length : end, text: "" };
}

/** Deletes a member of a class or an interface, and keeps the comments inside it. */
export function removeMember(member: ts.ClassElement | ts.TypeElement): Edit {
  const file = member.getSourceFile();
  const [start, end] = [member.getStart() - Number(isGuard(file, member.getStart() - 1)), getEndBeforeGuard(member)];
  const comments = keepComments(file, member.getStart(), end).trimStart();
  if (comments) return { file, start, end, text: comments };
  const edit = removeWithLine(file, start, end);
  // No blank line is left at the top of the body, and no two in a row.
  const isAfterGap = /(?:\{|\n|\r(?!\n))[ \t]*(?:\r\n?|\n)$/.test(
    file.text.slice(Math.max(edit.start - 200, 0), edit.start),
  );
  const blank = isAfterGap ? /^[ \t]*(?:\r\n?|\n)/.exec(file.text.slice(edit.end, edit.end + 200))?.[0] : undefined;
  return { ...edit, end: edit.end + (blank?.length ?? 0) };
}
