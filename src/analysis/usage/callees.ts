// From a call to what it calls, and from an argument to the parameter that gets it.
import ts from "typescript";
import { memoize } from "../../utils/memoize.js";
import { getAllSignatures, resolveAlias } from "../types/predicates.js";

/** For a literal that is an argument, or the attributes of a tag. A generic callee may take more from it than its value. */
export function findTakingParameter(checker: ts.TypeChecker, argument: ts.Node): ts.ParameterDeclaration | undefined {
  const call = argument.parent as ts.Node | undefined;
  if (!call || !(ts.isCallOrNewExpression(call) || (ts.isJsxAttributes(argument) && ts.isJsxOpeningLikeElement(call))))
    return undefined;
  // To resolve a call is costly, and a function with overloads shows no body.
  const [only, overload] = getCalleeSignatures(checker, call);
  const declaration = overload ? undefined : only?.declaration;
  const callee = "tagName" in call ? call.tagName : call.expression;
  const owner =
    declaration && "body" in declaration && declaration.body ? declaration : findFunctionBehind(checker, callee);
  const index = "tagName" in call ? 0 : (call.arguments?.indexOf(argument as ts.Expression) ?? -1);
  const parameter = owner?.typeParameters ? undefined : owner?.parameters[index];
  return parameter && !parameter.dotDotDotToken && !parameter.modifiers ? parameter : undefined;
}

/** The function that a constant holds under another type, as a component does under `FC` or behind `memo`. */
function findFunctionBehind(checker: ts.TypeChecker, callee: ts.Node): ts.FunctionLikeDeclaration | undefined {
  const symbol = checker.getSymbolAtLocation(callee);
  const declaration = symbol && resolveAlias(checker, symbol).valueDeclaration;
  const isConstant =
    declaration && ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  let value = isConstant ? declaration.initializer : undefined;
  while (value && ts.isCallExpression(value) && /\b(?:memo|forwardRef|observer)$/.test(value.expression.getText()))
    [value] = value.arguments;
  return value && (ts.isArrowFunction(value) || ts.isFunctionExpression(value)) ? value : undefined;
}

export function getCalleeSignatures(checker: ts.TypeChecker, call: ts.Node): readonly ts.Signature[] {
  return getSignaturesByCall(checker)(call);
}

/** The checker types a callee anew on each request, and several rules ask. */
const getSignaturesByCall = memoize((checker: ts.TypeChecker) =>
  memoize((call: ts.Node): readonly ts.Signature[] => {
    const callee = ts.isTaggedTemplateExpression(call)
      ? call.tag
      : ts.isJsxOpeningLikeElement(call)
        ? call.tagName
        : (call as ts.CallExpression).expression;
    return getAllSignatures(checker.getTypeAtLocation(callee).getNonNullableType());
  }),
);
