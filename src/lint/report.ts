// The one place where a verdict becomes a report.
import type ts from "typescript";
import type { Edit } from "../edits/edit.js";
import type { Message, Proposal, Rewrite } from "../edits/rewrite.js";
import { getAutofix, getLocalPart } from "../verify/choose-proposals.js";
import type { Finding } from "../verify/finding.js";
import { type Doubt, type Fault, LIMITS } from "../verify/verdict.js";
import type { Judgement } from "../verify/verify-findings.js";
import { shorten } from "./message-text.js";

export interface Report extends Message<string> {
  node: ts.Node;
  autofix?: Rewrite;
  suggestions: (Message<string> & { edits: readonly Edit[] })[];
}

const REASONS: Record<Doubt, string> = {
  exports: "it changes an export that code outside this program may use (see the `fixExports` option)",
  clash: "it is safe alone, but not together with another pending fix",
  stale: "the program that ESLint was given is older than the files",
  component: "the compiler does not see this file as it is written",
  files: `more than ${String(LIMITS.files)} files depend on it`,
  neighbours: `more than ${String(LIMITS.neighbours)} pending fixes in other files affect the same code`,
  depth: "the code is nested too deeply to compile it again",
};

/** `locate` gives a place in any file as a message shows it. Every message ends in `{{caveat}}`. */
export function toReport(
  finding: Finding,
  { decision, extras }: Judgement,
  locate: (file: ts.SourceFile, position: number) => string,
): Report {
  const { node, messageId, data, ifUnsafe, bugMessageId = messageId } = finding;
  const file = node.getSourceFile();
  const quote = (fault: Fault): string => `"${fault.message}" (${locate(fault.file, fault.position)})`;
  const report = (caveat: string, offered: readonly Proposal<string>[]): Report => ({
    node,
    messageId,
    data: { ...data, ...decision?.proposal.data, caveat: caveat && ` ${caveat}` },
    suggestions: [...offered, ...extras].flatMap((proposal) => {
      const edits = getLocalPart(proposal, file)?.edits;
      return edits ? [{ messageId: proposal.messageId, data: { ...data, ...proposal.data }, edits }] : [];
    }),
  });

  if (!decision) return report("", []);
  const { proposal, verdict } = decision;
  if (verdict.kind === "bug") {
    const base = report("", verdict.isNeeded || finding.isOnlyForBugs ? [] : [proposal]);
    return {
      ...base,
      messageId: bugMessageId,
      data: { ...base.data, bug: quote(verdict.fault), used: shorten(verdict.code) },
    };
  }
  if (verdict.kind === "unsafe") {
    const caveat = proposal.isSuggestion ? "" : `No autofix, because of ${quote(verdict.fault)}.`;
    return report(caveat, ifUnsafe === "suggest" ? [proposal] : []);
  }
  if (proposal.isSuggestion) return report("", [proposal]);
  if (verdict.kind === "unverified") return report(`No autofix: ${REASONS[verdict.doubt]}.`, [proposal]);

  const autofix = getAutofix(finding, decision);
  const elsewhere = proposal.rewrite.edits.find((edit) => edit.file !== file);
  const caveat = !autofix && elsewhere ? `The autofix is at ${locate(elsewhere.file, elsewhere.start)}.` : "";
  return { ...report(caveat, []), autofix };
}
