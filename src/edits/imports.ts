// Adds and removes imports and other statements at the top of a file.
import ts from "typescript";
import { contains, findAll, getNames } from "../compiler/syntax.js";
import { FILE_COMMENT } from "./directives.js";
import { getCommentsBetween } from "./comments.js";
import { type Edit, insertAfter, insertAt } from "./edit.js";
import {
  getEndBeforeGuard,
  getIndentAt,
  getLineStart,
  getStyle,
  keepComments,
  quoted,
  removeWithLine,
} from "./style.js";

function isImport(statement: ts.Statement): boolean {
  return ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement);
}

function isDirective(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}

const BLANK_LINE = /\n\s*\n|\r\s*\r/;
/** A licence, or a pragma for the tool that compiles the JSX later. */
const BANNER = /\/\*!|@license|copyright|spdx|@jsx/i;

/** Puts lines after the directives and imports that open a file, and before its first other statement. */
export function insertAtTop(file: ts.SourceFile, lines: readonly string[], kind: "import" | "declaration"): Edit {
  const { newline } = getStyle(file);
  const firstOther = file.statements.findIndex((statement) => !isImport(statement) && !isDirective(statement));
  const last = file.statements.slice(0, firstOther < 0 ? undefined : firstOther).at(-1);
  const first = file.statements[0] ?? file.endOfFileToken;
  const indent = getIndentAt(file, (last ?? first).getStart());
  const text = lines.join(newline + indent);
  if (last) {
    const codeEnd = getEndBeforeGuard(last);
    const end = ts.getTrailingCommentRanges(file.text, codeEnd)?.at(-1)?.end ?? codeEnd;
    const gap = kind === "import" && isImport(last) ? newline : newline + newline;
    const isCrowded = !/^[ \t]*(?:[\r\n]|$)/.test(file.text.slice(end, end + 200));
    return insertAt(file, end, gap + indent + text + (isCrowded ? newline : ""));
  }
  const start = getStartWithComments(first);
  return insertAt(
    file,
    start,
    (touchesBanner(file, start) ? newline + indent : "") + text + newline + newline + indent,
  );
}

/** A comment that touches a statement goes with it, also out of the output if that has only types. */
function touchesBanner({ text }: ts.SourceFile, position: number): boolean {
  const above = ts.getLeadingCommentRanges(text, 0)?.findLast(({ end }) => end <= position);
  return (
    above !== undefined &&
    BANNER.test(text.slice(above.pos, above.end)) &&
    !BLANK_LINE.test(text.slice(above.end, position))
  );
}

/** The compiler applies these to the next statement, also across a blank line. */
const BINDING_TAG = /@(?:ts-expect-error|ts-ignore|deprecated|internal)/;

/** The start of a statement, or of the comments right above it that belong to it. */
function getStartWithComments(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  let start = statement.getStart();
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, statement.pos) ?? []).toReversed()) {
    const comment = text.slice(pos, end);
    const isDetached = BLANK_LINE.test(text.slice(end, start)) && !BINDING_TAG.test(comment);
    if (isDetached || FILE_COMMENT.test(comment)) break;
    start = pos;
  }
  return start;
}

export interface NewImport {
  name: string;
  local: string;
  specifier: string;
  /** How a type is marked: `import type {A}`, `import {type A}`, or not at all, as a value never is. */
  marking: "statement" | "inline" | "none";
}

export function addImport(file: ts.SourceFile, { name, local, specifier, marking }: NewImport): Edit {
  const binding = name === local ? name : `${name} as ${local}`;
  const imports = file.statements.filter(ts.isImportDeclaration);
  for (const { importClause, moduleSpecifier } of imports) {
    const bindings = importClause?.namedBindings;
    const last = bindings && ts.isNamedImports(bindings) ? bindings.elements.at(-1) : undefined;
    if (!importClause || !last || (moduleSpecifier as ts.StringLiteral).text !== specifier) continue;
    const isTypeOnly = ts.isTypeOnlyImportDeclaration(importClause);
    if (isTypeOnly ? marking === "none" : marking === "statement") continue;
    const isMultiline = getLineStart(file, last.getStart()) > last.parent.getStart();
    const gap = isMultiline ? getStyle(file).newline + getIndentAt(file, last.getStart()) : " ";
    const text = `${gap}${marking === "inline" && !isTypeOnly ? "type " : ""}${binding}`;
    const { end, hasTrailingComma } = last.parent.elements;
    const comment = ts.getTrailingCommentRanges(file.text, end)?.at(-1);
    if (comment && !(hasTrailingComma && isMultiline)) continue;
    const edit = comment ? insertAt(file, comment.end, `${text},`) : insertAfter(last, `,${text}`);
    return { ...edit, addsImport: { specifier, isStatement: false } };
  }
  const isTight = imports.some((statement) => /^import\s+(?:type\s+)?\{\S/.test(statement.getText()));
  const padding = isTight ? "" : " ";
  const names = `{${padding}${marking === "inline" ? "type " : ""}${binding}${padding}}`;
  const line = `import ${marking === "statement" ? "type " : ""}${names} from ${quoted(file, specifier)}${getStyle(file).semicolon}`;
  return { ...insertAtTop(file, [line], "import"), addsImport: { specifier, isStatement: true } };
}

/** Removes the named imports that only the nodes in `removed` use. */
export function removeOrphanedImports(file: ts.SourceFile, removed: readonly ts.Node[]): Edit[] {
  const mentioned = new Set(removed.flatMap((node) => findAll(node, ts.isIdentifier)).map(({ text }) => text));
  const isOrphan = (element: ts.ImportSpecifier): boolean =>
    mentioned.has(element.name.text) &&
    getNames(file, element.name.text).every((name) => [element, ...removed].some((node) => contains(node, name)));
  return file.statements.filter(ts.isImportDeclaration).flatMap((statement) => {
    const bindings = statement.importClause?.namedBindings;
    if (!bindings || !ts.isNamedImports(bindings)) return [];
    const { elements } = bindings;
    const orphans = elements.filter(isOrphan);
    const [start, end] = [statement.getStart(), getEndBeforeGuard(statement)];
    if (orphans.length === 0 || getCommentsBetween(file, start, end).length > 0) return [];
    if (orphans.length < elements.length) return removeFromList(elements, orphans);
    const { name } = statement.importClause;
    return [name ? { file, start: name.end, end: bindings.end, text: "" } : removeWithLine(file, start, end)];
  });
}

/** Removes some items of a comma-separated list with their commas, and keeps the comments among them. */
export function removeFromList(list: readonly ts.Node[], removed: readonly ts.Node[]): Edit[] {
  const lastKept = list.findLastIndex((item) => !removed.includes(item));
  return list.flatMap((item, index) => {
    if (!removed.includes(item)) return [];
    const file = item.getSourceFile();
    const [start, end] =
      index < lastKept
        ? [item.getStart(), list[index + 1]?.getStart()]
        : [list[index - 1]?.end ?? item.getStart(), item.end];
    return [{ file, start, end: end ?? item.end, text: keepComments(file, start, end ?? item.end) }];
  });
}
