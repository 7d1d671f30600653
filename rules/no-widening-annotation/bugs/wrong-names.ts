// Tells the errors which show that code names something that the object does not have.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getLiteralKeys, isOptional } from "../../../src/analysis/types/predicates.js";
import type { Bug, PlacedError } from "../../../src/analysis/usage/bug-classifier.js";
import { contains, findAll, getNodeAt, isAssignment, isDeclaredName } from "../../../src/compiler/syntax.js";
import { findNearMiss } from "../../../src/utils/near-misses.js";
import { getStringValues } from "../evidence/inference.js";
import { getUnselected, isFlag } from "../evidence/selections.js";

const NOT_ONE_OF = new Set([2322, 2345, 2367, 2678, 2769, 2820, 2344]);
const LACKS_MEMBER = new Set([2322, 2739, 2740, 2741]);
const NO_SUCH_MEMBER = new Set([2339, 2551]);
const HAS_UNKNOWN_MEMBER = new Set([2353, 2561]);

/** A call of such a name adds a key, or asks whether it is there. */
const TAKES_NEW_KEYS =
  /^(?:set|add|put|register|define|update|write|assign|has|is|exists|contains|includes|try|delete|remove)(?![a-z])/;

interface Subject {
  value: ts.Expression;
  /** Nothing but generic code that takes its keys from the object gets hold of it. */
  isComplete: boolean;
  /** The names that a list holds, in the place of keys. */
  values?: readonly string[];
}

export function classifyWrongName(
  checker: ts.TypeChecker,
  { value, isComplete, values }: Subject,
  error: PlacedError,
): Bug | undefined {
  const { file, position, code = 0 } = error;
  const rewritten = error.getRewritten?.();
  if (!rewritten) return undefined;
  const at = getNodeAt(file, position);
  const keys = values ? new Set(values) : getAllKeys(checker, value);
  if (contains(value, at)) return undefined;
  const faulty =
    LACKS_MEMBER.has(code) || HAS_UNKNOWN_MEMBER.has(code)
      ? findFaultyDerivative(at, rewritten, keys, code)
      : undefined;
  if (faulty) return faulty;
  if (NO_SUCH_MEMBER.has(code)) return findUnselectedRead(checker, value, at);
  if (!NOT_ONE_OF.has(code)) return undefined;
  const rewrittenNames = findNames(rewritten.checker, rewritten.node);
  const wrong = findNames(checker, at).find((name, index) => {
    const after = rewrittenNames[index];
    return after && isWrongName({ value, isComplete }, keys, name, after);
  });
  return wrong && { node: wrong.literal, isCertain: false };
}

function isWrongName({ value, isComplete }: Subject, keys: ReadonlySet<string>, before: Name, after: Name): boolean {
  // What took any string now takes the object's names alone.
  const tookAnyString =
    tsutils
      .unionConstituents(before.expected)
      .some(
        ({ flags }) =>
          flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.Any | ts.TypeFlags.TemplateLiteral),
      ) || before.isInferred;
  const allowed = tsutils
    .unionConstituents(after.expected)
    .flatMap((type) => (type.isStringLiteral() || type.isNumberLiteral() ? String(type.value) : []));
  const { text } = before.literal;
  if (!tookAnyString || allowed.length === 0 || allowed.includes(text)) return false;
  const areKeys = allowed.every((name) => keys.has(name) || name.split(/[\W_]/).some((part) => keys.has(part)));
  const isNearMiss = findNearMiss(text, allowed) !== undefined;
  return areKeys
    ? isNearMiss || (isComplete && !mayAddKey(before.literal))
    : isNearMiss && allowed.every((name) => getStringValues(value).includes(name)) && allowed.length > 1;
}

/** The keys of the literals in a value, at any depth. */
function getAllKeys(checker: ts.TypeChecker, value: ts.Node): Set<string> {
  return new Set(findAll(value, ts.isObjectLiteralElementLike).flatMap((member) => getKeys(checker, member)));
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
  literal: ts.LiteralExpression;
  expected: ts.Type;
  /** The expected type is the literal's own, since a type parameter took it. */
  isInferred: boolean;
}

/** The strings and numbers that an expression may come to. */
function getOptions(node: ts.Node | undefined): ts.LiteralExpression[] {
  if (!node) return [];
  if (ts.isParenthesizedExpression(node) || ts.isJsxExpression(node)) return getOptions(node.expression);
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(getOptions);
  if (ts.isBinaryExpression(node) && /^(?:\?\?|\|\|)$/.test(node.operatorToken.getText()))
    return getOptions(node.right);
  return ts.isStringLiteralLike(node) || ts.isNumericLiteral(node) ? [node] : [];
}

/** The literals that an error at `node` may be about, and the type that each must have. */
function findNames(checker: ts.TypeChecker, node: ts.Node): Name[] {
  const toNames = (given: ts.Node | undefined, getExpected: (literal: ts.Expression) => ts.Type | undefined): Name[] =>
    getOptions(given).flatMap((literal) => {
      const expected = getExpected(literal);
      const bound = expected && (checker.getBaseConstraintOfType(expected) ?? expected);
      return bound
        ? [{ literal, expected: bound, isInferred: bound.isStringLiteral() && bound.value === literal.text }]
        : [];
    });
  const { parent } = node;
  if (ts.isCaseClause(parent)) return toNames(node, () => checker.getTypeAtLocation(parent.parent.parent.expression));
  // An error on an expression starts at its first token.
  let whole = node;
  while (ts.isExpression(whole.parent) && whole.parent.getStart() === node.getStart()) whole = whole.parent;
  const comparison = ts.findAncestor(node, (outer) => (contains(whole, outer) ? isComparison(outer) : "quit"));
  const { left, right } = (comparison ?? {}) as Partial<ts.BinaryExpression>;
  const compared =
    left && right
      ? [
          ...toNames(right, () => checker.getTypeAtLocation(left)),
          ...toNames(left, () => checker.getTypeAtLocation(right)),
        ]
      : [];
  // The compiler marks the name of what is given the string, or the keyword that returns it.
  const given = ts.isReturnStatement(node)
    ? node.expression
    : isAssignment(whole)
      ? whole.right
      : isDeclaredName(node)
        ? (parent as { initializer?: ts.Node }).initializer
        : whole;
  return [...compared, ...toNames(given, (literal) => checker.getContextualType(literal))];
}

function isComparison(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && /^[!=]==?$/.test(node.operatorToken.getText());
}

function mayAddKey({ parent }: ts.Node): boolean {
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
  const expected = initializer && checker.getContextualType(initializer);
  if (!initializer || !expected || !ts.isObjectLiteralExpression(initializer)) return undefined;
  const given = checker.getTypeAtLocation(initializer);
  const missing = expected
    .getNonNullableType()
    .getProperties()
    .filter((member) => !isOptional(member) && !given.getProperty(member.name));
  // A member that the object itself has is required only because the precise type shows it, unless another type asks for it.
  const isFault = ({ name }: ts.Symbol): boolean =>
    !keys.has(name) || (!isCopy(expected) && initializer.properties.length > 0);
  return missing.length > 0 && missing.every(isFault) ? { node: at, isCertain: false } : undefined;
}

/** Whether the type has the very members of an object literal, as `typeof` gives them. */
function isCopy(type: ts.Type): boolean {
  return type
    .getNonNullableType()
    .getProperties()
    .some(({ declarations }) => declarations?.some(ts.isObjectLiteralElementLike));
}

/** The read of a field from the result of a query that does not select it. */
function findUnselectedRead(checker: ts.TypeChecker, value: ts.Expression, at: ts.Node): Bug | undefined {
  const read = ts.isPropertyAccessExpression(at.parent) ? at.parent : at;
  const isUnselected =
    ts.isIdentifier(at) && getUnselected(checker, value).has(at.text) && !isFlag(checker.getTypeAtLocation(read));
  return isUnselected ? { node: read, isCertain: false } : undefined;
}
