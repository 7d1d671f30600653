// Finds the module of a contract, and the names in its type that come from there.
import path from "node:path";
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { findAll, getNodes } from "../../src/compiler/syntax.js";
import { applyEdits, insertAt, orderEdits, replace } from "../../src/edits/edit.js";
import { quoted } from "../../src/edits/style.js";
import { failOption, type NamedModule, resolveNamedModule } from "../../src/fixes/imports/module-specifiers.js";
import { Trial } from "../../src/verify/trial.js";
import type { ParsedContract } from "./options.js";

export interface ResolvedContract extends ParsedContract {
  module: NamedModule | undefined;
  /** The names in the type that the module exports. The others are global. */
  exported: ReadonlySet<string>;
}

/** Throws if the option is wrong. Gives nothing while the contract's module is being edited, or is not needed here. */
export function resolveContract(
  context: SearchContext,
  contract: ParsedContract,
  isNeeded: boolean,
): ResolvedContract | undefined {
  const { checker, file, cwd } = context;
  const { label, from, names } = contract;
  const module = from === undefined ? undefined : resolveNamedModule(context, from);
  if (from !== undefined && !module) {
    // In a monorepo, a package need only be found from the files that use it.
    const fromRoot = ts.resolveModuleName(
      from,
      path.join(cwd, "index.ts"),
      context.program.getCompilerOptions(),
      ts.sys,
    );
    if (!isNeeded && fromRoot.resolvedModule) return undefined;
    failOption(`${label}.from`, `cannot find "${from}", as a package or as a path from ${cwd} or the config's folder.`);
  }
  const available = module ? getExports(context, module, isNeeded) : new Set<string>();
  if (!available) return undefined;

  const exported = new Set(names.map(({ text }) => text).filter((name) => available.has(name)));
  const isGlobal = (name: string): boolean =>
    checker.resolveName(
      name,
      undefined,
      ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Value,
      false,
    ) !== undefined;
  const unknown =
    names.find(({ text }) => !exported.has(text) && !isGlobal(text)) ??
    (module && exported.size === 0 ? names[0] : undefined);
  if (!unknown) return { ...contract, module, exported };
  if (module?.fileName === file.fileName && ts.sys.readFile(file.fileName) !== file.text) return undefined;
  return failOption(
    `${label}.type`,
    from === undefined
      ? `"${unknown.text}" is no global type. Name its module in "from".`
      : `"${from}" does not export "${unknown.text}".`,
  );
}

/** Loads the module, if the program does not hold it and this file needs it. */
function getExports(
  { program, checker, file }: SearchContext,
  { fileName, specifier }: NamedModule,
  isNeeded: boolean,
): Set<string> | undefined {
  const source = fileName === undefined ? undefined : program.getSourceFile(fileName);
  const symbol = source && checker.getSymbolAtLocation(source);
  if (symbol) return program.getSyntacticDiagnostics(source).length > 0 ? undefined : listExports(checker, symbol);
  if (!isNeeded) return undefined;
  const trial = new Trial(program, [
    insertAt(file, file.end, `\n;type __Module = typeof import(${JSON.stringify(specifier)});`),
  ]);
  const loader = trial.after.getTypeChecker();
  const argument = getNodes(trial.fileAfter(file), ts.isImportTypeNode).at(-1)?.argument;
  const loaded = argument && ts.isLiteralTypeNode(argument) ? loader.getSymbolAtLocation(argument.literal) : undefined;
  return loaded ? listExports(loader, loaded) : new Set();
}

function listExports(checker: ts.TypeChecker, module: ts.Symbol): Set<string> {
  return new Set(checker.getExportsOfModule(module).map(({ name }) => name));
}

/** The contract's type as `file` writes it, with `rename` applied to the names that come from the module. */
export function printContract(
  { node, names, exported }: ResolvedContract,
  file: ts.SourceFile,
  rename: (name: string) => string,
): string {
  const edits = [
    ...names.filter(({ text }) => exported.has(text)).map((name) => replace(name, rename(name.text))),
    ...findAll(node, ts.isStringLiteral).map((literal) => replace(literal, quoted(file, literal.text))),
  ];
  return applyEdits(node.getSourceFile().text, orderEdits(edits), node.getStart(), node.end);
}

/** The contract's type with `import("…")` before each name, which needs no import statement. */
export function printWithoutImports(contract: ResolvedContract, file: ts.SourceFile): string {
  return printContract(contract, file, (name) => `import(${quoted(file, contract.module?.specifier ?? "")}).${name}`);
}
