// What Angular's compiler evaluates for a decorator. It knows little syntax, and cannot read `satisfies`.
import ts from "typescript";
import { getValueSymbol, resolveAlias } from "../../../analysis/types/predicates.js";
import { findAll, getNodes, hasModifier, isAssertion, isDeclaredName } from "../../../compiler/syntax.js";
import { touches } from "../../../edits/edit.js";
import { findAngularDependents, getAngularFiles } from "../../../frameworks/angular.js";
import { memoize } from "../../../utils/memoize.js";
import type { Trial } from "../../trial.js";
import type { NoFixCause } from "../../verdict.js";

export function findEvaluatedEdit(trial: Trial): NoFixCause | undefined {
  const program = trial.before;
  const isEdited = (decorator: ts.Decorator): boolean =>
    changesInjection(trial, decorator.parent) ||
    listEvaluated(program.getTypeChecker(), decorator).some((node) => isRewrapped(trial, node));
  const user = findAngularDependents(program, trial.editedFiles).find((file) =>
    getNodes(file, ts.isDecorator).some(isEdited),
  );
  return user && { reason: "evaluated", fileName: user.fileName };
}

/** It also goes by the imports that are not marked as types, to find cycles and to tell what `@defer` can load late. */
export function findDroppedAngularImport(trial: Trial): NoFixCause | undefined {
  const listUnmarked = ({ statements }: ts.SourceFile): string[] =>
    statements
      .filter(ts.isImportDeclaration)
      .flatMap((statement) => findAll(statement, ts.isImportSpecifier))
      .filter((specifier): boolean => !ts.isTypeOnlyImportDeclaration(specifier))
      .map(({ name }) => name.text);
  const dropsOne = (file: ts.SourceFile): boolean => {
    const kept = new Set(listUnmarked(trial.fileAfter(file)));
    return listUnmarked(file).some((name) => !kept.has(name));
  };
  return getAngularFiles(trial.before).size > 0 && trial.editedFiles.some(dropsOne) ? { reason: "loading" } : undefined;
}

/** The written type of a constructor's parameter says what to inject. */
function changesInjection(trial: Trial, owner: ts.Node): boolean {
  const edits = trial.getEdits(owner.getSourceFile());
  return (ts.isClassLike(owner) ? owner.members.filter(ts.isConstructorDeclaration) : [])
    .flatMap(({ parameters }) => parameters)
    .some(({ type }) => type && edits.some((edit) => touches(edit, type)));
}

/** Whether an edit puts something round a value, or changes its assertion. */
function isRewrapped(trial: Trial, node: ts.Node): boolean {
  if (!ts.isExpression(node) || isDeclaredName(node)) return false;
  const tail = isAssertion(node) ? node.expression.end : node.end;
  return trial
    .getEdits(node.getSourceFile())
    .some(({ start }) => start === node.getStart() || (tail <= start && start <= node.end));
}

/** Of all other library functions Angular reads the declared result, and no argument. */
const EVALUATED_CALLEES = new Set(["concat", "slice", "forwardRef"]);

/** A decorator's arguments, and all code of the project that their names lead to. */
export function listEvaluated(checker: ts.TypeChecker, decorator: ts.Decorator): readonly ts.Node[] {
  return getEvaluated(checker)(decorator);
}

const getEvaluated = memoize((checker: ts.TypeChecker) =>
  memoize((decorator: ts.Decorator) => findEvaluated(checker, decorator)),
);

function findEvaluated(checker: ts.TypeChecker, { expression }: ts.Decorator): ts.Node[] {
  const findDeclaration = (node: ts.Node): ts.Declaration | undefined => {
    const symbol = getValueSymbol(checker, node);
    return symbol && resolveAlias(checker, symbol).valueDeclaration;
  };
  const ignoresArguments = ({ expression: callee }: ts.CallExpression): boolean => {
    let root: ts.Expression = callee;
    while (ts.isPropertyAccessExpression(root)) root = root.expression;
    const name = ts.getNameOfDeclaration(findDeclaration(callee))?.getText() ?? "";
    return findDeclaration(root)?.getSourceFile().isDeclarationFile === true && !EVALUATED_CALLEES.has(name);
  };
  const getNext = (node: ts.Node): readonly ts.Node[] => {
    if (ts.isTypeNode(node) || ts.isNewExpression(node)) return [];
    if (ts.isClassLike(node)) return node.members.filter((member) => hasModifier(member, ts.SyntaxKind.StaticKeyword));
    if (ts.isCallExpression(node) && ignoresArguments(node)) return [node.expression];
    if (ts.isBindingElement(node)) return [ts.walkUpBindingElementsAndPatterns(node)];
    if (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) {
      // Of `space.member` only the member is read.
      const declaration = findDeclaration(node);
      const isReceiver = ts.isPropertyAccessExpression(node.parent) && node.parent.expression === node;
      const isQualifier = isReceiver && declaration && ts.isSourceFile(declaration);
      return declaration && !isQualifier && !declaration.getSourceFile().isDeclarationFile ? [declaration] : [];
    }
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    return children;
  };
  const reached = new Set<ts.Node>(ts.isCallExpression(expression) ? expression.arguments : []);
  for (const node of reached) for (const next of getNext(node)) reached.add(next);
  return [...reached];
}
