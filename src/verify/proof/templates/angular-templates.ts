// The types that Angular's templates use, which TypeScript's own check does not see.
import ts from "typescript";
import { findAll, getNodes, hasModifier } from "../../../compiler/syntax.js";
import { findAngularDependents } from "../../../frameworks/angular.js";
import { readSaved } from "../../../host/disk.js";
import { getFolder, joinPaths } from "../../../utils/paths.js";
import { listWords } from "../../../utils/words.js";
import { TypeIdentity } from "../../compare/types/identity.js";
import type { Trial } from "../../trial.js";
import type { NoFixCause } from "../../verdict.js";
import type { Affected } from "../program/affected-files.js";
import { listEvaluated } from "./angular-decorators.js";

/** Templates and host bindings read the classes with these decorators, and whatever their types lead to. */
const TEMPLATE_CLASSES = new Set(["Component", "Directive", "Pipe"]);

export function findAngularChange(trial: Trial, { files, identity, isGlobal }: Affected): NoFixCause | undefined {
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const fileNames = new Set([...files].map(({ fileName }) => fileName));
  const showsChange = (node: ts.ClassDeclaration, counterpart: ts.ClassDeclaration | undefined): boolean => {
    const before = listTemplateTypes(oldChecker, node);
    const after = counterpart ? listTemplateTypes(newChecker, counterpart) : [];
    const differs = (judge: TypeIdentity): boolean =>
      before.some((type, index) => !after[index] || !judge.isSameType(type, after[index]));
    if (!differs(identity)) return false;
    const words = readTemplateWords(oldChecker, node);
    const skips = (member: ts.Symbol): boolean => isOutOfReach(member, words);
    return differs(new TypeIdentity(trial, { isAffected: (fileName) => fileNames.has(fileName), skips }));
  };
  // A decorator may take a transform from a file whose exports keep their types.
  const users = findAngularDependents(trial.before, trial.editedFiles).filter((file) =>
    listTemplateClasses(oldChecker, file).some((node) => listTransforms(oldChecker, node).length > 0),
  );
  const changed = [...new Set([...files, ...users])].find((file) => {
    const before = listTemplateClasses(oldChecker, file);
    const after = before.length > 0 ? listTemplateClasses(newChecker, trial.fileAfter(file)) : [];
    // A template also reads the types of elements and events, and those of a library's directives.
    return before.some((node, index) => isGlobal || showsChange(node, after[index]));
  });
  return changed && { reason: "template", fileName: changed.fileName };
}

/** A template reads a private member in brackets, and since Angular 22 by its name. A parent binds an input or an output. */
function isOutOfReach({ valueDeclaration: node, name }: ts.Symbol, words: ReadonlySet<string> | undefined): boolean {
  if (name.startsWith("#")) return true;
  if (!node || !hasModifier(node, ts.SyntaxKind.PrivateKeyword) || !words || words.has(name)) return false;
  const { initializer } = node as ts.PropertyDeclaration;
  const isBound =
    initializer && ts.isCallExpression(initializer) && /^(?:input|model|output)/.test(initializer.getText());
  return !isBound && !(ts.canHaveDecorators(node) && !ts.isParameter(node) && ts.getDecorators(node));
}

/** The words in a class's template and its bindings. Nothing, if the template cannot be read. */
function readTemplateWords(checker: ts.TypeChecker, owner: ts.ClassDeclaration): Set<string> | undefined {
  const folder = getFolder(owner.getSourceFile().fileName);
  const texts = listEvaluatedIn(checker, owner).map((node) => {
    if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) return node.text;
    if (!ts.isObjectLiteralElementLike(node) || !/^["']?templateUrl\b/.test(node.getText())) return "";
    const url = ts.isPropertyAssignment(node) ? node.initializer : node;
    return ts.isStringLiteralLike(url) ? readSaved(joinPaths(folder, url.text)) : undefined;
  });
  return texts.includes(undefined) ? undefined : new Set(listWords(texts.join(" ")));
}

function listEvaluatedIn(checker: ts.TypeChecker, owner: ts.ClassDeclaration): ts.Node[] {
  return findAll(owner, ts.isDecorator).flatMap((decorator) => listEvaluated(checker, decorator));
}

function listTemplateClasses(checker: ts.TypeChecker, file: ts.SourceFile): ts.ClassDeclaration[] {
  const isCompiled = ({ name }: ts.ClassElement): boolean =>
    name !== undefined && ts.isIdentifier(name) && /^ɵ(?:cmp|dir|pipe)$/.test(name.text);
  return getNodes(file, ts.isClassDeclaration).filter(
    (node) => ts.getDecorators(node)?.some((each) => hasTemplate(checker, each)) ?? node.members.some(isCompiled),
  );
}

/** The instance, the static members by which a directive guides the check of a template, and the transforms of inputs. */
function listTemplateTypes(checker: ts.TypeChecker, node: ts.ClassDeclaration): ts.Type[] {
  const instance = checker.getTypeAtLocation(node);
  const symbol = instance.getSymbol();
  const guides = (symbol ? checker.getTypeOfSymbol(symbol).getProperties() : []).filter(({ name }) =>
    /^ng[A-Z]/.test(name),
  );
  return [
    instance,
    ...guides.map((guide) => checker.getTypeOfSymbol(guide)),
    ...listTransforms(checker, node).map((name) => checker.getTypeAtLocation(name)),
  ];
}

function listTransforms(checker: ts.TypeChecker, owner: ts.ClassDeclaration): ts.Node[] {
  return listEvaluatedIn(checker, owner)
    .filter(ts.isObjectLiteralElementLike)
    .flatMap(({ name }) => (name && /^\W*transform\W*$/.test(name.getText()) ? name : []));
}

function hasTemplate(checker: ts.TypeChecker, { expression }: ts.Decorator): boolean {
  const callee = ts.isCallExpression(expression) ? expression.expression : expression;
  const declaration = checker.getSymbolAtLocation(callee)?.declarations?.[0];
  const imported = declaration && ts.isImportSpecifier(declaration) ? declaration.propertyName?.text : undefined;
  return TEMPLATE_CLASSES.has(imported ?? callee.getText().replace(/^.*\./, ""));
}
