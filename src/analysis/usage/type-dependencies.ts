// Follows code backwards, by the compiler's symbols, to the declarations from which its types come.
import ts from "typescript";
import { isProjectFile } from "../../compiler/source-files.js";
import {
  contains,
  findAll,
  getEnclosingOperation,
  getNames,
  isAccess,
  isDeclaredName,
  isHiddenBody,
  walk,
} from "../../compiler/syntax.js";
import { memoize } from "../../utils/memoize.js";
import { getValueSymbol, resolveAlias } from "../types/predicates.js";
import { findBrokenAlias, findUnresolvedName } from "../types/unresolved-names.js";
import { findFieldNarrowings, findNarrowings, getDirectNarrowings } from "./narrowings.js";

/** Past this count the search gives up. */
const MOST_SOURCES = 20_000;

/** The nodes themselves, and every piece of the project's code from which a type flows into them, through those that `counts`. */
export function findTypeDependencies(
  program: ts.Program,
  nodes: readonly ts.Node[],
  counts?: (source: ts.Node) => boolean,
): Set<ts.Node> | undefined {
  const getSources = getDirectSources(program);
  return trace(nodes, counts ? (source) => getSources(source).filter(counts) : getSources);
}

function trace(nodes: readonly ts.Node[], getNext: (source: ts.Node) => ts.Node[]): Set<ts.Node> | undefined {
  const sources = new Set(nodes);
  for (const source of sources) {
    if (sources.size > MOST_SOURCES) return undefined;
    for (const next of getNext(source)) sources.add(next);
  }
  return sources;
}

/**
 * Those that a check of the nodes can come upon. A type's member counts only if code reads it or the nodes name it, since a
 * value is checked against no other.
 */
export function findNearTypeDependencies(program: ts.Program, nodes: readonly ts.Node[]): Set<ts.Node> | undefined {
  const isName = (node: ts.Node): node is ts.MemberName | ts.StringLiteralLike =>
    ts.isMemberName(node) || ts.isStringLiteralLike(node);
  const names = new Set([...new Set(nodes)].flatMap((node) => findAll(node, isName).map(({ text }) => text)));
  const enters = (node: ts.Node): boolean => {
    const name = ts.isTypeElement(node) || ts.isClassElement(node) ? node.name : undefined;
    return !name || !isName(name) || names.has(name.text);
  };
  return trace(nodes, (source) => findDirectSources(program, source, enters));
}

const getDirectSources = memoize((program: ts.Program) =>
  memoize((root: ts.Node): ts.Node[] => findDirectSources(program, root, () => true)),
);

function findDirectSources(program: ts.Program, root: ts.Node, enters: (node: ts.Node) => boolean): ts.Node[] {
  const checker = program.getTypeChecker();
  const found = new Set<ts.Node>();
  walk(root, (node) => {
    if (node !== root && !(shapesType(node) && enters(node))) return false;
    if (ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword)
      for (const source of findFieldNarrowings(checker, node)) found.add(source);
    if (node.flags & ts.NodeFlags.JavaScriptFile && !(node.flags & ts.NodeFlags.JSDoc))
      for (const tag of ts.getJSDocTags(node)) found.add(tag);
    if (node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword)
      for (const source of getOriginsOfThis(checker, node)) found.add(source);
    const isThis = node.kind === ts.SyntaxKind.ThisKeyword && !isAccess(node.parent);
    const isKey =
      ts.isStringLiteralLike(node) &&
      (ts.isElementAccessExpression(node.parent) ||
        ts.isLiteralTypeNode(node.parent) ||
        ts.isCallExpression(node.parent));
    if (!isThis && !isKey && (!ts.isMemberName(node) || isDeclaredName(node))) return true;
    // Of `space.member` only the member matters, and the compiler finds that by itself.
    const symbol = getValueSymbol(checker, node);
    const broken = symbol && findBrokenAlias(checker, symbol);
    if (broken && isProjectFile(program, broken.getSourceFile())) found.add(broken);
    else if (!symbol?.declarations?.length && findUnresolvedName(program, node) !== undefined) found.add(node);
    const resolved = symbol && resolveAlias(checker, symbol);
    if (!resolved) return true;
    if (resolved !== symbol && resolved.flags & ts.SymbolFlags.Variable && ts.isIdentifier(node))
      for (const source of findNarrowings(checker, node, node.text)) found.add(source);
    const member =
      resolved.flags & (ts.SymbolFlags.Module | ts.SymbolFlags.Class) ? getQualifiedMember(node) : undefined;
    if (member && checker.getSymbolAtLocation(member)) return true;
    // A barrel's text does not show what it passes on.
    const exported = resolved.flags & ts.SymbolFlags.ValueModule ? checker.getExportsOfModule(resolved) : [];
    const symbols = [resolved, ...exported.map((each) => resolveAlias(checker, each))];
    for (const declaration of symbols.flatMap(({ declarations = [] }) => declarations)) {
      if (isProjectFile(program, declaration.getSourceFile()))
        for (const source of getOrigins(checker, declaration)) found.add(source);
    }
    return true;
  });
  return [...found];
}

function getQualifiedMember(node: ts.Node): ts.Node | undefined {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return parent.expression === node ? parent.name : undefined;
  return ts.isQualifiedName(parent) && parent.left === node ? parent.right : undefined;
}

/** Markup always has one type, and a written result hides a body. */
export function shapesType(node: ts.Node): boolean {
  const isMarkup = ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
  return !isMarkup && !isHiddenBody(node);
}

/** A declaration, what gives it its type from outside, and for a variable the code that may narrow it. */
function getOrigins(checker: ts.TypeChecker, declaration: ts.Node): ts.Node[] {
  const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  if (ts.isPropertyDeclaration(root) && !root.type && !root.initializer)
    return [
      root,
      ...getNames(root.getSourceFile(), root.name.getText()).flatMap((name) =>
        contains(root.parent, name) && isAccess(name.parent) ? getDirectNarrowings(name.parent) : [],
      ),
    ];
  if (ts.isClassLike(root)) return [root, ...getBaseArguments(checker)(root)];
  if (!ts.isVariableDeclaration(root) && !ts.isParameter(root)) return [root];
  const { name } = declaration as ts.NamedDeclaration;
  const narrowings = name && ts.isIdentifier(name) ? findNarrowings(checker, root, name.text) : [];
  return [root, ...getContextOf(root), ...narrowings];
}

/** The code that gives a callback's parameter, or a loop's variable, its type. */
export function getContextOf(declaration: ts.Node): ts.Node[] {
  if (ts.isParameter(declaration)) return declaration.type ? [] : [getEnclosingOperation(declaration.parent)];
  const loop = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : undefined;
  return loop && ts.isForOfStatement(loop) ? [loop.expression] : [];
}

/** A member's declaration does not show what its type parameters stand for. */
function getOriginsOfThis(checker: ts.TypeChecker, node: ts.Node): readonly ts.Node[] {
  const owner = ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) && !ts.isArrowFunction(outer));
  const first = (owner as ts.SignatureDeclaration | undefined)?.parameters[0];
  if (first?.name.getText() === "this") return [first];
  const declaration = ts.findAncestor(node, ts.isClassLike);
  return declaration ? getBaseArguments(checker)(declaration) : [];
}

/** What a class and its bases hand to the classes that they extend: type arguments, or the arguments of a mixin. */
const getBaseArguments = memoize((checker: ts.TypeChecker) =>
  memoize((declaration: ts.ClassLikeDeclaration): readonly ts.Node[] => {
    const [classes, found] = [new Set([declaration]), [] as ts.Node[]];
    for (const { heritageClauses } of classes) {
      const base = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
      if (!base) continue;
      const symbol = checker.getSymbolAtLocation(base.expression);
      const next = symbol && resolveAlias(checker, symbol).valueDeclaration;
      if (next && ts.isClassLike(next)) classes.add(next);
      else found.push(base.expression);
      found.push(...(base.typeArguments ?? []));
    }
    return found;
  }),
);
