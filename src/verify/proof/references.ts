// Our programs read a referenced project from its sources, as an editor does. A build reads its declarations.
// These can hold other inferred types, and bring fewer globals along.
import ts from "typescript";
import type { Limits, Surroundings } from "../../questions/scope.js";
import { deriveProgram } from "../../workspace/derive.js";
import {
  getReferencedProjects,
  getReferencedSources,
  isSmallProject,
  readsReferencedSources,
} from "../../workspace/files.js";
import { findFilesWithout } from "../../workspace/internals.js";
import { memoize } from "../../workspace/memoize.js";
import { isAmbient } from "../../workspace/outlines.js";
import { buildProgram } from "../../workspace/programs.js";
import { getNodeAt, isHiddenBody, walk } from "../../workspace/syntax.js";
import { findOtherViews } from "../../workspace/views.js";
import { withoutOrder } from "../compare/errors.js";
import { getCounterpart, getObservedType } from "../compare/observations.js";
import { findSources, getEnclosingStep } from "../compare/sources.js";
import { findTwin } from "../compare/type-changes.js";
import { Trial } from "../trial.js";
import type { Doubt } from "../verdict.js";
import { type Claim, type Proved, proveInProgram } from "./in-program.js";

/** Whether what holds with the sources of referenced projects may fail with their declarations. */
export function doubtReferences(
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

/** Whether a referenced project infers another type for one of `sources` than the trial does. */
function findOtherInference(trial: Trial, sources: readonly ts.Node[], limits: Limits): Doubt | undefined {
  const referenced = getReferencedSources(trial.before);
  const inferred = sources
    .filter((node) => referenced.has(node.getSourceFile().fileName) && !node.getSourceFile().isDeclarationFile)
    .flatMap((node) => (ts.isClassLike(node) ? [...node.members] : [node]))
    .flatMap((node) => {
      const name = ts.isExportAssignment(node) ? node : (node as ts.NamedDeclaration).name;
      return (name && getCounterpart(trial, name)) ?? [];
    })
    .filter((name) => mayBeInferred(ts.isExportAssignment(name) ? name : name.parent));
  for (const { commandLine, sourceFile } of inferred.length > 0 ? getReferencedProjects(trial.before) : []) {
    const { options, fileNames, projectReferences: references = [] } = commandLine;
    const names = inferred.filter((name) => fileNames.includes(name.getSourceFile().fileName));
    if (names.length === 0) continue;

    const texts = new Map(names.map((name) => [name.getSourceFile().fileName, name.getSourceFile().text]));
    const recipe = { key: sourceFile.fileName, options, fileNames, references };
    const mostViews = limits.isUnsaved && !isSmallProject(trial.before) ? 0 : 1;
    const views = findOtherViews(trial.before, [recipe], [...texts.keys()], mostViews);
    if (!views) return { reason: "unsaved" };
    for (const view of views) {
      const own = buildProgram({ ...view, key: `${recipe.key} (as built)` }, new Map([...trial.texts, ...texts]));
      if (names.some((name) => printType(trial.after, name) !== printType(own, findTwin(own, name))))
        return { reason: "reference", fileName: recipe.key };
    }
  }
  return undefined;
}

/** A written type goes into the declarations as it is. */
function mayBeInferred(declaration: ts.Node): boolean {
  const isType = (outer: ts.Node): boolean => ts.isInterfaceDeclaration(outer) || ts.isTypeAliasDeclaration(outer);
  const { type, parameters = [] } = declaration as Partial<ts.SignatureDeclaration>;
  return !ts.findAncestor(declaration, isType) && (!type || parameters.some((parameter) => !parameter.type));
}

function printType(program: ts.Program, node: ts.Node | undefined): string {
  const checker = program.getTypeChecker();
  const type = node && getObservedType(checker, node);
  return type ? withoutOrder(checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation)) : "";
}

/** The ambient files that only the sources of referenced projects bring along. */
const getBorrowedFiles = memoize((program: ts.Program): ReadonlySet<ts.SourceFile> => {
  const referenced = getReferencedSources(program);
  const kept = findFilesWithout(program, (file) => !file.isDeclarationFile && referenced.has(file.fileName));
  return new Set(program.getSourceFiles().filter((file) => !kept.has(file) && isAmbient(file)));
});

/** The program without those files, if `sources` may rest on one. */
function withoutBorrowedGlobals(trial: Trial, sources: readonly ts.Node[]): ts.Program | undefined {
  const program = trial.before;
  const borrowed = new Set([...getBorrowedFiles(program)].filter((file) => !trial.isEdited(file)));
  const checker = program.getTypeChecker();
  const mayRestOn = (source: ts.Node): boolean => {
    const names: ts.Node[] = [];
    walk(source, (node) => {
      if (ts.isIdentifier(node)) names.push(node);
      return node === source || !isHiddenBody(node);
    });
    // A member of `any` has no symbol yet, and may get any.
    return names.some(
      (name) =>
        checker.getSymbolAtLocation(name)?.declarations?.some((each) => borrowed.has(each.getSourceFile())) ?? true,
    );
  };
  if (borrowed.size === 0 || !sources.some(mayRestOn)) return undefined;
  return deriveProgram(program, new Map([...borrowed].map(({ fileName }) => [fileName, ""])));
}
