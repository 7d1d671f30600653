// Finds a program that holds the text being linted. The parser's own does not always.
import type { TSESLint } from "@typescript-eslint/utils";
import ts from "typescript";
import type { Doubt } from "../verify/verdict.js";
import { deriveProgram } from "../workspace/derive.js";
import { isNativeAdapter } from "../workspace/internals.js";
import { mirrorNativeProgram } from "../workspace/native.js";
import { getConfigPath, isBehindDisk, isSameSource } from "../workspace/project.js";

export type Context<Id extends string = string> = Readonly<TSESLint.RuleContext<Id, readonly unknown[]>>;

export interface View {
  program: ts.Program;
  file: ts.SourceFile;
  /** The file is outside every `tsconfig.json`, so the program holds none of its consumers. */
  isDetached: boolean;
  /** Why no rewrite of this file can be trusted, if that is so. */
  getDoubt: () => Doubt | undefined;
  /** A position in `file` as an offset into ESLint's text. Code that a parser generated has none. */
  toOffset: (position: number) => number | undefined;
}

const SETUP = `Add this to your ESLint config:

  {
    files: ["**/*.{ts,tsx,mts,cts}"],
    languageOptions: {
      parser: tseslint.parser, // import tseslint from "typescript-eslint";
      parserOptions: { projectService: true },
    },
  }

In .eslintrc, set "parser": "@typescript-eslint/parser" and "parserOptions": { "project": true }.
For a file that has no types, turn the rule off. See https://typescript-eslint.io/getting-started/typed-linting`;

export function requireProgram(context: Context): ts.Program {
  const program = context.sourceCode.parserServices?.program;
  if (program) return program;
  throw new Error(`The rule "${context.id}" needs type information, and this file has none. ${SETUP}`);
}

// For the passes in which the parser gives a program of one file alone: each file's project, and that project's latest
// program, which the parser holds too. A `WeakRef` would keep every program for as long as a run does not yield.
const projectOfFile = new Map<string, string | undefined>();
const latestPrograms = new Map<string | undefined, ts.Program>();

export function createView(context: Context): View | undefined {
  const parsed = requireProgram(context);
  const { ast, parserServices, text } = context.sourceCode;
  const { fileName } = parserServices?.esTreeNodeToTSNodeMap?.get(ast) ?? { fileName: context.physicalFilename };
  const hasOwnPrograms = getParserOptions(context).programs != null;
  const isIsolated = !hasOwnPrograms && isOneFileProgram(parsed);
  const base = isIsolated ? latestPrograms.get(projectOfFile.get(context.physicalFilename)) : toClassic(parsed);
  const baseFile = base?.getSourceFile(fileName);
  if (!base || !baseFile) return undefined;
  if (!ts.isSourceFile(baseFile)) {
    throw new Error(
      `The parser and this plugin load different versions of TypeScript; the plugin's is ${ts.version}. Install just one, and check with \`npm ls typescript\`.`,
    );
  }
  const project = getConfigPath(base.getCompilerOptions());
  if (getParserOptions(context).project) {
    projectOfFile.set(context.physicalFilename, project);
    latestPrograms.set(project, base);
  }

  const isDetached = !hasOwnPrograms && project === undefined;
  if (!/\.[cm]?[jt]sx?$/i.test(fileName)) {
    return {
      program: base,
      file: baseFile,
      isDetached,
      getDoubt: () => "component",
      toOffset: mapScript(baseFile, text),
    };
  }

  const isCurrent = isSameSource(baseFile.text, text);
  const hasMark = baseFile.text.startsWith("\uFEFF");
  const program = isCurrent && !hasMark ? base : deriveProgram(base, new Map([[baseFile.fileName, text]]));
  program.getTypeChecker(); // Binding sets the parents of all nodes.
  const file = program.getSourceFile(fileName);
  if (!file || (program !== base && program.getSyntacticDiagnostics(file).length > 0)) return undefined;
  const getDoubt = (): Doubt | undefined => {
    const isStale = (!isCurrent && !isIsolated) || ((isIsolated || hasOwnPrograms) && isBehindDisk(base));
    return isStale ? "stale" : undefined;
  };
  return { program, file, isDetached, getDoubt, toOffset: (position) => position };
}

function toClassic(program: ts.Program): ts.Program {
  return isNativeAdapter(program) ? mirrorNativeProgram(program) : program;
}

function getParserOptions(context: Context): TSESLint.FlatConfig.ParserOptions {
  // ESLint 8 has no `languageOptions` under .eslintrc, and ESLint 10 has no `parserOptions`.
  const { languageOptions, parserOptions } = context as {
    languageOptions?: TSESLint.FlatConfig.LanguageOptions;
    parserOptions?: TSESLint.FlatConfig.ParserOptions;
  };
  return languageOptions?.parserOptions ?? parserOptions ?? {};
}

function isOneFileProgram(program: ts.Program): boolean {
  const options = program.getCompilerOptions();
  return options.noResolve === true && getConfigPath(options) === undefined && program.getRootFileNames().length === 1;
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
    const span = spans.find(({ start, end }) => start <= position && position <= end);
    return span && position + span.shift;
  };
}
