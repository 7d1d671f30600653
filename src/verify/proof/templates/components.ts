// What a trial does to code that the compiler does not see, or sees only in translation.
import ts from "typescript";
import { findTypeDependencies } from "../../../analysis/usage/type-dependencies.js";
import { getProjectFiles } from "../../../compiler/source-files.js";
import { getNodeAt, getNodes, getStatementAt } from "../../../compiler/syntax.js";
import { applyEdits, type Edit, toSourceEdits, touches } from "../../../edits/edit.js";
import { type Component, getComponent, getSourceName, isComponentName } from "../../../frameworks/components.js";
import { getTranslatorName } from "../../../frameworks/translators.js";
import { someOf } from "../../../utils/collections.js";
import { memoize } from "../../../utils/memoize.js";
import { findImportsOf } from "../../../workspace/discovery/import-index.js";
import type { Workspace } from "../../../workspace/discovery/workspace.js";
import { findCuredErrors } from "../../compare/errors.js";
import type { Trial } from "../../trial.js";
import { type Fault, type NoFixCause, toTypeFault } from "../../verdict.js";
import type { Affected } from "../program/affected-files.js";

/** A template that no program holds is safe only if it imports nothing that differs. */
export function findTemplateChange(
  workspace: Workspace,
  templates: readonly string[],
  { exports, isGlobal }: Affected,
): NoFixCause | undefined {
  const reads = (template: string): boolean =>
    [...exports].some(
      ([file, differing]) =>
        differing.size > 0 &&
        findImportsOf(workspace, getSourceName(file))
          .flat()
          .some(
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

/** For each component, the code from which the types of its props, events and models come. Nothing, if there is too much. */
const getMacroSources = memoize((program: ts.Program) =>
  getProjectFiles(program)
    .filter((file) => getComponent(file))
    .map((file) => {
      const types = getNodes(file, ts.isCallExpression).flatMap(({ expression, typeArguments = [] }) =>
        /^define(?:Props|Emits|Model)$/.test(expression.getText()) ? typeArguments.slice(0, 1) : [],
      );
      return { file, sources: findTypeDependencies(program, types) };
    }),
);

/** Vue's build derives props from their types by its own rules. Only a plain interface is known to read as its alias does. */
export function findVueMacroChange(trial: Trial): NoFixCause | undefined {
  const isInPlainInterface = ({ file, start, text }: Edit): boolean => {
    const statement = getStatementAt(file, start) ?? getStatementAt(file, start - 1);
    return (
      statement !== undefined &&
      ts.isInterfaceDeclaration(statement) &&
      !statement.heritageClauses &&
      !statement.typeParameters &&
      !statement.members.some(ts.isIndexSignatureDeclaration) &&
      !text.includes("keyof")
    );
  };
  const edits = trial.editedFiles
    .flatMap((file) => trial.getEdits(file))
    .flatMap((edit) => [...(isInPlainInterface(edit) ? [] : [edit]), ...findMergedNamespaces(edit)]);
  const isEdited = (node: ts.Node): boolean =>
    edits.some((edit) => touches(edit, node) && edit.file.fileName === node.getSourceFile().fileName);
  const changed = (edits.length > 0 ? getMacroSources(trial.before) : []).find(
    ({ sources }) => !sources || someOf(sources, isEdited),
  );
  return changed && { reason: "template", fileName: getSourceName(changed.file) };
}

/** Vue finds a namespace beside an interface of its name, and loses it beside an alias. */
function findMergedNamespaces({ file, start }: Edit): Pick<Edit, "file" | "start" | "end">[] {
  const name = ts.findAncestor(getNodeAt(file, start), ts.isInterfaceDeclaration)?.name.text;
  return (name === undefined ? [] : getNodes(file, ts.isModuleDeclaration))
    .filter((namespace) => namespace.name.text === name)
    .map(({ pos, end }) => ({ file, start: pos, end }));
}

/** Svelte's compiler, in 5.46 and earlier, throws on a class with an index signature. */
export function addsSvelteSignature(trial: Trial, file: ts.SourceFile): boolean {
  const count = (source: ts.SourceFile): number =>
    getNodes(source, ts.isIndexSignatureDeclaration).filter(({ parent }) => ts.isClassLike(parent)).length;
  return getSourceName(file).endsWith(".svelte") && count(trial.fileAfter(file)) > count(file);
}

const BINDING = /\b(?:v-model[^\s=]*|bind:\w+)(?:\s*=\s*(?:["']?\{(?:[^{}]|\{[^{}]*\})*|"[^"]*|'[^']*|[^\s>]*))?/g;

const getBindings = memoize(({ source }: Component): ts.TextRange[] =>
  [...source.matchAll(BINDING)].map(({ 0: text, index }) => ({ pos: index, end: index + text.length })),
);

/** An input writes to what `v-model` or `bind:` names, and a translation does not check that write. */
export function findPinnedBinding(changedNodes: Iterable<ts.Node>): Fault | undefined {
  for (const node of changedNodes) {
    const file = node.getSourceFile();
    const component = getComponent(file);
    const last = component?.toSource(node.end - 1);
    if (!component || last === undefined) continue;
    // Of `form.name`, `form` is only read.
    const isWritten = ({ pos, end }: ts.TextRange): boolean =>
      pos <= last && last < end && !/^[\s!)]*(?:\??\.|\[)/.test(component.source.slice(last + 1, end));
    if (getBindings(component).some(isWritten)) return toTypeFault(node, "A binding writes to it.");
  }
  return undefined;
}

/** Vue's checker, and not the compiler, complains of a `@vue-expect-error` that has lost its cause. */
export function findCuredExpectation(trial: Trial, files: readonly ts.SourceFile[]): Fault | undefined {
  for (const file of files) {
    const component = getComponent(file);
    const directive = component?.source.search(/<!--\s*@vue-expect-error\b/) ?? -1;
    if (!component || directive < 0) continue;
    const cured = findCuredErrors(trial, file).find(({ start = 0 }) => {
      const offset = component.toSource(start);
      return offset === undefined || (directive < offset && offset < component.source.lastIndexOf("</template>"));
    });
    if (cured)
      return { kind: "type", file, position: cured.start ?? 0, message: "A `@vue-expect-error` needs this error." };
  }
  return undefined;
}

/** A translation whose own helpers do not resolve has `any` for all in its template, and proves nothing. */
export function findMissingHelper(program: ts.Program, files: readonly ts.SourceFile[]): NoFixCause | undefined {
  const checker = program.getTypeChecker();
  const isMissing = ({ expression }: ts.CallExpression): boolean =>
    ts.isIdentifier(expression) &&
    /^__(?:VLS|sveltets)_/.test(expression.text) &&
    !checker.resolveName(expression.text, expression, ts.SymbolFlags.Value, false);
  const broken = files.find((file) => getComponent(file) && getNodes(file, ts.isCallExpression).some(isMissing));
  return broken && { reason: "tool", name: getTranslatorName(getSourceName(broken)) };
}
