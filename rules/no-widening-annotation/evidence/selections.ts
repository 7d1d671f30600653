// Objects of flags by which generic code picks the fields of its result, as `{ id: true }` does for a query.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Call } from "../../../src/analysis/usage/hidden-bugs.js";
import type { Use } from "../../../src/analysis/usage/uses.js";
import { findAll } from "../../../src/compiler/syntax.js";
import { getInferringCall } from "./inference.js";

export function isFlag(type: ts.Type): boolean {
  return tsutils.unionConstituents(type).some(({ flags }) => flags & ts.TypeFlags.BooleanLike);
}

/** The optional flags that the value's literals leave out, where they set nothing but flags and further selections. */
export function getUnselected(checker: ts.TypeChecker, value: ts.Expression): Set<string> {
  const isChoice = (member: ts.Node): boolean =>
    ts.isPropertyAssignment(member) &&
    (tsutils.isBooleanLiteral(member.initializer) || ts.isObjectLiteralExpression(member.initializer));
  const getLeftOut = (literal: ts.ObjectLiteralExpression): ts.Symbol[] =>
    (checker.getContextualType(literal)?.getNonNullableType().getProperties() ?? []).filter(
      (member) =>
        isFlag(checker.getTypeOfSymbol(member)) && !checker.getTypeAtLocation(literal).getProperty(member.name),
    );
  return new Set(
    findAll(value, ts.isObjectLiteralExpression)
      .filter(({ properties }) => properties.every(isChoice))
      .flatMap(getLeftOut)
      .map(({ name }) => name),
  );
}

/** The generic call whose result claims a field that the value does not select. */
export function findSelectingCall(program: ts.Program, value: ts.Expression, uses: Iterable<Use>): Call | undefined {
  const checker = program.getTypeChecker();
  const unselected = [...getUnselected(checker, value)];
  const claimsUnselected = (call: Call): boolean => {
    const result = checker.getAwaitedType(checker.getTypeAtLocation(call))?.getNonNullableType();
    const row = result?.getNumberIndexType() ?? result;
    return unselected.some((name) => {
      const field = row?.getProperty(name);
      return field && !isFlag(checker.getTypeOfSymbol(field));
    });
  };
  return (unselected.length > 0 ? [...uses] : [])
    .flatMap(({ kind, node }) => (kind === "escape" ? (getInferringCall(program, node) ?? []) : []))
    .find(claimsUnselected);
}
