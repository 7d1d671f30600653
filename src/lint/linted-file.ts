// Finds a program that holds the text being linted, and in which no other file is out of date.
import type ts from "typescript";
import { createScope, type Scope } from "../analysis/search-context.js";
import { getConfigPath } from "../compiler/options.js";
import { isJavaScript, isPlainSource } from "../compiler/source-files.js";
import { getComponent, isComponentName } from "../frameworks/components.js";
import { findTranslator, getTranslatorName } from "../frameworks/translators.js";
import type { Host } from "../host/host.js";
import { lazy } from "../utils/memoize.js";
import { toForwardSlashes } from "../utils/paths.js";
import type { Doubt } from "../verify/verdict.js";
import { readConfig } from "../workspace/discovery/tsconfig.js";
import { buildProgram, findSourceFile, toRecipe } from "../workspace/programs/build-program.js";
import { bringUpToDate, hasOutdatedOptions, lacksNewDeclarations } from "../workspace/programs/up-to-date.js";
import { type Context, findParserProgram } from "./parser-program.js";
import { getSurroundings } from "./settings.js";

export interface View {
  scope: Scope;
  /** A position in the scope's file as an offset into ESLint's text. Code that a tool generated has none. */
  toOffset: (position: number) => number | undefined;
  /** Why nothing in this file can be proved, if that is so. */
  doubt?: Doubt;
}

export interface LintedFile {
  view: View;
  /** For a framework's file, the view that its checker has. It takes a program of its own, so it waits for a finding. */
  getFrameworkView?: () => View | undefined;
  /** Another view, if a library turns out to have changed on disk, or declarations to have been added. */
  getNewerView?: () => View | undefined;
  /** The text is what an earlier pass of this run's fixes made of the saved one. */
  isFixOutput: boolean;
}

export function findLintedFile(host: Host, context: Context): LintedFile | undefined {
  const pass = host.startPass(toForwardSlashes(context.physicalFilename), context.sourceCode.text);
  const { isUnsaved, isFixOutput } = pass;
  const parsed = findParserProgram(host, context);
  if (!parsed) return undefined;
  const { text } = context.sourceCode;
  const { fileName } = parsed.file;
  const options = parsed.program.getCompilerOptions();
  const toScope = (program: ts.Program, file: ts.SourceFile): Scope =>
    createScope(getSurroundings(host, context, program, pass), program, file);
  const viewIn = (program: ts.Program): View | undefined => {
    const file = findSourceFile(program, fileName);
    if (!file || isJavaScript(file) || (file !== parsed.file && program.getSyntacticDiagnostics(file).length > 0))
      return undefined;
    return { scope: toScope(program, file), toOffset: getComponent(file)?.toSource ?? ((position) => position) };
  };
  const buildOwnProgram = (): ts.Program => {
    const config = getConfigPath(options);
    const recipe =
      config === undefined ? { key: fileName, options, fileNames: [], references: [] } : toRecipe(readConfig(config));
    return buildProgram(host, { ...recipe, fileNames: [...recipe.fileNames, fileName] }, new Map([[fileName, text]]));
  };

  if (isPlainSource(fileName)) {
    const getProgram = (withLibraries: boolean): ts.Program =>
      hasOutdatedOptions(host, parsed.program)
        ? buildOwnProgram()
        : bringUpToDate(host, parsed.program, parsed.file, text, withLibraries);
    // Libraries are many and seldom change, so a keystroke looks at them only before it grants a fix.
    const view = viewIn(getProgram(!isUnsaved));
    if (!view) return undefined;
    // Svelte's parser declares the runes in its own copy of such a module.
    if (fileName.endsWith(".svelte.ts"))
      return { view, getFrameworkView: lazy(() => viewIn(buildOwnProgram())), isFixOutput };
    const getNewerView = lazy(() => {
      const program = lacksNewDeclarations(host, parsed.program) ? buildOwnProgram() : getProgram(true);
      return program === view.scope.program ? undefined : viewIn(program);
    });
    return { view, getNewerView, isFixOutput };
  }
  if (isJavaScript(parsed.file)) return undefined;
  const isTranslatable = isComponentName(fileName);
  const doubt: Doubt = isTranslatable
    ? { reason: "tool", name: getTranslatorName(fileName) }
    : { reason: "template", fileName };
  const viewScript = (isPreview: boolean): View => ({
    scope: { ...toScope(parsed.program, parsed.file), component: { source: text, isPreview } },
    toOffset: mapScript(parsed.file, text),
    doubt,
  });
  const getFrameworkView = lazy(() =>
    isTranslatable && findTranslator(host, fileName, options)
      ? (viewIn(buildOwnProgram()) ?? { ...viewScript(false), doubt: { reason: "translation" as const } })
      : viewScript(false),
  );
  return { view: viewScript(true), getFrameworkView, isFixOutput };
}

/** A component's parser gives the compiler its script alone, so each statement is looked for in the whole text. */
function mapScript(script: ts.SourceFile, text: string): View["toOffset"] {
  const spans: { start: number; end: number; shift: number }[] = [];
  let cursor = 0;
  for (const statement of script.statements) {
    const start = statement.getStart(script);
    const found = text.indexOf(script.text.slice(start, statement.end), cursor);
    if (found < 0) continue;
    cursor = found + statement.end - start;
    spans.push({ start, end: statement.end, shift: found - start });
  }
  return (position) => {
    const span = spans.find(({ start, end }) => start <= position && position < end);
    return span && position + span.shift;
  };
}
