// Runs one trial: compiles some candidates together and collects every way in which they break the promise.
import ts from "typescript";
import type { Comparison, Rewrite } from "../edits/rewrite.js";
import { getCachedErrors } from "../workspace/diagnostics.js";
import { append } from "../workspace/memoize.js";
import { emitsDeclarations } from "../workspace/project.js";
import { getNodeAt, isDeclaredName } from "../workspace/syntax.js";
import { type Candidate, createBlame, groupByUnit } from "./candidate.js";
import { findBrokenCast } from "./casts.js";
import { findDeclarationChanges } from "./declarations.js";
import { findNewDeclarationErrors, findNewErrors, persists } from "./errors.js";
import { createMetadataCheck, emitsTypeMetadata, findSyntaxChange } from "./javascript.js";
import { getObservedNodes } from "./observations.js";
import { getReach } from "./reach.js";
import { findConflict, Trial } from "./trial.js";
import { findTypeChange } from "./type-changes.js";
import { Change, TypeComparer } from "./type-comparer.js";
import type { Unit } from "./units.js";
import type { Fault } from "./verdict.js";

export interface BlamedFault {
  fault: Fault;
  suspects: readonly Candidate[];
}

export interface Outcome {
  faults: readonly BlamedFault[];
  /** The errors of the user's program that the trial does not have. */
  cured: ReadonlySet<ts.Diagnostic>;
}

const LOOSEST_FIRST: readonly Rewrite["types"][] = ["free", "narrow", "narrow-shape", "keep"];

/** The faults of `candidates` when they land together, on top of the edits of `background`. */
export function inspect(
  program: ts.Program,
  candidates: readonly Candidate[],
  background: readonly Candidate[],
): Outcome {
  const edits = [...background, ...candidates].flatMap(({ rewrite }) => rewrite.edits);
  const conflict = findConflict(edits);
  if (!conflict) return new Inspection(new Trial(program, edits), candidates, background).run();
  const message = "Another rewrite changes the same text.";
  const fault: Fault = { kind: "conflict", file: conflict.file, position: conflict.start, message };
  return { faults: [{ fault, suspects: candidates }], cured: new Set() };
}

class Inspection {
  private readonly faults: BlamedFault[] = [];
  /** Candidates that have a fault, or may have. Nothing more is spent on the code that only they affect. */
  private readonly failed = new Set<Candidate>();
  private readonly blame: (fault: Fault) => readonly Candidate[];
  private readonly files: readonly ts.SourceFile[];

  constructor(
    private readonly trial: Trial,
    private readonly candidates: readonly Candidate[],
    private readonly background: readonly Candidate[],
  ) {
    this.blame = createBlame(candidates);
    this.files = [...new Set(candidates.flatMap(({ files }) => [...files]))];
  }

  run(): Outcome {
    this.checkErrors();
    this.checkOwnConditions();
    const cured = this.getCuredErrors();
    this.checkTypes(cured);
    this.checkJavaScript();
    this.checkDeclarations();
    return { faults: this.faults, cured: new Set(cured) };
  }

  private add(fault: Fault | undefined, suspects = fault ? this.blame(fault) : []): void {
    if (!fault) return;
    this.faults.push({ fault, suspects });
    if (fault.kind !== "exports") for (const suspect of suspects) this.failed.add(suspect);
  }

  private getStanding(): Candidate[] {
    return this.candidates.filter((candidate) => !this.failed.has(candidate));
  }

  private checkErrors(): void {
    const unitsByFile = new Map<ts.SourceFile, Unit[]>();
    for (const unit of groupByUnit(this.candidates).keys()) append(unitsByFile, unit.file, unit);
    for (const file of this.files) {
      // Whether an error is a bug depends on all the others, so those candidates go on.
      const isOpen = (candidate: Candidate): boolean =>
        candidate.files.has(file) && (!this.failed.has(candidate) || candidate.rewrite.classify !== undefined);
      if (!this.candidates.some(isOpen)) continue;
      for (const fault of findNewErrors(this.trial, file, unitsByFile.get(file) ?? [])) this.add(fault);
    }
  }

  private checkOwnConditions(): void {
    const { trial } = this;
    const comparer = new TypeComparer(trial);
    const comparison: Comparison = {
      before: trial.before,
      after: trial.after,
      isSameNode: (before, after) => trial.isSameNode(before, after),
      isEquivalent: (before, after) => comparer.compare(before, after, false) <= Change.Sharper,
    };
    for (const candidate of this.getStanding()) {
      const { confirm, edits } = candidate.rewrite;
      const [edit] = edits;
      if (edit && confirm?.(comparison) === false) {
        const message = "The rewrite would check less than the code does now.";
        this.add({ kind: "unconfirmed", file: edit.file, position: edit.start, message }, [candidate]);
      }
    }
  }

  private checkTypes(cured: readonly ts.Diagnostic[]): void {
    const comparer = new TypeComparer(this.trial);
    const curedNodes = cured.flatMap(({ file, start = 0 }) => (file ? [getNodeAt(file, start)] : []));
    const mended = getReach(this.trial.before, curedNodes).units;
    // Declared subjects go first: the compiler has checked them, and what is learnt of their parts serves the other nodes.
    for (const candidate of this.getStanding()) {
      const { subjects, types } = candidate.rewrite;
      for (const subject of subjects.filter((node) => ts.isFunctionLike(node) || isDeclaredName(node))) {
        this.add(
          findTypeChange(this.trial, comparer, subject, types === "keep" || types === "free" ? types : "proved"),
          [candidate],
        );
      }
    }

    const everyone = [...this.candidates, ...this.background];
    const involved = groupByUnit(everyone);
    for (const [unit, owners] of groupByUnit(this.candidates)) {
      if (owners.every((owner) => this.failed.has(owner))) continue;
      // The types that flow from a compiler error were guesses, and may change as they will.
      const allowed = new Set(involved.get(unit)?.map(({ rewrite }) => rewrite.types));
      const terms = mended.has(unit) ? "free" : (LOOSEST_FIRST.find((option) => allowed.has(option)) ?? "keep");
      if (terms !== "free") this.add(findBrokenCast(this.trial, unit.node));
      for (const node of getObservedNodes(unit.node)) {
        const fault = findTypeChange(this.trial, comparer, node, terms);
        this.add(fault);
        if (fault && owners.every((owner) => this.failed.has(owner))) break;
      }
    }
  }

  private getCuredErrors(): ts.Diagnostic[] {
    if (![...this.candidates, ...this.background].some(({ rewrite }) => rewrite.cures)) return [];
    const files = new Set(this.getStanding().flatMap((candidate) => [...candidate.files]));
    return [...files].flatMap((file) =>
      getCachedErrors(this.trial.before, file).filter((error) => !persists(this.trial, error)),
    );
  }

  private checkJavaScript(): void {
    const mayAddCode = [...this.candidates, ...this.background].some(({ rewrite }) => rewrite.addsCode);
    const findMetadataChange = createMetadataCheck(this.trial);
    for (const file of this.files) {
      if (!this.getStanding().some(({ files, rewrite }) => files.has(file) && rewrite.types !== "free")) continue;
      if (this.trial.isEdited(file)) this.add(findSyntaxChange(this.trial, file, mayAddCode));
      if (emitsTypeMetadata(this.trial.before, file)) this.add(findMetadataChange(file));
    }
  }

  private checkDeclarations(): void {
    const isEmitted = emitsDeclarations(this.trial.before.getCompilerOptions());
    for (const file of this.files) {
      const exporters = this.getStanding().filter(({ exportingFiles }) => exportingFiles.has(file));
      // While an edited file's declarations stay, so do those of the files that import it.
      const isGuarded = this.trial.isEdited(file) && exporters.some(({ rewrite }) => !rewrite.mayChangeExports());
      if (exporters.length === 0 || !(isEmitted || isGuarded)) continue;
      if (isEmitted) for (const fault of findNewDeclarationErrors(this.trial, file)) this.add(fault);
      for (const fault of findDeclarationChanges(this.trial, file)) {
        const suspects = this.blame(fault);
        if (fault.kind === "type" && isEmitted) this.add(fault, suspects);
        else if (suspects.some(({ rewrite }) => !rewrite.mayChangeExports()))
          this.add({ ...fault, kind: "exports" }, suspects);
      }
    }
  }
}
