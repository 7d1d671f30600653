// What a change rests on: the code whose types flow into the places where it shows.
import ts from "typescript";
import { findNearSources, findSources, getEnclosingStep } from "../../../analysis/usage/type-dependencies.js";
import { getCallOf, getNodeAt, withReceiver } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";

/** Where a changed type can meet another: not in `table.key`, which either ends the change or is a changed node itself. */
export function getMeetings(changedNodes: Iterable<ts.Node>): ts.Node[] {
  const isAbsorbed = (node: ts.Node): boolean => {
    const value = withReceiver(node);
    return ts.isPropertyAccessExpression(value.parent) && value.parent.expression === value && !getCallOf(value.parent);
  };
  return [...new Set([...changedNodes].filter((node) => !isAbsorbed(node)).map(toStep))];
}

function toStep(node: ts.Node): ts.Node {
  return ts.isStatement(node) || ts.isClassElement(node) ? node : getEnclosingStep(node);
}

export function getEditedSteps(trial: Trial): ts.Node[] {
  return trial.editedFiles.flatMap((file) => trial.getEdits(file).map(({ start }) => toStep(getNodeAt(file, start))));
}

/** The sources of some steps, and of the types that they are checked against. Nothing, if there are too many. */
export function findGrounds(program: ts.Program, steps: readonly ts.Node[]): Set<ts.Node> | undefined {
  return findSources(program, [...steps, ...steps.flatMap(getDemands)]);
}

/** What binds a step from outside: the bases of a member's class, and the result of its function. */
function getDemands(step: ts.Node): readonly ts.Node[] {
  const getSetters = (node: ts.Node): ts.Node[] =>
    ts.isGetAccessor(node) && ts.isClassLike(node.parent) ? node.parent.members.filter(ts.isSetAccessor) : [];
  if (ts.isClassElement(step) && ts.isClassLike(step.parent)) return step.parent.heritageClauses ?? [];
  const owner = ts.findAncestor(step.parent, ts.isFunctionLike) as ts.FunctionLikeDeclaration | undefined;
  if (!owner || !(ts.isReturnStatement(step) || owner.asteriskToken)) return [];
  return owner.type ? [owner.type] : getSetters(owner);
}

/** The near grounds in the rewritten program, which hold what the edits come to name. */
export function findNewGrounds(trial: Trial, changedNodes: readonly ts.Node[]): Set<ts.Node> | undefined {
  const findAfter = (step: ts.Node): ts.Node[] => {
    const file = step.getSourceFile();
    if (!trial.isEdited(file)) return [step];
    const isSame = (node: ts.Node): boolean => node.kind === step.kind;
    return [step.getStart(), step.end - 1].flatMap((old) => {
      const position = trial.positionAfter(file, old);
      const node = position === undefined ? undefined : getNodeAt(trial.fileAfter(file), position);
      return ts.findAncestor(node, isSame) ?? [];
    });
  };
  const written = trial.editedFiles.flatMap((file) =>
    trial
      .getEdits(file)
      .flatMap(({ newStart, text }) =>
        [newStart, newStart + text.length - 1].map((position) => toStep(getNodeAt(trial.fileAfter(file), position))),
      ),
  );
  const steps = [...getMeetings(changedNodes).flatMap(findAfter), ...written];
  const near = steps.filter((step) => !ts.isSourceFile(step));
  return findNearSources(trial.after, [...near, ...near.flatMap(getDemands)]);
}
