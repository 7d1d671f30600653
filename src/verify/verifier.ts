// Decides on many rewrites with few trials.
import type ts from "typescript";
import { describeEdit } from "../edits/edit.js";
import type { Rewrite } from "../edits/rewrite.js";
import { append, idOf } from "../workspace/memoize.js";
import { type Candidate, createCandidate, getIndependentGroups } from "./candidate.js";
import { inspect, type Outcome } from "./inspect.js";
import { type Fault, LIMITS, type Verdict } from "./verdict.js";

const SAFE: Verdict = { kind: "safe" };

export class Verifier {
  private readonly candidates = new Map<Rewrite, Candidate>();
  private readonly twins = new Map<string, Candidate>();
  private readonly trials = new Map<string, Outcome>();
  private readonly passed = new Map<Candidate, Outcome[]>();

  constructor(private readonly program: ts.Program) {}

  /** Findings often share one cure, which is then compiled once. */
  getCandidate(rewrite: Rewrite): Candidate {
    let candidate = this.candidates.get(rewrite);
    if (!candidate) {
      const key = [rewrite.types, rewrite.cures !== undefined, ...rewrite.edits.map(describeEdit)].join("\n");
      candidate = this.twins.get(key) ?? createCandidate(this.program, rewrite);
      this.twins.set(key, candidate);
      this.candidates.set(rewrite, candidate);
    }
    return candidate;
  }

  /** Returns a function that gives the verdict on each of these rewrites when it is made alone. */
  judgeEach(rewrites: readonly Rewrite[]): (rewrite: Rewrite) => Verdict {
    const verdicts = new Map<Candidate, Verdict>();
    const candidates = this.toCandidates(rewrites);
    for (const candidate of candidates) {
      if (candidate.files.size > LIMITS.files) verdicts.set(candidate, { kind: "unverified", doubt: "files" });
    }
    const getStanding = (group: readonly Candidate[]): Candidate[] => group.filter((member) => !verdicts.has(member));
    this.sift(getStanding(candidates), verdicts);
    // A rewrite that passed only thanks to another must not land, because ESLint may skip the other.
    for (const subset of getSeparatingSubsets(getStanding(candidates))) this.sift(getStanding(subset), verdicts);
    return (rewrite) => this.checkCures(rewrite, verdicts.get(this.getCandidate(rewrite)) ?? SAFE);
  }

  private checkCures(rewrite: Rewrite, verdict: Verdict): Verdict {
    const outcomes = this.passed.get(this.getCandidate(rewrite)) ?? [];
    const left = rewrite.cures?.find((error) => outcomes.some(({ cured }) => !cured.has(error)));
    if (!left?.file || verdict.kind === "unsafe") return verdict;
    const message = "The error would stay.";
    return { kind: "unsafe", fault: { kind: "unconfirmed", file: left.file, position: left.start ?? 0, message } };
  }

  /** Of rewrites that are safe alone, those that can land together on top of `background`. The earlier one wins. */
  combine(rewrites: readonly Rewrite[], background: readonly Rewrite[] = []): Rewrite[] {
    const base = this.toCandidates(background);
    const accepted: Candidate[] = [];
    const accept = (group: readonly Candidate[]): void => {
      if (group.length === 0) return;
      if (this.run([...accepted, ...group], base).faults.length === 0) accepted.push(...group);
      else if (group.length > 1) halve(group).forEach(accept);
    };
    accept(this.toCandidates(rewrites));
    const landing = new Set(accepted);
    return rewrites.filter((rewrite) => landing.has(this.getCandidate(rewrite)));
  }

  passTogether(rewrites: readonly Rewrite[], background: readonly Rewrite[]): boolean {
    return this.run(this.toCandidates(rewrites), this.toCandidates(background)).faults.length === 0;
  }

  private toCandidates(rewrites: readonly Rewrite[]): Candidate[] {
    return [...new Set(rewrites.map((rewrite) => this.getCandidate(rewrite)))];
  }

  /** Gives a verdict to each candidate that fails. One trial settles all whose faults have a single suspect. */
  private sift(candidates: readonly Candidate[], verdicts: Map<Candidate, Verdict>): void {
    if (candidates.length === 0) return;
    const outcome = this.run(candidates, []);
    const proven = new Map<Candidate, Fault[]>();
    const doubted = new Set<Candidate>();
    for (const { fault, suspects } of outcome.faults) {
      const [suspect] = suspects;
      if (suspect && suspects.length === 1) append(proven, suspect, fault);
      else for (const each of suspects) doubted.add(each);
    }
    for (const [candidate, own] of proven) {
      const verdict = toVerdict(candidate.rewrite, own);
      // A fault that is not yet pinned on anyone may turn a report into silence.
      if (verdict.kind === "unsafe" || !doubted.has(candidate)) verdicts.set(candidate, verdict);
    }

    const isShaken = (candidate: Candidate): boolean => proven.has(candidate) || doubted.has(candidate);
    const open = getIndependentGroups(candidates)
      .filter((group) => group.some(isShaken))
      .flat()
      .filter((candidate) => !verdicts.has(candidate));
    const retried = new Set(open);
    for (const candidate of candidates) if (!retried.has(candidate)) append(this.passed, candidate, outcome);
    if (open.length === 0) {
      // The survivors have passed together, so a later trial of just them is known to pass.
      const survivors = candidates.filter((candidate) => !verdicts.has(candidate));
      this.trials.set(identify(survivors, []), { ...outcome, faults: [] });
    } else if (open.length < candidates.length) {
      this.sift(open, verdicts);
    } else {
      for (const half of splitEachGroup(open)) this.sift(half, verdicts);
    }
  }

  private run(candidates: readonly Candidate[], background: readonly Candidate[]): Outcome {
    const key = identify(candidates, background);
    const outcome = this.trials.get(key) ?? inspect(this.program, candidates, background);
    this.trials.set(key, outcome);
    return outcome;
  }
}

function identify(candidates: readonly Candidate[], background: readonly Candidate[]): string {
  return [candidates, background].map((group) => group.map(idOf).sort().join()).join("|");
}

function halve<Item>(items: readonly Item[]): Item[][] {
  const middle = Math.ceil(items.length / 2);
  return [items.slice(0, middle), items.slice(middle)];
}

/** Two batches, with half of each group in each, so that all groups are narrowed down at once. */
function splitEachGroup(candidates: readonly Candidate[]): Candidate[][] {
  const halves = getIndependentGroups(candidates).map(halve);
  const batches = [0, 1].map((side) => halves.flatMap((pair) => pair[side] ?? []));
  return batches.every((batch) => batch.length > 0) ? batches : halve(candidates);
}

/** Few subsets such that, of any two candidates that can affect each other, each is in one without the other. */
function getSeparatingSubsets(candidates: readonly Candidate[]): Candidate[][] {
  const groups = getIndependentGroups(candidates);
  const subsets: Candidate[][] = [];
  for (let bit = 1; groups.some((group) => group.length > bit); bit *= 2) {
    const large = groups.filter((group) => group.length > bit);
    for (const side of [0, bit])
      subsets.push(large.flatMap((group) => group.filter((_, index) => (index & bit) === side)));
  }
  return subsets;
}

function toVerdict({ classify }: Rewrite, faults: readonly Fault[]): Verdict {
  const errors = faults.filter(({ kind }) => kind === "error");
  const need = errors.find((error) => classify?.(error) === undefined);
  for (const error of errors) {
    const bug = classify?.(error);
    if (bug && (bug.isCertain || !need))
      return { kind: "bug", fault: error, code: bug.node.getText(), isNeeded: need !== undefined };
  }
  const fault = need ?? faults.find(({ kind }) => kind !== "exports");
  return fault ? { kind: "unsafe", fault } : { kind: "unverified", doubt: "exports" };
}
