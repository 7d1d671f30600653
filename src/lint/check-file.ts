// Takes one file through find → verify → report, for all enabled rules at once, because their fixes land together.
import ts from "typescript";
import type { Finder, Finding } from "../verify/finding.js";
import type { Landing } from "../verify/neighbours.js";
import { recallOrJudge } from "../verify/verdict-memory.js";
import { Verifier } from "../verify/verifier.js";
import { judgeFindings, type Judgement } from "../verify/verify-findings.js";
import { createScope } from "./create-scope.js";
import type { Context, View } from "./linted-file.js";
import { describePlace } from "./message-text.js";
import { type Report, toReport } from "./report.js";

export function review(context: Context, view: View, finders: readonly Finder[]): Map<Report, Finder> {
  const scope = createScope(view, context.cwd, view.file);
  const found = finders
    .flatMap((finder) => (unlessTooDeep(() => finder.find(scope)) ?? []).map((finding) => [finding, finder] as const))
    .filter(([finding]) => !isIndexedInTemplate(context, view, finding))
    .sort(([left], [right]) => left.node.pos - right.node.pos || (left.messageId < right.messageId ? -1 : 1));
  if (found.length === 0) return new Map();

  const findings = found.map(([finding]) => finding);
  const landing: Landing = {
    verifier: new Verifier(view.program),
    scope,
    finders,
    getScope: createScope.bind(undefined, view, context.cwd),
  };
  const doubt = view.getDoubt();
  const judge = (): Map<Finding, Judgement> => judgeFindings(landing, new Map(found), doubt);
  const judgements =
    unlessTooDeep(() => (doubt ? judge() : recallOrJudge(landing, findings, judge))) ?? doubtAll(findings);

  const locate = createLocator(context, view);
  return new Map(
    found.flatMap(([finding, finder]) => {
      const judgement = judgements.get(finding);
      return judgement ? [[toReport(finding, judgement, locate), finder] as const] : [];
    }),
  );
}

/** The compiler recurses over code and types, and deep enough nesting overflows its stack. */
function unlessTooDeep<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("call stack")) return undefined;
    throw error;
  }
}

function doubtAll(findings: readonly Finding[]): Map<Finding, Judgement> {
  return new Map(
    findings
      .filter(({ isOnlyForBugs }) => !isOnlyForBugs)
      .map((finding) => {
        const [proposal] = finding.proposals;
        return [
          finding,
          { decision: proposal && { proposal, verdict: { kind: "unverified", doubt: "depth" } }, extras: [] },
        ];
      }),
  );
}

/** A component's template may use an object as a dictionary where the compiler does not see it. */
function isIndexedInTemplate({ sourceCode }: Context, { file }: View, { proposals, ifUnsafe }: Finding): boolean {
  if (ifUnsafe || sourceCode.text.length === file.text.length) return false;
  return (proposals[0]?.rewrite.subjects ?? []).filter(ts.isIdentifier).some(({ text: name }) => {
    const countLookups = (text: string): number => text.split(`${name}[`).length + text.split(`${name}?.[`).length;
    return countLookups(sourceCode.text) > countLookups(file.text);
  });
}

function createLocator({ sourceCode, cwd }: Context, view: View): (file: ts.SourceFile, position: number) => string {
  return (file, position) => {
    const offset = file === view.file ? view.toOffset(position) : undefined;
    const line =
      offset === undefined
        ? file.getLineAndCharacterOfPosition(position).line + 1
        : sourceCode.getLocFromIndex(offset).line;
    return describePlace(cwd, file.fileName, line);
  };
}
