// The places at which code has a type, paired between the two programs of a trial.
import ts from "typescript";
import { getMemberAt } from "../../analysis/usage/reach.js";
import { resolveCall } from "../../compiler/signatures.js";
import {
  findAll,
  getCallOf,
  getNodeAt,
  getStatementAt,
  isAccess,
  isAssertion,
  isConstAssertion,
  isDeclaredName,
  walk,
  withReceiver,
} from "../../compiler/syntax.js";
import { memoize } from "../../utils/memoize.js";
import type { Trial } from "../trial.js";
import { withoutForwarding } from "./types/forwarded-types.js";
import type { TypeIdentity } from "./types/identity.js";

const LONG_CHAIN = 12;

/** The nodes under `root` whose types tell whether it changed. All other expressions end up in one of these. */
export function getObservedNodes(root: ts.Node): ts.Node[] {
  const observed: ts.Node[] = [];
  walk(root, (node) => {
    if (ts.isImportDeclaration(node) || ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) return false;
    if (getAnchor(node) !== undefined && isObserved(node) && !isInsideLongChain(node)) observed.push(node);
    observed.push(...getDocumentedTypes(node));
    return true;
  });
  return observed;
}

/**
 * The callees, tags and names of types under `root` that stand for something which differs, and the calls whose parameters do.
 * No type need change there, but a value that another fix changes may be checked against them.
 */
export function findDifferingMentions(trial: Trial, identity: TypeIdentity, root: ts.Node): ts.Node[] {
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const isMention = (node: ts.Node): node is ts.MemberName => {
    if (!ts.isMemberName(node)) return false;
    const { parent } = withReceiver(node);
    const isTag = ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent);
    const isTypeName = (ts.isTypeNode(parent) || ts.isQualifiedName(parent)) && !isDeclaredName(node);
    return isTag || isTypeName || getCallOf(withReceiver(node)) !== undefined;
  };
  const takesOtherTypes = (call: ts.CallLikeExpression): boolean => {
    const counterpart = getCounterpart(trial, call) as ts.CallLikeExpression | undefined;
    const listTaken = (checker: ts.TypeChecker, node: ts.CallLikeExpression): ts.Type[] =>
      resolveCall(checker, node)?.parameters.map((parameter) => checker.getTypeOfSymbol(parameter)) ?? [];
    const [before, after] = counterpart ? [listTaken(oldChecker, call), listTaken(newChecker, counterpart)] : [[], []];
    return before.some((type, index) => !after[index] || !identity.isSameType(type, after[index]));
  };
  const mentions = withoutForwarding(root, identity.isForwarding).flatMap((part) => findAll(part, isMention));
  const names = mentions.filter((name) => {
    const counterpart = getCounterpart(trial, name);
    return (
      counterpart &&
      !identity.isSameSymbol(oldChecker.getSymbolAtLocation(name), newChecker.getSymbolAtLocation(counterpart))
    );
  });
  return [...names, ...findAll(root, ts.isCallOrNewExpression).filter(takesOtherTypes)];
}

/** In JavaScript, the types that the tags of a node's comment give. */
function getDocumentedTypes(node: ts.Node): ts.Node[] {
  const comments = node.flags & ts.NodeFlags.JavaScriptFile ? (node as { jsDoc?: ts.JSDoc[] }).jsDoc : undefined;
  return (comments ?? [])
    .flatMap((comment) => findAll(comment, ts.isJSDocTypeExpression).map(({ type }) => type))
    .filter(isWrittenType);
}

function isObserved(node: ts.Node): boolean {
  if (ts.isDecorator(node)) return false;
  if (isWrittenType(node)) return isOutermostType(node) || isTypeArgument(node);
  if (!ts.isIdentifier(node) && !ts.isPrivateIdentifier(node))
    return !ts.isElementAccessExpression(node) || !getCallOf(node);
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return parent.name !== node || !getCallOf(parent);
  if ((parent as ts.NamedDeclaration).name === node) {
    return (
      ts.isVariableDeclaration(parent) ||
      ts.isBindingElement(parent) ||
      ts.isParameter(parent) ||
      ts.isPropertyDeclaration(parent) ||
      ts.isPropertySignature(parent) ||
      ts.isShorthandPropertyAssignment(parent) ||
      ts.isTypeAliasDeclaration(parent) ||
      ts.isInterfaceDeclaration(parent)
    );
  }
  const isTypeName = ts.isTypeNode(parent) || ts.isQualifiedName(parent);
  const isTag = ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent);
  const isKey = ts.isBindingElement(parent) && parent.propertyName === node;
  return !isTypeName && !isTag && !isKey && !ts.isImportClause(parent) && !getCallOf(node);
}

/**
 * The compiler checks a chain of accesses anew for each link that it is asked about. A link far from both ends is neither
 * stored nor written, and a change in its type shows at the end.
 */
function isInsideLongChain(node: ts.Node): boolean {
  const link = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
  const isReceiver = (each: ts.Node): boolean => isAccess(each.parent) && each.parent.expression === each;
  if (!isReceiver(link) || !isReceiver(link.parent)) return false;
  let length = 0;
  for (let inner = link; isAccess(inner) && length < LONG_CHAIN; inner = inner.expression) length += 1;
  return length === LONG_CHAIN;
}

/** The name of a field that is quoted or computed. */
function isOtherFieldName(node: ts.Node): boolean {
  return !ts.isSourceFile(node) && ts.isPropertyDeclaration(node.parent) && node.parent.name === node;
}

/** No name shows the type of such a parameter. */
function isPatternWithDefault(node: ts.Node): boolean {
  const isPattern = ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node);
  return isPattern && ts.isParameter(node.parent) && !node.parent.type && node.parent.initializer !== undefined;
}

function isWrittenType(node: ts.Node): boolean {
  return (
    ts.isTypeNode(node) &&
    node.kind > ts.SyntaxKind.LastToken &&
    !ts.isFunctionLike(node) &&
    !ts.isTypePredicateNode(node)
  );
}

/** Where no name shows a written type: a base, a constraint, a branch of a generic type, a pattern, a `satisfies`, a cast. */
function isOutermostType({ parent }: ts.Node): boolean {
  const { name } = parent as ts.NamedDeclaration;
  return (
    ts.isHeritageClause(parent) ||
    ts.isTypeParameterDeclaration(parent) ||
    ts.isConditionalTypeNode(parent) ||
    ts.isMappedTypeNode(parent) ||
    ts.isSatisfiesExpression(parent) ||
    ts.isJSDocTypeExpression(parent) ||
    (isAssertion(parent) && !isConstAssertion(parent)) ||
    ts.isTypePredicateNode(parent) ||
    (name !== undefined && !ts.isMemberName(name) && !ts.isFunctionLike(parent))
  );
}

/** One of a call, a tag or a base. It shows where a change goes, also if what takes it has no type yet. */
export function isTypeArgument(node: ts.Node): boolean {
  return ts.isTypeNode(node) && (ts.isCallLikeExpression(node.parent) || ts.isExpressionWithTypeArguments(node.parent));
}

/** A character that belongs to the node itself, so that no edit around or inside it moves it out of the node. */
function getAnchor(node: ts.Node): number | undefined {
  if (
    ts.isMemberName(node) ||
    ts.isCallOrNewExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isNonNullExpression(node)
  )
    return node.end - 1;
  if (
    ts.isTaggedTemplateExpression(node) ||
    ts.isJsxOpeningLikeElement(node) ||
    node.kind === ts.SyntaxKind.ThisKeyword
  )
    return node.end - 1;
  if (ts.isExportAssignment(node) || ts.isAwaitExpression(node) || isOtherFieldName(node) || isPatternWithDefault(node))
    return node.getStart();
  if (isWrittenType(node)) return isOutermostType(node) || isTypeArgument(node) ? node.getStart() : undefined;
  if (ts.isDecorator(node)) return node.getStart();
  if (ts.isArrowFunction(node)) return node.equalsGreaterThanToken.end - 1;
  return ts.isFunctionLike(node) ? node.parameters.pos - 1 : undefined;
}

function getKey(node: ts.Node, anchor: number): number {
  return anchor * ts.SyntaxKind.Count + node.kind;
}

const getNodesByAnchor = memoize((part: ts.Node): ReadonlyMap<number, ts.Node> => {
  const nodes = new Map<number, ts.Node>();
  walk(part, (node) => {
    const anchor = getAnchor(node);
    if (anchor !== undefined) nodes.set(getKey(node, anchor), node);
  });
  return nodes;
});

/** The same name, call or function in the rewritten program, unless an edit replaced it. */
export function getCounterpart(trial: Trial, node: ts.Node): ts.Node | undefined {
  const file = node.getSourceFile();
  const anchor = getAnchor(node);
  if (anchor === undefined) return undefined;
  if (!trial.isEdited(file)) return node;
  const position = trial.positionAfter(file, anchor);
  const statement = position === undefined ? undefined : getStatementAt(trial.fileAfter(file), position);
  if (position === undefined || !statement) return undefined;
  const part = getMemberAt(statement, { pos: position, end: position + 1 }) ?? statement;
  return getNodesByAnchor(part).get(getKey(node, position));
}

/** The written type that stands in the rewritten program where this one, or this name of one, stood. */
export function findReplacedType(trial: Trial, node: ts.Node): ts.Node | undefined {
  if (!ts.isTypeNode(node) && !ts.isTypeReferenceNode(node.parent)) return undefined;
  const file = node.getSourceFile();
  const [previous, end] = [trial.positionAfter(file, node.getStart() - 1), trial.positionAfter(file, node.end)];
  const first = previous === undefined ? undefined : getNodeAt(trial.fileAfter(file), previous + 1);
  return ts.findAncestor(first, (outer) => ts.isTypeNode(outer) && outer.end === end);
}

/** The type of a node; for a function, what it returns. */
export function getObservedType(checker: ts.TypeChecker, node: ts.Node): ts.Type | undefined {
  return getObservedTypes(checker)(node);
}

/** The checker works the type of an expression out anew on each request, and each proof asks for those of the unedited file. */
const getObservedTypes = memoize((checker: ts.TypeChecker) => memoize((node: ts.Node) => observe(checker, node)));

function observe(checker: ts.TypeChecker, node: ts.Node): ts.Type | undefined {
  if (ts.isExportAssignment(node)) return checker.getWidenedType(checker.getTypeAtLocation(node.expression));
  return ts.isFunctionLike(node)
    ? checker.getSignatureFromDeclaration(node)?.getReturnType()
    : checker.getTypeAtLocation(node);
}

export function isMemberRead(node: ts.Node): boolean {
  const { parent } = node;
  return (
    isAccess(node) || ((ts.isPropertyAccessExpression(parent) || ts.isBindingElement(parent)) && parent.name === node)
  );
}

/** Each `satisfies` that the edits write into the declaration of a subject, and whose value keeps its own type. */
export function findNewChecks(trial: Trial, subject: ts.Node): ts.SatisfiesExpression[] {
  const counterpart = getCounterpart(trial, subject);
  const declaration = counterpart && isDeclaredName(counterpart) ? counterpart.parent : counterpart;
  return (declaration ? findAll(declaration, ts.isSatisfiesExpression) : []).filter(
    ({ type, parent }) =>
      trial.positionBefore(type.getSourceFile(), type.pos - 1).isNew &&
      (!isAssertion(parent) || isConstAssertion(parent)),
  );
}
