// What a trial does to code that the compiler does not see, or sees only in translation.
import ts from "typescript";
import { applyEdits, toSourceEdits } from "../../edits/edit.js";
import { getComponent, getSourceName, getTranslatorName, isComponentName } from "../../workspace/components.js";
import { getNodes } from "../../workspace/syntax.js";
import { findImportsOf } from "../../workspace/workspace-imports.js";
import type { Workspace } from "../../workspace/workspace.js";
import { Sameness } from "../compare/sameness.js";
import type { Trial } from "../trial.js";
import type { Doubt } from "../verdict.js";
import type { Affected } from "./affected.js";

/** Angular's templates and host bindings read the classes with these decorators, and whatever their types lead to. */
const TEMPLATE_CLASSES = new Set(["Component", "Directive", "Pipe"]);

export function findAngularChange(trial: Trial, { files }: Affected): Doubt | undefined {
  const fileNames = new Set([...files].map(({ fileName }) => fileName));
  const sameness = new Sameness(trial, { isAffected: (fileName) => fileNames.has(fileName), skipsPrivate: true });
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  for (const file of files) {
    const classes = getNodes(file, ts.isClassDeclaration).filter((node) =>
      ts.getDecorators(node)?.some((each) => hasTemplate(oldChecker, each)),
    );
    for (const node of classes) {
      const rewritten = getNodes(trial.fileAfter(file), ts.isClassDeclaration).find((other) =>
        trial.isSameNode(node, other),
      );
      const isSame =
        rewritten && sameness.isSameType(oldChecker.getTypeAtLocation(node), newChecker.getTypeAtLocation(rewritten));
      if (!isSame) return { reason: "template", fileName: file.fileName };
    }
  }
  return undefined;
}

function hasTemplate(checker: ts.TypeChecker, { expression }: ts.Decorator): boolean {
  const callee = ts.isCallExpression(expression) ? expression.expression : expression;
  const declaration = checker.getSymbolAtLocation(callee)?.declarations?.[0];
  const imported = declaration && ts.isImportSpecifier(declaration) ? declaration.propertyName?.text : undefined;
  return TEMPLATE_CLASSES.has(imported ?? callee.getText().replace(/^.*\./, ""));
}

/** A template that no program holds is safe only if it imports nothing that differs. */
export function findTemplateChange(
  workspace: Workspace,
  templates: readonly string[],
  { exports, isGlobal }: Affected,
): Doubt | undefined {
  const reads = (template: string): boolean =>
    [...exports].some(
      ([file, differing]) =>
        differing.size > 0 &&
        findImportsOf(workspace, getSourceName(file)).some(
          ({ importer, names }) =>
            importer === template &&
            (differing.has(ts.InternalSymbolName.ExportEquals) ||
              (names?.some((name) => differing.has(name) || name === "default") ?? true)),
        ),
    );
  const fileName = templates.find((template) => isGlobal || reads(template));
  if (fileName === undefined) return undefined;
  return isComponentName(fileName)
    ? { reason: "tool", name: getTranslatorName(fileName) }
    : { reason: "template", fileName };
}

/** Whether the trial's text of a component is what its framework would make of the edited source. */
export function isFaithful(trial: Trial, file: ts.SourceFile): boolean {
  const component = getComponent(file);
  if (!component) return true;
  const edits = toSourceEdits(trial.getEdits(file), component.toSource);
  const translation = edits && component.translator.translate(component.fileName, applyEdits(component.source, edits));
  // A translation names some of its variables after their offsets.
  const normalize = (text: string): string => text.replace(/(?<=\$\$_\w*)\d+|[\s;]/g, "");
  return translation !== undefined && normalize(translation.text) === normalize(trial.fileAfter(file).text);
}

/** Vue's build derives a component's props from their type by itself, and cannot follow `keyof` there. */
export function findVueMacroChange(trial: Trial, { files, sameness }: Affected): Doubt | undefined {
  if (!trial.editedFiles.some((file) => trial.getEdits(file).some(({ text }) => text.includes("keyof"))))
    return undefined;
  const listTypes = (program: ts.Program, file: ts.SourceFile): ts.Type[] =>
    getNodes(file, ts.isCallExpression)
      .flatMap(({ expression, typeArguments }) =>
        /^define(?:Props|Emits)$/.test(expression.getText()) ? (typeArguments?.[0] ?? []) : [],
      )
      .map((node) => program.getTypeChecker().getTypeFromTypeNode(node));
  const changed = [...files].find((file) => {
    if (!getComponent(file)) return false;
    const after = listTypes(trial.after, trial.fileAfter(file));
    return listTypes(trial.before, file).some(
      (type, index) => !after[index] || !sameness.isSameType(type, after[index]),
    );
  });
  return changed && { reason: "template", fileName: getSourceName(changed) };
}
