// Our programs read a referenced project from its sources, as an editor does. A build reads its declarations.
// These can hold other types, and bring fewer globals along.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Environment } from "../../../analysis/search-context.js";
import { deriveProgram } from "../../../compiler/edited-program.js";
import { findFilesWithout } from "../../../compiler/internals.js";
import {
  getReferencedProjects,
  isReferencedSource,
  isSmallProject,
  readsReferencedSources,
} from "../../../compiler/source-files.js";
import { getEnclosingOperation, isHiddenBody, walk } from "../../../compiler/syntax.js";
import { memoize } from "../../../utils/memoize.js";
import { isAmbient } from "../../../workspace/programs/import-stubs.js";
import { Trial } from "../../trial.js";
import { findDependencies, getEditedOperations } from "../program/change-dependencies.js";
import { type CheckLevel, type Proved, proveInProgram } from "../program/prove-in-program.js";
import { asForeign, type FixSet, type Proof, toProof } from "../result.js";
import { readAsBuilt } from "./emitted-declarations.js";
import { findUnreadableImport } from "./imported-declarations.js";
import { findUnresolvedInDeclarations } from "./unresolved-in-declarations.js";
import { findWeakerDeclaration } from "./weaker-declarations.js";

/** `proveInProgram`, and where the change rests on a referenced project, again on what a build would read. */
export function proveAsBuilt(
  trial: Trial,
  edited: readonly ts.SourceFile[],
  fixes: FixSet,
  environment: Environment,
  checkLevel?: (file: ts.SourceFile) => CheckLevel,
): Proof | Proved {
  const program = trial.before;
  const proveIn = (each: Trial, getCheckLevel = checkLevel): Proof | Proved => {
    const copies = edited.flatMap(({ fileName }) => each.before.getSourceFile(fileName) ?? []);
    return proveInProgram(each, copies, fixes, environment, getCheckLevel);
  };
  const first = proveIn(trial);
  if (!readsReferencedSources(program)) return first;
  const hasTypeFaults = "faults" in first && first.faults.every(({ kind }) => kind === "type");
  const result = hasTypeFaults ? proveIn(trial, errorsOnly) : first;
  if ("kind" in result) return first;

  const sources = findAllSources(trial, result);
  if (!sources) return result === first ? toProof({ reason: "dependencies" }) : first;
  const referenced = sources.filter((node) => isReferencedSource(program, node.getSourceFile()));
  // A source that needs globals which this program lacks has only guesses for types. Then the declarations decide.
  if (result !== first && !referenced.flatMap(getShapingNames).some((name) => isUnresolved(program, name)))
    return first;

  const lean = withoutBorrowedGlobals(trial, sources);
  if (lean && "kind" in proveIn(lean, errorsOnly)) return toProof({ reason: "borrowed" });

  const files = [...new Set([...referenced.map((node) => node.getSourceFile()), ...result.affected.files])].filter(
    (file) => isReferencedSource(program, file),
  );
  const isEdited = files.some((file) => trial.isEdited(file));
  const stripsInternals = getReferencedProjects(program).some(({ commandLine }) => commandLine.options.stripInternal);
  if (files.length === 0 || !(isEdited || stripsInternals || referenced.some(mayBeInferred))) return result;
  if (environment.limits.isUnsaved && !isSmallProject(program)) return toProof({ reason: "unsaved" });

  const built = readAsBuilt(environment.host, trial, files);
  const unresolved = findUnresolvedInDeclarations(built) ?? findUnreadableImport(trial, built, environment);
  if (unresolved) return toProof(unresolved);
  const weaker = findWeakerDeclaration(trial, built);
  if (weaker) return toProof([weaker]);
  // Declarations that are emitted anew cannot be paired one by one with the old.
  const getCheckLevel = (file: ts.SourceFile): CheckLevel => {
    if (isReferencedSource(built.before, file)) return "errors";
    const own = program.getSourceFile(file.fileName);
    const usual = own && checkLevel ? checkLevel(own) : "types";
    return usual === "types" && isEdited && result === first ? "checks" : usual;
  };
  const second = proveIn(built, getCheckLevel);
  return "kind" in second ? asForeign(second) : result;
}

const errorsOnly = (): CheckLevel => "errors";

function findAllSources(trial: Trial, { changedNodes }: Proved): ts.Node[] | undefined {
  const sources = findDependencies(trial.before, [
    ...[...changedNodes].map(getEnclosingOperation),
    ...getEditedOperations(trial),
  ]);
  return sources && [...sources];
}

function getShapingNames(source: ts.Node): ts.Identifier[] {
  const names: ts.Identifier[] = [];
  walk(source, (node) => {
    if (ts.isIdentifier(node)) names.push(node);
    return node === source || !isHiddenBody(node);
  });
  return names;
}

function isUnresolved(program: ts.Program, name: ts.Identifier): boolean {
  return tsutils.isIntrinsicErrorType(program.getTypeChecker().getTypeAtLocation(name));
}

/** A written type goes into the declarations as it is, unless it is a private member's. */
function mayBeInferred(declaration: ts.Node): boolean {
  const isType = (outer: ts.Node): boolean => ts.isInterfaceDeclaration(outer) || ts.isTypeAliasDeclaration(outer);
  const { type, parameters = [] } = declaration as Partial<ts.SignatureDeclaration>;
  const isPrivate = tsutils.isModifierFlagSet(declaration as ts.Declaration, ts.ModifierFlags.Private);
  return (
    !ts.findAncestor(declaration, isType) && (isPrivate || !type || parameters.some((parameter) => !parameter.type))
  );
}

/** The ambient files that only the sources of referenced projects bring along. */
const getBorrowedFiles = memoize((program: ts.Program): readonly ts.SourceFile[] => {
  const kept = findFilesWithout(program, (file) => isReferencedSource(program, file));
  return program.getSourceFiles().filter((file) => !kept.has(file) && isAmbient(file));
});

/** The trial without those files, if `sources` may rest on one. */
function withoutBorrowedGlobals(trial: Trial, sources: readonly ts.Node[]): Trial | undefined {
  const program = trial.before;
  const borrowed = new Set(getBorrowedFiles(program).filter((file) => !trial.isEdited(file)));
  // A member of `any` has no symbol yet, and may get any.
  const mayBeBorrowed = (name: ts.Node): boolean =>
    program
      .getTypeChecker()
      .getSymbolAtLocation(name)
      ?.declarations?.some((each) => borrowed.has(each.getSourceFile())) ?? true;
  if (borrowed.size === 0 || !sources.flatMap(getShapingNames).some(mayBeBorrowed)) return undefined;
  const lean = deriveProgram(program, new Map([...borrowed].map(({ fileName }) => [fileName, ""])));
  return new Trial(
    lean,
    trial.editedFiles.flatMap((file) => trial.getEdits(file)),
  );
}
