// A member whose key is not one literal is checked only against an index signature.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findAll, getNodeAt } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { checksValues } from "../types/type-facts.js";

export function hasOpenKey(program: ts.Program, member: ts.Node): boolean {
  const { name } = member as ts.NamedDeclaration;
  return (
    name !== undefined &&
    ts.isComputedPropertyName(name) &&
    !tsutils.isTypeFlagSet(program.getTypeChecker().getTypeAtLocation(name.expression), ts.TypeFlags.Unit)
  );
}

/** Such a member under `root`, of a literal whose place loses its signature. */
export function findUncheckedComputedKey(trial: Trial, root: ts.Node): Fault | undefined {
  const file = root.getSourceFile();
  const isChecked = (program: ts.Program, name: ts.Node | undefined): boolean => {
    const checker = program.getTypeChecker();
    const literal = name?.parent.parent;
    const target = literal && ts.isObjectLiteralExpression(literal) ? checker.getContextualType(literal) : undefined;
    return (target ? tsutils.unionConstituents(target) : []).some((option) =>
      checker.getIndexInfosOfType(option).some(({ type }) => checksValues(type)),
    );
  };
  const findAfter = (name: ts.Node): ts.Node | undefined => {
    const position = trial.positionAfter(file, name.getStart());
    return position === undefined ? undefined : getNodeAt(trial.fileAfter(file), position);
  };
  const unchecked = findAll(root, ts.isComputedPropertyName).find(
    (name) =>
      hasOpenKey(trial.before, name.parent) &&
      isChecked(trial.before, name) &&
      !isChecked(trial.after, findAfter(name)),
  );
  return unchecked && toTypeFault(unchecked, "The value of this computed key would no longer be checked.");
}
