// What a change rests on: the code whose types flow into the places where it shows.
import ts from "typescript";
import { findLostSpecifier } from "../../questions/lost-imports.js";
import type { Inputs } from "../../workspace/builders.js";
import { findTwin, getCallOf, getNodeAt } from "../../workspace/syntax.js";
import { findSources, getEnclosingStep } from "../compare/sources.js";
import type { Trial } from "../trial.js";

export interface Grounds extends Inputs {
  /** The names or specifiers behind `lost`. */
  lostImports: readonly ts.Node[];
}

export const NO_GROUNDS: Grounds = { files: [], lost: [], lostImports: [] };

/** Nothing, if there is too much code to search. */
export function describeGrounds(trial: Trial, changedNodes: ReadonlySet<ts.Node>): Grounds | undefined {
  const sources = findGrounds(trial.before, [...getMeetings(changedNodes), ...getEditedSteps(trial)]);
  if (!sources) return undefined;
  const lostImports = [...sources].filter((node) => findLostSpecifier(trial.before, node));
  return {
    files: [...new Set([...sources].map((node) => node.getSourceFile()))],
    lost: lostImports.flatMap((node) => findLostSpecifier(trial.before, node) ?? []),
    lostImports,
  };
}

/** The specifier of an import that no program resolves. One that some do is lost only under a tsconfig that fails anyway. */
export function findLostEverywhere(
  imports: readonly ts.Node[],
  programs: readonly ts.Program[],
): ts.StringLiteralLike | undefined {
  for (const node of imports) {
    const { fileName, text } = node.getSourceFile();
    const specifiers = programs.flatMap((program) => {
      const file = program.getSourceFile(fileName);
      const twin = file?.text === text ? findTwin(program, node) : undefined;
      return twin ? [findLostSpecifier(program, twin)] : [];
    });
    if (specifiers.every((specifier) => specifier !== undefined)) return specifiers[0];
  }
  return undefined;
}

/** Where a changed type can meet another: not in `table.key`, which either ends the change or is a changed node itself. */
export function getMeetings(changedNodes: Iterable<ts.Node>): ts.Node[] {
  const isAbsorbed = (node: ts.Node): boolean => {
    const value = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
    return ts.isPropertyAccessExpression(value.parent) && value.parent.expression === value && !getCallOf(value.parent);
  };
  return [...new Set([...changedNodes].filter((node) => !isAbsorbed(node)).map(getEnclosingStep))];
}

export function getEditedSteps(trial: Trial): ts.Node[] {
  return trial.editedFiles
    .flatMap((file) => trial.getEdits(file).map(({ start }) => getNodeAt(file, start)))
    .map((node) => (ts.isStatement(node) ? node : getEnclosingStep(node)));
}

/** The sources of some steps, and of the types that they are checked against. Nothing, if there are too many. */
export function findGrounds(program: ts.Program, steps: readonly ts.Node[]): Set<ts.Node> | undefined {
  return findSources(program, [...steps, ...steps.flatMap(getDemands)]);
}

/** The written types that bind a step from outside: the bases of a member's class, and the result of its function. */
function getDemands(step: ts.Node): readonly ts.Node[] {
  if (ts.isClassElement(step) && ts.isClassLike(step.parent)) return step.parent.heritageClauses ?? [];
  const owner = ts.findAncestor(step.parent, ts.isFunctionLike) as ts.FunctionLikeDeclaration | undefined;
  return owner?.type && (ts.isReturnStatement(step) || owner.asteriskToken) ? [owner.type] : [];
}
