// Puts a check of a type on a value, in the style that the options ask for.
import ts from "typescript";
import { findHelpers, getFreeName } from "../analysis/helpers.js";
import { resolveNamedModule } from "../analysis/modules.js";
import type { Scope } from "../analysis/scope.js";
import { getNodes } from "../analysis/syntax.js";
import { resolveAlias } from "../analysis/types.js";
import { getImportedFileNames } from "../program/files.js";
import { type Edit, wrap } from "../rewrite/edit.js";
import { addImport } from "../rewrite/imports.js";
import { appendSatisfies, declareHelper } from "../rewrite/satisfies.js";

export interface FixStyleOptions {
  fixStyle?: "satisfies" | "helper";
  helper?: { name: string; from: string };
}

export interface Check {
  edits: Edit[];
  addsCode: boolean;
  /** How a message names the check. */
  label: string;
  /** Whether the edits write the type. A helper made for that one type needs none. */
  writesType: boolean;
}

/** Ways to check `value` against a type, best first. `isType` tells whether a helper's constraint is that type. */
export function proposeChecks(
  scope: Scope,
  value: ts.Expression,
  typeText: string,
  isType: (constraint: ts.Type) => boolean,
  { fixStyle, helper }: FixStyleOptions,
): Check[] {
  if (fixStyle !== "helper")
    return [{ edits: appendSatisfies(value, typeText), addsCode: false, label: "satisfies", writesType: true }];
  const helpers = findHelpers(scope, value);
  const dedicated = helpers
    .filter(({ constraint }) => constraint && isType(constraint))
    .slice(0, 1)
    .map(({ name }) => ({
      edits: wrap(value, `${name}(`, ")"),
      addsCode: true,
      label: `${name}(…)`,
      writesType: false,
    }));
  const known = helpers.find(({ constraint }) => !constraint)?.name;
  const { name, edits } = helper ? importHelper(scope, value, helper) : provideHelper(scope, known);
  const call = wrap(value, `${name}<${typeText}>()(`, ")");
  return [...dedicated, { edits: [...edits, ...call], addsCode: true, label: `${name}<…>()(…)`, writesType: true }];
}

function provideHelper(scope: Scope, known: string | undefined): { name: string; edits: Edit[] } {
  const name = known ?? getFreeName(scope, "conform");
  return { name, edits: known === undefined ? [declareHelper(scope.file, name)] : [] };
}

function importHelper(
  scope: Scope,
  at: ts.Node,
  { name, from }: { name: string; from: string },
): { name: string; edits: Edit[] } {
  const { program, checker, file } = scope;
  const module = resolveNamedModule(scope, from);
  if (!module)
    throw new Error(`Option "helper.from": cannot find "${from}", as a package or as a path from ${scope.cwd}.`);
  if (module.fileName === file.fileName) return { name, edits: [] };

  const source = module.fileName === undefined ? undefined : program.getSourceFile(module.fileName);
  const moduleSymbol = source && checker.getSymbolAtLocation(source);
  const exported = moduleSymbol && checker.tryGetMemberInModuleExports(name, moduleSymbol);
  if (moduleSymbol && !exported && !moduleSymbol.exports?.has(ts.InternalSymbolName.ExportEquals)) {
    throw new Error(`Option "helper.name": "${from}" does not export "${name}".`);
  }
  const imported = getNodes(file, ts.isImportSpecifier).find((element) => {
    const symbol = checker.getSymbolAtLocation(element.name);
    if (!symbol || ts.isTypeOnlyImportDeclaration(element)) return false;
    const isVisible =
      checker.resolveName(element.name.text, at, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true) === symbol;
    const specifier = (element.parent.parent.parent.moduleSpecifier as ts.StringLiteral).text;
    const isFromModule =
      specifier === module.specifier || getImportedFileNames(program, file).get(specifier) === module.fileName;
    const isHelper = exported
      ? resolveAlias(checker, symbol) === resolveAlias(checker, exported)
      : isFromModule && (element.propertyName ?? element.name).text === name;
    return isVisible && isHelper;
  });
  if (imported) return { name: imported.name.text, edits: [] };
  const local = getFreeName(scope, name);
  return { name: local, edits: [addImport(file, { name, local, specifier: module.specifier, marking: "none" })] };
}
