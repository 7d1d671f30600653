// Tells whether a value has the keys of a function's argument.
import ts from "typescript";
import { resolveCall } from "../../src/compiler/signatures.js";
import { findAll, isAssignment, skipWrappers } from "../../src/compiler/syntax.js";
import { getReturnedValues } from "./functions.js";

/** Functions of the standard library whose result has the keys of their first argument. */
const KEEPS_KEYS =
  /^(?:Proxy(?:\.revocable)?|Object\.(?:freeze|seal|preventExtensions)|structuredClone|Promise\.resolve)$/;
const MAX_DEPTH = 6;

export interface Argument {
  /** The function's body, and its name for the argument. */
  body: ts.Node;
  parameter: string | undefined;
  /** Any call that takes the argument whole counts as giving it back. */
  trustsCalls: boolean;
}

/** Whether the value is the argument, a copy of it or a Proxy for it, also by way of a variable, a cache or a helper. */
export function hasKeysOfArgument(
  checker: ts.TypeChecker,
  value: ts.Expression,
  argument: Argument,
  depth = 0,
): boolean {
  const node = skipWrappers(value);
  const hasKeys = (part: ts.Expression | undefined, within = argument): boolean =>
    part !== undefined && depth < MAX_DEPTH && hasKeysOfArgument(checker, part, within, depth + 1);
  if (ts.isObjectLiteralExpression(node))
    return node.properties.some((part) => ts.isSpreadAssignment(part) && hasKeys(part.expression));
  if (ts.isConditionalExpression(node)) return hasKeys(node.whenTrue) || hasKeys(node.whenFalse);
  if (ts.isBinaryExpression(node)) return hasKeys(node.left) || hasKeys(node.right);
  if (ts.isAwaitExpression(node)) return hasKeys(node.expression);
  if (ts.isIdentifier(node))
    return (
      node.text === argument.parameter || getAssignedValues(checker, node, argument.body).some((each) => hasKeys(each))
    );
  if (!ts.isCallOrNewExpression(node)) return false;

  const callee = node.expression.getText();
  if (KEEPS_KEYS.test(callee)) return hasKeys(node.arguments?.[0]);
  const stores = findAll(argument.body, ts.isCallExpression).filter(
    (call) => callee.endsWith(".get") && call.expression.getText() === callee.replace(/get$/, "set"),
  );
  if (stores.length > 0) return stores.some((store) => hasKeys(store.arguments[1]));
  const index = node.arguments?.findIndex((each) => !ts.isCallOrNewExpression(each) && hasKeys(each)) ?? -1;
  if (index < 0 || argument.trustsCalls) return index >= 0;
  const { body, parameters } = (resolveCall(checker, node)?.declaration ?? {}) as Partial<ts.FunctionDeclaration>;
  const parameter = parameters?.[index]?.name.getText();
  return (
    body !== undefined &&
    (getReturnedValues({ body })?.every((result) => hasKeys(result, { body, parameter, trustsCalls: false })) ?? false)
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
