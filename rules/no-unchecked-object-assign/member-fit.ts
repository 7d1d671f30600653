// Whether a member that is copied into an object fits the type that it has there.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  getSameProperty,
  getSignatureFor,
  hasOwnStructure,
  isAnyOrUnknown,
  isArrayOrTuple,
  isOptional,
  isPublic,
} from "../../src/analysis/types/predicates.js";
import { resolveCall } from "../../src/compiler/signatures.js";
import { skipParentheses } from "../../src/compiler/syntax.js";

/** `Object.assign` gives its source no context, so a literal in it has lost its exact type: `"open"` counts as `string`. */
export function fits(checker: ts.TypeChecker, member: ts.Symbol, value: ts.Type, wanted: ts.Type): boolean {
  const isUndecided = isAnyOrUnknown(value) || (wanted.flags & ts.TypeFlags.Instantiable) !== 0;
  if (isUndecided || checker.isTypeAssignableTo(value, wanted)) return true;
  const declaration = member.valueDeclaration;
  if (declaration && ts.isShorthandPropertyAssignment(declaration))
    return fitsExactly(checker, declaration.name, wanted);
  return (
    declaration !== undefined &&
    ts.isPropertyAssignment(declaration) &&
    fitsExactly(checker, declaration.initializer, wanted)
  );
}

function fitsExactly(checker: ts.TypeChecker, value: ts.Expression, wanted: ts.Type): boolean {
  const node = skipParentheses(value);
  const symbol =
    ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : undefined;
  const type = symbol ? checker.getTypeOfSymbolAtLocation(symbol, node) : checker.getTypeAtLocation(node);
  if (checker.isTypeAssignableTo(type, wanted)) return true;
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].every((branch) => fitsExactly(checker, branch, wanted));
  // A generic call would infer other types for its parts if it had the context.
  if (ts.isCallOrNewExpression(node) && resolveCall(checker, node)?.declaration?.typeParameters !== undefined) {
    return tsutils.unionConstituents(wanted).some((option) => option.getSymbol() === type.getSymbol());
  }
  return tsutils.unionConstituents(wanted).some((option) => {
    if (ts.isArrayLiteralExpression(node)) {
      const fitsSlot = (item: ts.Expression, index: number): boolean => {
        const slot = option.getProperty(String(index));
        const element = slot ? checker.getTypeOfSymbol(slot) : option.getNumberIndexType();
        return ts.isSpreadElement(item) || (element !== undefined && fitsExactly(checker, item, element));
      };
      return isArrayOrTuple(checker, option) && node.elements.every(fitsSlot);
    }
    if (!hasOwnStructure(option)) return false;
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) {
      const result = option.getCallSignatures()[0]?.getReturnType();
      return (
        result !== undefined &&
        (ts.isBlock(node.body) || (result.flags & ts.TypeFlags.Void) !== 0 || fitsExactly(checker, node.body, result))
      );
    }
    if (
      !ts.isObjectLiteralExpression(node) ||
      option.getProperties().some((each) => !isOptional(each) && !getSameProperty(checker, type, each))
    )
      return false;
    return type.getProperties().every((inner) => {
      const expected = getWritableType(checker, option, inner);
      return !expected || fits(checker, inner, checker.getTypeOfSymbol(inner), expected);
    });
  });
}

/** Methods and accessors of a class live on its prototype, which `Object.assign` passes over. */
export function isCopied(member: ts.Symbol): boolean {
  const declaration = member.valueDeclaration;
  const isOnPrototype =
    declaration !== undefined && ts.isClassLike(declaration.parent) && !ts.isPropertyDeclaration(declaration);
  return !isOnPrototype && isPublic(member);
}

export function getWritableType(checker: ts.TypeChecker, shape: ts.Type, member: ts.Symbol): ts.Type | undefined {
  const property = getSameProperty(checker, shape, member);
  const written = property?.declarations?.find(ts.isSetAccessorDeclaration)?.parameters[0];
  if (written) return checker.getTypeAtLocation(written);
  return property ? checker.getTypeOfSymbol(property) : getSignatureFor(checker, shape, member)?.type;
}
