// The proof within one program.
import ts from "typescript";
import type { Environment } from "../../../analysis/search-context.js";
import { createErrorTest } from "../../../analysis/usage/inference-sources.js";
import { isPlainSource } from "../../../compiler/source-files.js";
import { findAll, isDeclaredName } from "../../../compiler/syntax.js";
import { findSuppressedLines } from "../../../edits/directives.js";
import type { Rewrite } from "../../../edits/rewrite.js";
import { lazy, memoize } from "../../../utils/memoize.js";
import { findDeclarationChanges, isGuarded } from "../../compare/declarations.js";
import {
  findCuredErrors,
  findErrorInAddedFiles,
  findNewDeclarationErrors,
  findNewErrors,
  findNewErrorsInOrder,
} from "../../compare/errors.js";
import { getLoosestPolicy, TypeChanges } from "../../compare/type-changes.js";
import { findDifferingMentions } from "../../compare/typed-nodes.js";
import { Trial } from "../../trial.js";
import { findStrippedName } from "../cross-project/unresolved-in-declarations.js";
import { findMetadataChange, findOutputChange } from "../edited-text/javascript.js";
import { type FixSet, getLimitCause, type Proof, toProof } from "../result.js";
import { findDroppedAngularImport, findEvaluatedEdit } from "../templates/angular-decorators.js";
import { findAngularChange } from "../templates/angular-templates.js";
import {
  findCuredExpectation,
  findMissingHelper,
  findPinnedBinding,
  findVueMacroChange,
} from "../templates/components.js";
import { type Affected, findAffected } from "./affected-files.js";
import { findAffectedParts } from "./affected-parts.js";
import { findLibraryFaults } from "./libraries.js";

export interface Proved {
  affected: Affected;
  changedNodes: ReadonlySet<ts.Node>;
  getPlainlyChangedNodes: () => readonly ts.Node[];
}

/** What counts in a file: new errors alone, also a type that turns `any` or `never`, or every change of a type. */
export type CheckLevel = "errors" | "checks" | "types";

export function proveInProgram(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  { rewrites, concurrent, isProvedWhole, checkedWhole, meetingFiles }: FixSet,
  environment: Environment,
  getCheckLevel: (file: ts.SourceFile) => CheckLevel = () => "types",
): Proof | Proved {
  const affected = findAffected(trial, edited, environment.limits.files);
  if (!affected) return toProof(getLimitCause(environment.limits));
  // A component that its parser put into this program is checked in translation, in another.
  const files = [...affected.files].filter(({ fileName }) => isPlainSource(fileName));

  // Where only one fix shows, the proof of all of them holds for each subset.
  const meeting = affected.isGlobal ? undefined : meetingFiles?.get(trial.before);
  const checked = meeting ? files.filter(({ fileName }) => meeting.has(fileName)) : files;

  const untranslated = findMissingHelper(trial.before, files);
  if (untranslated) return toProof(untranslated);

  const getParts = memoize((file: ts.SourceFile) => findAffectedParts(trial, affected, file));
  const hasOtherFix = ({ fileName }: ts.SourceFile): boolean =>
    concurrent.some(({ edits }) => edits.some(({ file }) => file.fileName === fileName));
  // Only a check of the whole file shows that a name has lost its last use, or a `@ts-expect-error` its cause.
  const isChecked = (file: ts.SourceFile): boolean =>
    (checkedWhole?.has(file.fileName) === true || (isProvedWhole && !hasOtherFix(file))) &&
    !getParts(file).includes(file) &&
    getParts(file).every((part) => findSuppressedLines(file, part).length === 0);
  const errors = checked.flatMap((file) => [
    ...findNewErrors(trial, file, isChecked(file) ? new Set(getParts(file)) : undefined),
    ...findNewDeclarationErrors(trial, file),
  ]);
  errors.push(...findLibraryFaults(trial, affected.ambientSymbols));
  if (errors.length > 0) return toProof(errors);
  const indirect = findErrorInAddedFiles(trial) ?? findCuredExpectation(trial, checked);
  if (indirect) return toProof([indirect]);

  const all = [...rewrites, ...concurrent];
  const getCured = (): ts.Diagnostic[] =>
    all.some(({ cures }) => cures) ? files.flatMap((file) => findCuredErrors(trial, file)) : [];
  const types = new TypeChanges(trial, affected.identity, createErrorTest(trial.before, getCured));
  for (const rewrite of all) {
    const fault = types.findInSubjects(rewrite);
    if (fault && rewrites.includes(rewrite) && getCheckLevel(fault.file) === "types") return toProof([fault]);
  }
  for (const part of checked.flatMap(getParts)) {
    // To tell the level takes a check of the unedited file, which matters only if some type changes for the worse.
    const [first] = types.findIn(part, getLoosestPolicy(all));
    if (!first) continue;
    const checkLevel = getCheckLevel(first.file);
    if (checkLevel === "types") return toProof([first]);
    for (const fault of types.findIn(part, checkLevel === "checks" ? "free" : getLoosestPolicy(all)))
      if (checkLevel !== "errors") return toProof([fault]);
  }
  const flaw =
    findMetadataChange(trial, files) ?? findPinnedBinding(types.changedNodes) ?? findStrippedName(trial, affected);
  if (flaw) return toProof([flaw]);

  // What the concurrent fixes do to a declaration by themselves is for their own proofs to judge.
  const getWithConcurrent = lazy(
    () =>
      new Trial(
        trial.before,
        concurrent.flatMap(({ edits }) => edits),
      ).after,
  );
  for (const file of files.filter((each) => rewrites.some((rewrite) => isGuarded(trial, each, rewrite, environment)))) {
    const changes = findDeclarationChanges(trial, file);
    const faults =
      changes.length > 0 && concurrent.length > 0 ? findDeclarationChanges(trial, file, getWithConcurrent()) : changes;
    if (faults.length > 0) return toProof(faults);
  }
  const circular = all.some(mayInferInCircle) ? findNewErrorsInOrder(trial, checked) : [];
  if (circular.length > 0) return toProof(circular);
  const cause =
    findOutputChange(trial) ??
    findAngularChange(trial, affected) ??
    findEvaluatedEdit(trial) ??
    findDroppedAngularImport(trial) ??
    findVueMacroChange(trial);
  return cause
    ? toProof(cause)
    : {
        affected,
        changedNodes: new Set([
          ...types.changedNodes,
          ...checked.flatMap(getParts).flatMap((part) => findDifferingMentions(trial, affected.identity, part)),
        ]),
        getPlainlyChangedNodes: () => types.getPlainlyChangedNodes(rewrites),
      };
}

/** Only a value whose type comes to be inferred, and that names something, can lead back to itself. */
function mayInferInCircle({ types, subjects }: Rewrite): boolean {
  const isName = (node: ts.Node): node is ts.Node =>
    node.kind === ts.SyntaxKind.ThisKeyword ||
    (ts.isIdentifier(node) && !(ts.isPropertyAssignment(node.parent) && node.parent.name === node));
  const getValue = (subject: ts.Node): ts.Node =>
    (isDeclaredName(subject) && (subject.parent as { initializer?: ts.Node }).initializer) || subject;
  return (
    (types === "narrow" || types === "narrow-shape") &&
    subjects.some((subject) => findAll(getValue(subject), isName).length > 0 || isName(getValue(subject)))
  );
}
