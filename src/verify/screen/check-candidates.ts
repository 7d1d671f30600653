// Runs one trial of the screen: compiles the statements that some candidates reach, and collects the faults in them.
import type ts from "typescript";
import type { Environment } from "../../analysis/search-context.js";
import { createErrorTest } from "../../analysis/usage/inference-sources.js";
import { isJavaScript } from "../../compiler/source-files.js";
import { lazy } from "../../utils/memoize.js";
import { findDeclarationChanges, isGuarded } from "../compare/declarations.js";
import { findCuredErrors, findNewDeclarationErrors, findNewErrors } from "../compare/errors.js";
import { getLoosestPolicy, TypeChanges } from "../compare/type-changes.js";
import { TypeIdentity } from "../compare/types/identity.js";
import type { Trial } from "../trial.js";
import type { Fault } from "../verdict.js";
import { type Candidate, createBlame, groupByPart, narrowPart } from "./candidate.js";

export interface BlamedFault {
  fault: Fault;
  blamed: readonly Candidate[];
}

export interface Outcome {
  faults: readonly BlamedFault[];
  /** The errors of the user's program that the trial does not have. */
  cured: ReadonlySet<ts.Diagnostic>;
}

export class CandidateCheck {
  private readonly faults: BlamedFault[] = [];
  /** Candidates that have a fault, or may have. Nothing more is spent on the code that only they affect. */
  private readonly failed = new Set<Candidate>();
  private readonly blame: (fault: Fault) => readonly Candidate[];
  private readonly files: ReadonlySet<ts.SourceFile>;

  constructor(
    private readonly trial: Trial,
    private readonly candidates: readonly Candidate[],
    private readonly environment: Environment,
  ) {
    this.blame = createBlame(candidates);
    this.files = new Set(candidates.flatMap(({ files }) => [...files]));
  }

  /** `expected` are the faults of a trial of more candidates, in which the compiler found no error. They mostly come again. */
  run(expected: readonly Fault[]): Outcome {
    const getCured = lazy(() => this.getCuredErrors());
    const fileNames = new Set([...this.files].map(({ fileName }) => fileName));
    const identity = new TypeIdentity(this.trial, { isAffected: (fileName) => fileNames.has(fileName) });
    const types = new TypeChanges(this.trial, identity, createErrorTest(this.trial.before, getCured));
    const isExpectedIn = (node: ts.Node): boolean =>
      expected.some(
        ({ file, position }) => file === node.getSourceFile() && node.pos <= position && position < node.end,
      );
    if (expected.length > 0) this.checkTypes(types, isExpectedIn);
    this.checkErrors();
    const cured = new Set(getCured());
    this.checkTypes(types, (node) => !isExpectedIn(node));
    this.checkDeclarations();
    return { faults: this.faults, cured };
  }

  private add(fault: Fault | undefined, blamed = fault ? this.blame(fault) : []): void {
    if (!fault) return;
    this.faults.push({ fault, blamed });
    if (fault.kind !== "exports") for (const candidate of blamed) this.failed.add(candidate);
  }

  private getRemaining(): Candidate[] {
    return this.candidates.filter((candidate) => !this.failed.has(candidate));
  }

  private checkErrors(): void {
    const { trial } = this;
    const reached = new Set([...groupByPart(this.candidates)].flatMap(([part, owners]) => narrowPart(part, owners)));
    for (const file of this.files) {
      const isOpen = (candidate: Candidate): boolean =>
        candidate.files.has(file) && (!this.failed.has(candidate) || this.mayShowBug(candidate));
      if (!this.candidates.some(isOpen)) continue;
      for (const fault of findNewErrors(trial, file, isJavaScript(file) ? undefined : reached)) this.add(fault);
    }
  }

  /** Whether an error is a bug depends on all the others. A candidate that shares the blame for one is tried again anyway. */
  private mayShowBug(candidate: Candidate): boolean {
    const { bugs } = candidate;
    const isOwnBug = ({ fault, blamed }: BlamedFault): boolean => blamed.length === 1 && !!bugs?.classify(fault);
    return (
      bugs?.mayHideCertainBug === true || this.faults.filter(({ blamed }) => blamed.includes(candidate)).every(isOwnBug)
    );
  }

  private getCuredErrors(): ts.Diagnostic[] {
    const curing = this.getRemaining().filter(({ rewrite }) => rewrite.cures);
    return [...new Set(curing.flatMap(({ files }) => [...files]))].flatMap((file) => findCuredErrors(this.trial, file));
  }

  private checkTypes(types: TypeChanges, includes: (node: ts.Node) => boolean): void {
    for (const candidate of this.getRemaining()) this.add(types.findInSubjects(candidate.rewrite), [candidate]);
    for (const [part, owners] of groupByPart(this.candidates)) {
      const isSettled = (): boolean => owners.every((owner) => this.failed.has(owner));
      const policy = getLoosestPolicy(owners.map(({ rewrite }) => rewrite));
      for (const node of narrowPart(part, owners).filter(includes)) {
        for (const fault of isSettled() ? [] : types.findIn(node, policy)) {
          this.add(fault);
          if (isSettled()) break;
        }
      }
    }
  }

  /** In a library most candidates end here, with a suggestion, and cost no proof. */
  private checkDeclarations(): void {
    for (const file of this.trial.editedFiles) {
      const exporters = this.getRemaining().filter(({ exportingFiles }) => exportingFiles.has(file));
      if (exporters.length === 0) continue;
      for (const fault of findNewDeclarationErrors(this.trial, file)) this.add(fault);
      if (!exporters.some(({ rewrite }) => isGuarded(this.trial, file, rewrite, this.environment))) continue;
      for (const fault of findDeclarationChanges(this.trial, file)) this.add(fault);
    }
  }
}
