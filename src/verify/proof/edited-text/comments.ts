// Holds an edited file to the promise about its text: no comment is lost, and each directive keeps its code.
import ts from "typescript";
import { getNodes } from "../../../compiler/syntax.js";
import { getComments } from "../../../edits/comments.js";
import {
  type Directive,
  FILE_COMMENT,
  getDirectives,
  isSuppression,
  listWordStarts,
} from "../../../edits/directives.js";
import type { Edit } from "../../../edits/edit.js";
import type { Rewrite } from "../../../edits/rewrite.js";
import { getLineStart } from "../../../edits/style.js";
import { memoize } from "../../../utils/memoize.js";
import { listWords } from "../../../utils/words.js";
import type { Trial } from "../../trial.js";
import type { NoFixCause } from "../../verdict.js";

export function findTextChange(
  trial: Trial,
  file: ts.SourceFile,
  rewrites: readonly Rewrite[],
): NoFixCause | undefined {
  const rewritten = trial.fileAfter(file);
  if (
    losesComment(
      file,
      rewritten,
      rewrites.some(({ cures }) => cures),
    )
  )
    return { reason: "comment" };
  if (movesDocumentation(trial, file)) return { reason: "documentation" };
  return getHead(file) === getHead(rewritten) &&
    getDirectives(file).every(
      (directive) =>
        keepsCode(trial, file, directive) && !rewrites.some((rewrite) => movesAcross(file, rewrite, directive)),
    )
    ? undefined
    : { reason: "directive" };
}

/** With a cure, a suppression may go: it is an error to keep one whose cause is gone. */
function losesComment(file: ts.SourceFile, rewritten: ts.SourceFile, isCure: boolean): boolean {
  const left = new Map<string, number>();
  for (const { text } of getComments(rewritten)) left.set(text, (left.get(text) ?? 0) + 1);
  return getComments(file).some((comment) => {
    const count = left.get(comment.text) ?? 0;
    left.set(comment.text, count - 1);
    return count <= 0 && !(isCure && isSuppression(file, comment));
  });
}

/** The documentation of a removed member would be that of the next one, with its `@deprecated`. */
function movesDocumentation(trial: Trial, file: ts.SourceFile): boolean {
  return getNodes(file, ts.isIndexSignatureDeclaration).some((member) => {
    if (trial.positionAfter(file, member.getStart()) !== undefined || member.parent.members.at(-1) === member)
      return false;
    const comments = [
      ...(ts.getLeadingCommentRanges(file.text, member.pos) ?? []),
      ...(ts.getTrailingCommentRanges(file.text, member.end) ?? []),
    ];
    return comments.some(({ pos }) => file.text.startsWith("/**", pos));
  });
}

/** The shebang, and the comments that count only above the first statement. */
const getHead = memoize((file: ts.SourceFile): string => {
  const start = (file.statements[0] ?? file.endOfFileToken).getStart(file);
  const comments = getComments(file).filter(({ pos, text }) => pos < start && FILE_COMMENT.test(text));
  return [ts.getShebang(file.text) ?? "", ...comments.map(({ text }) => text)].join("\n");
});

function keepsCode(trial: Trial, file: ts.SourceFile, before: Directive): boolean {
  const rewritten = trial.fileAfter(file);
  const position = trial.positionAfter(file, before.comment.pos);
  if (position === undefined) return isRemoved(trial, file, before);
  const after = getDirectives(rewritten).find(({ comment }) => comment.pos === position);
  if (!after) return false;
  const covers = ({ pos, end }: ts.TextRange, place: number): boolean => pos <= place && place < end;
  const listCode = (source: ts.SourceFile, directive: Directive): number[] =>
    listWordStarts(source, directive).filter((place) => !covers(directive.comment, place));
  const [oldCode, newCode] = [listCode(file, before), listCode(rewritten, after)];
  const staysIn = oldCode.every((place) => covers(after, trial.positionAfter(file, place) ?? after.pos));
  const nothingSlidesIn = newCode.every((place) => {
    const origin = trial.positionBefore(file, place);
    return origin.isNew || covers(before, origin.position);
  });
  if (!staysIn || !nothingSlidesIn || (oldCode.length > 0 && newCode.length === 0)) return false;
  if (!before.isForNode || newCode[0] === undefined) return true;
  // Nothing new may come between such a comment and its statement, and the next one must not take that one's place.
  const isStartGone = trial.positionAfter(file, oldCode[0] ?? 0) === undefined;
  return trial.positionBefore(file, newCode[0]).isNew === isStartGone;
}

/** Text that one edit of a rewrite takes out and another puts in has moved, and must not cross the directive's border. */
function movesAcross(file: ts.SourceFile, rewrite: Rewrite, before: Directive): boolean {
  const isOneLine = getLineStart(file, before.end) <= before.pos;
  // What an edit puts after a new line break is no longer on the directive's line.
  const split = (edit: Edit): Edit[] => {
    const at = isOneLine && before.pos <= edit.start && edit.end <= before.end ? edit.text.search(/[\r\n]/) : -1;
    const rest = { ...edit, start: before.end + 1, end: before.end + 1, text: edit.text.slice(at) };
    return at < 0 ? [edit] : [{ ...edit, text: edit.text.slice(0, at) }, rest];
  };
  const edits = rewrite.edits.filter((edit) => edit.file.fileName === file.fileName).flatMap(split);
  const isInside = ({ start, end }: Edit): boolean => start <= before.end && before.pos <= end;
  const crosses = (isLeaving: boolean): boolean => {
    const taken = new Set(
      edits
        .filter((edit) => isInside(edit) === isLeaving)
        .flatMap(({ start, end }) => listWords(file.text.slice(start, end))),
    );
    return edits.some((edit) => isInside(edit) !== isLeaving && listWords(edit.text).some((word) => taken.has(word)));
  };
  return !before.isForNode && (crosses(true) || crosses(false));
}

/** A directive inside rewritten text has an unknown place, unless it is a suppression that goes with its cause. */
function isRemoved(trial: Trial, file: ts.SourceFile, { comment }: Directive): boolean {
  return isSuppression(file, comment) && !trial.getEdits(file).some(({ text }) => text.includes(comment.text));
}
