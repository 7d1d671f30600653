// The members that an object literal lacks, or has too many, for the type that it is asserted to be.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findNearMiss } from "./hidden-bugs.js";
import { skipParentheses } from "./syntax.js";
import { describeKey, getSameProperty, getSignatureFor, hasOwnStructure, isArrayOrTuple, isOptional } from "./types.js";

export interface LiteralFault {
  kind: "missing" | "unknown";
  /** From the outermost literal, as in `address.zip` or `lines[0].sku`. */
  path: string;
  /** For an unknown member, the name that was probably meant. */
  meant?: string;
}

export function findLiteralFaults(
  checker: ts.TypeChecker,
  value: ts.Expression,
  target: ts.Type,
  path = "",
): LiteralFault[] {
  const node = skipParentheses(value);
  const options = tsutils.unionConstituents(target);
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
  const acceptsAnyKey = shape.getProperties().length === 0 && checker.getIndexInfosOfType(shape).length === 0;

  const written = given.getProperties().flatMap((member): LiteralFault[] => {
    const declaration = member.valueDeclaration;
    if (declaration?.parent !== literal) return [];
    const path = prefix + describeKey(checker, member);
    const wanted = getSameProperty(checker, shape, member);
    const type = wanted ? checker.getTypeOfSymbol(wanted) : getSignatureFor(checker, shape, member)?.type;
    if (type)
      return ts.isPropertyAssignment(declaration)
        ? findLiteralFaults(checker, declaration.initializer, type, path)
        : [];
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
  const missing = absent.filter((wanted) => !bringsAnyKey && !isOptional(wanted) && !(wanted.name in Object.prototype));
  return [
    ...missing.map((wanted): LiteralFault => ({ kind: "missing", path: prefix + describeKey(checker, wanted) })),
    ...written,
  ];
}
