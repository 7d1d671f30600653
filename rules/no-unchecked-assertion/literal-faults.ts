// The members that an object literal lacks, or has too many, for the type that it is asserted to be.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  describeKey,
  getIndexSignatures,
  getSameProperty,
  getSignatureFor,
  hasOwnStructure,
  isArrayOrTuple,
  isEmpty,
  isOptional,
} from "../../src/analysis/types/predicates.js";
import { contains, getReturnStatements, skipParentheses } from "../../src/compiler/syntax.js";
import { findNearMiss } from "../../src/utils/near-misses.js";

export interface LiteralFault {
  /** `"unsure"`: the member is required, and the literal may give it no value. */
  kind: "missing" | "unsure" | "unknown";
  /** From the outermost literal, as in `address.zip` or `lines[0].sku`. */
  path: string;
  /** For an unknown member, the name that was probably meant. */
  meant?: string;
}

/** The checker types a literal anew for each level that is asked for. Below this, the trial alone finds a fault. */
const MAX_DEPTH = 10;

export function findLiteralFaults(
  checker: ts.TypeChecker,
  value: ts.Expression,
  target: ts.Type,
  path = "",
): LiteralFault[] {
  if (path.split(/[.[]/).length > MAX_DEPTH) return [];
  const node = skipParentheses(value);
  const options = tsutils.unionConstituents(target);
  const source = getSource(checker, node);
  if (source)
    return source
      .flatMap((part) => findLiteralFaults(checker, part, target, path))
      .filter(({ kind }) => ts.isConditionalExpression(node) || kind !== "unknown");
  const mapper = ts.isCallExpression(node) && /\.map$/.test(node.expression.getText()) ? node.arguments[0] : undefined;
  const element = options.find((option) => checker.isArrayType(option))?.getNumberIndexType();
  if (mapper && element && (ts.isArrowFunction(mapper) || ts.isFunctionExpression(mapper))) {
    const results = ts.isBlock(mapper.body)
      ? getReturnStatements(mapper.body).flatMap(({ expression }) => expression ?? [])
      : [mapper.body];
    // `satisfies` would not look at their keys. Any but a misspelt one may be on its way to other code.
    return results
      .flatMap((result) => findLiteralFaults(checker, result, element, `${path}[]`))
      .filter(({ meant }) => meant);
  }
  if (ts.isArrayLiteralExpression(node)) {
    const [list, other] = options.filter((option) => isArrayOrTuple(checker, option));
    if (!list || other) return [];
    return node.elements.flatMap((element, index) => {
      const slot = list.getProperty(String(index));
      const type = slot ? checker.getTypeOfSymbol(slot) : list.getNumberIndexType();
      return type ? findLiteralFaults(checker, element, type, `${path}[${String(index)}]`) : [];
    });
  }
  if (!ts.isObjectLiteralExpression(node)) return [];
  const given = checker.getTypeAtLocation(node);
  const isOpaque = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Instantiable;
  if (options.some((option) => option.flags & isOpaque)) return [];
  const shapes = options.filter((option) => hasOwnStructure(option) && !isArrayOrTuple(checker, option));
  const prefix = path && `${path}.`;
  // A spread of `any` or of a generic value may bring any member, so only what is written can be wrong.
  if (!tsutils.isObjectType(given)) return findUnknownKeys(checker, [node, ...getSpreadLiterals(node)], shapes, prefix);
  const tagged = shapes.length > 1 ? shapes.filter((shape) => hasMatchingTags(checker, given, shape)) : shapes;
  const faultsPerShape = tagged.map((shape) => compareLiteral(checker, node, shape, tagged, prefix));
  const [closest = []] = faultsPerShape.sort((left, right) => left.length - right.length);
  const constants = node.properties
    .flatMap(
      (each) =>
        (ts.isSpreadAssignment(each) && ts.isIdentifier(each.expression) && getSource(checker, each.expression)) || [],
    )
    .filter(ts.isObjectLiteralExpression);
  return [
    ...closest,
    ...findUnknownKeys(checker, getSpreadLiterals(node), tagged, prefix),
    ...findUnknownKeys(checker, constants, tagged, prefix).filter(({ meant }) => meant),
  ];
}

/** The literals that are written inside the spreads of another. No check of the compiler looks at their keys. */
function getSpreadLiterals({ properties }: ts.ObjectLiteralExpression): ts.ObjectLiteralExpression[] {
  const list = (value: ts.Expression): ts.ObjectLiteralExpression[] => {
    const node = skipParentheses(value);
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse].flatMap(list);
    if (ts.isBinaryExpression(node)) return [node.left, node.right].flatMap(list);
    return ts.isObjectLiteralExpression(node) ? [node, ...getSpreadLiterals(node)] : [];
  };
  return properties.filter(ts.isSpreadAssignment).flatMap(({ expression }) => list(expression));
}

function findUnknownKeys(
  checker: ts.TypeChecker,
  literals: readonly ts.ObjectLiteralExpression[],
  shapes: readonly ts.Type[],
  prefix: string,
): LiteralFault[] {
  if (
    shapes.length === 0 ||
    shapes.some((shape) => isEmpty(checker, shape) || getIndexSignatures(checker, shape).length > 0)
  )
    return [];
  const known = shapes.flatMap((shape) => shape.getProperties().map(({ name }) => name));
  const written = literals.flatMap(({ properties }) =>
    properties.flatMap(({ name }) => (name && "text" in name ? name.text : [])),
  );
  return [...new Set(written)]
    .filter((key) => !known.includes(key))
    .map((key) => ({ kind: "unknown", path: prefix + key, meant: findNearMiss(key, known) }));
}

/** The branches of a conditional, or the literal that a constant was given. */
function getSource(checker: ts.TypeChecker, node: ts.Expression): ts.Expression[] | undefined {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  const literal = ts.isIdentifier(node) ? checker.getTypeAtLocation(node).getSymbol()?.valueDeclaration : undefined;
  return literal && ts.isObjectLiteralExpression(literal) && !contains(literal, node) ? [literal] : undefined;
}

function hasMatchingTags(checker: ts.TypeChecker, given: ts.Type, shape: ts.Type): boolean {
  return given.getProperties().every((member) => {
    const wanted = getSameProperty(checker, shape, member);
    const type = checker.getTypeOfSymbol(member);
    return (
      !wanted || !(type.flags & ts.TypeFlags.Unit) || checker.isTypeAssignableTo(type, checker.getTypeOfSymbol(wanted))
    );
  });
}

function compareLiteral(
  checker: ts.TypeChecker,
  literal: ts.ObjectLiteralExpression,
  shape: ts.Type,
  siblings: readonly ts.Type[],
  prefix: string,
): LiteralFault[] {
  const given = checker.getTypeAtLocation(literal);
  const absent = shape.getProperties().filter((wanted) => !getSameProperty(checker, given, wanted));
  const bringsAnyKey = checker.getIndexInfosOfType(given).length > 0;
  const acceptsAnyKey = isEmpty(checker, shape);

  const written = given.getProperties().flatMap((member): LiteralFault[] => {
    const declaration = member.valueDeclaration;
    if (declaration?.parent !== literal) return [];
    const path = prefix + describeKey(checker, member);
    const wanted = getSameProperty(checker, shape, member);
    const type = wanted ? checker.getTypeOfSymbol(wanted) : getSignatureFor(checker, shape, member)?.type;
    const value = ts.isPropertyAssignment(declaration)
      ? declaration.initializer
      : ts.isShorthandPropertyAssignment(declaration)
        ? declaration.name
        : undefined;
    if (type) return value ? findLiteralFaults(checker, value, type, path) : [];
    if (acceptsAnyKey || siblings.some((sibling) => getSameProperty(checker, sibling, member))) return [];
    return [
      {
        kind: "unknown",
        path,
        meant: findNearMiss(
          member.name,
          absent.map(({ name }) => name),
        ),
      },
    ];
  });
  const unsure = shape.getProperties().filter((wanted) => {
    const member = getSameProperty(checker, given, wanted);
    const type = checker.getTypeOfSymbol(wanted);
    const admitsUndefined = (option: ts.Type): boolean =>
      tsutils.unionConstituents(option).some(({ flags }) => flags & ts.TypeFlags.Undefined);
    const isDecided = !(
      type.flags &
      (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable | ts.TypeFlags.Void)
    );
    return (
      member &&
      isDecided &&
      !isOptional(wanted) &&
      !admitsUndefined(type) &&
      admitsUndefined(checker.getTypeOfSymbol(member))
    );
  });
  const missing = absent.filter((wanted) => !bringsAnyKey && !isOptional(wanted) && !(wanted.name in Object.prototype));
  return [
    ...missing.map((wanted): LiteralFault => ({ kind: "missing", path: prefix + describeKey(checker, wanted) })),
    ...unsure.map((wanted): LiteralFault => ({ kind: "unsure", path: prefix + describeKey(checker, wanted) })),
    ...written,
  ];
}
