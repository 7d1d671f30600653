// Finds type aliases in scope that can stand in an `implements` clause in the place of an index signature.
import ts from "typescript";
import { isTest } from "../../analysis/files/test-files.js";
import type { SearchContext } from "../../analysis/search-context.js";
import { resolveAlias } from "../../analysis/types/predicates.js";
import { getProjectFiles, isOwnFile } from "../../compiler/source-files.js";
import { findAll, getNodes, hasModifier } from "../../compiler/syntax.js";
import { memoize } from "../../utils/memoize.js";

export interface MappedAliases {
  /** Aliases that take a type and keep its named members alone. */
  named: string[];
  /** Aliases that map over the keys of a parameter. The class may stand for one of which only the keys are used. */
  overKeys: { name: string; parameters: { isKeyed: boolean; isOnlyKeyed: boolean }[]; mentions: ReadonlySet<string> }[];
}

export function findMappedAliases({ checker, file }: SearchContext, at: ts.Node): MappedAliases {
  const aliases: MappedAliases = { named: [], overKeys: [] };
  for (const { name } of [...getNodes(file, ts.isTypeAliasDeclaration), ...getNodes(file, ts.isImportSpecifier)]) {
    const symbol = checker.resolveName(name.text, at, ts.SymbolFlags.Type | ts.SymbolFlags.Alias, false);
    const declaration = symbol && resolveAlias(checker, symbol).declarations?.find(ts.isTypeAliasDeclaration);
    if (!declaration?.typeParameters) continue;
    const keyed = findAll(declaration.type, ts.isTypeOperatorNode).filter(
      ({ operator }) => operator === ts.SyntaxKind.KeyOfKeyword,
    );
    const parameters = declaration.typeParameters.map((parameter) => ({
      isKeyed: keyed.some(({ type }) => type.getText() === parameter.name.text),
      isOnlyKeyed: findAll(declaration.type, ts.isTypeReferenceNode).every(
        (reference) => reference.getText() !== parameter.name.text || keyed.some(({ type }) => type === reference),
      ),
    }));
    if (keepsNamedMembers(declaration)) aliases.named.push(name.text);
    else if (parameters.some(({ isKeyed, isOnlyKeyed }) => isKeyed && isOnlyKeyed) && !singlesOutKeys(declaration))
      aliases.overKeys.push({
        name: name.text,
        parameters,
        mentions: new Set(findAll(declaration.type, ts.isIdentifier).map(({ text }) => text)),
      });
  }
  return aliases;
}

/** The first such helper, by file name, that a module of the project exports. Tests keep theirs to themselves. */
export const findExportedNamedMembers = memoize((program: ts.Program): ts.TypeAliasDeclaration | undefined =>
  getProjectFiles(program)
    .filter((file) => file.text.includes("in keyof") && isOwnFile(program, file) && !isTest(program, file))
    .sort((left, right) => (left.fileName < right.fileName ? -1 : 1))
    .flatMap(({ statements }) => statements.filter(ts.isTypeAliasDeclaration))
    .find((alias) => hasModifier(alias, ts.SyntaxKind.ExportKeyword) && keepsNamedMembers(alias)),
);

/** `{ [K in keyof T as … ? never : K]: T[K] }`, where the condition asks about the key alone. */
function keepsNamedMembers({ type, typeParameters }: ts.TypeAliasDeclaration): boolean {
  const [parameter, other] = typeParameters ?? [];
  if (!parameter || other || !ts.isMappedTypeNode(type) || !type.nameType || type.questionToken) return false;
  const [source, key] = [parameter.name.text, type.typeParameter.name.text];
  const asksAboutKeyAlone = findAll(type.nameType, ts.isIdentifier).every(({ text }) => text !== source);
  const dropsWideKeys = findAll(type.nameType, ts.isConditionalTypeNode).some(
    ({ checkType, trueType }) => checkType.getText() !== key && trueType.kind === ts.SyntaxKind.NeverKeyword,
  );
  const isHomomorphic =
    type.typeParameter.constraint?.getText() === `keyof ${source}` && type.type?.getText() === `${source}[${key}]`;
  return isHomomorphic && asksAboutKeyAlone && dropsWideKeys;
}

/** The proof sees today's members alone, and an alias that names some keys may treat a later member otherwise. */
export function singlesOutKeys(alias: ts.TypeAliasDeclaration): boolean {
  const parameters = findAll(alias, ts.isTypeParameterDeclaration).map(({ name }) => name.text);
  const isFilter = ({ typeName }: ts.TypeReferenceNode): boolean =>
    /^(?:Omit|Exclude|Extract)$/.test(typeName.getText());
  const namesKeys = (node: ts.Node): node is ts.Node =>
    ts.isTypeReferenceNode(node)
      ? !isFilter(node) && !parameters.includes(node.typeName.getText())
      : ts.isLiteralTypeNode(node) || ts.isTemplateLiteralTypeNode(node) || ts.isTypeQueryNode(node);
  return [
    ...findAll(alias, ts.isMappedTypeNode).flatMap(({ typeParameter, nameType }) =>
      [typeParameter, nameType ?? []].flat(),
    ),
    ...findAll(alias, ts.isConditionalTypeNode).flatMap(({ checkType, extendsType }) => [checkType, extendsType]),
    ...findAll(alias, ts.isIntersectionTypeNode).filter(({ types }) => types.some(ts.isTypeOperatorNode)),
    ...findAll(alias, ts.isTypeReferenceNode)
      .filter(isFilter)
      .flatMap(({ typeArguments = [] }) => typeArguments.slice(1)),
  ].some((keys) => findAll(keys, namesKeys).length > 0);
}
