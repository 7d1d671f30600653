// The proof within one program.
import type ts from "typescript";
import type { Rewrite } from "../../edits/rewrite.js";
import type { Limits, Surroundings } from "../../questions/scope.js";
import { isPlainSource } from "../../workspace/files.js";
import { findDeclarationChanges, isGuarded } from "../compare/declarations.js";
import { findCuredErrors, findErrorInAddedFiles, findNewDeclarationErrors, findNewErrors } from "../compare/errors.js";
import { createErrorTest } from "../compare/sources.js";
import { getLoosestTerms, TypeChanges } from "../compare/type-changes.js";
import type { Trial } from "../trial.js";
import type { Doubt, Fault } from "../verdict.js";
import { absorbsChanges } from "./absorbed.js";
import { type Affected, findAffected } from "./affected.js";
import { findAngularChange, findEvaluatedEdit } from "./angular.js";
import { findStrippedName } from "./dangling.js";
import { findMetadataChange } from "./javascript.js";
import { findPinnedBinding, findVueMacroChange } from "./templates.js";

/** For each program, the nodes whose types change, and the code in other files on which the rewritten code rests. */
export interface Footprint {
  changes: ReadonlyMap<ts.Program, ReadonlySet<ts.Node>>;
  grounds: ReadonlyMap<ts.Program, readonly ts.Node[]>;
}

export type Proof =
  ({ kind: "proved" } & Footprint) | { kind: "failed"; faults: readonly Fault[] } | { kind: "unproved"; doubt: Doubt };

export interface Claim {
  rewrites: readonly Rewrite[];
  /** Fixes of other reports that are made too. They have proofs of their own, so only our files are looked at. */
  rivals: readonly Rewrite[];
}

export interface Proved {
  affected: Affected;
  changedNodes: ReadonlySet<ts.Node>;
  getPlainlyChangedNodes: () => readonly ts.Node[];
}

/** What counts in a file: new errors alone, also a type that turns `any` or `never`, or every change of a type. */
export type Rigour = "errors" | "checks" | "types";

export function proveInProgram(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  { rewrites, rivals }: Claim,
  { cwd, limits }: Surroundings,
  getRigour: (file: ts.SourceFile) => Rigour = () => "types",
): Proof | Proved {
  const affected = findAffected(trial, edited, limits.files);
  if (!affected) return toProof(getLimitDoubt(limits));
  // A component that its parser put into this program is checked in translation, in another.
  const files = [...affected.files].filter(({ fileName }) => isPlainSource(fileName));

  const errors = files.flatMap((file) => [...findNewErrors(trial, file), ...findNewDeclarationErrors(trial, file)]);
  if (errors.length > 0) return toProof(errors);
  const brought = findErrorInAddedFiles(trial);
  if (brought) return toProof([brought]);

  const all = [...rewrites, ...rivals];
  const getCured = (): ts.Diagnostic[] =>
    all.some(({ cures }) => cures) ? files.flatMap((file) => findCuredErrors(trial, file)) : [];
  const types = new TypeChanges(trial, affected.sameness, createErrorTest(trial.before, getCured));
  for (const rewrite of all) {
    const fault = types.findInSubjects(rewrite);
    if (fault && rewrites.includes(rewrite) && getRigour(fault.file) === "types") return toProof([fault]);
  }
  for (const file of files.filter((each) => !absorbsChanges(trial, affected, each))) {
    const rigour = getRigour(file);
    for (const fault of types.findIn(file, rigour === "checks" ? "free" : getLoosestTerms(all)))
      if (rigour !== "errors") return toProof([fault]);
  }
  const flaw =
    findMetadataChange(trial, files) ?? findPinnedBinding(types.changedNodes) ?? findStrippedName(trial, affected);
  if (flaw) return toProof([flaw]);

  for (const file of rivals.length === 0 ? files : []) {
    const mayShow = trial.isEdited(file) || affected.isGlobal || affected.exports.get(file)?.size !== 0;
    const faults =
      mayShow && rewrites.some((rewrite) => isGuarded(trial, file, rewrite, cwd))
        ? findDeclarationChanges(trial, file)
        : [];
    if (faults.length > 0) return toProof(faults);
  }
  const doubt = findAngularChange(trial, affected) ?? findEvaluatedEdit(trial) ?? findVueMacroChange(trial);
  return doubt
    ? toProof(doubt)
    : {
        affected,
        changedNodes: types.changedNodes,
        getPlainlyChangedNodes: () => types.getPlainlyChangedNodes(rewrites),
      };
}

export function getLimitDoubt({ files, isUnsaved }: Limits): Doubt {
  return isUnsaved ? { reason: "unsaved" } : { reason: "files", count: files };
}

export function toProof(obstacle: readonly Fault[] | Doubt): Proof {
  return "reason" in obstacle ? { kind: "unproved", doubt: obstacle } : { kind: "failed", faults: obstacle };
}

/** A failure in a program that is not ESLint's. */
export function asForeign(proof: Proof, program?: ts.Program): Proof {
  if (proof.kind !== "failed") return proof;
  return toProof(
    proof.faults.map((fault) => (fault.kind === "error" ? { ...fault, kind: "foreign", program } : fault)),
  );
}
