import ts from "typescript";
import { getDependents, getImportedFileNames } from "../../compiler/import-graph.js";
import { getModuleSymbol } from "../../compiler/internals.js";
import { getProjectFiles } from "../../compiler/source-files.js";
import {
  getNames,
  getNodes,
  hasModifier,
  isAccess,
  isAmbientBlock,
  isPrivate,
  type Name,
} from "../../compiler/syntax.js";
import { getComponent, isGeneratedCode } from "../../frameworks/components.js";
import { resolveAlias } from "../types/predicates.js";

export type DeclaredName = ts.MemberName | ts.StringLiteral;

/**
 * Every mention of what `name` declares, under any name that an import or export gives it, its own file first.
 * The search is lazy, so a caller that has seen enough pays for no more. To tell a member from its namesakes takes the type
 * of each receiver, so `isWanted` rules out by syntax what it can. It gets the expression that a mention stands in.
 */
export function* findReferences(
  program: ts.Program,
  name: DeclaredName,
  isWanted: (expression: ts.Node) => boolean = () => true,
): Generator<Name> {
  const checker = program.getTypeChecker();
  const declaration = name.parent;
  const home = name.getSourceFile();
  const refersToIt = (symbol: ts.Symbol | undefined): boolean =>
    symbol !== undefined &&
    (resolveAlias(checker, symbol).declarations?.includes(declaration as ts.Declaration) ?? false);

  const isField = ts.isParameterPropertyDeclaration(declaration, declaration.parent);
  const container = isField ? undefined : getLocalContainer(declaration);
  const texts = new Set([name.text]);
  if (hasModifier(declaration, ts.SyntaxKind.DefaultKeyword)) texts.add("default");
  let isShared = !container && (isField || !ts.isExternalModule(home) || isVisibleOutside(name));

  const getUsers = (): readonly ts.SourceFile[] =>
    ts.findAncestor(declaration, isAmbientBlock) ? getProjectFiles(program) : getDependents(program, home);

  function* search(file: ts.SourceFile, text: string): Generator<Name> {
    const defaultImports =
      text === "default" ? getNodes(file, ts.isImportClause).flatMap((clause) => clause.name ?? []) : [];
    const isCertain = text === name.text && isOnlyMeaning(program, file, name);
    for (const mention of [...getNames(file, text), ...defaultImports]) {
      if (mention === name || (container && (mention.pos < container.pos || mention.end > container.end))) continue;
      const { parent } = mention;
      const isRenaming = ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent) || ts.isImportClause(parent);
      if (!isRenaming && !ts.isExportAssignment(parent) && !isWanted(getReferenceExpression(mention))) continue;
      if (
        isGeneratedCode(mention) ||
        (!isCertain &&
          !refersToIt(getReferencedSymbol(checker, mention)) &&
          !refersToIt(getTemplateSymbol(checker, mention)))
      )
        continue;
      if (isRenaming) {
        texts.add(parent.name?.text ?? text);
        isShared = true;
      } else if (ts.isExportAssignment(parent)) {
        texts.add("default");
        isShared = true;
      } else {
        yield mention;
      }
    }
  }

  for (const text of texts) {
    yield* search(home, text);
    if (isShared) for (const file of getUsers()) if (file !== home) yield* search(file, text);
  }
}

/**
 * Whether the file imports the export straight from its home, and has the name for nothing else. That spares the checker
 * resolving the import, which on each keystroke would cost more than all the rest.
 */
function isOnlyMeaning(program: ts.Program, file: ts.SourceFile, name: DeclaredName): boolean {
  const [binding, ...others] = getNames(file, name.text);
  const statement = ts.isVariableDeclaration(name.parent) ? name.parent.parent.parent : undefined;
  if (!binding || !ts.isImportSpecifier(binding.parent) || binding.parent.propertyName || !statement) return false;
  const specifier = binding.parent.parent.parent.parent.moduleSpecifier as ts.StringLiteral;
  return (
    ts.isSourceFile(statement.parent) &&
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) &&
    getImportedFileNames(program, file).get(specifier.text) === statement.parent.fileName &&
    others.every((mention) => isAccess(mention.parent) && mention.parent.expression === mention)
  );
}

function getLocalContainer(declaration: ts.Node): ts.Node | undefined {
  return ts.isClassElement(declaration) || ts.isTypeElement(declaration)
    ? undefined
    : ts.findAncestor(declaration.parent, ts.isFunctionLike);
}

function isVisibleOutside(name: DeclaredName): boolean {
  const declaration = name.parent as ts.Declaration;
  if (ts.isClassElement(declaration)) return !isPrivate(declaration);
  const isAmbient =
    ts.findAncestor(declaration, (node) => hasModifier(node, ts.SyntaxKind.DeclareKeyword)) !== undefined;
  return (
    isAmbient ||
    name.getSourceFile().isDeclarationFile ||
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) !== 0
  );
}

function getReferencedSymbol(checker: ts.TypeChecker, mention: Name): ts.Symbol | undefined {
  const { parent } = mention;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === mention)
    return checker.getShorthandAssignmentValueSymbol(parent);
  if (
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    (parent.propertyName ?? parent.name) === mention
  ) {
    return checker.getTypeAtLocation(parent.parent).getProperty(mention.text);
  }
  return checker.getSymbolAtLocation(mention);
}

/** Vue's translation hands a template the script's variables through declarations of its own. */
function getTemplateSymbol(checker: ts.TypeChecker, mention: Name): ts.Symbol | undefined {
  const file = mention.getSourceFile();
  if (!getComponent(file) || !ts.isIdentifier(mention)) return undefined;
  const reference = getReferenceExpression(mention);
  const isWrittenMember = reference !== mention && !isGeneratedCode(reference);
  const declaration = checker.getSymbolAtLocation(mention)?.declarations?.[0];
  const isHandedOver = declaration?.getSourceFile() === file && (reference !== mention || isGeneratedCode(declaration));
  if (isWrittenMember || !isHandedOver) return undefined;
  // The script's scope may lie inside a function of the translation.
  const outer = ts.findAncestor(declaration, ts.isFunctionLike)?.parent ?? mention;
  return checker.resolveName(mention.text, outer, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
}

/** The expression that a reference stands in: `all.types` for `types`, and `this.limits` for `limits`. */
export function getReferenceExpression(reference: Name): ts.Node {
  const { parent } = reference;
  const isKey =
    (ts.isPropertyAccessExpression(parent) && parent.name === reference) ||
    (ts.isQualifiedName(parent) && parent.right === reference) ||
    ts.isStringLiteralLike(reference);
  return isKey ? parent : reference;
}

/** Whether another file can name it: as an export, a global, or a member that is not private. */
export function isVisibleOutsideFile(checker: ts.TypeChecker, name: DeclaredName): boolean {
  const [declaration, file] = [name.parent, name.getSourceFile()];
  if (
    ts.isClassElement(declaration) ||
    ts.getCombinedModifierFlags(declaration as ts.Declaration) & ts.ModifierFlags.Export
  )
    return isVisibleOutside(name);
  if (ts.findAncestor(declaration, ts.isStatement)?.parent !== file || getLocalContainer(declaration)) return false;
  return (
    !getModuleSymbol(checker, file) ||
    getNames(file, name.text).some(({ parent }) => ts.isExportSpecifier(parent) || ts.isExportAssignment(parent))
  );
}
