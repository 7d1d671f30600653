// Decides, on many rewrites with few trials, which are worth a proof. It can silence a rewrite, and never grants a fix.
import type ts from "typescript";
import type { Environment } from "../../analysis/search-context.js";
import { isSmallProject } from "../../compiler/source-files.js";
import { describeEdits } from "../../edits/edit.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { append, halve } from "../../utils/collections.js";
import { findUncuredError } from "../compare/errors.js";
import { findConflict, Trials } from "../trial.js";
import { type Fault, SAFE, toVerdict, type Verdict } from "../verdict.js";
import { type Attempt, type Candidate, createCandidate, getIndependentGroups } from "./candidate.js";
import { CandidateCheck, type Outcome } from "./check-candidates.js";
import { CachedVerdict } from "./verdict-cache.js";

export class Screen {
  private readonly candidates = new Map<Rewrite, Candidate>();
  private readonly equalRewrites = new Map<string, Candidate>();
  private readonly outcomes = new Map<Candidate, Outcome>();

  constructor(
    private readonly program: ts.Program,
    private readonly environment: Environment,
    private readonly trials = new Trials(),
  ) {}

  /** Returns a function that gives the verdict on each of these rewrites. `"safe"` means only that it found no fault. */
  judgeEach(attempts: readonly Attempt[]): (rewrite: Rewrite) => Verdict {
    const verdicts = new Map<Candidate, Verdict>();
    const uncached = new Map<Candidate, CachedVerdict>();
    const open = [...new Set(attempts.map((attempt) => this.getCandidate(attempt)))].filter((candidate) => {
      const cached = this.getCachedVerdict(candidate);
      const known = cached?.read();
      if (known) verdicts.set(candidate, known);
      else if (cached) uncached.set(candidate, cached);
      return !known;
    });
    this.bisect(open, verdicts);
    for (const [candidate, cached] of uncached) cached.write(verdicts.get(candidate) ?? SAFE);
    return (rewrite) => {
      const candidate = this.getCandidate({ rewrite });
      const verdict = verdicts.get(candidate) ?? SAFE;
      const fault = findUncuredError(rewrite, (error) => this.outcomes.get(candidate)?.cured.has(error) !== false);
      return !fault || verdict.kind === "unsafe" || verdict.kind === "bug" ? verdict : { kind: "unsafe", fault };
    };
  }

  /** Whether names alone lead into more files than a proof may check. */
  isTooWide(rewrite: Rewrite): boolean {
    return this.getCandidate({ rewrite }).isCut;
  }

  /** Only typing in a large project is worth a memory. A saved text is always judged anew, as a fresh run would. */
  private getCachedVerdict(candidate: Candidate): CachedVerdict | undefined {
    const { edits, cures } = candidate.rewrite;
    const file = edits[0]?.file;
    const isTyped = this.environment.limits.isUnsaved && !isSmallProject(this.program) && !cures?.length;
    return file && isTyped && edits.every((edit) => edit.file === file)
      ? new CachedVerdict(this.environment.host, this.program, file, candidate)
      : undefined;
  }

  /** Findings often share one cure, which is then compiled once. */
  private getCandidate(attempt: Attempt): Candidate {
    const { rewrite } = attempt;
    let candidate = this.candidates.get(rewrite);
    if (!candidate) {
      const key = [rewrite.types, rewrite.cures !== undefined, describeEdits(rewrite.edits)].join("\n");
      candidate = this.equalRewrites.get(key) ?? createCandidate(this.program, attempt, this.environment.limits);
      this.equalRewrites.set(key, candidate);
      this.candidates.set(rewrite, candidate);
    }
    return candidate;
  }

  /** Gives a verdict to each candidate that fails. One trial settles all whose faults point to a single candidate. */
  private bisect(
    candidates: readonly Candidate[],
    verdicts: Map<Candidate, Verdict>,
    expected: readonly Fault[] = [],
  ): void {
    if (candidates.length === 0) return;
    const outcome = this.run(candidates, expected);
    const proven = new Map<Candidate, Fault[]>();
    const unsettled = new Set<Candidate>();
    for (const { fault, blamed } of outcome.faults) {
      const [candidate] = blamed;
      if (candidate && blamed.length === 1) append(proven, candidate, fault);
      else for (const each of blamed) unsettled.add(each);
    }
    for (const [candidate, own] of proven) {
      const verdict = toVerdict(own, candidate.bugs);
      // A fault that is not yet pinned on anyone may turn a report into silence.
      if (verdict.kind === "unsafe" || !unsettled.has(candidate)) verdicts.set(candidate, verdict);
    }

    const hasFault = (candidate: Candidate): boolean => proven.has(candidate) || unsettled.has(candidate);
    const open = getIndependentGroups(candidates)
      .filter((group) => group.some(hasFault))
      .flat()
      .filter((candidate) => !verdicts.has(candidate));
    const retried = new Set(open);
    for (const candidate of candidates) if (!retried.has(candidate)) this.outcomes.set(candidate, outcome);
    const faults = outcome.faults.map(({ fault }) => fault);
    const next = faults.every(({ kind }) => kind === "type") ? faults : [];
    for (const batch of open.length < candidates.length ? [open] : splitEachGroup(open))
      this.bisect(batch, verdicts, next);
  }

  private run(candidates: readonly Candidate[], expected: readonly Fault[]): Outcome {
    const edits = candidates.flatMap(({ rewrite }) => rewrite.edits);
    const fault = findConflict(edits);
    if (fault) return { faults: [{ fault, blamed: candidates }], cured: new Set() };
    return new CandidateCheck(this.trials.get(this.program, edits), candidates, this.environment).run(expected);
  }
}

/** Two batches, with half of each group in each, so that all groups are narrowed down at once. */
function splitEachGroup(candidates: readonly Candidate[]): Candidate[][] {
  const halves = getIndependentGroups(candidates).map(halve);
  const batches = [0, 1].map((side) => halves.flatMap((pair) => pair[side] ?? []));
  return batches.every((batch) => batch.length > 0) ? batches : halve(candidates);
}
