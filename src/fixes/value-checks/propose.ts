// Puts a check of a type on a value, in the style that the options ask for.
import ts from "typescript";
import type { SearchContext } from "../../analysis/search-context.js";
import { importsAtRunTime } from "../../compiler/import-graph.js";
import { skipWrappers } from "../../compiler/syntax.js";
import { type Edit, wrap } from "../../edits/edit.js";
import { appendSatisfies, declareHelper } from "../../edits/satisfies.js";
import { readSaved } from "../../host/disk.js";
import { isInNodeModules } from "../../utils/paths.js";
import { getFreeName } from "../imports/free-names.js";
import { failOption, resolveNamedModule } from "../imports/module-specifiers.js";
import { findExport, provideImport } from "../imports/named-imports.js";
import { findHelpers, hasImportBelow, isReadyAt } from "./identity-functions.js";

export interface FixStyleOptions {
  fixStyle?: "satisfies" | "helper";
  helper?: { name: string; from: string };
}

export interface Check {
  edits: Edit[];
  /** How a message names the check. */
  label: string;
  /** Whether the edits write the type. A helper made for that one type needs none. */
  writesType: boolean;
  /** The helper would change how the file loads: it closes a cycle, makes a script a module, or takes a call's `@__PURE__`. */
  isRisky?: boolean;
}

/** Ways to check `value` against a type, best first. `isType` tells whether a helper's constraint is that type. */
export function proposeChecks(
  context: SearchContext,
  value: ts.Expression,
  typeText: string,
  isType: (constraint: ts.Type) => boolean,
  { fixStyle, helper }: FixStyleOptions,
): Check[] {
  if (fixStyle !== "helper" || isMacro(value))
    return [{ edits: appendSatisfies(value, typeText), label: "satisfies", writesType: true }];
  const helpers = findHelpers(context, value);
  const isPure = /[@#]__PURE__/.test(context.file.text.slice(value.pos, value.getStart()));
  const dedicated = helpers
    .filter(({ constraint }) => constraint && isType(constraint))
    .slice(0, 1)
    .map(({ name }) => ({
      edits: asHelper(wrap(value, `${name}(`, ")")),
      label: `${name}(…)`,
      writesType: false,
      isRisky: isPure,
    }));
  const known = helpers.find(({ constraint }) => !constraint)?.name;
  const { name, edits, isRisky } = helper ? importHelper(context, value, helper) : provideHelper(context, known);
  const call = wrap(value, `${name}<${typeText}>()(`, ")");
  return [
    ...dedicated,
    { edits: asHelper([...edits, ...call]), label: `${name}<…>()(…)`, writesType: true, isRisky: isPure || isRisky },
  ];
}

const MACRO = /^(?:\$(?:state|derived|props)(?:\.\w+)?|define(?:Props|Slots|Model)|withDefaults)$/;

/** Svelte's compiler takes a rune, and Vue's a macro, only as a whole initializer. */
function isMacro(value: ts.Expression): boolean {
  const call = skipWrappers(value);
  return ts.isCallExpression(call) && MACRO.test(call.expression.getText());
}

function asHelper(edits: readonly Edit[]): Edit[] {
  return edits.map((edit) => ({ ...edit, isHelper: true }));
}

interface Provided {
  name: string;
  edits: Edit[];
  isRisky?: boolean;
}

function provideHelper(context: SearchContext, known: string | undefined): Provided {
  const name = known ?? getFreeName(context, "conform");
  return { name, edits: known === undefined ? [declareHelper(context.file, name)] : [] };
}

function importHelper(context: SearchContext, at: ts.Node, { name, from }: { name: string; from: string }): Provided {
  const module =
    resolveNamedModule(context, from) ??
    failOption(
      "helper.from",
      `cannot find "${from}", as a package or as a path from ${context.cwd} or the config's folder.`,
    );
  const { isKnown, symbol } = findExport(context, module, name);
  if (isKnown && !symbol) failOption("helper.name", `"${from}" does not export "${name}".`);
  const { program, file } = context;
  const source = program.getSourceFile(module.fileName ?? "");
  const own = symbol?.declarations?.find((declaration) => declaration.getSourceFile() === file);
  const isRisky =
    symbol && own
      ? !isReadyAt(program, symbol, own, at)
      : !ts.isExternalModule(file) ||
        hasImportBelow(at) ||
        (source ? importsAtRunTime(program, source, file) : mayLoadProject(module.fileName));
  return { ...provideImport(context, { module, name, at }), isRisky };
}

/** Where the imports of a file outside the program lead is not known. */
function mayLoadProject(fileName: string | undefined): boolean {
  const text = fileName === undefined || isInNodeModules(fileName) ? undefined : readSaved(fileName);
  return text !== undefined && ts.preProcessFile(text, true, true).importedFiles.length > 0;
}
