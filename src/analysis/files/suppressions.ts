import type ts from "typescript";
import { getSuppressions, getUnsuppressedDiagnostics } from "../../compiler/internals.js";

export interface Suppression {
  comment: ts.TextRange;
  errors: readonly ts.Diagnostic[];
}

/** Each `@ts-expect-error` and `@ts-ignore` of a file, with the errors that it hides. */
export function getSuppressedErrors(program: ts.Program, file: ts.SourceFile): Suppression[] {
  const comments = getSuppressions(file);
  const errors = comments.length > 0 ? getUnsuppressedDiagnostics(program, file) : [];
  const lineOf = (position: number): number => file.getLineAndCharacterOfPosition(position).line;
  // The scanner reads a comment in JSX twice.
  return [...new Map(comments.map((comment) => [comment.end, comment])).values()].map((comment) => {
    // A directive covers the next line that holds more than a comment.
    const gap = /^.*\r?\n(?:\s*\/\/.*\r?\n)*\s*/.exec(file.text.slice(comment.end))?.[0] ?? "";
    return { comment, errors: errors.filter(({ start = 0 }) => lineOf(start) === lineOf(comment.end + gap.length)) };
  });
}

export function hasSuppressionIn(file: ts.SourceFile, { pos, end }: ts.TextRange): boolean {
  return getSuppressions(file).some((comment) => pos <= comment.pos && comment.end <= end);
}
