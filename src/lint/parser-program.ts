// Gets the program from the parser, which in some modes hands over a program of one file, or an adapter.
import type { TSESLint } from "@typescript-eslint/utils";
import type ts from "typescript";
import { isNativeAdapter, isParsedHere } from "../compiler/internals.js";
import { getConfigPath } from "../compiler/options.js";
import { defineCache } from "../host/caches.js";
import type { Host } from "../host/host.js";
import { mirrorNativeProgram } from "../host/tsgo-program.js";

export type RuleContext<Id extends string = string> = Readonly<TSESLint.RuleContext<Id, readonly unknown[]>>;

// For the passes in which the parser gives a program of one file alone: each file's project, and that project's latest
// program, which the parser holds too. A `WeakRef` would keep every program for as long as a run does not yield.
const getProjects = defineCache(() => ({
  projectOfFile: new Map<string, string | undefined>(),
  latestPrograms: new Map<string | undefined, ts.Program>(),
}));

/** The whole project's program, and its copy of the linted file, whose text may be an older one. Nothing, if we cannot drive it. */
export function findParserProgram(
  host: Host,
  ruleContext: RuleContext,
): { program: ts.Program; file: ts.SourceFile } | undefined {
  const { ast, parserServices } = ruleContext.sourceCode;
  const parsed = parserServices?.program;
  if (!parsed) return undefined;
  const { fileName } = parserServices.esTreeNodeToTSNodeMap?.get(ast) ?? { fileName: ruleContext.physicalFilename };
  const { projectOfFile, latestPrograms } = getProjects(host);
  const isIsolated = getParserOptions(ruleContext).programs == null && isOneFileProgram(parsed);
  const classic = isNativeAdapter(parsed) ? mirrorNativeProgram(host, parsed) : parsed;
  const program = isIsolated ? latestPrograms.get(projectOfFile.get(ruleContext.physicalFilename)) : classic;
  const file = program?.getSourceFile(fileName);
  if (!program || !file || !isParsedHere(file)) return undefined;
  if (getParserOptions(ruleContext).project) {
    const project = getConfigPath(program.getCompilerOptions());
    projectOfFile.set(ruleContext.physicalFilename, project);
    latestPrograms.set(project, program);
  }
  return { program, file };
}

function getParserOptions(ruleContext: RuleContext): TSESLint.FlatConfig.ParserOptions {
  // ESLint 8 has no `languageOptions` under .eslintrc, and ESLint 10 has no `parserOptions`.
  const { languageOptions, parserOptions } = ruleContext as {
    languageOptions?: TSESLint.FlatConfig.LanguageOptions;
    parserOptions?: TSESLint.FlatConfig.ParserOptions;
  };
  return languageOptions?.parserOptions ?? parserOptions ?? {};
}

function isOneFileProgram(program: ts.Program): boolean {
  const options = program.getCompilerOptions();
  return options.noResolve === true && getConfigPath(options) === undefined && program.getRootFileNames().length === 1;
}
