// Tells cheaply whether code may fail for want of an index signature. To ask the compiler for a file's errors costs a
// tenth of a typed lint, whereas typed rules have already resolved most of the types that this looks at.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getInstanceType } from "../../../src/analysis/classes/contracts.js";
import { findObstacles, isCurable } from "../../../src/analysis/types/assignability.js";
import {
  getIndexSignatures,
  getParameterType,
  getSameProperty,
  hasOwnStructure,
  isAny,
  isArrayOrTuple,
  isCallable,
} from "../../../src/analysis/types/predicates.js";
import { findWrittenTypes } from "../../../src/analysis/types/walk.js";
import { getCalleeSignatures } from "../../../src/analysis/usage/callees.js";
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
import { findTestedType, getFlowsAt, getObstacles, getOverloadParameters, getTypeParameterLists } from "./flows.js";

/** How many members, elements and calls down a signature is looked for. */
const MAX_DEPTH = 3;

/** Whether some value or type under `root` does not fit a place whose type has an index signature. */
export function mayHoldMismatch(program: ts.Program, root: ts.Node): boolean {
  return getAnswers(program)(root);
}

/** A statement's own file asks, and so does the file of each interface that it can see. */
const getAnswers = memoize((program: ts.Program) => memoize((root: ts.Node) => mayFail(program, root)));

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
    !fitsByParts(checker, value) &&
    fails(() => checker.getTypeAtLocation(value), getTarget(value));

  const failsInFlows = (place: ts.Node | undefined, target: ts.Type | undefined): boolean =>
    place !== undefined && target !== undefined && asks(target) && isCurable(getObstacles(getFlowsAt(checker, place)));

  function failsInCall(call: ts.CallExpression | ts.NewExpression): boolean {
    const given = call.arguments ?? [];
    const resolved = given.some(mayHoldInterface) ? checker.getResolvedSignature(call) : undefined;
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
      if (!mayHoldInterface(argument) || fitsByParts(checker, argument)) return false;
      const target = getParameterType(checker, resolved, index);
      // A function that is passed by name brings its own parameters, which may be the ones that ask.
      const isCallback =
        target !== undefined && !ts.isFunctionLike(argument) && isCallable(target.getNonNullableType());
      const callback = isCallback ? checker.getTypeAtLocation(argument) : undefined;
      if (target && callback && asks(callback))
        return findObstacles(checker, callback, target, true).blockers.length > 0;
      const asking = [target, ...siblings.map((sibling) => getParameterType(checker, sibling, index))].filter(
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
      const signature = checker.getResolvedSignature(node.expression);
      return isCollapsed(
        checker,
        signature && checker.getAwaitedType(signature.getReturnType()),
        signature?.declaration,
      );
    }
    if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isParameter(node))
      return node.type !== undefined && failsAt(node.initializer);
    if (ts.isReturnStatement(node) || ts.isArrowFunction(node)) {
      const value = ts.isReturnStatement(node) ? node.expression : ts.isBlock(node.body) ? undefined : node.body;
      const owner = ts.findAncestor(node, ts.isFunctionLike);
      if (!owner?.type || !hasModifier(owner, ts.SyntaxKind.AsyncKeyword))
        return owner?.type !== undefined && failsAt(value);
      const awaited = (type: ts.Type): ts.Type | undefined => checker.getAwaitedType(type);
      const result = value && mayHoldInterface(value) ? awaited(checker.getTypeFromTypeNode(owner.type)) : undefined;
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
    if (ts.isJsxAttribute(node))
      return (
        node.initializer !== undefined && ts.isJsxExpression(node.initializer) && failsAt(node.initializer.expression)
      );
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
    return ts.isJsxSpreadAttribute(node) && failsInFlows(node.parent.parent, checker.getContextualType(node.parent));
  }

  let isFound = false;
  walk(root, (node) => !(isFound ||= node.kind > ts.SyntaxKind.LastToken && failsIn(node)));
  return isFound;
}

/** Whether the value may be more than text, a number, markup or an empty literal. */
function mayHoldInterface(value: ts.Expression): boolean {
  if (ts.isObjectLiteralExpression(value))
    return value.properties.some(
      (property) => !ts.isPropertyAssignment(property) || mayHoldInterface(property.initializer),
    );
  if (ts.isArrayLiteralExpression(value)) return value.elements.some(mayHoldInterface);
  const isKeyword =
    value.kind <= ts.SyntaxKind.LastToken && !ts.isIdentifier(value) && value.kind !== ts.SyntaxKind.ThisKeyword;
  return !(
    isKeyword ||
    ts.isTemplateExpression(value) ||
    ts.isPrefixUnaryExpression(value) ||
    ts.isJsxElement(value) ||
    ts.isJsxSelfClosingElement(value)
  );
}

/** Whether each value in a literal fits its own place. To relate the whole to a large type of options costs far more. */
function fitsByParts(checker: ts.TypeChecker, literal: ts.Expression): boolean {
  const fits = (value: ts.Expression): boolean => {
    if (!mayHoldInterface(value) || fitsByParts(checker, value)) return true;
    const isPlain =
      ts.isIdentifier(value) ||
      isAccess(value) ||
      ts.isCallExpression(value) ||
      value.kind === ts.SyntaxKind.ThisKeyword;
    const type = isPlain ? checker.getTypeAtLocation(value) : undefined;
    if (!type) return false;
    if (
      !tsutils
        .unionConstituents(type)
        .some(({ flags }) => flags & (ts.TypeFlags.StructuredOrInstantiable & ~ts.TypeFlags.Union))
    )
      return true;
    const target = checker.getContextualType(value);
    return target !== undefined && checker.isTypeAssignableTo(type, target);
  };
  if (ts.isArrayLiteralExpression(literal)) return literal.elements.every(fits);
  return (
    ts.isObjectLiteralExpression(literal) &&
    literal.properties.every((member) =>
      ts.isPropertyAssignment(member)
        ? fits(member.initializer)
        : ts.isShorthandPropertyAssignment(member) && fits(member.name),
    )
  );
}

function isOverloaded(declaration: ts.Node): boolean {
  return !(declaration as ts.FunctionLikeDeclaration).body && !ts.isFunctionTypeNode(declaration);
}

/** Returns a function that tells whether a type has, within a few steps, a signature that an interface does not meet. */
const getSignatureTest = memoize((program: ts.Program): ((type: ts.Type) => boolean) => {
  const checker = program.getTypeChecker();
  const clearedDepths = new Map<ts.Type, number>();
  const asking = new Set<ts.Type>();
  function asks(type: ts.Type, depth: number): boolean {
    if (asking.has(type)) return true;
    if (!(type.flags & ts.TypeFlags.StructuredOrInstantiable) || depth <= (clearedDepths.get(type) ?? -1)) return false;
    clearedDepths.set(type, depth);
    const isAsking = asksUnseen(type, depth);
    if (isAsking) asking.add(type);
    return isAsking;
  }
  function asksUnseen(type: ts.Type, depth: number): boolean {
    if (type.isUnionOrIntersection()) return type.types.some((part) => asks(part, depth));
    if (type.flags & ts.TypeFlags.Instantiable)
      return asks(checker.getBaseConstraintOfType(type) ?? checker.getAnyType(), depth);
    const typeArguments = tsutils.isTypeReference(type) ? checker.getTypeArguments(type) : [];
    if (typeArguments.some((part) => depth > 0 && asks(part, depth - 1))) return true;
    // An instance is compared by its type arguments, and nothing but an instance has all its methods.
    const symbol = type.getSymbol();
    if (
      isArrayOrTuple(checker, type) ||
      (symbol &&
        (symbol.flags & ts.SymbolFlags.Class ||
          [...(symbol.members?.values() ?? [])].filter(isMethod).length > FEW_METHODS))
    )
      return false;
    if (
      checker
        .getIndexInfosOfType(type)
        .some(
          ({ keyType, type: value }) =>
            !isAny(value) || ((keyType.flags & ts.TypeFlags.String) === 0 && !type.getStringIndexType()),
        )
    )
      return true;
    if (depth === 0) return false;
    const signatures = type
      .getCallSignatures()
      .flatMap((signature) => [
        signature.getReturnType(),
        ...signature.parameters.map((each) => checker.getTypeOfSymbol(each)),
      ]);
    return (
      signatures.some((part) => asks(part, depth - 1)) ||
      type.getProperties().some((member) => asks(checker.getTypeOfSymbol(member), depth - 1))
    );
  }
  return (type) => asks(type, MAX_DEPTH);
});

const FEW_METHODS = 5;

function isMethod({ flags }: ts.Symbol): boolean {
  return (flags & ts.SymbolFlags.Method) !== 0;
}

/** How far into a cast's type a signature is looked for. Most casts are about something else, and must be cheap. */
const CAST_DEPTH = 2;

export function asksForSignature(checker: ts.TypeChecker, type: ts.Type, depth = CAST_DEPTH): boolean {
  return tsutils.unionConstituents(type).some((option) => {
    if (!hasOwnStructure(option)) return false;
    if (getIndexSignatures(checker, option).length > 0) return true;
    // A cast to a type with methods is not about the keys of plain data.
    if (
      !isArrayOrTuple(checker, option) &&
      option.getSymbol()?.name !== "Promise" &&
      option.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method)
    )
      return false;
    const typeArguments = tsutils.isTypeReference(option) ? checker.getTypeArguments(option) : [];
    const getParts = (): ts.Type[] => [
      ...typeArguments,
      ...(isArrayOrTuple(checker, option) ? [] : option.getProperties()).map((member) =>
        checker.getTypeOfSymbol(member),
      ),
    ];
    return depth > 0 && getParts().some((part) => asksForSignature(checker, part, depth - 1));
  });
}

/** Whether a type is `never` or `unknown` although its declaration does not say so: a conditional type has made it that. */
function isCollapsed(checker: ts.TypeChecker, type: ts.Type | undefined, declaration: ts.Node | undefined): boolean {
  const written =
    type && type.flags & (ts.TypeFlags.Never | ts.TypeFlags.Unknown)
      ? (declaration as ts.ParameterDeclaration | undefined)?.type
      : undefined;
  const isConditional = (part: ts.Type | undefined): boolean => part !== undefined && tsutils.isConditionalType(part);
  return (
    written !== undefined && [...findWrittenTypes(checker, [checker.getTypeFromTypeNode(written)])].some(isConditional)
  );
}
