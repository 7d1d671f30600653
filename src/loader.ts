// Chooses the compiler. One copy misreads the nodes and types of another, so the rules are loaded once for each.
import { createRequire } from "node:module";
import path from "node:path";
import type { Rule } from "eslint";
import type ts from "typescript";
import type { Plugin } from "./plugin-type.cjs";
import { memoize } from "./utils/memoize.js";

type Compiler = typeof ts;

export type PluginFactory = (compiler: Compiler) => Plugin;

const load = createRequire(import.meta.url);

/** A plugin whose rules run on the parser's compiler, and without one on the project's. */
export function loadPlugin(createPlugin: PluginFactory): Plugin {
  const fallback = loadCompiler();
  const plugin = createPlugin(fallback);
  const own = { ...plugin.rules };
  const getRules = memoize((compiler: Compiler) => (compiler === fallback ? own : createPlugin(compiler).rules));
  for (const [name, rule] of Object.entries(own)) {
    const create: Rule.RuleModule["create"] = (context) =>
      (getRules(findParserCompiler(context) ?? fallback)[name] ?? rule).create(context);
    plugin.rules[name] = { ...rule, create };
  }
  return plugin;
}

/** The project's `typescript`, if it has the JavaScript API, which ended with version 6. Else the one that the package carries. */
function loadCompiler(): Compiler {
  for (const from of [load, createRequire(path.join(process.cwd(), "package.json"))]) {
    try {
      const { version } = from("typescript/package.json") as { version: string };
      if (/^[56]\./.test(version)) return from("typescript") as Compiler;
    } catch {
      // It is not installed there.
    }
  }
  return load("../typescript/lib/typescript.js") as Compiler;
}

function findParserCompiler({ sourceCode }: Rule.RuleContext): Compiler | undefined {
  const services = sourceCode.parserServices as { esTreeNodeToTSNodeMap?: WeakMap<object, object> } | undefined;
  const file = services?.esTreeNodeToTSNodeMap?.get(sourceCode.ast);
  return file && findLoadedCompiler(file.constructor);
}

/** The copy whose files are of this class. Before TypeScript 5.3 the project service runs a second one, `tsserverlibrary`. */
const findLoadedCompiler = memoize((fileClass: object): Compiler | undefined =>
  Object.entries(load.cache)
    .filter(([fileName]) => /[\\/]lib[\\/](?:typescript|tsserverlibrary)\.js$/.test(fileName))
    .map(([, module]) => module?.exports as Partial<Compiler> | undefined)
    .find(
      (compiler): compiler is Compiler =>
        compiler?.ScriptTarget !== undefined &&
        compiler.createSourceFile?.("", "", compiler.ScriptTarget.Latest).constructor === fileClass,
    ),
);
