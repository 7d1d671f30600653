// From places and edits in the compiler's text to those in ESLint's.
import type { TSESLint } from "@typescript-eslint/utils";
import type ts from "typescript";
import { isRuleDisabled } from "../edits/directives.js";
import { applyEdits, type Edit, toSourceEdits } from "../edits/edit.js";
import { getComponent, getSourceName, getSourceText } from "../frameworks/components.js";
import type { Target } from "./linted-file.js";
import { describeFile, describePlace, shorten, toMessageData } from "./message-text.js";
import type { RuleContext } from "./parser-program.js";
import type { Quoter, Report } from "./report.js";

export function toDescriptor(
  ruleContext: RuleContext,
  target: Target,
  report: Report,
): TSESLint.ReportDescriptor<string> | undefined {
  const { sourceCode } = ruleContext;
  const { node, messageId, data, autofix, suggestions } = report;
  const [first, last] = [target.toOffset(node.getStart()), target.toOffset(node.end - 1)];
  if (first === undefined) return undefined;
  const [start, end] = [
    sourceCode.getLocFromIndex(first),
    sourceCode.getLocFromIndex(Math.max(last ?? first, first) + 1),
  ];
  // A node that spans lines is marked on its first alone.
  const lineEnd = { line: start.line, column: sourceCode.lines[start.line - 1]?.length ?? start.column };

  // Given a ready program, ESLint reads its comments from the tree of an older text, and would miss that one has moved.
  const isDisabled = isDisabledAt(ruleContext, node);
  const fix = autofix && !isDisabled ? toFix(target, sourceCode.text, autofix.edits) : undefined;
  const suggest = suggestions.flatMap(({ edits, ...message }) => {
    const suggested = toFix(target, sourceCode.text, edits);
    return suggested ? [{ ...message, data: toMessageData(message.data), fix: () => suggested }] : [];
  });
  return {
    loc: { start, end: end.line === start.line ? end : lineEnd },
    messageId,
    data: toMessageData(data),
    fix: fix && (() => fix),
    suggest,
  };
}

function toFix(target: Target, text: string, edits: readonly Edit[]): TSESLint.RuleFix | undefined {
  const moved = toSourceEdits(edits, target.toOffset);
  const [start, end] = [moved?.[0]?.start, moved?.at(-1)?.end];
  return moved && start !== undefined && end !== undefined
    ? { range: [start, end], text: applyEdits(text, moved, start, end) }
    : undefined;
}

/** Names places and quotes code as the author wrote them, which for a component is not what the compiler sees. */
export function createQuoter({ sourceCode }: RuleContext, target: Target): Quoter {
  const { cwd } = target.context;
  const getOrigin = (file: ts.SourceFile): { text: string; toSource: Target["toOffset"] } =>
    file === target.context.file
      ? { text: sourceCode.text, toSource: target.toOffset }
      : { text: getSourceText(file), toSource: getComponent(file)?.toSource ?? ((position) => position) };
  return {
    nameFile: (fileName) => describeFile(cwd, fileName),
    namePlace(file, position) {
      const { text, toSource } = getOrigin(file);
      return describePlace(cwd, getSourceName(file), text, toSource(position) ?? 0);
    },
    quote(node) {
      const { text, toSource } = getOrigin(node.getSourceFile());
      // A translation may put a receiver of its own before a name.
      let start = node.getStart();
      while (start < node.end - 1 && toSource(start) === undefined) start += 1;
      const [first, last] = [toSource(start), toSource(node.end - 1)];
      return shorten(first !== undefined && last !== undefined ? text.slice(first, last + 1) : node.getText());
    },
  };
}

export function isDisabledAt({ id }: RuleContext, node: ts.Node): boolean {
  return isRuleDisabled(node.getSourceFile(), id, node.getStart());
}
