import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import type { Rewrite } from "../edits/rewrite.js";
import type { Finder } from "../verify/finding.js";
import { isJavaScript } from "../workspace/files.js";
import { append } from "../workspace/memoize.js";
import { review } from "./check-file.js";
import { createDisabledTest, toAutofixes, toFix } from "./fixes.js";
import { type Context, createView, requireProgram, type View } from "./linted-file.js";

type Descriptor = TSESLint.ReportDescriptor<string>;

/** The rules that are enabled for a file, and their reports once the first of them has asked. */
interface Session {
  finders: Finder[];
  descriptors?: Map<Finder, Descriptor[]>;
}

const sessions = new WeakMap<object, Session>();

/** The listeners of a rule that reports what `search` finds. */
export function listen<Id extends string>(context: Context<Id>, search: Finder<NoInfer<Id>>): TSESLint.RuleListener {
  const shared = context as unknown as Context;
  requireProgram(shared);
  const finder = { ...search, key: JSON.stringify([context.id, context.options]) };
  // ESLint creates every rule before it calls any listener, so a session that has reports is an earlier lint's.
  const known = sessions.get(context.sourceCode);
  const session = known && !known.descriptors ? known : { finders: [] };
  sessions.set(context.sourceCode, session);
  session.finders.push(finder);
  return {
    "Program:exit"() {
      session.descriptors ??= describeReports(shared, session.finders);
      for (const descriptor of session.descriptors.get(finder) ?? []) shared.report(descriptor);
    },
  };
}

function describeReports(context: Context, finders: readonly Finder[]): Map<Finder, Descriptor[]> {
  const descriptors = new Map<Finder, Descriptor[]>();
  const view = createView(context);
  if (!view || isJavaScript(view.file)) return descriptors;
  const reports = review(context, view, finders);
  if (reports.size === 0) return descriptors;

  const { sourceCode } = context;
  const mayBeDisabled = createDisabledTest(sourceCode);
  const disabled = new Set<Rewrite | undefined>();
  for (const { node, autofix } of reports.keys()) {
    if (mayBeDisabled(getLocation(sourceCode, view, node)?.start.line ?? 0)) disabled.add(autofix);
  }
  const autofixes = [...reports.keys()].flatMap(({ autofix }) => autofix ?? []);
  const fixes = toAutofixes(view, sourceCode, autofixes, (rewrite) => disabled.has(rewrite));

  for (const [{ node, messageId, data, autofix, suggestions }, finder] of reports) {
    const loc = getLocation(sourceCode, view, node);
    if (!loc) continue;
    const fix = autofix && fixes.get(autofix);
    const suggest = suggestions.flatMap(({ edits, ...message }) => {
      const suggested = toFix(view, sourceCode, edits);
      return suggested ? [{ ...message, fix: () => suggested }] : [];
    });
    append(descriptors, finder, { loc, messageId, data, fix: fix && (() => fix), suggest });
  }
  return descriptors;
}

/** A node that spans lines is marked on its first alone. */
function getLocation(sourceCode: TSESLint.SourceCode, view: View, node: ts.Node): TSESTree.SourceLocation | undefined {
  const [from, to] = [view.toOffset(node.getStart()), view.toOffset(node.end)];
  if (from === undefined || to === undefined) return undefined;
  const [start, end] = [sourceCode.getLocFromIndex(from), sourceCode.getLocFromIndex(to)];
  const lineEnd = { line: start.line, column: sourceCode.lines[start.line - 1]?.length ?? start.column };
  return { start, end: end.line === start.line ? end : lineEnd };
}
