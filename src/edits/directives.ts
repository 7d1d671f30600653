// Comments that tools act on, and the code that each one governs.
import type ts from "typescript";
import { getSuppressions } from "../compiler/internals.js";
import { memoize } from "../utils/memoize.js";
import { type Comment, getComments } from "./comments.js";
import { getLineStart } from "./style.js";

/** Comments that speak for the whole file, and so must stay above everything. */
export const FILE_COMMENT =
  /^\/\/\/|^\/\*!|@(?:ts-nocheck|ts-check|jsx\w*|license|file(?:overview)?|module|packageDocumentation|flow)\b|(?<![a-z] )copyright|copyright\s+(?:\(c\)|©|\d)|\w-(?:ignore|disable)[- ](?:file|all)\b|^\W*\w+ (?:ignore|disable) (?:file|all)\b(?! \w)|spdx-(?:licen|file)|@\w+-environment|eslint-(?:env|disable)(?!-)|^\/\*\s*(?:eslint|globals?)\s/i;

export interface Directive extends ts.TextRange {
  comment: Comment;
  /** It goes with the statement that follows, on whichever of its lines the code stands. */
  isForNode: boolean;
}

const WHOLE_FILE = /^\W*\w[\w-]*[- ](?:ignore|disable)[- ](?:file|all)(?![\w-])/;
const NEXT_LINE = /^\W*(?:\w[\w-]*[-:]disable-next-line|biome-ignore|deno-lint-ignore)(?![\w-])/;
const OWN_LINE = /^\W*(?:\w[\w-]*[-:]disable-line|NOSONAR)(?![\w-])/i;
/** There is no end to the tools, but the comments of most start alike: `prettier-ignore`, `c8 ignore`, `nosemgrep`. */
const OTHER_TOOL =
  /^\W*(?:\w[\w.:/-]*[-: ] ?(?:ignore|disable|suppress|skip|allow(?:list)?)|no(?:sem(?:grep)?|inspection|lint|sec|qa)|skipcq|lgtm|codeql)\b/i;
/** Of those, a name that is joined to its verb speaks of a line, unless it is a formatter's. */
const FOR_LINE =
  /^\W*(?!prettier|dprint|oxfmt|deno-fmt)(?:\w[\w./-]*(?:: ?|-)(?:ignore|disable|suppress|skip|allow)|no(?:sem|lint|sec|qa)|skipcq|lgtm|codeql)/i;
const LINE_COUNT = /\bnext (\d{1,4})\b/;
const RANGE = /^\W*\w+[-: ]ignore[- ](start|end|stop)(?![\w-])/;
const BLOCK = /^\W*\w[\w-]*[-:](disable|enable)(?![\w-])([^]*?)(?:\s--[^]*|\*\/)?$/;

/** ESLint's directive, and one that counts lines, take the very next line. The others pass over blank lines and comments. */
const LINE_END = /^.*(?:\r\n?|\n)/;
const GAP = /^.*(?:\s+\/\/.*)*\s*/;
/** Those for a node also pass over block comments. */
const GAP_TO_NODE = /^.*(?:\s+(?:\/\/.*|\/\*(?:[^*]|\*(?!\/))*\*\/))*\s*/;

/** Where each word and each sign in a range starts. */
export function listWordStarts({ text }: ts.SourceFile, { pos, end }: ts.TextRange): number[] {
  return [...text.slice(pos, end).matchAll(/\w+|\S/g)].map(({ index }) => pos + index);
}

export function isSuppression(file: ts.SourceFile, comment: ts.TextRange): boolean {
  return getSuppressions(file).some(({ end }) => end === comment.end);
}

export const getDirectives = memoize((file: ts.SourceFile): Directive[] => {
  const comments = getComments(file);
  const getLine = (position: number): ts.TextRange => ({
    pos: getLineStart(file, position),
    end: file.getLineEndOfPosition(Math.min(position, file.end)),
  });
  const getLineAfter = (position: number, gap: RegExp): ts.TextRange =>
    getLine(position + (gap.exec(file.text.slice(position))?.[0].length ?? 0));
  const listRules = (text = ""): string[] => text.match(/[^\s,]+/g) ?? [];
  const getTool = ({ text }: Comment): string | undefined => /\w+/.exec(text)?.[0].toLowerCase();
  return comments.flatMap((comment): Directive[] => {
    const { text, pos, end } = comment;
    if (WHOLE_FILE.test(text) || /^(?:end|stop)$/.test(RANGE.exec(text)?.[1] ?? "")) return [];
    const isOfOtherTool =
      (OTHER_TOOL.test(text) || /@(?:internal|deprecated)\b/.test(text)) &&
      ![NEXT_LINE, OWN_LINE, RANGE, BLOCK].some((form) => form.test(text));
    const isForNode = isOfOtherTool && !FOR_LINE.test(text);
    const isFollowed = (): boolean => /^\s*(?!\/[/*])\S/.test(file.text.slice(end, getLine(end).end));
    const endsLine = (): boolean => /\S/.test(file.text.slice(getLineStart(file, pos), pos)) && !isFollowed();
    if (isSuppression(file, comment)) return [{ comment, isForNode: false, ...getLineAfter(end, GAP) }];
    if (OWN_LINE.test(text) || (isOfOtherTool && endsLine())) return [{ comment, isForNode, ...getLine(pos) }];
    if (NEXT_LINE.test(text) || isOfOtherTool) {
      const gap =
        text.includes("disable-next-line") || LINE_COUNT.test(text) ? LINE_END : isForNode ? GAP_TO_NODE : GAP;
      if (gap !== LINE_END && isFollowed()) return [{ comment, isForNode, pos: end, end: getLine(end).end }];
      const lines = getLineAfter(end, gap);
      for (let count = Number(LINE_COUNT.exec(text)?.[1] ?? 1); count > 1 && lines.end < file.end; count -= 1)
        lines.end = getLineAfter(lines.end, LINE_END).end;
      return [{ comment, isForNode, ...lines }];
    }
    const mayClose = (other: Comment): boolean => other.pos > pos && getTool(other) === getTool(comment);
    if (RANGE.exec(text)?.[1] === "start") {
      const stop = comments.find(
        (other) => mayClose(other) && /^(?:end|stop)$/.test(RANGE.exec(other.text)?.[1] ?? ""),
      );
      return [{ comment, isForNode: false, pos: end, end: stop?.pos ?? file.end }];
    }
    const [, verb, rules] = BLOCK.exec(text) ?? [];
    // One that names rules may end the range of only some.
    if (verb === "enable" && listRules(rules).length > 0)
      return [{ comment, isForNode: false, pos: end, end: file.end }];
    if (verb !== "disable") return [];
    const closing = comments.find((other) => {
      const [, otherVerb, enabled] = (mayClose(other) && BLOCK.exec(other.text)) || [];
      const ends = (rule: string): boolean => listRules(enabled).includes(rule);
      return (
        otherVerb === "enable" &&
        (listRules(enabled).length === 0 || (listRules(rules).length > 0 && listRules(rules).every(ends)))
      );
    });
    return [{ comment, isForNode: false, pos: end, end: closing?.pos ?? file.end }];
  });
});

/** The lines under a `@ts-expect-error` or a `@ts-ignore` that overlap a range. */
export function findSuppressedLines(file: ts.SourceFile, range: ts.TextRange): ts.TextRange[] {
  return (getSuppressions(file).length > 0 ? getDirectives(file) : []).filter(
    ({ comment, pos, end }) => pos < range.end && range.pos < end && isSuppression(file, comment),
  );
}

/** Whether a comment turns a rule off at a position. */
export function isRuleDisabled(file: ts.SourceFile, rule: string, position: number): boolean {
  if (!file.text.includes("eslint-disable")) return false;
  return getDirectives(file).some(({ comment, pos, end }) => {
    const [, rules] = /^\W*eslint-disable(?:-next-line|-line)?([^]*?)(?:\s--[^]*|\*\/)?$/.exec(comment.text) ?? [];
    return rules !== undefined && pos <= position && position <= end && (rules.trim() === "" || rules.includes(rule));
  });
}
