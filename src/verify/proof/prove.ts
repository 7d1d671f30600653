// The proof. It alone grants an autofix, and asks the compiler alone, about whole files, on today's text.
import type ts from "typescript";
import type { Surroundings } from "../../questions/scope.js";
import { getSourceName, getSourceText } from "../../workspace/components.js";
import { getCachedErrors } from "../../workspace/diagnostics.js";
import { isReferencedSource } from "../../workspace/files.js";
import { getConfigPath } from "../../workspace/options.js";
import { findConflict, findCopy, Trial, type Trials } from "../trial.js";
import type { Doubt } from "../verdict.js";
import { reachesFurther } from "./affected.js";
import { writesRemovableAssertion } from "./assertions.js";
import { findTextChange } from "./comments.js";
import { findNewGrounds } from "./grounds.js";
import { asForeign, type Claim, getLimitDoubt, type Proof, type Proved, type Rigour, toProof } from "./in-program.js";
import { emitsAlike, findEmitChange } from "./javascript.js";
import { findLostName } from "./lost.js";
import { findOnlookers } from "./onlookers.js";
import { proveAsBuilt } from "./references.js";
import { isFaithful } from "./templates.js";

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
  const own = proveAsBuilt(trial, edited, claim, surroundings);
  if ("kind" in own) return own;
  for (const file of edited) {
    const flaw = findEmitChange(trial, file) ?? findTextChange(trial, file, claim.rewrites);
    if (flaw) return toProof("kind" in flaw ? [flaw] : flaw);
    if (writesRemovableAssertion(trial, file)) return toProof({ reason: "assertion" });
    if (!isFaithful(trial, file)) return toProof({ reason: "translation" });
  }

  // Every other program of the workspace that can see the change, under its own options.
  const texts = new Map(edits.map(({ file }) => [getSourceName(file), getSourceText(file)]));
  const sight = findOnlookers(trial, edited, own.affected, texts, surroundings);
  if ("reason" in sight) return toProof(sight);
  const checked = new Set([...own.affected.files].map(({ fileName }) => fileName));
  const changes = new Map<ts.Program, ReadonlySet<ts.Node>>();
  const grounds = new Map<ts.Program, ReadonlySet<ts.Node>>();
  const additions = new Map<ts.Program, readonly ts.Node[]>();
  const changedFiles = new Set(edited.map(getSourceName));
  let doubt: Doubt | undefined;
  const note = (each: Trial, { affected, changedNodes, getPlainlyChangedNodes }: Proved): void => {
    // A rival has grounds of its own, and a proof that looks at them.
    const found = claim.rivals.length > 0 ? new Set<ts.Node>() : findNewGrounds(each, getPlainlyChangedNodes());
    for (const [file, names] of affected.exports) if (names.size > 0) changedFiles.add(getSourceName(file));
    changes.set(each.before, changedNodes);
    grounds.set(each.after, found ?? new Set());
    additions.set(
      each.before,
      [...(found ?? [])].filter((node) => each.isShared(node.getSourceFile())),
    );
    doubt ??= sight.findBlindSpot(affected) ?? (found ? undefined : { reason: "rivals" });
  };
  note(trial, own);

  for (const { program: other, isView } of sight.others) {
    const copies = edited.flatMap((file) => findCopy(other, file) ?? []);
    if (copies.length === 0) continue;
    // Two tsconfigs may translate one component in different ways, and the edits fit only ours.
    if (edits.some(({ file }) => (findCopy(other, file) ?? file).text !== file.text))
      return toProof({ reason: "translation" });
    // A program that cannot compile a file as well as ours has only guesses at its types.
    const getRigour = (file: ts.SourceFile): Rigour => {
      const ours = program.getSourceFile(file.fileName);
      const isCompared = ours !== undefined && own.affected.files.has(ours);
      const isWorse = isCompared && getCachedErrors(other, file).length > getCachedErrors(program, ours).length;
      return isWorse ? "errors" : "types";
    };
    const otherTrial = new Trial(other, edits);
    const result = proveAsBuilt(otherTrial, copies, claim, surroundings, getRigour);
    if ("kind" in result) return asForeign(result, other);
    const compiled = emitsAlike(program, other) ? [] : copies.filter((file) => !isReferencedSource(other, file));
    const emitChanges = compiled.flatMap((file) => findEmitChange(otherTrial, file) ?? []);
    if (emitChanges.length > 0) return toProof(emitChanges);
    // A view lacks the importers of its files, so the induction cannot go on in it.
    if (isView && reachesFurther(result.affected, own.affected))
      doubt ??= { reason: "view", fileName: getConfigPath(other.getCompilerOptions()) ?? "tsconfig.json" };
    for (const { fileName } of result.affected.files) checked.add(fileName);
    if (checked.size > limits.files) return toProof(getLimitDoubt(limits));
    note(otherTrial, result);
  }

  const groundFiles = new Set([...additions.values()].flat().map((node) => node.getSourceFile()));
  doubt ??= sight.findBundle([...changedFiles], [...groundFiles]) ?? findLostName(grounds, limits);
  return doubt ? toProof(doubt) : { kind: "proved", changes, grounds: additions };
}
