// The proof. It alone grants an autofix, and asks the compiler alone, about whole files, on today's text.
import type ts from "typescript";
import type { Surroundings } from "../../questions/scope.js";
import { withoutUnsavedChanges } from "../../workspace/buffers.js";
import { getSourceName, getSourceText } from "../../workspace/components.js";
import { getCachedErrors } from "../../workspace/diagnostics.js";
import { getConfigPath } from "../../workspace/options.js";
import { buildProgram } from "../../workspace/programs.js";
import { findConflict, Trial, type Trials } from "../trial.js";
import { reachesFurther } from "./affected.js";
import { findTextChange } from "./comments.js";
import { asForeign, type Claim, getLimitDoubt, type Proof, toProof } from "./in-program.js";
import { findEmitChange } from "./javascript.js";
import { findOnlookers } from "./onlookers.js";
import { proveAsBuilt } from "./references.js";
import { isFaithful } from "./templates.js";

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
  const own = proveAsBuilt(trial, edited, claim, surroundings);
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
  let doubt = sight.findBlindSpot(own.affected);
  for (const { name, isView, build } of others) {
    const other = build();
    if (!other) continue;
    const copies = edited.flatMap(({ fileName }) => other.getSourceFile(fileName) ?? []);
    if (sight.readsBuild(other)) doubt ??= { reason: "build", fileName: name };
    if (copies.length === 0) continue;
    // Two tsconfigs may translate one component in different ways, and the edits fit only ours.
    if (edits.some(({ file }) => (other.getSourceFile(file.fileName) ?? file).text !== file.text))
      return toProof({ reason: "translation" });
    // A program that cannot compile a file as well as ours has only guesses at its types.
    const onlyErrorsCount = (file: ts.SourceFile): boolean => {
      const ours = program.getSourceFile(file.fileName);
      const isCompared = ours !== undefined && own.affected.files.has(ours);
      return isCompared && getCachedErrors(other, file).length > getCachedErrors(program, ours).length;
    };
    const result = proveAsBuilt(new Trial(other, edits), copies, claim, surroundings, onlyErrorsCount);
    if ("kind" in result) return asForeign(result);
    // A view lacks the importers of its files, so the induction cannot go on in it.
    if (isView && reachesFurther(result.affected, own.affected))
      doubt ??= { reason: "view", fileName: getConfigPath(other.getCompilerOptions()) ?? name };
    for (const { fileName } of result.affected.files) checked.add(fileName);
    if (checked.size > limits.files) return toProof(getLimitDoubt(limits));
    changes.set(other, result.changedNodes);
    doubt ??= sight.findBlindSpot(result.affected);
  }
  return doubt ? toProof(doubt) : { kind: "proved", changes };
}
