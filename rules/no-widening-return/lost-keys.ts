// Finds functions that give an argument back as a dictionary of `any`, so that callers lose its keys.
import ts from "typescript";
import type { Scope } from "../../src/questions/scope.js";
import { isAny, isAnyDictionary } from "../../src/questions/types.js";
import { lazy } from "../../src/workspace/memoize.js";
import { getCallOf, isAccess, isAssignment, skipWrappers, walk } from "../../src/workspace/syntax.js";
import { getReferences, getReturnedValues, getSiblings, type Returning } from "./functions.js";

export interface LostKeys {
  kind: "keys";
  /** The written type of the argument. */
  parameter: ts.TypeNode;
  name: string;
  /** The keys that callers pass. */
  getKeys: () => string[];
}

export function findLostKeys({ program, checker }: Scope, node: Returning): LostKeys | undefined {
  const isDictionary = ({ type, dotDotDotToken }: ts.ParameterDeclaration): boolean =>
    type !== undefined &&
    !dotDotDotToken &&
    (type.kind === ts.SyntaxKind.ObjectKeyword || isAnyDictionary(checker.getTypeFromTypeNode(type)));
  const dictionaries = node.parameters.filter(isDictionary);
  if (dictionaries.length === 0) return undefined;
  const implementation = getSiblings(checker, node).find((sibling) => sibling.body);
  const getPassed = (parameter: ts.ParameterDeclaration): string | undefined =>
    implementation?.parameters[node.parameters.indexOf(parameter)]?.name.getText();
  // A value of `any`, as from a cache, shows nothing either way.
  const results = ((implementation && getReturnedValues(implementation)) ?? []).filter(
    (value) => !isAny(checker.getTypeAtLocation(skipWrappers(value))),
  );
  const carried = dictionaries.filter((parameter) =>
    results.some((value) => carries(checker, value, getPassed(parameter))),
  );
  const [parameter, other] = implementation?.body && carried.length > 0 ? carried : node.body ? [] : dictionaries;
  if (!parameter?.type || other) return undefined;

  const getKeys = lazy(() =>
    getReferences(program, node).flatMap((reference) => {
      const argument = getCallOf(reference)?.arguments?.[node.parameters.indexOf(parameter)];
      return argument
        ? checker
            .getTypeAtLocation(argument)
            .getProperties()
            .map(({ name }) => name)
        : [];
    }),
  );
  // Without a body, or without a written result, only a caller can show that keys are at stake.
  if ((carried.length === 0 || !node.type) && getKeys().length === 0) return undefined;
  if (implementation?.body && changesKeys(checker, implementation.body, getPassed(parameter))) return undefined;
  return { kind: "keys", parameter: parameter.type, name: parameter.name.getText(), getKeys };
}

/** With keys added or removed, the result is no longer of the argument's type. A Proxy's traps only pass on what callers do. */
function changesKeys(checker: ts.TypeChecker, body: ts.Node, parameter: string | undefined): boolean {
  const isTrap = (node: ts.Node): boolean =>
    ts.isFunctionLike(node) &&
    /^(?:set|deleteProperty|defineProperty)$/.test(
      (node.name ?? (node.parent as ts.NamedDeclaration).name)?.getText() ?? "",
    );
  let isChanged = false;
  walk(body, (node) => {
    isChanged ||=
      ts.isDeleteExpression(node) ||
      (ts.isCallExpression(node) &&
        node.expression.getText() === "Object.assign" &&
        node.arguments.slice(1).some(ts.isObjectLiteralExpression)) ||
      (isAssignment(node) && isAccess(node.left) && carries(checker, node.left.expression, parameter));
    return !isTrap(node);
  });
  return isChanged;
}

/** Whether the value is the parameter, a copy of it, or the result of a call that takes it whole. */
function carries(checker: ts.TypeChecker, value: ts.Expression, parameter: string | undefined, depth = 0): boolean {
  const node = skipWrappers(value);
  const isCarried = (part: ts.Expression | undefined): boolean =>
    part !== undefined && depth < 5 && carries(checker, part, parameter, depth + 1);
  if (ts.isObjectLiteralExpression(node))
    return node.properties.some((part) => ts.isSpreadAssignment(part) && isCarried(part.expression));
  if (ts.isNewExpression(node) && node.expression.getText() === "Proxy") return isCarried(node.arguments?.[0]);
  if (ts.isCallOrNewExpression(node))
    return node.arguments?.some((argument) => !ts.isCallOrNewExpression(argument) && isCarried(argument)) ?? false;
  if (ts.isConditionalExpression(node)) return isCarried(node.whenTrue) || isCarried(node.whenFalse);
  if (ts.isBinaryExpression(node)) return isCarried(node.left) || isCarried(node.right);
  if (ts.isAwaitExpression(node)) return isCarried(node.expression);
  if (!ts.isIdentifier(node)) return false;
  const declaration = checker.getSymbolAtLocation(node)?.valueDeclaration;
  return (
    node.text === parameter ||
    (declaration !== undefined && ts.isVariableDeclaration(declaration) && isCarried(declaration.initializer))
  );
}
