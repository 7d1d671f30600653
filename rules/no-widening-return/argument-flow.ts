// Tells whether a value has the keys of a function's argument.
import ts from "typescript";
import { findAll, isAssignment, skipWrappers } from "../../src/compiler/syntax.js";
import { getReturnedValues } from "./functions.js";

/** Functions of the standard library whose result has the keys of their first argument. */
const KEEPS_KEYS =
  /^(?:Proxy(?:\.revocable)?|Object\.(?:freeze|seal|preventExtensions)|structuredClone|Promise\.resolve)$/;
const MAX_DEPTH = 6;

export interface Carried {
  /** The function's body, and its name for the argument. */
  body: ts.Node;
  parameter: string | undefined;
  /** Any call that takes the argument whole counts as giving it back. */
  trustsCalls: boolean;
}

/** Whether the value is the argument, a copy of it or a Proxy for it, also by way of a variable, a cache or a helper. */
export function carries(checker: ts.TypeChecker, value: ts.Expression, carried: Carried, depth = 0): boolean {
  const node = skipWrappers(value);
  const isCarried = (part: ts.Expression | undefined, within = carried): boolean =>
    part !== undefined && depth < MAX_DEPTH && carries(checker, part, within, depth + 1);
  if (ts.isObjectLiteralExpression(node))
    return node.properties.some((part) => ts.isSpreadAssignment(part) && isCarried(part.expression));
  if (ts.isConditionalExpression(node)) return isCarried(node.whenTrue) || isCarried(node.whenFalse);
  if (ts.isBinaryExpression(node)) return isCarried(node.left) || isCarried(node.right);
  if (ts.isAwaitExpression(node)) return isCarried(node.expression);
  if (ts.isIdentifier(node))
    return (
      node.text === carried.parameter || getAssignedValues(checker, node, carried.body).some((each) => isCarried(each))
    );
  if (!ts.isCallOrNewExpression(node)) return false;

  const callee = node.expression.getText();
  if (KEEPS_KEYS.test(callee)) return isCarried(node.arguments?.[0]);
  const stores = findAll(carried.body, ts.isCallExpression).filter(
    (call) => callee.endsWith(".get") && call.expression.getText() === callee.replace(/get$/, "set"),
  );
  if (stores.length > 0) return stores.some((store) => isCarried(store.arguments[1]));
  const index = node.arguments?.findIndex((each) => !ts.isCallOrNewExpression(each) && isCarried(each)) ?? -1;
  if (index < 0 || carried.trustsCalls) return index >= 0;
  const { body, parameters } = (checker.getResolvedSignature(node)?.declaration ??
    {}) as Partial<ts.FunctionDeclaration>;
  const parameter = parameters?.[index]?.name.getText();
  return (
    body !== undefined &&
    (getReturnedValues({ body })?.every((result) => isCarried(result, { body, parameter, trustsCalls: false })) ??
      false)
  );
}

function getAssignedValues(checker: ts.TypeChecker, name: ts.Identifier, body: ts.Node): (ts.Expression | undefined)[] {
  const declared = checker.getSymbolAtLocation(name)?.valueDeclaration;
  const isProxyPart =
    declared && ts.isBindingElement(declared) && (declared.propertyName ?? declared.name).getText() === "proxy";
  const declaration = isProxyPart ? declared.parent.parent : declared;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return [];
  const assignments = findAll(body, isAssignment).filter(({ left }) => left.getText() === name.text);
  return [declaration.initializer, ...assignments.map(({ right }) => right)];
}
