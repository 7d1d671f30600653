// Finds the fixes of other rules and other files that may land beside ours.
//
// ESLint writes files at the end, its workers never see each other's fixes, and a rule cannot learn which others are on.
// So each file counts every fix that any rule could make, and gives way by an order on which all files agree.
import ts from "typescript";
import { createSearchContext, type Environment } from "../../analysis/search-context.js";
import { getProjectFiles, isJavaScript, isPlainSource, isSmallProject } from "../../compiler/source-files.js";
import { contains, isHiddenBody, overlaps } from "../../compiler/syntax.js";
import { describeEdits } from "../../edits/edit.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { getSourceName } from "../../frameworks/components.js";
import { cacheByKey } from "../../host/caches.js";
import { append } from "../../utils/collections.js";
import { type Finding, getLocalPart } from "../finding.js";
import { findDependenciesOfChange } from "../proof/program/change-dependencies.js";
import type { ChangeExtent } from "../proof/result.js";
import { Screen } from "../screen/screen.js";
import type { NoFixCause } from "../verdict.js";
import type { FixSearch } from "./fix-order.js";

export interface FixOrigin {
  file: ts.SourceFile;
  rule: string;
  fixSearches: readonly FixSearch[];
  /** Other files know only the saved text, and so could not give way to the fixes of this one. */
  isFixOutput: boolean;
  /** Whether the saved text did not show the finding, and an earlier pass has brought it up. */
  isUnforeseen: (finding: Finding) => boolean;
}

/** For the first rewrite of each finding in a program, the fix that it would get. The lints of many files ask for the same. */
const getChoices = cacheByKey<ts.Program, Map<string, Rewrite | undefined>>(() => new Map());

/** A keystroke must stay cheap, and its checker has seen none of the files that are searched. */
const UNSAVED_SEARCH_FILES = 20;

type NodeTest = (node: ts.Node) => boolean;

export class ConcurrentFixes {
  constructor(
    private readonly program: ts.Program,
    private readonly origin: FixOrigin,
    private readonly environment: Environment,
  ) {}

  /** The fixes that go before those of `ours` and can meet their changes, or why there is no telling. */
  find({ changes, dependencies, globalIn }: ChangeExtent, ours: readonly Finding[]): Rewrite[] | NoFixCause {
    const rank = Math.max(0, ...ours.map((finding) => finding.rank ?? 0));
    const isHurried = this.environment.limits.isUnsaved && !isSmallProject(this.program);
    const mostFiles = isHurried ? UNSAVED_SEARCH_FILES : Infinity;
    const concurrent = new Map<string, Rewrite>();
    for (const [program, changedNodes] of changes) {
      const isUnforeseen = ours.some(this.origin.isUnforeseen);
      const sources =
        globalIn.has(program) && !isUnforeseen ? [] : findDependenciesOfChange(program, changedNodes, mostFiles);
      if (!sources) return { reason: isHurried ? "unsaved" : "dependencies" };
      const byFile = new Map<ts.SourceFile, ts.Node[]>();
      for (const source of new Set([...sources, ...(dependencies.get(program) ?? [])]))
        append(byFile, source.getSourceFile(), source);
      // A file with any fix has a later pass too, and neither file could foresee what the other does in that.
      const hasFix = (file: ts.SourceFile): boolean =>
        file.fileName !== this.origin.file.fileName &&
        this.choose(program, this.search(program, file, rank)).length > 0;
      if (isUnforeseen && [...byFile.keys()].some(hasFix)) return { reason: "clash" };
      // Fixes in one file also meet in its text, as when each removes one of the two uses of an import.
      if (program === this.program) byFile.set(this.origin.file, [this.origin.file]);
      const changedFiles = new Set([...changedNodes].map((node) => node.getSourceFile()));
      // No name leads another fix to a global change, so that one gives way to all.
      const findings = globalIn.has(program)
        ? getProjectFiles(program).flatMap((file) => this.search(program, file, Infinity))
        : [...byFile].flatMap(([file, within]) =>
            this.search(program, file, rank, createSourceTest(within, changedFiles.has(file))),
          );
      for (const rewrite of this.choose(program, findings)) concurrent.set(describeEdits(rewrite.edits), rewrite);
    }
    return [...concurrent.values()];
  }

  private search(program: ts.Program, file: ts.SourceFile, rank: number, includes?: NodeTest): Finding[] {
    const { file: own, rule, fixSearches, isFixOutput } = this.origin;
    const isOwn = file.fileName === own.fileName;
    if (isJavaScript(file) || !isPlainSource(file.fileName) || (isOwn && (file !== own || program !== this.program)))
      return [];
    const goesFirst = (other = Infinity): boolean =>
      other < rank || (!isOwn && (isFixOutput || (other === rank && getSourceName(file) < getSourceName(own))));
    const context = createSearchContext(this.environment, program, file, includes);
    const isIncluded = ({ node, proposals }: Finding): boolean =>
      [node, ...proposals.flatMap((proposal) => getLocalPart(proposal, file)?.subjects ?? [])].some(
        (each) => each.getSourceFile() === file && context.includes(each),
      );
    const find = (fixSearch: FixSearch): Finding[] =>
      fixSearch.editsElsewhere
        ? fixSearch.find(createSearchContext(this.environment, program, file)).filter(isIncluded)
        : fixSearch.find(context);
    return fixSearches
      .filter((fixSearch) => goesFirst(fixSearch.rank) && !(isOwn && fixSearch.rule === rule))
      .flatMap(find)
      .filter((finding) => !finding.onlyForBugs && goesFirst(finding.rank));
  }

  /** For each finding, the fix that it would get: the first that passes the screen. */
  private choose(program: ts.Program, findings: readonly Finding[]): Rewrite[] {
    const options = findings.map(({ proposals, node }) =>
      proposals.flatMap((proposal) =>
        proposal.isSuggestion ? [] : (getLocalPart(proposal, node.getSourceFile()) ?? []),
      ),
    );
    const { host, limits } = this.environment;
    const found = getChoices(host, program);
    const getKey = (rewrites: readonly Rewrite[]): string =>
      String(limits.files) + describeEdits(rewrites[0]?.edits ?? []);
    const screen = new Screen(program, this.environment);
    let open = options.filter((rewrites) => !found.has(getKey(rewrites)));
    for (let choice = 0; open.length > 0; choice += 1) {
      // A part of a cure leaves its error, and lands all the same.
      const attempts = open
        .map((rewrites) => rewrites[choice])
        .map((rewrite) => rewrite && { ...rewrite, cures: rewrite.cures && [] });
      const getVerdict = screen.judgeEach(attempts.flatMap((rewrite) => (rewrite ? [{ rewrite }] : [])));
      open = open.filter((rewrites, index) => {
        const attempt = attempts[index];
        const isSettled = !attempt || getVerdict(attempt).kind === "safe";
        if (isSettled) found.set(getKey(rewrites), attempt);
        return !isSettled;
      });
    }
    return options.flatMap((rewrites) => found.get(getKey(rewrites)) ?? []);
  }
}

/** Whether a node lies in or around one of the sources. A file that our change does not reach meets it only by the types that leave it. */
function createSourceTest(sources: readonly ts.Node[], isChanged: boolean): NodeTest {
  return (node) => {
    const near = sources.filter((source) => overlaps(source, node));
    if (near.length === 0 || isChanged || near.some(ts.isSourceFile)) return near.length > 0;
    const body = ts.findAncestor(node, (outer) => !ts.isSourceFile(outer) && isHiddenBody(outer));
    return !body || near.some((source) => contains(body, source));
  };
}
