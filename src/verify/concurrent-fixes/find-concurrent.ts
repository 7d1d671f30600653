// Finds the fixes of other rules and other files that may land beside ours.
//
// ESLint writes files at the end, its workers never see each other's fixes, and a rule cannot learn which others are on.
// So each file counts every fix that any rule could make, and gives way by an order on which all files agree.
import type ts from "typescript";
import { createScope, type Surroundings } from "../../analysis/search-context.js";
import { isJavaScript, isPlainSource } from "../../compiler/source-files.js";
import { describeEdits } from "../../edits/edit.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { getSourceName } from "../../frameworks/components.js";
import { append } from "../../utils/collections.js";
import { type Finding, getLocalPart } from "../finding.js";
import { findGrounds, getMeetings } from "../proof/program/change-dependencies.js";
import type { Footprint } from "../proof/result.js";
import { Screen } from "../screen/screen.js";
import type { Fixer } from "./fix-order.js";

export interface Standing {
  file: ts.SourceFile;
  rule: string;
  fixers: readonly Fixer[];
  /** Other files know only the saved text, and so could not give way to the fixes of this one. */
  givesWayToAll: boolean;
}

export class Rivals {
  private readonly found = new Map<string, Rewrite | undefined>();

  constructor(
    private readonly standing: Standing,
    private readonly surroundings: Surroundings,
  ) {}

  /** The fixes that go before those of `rank` and can meet the changes. Nothing, if there is too much code to search. */
  find({ changes, grounds }: Footprint, rank: number): Rewrite[] | undefined {
    const rivals = new Map<string, Rewrite>();
    for (const [program, changedNodes] of changes) {
      const sources = findGrounds(program, getMeetings(changedNodes));
      if (!sources) return undefined;
      const byFile = new Map<ts.SourceFile, ts.Node[]>();
      for (const source of new Set([...sources, ...(grounds.get(program) ?? [])]))
        append(byFile, source.getSourceFile(), source);
      // Fixes in one file also meet in its text, as when each removes one of the two uses of an import.
      if (program.getSourceFile(this.standing.file.fileName) === this.standing.file)
        byFile.set(this.standing.file, [this.standing.file]);
      const findings = [...byFile].flatMap(([file, within]) => this.search(program, file, within, rank));
      for (const rewrite of this.choose(program, findings)) rivals.set(describeEdits(rewrite.edits), rewrite);
    }
    return [...rivals.values()];
  }

  private search(program: ts.Program, file: ts.SourceFile, within: readonly ts.Node[], rank: number): Finding[] {
    const { file: own, rule, fixers, givesWayToAll } = this.standing;
    const isOwn = file.fileName === own.fileName;
    if (isJavaScript(file) || !isPlainSource(file.fileName) || (isOwn && file !== own)) return [];
    const goesFirst = (other = Infinity): boolean =>
      other < rank || (!isOwn && (givesWayToAll || (other === rank && getSourceName(file) < getSourceName(own))));
    const scope = createScope(this.surroundings, program, file, within);
    return fixers
      .filter((fixer) => goesFirst(fixer.rank) && !(isOwn && fixer.rule === rule))
      .flatMap((fixer) => fixer.find(scope))
      .filter((finding) => !finding.onlyForBugs && goesFirst(finding.rank));
  }

  /** For each finding, the fix that it would get: the first that passes the screen. */
  private choose(program: ts.Program, findings: readonly Finding[]): Rewrite[] {
    const options = findings.map(({ proposals, node }) =>
      proposals.flatMap((proposal) =>
        proposal.isSuggestion ? [] : (getLocalPart(proposal, node.getSourceFile()) ?? []),
      ),
    );
    const getKey = (rewrites: readonly Rewrite[]): string => describeEdits(rewrites[0]?.edits ?? []);
    const screen = new Screen(program, this.surroundings);
    let open = options.filter((rewrites) => !this.found.has(getKey(rewrites)));
    for (let choice = 0; open.length > 0; choice += 1) {
      // A part of a cure leaves its error, and lands all the same.
      const attempts = open
        .map((rewrites) => rewrites[choice])
        .map((rewrite) => rewrite && { ...rewrite, cures: rewrite.cures && [] });
      const getVerdict = screen.judgeEach(attempts.flatMap((rewrite) => (rewrite ? [{ rewrite }] : [])));
      open = open.filter((rewrites, index) => {
        const attempt = attempts[index];
        const isSettled = !attempt || getVerdict(attempt).kind === "safe";
        if (isSettled) this.found.set(getKey(rewrites), attempt);
        return !isSettled;
      });
    }
    return options.flatMap((rewrites) => this.found.get(getKey(rewrites)) ?? []);
  }
}
