// Which interfaces can become type aliases, and what their bases then turn into.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isGenerated } from "../../../src/analysis/files/generated.js";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { countThisMarkers, getIndexSignatures, getSameProperty } from "../../../src/analysis/types/predicates.js";
import { isOwnFile } from "../../../src/compiler/source-files.js";
import { findAll, hasModifier, isAmbientBlock } from "../../../src/compiler/syntax.js";
import { describeAsType } from "../../../src/fixes/print-types.js";
import { getSourceName } from "../../../src/frameworks/components.js";
import { isPublished } from "../../../src/workspace/consumers/published.js";

/** Why a declaration must stay as it is, in words that complete "it …". */
export type Reason =
  | "is a class"
  | "belongs to a library"
  | "is declared more than once"
  | "is open to augmentation"
  | "uses the `this` type"
  | "is generated"
  | "is global"
  | "is published";

/** The interface behind `symbol` if it can become an alias, or else the reason why not. */
export function getConvertible(
  context: SearchContext,
  symbol: ts.Symbol,
  fixExports: boolean | undefined,
): ts.InterfaceDeclaration | Reason {
  if (symbol.flags & ts.SymbolFlags.Class) return "is a class";
  const [declaration, other] = (symbol.declarations ?? []).filter(ts.isInterfaceDeclaration);
  if (!declaration || !isOwnFile(context.program, declaration.getSourceFile())) return "belongs to a library";
  if (other) return "is declared more than once";
  if (ts.findAncestor(declaration, isAmbientBlock)) return "is open to augmentation";
  const file = declaration.getSourceFile();
  if (!ts.isExternalModule(file)) return "is global";
  if (isGenerated(context.program, file)) return "is generated";
  const type = context.checker.getTypeAtLocation(declaration);
  const members = declaration.heritageClauses ? type.getProperties().flatMap((each) => each.declarations ?? []) : [];
  const usesThis = [declaration, ...members]
    .flatMap((holder) => findAll(holder, ts.isThisTypeNode))
    .some((node) => !ts.isTypePredicateNode(node.parent) || node.parent.type === node);
  const hasMarker = countThisMarkers(type) > 0;
  if (usesThis || hasMarker) return "uses the `this` type";
  const isExported = hasModifier(declaration, ts.SyntaxKind.ExportKeyword);
  return isExported && !(fixExports ?? !isPublished(context.host, context.program, file, context.cwd))
    ? "is published"
    : declaration;
}

/** Whether this run of `--fix` made the interface an alias, and another rule made it an interface again. */
export function isRevertedAlias({ file, earlierPasses }: SearchContext, { name }: ts.InterfaceDeclaration): boolean {
  const declares = (keyword: string, text: string): boolean =>
    new RegExp(`\\b${keyword}\\s+${name.text.replaceAll("$", "\\$")}\\s*(?:[={<]|extends\\b)`).test(text);
  const texts = earlierPasses.get(getSourceName(file)) ?? [];
  const converted = texts.findIndex((text) => declares("type", text));
  return converted > 0 && declares("interface", texts[converted - 1] ?? "");
}

export interface Base {
  node: ts.ExpressionWithTypeArguments;
  /** It lacks an implicit index signature, and so would an intersection with it. */
  needsMapping: boolean;
  /** Its keys that the interface declares again, as types. In an intersection both declarations would count. */
  overridden: { key: string; isQuoted: boolean }[];
  /** The only keys to keep of it, as a type. */
  picked?: string;
}

export function getBases(checker: ts.TypeChecker, declaration: ts.InterfaceDeclaration): Base[] {
  const seen = declaration.members.flatMap((member) => (member.name && checker.getSymbolAtLocation(member.name)) ?? []);
  return (declaration.heritageClauses?.[0]?.types ?? []).map((node) => {
    const type = checker.getTypeAtLocation(node);
    const overridden = seen
      .flatMap((member) => getSameProperty(checker, type, member) ?? [])
      .map((member) => describeAsType(checker, member));
    const isNominal = (part: ts.Type): boolean =>
      ((part.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class)) !== 0;
    return {
      node,
      needsMapping:
        tsutils.intersectionConstituents(type).some(isNominal) && getIndexSignatures(checker, type).length === 0,
      overridden: [...new Map(overridden.map((entry) => [entry.key, entry])).values()],
    };
  });
}
