// The proof. It alone grants an autofix, and asks the compiler alone, about whole files, on today's text.
import ts from "typescript";
import type { Rewrite } from "../../edits/rewrite.js";
import type { Limits, Surroundings } from "../../questions/scope.js";
import { withoutUnsavedChanges } from "../../workspace/buffers.js";
import { getSourceName, getSourceText } from "../../workspace/components.js";
import { getCachedErrors } from "../../workspace/diagnostics.js";
import { isPlainSource, readsReferencedSources } from "../../workspace/files.js";
import { getConfigPath } from "../../workspace/options.js";
import { buildProgram } from "../../workspace/programs.js";
import { getNodeAt } from "../../workspace/syntax.js";
import { findDeclarationChanges, isGuarded } from "../compare/declarations.js";
import { findCuredErrors, findNewDeclarationErrors, findNewErrors } from "../compare/errors.js";
import { createErrorTest, findSources, getEnclosingStep } from "../compare/sources.js";
import { getLoosestTerms, TypeChanges } from "../compare/type-changes.js";
import { findConflict, Trial, type Trials } from "../trial.js";
import type { Doubt, Fault } from "../verdict.js";
import { absorbsChanges } from "./absorbed.js";
import { type Affected, findAffected, reachesFurther } from "./affected.js";
import { findAngularChange, findEvaluatedEdit } from "./angular.js";
import { findTextChange } from "./comments.js";
import { findEmitChange, findMetadataChange } from "./javascript.js";
import { findOnlookers } from "./onlookers.js";
import { findOtherInference, withoutBorrowedGlobals } from "./references.js";
import { findPinnedBinding, findVueMacroChange, isFaithful } from "./templates.js";

export type Proof =
  /** For each program, the nodes whose types change. */
  | { kind: "proved"; changes: ReadonlyMap<ts.Program, ReadonlySet<ts.Node>> }
  | { kind: "failed"; faults: readonly Fault[] }
  | { kind: "unproved"; doubt: Doubt };

export interface Claim {
  rewrites: readonly Rewrite[];
  /** Fixes of other reports that are made too. They have proofs of their own, so only our files are looked at. */
  rivals: readonly Rewrite[];
}

interface Proved {
  affected: Affected;
  changedNodes: ReadonlySet<ts.Node>;
}

interface Other {
  name: string;
  isView?: boolean;
  build: () => ts.Program | undefined;
}

export function prove(program: ts.Program, claim: Claim, surroundings: Surroundings, trials: Trials): Proof {
  const { limits } = surroundings;
  const edits = [...claim.rewrites, ...claim.rivals].flatMap((rewrite) => rewrite.edits);
  const edited = [
    ...new Set(
      claim.rewrites.flatMap((rewrite) =>
        rewrite.edits.map(({ file }) => program.getSourceFile(file.fileName) ?? file),
      ),
    ),
  ];
  const conflict = findConflict(edits);
  if (conflict) return toProof([conflict]);

  // The program that ESLint uses.
  const trial = trials.get(program, edits);
  const own = proveInProgram(trial, edited, claim, surroundings);
  if ("kind" in own) return own;
  for (const file of edited) {
    const flaw = findEmitChange(trial, file) ?? findTextChange(trial, file, claim.rewrites);
    if (flaw) return toProof("kind" in flaw ? [flaw] : flaw);
    if (!isFaithful(trial, file)) return toProof({ reason: "translation" });
  }
  const changes = new Map([[program, own.changedNodes]]);

  // Every other program of the workspace that can see the change, under its own options.
  const sight = findOnlookers(trial, edited, own.affected, surroundings);
  if ("reason" in sight) return toProof(sight);
  const texts = new Map(edits.map(({ file }) => [getSourceName(file), getSourceText(file)]));
  const others: Other[] = [
    { name: "", build: () => (sight.isShown ? withoutUnsavedChanges(program, new Set(texts.keys())) : undefined) },
    ...sight.recipes.map((recipe) => ({ name: recipe.key, build: () => buildProgram(recipe, texts) })),
    ...sight.views.map((view) => ({ name: view.key, isView: true, build: () => buildProgram(view, texts) })),
  ];
  const checked = new Set([...own.affected.files].map(({ fileName }) => fileName));
  let doubt = sight.findBlindSpot(own.affected) ?? doubtReferences(trial, edited, own, claim, surroundings);
  for (const { name, isView, build } of others) {
    const other = build();
    if (!other) continue;
    const copies = edited.flatMap(({ fileName }) => other.getSourceFile(fileName) ?? []);
    if (sight.readsBuild(other)) doubt ??= { reason: "build", fileName: name };
    if (copies.length === 0) continue;
    // Two tsconfigs may translate one component in different ways, and the edits fit only ours.
    if (edits.some(({ file }) => (other.getSourceFile(file.fileName) ?? file).text !== file.text))
      return toProof({ reason: "translation" });
    const otherTrial = new Trial(other, edits);
    // A program that cannot compile a file as well as ours has only guesses at its types.
    const onlyErrorsCount = (file: ts.SourceFile): boolean => {
      const ours = program.getSourceFile(file.fileName);
      const isCompared = ours !== undefined && own.affected.files.has(ours);
      return isCompared && getCachedErrors(other, file).length > getCachedErrors(program, ours).length;
    };
    const result = proveInProgram(otherTrial, copies, claim, surroundings, onlyErrorsCount);
    if ("faults" in result)
      return toProof(result.faults.map((fault) => (fault.kind === "error" ? { ...fault, kind: "foreign" } : fault)));
    if ("kind" in result) return result;
    // A view lacks the importers of its files, so the induction cannot go on in it.
    if (isView && reachesFurther(result.affected, own.affected))
      doubt ??= { reason: "view", fileName: getConfigPath(other.getCompilerOptions()) ?? name };
    for (const { fileName } of result.affected.files) checked.add(fileName);
    if (checked.size > limits.files) return toProof(getLimitDoubt(limits));
    changes.set(other, result.changedNodes);
    doubt ??= sight.findBlindSpot(result.affected) ?? doubtReferences(otherTrial, copies, result, claim, surroundings);
  }
  return doubt ? toProof(doubt) : { kind: "proved", changes };
}

function proveInProgram(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  { rewrites, rivals }: Claim,
  { cwd, limits }: Surroundings,
  onlyErrorsCount: (file: ts.SourceFile) => boolean = () => false,
): Proof | Proved {
  const affected = findAffected(trial, edited, limits.files);
  if (!affected) return toProof(getLimitDoubt(limits));
  // A component that its parser put into this program is checked in translation, in another.
  const files = [...affected.files].filter(({ fileName }) => isPlainSource(fileName));

  const errors = files.flatMap((file) => [...findNewErrors(trial, file), ...findNewDeclarationErrors(trial, file)]);
  if (errors.length > 0) return toProof(errors);

  const all = [...rewrites, ...rivals];
  const getCured = (): ts.Diagnostic[] =>
    all.some(({ cures }) => cures) ? files.flatMap((file) => findCuredErrors(trial, file)) : [];
  const types = new TypeChanges(trial, affected.sameness, createErrorTest(trial.before, getCured));
  for (const rewrite of all) {
    const fault = types.findInSubjects(rewrite);
    if (fault && rewrites.includes(rewrite) && !onlyErrorsCount(fault.file)) return toProof([fault]);
  }
  for (const file of files.filter((each) => !absorbsChanges(trial, affected, each))) {
    for (const fault of types.findIn(file, getLoosestTerms(all))) if (!onlyErrorsCount(file)) return toProof([fault]);
  }
  const metadata = findMetadataChange(trial, files) ?? findPinnedBinding(types.changedNodes);
  if (metadata) return toProof([metadata]);

  for (const file of rivals.length === 0 ? files : []) {
    const mayShow = trial.isEdited(file) || affected.isGlobal || affected.exports.get(file)?.size !== 0;
    const faults =
      mayShow && rewrites.some((rewrite) => isGuarded(trial, file, rewrite, cwd))
        ? findDeclarationChanges(trial, file)
        : [];
    if (faults.length > 0) return toProof(faults);
  }
  const doubt = findAngularChange(trial, affected) ?? findEvaluatedEdit(trial) ?? findVueMacroChange(trial);
  return doubt ? toProof(doubt) : { affected, changedNodes: types.changedNodes };
}

/** Whether what holds with the sources of referenced projects may fail with their declarations. */
function doubtReferences(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  { changedNodes }: Proved,
  claim: Claim,
  surroundings: Surroundings,
): Doubt | undefined {
  if (!readsReferencedSources(trial.before)) return undefined;
  const places = trial.editedFiles.flatMap((file) => trial.getEdits(file).map(({ start }) => getNodeAt(file, start)));
  const steps = [...changedNodes, ...places].map((node) => (ts.isStatement(node) ? node : getEnclosingStep(node)));
  const found = findSources(trial.before, steps);
  if (!found) return { reason: "rivals" };
  const lean = withoutBorrowedGlobals(trial, [...found]);
  const edits = trial.editedFiles.flatMap((file) => trial.getEdits(file));
  if (lean && "kind" in proveInProgram(new Trial(lean, edits), edited, claim, surroundings, () => true))
    return { reason: "borrowed" };
  return findOtherInference(trial, [...found], surroundings.limits);
}

export function getLimitDoubt({ files, isUnsaved }: Limits): Doubt {
  return isUnsaved ? { reason: "unsaved" } : { reason: "files", count: files };
}

function toProof(obstacle: readonly Fault[] | Doubt): Proof {
  return "reason" in obstacle ? { kind: "unproved", doubt: obstacle } : { kind: "failed", faults: obstacle };
}
