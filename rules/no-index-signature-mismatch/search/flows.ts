// From the place of a compiler error to the types that meet there.
import ts from "typescript";
import {
  findObstacles,
  mergeObstacles,
  type Obstacles,
  pickClosest,
} from "../../../src/analysis/types/assignability.js";
import {
  getParameterType,
  getSameProperty,
  getSignatureFor,
  resolveAlias,
} from "../../../src/analysis/types/predicates.js";
import { getCalleeSignatures } from "../../../src/analysis/usage/callees.js";
import { resolveCall } from "../../../src/compiler/signatures.js";
import {
  getHeritage,
  getReturnStatements,
  hasModifier,
  isAssertion,
  isAssignment,
  isDeclaredName,
  skipParentheses,
} from "../../../src/compiler/syntax.js";

/** A value or a type that is handed to a place which asks for another type. */
export interface Flow {
  /** The expression or the type argument. */
  use: ts.Node;
  source: ts.Type;
  obstacles: Obstacles;
}

export function getObstacles(flows: readonly Flow[]): Obstacles {
  return mergeObstacles(flows.map(({ obstacles }) => obstacles));
}

/** The flows that an error on `node` can be about: the innermost in which an index signature is missing. */
export function findFlows(checker: ts.TypeChecker, node: ts.Node): Flow[] {
  for (let inner = node; !ts.isSourceFile(inner) && !ts.isBlock(inner); inner = inner.parent) {
    const flows = getFlowsAt(checker, inner);
    if (flows.some(({ obstacles }) => obstacles.blockers.length > 0)) return flows;
    if (ts.isStatement(inner)) break;
  }
  return [];
}

function createFlow(checker: ts.TypeChecker, use: ts.Node, target: ts.Type | undefined): Flow[] {
  if (!target) return [];
  const source =
    ts.isTypeNode(use) && !ts.isExpression(use) ? checker.getTypeFromTypeNode(use) : checker.getTypeAtLocation(use);
  return [{ use, source, obstacles: findObstacles(checker, source, target) }];
}

export function getFlowsAt(checker: ts.TypeChecker, node: ts.Node): Flow[] {
  if (isDeclaredName(node)) return [];
  const { parent } = node;
  const inContext = (value: ts.Expression | undefined): Flow[] =>
    value ? createFlow(checker, value, checker.getContextualType(value)) : [];
  const typeArguments = (parent as ts.NodeWithTypeArguments).typeArguments;
  if (typeArguments?.includes(node as ts.TypeNode)) return getTypeArgumentFlows(checker, parent, typeArguments);
  if (ts.isTypeParameterDeclaration(parent) && parent.default === node) {
    return createFlow(checker, node, parent.constraint && checker.getTypeFromTypeNode(parent.constraint));
  }
  if (ts.isCallOrNewExpression(parent) && parent.expression !== node) return getArgumentFlows(checker, parent);
  if (ts.isCallOrNewExpression(node)) {
    const flows = getArgumentFlows(checker, node);
    if (flows.length > 0) return flows;
  }
  if (isAssertion(node) || ts.isSatisfiesExpression(node)) {
    const flows = createFlow(checker, node.expression, checker.getTypeFromTypeNode(node.type));
    if (getObstacles(flows).blockers.length > 0) return flows;
  }
  if (isAssignment(node)) return createFlow(checker, node.right, checker.getTypeAtLocation(node.left));
  if (ts.isReturnStatement(node)) return getReturnFlows(checker, node.expression);
  if (ts.isArrowFunction(parent) && parent.body === node) return getReturnFlows(checker, node as ts.Expression);
  if (ts.isTypePredicateNode(parent) && parent.type === node)
    return createFlow(checker, node, findTestedType(checker, parent));
  if (ts.isForOfStatement(parent) && parent.initializer === node)
    return getElementFlows(checker, parent.expression, checker.getTypeAtLocation(node));
  if (ts.isYieldExpression(parent) && parent.asteriskToken && ts.isExpression(node)) {
    const result = ts.findAncestor(parent, ts.isFunctionLike)?.type;
    const [yielded] = result && ts.isTypeReferenceNode(result) ? (result.typeArguments ?? []) : [];
    return getElementFlows(checker, node, yielded && checker.getTypeFromTypeNode(yielded));
  }
  if (ts.isPropertyAccessExpression(parent) && parent.expression === node && ts.isCallExpression(parent.parent)) {
    const self = resolveCall(checker, parent.parent)?.thisParameter;
    return createFlow(checker, node, self && checker.getTypeOfSymbol(self));
  }
  if (ts.isFunctionDeclaration(node) && !node.body)
    return getOverloadParameters(checker, node).flatMap(({ type, taken }) => createFlow(checker, type, taken));
  if (ts.isShorthandPropertyAssignment(node)) return inContext(node.name);
  if (ts.isJsxAttribute(node))
    return node.initializer && ts.isJsxExpression(node.initializer) ? inContext(node.initializer.expression) : [];
  if (ts.isJsxOpeningLikeElement(node))
    return createFlow(checker, node.attributes, checker.getContextualType(node.attributes));
  if (ts.isClassElement(node) || ts.isTypeElement(node)) {
    const flows = getOverrideFlows(checker, node);
    if (getObstacles(flows).blockers.length > 0) return flows;
  }
  if (ts.isInterfaceDeclaration(node) || ts.isClassLike(node))
    return [...node.members].flatMap((member) => getOverrideFlows(checker, member));
  if (ts.isMethodDeclaration(node) && node.body) {
    return getReturnStatements(node.body).flatMap(({ expression }) => getReturnFlows(checker, expression));
  }
  const { initializer } = node as { initializer?: ts.Node };
  if (initializer && ts.isExpression(initializer)) return inContext(initializer);
  return ts.isExpression(node) ? inContext(node) : [];
}

function getReturnFlows(checker: ts.TypeChecker, value: ts.Expression | undefined): Flow[] {
  const target = value && checker.getContextualType(value);
  if (!value || !target) return [];
  const owner = ts.findAncestor(value.parent, ts.isFunctionLike);
  if (!owner || !hasModifier(owner, ts.SyntaxKind.AsyncKeyword)) return getBranchFlows(checker, value, target);
  const source = checker.getTypeAtLocation(value);
  const awaited = (type: ts.Type): ts.Type => checker.getAwaitedType(type) ?? type;
  return [{ use: value, source, obstacles: findObstacles(checker, awaited(source), awaited(target)) }];
}

/** The flow of a value, or those of its branches, so that a fix at the use lands on the part that needs it. */
function getBranchFlows(checker: ts.TypeChecker, value: ts.Expression, target: ts.Type | undefined): Flow[] {
  const node = skipParentheses(value);
  if (ts.isSpreadElement(node)) return getElementFlows(checker, node.expression, target);
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].flatMap((branch) => getBranchFlows(checker, branch, target));
  return createFlow(checker, value, target);
}

function getElementFlows(checker: ts.TypeChecker, list: ts.Expression, target: ts.Type | undefined): Flow[] {
  const source = checker.getTypeAtLocation(list);
  const element = source.getNumberIndexType();
  return element && target ? [{ use: list, source, obstacles: findObstacles(checker, element, target) }] : [];
}

/** The parameters of an overload go to those of the implementation. */
export function getOverloadParameters(
  checker: ts.TypeChecker,
  overload: ts.FunctionDeclaration,
): { type: ts.TypeNode; taken: ts.Type }[] {
  const siblings = (overload.name && checker.getSymbolAtLocation(overload.name)?.declarations) ?? [];
  const implementation = siblings.filter(ts.isFunctionDeclaration).find(({ body }) => body);
  return overload.parameters.flatMap(({ type }, index) => {
    const taken = implementation?.parameters[index];
    return type && taken ? [{ type, taken: checker.getTypeAtLocation(taken) }] : [];
  });
}

export function findTestedType(
  checker: ts.TypeChecker,
  { parent, parameterName }: ts.TypePredicateNode,
): ts.Type | undefined {
  const tested = (parent as ts.SignatureDeclaration).parameters.find(
    ({ name }) => name.getText() === parameterName.getText(),
  );
  return tested && checker.getTypeAtLocation(tested);
}

/** The compiler stops at the first wrong argument, so the others must be cured along with it. */
function getArgumentFlows(checker: ts.TypeChecker, call: ts.CallExpression | ts.NewExpression): Flow[] {
  const given = call.arguments ?? [];
  const resolved = resolveCall(checker, call);
  const options = [...getCalleeSignatures(checker, call), ...(resolved ? [resolved] : [])].map((signature) => {
    const targets = given.map((_, index) => getParameterType(checker, signature, index));
    if (targets.includes(undefined)) return [];
    return given.flatMap((argument, index) => getBranchFlows(checker, argument, targets[index]));
  });
  return (
    pickClosest(
      options.filter((flows) => getObstacles(flows).blockers.length > 0),
      getObstacles,
    ) ?? []
  );
}

/** The lists of type parameters that the type arguments of `node` may be for. */
export function getTypeParameterLists(checker: ts.TypeChecker, node: ts.Node): (readonly ts.Type[])[] {
  const name = ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isImportTypeNode(node)
      ? node.qualifier
      : ts.isExpressionWithTypeArguments(node)
        ? node.expression
        : undefined;
  const symbol = name && checker.getSymbolAtLocation(name);
  const declared = ((symbol && resolveAlias(checker, symbol).declarations) ?? [])
    .filter(
      (declaration) =>
        ts.isTypeAliasDeclaration(declaration) || ts.isInterfaceDeclaration(declaration) || ts.isClassLike(declaration),
    )
    .map(({ typeParameters = [] }) => typeParameters.map((parameter) => checker.getTypeAtLocation(parameter)));
  if (declared.length > 0 || ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node)) return declared;
  const signatures = ts.isTypeQueryNode(node)
    ? checker.getTypeAtLocation(node.exprName).getCallSignatures()
    : getCalleeSignatures(checker, node);
  return signatures.map(({ typeParameters = [] }) => typeParameters);
}

function getTypeArgumentFlows(checker: ts.TypeChecker, node: ts.Node, typeArguments: readonly ts.TypeNode[]): Flow[] {
  const options = getTypeParameterLists(checker, node).map((parameters) =>
    typeArguments.flatMap((argument, index) => createFlow(checker, argument, parameters[index])),
  );
  return (
    pickClosest(
      options.filter((flows) => getObstacles(flows).blockers.length > 0),
      getObstacles,
    ) ?? []
  );
}

/** A member must fit the member that it overrides, and any index signature of its owner. */
function getOverrideFlows(checker: ts.TypeChecker, member: ts.ClassElement | ts.TypeElement): Flow[] {
  const { name } = member;
  const symbol = name && checker.getSymbolAtLocation(name);
  if (!symbol) return [];
  const owner = member.parent;
  const bases = getHeritage(owner).map((base) => checker.getTypeAtLocation(base));
  const overridden = bases
    .flatMap((base) => getSameProperty(checker, base, symbol) ?? [])
    .map((property) => checker.getTypeOfSymbol(property));
  const covering = getSignatureFor(checker, checker.getTypeAtLocation(owner), symbol)?.type;
  const source = checker.getTypeOfSymbol(symbol);
  const use = (member as ts.PropertySignature).type ?? name;
  return [...overridden, ...(covering ? [covering] : [])].map((target) => ({
    use,
    source,
    obstacles: findObstacles(checker, source, target),
  }));
}
