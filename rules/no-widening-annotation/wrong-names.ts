// Tells the errors which show that code names something that the object does not have.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { Bug, PlacedError } from "../../src/edits/rewrite.js";
import { findNearMiss } from "../../src/questions/hidden-bugs.js";
import { getLiteralKeys, isOptional } from "../../src/questions/types.js";
import { contains, findAll, getNodeAt, isAssignment, isDeclaredName } from "../../src/workspace/syntax.js";
import { getStringValues } from "./inference.js";

const NOT_ONE_OF = new Set([2322, 2345, 2367, 2678, 2769, 2820, 2344]);
const LACKS_MEMBER = new Set([2739, 2740, 2741]);
const HAS_UNKNOWN_MEMBER = new Set([2353, 2561]);

/** A call of such a name adds a key, or asks whether it is there. */
const TAKES_NEW_KEYS =
  /^(?:set|add|put|register|define|update|write|assign|has|is|exists|contains|includes|try|delete|remove)(?![a-z])/;

interface Subject {
  value: ts.Expression;
  /** Nothing but generic code that takes its keys from the object gets hold of it. */
  isComplete: boolean;
}

export function classifyWrongName(
  checker: ts.TypeChecker,
  { value, isComplete }: Subject,
  error: PlacedError,
): Bug | undefined {
  const { file, position, code = 0 } = error;
  const rewritten = error.getRewritten?.();
  if (!rewritten) return undefined;
  const at = getNodeAt(file, position);
  const keys = new Set(findAll(value, ts.isObjectLiteralElementLike).flatMap((member) => getKeys(checker, member)));
  if (contains(value, at)) return undefined;
  if (LACKS_MEMBER.has(code) || HAS_UNKNOWN_MEMBER.has(code)) return findFaultyDerivative(at, rewritten, keys, code);
  const [before, after] = [findName(checker, at), findName(rewritten.checker, rewritten.node)];
  if (!NOT_ONE_OF.has(code) || !before || !after) return undefined;

  // What took any string now takes the object's names alone.
  const tookAnyString =
    tsutils
      .unionConstituents(before.expected)
      .some(({ flags }) => flags & (ts.TypeFlags.String | ts.TypeFlags.Any | ts.TypeFlags.TemplateLiteral)) ||
    before.isInferred;
  const allowed = tsutils
    .unionConstituents(after.expected)
    .flatMap((type) => (type.isStringLiteral() ? type.value : []));
  const { text } = before.literal;
  if (!tookAnyString || allowed.length === 0 || allowed.includes(text)) return undefined;
  const areKeys = allowed.every((name) => keys.has(name) || name.split(/[.:/]/).some((part) => keys.has(part)));
  const isNearMiss = findNearMiss(text, allowed) !== undefined;
  const isWrong = areKeys
    ? isNearMiss || (isComplete && !mayAddKey(before.literal))
    : isNearMiss && allowed.every((name) => getStringValues(value).includes(name)) && allowed.length > 1;
  return isWrong ? { node: before.literal, isCertain: false } : undefined;
}

function getKeys(checker: ts.TypeChecker, member: ts.ObjectLiteralElementLike): string[] {
  if (ts.isSpreadAssignment(member))
    return checker
      .getTypeAtLocation(member.expression)
      .getProperties()
      .map(({ name }) => name);
  return ts.isComputedPropertyName(member.name)
    ? (getLiteralKeys(checker, checker.getTypeAtLocation(member.name.expression)) ?? [])
    : [member.name.text];
}

interface Name {
  literal: ts.StringLiteralLike;
  expected: ts.Type;
  /** The expected type is the literal's own, since a type parameter took it. */
  isInferred: boolean;
}

/** The string that an error at `node` is about, and the type that it must have. */
function findName(checker: ts.TypeChecker, node: ts.Node): Name | undefined {
  const toName = (
    literal: ts.Node | undefined,
    getExpected: (literal: ts.Expression) => ts.Type | undefined,
  ): Name | undefined => {
    const expected = literal && ts.isStringLiteralLike(literal) ? getExpected(literal) : undefined;
    if (!literal || !ts.isStringLiteralLike(literal) || !expected) return undefined;
    const bound = checker.getBaseConstraintOfType(expected) ?? expected;
    return { literal, expected: bound, isInferred: bound.isStringLiteral() && bound.value === literal.text };
  };
  const { parent } = node;
  if (ts.isCaseClause(parent)) return toName(node, () => checker.getTypeAtLocation(parent.parent.parent.expression));
  const comparison = ts.findAncestor(node, (outer) =>
    outer.getStart() === node.getStart() ? isComparison(outer) : "quit",
  );
  if (comparison && ts.isBinaryExpression(comparison)) {
    const { left, right } = comparison;
    return toName(right, () => checker.getTypeAtLocation(left)) ?? toName(left, () => checker.getTypeAtLocation(right));
  }
  // The compiler marks the name of what is given the string, or the keyword that returns it.
  const given = ts.isReturnStatement(node)
    ? node.expression
    : isAssignment(parent)
      ? parent.right
      : isDeclaredName(node)
        ? (parent as { initializer?: ts.Node }).initializer
        : node;
  return toName(given && ts.isJsxExpression(given) ? given.expression : given, (literal) =>
    checker.getContextualType(literal),
  );
}

function isComparison(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && /^[!=]==?$/.test(node.operatorToken.getText());
}

function mayAddKey({ parent }: ts.StringLiteralLike): boolean {
  return ts.isCallOrNewExpression(parent) && TAKES_NEW_KEYS.test(parent.expression.getText().replace(/^[^]*\./, ""));
}

/** A literal whose type is derived from the object, as a story's is, and that lacks a member or misspells one. */
function findFaultyDerivative(
  at: ts.Node,
  rewritten: { checker: ts.TypeChecker; node: ts.Node },
  keys: ReadonlySet<string>,
  code: number,
): Bug | undefined {
  if (!isDeclaredName(at) || !ts.isIdentifier(at)) return undefined;
  if (HAS_UNKNOWN_MEMBER.has(code))
    return findNearMiss(
      at.text,
      [...keys].filter((key) => key !== at.text),
    ) !== undefined && !keys.has(at.text)
      ? { node: at, isCertain: false }
      : undefined;
  const { checker, node } = rewritten;
  const { initializer } = node.parent as { initializer?: ts.Expression };
  const expected =
    initializer && ts.isObjectLiteralExpression(initializer) ? checker.getContextualType(initializer) : undefined;
  if (!initializer || !expected) return undefined;
  const given = checker.getTypeAtLocation(initializer);
  const missing = expected
    .getNonNullableType()
    .getProperties()
    .filter((member) => !isOptional(member) && !given.getProperty(member.name));
  // A member that the object itself has is required only because the precise type shows it.
  return missing.length > 0 && missing.every(({ name }) => !keys.has(name))
    ? { node: at, isCertain: false }
    : undefined;
}
