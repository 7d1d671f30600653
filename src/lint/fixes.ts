// From edits in the compiler's text to fixes in ESLint's.
import type { TSESLint } from "@typescript-eslint/utils";
import { applyEdits, type Edit, orderEdits } from "../edits/edit.js";
import type { Rewrite } from "../edits/rewrite.js";
import type { View } from "./linted-file.js";

/** ESLint lands one of several overlapping fixes in a pass, and stops after ten passes. */
const MOST_PASSES_FOR_OVERLAPS = 3;

export function toFix(
  view: View,
  sourceCode: TSESLint.SourceCode,
  edits: readonly Edit[],
): TSESLint.RuleFix | undefined {
  const moved: Edit[] = [];
  for (const edit of orderEdits(edits)) {
    const [start, end] = [view.toOffset(edit.start), view.toOffset(edit.end)];
    if (start === undefined || end === undefined || end - start !== edit.end - edit.start) return undefined;
    moved.push({ ...edit, start, end });
  }
  const [start, end] = [moved[0]?.start, moved.at(-1)?.end];
  if (start === undefined || end === undefined) return undefined;
  return { range: [start, end], text: applyEdits(sourceCode.text, moved, start, end) };
}

/** A fix for each autofix. Where too many overlap to land in one run, each of them makes them all. */
export function toAutofixes(
  view: View,
  sourceCode: TSESLint.SourceCode,
  autofixes: readonly Rewrite[],
  mayBeDisabled: (rewrite: Rewrite) => boolean,
): Map<Rewrite, TSESLint.RuleFix | undefined> {
  const spans = autofixes
    .map((rewrite) => ({
      rewrite,
      start: Math.min(...rewrite.edits.map(({ start }) => start)),
      end: Math.max(...rewrite.edits.map(({ end }) => end)),
    }))
    .sort((left, right) => left.start - right.start);
  const runs: { end: number; rewrites: Rewrite[] }[] = [];
  for (const { rewrite, start, end } of spans) {
    const run = runs.at(-1);
    if (run && start <= run.end) {
      run.rewrites.push(rewrite);
      run.end = Math.max(run.end, end);
    } else {
      runs.push({ end, rewrites: [rewrite] });
    }
  }

  const fixes = new Map<Rewrite, TSESLint.RuleFix | undefined>();
  for (const { rewrites } of runs) {
    const joined =
      rewrites.length > MOST_PASSES_FOR_OVERLAPS ? rewrites.filter((rewrite) => !mayBeDisabled(rewrite)) : [];
    const joinedFix = toFix(
      view,
      sourceCode,
      joined.flatMap(({ edits }) => edits),
    );
    for (const rewrite of joined) fixes.set(rewrite, joinedFix);
    for (const rewrite of rewrites) if (!fixes.has(rewrite)) fixes.set(rewrite, toFix(view, sourceCode, rewrite.edits));
  }
  return fixes;
}

/** Returns a function that tells whether an `eslint-disable` comment may cover a line. Such a fix is never joined. */
export function createDisabledTest(sourceCode: TSESLint.SourceCode): (line: number) => boolean {
  const spans: { from: number; to: number }[] = [];
  for (const { value, loc } of sourceCode.getAllComments()) {
    const [, directive, rules = ""] =
      /^\s*eslint-(disable(?:-next-line|-line)?|enable)(?![\w-])([^]*?)(?:\s--[^]*)?$/.exec(value) ?? [];
    if (!directive || (rules.trim() !== "" && !rules.includes("interface-conformance"))) continue;
    if (directive === "disable") spans.push({ from: loc.start.line, to: Infinity });
    else if (directive === "disable-line") spans.push({ from: loc.start.line, to: loc.start.line });
    else if (directive === "disable-next-line") spans.push({ from: loc.end.line + 1, to: loc.end.line + 1 });
    else if (rules.trim() === "") for (const span of spans) span.to = Math.min(span.to, loc.end.line);
  }
  return (line) => spans.some(({ from, to }) => from <= line && line <= to);
}
