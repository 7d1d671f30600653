import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isOptional } from "../../../analysis/types/predicates.js";

export function getDeclaration({ valueDeclaration }: ts.Symbol): ts.ParameterDeclaration | undefined {
  return valueDeclaration && ts.isParameter(valueDeclaration) ? valueDeclaration : undefined;
}

/** How many arguments a call must have, and how many have a type of their own. A rest parameter may be a tuple. */
export function countArguments(
  checker: ts.TypeChecker,
  { parameters }: ts.Signature,
): { fewest: number; most: number } {
  const last = parameters.at(-1);
  const rest = last && getDeclaration(last)?.dotDotDotToken ? checker.getTypeOfSymbol(last) : undefined;
  const tuple = rest && tsutils.isTupleTypeReference(rest) ? rest : undefined;
  const elements = tuple ? checker.getTypeArguments(tuple).slice(0, tuple.target.minLength) : [];
  const fewestInRest = elements.findLastIndex((element) => !takesVoid(element)) + 1;
  return {
    fewest: parameters.findLastIndex((parameter) => isRequired(checker, parameter)) + 1 + fewestInRest,
    most: parameters.length + Math.max((tuple?.target.elementFlags.length ?? 1) - 1, 0),
  };
}

/** A call may also leave out an argument that can be `void`, and one to which JavaScript gives no type. */
function isRequired(checker: ts.TypeChecker, parameter: ts.Symbol): boolean {
  const node = getDeclaration(parameter);
  if (isOptional(parameter) || (node?.questionToken ?? node?.initializer ?? node?.dotDotDotToken)) return false;
  const isInJavaScript = node !== undefined && (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  if (isInJavaScript && (checker.isOptionalParameter(node) || !(node.type ?? ts.getJSDocType(node)))) return false;
  return !takesVoid(checker.getTypeOfSymbol(parameter));
}

function takesVoid(type: ts.Type): boolean {
  return tsutils.unionConstituents(type).some(({ flags }) => flags & ts.TypeFlags.Void);
}
