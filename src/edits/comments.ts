import ts from "typescript";
import { walk } from "../compiler/syntax.js";
import { memoize } from "../utils/memoize.js";

export interface Comment extends ts.TextRange {
  text: string;
}

/** Between names and literals stand only keywords, punctuation and comments. To make a node of each token costs much more. */
export const getComments = memoize((file: ts.SourceFile): Comment[] => {
  const comments: Comment[] = [];
  let position = ts.getShebang(file.text)?.length ?? 0;
  walk(file, (node) => {
    if (node.kind > ts.SyntaxKind.LastToken) return true;
    const gap = file.text.slice(position, ts.isJsxText(node) ? node.pos : node.getStart(file));
    for (const { 0: text, index } of gap.includes("/") ? gap.matchAll(/\/\/.*|\/\*[^]*?(?:\*\/|$)/g) : [])
      comments.push({ pos: position + index, end: position + index + text.length, text });
    position = Math.max(position, node.end);
    return false;
  });
  return comments;
});

export function getCommentsBetween(file: ts.SourceFile, start: number, end: number): Comment[] {
  const mayHoldOne = file.text.slice(start, end).includes("/");
  return mayHoldOne ? getComments(file).filter((comment) => start <= comment.pos && comment.end <= end) : [];
}
