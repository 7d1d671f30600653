// The one place where a verdict becomes a report.
import type ts from "typescript";
import type { Edit } from "../edits/edit.js";
import type { Message, Proposal, Rewrite } from "../edits/rewrite.js";
import { type Finding, getLocalPart } from "../verify/finding.js";
import type { Fault } from "../verify/verdict.js";
import type { Judgement } from "../verify/verify-findings.js";
import { explain } from "./no-fix-messages.js";

export interface Report extends Message<string> {
  node: ts.Node;
  autofix?: Rewrite;
  suggestions: (Message<string> & { edits: readonly Edit[] })[];
}

export interface Quoter {
  nameFile: (fileName: string) => string;
  namePlace: (file: ts.SourceFile, position: number) => string;
  quote: (node: ts.Node) => string;
}

/** Every message ends in `{{caveat}}`. Where the wide type is in real use, or another file has the cure, there is no report. */
export function toReport(finding: Finding, { decision, extras }: Judgement, quoter: Quoter): Report | undefined {
  const { node, messageId, data, ifUnsafe, onlyForBugs, bugs } = finding;
  const file = node.getSourceFile();
  const quote = (fault: Fault): string => `"${fault.message}" (${quoter.namePlace(fault.file, fault.position)})`;
  const report = (caveat: string, offered: readonly Proposal<string>[]): Report => ({
    node,
    messageId,
    data: { ...data, ...decision?.proposal.data, caveat: caveat && ` ${caveat}` },
    suggestions: [...offered, ...extras].flatMap((proposal) => {
      const edits = getLocalPart(proposal, file)?.edits;
      return edits ? [{ messageId: proposal.messageId, data: { ...data, ...proposal.data }, edits }] : [];
    }),
  });

  if (decision?.verdict.kind === "bug") {
    if (!bugs?.messageId) return undefined;
    const { proposal, verdict } = decision;
    const base = report("", verdict.isNeeded || onlyForBugs === "report" ? [] : [proposal]);
    return {
      ...base,
      messageId: bugs.messageId,
      data: { ...base.data, bug: quote(verdict.fault), used: quoter.quote(verdict.node) },
    };
  }
  if (onlyForBugs) return undefined;
  if (!decision) return report("", []);
  const { proposal, verdict } = decision;
  if (verdict.kind === "unsafe") {
    const caveat = proposal.isSuggestion ? "" : `No autofix, because of ${quote(verdict.fault)}.`;
    return ifUnsafe && report(caveat, ifUnsafe === "suggest" ? [proposal] : []);
  }
  if (proposal.isSuggestion) return report("", [proposal]);
  if (verdict.kind === "unproved") return report(`No autofix: ${explain(verdict.cause, quoter.nameFile)}.`, [proposal]);
  const autofix = getLocalPart(proposal, file);
  return autofix && { ...report("", []), autofix };
}
