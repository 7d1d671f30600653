// Cures a mismatch where the type is used, by way of a mapped type that has an implicit index signature.
import ts from "typescript";
import {
  getValueSymbol,
  isAnyOrUnknown,
  isCallable,
  isOptional,
  isPublic,
} from "../../../src/analysis/types/predicates.js";
import { findAll, skipParentheses } from "../../../src/compiler/syntax.js";
import { appendOperator } from "../../../src/edits/assertions.js";
import { type Edit, insertAfter, replace } from "../../../src/edits/edit.js";
import { printByName } from "../../../src/fixes/print-types.js";
import type { Flow } from "../search/flows.js";
import { type PlainTypeRequest, printAssertedType, printByQuery, printPlainType } from "./plain-type.js";

/** Where the plain type's text comes from: the type's name, `typeof` the value, or the value's own annotation. */
export type TypeSource = "name" | "query" | "annotation";

export function createRequest(checker: ts.TypeChecker, { use, obstacles }: Flow): PlainTypeRequest {
  return { checker, at: use, blocked: new Set(obstacles.blockers.map(({ type }) => type)) };
}

/** The edits that give a type argument or a value its plain type. None if this spelling cannot do it. */
export function editUse(request: PlainTypeRequest, use: ts.Node, typeSource: TypeSource): Edit[] {
  if (!ts.isExpression(use)) return ts.isTypeNode(use) ? editType(request, use) : [];
  const node = skipParentheses(use);
  const parts = getParts(node);
  const edits = parts?.flatMap((part) => editUse(request, part, typeSource));
  if (edits)
    return typeSource === "name" && ts.isObjectLiteralExpression(node)
      ? (assertShorthands(request, node) ?? edits)
      : edits;
  const list = getVisitedList(request.checker, use);
  if (list) return editUse(request, list, typeSource);
  if (typeSource === "annotation") return editAnnotation(request, use);
  if (ts.isShorthandPropertyAssignment(use.parent))
    return (typeSource === "name" && assertShorthands(request, use.parent.parent)) || [];
  const plain = printValue(request, use, typeSource);
  // An assertion alone would go on compiling if the value came to be of another type, or missing.
  const check =
    typeSource === "name" && !ts.isNewExpression(node)
      ? ` satisfies ${printByName(request.checker, getValueType(request.checker, use), use) ?? ""}`
      : "";
  return plain ? appendOperator(use, `${check} as ${plain}`) : [];
}

/** In `rows.forEach(log)` the function is fine as it is, and the values come from the list. */
function getVisitedList(checker: ts.TypeChecker, use: ts.Expression): ts.Expression | undefined {
  const call = use.parent;
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression) || call.expression === use)
    return undefined;
  return isCallable(checker.getTypeAtLocation(use)) ? call.expression.expression : undefined;
}

/** `{ user: user as … }` would change the JavaScript, so the literal is checked and asserted as a whole, member by member. */
function assertShorthands(request: PlainTypeRequest, literal: ts.ObjectLiteralExpression): Edit[] | undefined {
  const { checker } = request;
  if (!needsEveryMember(checker, literal)) return undefined;
  const members = literal.properties.map((property) => {
    const value = ts.isShorthandPropertyAssignment(property)
      ? property.name
      : ts.isPropertyAssignment(property)
        ? property.initializer
        : undefined;
    if (!value || !property.name) return undefined;
    const own = checker.getTypeAtLocation(value);
    const expected = checker.getContextualType(value)?.getNonNullableType();
    const type =
      expected && !isAnyOrUnknown(expected) && checker.isTypeAssignableTo(own, expected)
        ? expected
        : checker.getBaseTypeOfLiteralType(own);
    const text = printByName(checker, type, literal) ?? printByQuery(checker, value);
    const plain = text && printPlainType(request, type, text);
    return text
      ? { key: property.name.getText(), text, plain, isStuck: plain && ts.isShorthandPropertyAssignment(property) }
      : undefined;
  });
  if (!members.some((member) => member?.isStuck) || !members.every((member) => member !== undefined)) return undefined;
  const print = (isPlain: boolean): string =>
    `{ ${members.map(({ key, text, plain }) => `${key}: ${(isPlain && plain) || text}`).join("; ")} }`;
  return appendOperator(literal, ` satisfies ${print(false)} as Readonly<${print(true)}>`);
}

/** An assertion ends the check for excess members, so a misspelt one must show by the member that is then missing. */
function needsEveryMember(checker: ts.TypeChecker, literal: ts.ObjectLiteralExpression): boolean {
  const target = checker.getContextualType(literal)?.getNonNullableType();
  return checker
    .getTypeAtLocation(literal)
    .getProperties()
    .every(({ name }) => {
      const member = target?.getProperty(name);
      return member ? !isOptional(member) : target?.getStringIndexType() !== undefined;
    });
}

export function printValue(
  request: PlainTypeRequest,
  value: ts.Expression,
  typeSource: TypeSource,
): string | undefined {
  const type = getValueType(request.checker, value);
  const text = typeSource === "name" ? printByName(request.checker, type, value) : printByQuery(request.checker, value);
  return text && printAssertedType(request, type, text);
}

function getValueType(checker: ts.TypeChecker, value: ts.Expression): ts.Type {
  const type = checker.getTypeAtLocation(value);
  return value.kind === ts.SyntaxKind.ThisKeyword ? (checker.getBaseConstraintOfType(type) ?? type) : type;
}

/** A literal is never asserted as a whole, which would turn its own checks off. */
function getParts(node: ts.Expression): readonly ts.Node[] | undefined {
  if (ts.isArrayLiteralExpression(node))
    return node.elements.map((element) => (ts.isSpreadElement(element) ? element.expression : element));
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isArrowFunction(node)) return node.type ? [node.type] : [node.body];
  if (ts.isJsxAttributes(node)) {
    return node.properties.flatMap((attribute) =>
      ts.isJsxAttribute(attribute)
        ? ((attribute.initializer as ts.JsxExpression | undefined)?.expression ?? [])
        : attribute.expression,
    );
  }
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  return node.properties.flatMap((property) =>
    ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
        ? property.name
        : [],
  );
}

function editType(request: PlainTypeRequest, node: ts.TypeNode): Edit[] {
  // A mapped type drops the private members by which a class keeps mere look-alikes out.
  if ([...request.blocked].some((type) => !type.getProperties().every(isPublic))) return [];
  const print = (part: ts.TypeNode): Edit[] => {
    const plain = printPlainType(request, request.checker.getTypeFromTypeNode(part), part.getText());
    return plain ? [replace(part, plain)] : [];
  };
  const whole = ts.isTypeReferenceNode(node) || ts.isIntersectionTypeNode(node) ? print(node) : [];
  if (whole.length > 0) return whole;
  const inner = findAll(node, ts.isTypeReferenceNode).flatMap(print);
  const outermost = inner.filter(
    (edit) => !inner.some((other) => other !== edit && other.start <= edit.start && edit.end <= other.end),
  );
  return outermost.length > 0 ? outermost : print(node);
}

function editAnnotation(request: PlainTypeRequest, value: ts.Expression): Edit[] {
  const { checker } = request;
  const declaration = getValueSymbol(checker, value)?.valueDeclaration;
  const isLocal =
    declaration?.getSourceFile() === value.getSourceFile() &&
    (ts.isVariableDeclaration(declaration) || ts.isParameter(declaration));
  if (!isLocal) return [];
  if (declaration.type) return editType(request, declaration.type);
  // A shorthand leaves no room for an assertion, so its constant gets the type.
  const isConstant =
    ts.isShorthandPropertyAssignment(value.parent) &&
    ts.isVariableDeclaration(declaration) &&
    declaration.initializer &&
    ts.isIdentifier(declaration.name);
  const type = checker.getTypeAtLocation(declaration.name);
  const text = isConstant ? printByName(checker, type, declaration) : undefined;
  const plain = text && printPlainType(request, type, text);
  return plain ? [insertAfter(declaration.name, `: ${plain}`)] : [];
}
