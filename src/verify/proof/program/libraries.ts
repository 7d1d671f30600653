// A library may build on a global, or on one of its own types, that the project adds to. Libraries are too large to
// compare, so they are checked for errors, and must derive no type from what changes.
import ts from "typescript";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import { isProjectFile, isStandardLibrary } from "../../../compiler/source-files.js";
import { getNames } from "../../../compiler/syntax.js";
import { memoize } from "../../../utils/memoize.js";
import { findNewErrors } from "../../compare/errors.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";

export function findLibraryFaults(trial: Trial, changed: readonly ts.Symbol[]): Fault[] {
  if (changed.length === 0) return [];
  const program = trial.before;
  const { libraries, installed } = getLibraries(program);
  const mentions = changed.flatMap(getMentionFinder(program));
  const derived = mentions.find(isOperand);
  if (derived) return [toTypeFault(derived, "A library derives a type from this one.")];
  const declaring = changed.flatMap(({ declarations = [] }) => declarations.map((node) => node.getSourceFile()));
  const isStandard = declaring.some((file) => isStandardLibrary(program, file));
  const { skipLibCheck } = program.getCompilerOptions();
  return (isStandard ? libraries : mentions.length > 0 ? installed : [])
    .filter((file) => !(skipLibCheck && file.isDeclarationFile))
    .flatMap((file) => findNewErrors(trial, file));
}

const getLibraries = memoize((program: ts.Program): Record<"libraries" | "installed", ts.SourceFile[]> => {
  const libraries = program.getSourceFiles().filter((file) => !isProjectFile(program, file));
  return { libraries, installed: libraries.filter((file) => !isStandardLibrary(program, file)) };
});

/** Each trial of a fix changes the same globals. */
const getMentionFinder = memoize((program: ts.Program) =>
  memoize((symbol: ts.Symbol) =>
    getLibraries(program).installed.flatMap((file) => findMentions(program, file, symbol)),
  ),
);

function findMentions(program: ts.Program, file: ts.SourceFile, symbol: ts.Symbol): ts.Node[] {
  const checker = program.getTypeChecker();
  return (file.text.includes(symbol.name) ? getNames(file, symbol.name) : []).filter((name) => {
    const named = checker.getSymbolAtLocation(name);
    return named !== undefined && resolveAlias(checker, named) === resolveAlias(checker, symbol);
  });
}

/** Whether a type is tested, indexed or handed to another. The proof takes the result for unchanged. */
function isOperand(name: ts.Node): boolean {
  const type = ts.findAncestor(name.parent, (outer) => !ts.isQualifiedName(outer));
  if (!type || !ts.isTypeNode(type)) return false;
  const { parent } = type;
  return (
    (ts.isConditionalTypeNode(parent) && (parent.checkType === type || parent.extendsType === type)) ||
    ts.isIndexedAccessTypeNode(parent) ||
    ts.isTypeOperatorNode(parent) ||
    ((parent as ts.NodeWithTypeArguments).typeArguments?.includes(type) ?? false)
  );
}
