// Finds a program that holds the text being linted, and in which no other file is out of date.
import path from "node:path";
import type ts from "typescript";
import { createSearchContext, type SearchContext } from "../analysis/search-context.js";
import { getConfigPath } from "../compiler/options.js";
import { isJavaScript, isPlainSource } from "../compiler/source-files.js";
import { getComponent, getSourceName, getSourceText, isComponentName } from "../frameworks/components.js";
import { findTranslator, getTranslatorName } from "../frameworks/translators.js";
import { getRealPath } from "../host/file-identity.js";
import type { Host, Pass } from "../host/host.js";
import { lazy } from "../utils/memoize.js";
import { getFolder, joinPaths, toForwardSlashes } from "../utils/paths.js";
import type { NoFixCause } from "../verify/verdict.js";
import { readConfig, type TsConfig } from "../workspace/discovery/tsconfig.js";
import { buildProgram, findSourceFile, toProgramConfig } from "../workspace/programs/build-program.js";
import { findOwnProgram, type OwnProgram } from "../workspace/programs/own-program.js";
import { bringUpToDate, hasOutdatedOptions, lacksNewDeclarations } from "../workspace/programs/up-to-date.js";
import { findParserProgram, type RuleContext } from "./parser-program.js";
import { getEnvironment } from "./settings.js";

export interface Target {
  context: SearchContext;
  /** A position in the context's file as an offset into ESLint's text. Code that a tool generated has none. */
  toOffset: (position: number) => number | undefined;
  /** Why nothing in this file can be proved, if that is so. */
  cause?: NoFixCause;
}

export interface LintedFile {
  target: Target;
  /** A component's translation to TypeScript, or a linked file under its real name. It takes a program of its own, so it waits for a finding. */
  getExactTarget?: () => Target | undefined;
  /** Another target, if a library turns out to have changed on disk, or declarations to have been added. */
  getNewerTarget?: () => Target | undefined;
  pass: Pass;
}

export function findLintedFile(
  host: Host,
  ruleContext: RuleContext,
): LintedFile | { unreadable: TsConfig } | undefined {
  const pass = host.startPass(toForwardSlashes(ruleContext.physicalFilename), ruleContext.sourceCode.text);
  const parsed = findParserProgram(host, ruleContext) ?? findWithoutParser(host, ruleContext);
  if (!parsed || "unreadable" in parsed) return parsed;
  const { text } = ruleContext.sourceCode;
  const fileName = getSourceName(parsed.file);
  const options = parsed.program.getCompilerOptions();
  const toContext = (program: ts.Program, file: ts.SourceFile): SearchContext =>
    createSearchContext(getEnvironment(host, ruleContext, program, file, pass), program, file);
  const targetIn = (program: ts.Program, name = fileName): Target | undefined => {
    const file = findSourceFile(program, name);
    if (!file || isJavaScript(file) || program.getSyntacticDiagnostics(file).length > 0) return undefined;
    return { context: toContext(program, file), toOffset: getComponent(file)?.toSource ?? ((position) => position) };
  };
  // The compiler gives other packages the real name of a file. If ESLint has another, a finding is judged under the real one.
  const config = getConfigPath(options);
  const isLinked = getRealPath(getFolder(config ?? fileName)) !== getFolder(config ?? fileName);
  const ownName = isLinked ? getRealPath(fileName) : fileName;
  const buildOwnProgram = (): ts.Program => {
    const programConfig =
      config === undefined
        ? { key: ownName, options, fileNames: [], references: [] }
        : toProgramConfig(
            readConfig(isLinked ? joinPaths(getRealPath(getFolder(config)), path.basename(config)) : config),
          );
    return buildProgram(
      host,
      { ...programConfig, fileNames: [...programConfig.fileNames, ownName] },
      new Map([[ownName, text]]),
      { ours: parsed.program },
    );
  };
  const getOwnTarget = (): Target | undefined => targetIn(buildOwnProgram(), ownName);

  if (isPlainSource(fileName)) {
    const getProgram = (withLibraries: boolean): ts.Program =>
      hasOutdatedOptions(host, parsed.program) && !isLinked
        ? buildOwnProgram()
        : bringUpToDate(host, parsed.program, parsed.file, text, withLibraries);
    // Libraries are many and seldom change, so a lint looks at them only before it grants a fix.
    const target = targetIn(getProgram(false));
    if (!target) return undefined;
    // Svelte's parser declares the runes in its own copy of such a module.
    if (fileName.endsWith(".svelte.ts") || isLinked) return { target, getExactTarget: lazy(getOwnTarget), pass };
    const getNewerTarget = lazy(() => {
      const program = lacksNewDeclarations(host, parsed.program) ? buildOwnProgram() : getProgram(true);
      return program === target.context.program ? undefined : targetIn(program);
    });
    return { target, getNewerTarget, pass };
  }
  if (isJavaScript(parsed.file)) return undefined;
  // Our own program holds a component in translation.
  const translated =
    getComponent(parsed.file) &&
    (text === getSourceText(parsed.file) && !isLinked ? targetIn(parsed.program) : getOwnTarget());
  if (getComponent(parsed.file)) return translated && { target: translated, pass };
  const isTranslatable = isComponentName(fileName);
  const cause: NoFixCause = isTranslatable
    ? { reason: "tool", name: getTranslatorName(fileName) }
    : { reason: "template", fileName };
  const toScriptTarget = (isPreview: boolean): Target => ({
    context: { ...toContext(parsed.program, parsed.file), component: { source: text, isPreview } },
    toOffset: mapScript(parsed.file, text),
    cause,
  });
  const getExactTarget = lazy(() =>
    isTranslatable && findTranslator(host, fileName, options)
      ? (getOwnTarget() ?? { ...toScriptTarget(false), cause: { reason: "translation" as const } })
      : toScriptTarget(false),
  );
  return { target: toScriptTarget(true), getExactTarget, pass };
}

/** A block of a Markdown file is in no program. oxlint hands over a component's script alone, which cannot be translated. */
function findWithoutParser(
  host: Host,
  { filename, physicalFilename, sourceCode }: RuleContext,
): OwnProgram | undefined {
  const isTypeScript = isComponentName(filename)
    ? /<script\b[^]*\blang=["']?(?:ts|typescript)/.test(sourceCode.text)
    : /\.[cm]?tsx?$/i.test(filename);
  return isTypeScript && filename === physicalFilename
    ? findOwnProgram(host, toForwardSlashes(path.resolve(filename)))
    : undefined;
}

/** A component's parser gives the compiler its script alone, so each statement is looked for in the whole text. */
function mapScript(script: ts.SourceFile, text: string): Target["toOffset"] {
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
