// What Angular's compiler reads beyond TypeScript's: the types that templates use, and the values in decorators.
import ts from "typescript";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import { getDependents } from "../../../compiler/import-graph.js";
import { getModuleReferences } from "../../../compiler/internals.js";
import { getProjectFiles } from "../../../compiler/source-files.js";
import { findAll, getNodes, isAssertion } from "../../../compiler/syntax.js";
import { memoize } from "../../../utils/memoize.js";
import { TypeIdentity } from "../../compare/types/identity.js";
import type { Trial } from "../../trial.js";
import type { NoFixCause } from "../../verdict.js";
import type { Affected } from "../program/affected-files.js";

/** Templates and host bindings read the classes with these decorators, and whatever their types lead to. */
const TEMPLATE_CLASSES = new Set(["Component", "Directive", "Pipe"]);

export function findAngularChange(trial: Trial, { files }: Affected): NoFixCause | undefined {
  const fileNames = new Set([...files].map(({ fileName }) => fileName));
  const identity = new TypeIdentity(trial, { isAffected: (fileName) => fileNames.has(fileName), skips: isPrivate });
  const changed = [...files].find((file) => {
    const before = listTemplateTypes(trial.before.getTypeChecker(), file);
    const after = before.length > 0 ? listTemplateTypes(trial.after.getTypeChecker(), trial.fileAfter(file)) : [];
    return before.some((type, index) => !after[index] || !identity.isSameType(type, after[index]));
  });
  return changed && { reason: "template", fileName: changed.fileName };
}

function isPrivate({ valueDeclaration: node, name }: ts.Symbol): boolean {
  return (
    name.startsWith("#") || (node !== undefined && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) !== 0)
  );
}

/** The instance, the static members by which a directive guides the check of a template, and the transforms of inputs. */
function listTemplateTypes(checker: ts.TypeChecker, file: ts.SourceFile): ts.Type[] {
  const getParts = (node: ts.ClassDeclaration): ts.Node[] => [
    node,
    ...node.members.flatMap(({ name }) => (name && /^ng[A-Z]/.test(name.getText()) ? name : [])),
    ...findAll(node, ts.isDecorator)
      .flatMap((decorator) => findAll(decorator, ts.isObjectLiteralElementLike))
      .flatMap(({ name }) => (name?.getText() === "transform" ? name : [])),
  ];
  return getNodes(file, ts.isClassDeclaration)
    .filter((node) => ts.getDecorators(node)?.some((each) => hasTemplate(checker, each)))
    .flatMap(getParts)
    .map((node) => checker.getTypeAtLocation(node));
}

function hasTemplate(checker: ts.TypeChecker, { expression }: ts.Decorator): boolean {
  const callee = ts.isCallExpression(expression) ? expression.expression : expression;
  const declaration = checker.getSymbolAtLocation(callee)?.declarations?.[0];
  const imported = declaration && ts.isImportSpecifier(declaration) ? declaration.propertyName?.text : undefined;
  return TEMPLATE_CLASSES.has(imported ?? callee.getText().replace(/^.*\./, ""));
}

/** These go into the output as they are written. */
const UNEVALUATED = /^(?:providers|viewProviders|animations|transform|use[A-Z]\w+)$/;

/** Angular evaluates the arguments of its decorators while it compiles, and fails on `satisfies` there. */
export function findEvaluatedEdit(trial: Trial): NoFixCause | undefined {
  const program = trial.before;
  const checker = program.getTypeChecker();
  const isOwn = (node: ts.Node): boolean => {
    const symbol = checker.getSymbolAtLocation(node);
    return (symbol && resolveAlias(checker, symbol).valueDeclaration)?.getSourceFile().isDeclarationFile === false;
  };
  const seen = new Set<ts.Node>();
  const leadsToEdit = (node: ts.Node): boolean => {
    if (seen.has(node) || ts.isTypeNode(node) || ts.isClassLike(node)) return false;
    seen.add(node);
    if (ts.isObjectLiteralElementLike(node) && UNEVALUATED.test(node.name?.getText() ?? "")) return false;
    if (ts.isCallExpression(node) && !isOwn(node.expression)) return false;
    if ((ts.isObjectLiteralExpression(node) || isAssertion(node)) && isRewrapped(trial, node)) return true;
    if (!ts.isIdentifier(node)) return node.forEachChild(leadsToEdit) ?? false;
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? checker.getShorthandAssignmentValueSymbol(node.parent)
      : checker.getSymbolAtLocation(node);
    const declaration = symbol && resolveAlias(checker, symbol).valueDeclaration;
    return declaration !== undefined && !declaration.getSourceFile().isDeclarationFile && leadsToEdit(declaration);
  };
  const user = (getAngularFiles(program).length > 0 ? trial.editedFiles : [])
    .flatMap((file) => getDependents(program, file))
    .filter((file) => getAngularFiles(program).includes(file))
    .find((file) =>
      getNodes(file, ts.isDecorator).some(
        ({ expression }) => ts.isCallExpression(expression) && expression.arguments.some(leadsToEdit),
      ),
    );
  return user && { reason: "evaluated", fileName: user.fileName };
}

/** Whether an edit puts something round the value, or changes its assertion. */
function isRewrapped(trial: Trial, node: ts.ObjectLiteralExpression | ts.AssertionExpression): boolean {
  const tail = isAssertion(node) ? node.expression.end : node.end;
  return trial
    .getEdits(node.getSourceFile())
    .some(({ start }) => start === node.getStart() || (tail <= start && start <= node.end));
}

const getAngularFiles = memoize((program: ts.Program): readonly ts.SourceFile[] =>
  getProjectFiles(program).filter((file) => getModuleReferences(file).some(({ text }) => text === "@angular/core")),
);
