// The proof. It alone grants an autofix, and asks the compiler alone, about whole files, on today's text.
import type ts from "typescript";
import type { Surroundings } from "../../analysis/search-context.js";
import { getCachedErrors } from "../../compiler/diagnostics.js";
import { getConfigPath } from "../../compiler/options.js";
import { isReferencedSource } from "../../compiler/source-files.js";
import { getSourceName } from "../../frameworks/components.js";
import { findCuredErrors, findUncuredError } from "../compare/errors.js";
import { findConflict, findCopy, Trial, type Trials } from "../trial.js";
import type { Doubt, Fault } from "../verdict.js";
import { findOnlookers, type Onlookers } from "./cross-project/other-programs.js";
import { proveAsBuilt } from "./cross-project/project-references.js";
import { findLostName } from "./cross-project/unresolved-dependencies.js";
import { findTextChange } from "./edited-text/comments.js";
import { emitsAlike, findEmitChange } from "./edited-text/javascript.js";
import { writesRemovableAssertion } from "./edited-text/removable-assertions.js";
import { reachesFurther } from "./program/affected-files.js";
import { findNewGrounds } from "./program/change-dependencies.js";
import type { Proved, Rigour } from "./program/prove-in-program.js";
import { asForeign, type Claim, getLimitDoubt, type Proof, toProof } from "./result.js";
import { isFaithful } from "./templates/components.js";

/** What was proved in one program. */
interface ProgramProof extends Proved {
  trial: Trial;
}

export function prove(program: ts.Program, claim: Claim, surroundings: Surroundings, trials: Trials): Proof {
  const edits = [...claim.rewrites, ...claim.rivals].flatMap((rewrite) => rewrite.edits);
  const conflict = findConflict(edits);
  if (conflict) return toProof([conflict]);

  // 1. The program that ESLint uses, and the text of the edited files.
  const trial = trials.get(program, edits);
  const edited = getEditedFiles(program, claim);
  const own = proveAsBuilt(trial, edited, claim, surroundings);
  if ("kind" in own) return own;
  const flaw = findUncured(trial, claim) ?? edited.flatMap((file) => findFlawInText(trial, file, claim) ?? [])[0];
  if (flaw) return toProof("kind" in flaw ? [flaw] : flaw);

  // 2. Every other program of the workspace that can see the change, under its own options.
  const others = findOnlookers(trial, edited, own.affected, surroundings);
  if ("reason" in others) return toProof(others);
  const first = { ...own, trial };
  const proofs = [first];
  let doubt = others.findBlindSpot(own.affected);
  for (const { program: other, isView } of others.programs) {
    const proof = proveInOtherProgram(other, first, claim, surroundings);
    if (!proof) continue;
    if ("kind" in proof) return proof;
    proofs.push(proof);
    const checked = new Set(proofs.flatMap(({ affected }) => [...affected.files].map(({ fileName }) => fileName)));
    if (checked.size > surroundings.limits.files) return toProof(getLimitDoubt(surroundings.limits));
    // A view lacks the importers of its files, so the induction cannot go on in it.
    if (isView && reachesFurther(proof.affected, own.affected))
      doubt ??= { reason: "view", fileName: getConfigPath(other.getCompilerOptions()) ?? "tsconfig.json" };
    doubt ??= others.findBlindSpot(proof.affected);
  }

  // 3. The code that the change rests on must be there, and up to date.
  return doubt ? toProof(doubt) : checkGrounds(proofs, claim, others, surroundings);
}

function getEditedFiles(program: ts.Program, { rewrites }: Claim): ts.SourceFile[] {
  const edits = rewrites.flatMap((rewrite) => rewrite.edits);
  return [...new Set(edits.map(({ file }) => program.getSourceFile(file.fileName) ?? file))];
}

function findUncured(trial: Trial, { rewrites }: Claim): Fault | undefined {
  const isCured = (error: ts.Diagnostic): boolean => !error.file || findCuredErrors(trial, error.file).includes(error);
  return rewrites.flatMap((rewrite) => findUncuredError(rewrite, isCured) ?? [])[0];
}

function findFlawInText(trial: Trial, file: ts.SourceFile, { rewrites }: Claim): Fault | Doubt | undefined {
  const change = findEmitChange(trial, file) ?? findTextChange(trial, file, rewrites);
  if (change) return change;
  if (writesRemovableAssertion(trial, file)) return { reason: "assertion" };
  return isFaithful(trial, file) ? undefined : { reason: "translation" };
}

/** Nothing, if the program does not hold an edited file. */
function proveInOtherProgram(
  other: ts.Program,
  own: ProgramProof,
  claim: Claim,
  surroundings: Surroundings,
): Proof | ProgramProof | undefined {
  const program = own.trial.before;
  const edits = [...claim.rewrites, ...claim.rivals].flatMap((rewrite) => rewrite.edits);
  const copies = getEditedFiles(program, claim).flatMap((file) => findCopy(other, file) ?? []);
  if (copies.length === 0) return undefined;
  // Two tsconfigs may translate one component in different ways, and the edits fit only ours.
  if (edits.some(({ file }) => (findCopy(other, file) ?? file).text !== file.text))
    return toProof({ reason: "translation" });
  // A program that cannot compile a file as well as ours has only guesses at its types.
  const getRigour = (file: ts.SourceFile): Rigour => {
    const ours = program.getSourceFile(file.fileName);
    const isCompared = ours !== undefined && own.affected.files.has(ours);
    return isCompared && getCachedErrors(other, file).length > getCachedErrors(program, ours).length
      ? "errors"
      : "types";
  };
  const trial = new Trial(other, edits);
  const result = proveAsBuilt(trial, copies, claim, surroundings, getRigour);
  if ("kind" in result) return asForeign(result, other);
  const compiled = emitsAlike(program, other) ? [] : copies.filter((file) => !isReferencedSource(other, file));
  const emitChanges = compiled.flatMap((file) => findEmitChange(trial, file) ?? []);
  return emitChanges.length > 0 ? toProof(emitChanges) : { ...result, trial };
}

function checkGrounds(
  proofs: readonly ProgramProof[],
  claim: Claim,
  others: Onlookers,
  { host, limits }: Surroundings,
): Proof {
  const grounds = new Map<Trial, ReadonlySet<ts.Node>>();
  for (const { trial, getPlainlyChangedNodes } of proofs) {
    // Beside other reports' fixes there is nothing new to find: each fix has had this check in its own proof.
    const found = claim.rivals.length > 0 ? new Set<ts.Node>() : findNewGrounds(trial, getPlainlyChangedNodes());
    if (!found) return toProof({ reason: "rivals" });
    grounds.set(trial, found);
  }
  const unedited = new Map(
    [...grounds].map(([trial, nodes]) => [
      trial.before,
      [...nodes].filter((node) => trial.isShared(node.getSourceFile())),
    ]),
  );
  const changedFiles = proofs.flatMap(({ trial, affected }) =>
    [...affected.exports].flatMap(([file, names]) =>
      names.size > 0 || trial.isEdited(file) ? [getSourceName(file)] : [],
    ),
  );
  const doubt =
    others.findBundle(
      [...new Set(changedFiles)],
      [...new Set([...unedited.values()].flat().map((node) => node.getSourceFile()))],
    ) ?? findLostName(host, new Map([...grounds].map(([trial, nodes]) => [trial.after, nodes])), limits);
  const changes = new Map(proofs.map(({ trial, changedNodes }) => [trial.before, changedNodes]));
  return doubt ? toProof(doubt) : { kind: "proved", changes, grounds: unedited };
}
