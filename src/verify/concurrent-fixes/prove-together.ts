// Chooses the rewrites of a file that get an autofix. ESLint may make any of them without the others, and beside the
// fixes of other rules and files, so each such combination is proved.
import type ts from "typescript";
import type { Environment } from "../../analysis/search-context.js";
import type { BugClassifier } from "../../analysis/usage/bug-classifier.js";
import { describeEdits } from "../../edits/edit.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { append, halve } from "../../utils/collections.js";
import { idOf } from "../../utils/memoize.js";
import { getLoosestPolicy } from "../compare/type-changes.js";
import type { Finding } from "../finding.js";
import { prove } from "../proof/prove.js";
import type { ChangeExtent, Proof } from "../proof/result.js";
import { findConflict, type Trials } from "../trial.js";
import { type NoFixCause, SAFE, toVerdict, type Verdict } from "../verdict.js";
import { ConcurrentFixes, type FixOrigin } from "./find-concurrent.js";
import { findMeetings, type Meetings, showsEdit } from "./meetings.js";
import { findRemovals } from "./needless-code.js";

/** Of so many fixes that can meet, every subset is proved. */
const FEW = 3;

export class FixSelector {
  private readonly accepted: Rewrite[] = [];
  private readonly proofs = new Map<string, Proof>();
  private readonly equalRewrites = new Map<string, Rewrite>();
  private readonly verdicts = new Map<Rewrite, Verdict>();
  private readonly findings = new Map<Rewrite, Finding>();
  private readonly concurrent: ConcurrentFixes;

  constructor(
    private readonly program: ts.Program,
    origin: FixOrigin,
    private readonly environment: Environment,
    private readonly trials: Trials,
  ) {
    this.concurrent = new ConcurrentFixes(program, origin, environment);
  }

  /** The verdict on a rewrite when nothing else is fixed. */
  judgeAlone(rewrite: Rewrite, bugs?: BugClassifier): Verdict {
    const proof = this.prove([this.getFirstEqual(rewrite)]);
    if (proof.kind === "proved") return SAFE;
    return proof.kind === "failed" ? toVerdict(proof.faults, bugs) : proof;
  }

  /** Adds those of the rewrites that can land beside the earlier ones. Returns a function that gives each one's verdict. */
  admit(findings: ReadonlyMap<Rewrite, Finding>): (rewrite: Rewrite) => Verdict {
    for (const [rewrite, finding] of findings) this.findings.set(this.getFirstEqual(rewrite), finding);
    const fresh = [...new Set([...findings.keys()].map((rewrite) => this.getFirstEqual(rewrite)))];
    this.admitGroup(fresh.filter((rewrite) => !this.verdicts.has(rewrite)));
    return (rewrite) => this.verdicts.get(this.getFirstEqual(rewrite)) ?? SAFE;
  }

  private admitGroup(group: readonly Rewrite[]): void {
    const [only, other] = group;
    if (!only) return;
    const alone = other ? SAFE : this.judgeAlone(only, this.findings.get(only)?.bugs);
    const cause = alone.kind === "safe" ? this.findObstacle([...this.accepted, ...group]) : undefined;
    if (cause && other) {
      for (const half of halve(group)) this.admitGroup(half);
      return;
    }
    const verdict: Verdict = cause ? { kind: "unproved", cause } : alone;
    if (verdict.kind === "safe") this.accepted.push(...group);
    for (const rewrite of group) this.verdicts.set(rewrite, verdict);
  }

  private findObstacle(rewrites: readonly Rewrite[]): NoFixCause | undefined {
    const whole = this.prove(rewrites);
    if (whole.kind !== "proved")
      return whole.kind === "unproved" && "count" in whole.cause ? whole.cause : { reason: "clash" };
    const trial = this.trials.get(
      this.program,
      rewrites.flatMap(({ edits }) => edits),
    );
    const removals = withoutOverlaps(rewrites, findRemovals(trial, rewrites, whole.changes));
    if (removals.length > 0 && this.prove(rewrites, removals).kind !== "proved") return { reason: "needless" };
    const { groups, meetingFiles } = findMeetings(rewrites, whole);
    const parts = getSubsets(groups);
    for (const subset of [rewrites, ...parts, ...getStricterSubsets(rewrites)]) {
      const proof =
        subset === rewrites ? whole : this.prove(subset, [], parts.includes(subset) ? meetingFiles : undefined);
      if (proof.kind !== "proved" || this.changesMore(proof, whole, rewrites)) return { reason: "clash" };
      const findings = subset.flatMap((rewrite) => this.findings.get(rewrite) ?? []);
      const concurrent = this.concurrent.find({ ...proof, dependencies: whole.dependencies }, findings);
      if ("reason" in concurrent) return concurrent;
      if (!this.standsBeside(subset, concurrent, subset === rewrites ? removals : [])) return { reason: "clash" };
    }
    return undefined;
  }

  /** Fixes that cancel each other out hide, in the proof of them all, where else they can meet. */
  private changesMore(part: ChangeExtent, whole: ChangeExtent, all: readonly Rewrite[]): boolean {
    const known = whole.changes.get(this.program);
    const isReplaced = (node: ts.Node): boolean =>
      all.some(({ edits }) => edits.some((edit) => edit.file === node.getSourceFile() && showsEdit(node, edit)));
    return [...(part.changes.get(this.program) ?? [])].some((node) => !known?.has(node) && !isReplaced(node));
  }

  private standsBeside(rewrites: readonly Rewrite[], found: readonly Rewrite[], removals: readonly Rewrite[]): boolean {
    const concurrent = withoutOverlaps(rewrites, found);
    const listCompanies = (group: readonly Rewrite[]): (readonly Rewrite[])[] => [
      group,
      ...(group.length <= FEW ? group.map((other) => [other]) : []),
      [...group, ...withoutOverlaps(group, removals)],
    ];
    const holds = (group: readonly Rewrite[]): boolean =>
      group.length === 0 || listCompanies(group).every((company) => this.prove(rewrites, company).kind === "proved");
    if (holds(concurrent)) return true;
    // Another fix that fails by itself never lands. Of two that fail only together, either may.
    const isHere = ({ edits }: Rewrite): boolean =>
      edits.every(({ file }) => this.program.getSourceFile(file.fileName)?.text === file.text);
    const keepViable = (group: readonly Rewrite[]): readonly Rewrite[] => {
      const proof = group.some(isHere) ? this.prove(group.filter(isHere)) : undefined;
      const isUntranslatable = proof?.kind === "unproved" && proof.cause.reason === "translation";
      if (proof?.kind !== "failed" && !isUntranslatable) return group;
      return group.length > 1 ? halve(group).flatMap(keepViable) : [];
    };
    const viable = keepViable(concurrent);
    return viable.length < concurrent.length && holds(viable);
  }

  /** `concurrent`, even if empty, is given for rewrites that have passed a proof in other company. */
  private prove(
    rewrites: readonly Rewrite[],
    concurrent?: readonly Rewrite[],
    meetingFiles?: Meetings["meetingFiles"],
  ): Proof {
    const ids = [rewrites, concurrent].map((group) => group?.map(idOf).sort().join() ?? "alone");
    const key = [...ids, meetingFiles ? idOf(meetingFiles) : "everywhere"].join("|");
    const fixes = {
      rewrites,
      concurrent: concurrent ?? [],
      isProvedWhole: concurrent !== undefined,
      meetingFiles,
    };
    const proof = this.proofs.get(key) ?? prove(this.program, fixes, this.environment, this.trials);
    this.proofs.set(key, proof);
    return proof;
  }

  /** Findings often share one cure, which is then proved once. */
  private getFirstEqual(rewrite: Rewrite): Rewrite {
    const key = describeEdits(rewrite.edits);
    if (!this.equalRewrites.has(key)) this.equalRewrites.set(key, rewrite);
    return this.equalRewrites.get(key) ?? rewrite;
  }
}

/** Of two fixes that change the same text ESLint makes one, and then lints again. */
function withoutOverlaps(ours: readonly Rewrite[], others: readonly Rewrite[]): Rewrite[] {
  return keepWhile(others, (group) => !findConflict([...ours, ...group].flatMap(({ edits }) => edits)));
}

/** As many of the items as pass the test together. The earlier one wins. */
function keepWhile<Item>(
  items: readonly Item[],
  passes: (group: readonly Item[]) => boolean,
  kept: Item[] = [],
): Item[] {
  if (items.length === 0 || passes([...kept, ...items])) return [...kept, ...items];
  return items.length === 1 ? kept : halve(items).reduce((sofar, half) => keepWhile(half, passes, sofar), kept);
}

/** The parts of a proved set that need a proof of their own. Groups that cannot meet share their trials. */
function getSubsets(groups: Meetings["groups"]): (readonly Rewrite[])[] {
  const plans = groups.map(planSubsets);
  return Array.from({ length: Math.max(...plans.map(({ length }) => length)) }, (_, index) =>
    plans.flatMap((plan) => plan[index] ?? []),
  );
}

/** A set is proved under the loosest policy of its members, so those of each other policy need a proof of their own. */
function getStricterSubsets(rewrites: readonly Rewrite[]): Rewrite[][] {
  // Only a table that becomes `Partial` can use that policy's leeway.
  const toPolicy = (types: Rewrite["types"]): string => (types === "retype-partial" ? "retype" : types);
  const byPolicy = new Map<string, Rewrite[]>();
  for (const rewrite of rewrites) append(byPolicy, toPolicy(rewrite.types), rewrite);
  byPolicy.delete(toPolicy(getLoosestPolicy(rewrites)));
  return [...byPolicy.values()];
}

/** All subsets of a few. Of more, enough that each member is in one without each other. */
function planSubsets(group: readonly Rewrite[]): Rewrite[][] {
  const pick = (isIn: (index: number) => boolean): Rewrite[] => group.filter((_, index) => isIn(index));
  if (group.length <= FEW)
    return Array.from({ length: 2 ** group.length - 2 }, (_, mask) => pick((index) => ((mask + 1) >> index) % 2 === 1));
  const bits = Array.from({ length: Math.ceil(Math.log2(group.length)) }, (_, bit) => bit);
  return bits.flatMap((bit) => [0, 1].map((side) => pick((index) => (index >> bit) % 2 === side)));
}
