// The induction of the proof inside one file: which statements, class members and lookups can have other types in a trial.
import ts from "typescript";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import { getMemberAt, type Part } from "../../../analysis/usage/reach.js";
import { getReferencesTo, mayTakeAny } from "../../../compiler/import-graph.js";
import { isJavaScript } from "../../../compiler/source-files.js";
import {
  findAll,
  getCallOf,
  getDeclaredNames,
  getNames,
  getStatementAt,
  isDeclaredName,
  walk,
} from "../../../compiler/syntax.js";
import { getComponent } from "../../../frameworks/components.js";
import { lazy } from "../../../utils/memoize.js";
import type { TypeIdentity } from "../../compare/types/identity.js";
import type { Trial } from "../../trial.js";
import type { Affected } from "./affected-files.js";
import { findDifferingMember, findKeysOfMembers } from "./private-members.js";
import { findUnchangedLookup } from "./unchanged-lookups.js";

/**
 * A part can differ only if it is edited or names something that differs, and the compiler says which names do.
 * Where a change may travel without a name, the answer is the whole file.
 */
export function findAffectedParts(trial: Trial, affected: Affected, file: ts.SourceFile): readonly ts.Node[] {
  if (affected.isGlobal || isJavaScript(file) || !ts.isExternalModule(file) || getComponent(file)) return [file];
  const parts = new Set<Part>();
  const names = new Set<string>();
  const add = (range: ts.TextRange): boolean => {
    const statement = getStatementAt(file, range.pos);
    if (statement) parts.add(getMemberAt(statement, range) ?? statement);
    return statement !== undefined;
  };
  const { identity, publicIdentity } = affected;
  const lookups: ts.Node[] = [];
  const addName = (name: string): void => {
    for (const mention of names.size < names.add(name).size ? getNames(file, name) : []) {
      const lookup = findUnchangedLookup(trial, identity, mention);
      if (lookup) lookups.push(lookup);
      else add({ pos: mention.end - 1, end: mention.end });
    }
  };
  const addKeys = lazy(() => {
    for (const key of findKeysOfMembers(trial, affected.files, file)) add({ pos: key.end - 1, end: key.end });
  });
  const findNames = (statement: ts.Statement): string[] => {
    const all = findDifferingNames(trial, identity, file, statement);
    const shown = all.length > 0 ? findDifferingNames(trial, publicIdentity, file, statement) : [];
    if (shown.length < all.length) addKeys();
    return shown;
  };
  for (const { start, end } of trial.getEdits(file)) {
    const inside = file.statements.filter((statement) => start < statement.pos && statement.pos <= end);
    for (const statement of inside) parts.add(statement);
    if (!add({ pos: start, end }) || !add({ pos: Math.max(start - 1, 0), end })) return [file];
  }
  // A new declaration may hide a global.
  for (const statement of trial.fileAfter(file).statements.filter((each) => trial.hasEditIn(each)))
    findNames(statement).forEach(addName);
  for (const [module, differing] of affected.exports) {
    const references = differing.size > 0 ? getReferencesTo(trial.before, file, module) : [];
    for (const reference of references.filter((each) => mayTakeAny(each, differing)))
      if (reference.pos < 0 || !add({ pos: reference.end - 1, end: reference.end })) return [file];
  }

  for (const part of parts) {
    const statement = ts.isClassElement(part) ? (part.parent as ts.Statement) : part;
    // Code that runs at the top level narrows variables for what follows it.
    if (!isDeclaration(statement)) return [file];
    if (ts.isVariableStatement(statement))
      for (const { text } of findEvaluatedVariables(trial, statement)) addName(text);
    for (const name of findNames(statement)) {
      // JSX uses its factory where no identifier shows it.
      if (file.languageVariant === ts.LanguageVariant.JSX && isJsxFactory(trial.before, file, name)) return [file];
      parts.add(statement);
      addName(name);
    }
    const member = findDifferingMember(trial, publicIdentity, part);
    if (member !== undefined) addName(member);
    // A class without a name has nothing by which to ask.
    if (part !== statement && !(statement as ts.ClassDeclaration).name) parts.add(statement);
  }
  const all = new Set<ts.Node>([...parts, ...lookups]);
  return [...all]
    .filter((part) => !ts.findAncestor(part.parent, (outer) => all.has(outer)))
    .sort((left, right) => left.pos - right.pos);
}

function isDeclaration(statement: ts.Statement): boolean {
  return (
    ts.isVariableStatement(statement) ||
    ts.isFunctionDeclaration(statement) ||
    (ts.isClassDeclaration(statement) && !statement.members.some(ts.isClassStaticBlockDeclaration)) ||
    ts.isInterfaceDeclaration(statement) ||
    ts.isTypeAliasDeclaration(statement) ||
    ts.isImportDeclaration(statement) ||
    ts.isExportDeclaration(statement)
  );
}

const NARROWABLE = ts.SymbolFlags.Variable | ts.SymbolFlags.Class | ts.SymbolFlags.ValueModule;

/** The variables that a statement declares or reads outside its functions. It may narrow any of them. */
function findEvaluatedVariables(trial: Trial, statement: ts.VariableStatement): ts.Identifier[] {
  const checker = trial.before.getTypeChecker();
  const found: ts.Identifier[] = [];
  walk(statement, (node) => {
    const isName = ts.isIdentifier(node) && !(isDeclaredName(node) && hasTypeOfValue(node.parent));
    const symbol = isName ? checker.getSymbolAtLocation(node) : undefined;
    if (isName && symbol && resolveAlias(checker, symbol).flags & NARROWABLE) found.push(node);
    return !ts.isTypeNode(node) && (!ts.isFunctionLike(node) || getCallOf(node) !== undefined);
  });
  return found;
}

/** Whether a declaration's type is that of its value, which leaves nothing to narrow. */
function hasTypeOfValue(node: ts.Node): boolean {
  const isConstant = ts.isVariableDeclaration(node) && !node.type && (node.parent.flags & ts.NodeFlags.Const) !== 0;
  return isConstant || ts.isPropertyAssignment(node);
}

function findDifferingNames(
  trial: Trial,
  identity: TypeIdentity,
  file: ts.SourceFile,
  statement: ts.Statement,
): string[] {
  const names = ts.isImportDeclaration(statement)
    ? findAll(statement, ts.isIdentifier).flatMap((name) => (isDeclaredName(name) ? name.text : []))
    : getDeclaredNames(statement);
  const resolve = (
    program: ts.Program,
    source: ts.SourceFile,
    name: string,
    meaning: ts.SymbolFlags,
  ): ts.Symbol | undefined => program.getTypeChecker().resolveName(name, source, meaning, false);
  const differs = (name: string, meaning: ts.SymbolFlags): boolean =>
    !identity.isSameSymbol(
      resolve(trial.before, file, name, meaning),
      resolve(trial.after, trial.fileAfter(file), name, meaning),
    );
  return names.filter((name) => MEANINGS.some((meaning) => differs(name, meaning)));
}

const MEANINGS = [ts.SymbolFlags.Value, ts.SymbolFlags.Type, ts.SymbolFlags.Namespace];

function isJsxFactory(program: ts.Program, file: ts.SourceFile, name: string): boolean {
  const { jsxFactory, jsxFragmentFactory, reactNamespace } = program.getCompilerOptions();
  const pragmas = file.text.match(/(?<=@jsx(?:Frag)?\s+)[\w$]+/gi) ?? [];
  return [jsxFactory, jsxFragmentFactory, reactNamespace, "React", ...pragmas].some(
    (each) => each?.split(".")[0] === name,
  );
}
