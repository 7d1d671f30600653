// Follows code backwards to what its types are inferred from. Unlike its type dependencies, that leaves out all that narrows.
import ts from "typescript";
import { isProjectFile } from "../../compiler/source-files.js";
import { getEnclosingOperation, getNodeAt, isAccess, isDeclaredName, walk } from "../../compiler/syntax.js";
import { lazy } from "../../utils/memoize.js";
import { getValueSymbol, resolveAlias } from "../types/predicates.js";
import { getContextOf, shapesType } from "./type-dependencies.js";

/** A written type also stands for an initializer. */
export function isInferredFrom(node: ts.Node): boolean {
  const { type, initializer } = node.parent as Partial<ts.VariableDeclaration>;
  return shapesType(node) && !(type && node === initializer);
}

/** Of `owner.member`, only the member matters where the owner is a class or a module. */
export function getDeclarations(program: ts.Program, node: ts.Node): ts.Node[] {
  const { parent } = node;
  const isKey = ts.isStringLiteralLike(node) && ts.isElementAccessExpression(parent);
  const isThis = node.kind === ts.SyntaxKind.ThisKeyword;
  if (!isKey && !isThis && (!ts.isMemberName(node) || isDeclaredName(node))) return [];
  const checker = program.getTypeChecker();
  const named = getValueSymbol(checker, node);
  const symbol = named && resolveAlias(checker, named);
  const isOwner = isAccess(parent) && parent.expression === node;
  if (!symbol || (isOwner && (isThis || symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Module)))) return [];
  return (symbol.declarations ?? [])
    .filter((declaration) => isProjectFile(program, declaration.getSourceFile()))
    .map((each) => (ts.isBindingElement(each) ? ts.walkUpBindingElementsAndPatterns(each) : each));
}

/** Returns a function that tells whether the type at a node is inferred from code that has one of the errors. */
export function createErrorTest(
  program: ts.Program,
  getErrors: () => readonly ts.Diagnostic[],
): (node: ts.Node) => boolean {
  const getPlaces = lazy(() => {
    const places = getErrors().flatMap(({ file, start = 0 }) => (file ? [getNodeAt(file, start)] : []));
    return new Set(places.filter((place) => !isArgumentOfType(place)));
  });
  return (root) => {
    const sources = new Set(
      getPlaces().size > 0 ? [ts.isCallLikeExpression(root) ? root : getEnclosingOperation(root)] : [],
    );
    let isReached = false;
    for (const source of sources) {
      walk(source, (node) => {
        if (isReached || (node !== source && !shapesType(node))) return false;
        isReached = getPlaces().has(node);
        for (const declaration of getDeclarations(program, node))
          for (const next of [declaration, ...getContextOf(declaration)]) sources.add(next);
        return true;
      });
    }
    return isReached;
  };
}

/** A type takes an argument that fails its constraint as it is, where a call falls back on a guess. */
function isArgumentOfType(place: ts.Node): boolean {
  const isArgument = (node: ts.Node): boolean =>
    (node.parent as ts.NodeWithTypeArguments | undefined)?.typeArguments?.includes(node as ts.TypeNode) ?? false;
  const argument = ts.findAncestor(place, isArgument);
  return argument !== undefined && ts.isTypeNode(argument.parent);
}
