// typescript-eslint's presets remove code that today's types make needless. ESLint makes those fixes in the same pass as
// ours, and the new types may need that code. Where it is open whether they would, they count as made.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isAny, isNullable } from "../../analysis/types/predicates.js";
import { isAssertion, isConstAssertion } from "../../compiler/syntax.js";
import { describeEdits, type Edit } from "../../edits/edit.js";
import type { Rewrite } from "../../edits/rewrite.js";
import type { ChangeExtent } from "../proof/result.js";

/** Their fixes around the changed nodes. */
export function findRemovals(changes: ChangeExtent["changes"]): Rewrite[] {
  const removals = new Map<string, Edit[]>();
  for (const [program, changedNodes] of changes) {
    const around = new Set<ts.Node>();
    for (const node of changedNodes) {
      for (let outer = node; !ts.isSourceFile(outer) && !ts.isStatement(outer); outer = outer.parent) {
        around.add(outer);
        if (ts.isCallOrNewExpression(outer)) for (const argument of outer.arguments ?? []) around.add(argument);
      }
    }
    for (const edits of [...around].map((node) => findRemoval(program.getTypeChecker(), node)))
      if (edits.length > 0) removals.set(describeEdits(edits), edits);
  }
  return [...removals.values()].map((edits) => ({
    edits: edits.map((edit) => ({ ...edit, isForeign: true })),
    subjects: [],
    types: "keep",
    fixExports: undefined,
  }));
}

function findRemoval(checker: ts.TypeChecker, node: ts.Node): Edit[] {
  const file = node.getSourceFile();
  const leave = (kept: ts.Node, ending = ""): Edit[] =>
    [
      { file, start: node.getStart(), end: kept.getStart(), text: "" },
      { file, start: kept.end, end: node.end, text: ending },
    ].filter(({ start, end }) => start < end);
  if (isAssertion(node) && !isConstAssertion(node)) {
    const [operand, asserted] = [checker.getTypeAtLocation(node.expression), checker.getTypeFromTypeNode(node.type)];
    if (isAny(operand)) return [];
    if (areAlike(checker, operand, asserted) || isTakenAsItIs(checker, node, operand)) return leave(node.expression);
    const isNonNull = ts.isLeftHandSideExpression(node.expression) && operand.getNonNullableType() === asserted;
    return isNonNull ? leave(node.expression, "!") : [];
  }
  const kept = findKeptOperand(checker, node);
  if (kept) return leave(kept);
  const list = ts.isCallOrNewExpression(node) && repeatsDefault(checker, node) ? node.typeArguments : undefined;
  if (!list) return [];
  const previous = list.at(-2);
  return [{ file, start: previous?.end ?? list.pos - 1, end: previous ? list.end : list.end + 1, text: "" }];
}

function areAlike(checker: ts.TypeChecker, one: ts.Type, other: ts.Type): boolean {
  const describe = (type: ts.Type): string =>
    String([isAny(type), checker.getIndexInfosOfType(type).length, type.getProperties().length]);
  return (
    describe(one) === describe(other) &&
    checker.isTypeAssignableTo(one, other) &&
    checker.isTypeAssignableTo(other, one)
  );
}

/** Whether a callee that infers nothing would take the argument without its cast. */
function isTakenAsItIs(checker: ts.TypeChecker, cast: ts.AssertionExpression, operand: ts.Type): boolean {
  const callee = ts.isCallOrNewExpression(cast.parent) && checker.getResolvedSignature(cast.parent)?.declaration;
  const asked = callee && !callee.typeParameters ? checker.getContextualType(cast) : undefined;
  return asked !== undefined && checker.isTypeAssignableTo(operand, asked);
}

/** What is left of a `!` on what is always there, of a template of one string, or of `flag === true`. */
function findKeptOperand(checker: ts.TypeChecker, node: ts.Node): ts.Expression | undefined {
  const keepIf = (operand: ts.Expression | undefined, flags: ts.TypeFlags): ts.Expression | undefined =>
    operand && tsutils.unionConstituents(checker.getTypeAtLocation(operand)).every((option) => option.flags & flags)
      ? operand
      : undefined;
  if (ts.isNonNullExpression(node))
    return isNullable(checker.getTypeAtLocation(node.expression)) ? undefined : node.expression;
  if (ts.isTemplateExpression(node) && !ts.isTaggedTemplateExpression(node.parent)) {
    const [span, other] = node.templateSpans;
    const isAlone = !other && node.head.text === "" && span?.literal.text === "";
    return isAlone ? keepIf(span.expression, ts.TypeFlags.StringLike) : undefined;
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const neutral = NEUTRAL_OPERANDS.get(node.operatorToken.kind);
  const operand = node.right.kind === neutral ? node.left : node.left.kind === neutral ? node.right : undefined;
  return keepIf(operand, ts.TypeFlags.BooleanLike);
}

const NEUTRAL_OPERANDS = new Map([
  [ts.SyntaxKind.EqualsEqualsEqualsToken, ts.SyntaxKind.TrueKeyword],
  [ts.SyntaxKind.EqualsEqualsToken, ts.SyntaxKind.TrueKeyword],
  [ts.SyntaxKind.ExclamationEqualsEqualsToken, ts.SyntaxKind.FalseKeyword],
  [ts.SyntaxKind.ExclamationEqualsToken, ts.SyntaxKind.FalseKeyword],
]);

/** Whether the last type argument is its parameter's default. */
function repeatsDefault(checker: ts.TypeChecker, call: ts.CallExpression | ts.NewExpression): boolean {
  const last = call.typeArguments?.at(-1);
  const callee = last && checker.getResolvedSignature(call)?.declaration;
  const parameters =
    callee && ts.getEffectiveTypeParameterDeclarations(ts.isConstructorDeclaration(callee) ? callee.parent : callee);
  const fallback = parameters?.[(call.typeArguments?.length ?? 0) - 1]?.default;
  return !!last && !!fallback && checker.getTypeFromTypeNode(fallback) === checker.getTypeFromTypeNode(last);
}
