// Finds return types that hide what a function is seen to return.
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { leaksAnyOrNever } from "../../src/analysis/types/any-leaks.js";
import { getHiddenMembers, type HiddenMember, isOpenType } from "../../src/analysis/types/hidden-members.js";
import { getLiterals, haveSameKeys, spellsOutKeys } from "../../src/analysis/types/object-literals.js";
import { isAny, isAnyDictionary, isAnyOrUnknown, isArrayOrTuple } from "../../src/analysis/types/predicates.js";
import { getObjectUsage, type ObjectUsage } from "../../src/analysis/usage/object-usage.js";
import { findUses, findUsesOfValue, type Use } from "../../src/analysis/usage/uses.js";
import {
  contains,
  getCallOf,
  getHeritage,
  hasModifier,
  isAssertion,
  skipParentheses,
} from "../../src/compiler/syntax.js";
import { type DroppedKeys, findDroppedKeys, isVagueDictionary } from "./dropped-keys.js";
import {
  getReferences,
  getResultNode,
  getReturnedValues,
  getSiblings,
  isFunction,
  type Returning,
} from "./functions.js";

/** `result` is the written type of the result: the return type, or the `T` of an async function's `Promise<T>`. */
export type WideningReturn = { node: Returning } & (
  | { kind: "any"; result: ts.TypeNode; types: ts.Type[] }
  | {
      kind: "open";
      result: ts.TypeNode;
      values: ts.Expression[];
      literals: ts.ObjectLiteralExpression[];
      wide: ts.Type;
      members: HiddenMember[];
      usage: ObjectUsage;
    }
  | (DroppedKeys & { result: ts.TypeNode | undefined })
);

export function findWideningReturns(context: SearchContext): WideningReturn[] {
  const { checker } = context;
  return context.nodes(isFunction).flatMap((node) => {
    const found = node.asteriskToken ? undefined : examine(context, node);
    return found && !followsContract(checker, node) ? [found] : [];
  });
}

function examine(context: SearchContext, node: Returning): WideningReturn | undefined {
  const { checker } = context;
  const result = getResultNode(node);
  const withDroppedKeys = (wide: ts.Type | undefined): WideningReturn | undefined => {
    if (!wide || !(isVagueDictionary(wide) || (result && isAny(wide)))) return undefined;
    const dropped = findDroppedKeys(context, node, isAny(wide) || isAnyDictionary(wide));
    // Without a written result, the suggestion can only change the parameter.
    return dropped && (result ?? !checker.getTypeFromTypeNode(dropped.parameter).isTypeParameter())
      ? { ...dropped, node, result }
      : undefined;
  };
  if (!result) {
    const getInferred = (): ts.Type | undefined => checker.getSignatureFromDeclaration(node)?.getReturnType();
    return node.type || !node.parameters.some(({ type }) => type)
      ? undefined
      : withDroppedKeys(checker.getAwaitedType(getInferred() ?? checker.getAnyType()));
  }
  if (result.kind === ts.SyntaxKind.AnyKeyword)
    return withDroppedKeys(checker.getAnyType()) ?? findBehindAny(context, node, result);
  const wide = checker.getTypeFromTypeNode(result);
  return isOpenType(checker, wide)
    ? (findHiddenMembers(context, node, result, wide) ?? withDroppedKeys(wide))
    : undefined;
}

function findBehindAny(
  { program, checker }: SearchContext,
  node: Returning,
  result: ts.TypeNode,
): WideningReturn | undefined {
  const values = getReturnedValues(node);
  if (!values || values.some((value) => isAssertion(skipParentheses(value)) && isAny(checker.getTypeAtLocation(value))))
    return undefined;
  const isAsync = result !== node.type;
  const given = values
    .map((value) => checker.getTypeAtLocation(value))
    .map((type) => (isAsync ? (checker.getAwaitedType(type) ?? type) : type));
  const saysNothing = ts.TypeFlags.Undefined | ts.TypeFlags.Null | ts.TypeFlags.Void | ts.TypeFlags.Never;
  if (given.some(isAnyOrUnknown) || given.every((type) => type.flags & saysNothing)) return undefined;
  const types = [...new Set(given.map((type) => checker.getBaseTypeOfLiteralType(type)))];
  // An empty object is a placeholder, and a dictionary or list of `any` tells no more than `any` does.
  const isVague = (type: ts.Type): boolean => {
    const element = isArrayOrTuple(checker, type) ? type.getNumberIndexType() : type.getStringIndexType();
    return element ? isAny(element) : checker.typeToString(type) === "{}";
  };
  // A promise of `any` is still `any`, and an empty list has not shown what it will hold.
  const isUnsettled = (type: ts.Type): boolean =>
    leaksAnyOrNever(program, type, type.getSymbol()?.name === "Promise" ? ts.TypeFlags.Any : ts.TypeFlags.Never);
  return types.some((type) => isVague(type) || isUnsettled(type)) ? undefined : { kind: "any", node, result, types };
}

function findHiddenMembers(
  { program, checker }: SearchContext,
  node: Returning,
  result: ts.TypeNode,
  wide: ts.Type,
): WideningReturn | undefined {
  const values = getReturnedValues(node)?.filter((value) => !/^(?:undefined|null)$/.test(value.getText()));
  const constants = (values ?? []).flatMap((value) => getLocalConstant(checker, value, node) ?? []);
  const perValue = values?.map((value) => getLiterals(getLocalConstant(checker, value, node)?.initializer ?? value));
  if (!values || !perValue?.every((found) => found !== undefined)) return undefined;
  const literals = perValue.flat();
  if (!literals.every((literal) => literal.properties.length > 0 && spellsOutKeys(checker, literal))) return undefined;
  const members = getHiddenMembers(checker, wide, literals);
  const usage =
    members.length > 0 && haveSameKeys(checker, literals)
      ? getObjectUsage(program, {
          wide,
          literals,
          uses: [...constants.flatMap(({ name }) => [...findUses(program, name)]), ...findResultUses(program, node)],
        })
      : undefined;
  return usage && { kind: "open", node, result, values, literals, wide, members, usage };
}

/** The constant without an annotation that `value` names, if the function declares it. */
function getLocalConstant(
  checker: ts.TypeChecker,
  value: ts.Expression,
  owner: ts.Node,
): { name: ts.Identifier; initializer: ts.Expression } | undefined {
  const declaration = ts.isIdentifier(value) ? checker.getSymbolAtLocation(value)?.valueDeclaration : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type || !contains(owner, declaration))
    return undefined;
  const { name, initializer } = declaration;
  return ts.isIdentifier(name) && initializer ? { name, initializer } : undefined;
}

function* findResultUses(program: ts.Program, node: Returning): Generator<Use> {
  for (const reference of getReferences(program, node)) {
    const value = ts.isGetAccessorDeclaration(node) ? reference : getCallOf(reference);
    const isPromise = hasModifier(node, ts.SyntaxKind.AsyncKeyword) && !(value && ts.isAwaitExpression(value.parent));
    if (value && !isPromise) yield* findUsesOfValue(program, value);
    else yield { kind: "escape", node: reference };
  }
}

/** Whether something other than the function itself sets its signature. */
function followsContract(checker: ts.TypeChecker, node: Returning): boolean {
  if (node.body && getSiblings(checker, node).length > 1) return true;
  const { parent, name } = node;
  if (ts.isExpression(node) && hasCallableContext(node, checker.getContextualType(node))) return true;
  const member = ts.isPropertyDeclaration(parent) ? parent : node;
  const key = (member.name ?? name)?.getText() ?? "";
  if (ts.isObjectLiteralExpression(parent)) {
    const contextual = checker.getContextualType(parent)?.getNonNullableType();
    const declared = contextual?.getProperty(key);
    return declared ? declared.valueDeclaration !== node : contextual?.getStringIndexType() !== undefined;
  }
  if (!ts.isClassLike(member.parent)) return false;
  const bases = getHeritage(member.parent).map((base) =>
    checker.getTypeAtLocation(hasModifier(member, ts.SyntaxKind.StaticKeyword) ? base.expression : base),
  );
  return (
    hasModifier(node, ts.SyntaxKind.AbstractKeyword) ||
    hasModifier(node, ts.SyntaxKind.OverrideKeyword) ||
    bases.some((base) => base.getProperty(key) ?? base.getStringIndexType())
  );
}

function hasCallableContext(node: ts.Node, contextual: ts.Type | undefined): boolean {
  // A type that was inferred from the function itself is no contract.
  return (
    contextual
      ?.getNonNullableType()
      .getCallSignatures()
      .some(({ declaration }) => declaration !== node) ?? false
  );
}
