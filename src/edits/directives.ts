// Comments that tools act on, and the code that each one governs.
import ts from "typescript";
import { walk } from "../compiler/syntax.js";
import { memoize } from "../utils/memoize.js";
import { getLineStart } from "./style.js";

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

/** Comments that speak for the whole file, and so must stay above everything. */
export const FILE_COMMENT =
  /^\/\/\/|^\/\*!|@(?:ts-nocheck|ts-check|jsx|license|file|module|packageDocumentation|flow)|copyright|spdx|-environment|eslint-(?:env|disable)(?!-)|^\/\*\s*(?:eslint|globals?)\s/i;

export interface Directive extends ts.TextRange {
  comment: Comment;
  /** It goes with the statement that follows, on whichever of its lines the code stands. */
  isForNode: boolean;
}

const NEXT_LINE =
  /^\W*(?:[\w-]+[-:]disable-next-line|@ts-(?:ignore|expect-error)|biome-ignore|deno-lint-ignore)(?![\w-])/;
const OWN_LINE = /^\W*(?:[\w-]+[-:]disable-line|NOSONAR)(?![\w-])/;
const NEXT_NODE = /^\W*(?:prettier-ignore|dprint-ignore|(?:istanbul|[cv]8) ignore)(?![\w-])/;
const RANGE = /^\W*\w+[- ]ignore[- ](start|end|stop)(?![\w-])/;
const BLOCK = /^\W*[\w-]+[-:](disable|enable)(?![\w-])([^]*?)(?:\s--[^]*|\*\/)?$/;

export const getDirectives = memoize((file: ts.SourceFile): Directive[] => {
  const comments = getComments(file);
  const getLine = (position: number): ts.TextRange => ({
    pos: getLineStart(file, position),
    end: file.getLineEndOfPosition(Math.min(position, file.end)),
  });
  const listRules = (text = ""): string[] => text.match(/[^\s,]+/g) ?? [];
  return comments.flatMap((comment): Directive[] => {
    const { text, pos, end } = comment;
    if (/^(?:end|stop)$/.test(RANGE.exec(text)?.[1] ?? "")) return [];
    if (OWN_LINE.test(text)) return [{ comment, isForNode: false, ...getLine(pos) }];
    if (NEXT_LINE.test(text) || (NEXT_NODE.test(text) && !RANGE.test(text))) {
      // Only ESLint's takes the very next line. The others pass over blank lines and comments.
      const gap = text.includes("disable-next-line") ? /.*(?:\r\n?|\n)/y : /.*(?:\s+\/\/.*)*\s*/y;
      gap.lastIndex = end;
      return [{ comment, isForNode: NEXT_NODE.test(text), ...getLine(end + (gap.exec(file.text)?.[0].length ?? 0)) }];
    }
    if (RANGE.exec(text)?.[1] === "start") {
      const stop = comments.find(
        (other) => other.pos > pos && /^(?:end|stop)$/.test(RANGE.exec(other.text)?.[1] ?? ""),
      );
      return [{ comment, isForNode: false, pos: end, end: stop?.pos ?? file.end }];
    }
    const [, verb, rules] = BLOCK.exec(text) ?? [];
    if (verb !== "disable") return [];
    const closing = comments.find((other) => {
      const [, otherVerb, enabled] = (other.pos > pos && BLOCK.exec(other.text)) || [];
      const ends = (rule: string): boolean => listRules(enabled).includes(rule);
      return (
        otherVerb === "enable" &&
        (listRules(enabled).length === 0 || (listRules(rules).length > 0 && listRules(rules).every(ends)))
      );
    });
    return [{ comment, isForNode: false, pos: end, end: closing?.pos ?? file.end }];
  });
});

/** Whether a comment turns a rule off at a position. */
export function isRuleDisabled(file: ts.SourceFile, rule: string, position: number): boolean {
  if (!file.text.includes("eslint-disable")) return false;
  return getDirectives(file).some(({ comment, pos, end }) => {
    const [, rules] = /^\W*eslint-disable(?:-next-line|-line)?([^]*?)(?:\s--[^]*|\*\/)?$/.exec(comment.text) ?? [];
    return rules !== undefined && pos <= position && position <= end && (rules.trim() === "" || rules.includes(rule));
  });
}
