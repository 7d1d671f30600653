// Finds functions that give an argument back as a dictionary or as `any`, so that callers lose its keys.
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import {
  hasOwnStructure,
  isAny,
  isAnyDictionary,
  isAnyOrUnknown,
  isCallable,
} from "../../src/analysis/types/predicates.js";
import type { Bug, PlacedError } from "../../src/analysis/usage/bug-classifier.js";
import { findMissingRead } from "../../src/analysis/usage/hidden-bugs.js";
import { getCallOf, isAccess, isAssignment, skipWrappers, walk } from "../../src/compiler/syntax.js";
import { lazy } from "../../src/utils/memoize.js";
import { findNearMiss } from "../../src/utils/near-misses.js";
import { hasKeysOfArgument } from "./argument-flow.js";
import { getReferences, getReturnedValues, getSiblings, type Returning } from "./functions.js";

export interface DroppedKeys {
  kind: "keys";
  /** The written type of the argument. */
  parameter: ts.TypeNode;
  name: string;
  /** The keys that callers pass. */
  getKeys: () => string[];
}

/** `isLoose`: the result is `any` or a dictionary of it. Between other types, the body must show that the keys stay. */
export function findDroppedKeys(
  { program, checker }: SearchContext,
  node: Returning,
  isLoose: boolean,
): DroppedKeys | undefined {
  const getType = ({ type, dotDotDotToken }: ts.ParameterDeclaration): ts.Type | undefined =>
    type && !dotDotDotToken ? checker.getTypeFromTypeNode(type) : undefined;
  const isDictionary = (parameter: ts.ParameterDeclaration): boolean => {
    const type = getType(parameter);
    return isLoose && type !== undefined && (isAnyDictionary(type) || (type.flags & ts.TypeFlags.NonPrimitive) !== 0);
  };
  const candidates = node.parameters.filter((parameter) => {
    const type = getType(parameter);
    return (
      type &&
      (isAny(type) || type.flags & ts.TypeFlags.NonPrimitive || type.isTypeParameter() || isVagueDictionary(type))
    );
  });
  if (candidates.length === 0) return undefined;
  const implementation = getSiblings(checker, node).find((sibling) => sibling.body);
  const body = implementation?.body;
  const getPassed = (parameter: ts.ParameterDeclaration): string | undefined =>
    implementation?.parameters[node.parameters.indexOf(parameter)]?.name.getText();
  const results = getReturnedValues({ body }) ?? [];
  const isGivenBack = (parameter: ts.ParameterDeclaration): boolean => {
    // A call that gives `any` shows nothing either way.
    const keepsKeys = (value: ts.Expression): boolean => {
      const trustsCalls = isDictionary(parameter) && !isAny(checker.getTypeAtLocation(skipWrappers(value)));
      return (
        body !== undefined && hasKeysOfArgument(checker, value, { body, parameter: getPassed(parameter), trustsCalls })
      );
    };
    return isDictionary(parameter) ? results.some(keepsKeys) : results.length > 0 && results.every(keepsKeys);
  };
  const returned = candidates.filter(isGivenBack);
  const [parameter, other] = returned.length > 0 || node.body ? returned : candidates.filter(isDictionary);
  if (!parameter?.type || other) return undefined;

  const getKeys = lazy(() =>
    getReferences(program, node).flatMap((reference) => {
      const argument = getCallOf(reference)?.arguments?.[node.parameters.indexOf(parameter)];
      const type = argument && checker.getTypeAtLocation(argument);
      return type && hasOwnStructure(type) ? type.getProperties().map(({ name }) => name) : [];
    }),
  );
  // Short of a body that gives one dictionary of `any` back as another, only a caller can show that keys are at stake.
  if ((returned.length === 0 || !node.type || !isDictionary(parameter)) && getKeys().length === 0) return undefined;
  if (body && changesKeys(checker, body, getPassed(parameter))) return undefined;
  return { kind: "keys", parameter: parameter.type, name: parameter.name.getText(), getKeys };
}

/** A dictionary that names no member, and whose values are `any`, `unknown` or functions. */
export function isVagueDictionary(type: ts.Type): boolean {
  const value = hasOwnStructure(type) && type.getProperties().length === 0 ? type.getStringIndexType() : undefined;
  return value !== undefined && (isAnyOrUnknown(value) || isCallable(value));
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
      (isAssignment(node) &&
        isAccess(node.left) &&
        hasKeysOfArgument(checker, node.left.expression, { body, parameter, trustsCalls: true }));
    return !isTrap(node);
  });
  return isChanged;
}

/** The read of a name that nearly spells one of the keys which callers pass. */
export function findMisspeltKey(
  checker: ts.TypeChecker,
  { getKeys }: DroppedKeys,
  error: PlacedError,
): Bug | undefined {
  const read = findMissingRead(checker, error);
  const others = read ? getKeys().filter((key) => key !== read.key) : [];
  return read && findNearMiss(read.key, others) !== undefined ? { node: read.node, isCertain: false } : undefined;
}
