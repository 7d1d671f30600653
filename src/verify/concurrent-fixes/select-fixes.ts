// Chooses the rewrites of a file that get an autofix. ESLint may make any of them without the others, and beside the
// fixes of other rules and files, so each such company is proved.
import type ts from "typescript";
import type { Surroundings } from "../../analysis/search-context.js";
import type { BugClassifier } from "../../analysis/usage/bug-classifier.js";
import { describeEdits } from "../../edits/edit.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { append, halve } from "../../utils/collections.js";
import { idOf, memoize } from "../../utils/memoize.js";
import { getLoosestTerms } from "../compare/type-changes.js";
import type { Finding } from "../finding.js";
import { findGrounds, getMeetings } from "../proof/program/change-dependencies.js";
import { prove } from "../proof/prove.js";
import type { Proof } from "../proof/result.js";
import { findConflict, type Trials } from "../trial.js";
import { type Doubt, SAFE, toVerdict, type Verdict } from "../verdict.js";
import { Rivals, type Standing } from "./find-concurrent.js";

/** Of so many fixes that can meet, every subset is proved. */
const FEW = 3;

export class Autofixes {
  private readonly accepted: Rewrite[] = [];
  private readonly proofs = new Map<string, Proof>();
  private readonly twins = new Map<string, Rewrite>();
  private readonly verdicts = new Map<Rewrite, Verdict>();
  private readonly findings = new Map<Rewrite, Finding>();
  private readonly rivals: Rivals;

  constructor(
    private readonly program: ts.Program,
    standing: Standing,
    private readonly surroundings: Surroundings,
    private readonly trials: Trials,
  ) {
    this.rivals = new Rivals(standing, surroundings);
  }

  /** The verdict on a rewrite when nothing else is fixed. */
  judgeAlone(rewrite: Rewrite, bugs?: BugClassifier): Verdict {
    const proof = this.prove([this.getTwin(rewrite)]);
    if (proof.kind === "proved") return SAFE;
    return proof.kind === "failed" ? toVerdict(proof.faults, bugs) : proof;
  }

  /** Adds those of the rewrites that can land beside the earlier ones. Returns a function that gives each one's verdict. */
  admit(findings: ReadonlyMap<Rewrite, Finding>): (rewrite: Rewrite) => Verdict {
    for (const [rewrite, finding] of findings) this.findings.set(this.getTwin(rewrite), finding);
    const fresh = [...new Set([...findings.keys()].map((rewrite) => this.getTwin(rewrite)))];
    this.admitGroup(fresh.filter((rewrite) => !this.verdicts.has(rewrite)));
    return (rewrite) => this.verdicts.get(this.getTwin(rewrite)) ?? SAFE;
  }

  private admitGroup(group: readonly Rewrite[]): void {
    const [only, other] = group;
    if (!only) return;
    const alone = other ? SAFE : this.judgeAlone(only, this.findings.get(only)?.bugs);
    const doubt = alone.kind === "safe" ? this.findObstacle([...this.accepted, ...group]) : undefined;
    if (doubt && other) {
      for (const half of halve(group)) this.admitGroup(half);
      return;
    }
    const verdict: Verdict = doubt ? { kind: "unproved", doubt } : alone;
    if (verdict.kind === "safe") this.accepted.push(...group);
    for (const rewrite of group) this.verdicts.set(rewrite, verdict);
  }

  private findObstacle(rewrites: readonly Rewrite[]): Doubt | undefined {
    const whole = this.prove(rewrites);
    if (whole.kind !== "proved")
      return whole.kind === "unproved" && "count" in whole.doubt ? whole.doubt : { reason: "clash" };
    for (const subset of [rewrites, ...getSubsets(rewrites, whole.changes)]) {
      const proof = this.prove(subset);
      if (proof.kind !== "proved") return { reason: "clash" };
      const rank = Math.max(...subset.map((rewrite) => this.findings.get(rewrite)?.rank ?? 0));
      const rivals = this.rivals.find(proof, rank);
      if (!rivals) return { reason: "rivals" };
      if (!this.standsBeside(subset, rivals)) return { reason: "clash" };
    }
    return undefined;
  }

  private standsBeside(rewrites: readonly Rewrite[], found: readonly Rewrite[]): boolean {
    // Of two fixes that change the same text ESLint makes one, and then lints again.
    const rivals = keepWhile(
      found,
      (company) => !findConflict([...rewrites, ...company].flatMap(({ edits }) => edits)),
    );
    const holds = (company: readonly Rewrite[]): boolean =>
      [company, ...(company.length <= FEW ? company.map((rival) => [rival]) : [])].every(
        (part) => part.length === 0 || this.prove(rewrites, part).kind === "proved",
      );
    if (holds(rivals)) return true;
    // A rival that fails without us never lands.
    const isHere = ({ edits }: Rewrite): boolean =>
      edits.every(({ file }) => this.program.getSourceFile(file.fileName)?.text === file.text);
    const viable = keepWhile(
      rivals,
      (company) => !company.some(isHere) || this.prove(company.filter(isHere)).kind !== "failed",
    );
    return viable.length < rivals.length && holds(viable);
  }

  private prove(rewrites: readonly Rewrite[], rivals: readonly Rewrite[] = []): Proof {
    const key = [rewrites, rivals].map((group) => group.map(idOf).sort().join()).join("|");
    const proof = this.proofs.get(key) ?? prove(this.program, { rewrites, rivals }, this.surroundings, this.trials);
    this.proofs.set(key, proof);
    return proof;
  }

  /** Findings often share one cure, which is then proved once. */
  private getTwin(rewrite: Rewrite): Rewrite {
    const key = describeEdits(rewrite.edits);
    if (!this.twins.has(key)) this.twins.set(key, rewrite);
    return this.twins.get(key) ?? rewrite;
  }
}

/** As many of the items as pass the test together. The earlier one wins. */
function keepWhile<Item>(
  items: readonly Item[],
  passes: (company: readonly Item[]) => boolean,
  kept: Item[] = [],
): Item[] {
  if (items.length === 0 || passes([...kept, ...items])) return [...kept, ...items];
  return items.length === 1 ? kept : halve(items).reduce((sofar, half) => keepWhile(half, passes, sofar), kept);
}

/** The parts of a proved set that need a proof of their own. Groups that cannot meet share their trials. */
function getSubsets(rewrites: readonly Rewrite[], changes: ReadonlyMap<ts.Program, ReadonlySet<ts.Node>>): Rewrite[][] {
  if (rewrites.length === 1) return [];
  const plans = getMeetingGroups(rewrites, changes).map(planSubsets);
  const shared = Array.from({ length: Math.max(...plans.map(({ length }) => length)) }, (_, index) =>
    plans.flatMap((plan) => plan[index] ?? []),
  );
  // A set is proved on the loosest terms of its members.
  const byTerms = new Map<string, Rewrite[]>();
  for (const rewrite of rewrites) append(byTerms, rewrite.types, rewrite);
  const stricter = [...byTerms].filter(([terms]) => terms !== getLoosestTerms(rewrites)).map(([, group]) => group);
  return [...shared, ...stricter];
}

/** All subsets of a few. Of more, enough that each member is in one without each other. */
function planSubsets(group: readonly Rewrite[]): Rewrite[][] {
  const pick = (isIn: (index: number) => boolean): Rewrite[] => group.filter((_, index) => isIn(index));
  if (group.length <= FEW)
    return Array.from({ length: 2 ** group.length - 2 }, (_, mask) => pick((index) => ((mask + 1) >> index) % 2 === 1));
  const bits = Array.from({ length: Math.ceil(Math.log2(group.length)) }, (_, bit) => bit);
  return bits.flatMap((bit) => [0, 1].map((side) => pick((index) => (index >> bit) % 2 === side)));
}

/** Splits rewrites by whether their changes can flow into one place. */
function getMeetingGroups(
  rewrites: readonly Rewrite[],
  changes: ReadonlyMap<ts.Program, ReadonlySet<ts.Node>>,
): Rewrite[][] {
  const groups = new Map(rewrites.map((rewrite) => [rewrite, [rewrite]]));
  const fileName = rewrites[0]?.edits[0]?.file.fileName;
  const getEditors = memoize((node: ts.Node): Rewrite[] =>
    node.getSourceFile().fileName === fileName
      ? rewrites.filter(({ edits }) => edits.some(({ start, end }) => node.pos <= end && start <= node.end))
      : [],
  );
  for (const [program, changedNodes] of changes) {
    for (const meeting of getMeetings(changedNodes)) {
      const sources = findGrounds(program, [meeting]);
      const met = new Set(
        (sources ? [...sources].flatMap(getEditors) : rewrites).map((rewrite) => groups.get(rewrite) ?? []),
      );
      const merged = [...met].flat();
      if (met.size > 1) for (const member of merged) groups.set(member, merged);
    }
  }
  return [...new Set(groups.values())];
}
