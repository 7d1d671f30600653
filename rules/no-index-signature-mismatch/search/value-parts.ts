// Clears a value by its parts. The checker types a literal or a function anew on each request, and relating that new type
// to a large type of options can take seconds, where the parts are mostly primitives or have been related before.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getReturnStatements } from "../../../src/compiler/syntax.js";
import { memoize } from "../../../src/utils/memoize.js";
import { getSignatureTest } from "./signature-targets.js";

/** Whether the value may be more than text, a number, markup or a literal of those. It asks nothing of the checker. */
export function mayHoldInterface(value: ts.Node): boolean {
  const parts = getParts(value);
  if (parts) return parts.some(mayHoldInterface);
  const isKeyword =
    value.kind <= ts.SyntaxKind.LastToken && !ts.isIdentifier(value) && value.kind !== ts.SyntaxKind.ThisKeyword;
  return !(
    isKeyword ||
    ts.isTemplateExpression(value) ||
    ts.isPrefixUnaryExpression(value) ||
    ts.isJsxElement(value) ||
    ts.isJsxSelfClosingElement(value) ||
    ts.isJsxFragment(value)
  );
}

/** Whether the value holds no interface, or each one in it fits its own place. */
export function fitsByParts(program: ts.Program, value: ts.Node, isPart = false): boolean {
  const parts = getParts(value);
  if (parts) return parts.every((part) => fitsByParts(program, part, true));
  if (!mayHoldInterface(value)) return true;
  if (ts.isFunctionLike(value)) return false;
  return isPart ? getPartTest(program)(value) : fitsWhole(program, value, false);
}

/** Each overload of a callee asks again. */
const getPartTest = memoize((program: ts.Program) => memoize((part: ts.Node) => fitsWhole(program, part, true)));

function fitsWhole(program: ts.Program, value: ts.Node, isPart: boolean): boolean {
  const checker = program.getTypeChecker();
  const isSpread = ts.isSpreadAssignment(value);
  const type = checker.getTypeAtLocation(isSpread ? value.expression : value);
  if (fitsAnywhere(program, type)) return true;
  const target = isPart ? checker.getContextualType(isSpread ? value.parent : (value as ts.Expression)) : undefined;
  if (!target) return false;
  if (type === target || target.flags & ts.TypeFlags.Void) return true;
  const hasPlainMembers = (option: ts.Type): boolean =>
    option.getProperties().every((member) => fitsAnywhere(program, checker.getTypeOfSymbol(member)));
  return (isSpread && !type.isUnion() && hasPlainMembers(type)) || checker.isTypeAssignableTo(type, target);
}

/** The values that a literal holds, that a choice may come to, or that a function without written types returns. */
function getParts(value: ts.Node): readonly ts.Node[] | undefined {
  if (ts.isArrayLiteralExpression(value)) return value.elements;
  if (ts.isObjectLiteralExpression(value))
    return value.properties.map((member) =>
      ts.isPropertyAssignment(member)
        ? member.initializer
        : ts.isShorthandPropertyAssignment(member)
          ? member.name
          : member,
    );
  if (ts.isConditionalExpression(value)) return [value.whenTrue, value.whenFalse];
  if (ts.isParenthesizedExpression(value)) return [value.expression];
  if (!ts.isArrowFunction(value) && !ts.isFunctionExpression(value) && !ts.isMethodDeclaration(value)) return undefined;
  const { body, asteriskToken, parameters } = value;
  if (!body || asteriskToken || [value, ...parameters].some(({ type }) => type && !ts.isToken(type))) return undefined;
  return ts.isBlock(body) ? getReturnStatements(body).flatMap(({ expression }) => expression ?? []) : [body];
}

/** Whether no place can reject a value of this type for want of a signature: a primitive, or a function that gives one and asks for none. */
function fitsAnywhere(program: ts.Program, type: ts.Type): boolean {
  const isPrimitive = (each: ts.Type): boolean =>
    tsutils.unionConstituents(each).every(({ flags }) => !(flags & ts.TypeFlags.StructuredOrInstantiable));
  const isPlainFunction = (option: ts.Type): boolean => {
    const signatures = (option.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Interface ? [] : option.getCallSignatures();
    return (
      signatures.length > 0 &&
      signatures.every((signature) => isPrimitive(signature.getReturnType())) &&
      !getSignatureTest(program)(option)
    );
  };
  return tsutils.unionConstituents(type).every((option) => isPrimitive(option) || isPlainFunction(option));
}
