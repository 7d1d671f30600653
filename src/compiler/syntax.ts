import ts from "typescript";
import { append } from "../utils/collections.js";
import { memoize } from "../utils/memoize.js";

/** Visits `root` and all below it in source order, without recursion. Return `false` to skip a node's children. */
export function walk(root: ts.Node, visit: (node: ts.Node) => unknown): void {
  const pending = [root];
  const children: ts.Node[] = [];
  const collect = (child: ts.Node): void => void children.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false || node.kind <= ts.SyntaxKind.LastToken) continue;
    ts.forEachChild(node, collect);
    for (let child = children.pop(); child; child = children.pop()) pending.push(child);
  }
}

export function findAll<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  walk(root, (node) => {
    if (test(node)) found.push(node);
  });
  return found;
}

const getNodesByKind = memoize((file: ts.SourceFile): readonly ts.Node[][] => {
  const byKind = new Map<ts.SyntaxKind, ts.Node[]>();
  walk(file, (node) => {
    if (node.kind > ts.SyntaxKind.LastToken) append(byKind, node.kind, node);
  });
  return [...byKind.values()];
});

/** The nodes of a file that pass `test`, which must look at their kind alone. All rules share one walk. */
export function getNodes<Found extends ts.Node>(file: ts.SourceFile, test: (node: ts.Node) => node is Found): Found[] {
  const groups = getNodesByKind(file).filter((group) => group[0] && test(group[0])) as Found[][];
  const nodes = ([] as Found[]).concat(...groups);
  return groups.length > 1 ? nodes.sort((left, right) => left.pos - right.pos) : nodes;
}

export type Name = ts.Identifier | ts.PrivateIdentifier | ts.StringLiteralLike;

const namesByText = new WeakMap<ts.SourceFile, ReadonlyMap<string, Name[]>>();

function indexNames(file: ts.SourceFile): ReadonlyMap<string, Name[]> {
  const byText = new Map<string, Name[]>();
  walk(file, (node) => {
    const isKey =
      ts.isStringLiteralLike(node) &&
      (ts.isElementAccessExpression(node.parent) || ts.isIndexedAccessTypeNode(node.parent.parent));
    if (isKey || ts.isMemberName(node)) append(byText, node.text, node);
  });
  namesByText.set(file, byText);
  return byText;
}

/** Every identifier, and every string in brackets, that reads `text`. A file is indexed once it holds a text that is sought. */
export function getNames(file: ts.SourceFile, text: string): readonly Name[] {
  const byText = namesByText.get(file) ?? (file.text.includes(text) ? indexNames(file) : undefined);
  return byText?.get(text) ?? [];
}

/** The innermost node whose text holds `position`. */
export function getNodeAt(file: ts.SourceFile, position: number): ts.Node {
  const holds = (node: ts.Node): ts.Node | undefined =>
    node.pos <= position && position < node.end && node.getStart(file) <= position ? node : undefined;
  let node: ts.Node = file;
  for (let child = ts.forEachChild(node, holds); child; child = ts.forEachChild(node, holds)) node = child;
  return node;
}

/** For the name in `object.name` the whole access, and else the node. */
export function withReceiver(node: ts.Node): ts.Node {
  return ts.isPropertyAccessExpression(node.parent) && node.parent.name === node ? node.parent : node;
}

/** The node at the same place in a program's own copy of its file. */
export function findSameNode(program: ts.Program, node: ts.Node): ts.Node | undefined {
  const file = program.getSourceFile(node.getSourceFile().fileName);
  if (!file || file === node.getSourceFile()) return file && node;
  return ts.findAncestor(getNodeAt(file, node.getStart()), ({ kind, end }) => kind === node.kind && end === node.end);
}

/** The top-level statement whose text, leading comments included, holds `position`. */
export function getStatementAt({ statements }: ts.SourceFile, position: number): ts.Statement | undefined {
  for (let low = 0, high = statements.length - 1; low <= high;) {
    const middle = (low + high) >> 1;
    const statement = statements[middle];
    if (!statement || position < statement.pos) high = middle - 1;
    else if (position >= statement.end) low = middle + 1;
    else return statement;
  }
  return undefined;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** For two nodes of one file. */
export function overlaps(one: ts.Node, other: ts.Node): boolean {
  return one.pos < other.end && other.pos < one.end;
}

/** Whether the node is the name that a declaration gives, rather than a use of one. */
export function isDeclaredName(node: ts.Node): boolean {
  if (ts.isSourceFile(node)) return false;
  const { parent } = node;
  const isUse = ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAccessExpression(parent);
  return (parent as ts.NamedDeclaration).name === node && !isUse;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false);
}

export function isPrivate(member: ts.ClassElement): boolean {
  return (
    hasModifier(member, ts.SyntaxKind.PrivateKeyword) ||
    (member.name !== undefined && ts.isPrivateIdentifier(member.name))
  );
}

export function isAssertion(node: ts.Node): node is ts.AssertionExpression {
  return ts.isAsExpression(node) || ts.isTypeAssertionExpression(node);
}

export function isConstAssertion(node: ts.Node): boolean {
  return isAssertion(node) && ts.isConstTypeReference(node.type);
}

export type Wrapper =
  ts.ParenthesizedExpression | ts.AssertionExpression | ts.NonNullExpression | ts.SatisfiesExpression;

/** Whether the node is syntax around a value that does nothing at run time. */
export function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    isAssertion(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

export function skipWrappers(node: ts.Expression): ts.Expression {
  while (isWrapper(node)) node = node.expression;
  return node;
}

export function skipParentheses(node: ts.Expression): ts.Expression {
  while (ts.isParenthesizedExpression(node)) node = node.expression;
  return node;
}

/** The outermost parentheses around `node`, or the node itself. */
export function withParentheses(node: ts.Node): ts.Node {
  while (ts.isParenthesizedExpression(node.parent)) node = node.parent;
  return node;
}

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
    node.operatorToken.kind <= ts.SyntaxKind.LastAssignment
  );
}

/** The call of which `node` is the callee. */
export function getCallOf(node: ts.Node): ts.CallExpression | ts.NewExpression | undefined {
  let callee = node;
  while (ts.isParenthesizedExpression(callee.parent) || ts.isNonNullExpression(callee.parent)) callee = callee.parent;
  return ts.isCallOrNewExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}

/** Whether a node is the tag of an element such as `<div>`, which names no component. */
export function isIntrinsicTag(node: ts.Node): boolean {
  return ts.isJsxOpeningLikeElement(node) && ts.isIdentifier(node.tagName) && /^[a-z]/.test(node.tagName.text);
}

/** The `return` statements of the function itself, without those of functions inside it. */
export function getReturnStatements(body: ts.Node): ts.ReturnStatement[] {
  const returns: ts.ReturnStatement[] = [];
  walk(body, (node) => {
    if (ts.isReturnStatement(node)) returns.push(node);
    return !ts.isExpression(node) && !ts.isFunctionLike(node);
  });
  return returns;
}

/** The `V` of a written `Record<K, V>` or `{ [key: K]: V }`. */
export function getSignatureValueNode(node: ts.Node): ts.TypeNode | undefined {
  if (ts.isParenthesizedTypeNode(node)) return getSignatureValueNode(node.type);
  if (ts.isTypeLiteralNode(node)) return node.members.find(ts.isIndexSignatureDeclaration)?.type;
  const name = ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isExpressionWithTypeArguments(node)
      ? node.expression
      : undefined;
  return name?.getText() === "Record" ? (node as ts.NodeWithTypeArguments).typeArguments?.[1] : undefined;
}

/** Whether the node is a `declare global` or a `declare module "…"` block. */
export function isAmbientBlock(node: ts.Node): node is ts.ModuleDeclaration {
  return (
    ts.isModuleDeclaration(node) &&
    (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0)
  );
}

/** What a class or an interface extends and implements. */
export function getHeritage(node: ts.Node): ts.ExpressionWithTypeArguments[] {
  const clauses = ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? node.heritageClauses : undefined;
  return clauses?.flatMap(({ types }) => types) ?? [];
}

/** Whether the node is a function's body that its written result, or its lack of one, keeps from all callers. */
export function isHiddenBody(node: ts.Node): boolean {
  const { parent } = node;
  if (!ts.isFunctionLike(parent) || (parent as ts.FunctionLikeDeclaration).body !== node) return false;
  const returnsNothing = (): boolean =>
    ts.isBlock(node) &&
    !(parent as ts.FunctionLikeDeclaration).asteriskToken &&
    getReturnStatements(node).every(({ expression }) => !expression);
  return parent.type !== undefined || returnsNothing();
}

/** The names that a top-level statement declares. */
export function getDeclaredNames(statement: ts.Statement): string[] {
  if (!ts.isVariableStatement(statement)) {
    const { name } = statement as ts.DeclarationStatement;
    return name ? [name.text] : [];
  }
  const list = (name: ts.BindingName): string[] =>
    ts.isIdentifier(name)
      ? [name.text]
      : name.elements.flatMap((element) => (ts.isBindingElement(element) ? list(element.name) : []));
  return statement.declarationList.declarations.flatMap(({ name }) => list(name));
}

/** Each `this` that stands for a literal in its own methods. */
export function findSelves(literal: ts.ObjectLiteralExpression): ts.ThisExpression[] {
  const isThis = (node: ts.Node): node is ts.ThisExpression => node.kind === ts.SyntaxKind.ThisKeyword;
  const getOwner = (node: ts.Node): ts.Node | undefined =>
    ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) && !ts.isArrowFunction(outer));
  return literal.properties
    .map((member) => (ts.isPropertyAssignment(member) ? member.initializer : member))
    .filter(
      (method) =>
        ts.isFunctionLike(method) && !ts.isArrowFunction(method) && method.parameters[0]?.name.getText() !== "this",
    )
    .flatMap((method) => findAll(method, isThis).filter((node) => getOwner(node) === method));
}

/** The nearest statement or class member, or the node itself if it is one. */
export function getEnclosingStatement(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (outer) => ts.isStatement(outer) || ts.isClassElement(outer)) ?? node;
}

/** The nearest call, tag, declaration or statement around a node: the operation in which its type is checked against others. */
export function getEnclosingOperation(node: ts.Node): ts.Node {
  const isOperation = (outer: ts.Node): boolean =>
    ts.isCallLikeExpression(outer) ||
    ts.isJsxElement(outer) ||
    ts.isStatement(outer) ||
    ts.isVariableDeclaration(outer) ||
    ts.isClassElement(outer) ||
    ts.isSourceFile(outer);
  return ts.findAncestor(node.parent, isOperation) ?? node;
}
