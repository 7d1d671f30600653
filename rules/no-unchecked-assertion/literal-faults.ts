// The members that an object literal lacks, or has too many, for the type that it is asserted to be.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  describeKey,
  getSameProperty,
  getSignatureFor,
  hasOwnStructure,
  isArrayOrTuple,
  isEmpty,
  isOptional,
} from "../../src/analysis/types/predicates.js";
import { contains, skipParentheses } from "../../src/compiler/syntax.js";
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
  // A spread of `any` or of a generic value may bring any member.
  if (!tsutils.isObjectType(given) || options.some((option) => option.flags & isOpaque)) return [];
  const shapes = options.filter((option) => hasOwnStructure(option) && !isArrayOrTuple(checker, option));
  const tagged = shapes.length > 1 ? shapes.filter((shape) => hasMatchingTags(checker, given, shape)) : shapes;
  const prefix = path && `${path}.`;
  const faultsPerShape = tagged.map((shape) => compareLiteral(checker, node, shape, tagged, prefix));
  return faultsPerShape.sort((left, right) => left.length - right.length)[0] ?? [];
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
