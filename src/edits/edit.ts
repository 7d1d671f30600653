import ts from "typescript";
import { walk } from "../compiler/syntax.js";

/** Puts `text` in the place of `start` to `end` in the file. */
export interface Edit {
  file: ts.SourceFile;
  start: number;
  end: number;
  text: string;
  /** It writes the helper's call, declaration or import: the one kind of code that a fix may add. */
  isHelper?: boolean;
  /** Another plugin makes it, and may change the JavaScript. */
  isForeign?: boolean;
  /** It imports a name, in a statement of its own or in one that exists. */
  addsImport?: { specifier: string; isStatement: boolean };
}

export function insertAt(file: ts.SourceFile, position: number, text: string): Edit {
  return { file, start: position, end: position, text };
}

export function insertBefore(node: ts.Node, text: string): Edit {
  return insertAt(node.getSourceFile(), node.getStart(), text);
}

export function insertAfter(node: ts.Node, text: string): Edit {
  return insertAt(node.getSourceFile(), node.end, text);
}

export function replace(node: ts.Node, text: string): Edit {
  return { file: node.getSourceFile(), start: node.getStart(), end: node.end, text };
}

export function wrap(node: ts.Node, before: string, after: string): Edit[] {
  return [insertBefore(node, before), insertAfter(node, after)];
}

/** Whether an edit of the node's file lies in the node, or borders on it. */
export function touches({ start, end }: Pick<Edit, "start" | "end">, node: ts.Node): boolean {
  return node.pos <= end && start <= node.end;
}

function describeEdit({ file, start, end, text }: Edit): string {
  return `${file.fileName}:${String(start)}:${String(end)}:${text}`;
}

export function describeEdits(edits: readonly Edit[]): string {
  return edits.map(describeEdit).join("\n");
}

/** The edits of one file in source order, each once. Insertions at one place keep their order. */
export function orderEdits(edits: readonly Edit[]): Edit[] {
  const distinct = new Map(edits.map((edit) => [describeEdit(edit), edit]));
  return [...distinct.values()].sort((left, right) => left.start - right.start || left.end - right.end);
}

/** The text from `start` to `end` with the edits made. They must be in order and must not overlap. */
export function applyEdits(text: string, edits: readonly Edit[], start = 0, end = text.length): string {
  const parts: string[] = [];
  let cursor = start;
  for (const edit of edits) {
    parts.push(text.slice(cursor, edit.start), edit.text);
    cursor = edit.end;
  }
  return parts.join("") + text.slice(cursor, end);
}

/** The edits of a translation as edits of its source, unless one of them touches generated code. */
export function toSourceEdits(
  edits: readonly Edit[],
  toSource: (position: number) => number | undefined,
): Edit[] | undefined {
  const moved: Edit[] = [];
  for (const edit of orderEdits(edits)) {
    const range = toSourceRange(edit.start, edit.end, toSource);
    if (!range) return undefined;
    moved.push({ ...edit, ...range });
  }
  return moved.sort((left, right) => left.start - right.start || left.end - right.end);
}

function toSourceRange(
  from: number,
  to: number,
  toSource: (position: number) => number | undefined,
): { start: number; end: number } | undefined {
  const last = toSource(to - 1);
  const start = from === to && last !== undefined ? last + 1 : toSource(from);
  const end = from === to ? start : last === undefined ? undefined : last + 1;
  return start !== undefined && end !== undefined && end - start === to - from ? { start, end } : undefined;
}

/** The text of a node without the parts that pass `isLeftOut`. */
export function getSurface(root: ts.Node, isLeftOut: (node: ts.Node) => boolean): string {
  const cuts: Edit[] = [];
  walk(root, (node) => {
    if (!isLeftOut(node)) return true;
    cuts.push(replace(node, ""));
    return false;
  });
  return applyEdits(root.getSourceFile().text, cuts, root.getStart(), root.end);
}
