// Finds return types that hide what a function is seen to return.
import ts from "typescript";
import { getHiddenMembers, type HiddenMember, isOpenType } from "../../src/questions/hidden-members.js";
import { leaksAnyOrNever } from "../../src/questions/leaks.js";
import { getLiterals, spellsOutKeys } from "../../src/questions/literals.js";
import { getObjectUsage, type ObjectUsage } from "../../src/questions/object-usage.js";
import { findReferences, getReferenceExpression } from "../../src/questions/references.js";
import type { Scope } from "../../src/questions/scope.js";
import { isAny, isAnyDictionary, isAnyOrUnknown, isArrayOrTuple } from "../../src/questions/types.js";
import { findUses, findUsesOfValue, type Use } from "../../src/questions/uses.js";
import {
  contains,
  findAll,
  getCallOf,
  getHeritage,
  getReturnStatements,
  hasModifier,
  isAccess,
  isAssertion,
  isAssignment,
  skipParentheses,
  skipWrappers,
  withParentheses,
} from "../../src/workspace/syntax.js";

export type Returning = (
  ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction | ts.MethodDeclaration | ts.GetAccessorDeclaration
) & { type: ts.TypeNode };

export type WideningReturn = {
  node: Returning;
  /** The written type of the result: the return type, or the `T` of an async function's `Promise<T>`. */
  result: ts.TypeNode;
} & (
  | { kind: "any"; types: ts.Type[] }
  | {
      kind: "open";
      values: ts.Expression[];
      literals: ts.ObjectLiteralExpression[];
      wide: ts.Type;
      members: HiddenMember[];
      usage: ObjectUsage;
    }
  | { kind: "keys"; parameter: ts.TypeNode; name: string }
);

function isFunction(node: ts.Node): node is Returning {
  return (
    ts.isFunctionDeclaration(node) ||
    ts.isFunctionExpression(node) ||
    ts.isArrowFunction(node) ||
    ts.isMethodDeclaration(node) ||
    ts.isGetAccessorDeclaration(node)
  );
}

export function findWideningReturns(scope: Scope): WideningReturn[] {
  const { checker } = scope;
  return scope.nodes(isFunction).flatMap((node) => {
    const result = getResultNode(node);
    if (!result || node.asteriskToken) return [];
    const wide = result.kind === ts.SyntaxKind.AnyKeyword ? undefined : checker.getTypeFromTypeNode(result);
    if (wide && !isOpenType(checker, wide)) return [];
    const found = wide
      ? (findHiddenMembers(scope, node, result, wide) ?? findLostKeys(scope, node, result, wide))
      : findBehindAny(scope, node, result);
    return found && !followsContract(checker, node) ? [found] : [];
  });
}

function getResultNode(node: Returning): ts.TypeNode | undefined {
  const type = node.type as ts.TypeNode | undefined;
  if (!type || !hasModifier(node, ts.SyntaxKind.AsyncKeyword))
    return type && !ts.isTypePredicateNode(type) ? type : undefined;
  return ts.isTypeReferenceNode(type) && type.typeName.getText() === "Promise" ? type.typeArguments?.[0] : undefined;
}

/** What the function returns, unless it has no body, no result, or a `return` without a value. */
function getReturnedValues({ body }: Pick<Returning, "body">): ts.Expression[] | undefined {
  if (!body) return undefined;
  const values = ts.isBlock(body) ? getReturnStatements(body).map(({ expression }) => expression) : [body];
  return values.length > 0 && values.every((value) => value !== undefined) ? values : undefined;
}

function findBehindAny({ program, checker }: Scope, node: Returning, result: ts.TypeNode): WideningReturn | undefined {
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
  // An empty object is a stand-in, and a dictionary or list of `any` tells no more than `any` does.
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
  { program, checker }: Scope,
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
  // Returns with different keys are entries of a dictionary, not one shape.
  const shapes = new Set(
    literals.map((literal) =>
      checker
        .getTypeAtLocation(literal)
        .getProperties()
        .map(({ name }) => name)
        .sort()
        .join(),
    ),
  );
  const usage =
    members.length > 0 && shapes.size === 1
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

function getName(node: Returning): ts.MemberName | undefined {
  const holder = ts.isExpression(node) ? withParentheses(node).parent : node;
  const { name } = holder as ts.NamedDeclaration;
  return name && ts.isMemberName(name) ? name : undefined;
}

function getReferences(program: ts.Program, node: Returning): ts.Node[] {
  const name = getName(node);
  return name ? [...findReferences(program, name)].map(getReferenceExpression) : [];
}

function* findResultUses(program: ts.Program, node: Returning): Generator<Use> {
  for (const reference of getReferences(program, node)) {
    const value = ts.isGetAccessorDeclaration(node) ? reference : getCallOf(reference);
    const isPromise = hasModifier(node, ts.SyntaxKind.AsyncKeyword) && !(value && ts.isAwaitExpression(value.parent));
    if (value && !isPromise) yield* findUsesOfValue(program, value);
    else yield { kind: "escape", node: reference };
  }
}

function findLostKeys(
  { program, checker }: Scope,
  node: Returning,
  result: ts.TypeNode,
  wide: ts.Type,
): WideningReturn | undefined {
  if (!isAnyDictionary(wide)) return undefined;
  const [parameter, other] = node.parameters.filter(
    ({ type, dotDotDotToken }) => type && !dotDotDotToken && isAnyDictionary(checker.getTypeFromTypeNode(type)),
  );
  if (!parameter?.type || other) return undefined;
  const index = node.parameters.indexOf(parameter);
  const implementation = getSiblings(checker, node).find((sibling) => sibling.body);
  const passed = implementation?.parameters[index]?.name.getText();
  const isPassedOn =
    implementation && getReturnedValues(implementation)?.some((value) => carries(checker, value, passed));
  const losesKeys = (reference: ts.Node): boolean => {
    const argument = getCallOf(reference)?.arguments?.[index];
    return argument !== undefined && checker.getTypeAtLocation(argument).getProperties().length > 0;
  };
  // Without any body, only a caller can show that keys are at stake.
  const isShown = node.body ? isPassedOn : isPassedOn === true || getReferences(program, node).some(losesKeys);
  const isAnyReturned = getReturnedValues(node)?.some((value) => isAny(checker.getTypeAtLocation(value)));
  // With keys added or removed, the result is no longer of the argument's type.
  const changesKeys =
    node.body !== undefined &&
    (findAll(node.body, ts.isDeleteExpression).length > 0 ||
      findAll(node.body, ts.isCallExpression).some(
        (call) =>
          call.expression.getText() === "Object.assign" && call.arguments.slice(1).some(ts.isObjectLiteralExpression),
      ) ||
      findAll(node.body, isAssignment).some(({ left }) => isAccess(left) && carries(checker, left.expression, passed)));
  return isShown && !isAnyReturned && !changesKeys
    ? { kind: "keys", node, result, parameter: parameter.type, name: parameter.name.getText() }
    : undefined;
}

/** Whether the value is the parameter, a copy of it, or the result of a call that takes it whole. */
function carries(checker: ts.TypeChecker, value: ts.Expression, parameter: string | undefined, depth = 0): boolean {
  const node = skipWrappers(value);
  const isCarried = (part: ts.Expression | undefined): boolean =>
    part !== undefined && depth < 5 && carries(checker, part, parameter, depth + 1);
  if (ts.isObjectLiteralExpression(node))
    return node.properties.some((part) => ts.isSpreadAssignment(part) && isCarried(part.expression));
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

/** The overloads and the implementation of a function, or a getter and its setter. */
function getSiblings(checker: ts.TypeChecker, node: Returning): ts.FunctionLikeDeclaration[] {
  const symbol = ts.isExpression(node) || !node.name ? undefined : checker.getSymbolAtLocation(node.name);
  return (symbol?.declarations?.filter(ts.isFunctionLike) ?? [node]) as ts.FunctionLikeDeclaration[];
}

/** Whether something other than the function itself sets its signature. */
function followsContract(checker: ts.TypeChecker, node: Returning): boolean {
  if (node.body && getSiblings(checker, node).length > 1) return true;
  const { parent, name } = node;
  if (ts.isExpression(node) && hasCallableContext(node, checker.getContextualType(node))) return true;
  const member = ts.isPropertyDeclaration(parent) ? parent : node;
  const key = (member.name ?? name)?.getText() ?? "";
  if (ts.isObjectLiteralExpression(parent)) {
    const context = checker.getContextualType(parent)?.getNonNullableType();
    const declared = context?.getProperty(key);
    return declared ? declared.valueDeclaration !== node : context?.getStringIndexType() !== undefined;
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

function hasCallableContext(node: ts.Node, context: ts.Type | undefined): boolean {
  // A type that was inferred from the function itself is no contract.
  return (
    context
      ?.getNonNullableType()
      .getCallSignatures()
      .some(({ declaration }) => declaration !== node) ?? false
  );
}
