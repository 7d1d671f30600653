// Writes types and keys as source text.
import ts from "typescript";
import { describeKey, isSymbolKeyed, resolveAlias } from "../analysis/types/predicates.js";
import { getStyle, quoted } from "../edits/style.js";

export function printKeys(checker: ts.TypeChecker, file: ts.SourceFile, members: readonly ts.Symbol[]): string {
  const keys = members
    .map((member) => describeAsType(checker, member))
    .map(({ key, isQuoted }) => (isQuoted ? quoted(file, key) : key));
  return keys.join(" | ") || "never";
}

export function describeAsType(checker: ts.TypeChecker, member: ts.Symbol): { key: string; isQuoted: boolean } {
  if (isSymbolKeyed(member)) return { key: `typeof ${describeKey(checker, member).slice(1, -1)}`, isQuoted: false };
  const name = member.valueDeclaration && ts.getNameOfDeclaration(member.valueDeclaration);
  return { key: member.name, isQuoted: !name || !ts.isNumericLiteral(name) };
}

export function printType(
  checker: ts.TypeChecker,
  type: ts.Type,
  at: ts.Node,
  flags = ts.TypeFormatFlags.None,
): string {
  const { None, NoTruncation, UseSingleQuotesForStringLiteralType } = ts.TypeFormatFlags;
  const isSingle = getStyle(at.getSourceFile()).quote === "'";
  return checker.typeToString(type, at, flags | NoTruncation | (isSingle ? UseSingleQuotesForStringLiteralType : None));
}

/** The type's own name, if that name means this type at `at`. */
export function printByName(checker: ts.TypeChecker, type: ts.Type, at: ts.Node): string | undefined {
  const text = printType(checker, type, at);
  if (checker.isArrayType(type)) return printByName(checker, type.getNumberIndexType() ?? type, at) && text;
  if (type.isUnion() && !type.aliasSymbol)
    return type.types.every((member) => printByName(checker, member, at)) ? text : undefined;
  const symbol = type.aliasSymbol ?? type.getSymbol();
  if (!symbol) return type.isIntersection() ? undefined : text;
  const [name = "", dot] = /^([\w$]+)(\.)?/.exec(text)?.slice(1) ?? [];
  const found = checker.resolveName(
    name,
    at,
    ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Alias,
    false,
  );
  const isSame = found?.declarations && resolveAlias(checker, found).declarations?.[0] === symbol.declarations?.[0];
  return found && (dot !== undefined || isSame) && !text.includes("import(") ? text : undefined;
}
