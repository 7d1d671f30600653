// The proof. It alone grants an autofix, and asks the compiler alone, about whole files, on today's text.
import type ts from "typescript";
import type { Environment } from "../../analysis/search-context.js";
import { countUntypedErrors } from "../../analysis/types/unresolved-names.js";
import { getConfigPath, isStricter, NULL_OPTIONS } from "../../compiler/options.js";
import { isPlainSource, isReferencedSource } from "../../compiler/source-files.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { getSourceName } from "../../frameworks/components.js";
import { asksMoreOfNames, findCuredErrors, findHiddenError, findUncuredError } from "../compare/errors.js";
import { findConflict, findCopy, Trial, type Trials } from "../trial.js";
import type { Fault, NoFixCause } from "../verdict.js";
import { findOtherPrograms, type OtherPrograms } from "./cross-project/other-programs.js";
import { proveAsBuilt } from "./cross-project/project-references.js";
import { findUnresolvedDependency } from "./cross-project/unresolved-dependencies.js";
import { findTextChange } from "./edited-text/comments.js";
import { changesModuleStatus, emitsAlike, findEmitChange } from "./edited-text/javascript.js";
import { writesRemovableAssertion } from "./edited-text/removable-assertions.js";
import { findNewExport, reachesFurther } from "./program/affected-files.js";
import { findNewDependencies } from "./program/change-dependencies.js";
import { findCircularCheck } from "./program/circular-checks.js";
import { findRemainingImporters } from "./program/dropped-imports.js";
import type { CheckLevel, Proved } from "./program/prove-in-program.js";
import { findUncheckedMembers } from "./program/removed-signatures.js";
import { asForeign, type ChangeExtent, type FixSet, getLimitCause, type Proof, toProof } from "./result.js";
import { addsSvelteSignature, isFaithful } from "./templates/components.js";

/** What was proved in one program. */
interface ProgramProof extends Proved {
  trial: Trial;
}

export function prove(program: ts.Program, fixes: FixSet, environment: Environment, trials: Trials): Proof {
  const edits = [...fixes.rewrites, ...fixes.concurrent].flatMap((rewrite) => rewrite.edits);
  const conflict = findConflict(edits);
  if (conflict) return toProof([conflict]);

  // 1. The program that ESLint uses, and the text of the edited files.
  const trial = trials.get(program, edits);
  const edited = getEditedFiles(program, fixes);
  const own = proveAsBuilt(trial, edited, fixes, environment);
  if ("kind" in own) return own;
  const flaw =
    findUncured(trial, fixes) ??
    findLostCheck(trial, edited, fixes) ??
    edited.flatMap((file) => findFlawInText(trial, file, fixes) ?? [])[0];
  if (flaw) return toProof("kind" in flaw ? [flaw] : flaw);
  const first = { ...own, trial };
  if (fixes.meetingFiles && [...fixes.meetingFiles.keys()].every((each) => each === program))
    return toProved([first], new Map());

  // 2. Every other program of the workspace that can see the change, under its own options.
  const others = findOtherPrograms(trial, edited, own.affected, environment);
  if ("reason" in others) return toProof(others);
  const proofs = [first];
  let cause = others.findUncheckedConsumer(own.affected);
  for (const { program: other, isSlice } of others.programs) {
    const proof = proveInOtherProgram(other, first, fixes, environment);
    if (!proof) continue;
    if ("kind" in proof) return proof;
    proofs.push(proof);
    const checked = new Set(proofs.flatMap(({ affected }) => [...affected.files].map(({ fileName }) => fileName)));
    if (checked.size > environment.limits.files) return toProof(getLimitCause(environment.limits));
    const tsconfig = getConfigPath(other.getCompilerOptions()) ?? "tsconfig.json";
    // A slice lacks the importers of its files, so the induction cannot go on in it.
    if (isSlice && reachesFurther(proof.affected, own.affected)) cause ??= { reason: "slice", fileName: tsconfig };
    const showsMoreNull = isStricter(other.getCompilerOptions(), program.getCompilerOptions(), NULL_OPTIONS);
    if (showsMoreNull && fixes.rewrites.some(isDerivedFromTypes)) cause ??= { reason: "stricter", fileName: tsconfig };
    cause ??= others.findUncheckedConsumer(proof.affected);
  }

  // 3. The code that the change rests on must be there, and up to date.
  return cause ? toProof(cause) : checkDependencies(proofs, fixes, others, environment);
}

/** Whether a rule printed its types, or chose it by comparing some, and did not just move what was written. */
function isDerivedFromTypes({ cures, clauses, askingUses, edits }: Rewrite): boolean {
  return (cures ?? clauses ?? askingUses) !== undefined || edits.some(({ isHelper }) => isHelper);
}

function getEditedFiles(program: ts.Program, { rewrites }: FixSet): ts.SourceFile[] {
  const edits = rewrites.flatMap((rewrite) => rewrite.edits);
  return [...new Set(edits.map(({ file }) => program.getSourceFile(file.fileName) ?? file))];
}

function findUncured(trial: Trial, { rewrites }: FixSet): Fault | undefined {
  const isCured = (error: ts.Diagnostic): boolean => !error.file || findCuredErrors(trial, error.file).includes(error);
  return rewrites.flatMap((rewrite) => findUncuredError(rewrite, isCured) ?? [])[0];
}

function findLostCheck(trial: Trial, edited: readonly ts.SourceFile[], { rewrites }: FixSet): Fault | undefined {
  return [
    ...edited.flatMap((file) => findCircularCheck(trial, file) ?? findNewExport(trial, file) ?? []),
    ...rewrites.flatMap((rewrite) => findHiddenError(trial, rewrite) ?? findUncheckedMembers(trial, rewrite) ?? []),
  ][0];
}

function findFlawInText(trial: Trial, file: ts.SourceFile, { rewrites }: FixSet): Fault | NoFixCause | undefined {
  const change = findEmitChange(trial, file) ?? findTextChange(trial, file, rewrites);
  if (change) return change;
  if (writesRemovableAssertion(trial, file)) return { reason: "assertion" };
  return isFaithful(trial, file) && !addsSvelteSignature(trial, file) ? undefined : { reason: "translation" };
}

/** Nothing, if the program does not hold an edited file. */
function proveInOtherProgram(
  other: ts.Program,
  own: ProgramProof,
  fixes: FixSet,
  environment: Environment,
): Proof | ProgramProof | undefined {
  const program = own.trial.before;
  const edits = [...fixes.rewrites, ...fixes.concurrent].flatMap((rewrite) => rewrite.edits);
  const copies = getEditedFiles(program, fixes).flatMap((file) => findCopy(other, file) ?? []);
  if (copies.length === 0) return undefined;
  // Two tsconfigs may translate one component in different ways, and the edits fit only ours.
  if (edits.some(({ file }) => (findCopy(other, file) ?? file).text !== file.text))
    return toProof({ reason: "translation" });
  // A program that cannot compile a file as well as ours has only guesses at its types.
  const getCheckLevel = (file: ts.SourceFile): CheckLevel => {
    const ours = program.getSourceFile(file.fileName);
    const isCompared = ours !== undefined && own.affected.files.has(ours);
    return isCompared && countUntypedErrors(other, file) > countUntypedErrors(program, ours) ? "errors" : "types";
  };
  const trial = new Trial(other, edits);
  // Only a check of the whole file finds unused names.
  const checked = asksMoreOfNames(other, program) ? [] : [...own.affected.files];
  const checkedWhole = new Set(checked.map(({ fileName }) => fileName).filter(isPlainSource));
  const result = proveAsBuilt(trial, copies, { ...fixes, checkedWhole }, environment, getCheckLevel);
  if ("kind" in result) return asForeign(result, other);
  const compiled = copies.filter(
    (file) => !isReferencedSource(other, file) && (!emitsAlike(program, other) || changesModuleStatus(trial, file)),
  );
  const emitChanges = compiled.flatMap((file) => findEmitChange(trial, file) ?? []);
  return emitChanges.length > 0 ? toProof(emitChanges) : { ...result, trial };
}

function checkDependencies(
  proofs: readonly ProgramProof[],
  fixes: FixSet,
  others: OtherPrograms,
  { host, limits }: Environment,
): Proof {
  const dependencies = new Map<Trial, ReadonlySet<ts.Node>>();
  for (const { trial, getPlainlyChangedNodes } of proofs) {
    const found = fixes.isProvedWhole ? new Set<ts.Node>() : findNewDependencies(trial, getPlainlyChangedNodes());
    if (!found) return toProof({ reason: "dependencies" });
    dependencies.set(trial, found);
  }
  const unedited = new Map(
    [...dependencies].map(([trial, nodes]) => [
      trial.before,
      [...nodes].filter((node) => trial.isShared(node.getSourceFile())),
    ]),
  );
  const changedFiles = proofs.flatMap(({ trial, affected }) =>
    [...affected.exports].flatMap(([file, names]) =>
      names.size > 0 || trial.isEdited(file) ? [getSourceName(file)] : [],
    ),
  );
  const cause =
    others.findBundle(
      [...new Set(changedFiles)],
      [...new Set([...unedited.values()].flat().map((node) => node.getSourceFile()))],
    ) ??
    findUnresolvedDependency(host, new Map([...dependencies].map(([trial, nodes]) => [trial.after, nodes])), limits);
  if (cause) return toProof(cause);
  for (const { trial } of proofs) unedited.get(trial.before)?.push(...findRemainingImporters(trial));
  return toProved(proofs, unedited);
}

function toProved(proofs: readonly ProgramProof[], dependencies: ChangeExtent["dependencies"]): Proof {
  return {
    kind: "proved",
    changes: new Map(proofs.map(({ trial, changedNodes }) => [trial.before, changedNodes])),
    dependencies,
    globalIn: new Set(proofs.flatMap(({ trial, affected }) => (affected.isGlobal ? [trial.before] : []))),
  };
}
