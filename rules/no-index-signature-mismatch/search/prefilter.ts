// Tells cheaply whether code may fail for want of an index signature. To ask the compiler for a file's errors costs a
// tenth of a typed lint, whereas typed rules have already resolved most of the types that this looks at.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getInstanceType } from "../../../src/analysis/classes/contracts.js";
import { findObstacles, isCurable } from "../../../src/analysis/types/assignability.js";
import { getParameterType, getSameProperty, isCallable } from "../../../src/analysis/types/predicates.js";
import { findMentions } from "../../../src/analysis/types/type-parameters.js";
import { getCalleeSignatures } from "../../../src/analysis/usage/callees.js";
import { hasGenericKeys } from "../../../src/compiler/internals.js";
import { resolveCall } from "../../../src/compiler/signatures.js";
import {
  getHeritage,
  hasModifier,
  isAccess,
  isAssertion,
  isAssignment,
  isConstAssertion,
  skipParentheses,
  walk,
} from "../../../src/compiler/syntax.js";
import { memoize } from "../../../src/utils/memoize.js";
import { awaitsCollapsed, isCollapsed } from "./collapsed-types.js";
import { mayAskOfAttribute } from "./declared-props.js";
import { findTestedType, getFlowsAt, getObstacles, getOverloadParameters, getTypeParameterLists } from "./flows.js";
import { asksForSignature, getSignatureTest } from "./signature-targets.js";
import { fitsByParts, mayHoldInterface } from "./value-parts.js";

/** Whether some value or type under `root` does not fit a place whose type has an index signature. */
export function mayHoldMismatch(program: ts.Program, root: ts.Node): boolean {
  const answers = getAnswers(program);
  const answer =
    answers.get(root) ?? (!ts.findAncestor(root, (outer) => answers.get(outer) === false) && mayFail(program, root));
  answers.set(root, answer);
  return answer;
}

/** A statement's own file asks, and the file of each interface that it can see asks for parts of it. */
const getAnswers: (program: ts.Program) => Map<ts.Node, boolean> = memoize(() => new Map());

function mayFail(program: ts.Program, root: ts.Node): boolean {
  const checker = program.getTypeChecker();
  const asks = getSignatureTest(program);
  const fails = (getSource: () => ts.Type | undefined, target: ts.Type | undefined): boolean => {
    const source = target && asks(target) ? getSource() : undefined;
    return (
      source !== undefined && target !== undefined && findObstacles(checker, source, target, true).blockers.length > 0
    );
  };
  const failsAt = (
    value: ts.Expression | undefined,
    getTarget = (node: ts.Expression): ts.Type | undefined => checker.getContextualType(node),
  ): boolean =>
    value !== undefined &&
    mayHoldInterface(value) &&
    fails(() => (fitsByParts(program, value) ? undefined : checker.getTypeAtLocation(value)), getTarget(value));

  const failsInFlows = (place: ts.Node | undefined, target: ts.Type | undefined): boolean =>
    place !== undefined && target !== undefined && asks(target) && isCurable(getObstacles(getFlowsAt(checker, place)));

  /** To resolve a call relates all its arguments, and most callees show at a glance that they ask for no signature. */
  function mayAsk(signature: ts.Signature, call: ts.CallExpression | ts.NewExpression): boolean {
    return (call.arguments ?? []).some((argument, index) => {
      const target = mayHoldInterface(argument) ? getParameterType(checker, signature, index) : undefined;
      if (!target) return false;
      if (target.flags & ts.TypeFlags.Never || (signature.typeParameters && call.typeArguments)) return true;
      const isCallback = !ts.isFunctionLike(argument) && isCallable(target.getNonNullableType());
      const mayBeInferred = signature.typeParameters !== undefined && !isInferredFromItself(signature, index);
      return (mayBeInferred || isCallback || asks(target)) && !fitsByParts(program, argument);
    });
  }

  function failsInCall(call: ts.CallExpression | ts.NewExpression): boolean {
    const given = call.arguments ?? [];
    const isWorthResolving =
      given.some(mayHoldInterface) && getCalleeSignatures(checker, call).some((signature) => mayAsk(signature, call));
    const resolved = isWorthResolving ? resolveCall(checker, call) : undefined;
    if (!resolved) return false;
    const meetsNever = (argument: ts.Expression, index: number): boolean => {
      const target = getParameterType(checker, resolved, index);
      return (
        target !== undefined &&
        (target.flags & ts.TypeFlags.Never) !== 0 &&
        !(checker.getTypeAtLocation(argument).flags & ts.TypeFlags.Never) &&
        isCollapsed(checker, target, resolved.parameters[index]?.valueDeclaration)
      );
    };
    if (given.some(meetsNever)) return true;
    // Of overloads that all fail, the compiler keeps one, which need not be the one with the signature.
    const siblings =
      resolved.declaration && isOverloaded(resolved.declaration) ? getCalleeSignatures(checker, call) : [];
    return given.some((argument, index) => {
      if (fitsByParts(program, argument)) return false;
      const target = getParameterType(checker, resolved, index);
      // The compiler has related these to resolve the call, and remembers the answer.
      if (target && isName(argument) && checker.isTypeAssignableTo(checker.getTypeAtLocation(argument), target))
        return false;
      // A function that is passed by name brings its own parameters, which may be the ones that ask.
      const isCallback =
        target !== undefined && !ts.isFunctionLike(argument) && isCallable(target.getNonNullableType());
      const callback = isCallback ? checker.getTypeAtLocation(argument) : undefined;
      if (target && callback && asks(callback))
        return findObstacles(checker, callback, target, true).blockers.length > 0;
      const others = siblings.flatMap((sibling) => getParameterType(checker, sibling, index) ?? []);
      const asking = [target, ...others.filter((type) => !hasExcessKey(argument, type))].filter(
        (type) => type && asks(type),
      );
      const source = target && asking.length > 0 ? checker.getTypeAtLocation(argument) : undefined;
      return (
        source &&
        target &&
        !checker.isTypeAssignableTo(source, target) &&
        asking.some((type) => fails(() => source, type))
      );
    });
  }

  function failsInTypeArguments(node: ts.Node, typeArguments: readonly ts.TypeNode[]): boolean {
    if (typeArguments.every(({ kind }) => kind <= ts.SyntaxKind.LastToken)) return false;
    return getTypeParameterLists(checker, node).some((parameters) =>
      typeArguments.some((argument, index) => {
        const parameter = parameters[index];
        const getSource = (): ts.Type | undefined => {
          const type = checker.getTypeFromTypeNode(argument);
          // No interface stands in such a type yet, and to relate it is costly.
          if (hasGenericKeys(type)) return undefined;
          return type.flags & ts.TypeFlags.Object || type.isUnionOrIntersection() || type.isTypeParameter()
            ? type
            : undefined;
        };
        const constraint = parameter && checker.getBaseConstraintOfType(parameter);
        return constraint && asksForSignature(checker, constraint) && fails(getSource, constraint);
      }),
    );
  }

  function failsInHeritage(node: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): boolean {
    const hasSignature = node.members.some(ts.isIndexSignatureDeclaration);
    if (!hasSignature && !node.heritageClauses) return false;
    const own = ts.isClassLike(node) ? getInstanceType(checker, node) : checker.getTypeAtLocation(node);
    const bases = getHeritage(node).map((base) => checker.getTypeAtLocation(base));
    return [...node.members].some((element) => {
      const member =
        element.name && !hasModifier(element, ts.SyntaxKind.StaticKeyword) && checker.getSymbolAtLocation(element.name);
      const getTargets = (symbol: ts.Symbol): (ts.Type | undefined)[] => [
        own.getStringIndexType(),
        ...bases
          .map((base) => getSameProperty(checker, base, symbol))
          .map((other) => other && checker.getTypeOfSymbol(other)),
      ];
      return member && getTargets(member).some((target) => fails(() => checker.getTypeOfSymbol(member), target));
    });
  }

  function failsIn(node: ts.Node): boolean {
    const { typeArguments } = node as ts.NodeWithTypeArguments;
    if (typeArguments && failsInTypeArguments(node, typeArguments)) return true;
    if (ts.isCallOrNewExpression(node)) return failsInCall(node);
    if (ts.isAwaitExpression(node) && ts.isCallExpression(node.expression) && !ts.isExpressionStatement(node.parent)) {
      return awaitsCollapsed(checker, node.expression);
    }
    if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node))
      return node.type !== undefined && failsAt(node.initializer);
    if (ts.isReturnStatement(node) || ts.isArrowFunction(node)) {
      const value = ts.isReturnStatement(node) ? node.expression : ts.isBlock(node.body) ? undefined : node.body;
      const owner = ts.findAncestor(node, ts.isFunctionLike);
      if (!owner?.type || !hasModifier(owner, ts.SyntaxKind.AsyncKeyword))
        return owner?.type !== undefined && failsAt(value);
      const awaited = (type: ts.Type): ts.Type | undefined => checker.getAwaitedType(type);
      const result =
        value && !fitsByParts(program, value) ? awaited(checker.getTypeFromTypeNode(owner.type)) : undefined;
      return fails(() => value && awaited(checker.getTypeAtLocation(value)), result);
    }
    if (isAssignment(node)) return failsAt(node.right, () => checker.getTypeAtLocation(node.left));
    if (ts.isSatisfiesExpression(node)) return failsAt(node.expression);
    if (isAssertion(node) && !isConstAssertion(node) && !isAssertion(skipParentheses(node.expression))) {
      const asserted = checker.getTypeFromTypeNode(node.type);
      // An assertion may as well go from the wider type to the narrower.
      return (
        asksForSignature(checker, asserted) &&
        failsAt(node.expression, () => asserted) &&
        !checker.isTypeAssignableTo(asserted, checker.getTypeAtLocation(node.expression))
      );
    }
    if (ts.isJsxAttribute(node)) {
      const value = node.initializer && ts.isJsxExpression(node.initializer) ? node.initializer.expression : undefined;
      return (
        value !== undefined &&
        mayHoldInterface(value) &&
        mayAskOfAttribute(program, node) &&
        !fitsByParts(program, value) &&
        fails(() => checker.getTypeAtLocation(value), checker.getContextualType(value))
      );
    }
    if (ts.isYieldExpression(node))
      return node.asteriskToken
        ? ts.findAncestor(node, ts.isFunctionLike)?.type !== undefined
        : failsAt(node.expression);
    if (ts.isTypeParameterDeclaration(node) && node.constraint && node.default) {
      const fallback = node.default;
      return fails(() => checker.getTypeFromTypeNode(fallback), checker.getTypeFromTypeNode(node.constraint));
    }
    if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node)) return failsInHeritage(node);
    if (ts.isFunctionDeclaration(node) && !node.body)
      return getOverloadParameters(checker, node).some(({ type, taken }) =>
        fails(() => checker.getTypeFromTypeNode(type), taken),
      );
    if (ts.isTypePredicateNode(node)) return failsInFlows(node.type, findTestedType(checker, node));
    return (
      ts.isJsxSpreadAttribute(node) &&
      mayAskOfAttribute(program, node) &&
      failsInFlows(node.parent.parent, checker.getContextualType(node.parent))
    );
  }

  const answers = getAnswers(program);
  let isFound = false;
  walk(
    root,
    (node) => node.kind > ts.SyntaxKind.LastToken && answers.get(node) !== false && !(isFound ||= failsIn(node)),
  );
  return isFound;
}

/** Whether the parameter is `value: T`, and nothing else has a say in `T`. It then asks only for a plain constraint. */
function isInferredFromItself({ declaration }: ts.Signature, index: number): boolean {
  if (!declaration || ts.isJSDocSignature(declaration)) return false;
  const { type, dotDotDotToken } = declaration.parameters[index] ?? {};
  const [parameter, other] = declaration.typeParameters ?? [];
  if (!parameter || other || dotDotDotToken) return false;
  const mentions = declaration.parameters.flatMap((each) => findMentions(parameter, each));
  return mentions.length === 1 && mentions[0] === type && findMentions(parameter, parameter).length === 0;
}

/** No signature would make the literal fit such an overload. */
function hasExcessKey(value: ts.Expression, target: ts.Type): boolean {
  const type = target.getNonNullableType();
  const isClosed =
    tsutils.intersectionConstituents(type).every(tsutils.isObjectType) &&
    type.getProperties().length > 0 &&
    !type.getStringIndexType();
  return (
    isClosed &&
    ts.isObjectLiteralExpression(value) &&
    value.properties.some(({ name }) => name && ts.isIdentifier(name) && !type.getProperty(name.text))
  );
}

function isName(value: ts.Node): boolean {
  return ts.isIdentifier(value) || isAccess(value) || value.kind === ts.SyntaxKind.ThisKeyword;
}

function isOverloaded(declaration: ts.Node): boolean {
  return !(declaration as ts.FunctionLikeDeclaration).body && !ts.isFunctionTypeNode(declaration);
}
