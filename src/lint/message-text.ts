// Pieces of messages.
import path from "node:path";
import ts from "typescript";
import type { HiddenMember } from "../analysis/types/hidden-members.js";
import { getCommentsBetween } from "../edits/comments.js";
import { applyEdits } from "../edits/edit.js";
import { getComponent, getSourceName, getSourceText } from "../frameworks/components.js";
import { toForwardSlashes } from "../utils/paths.js";

const LONGEST_CODE = 60;
const LONGEST_PROSE = 400;
const MOST_NAMES = 3;
const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

/** Source text on one line, cut to a length that fits in a message. */
export function excerpt(node: ts.Node): string {
  const file = node.getSourceFile();
  const comments = ts.isTypeNode(node) ? getCommentsBetween(file, node.getStart(), node.end) : [];
  const removals = comments.map(({ pos, end }) => ({ file, start: pos, end, text: "" }));
  return shorten(applyEdits(file.text, removals, node.getStart(), node.end));
}

export function showType(checker: ts.TypeChecker, type: ts.Type): string {
  return shorten(checker.typeToString(type));
}

export function shorten(code: string): string {
  return escape(cut(code.replace(/(?<=[<(])\s+|\s+(?=[>)])/g, "").replace(/\s+/g, " "), LONGEST_CODE));
}

/** A message is one short line, whatever it quotes. */
export function toMessageData(data: Record<string, string> = {}): Record<string, string> {
  const toLine = (text: string): string =>
    cut(text.replace(/[^\s`/]{61,}/g, (word) => cut(word, LONGEST_CODE)).replace(LINE_BREAK, "\\n"), LONGEST_PROSE);
  return Object.fromEntries(Object.entries(data).map(([name, text]) => [name, toLine(text)]));
}

function escape(text: string): string {
  return text.replaceAll("`", "\\`").replace(LINE_BREAK, "\\n");
}

/** Cuts between characters as a reader sees them. */
function cut(text: string, most: number): string {
  if (text.length <= most) return text;
  const end = new Intl.Segmenter().segment(text.slice(0, 2 * most)).containing(most - 1)?.index;
  return `${text.slice(0, end).trimEnd()}…`;
}

/** "`a`", "`a` and `b`", or "`a`, `b`, `c` and 4 more". */
export function listNames(names: readonly string[], most = MOST_NAMES): string {
  const items = names.slice(0, most).map((name) => `\`${escape(cut(name, LONGEST_CODE))}\``);
  if (names.length > most) items.push(`${String(names.length - most)} more`);
  const last = items.pop() ?? "";
  return items.length > 0 ? `${items.join(", ")} and ${last}` : last;
}

/** The order of a union's members depends on what the checker was asked before, and a message must not. */
export function sortKeys(keys: readonly string[]): string[] {
  return keys.toSorted((left, right) => left.localeCompare(right, "en", { numeric: true }));
}

function plural(count: number, noun: string): string {
  return count === 1 ? noun : `${noun}s`;
}

/** "the signature of `byName`", or else "the keys `home` and `help`". */
export function describeHiddenMembers(members: readonly HiddenMember[]): string {
  const signatures = members.filter(({ isSignature }) => isSignature);
  const names = (signatures.length > 0 ? signatures : members).map(({ name }) => name);
  return signatures.length > 0
    ? `the ${plural(names.length, "signature")} of ${listNames(names)}`
    : `the ${plural(names.length, "key")} ${listNames(names)}`;
}

export function describeFile(cwd: string, fileName: string): string {
  return toForwardSlashes(path.relative(cwd, fileName));
}

export function describePlace(cwd: string, fileName: string, text: string, position: number): string {
  return `${describeFile(cwd, fileName)}:${String(text.slice(0, position).split(LINE_BREAK).length)}`;
}

export function describePlaceOf(cwd: string, node: ts.Node): string {
  const file = node.getSourceFile();
  const position = getComponent(file)?.toSource(node.getStart()) ?? node.getStart();
  return describePlace(cwd, getSourceName(file), getSourceText(file), position);
}
