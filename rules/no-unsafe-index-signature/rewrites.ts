import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { isCallable } from "../../src/analysis/types/predicates.js";
import { getSignatureValueNode, hasModifier } from "../../src/compiler/syntax.js";
import { replace, wrap } from "../../src/edits/edit.js";
import { type Proposal, suggest } from "../../src/edits/rewrite.js";
import { quoted } from "../../src/edits/style.js";
import { printByName, printType } from "../../src/fixes/print-types.js";
import type { AnyCatchAll, ImpossibleIntersection } from "./search.js";

export function proposeUnknown(
  context: SearchContext,
  { node, keyword, owner }: AnyCatchAll,
  fixExports: boolean | undefined,
): Proposal<"useUnknown">[] {
  if (!keyword) return [suggest("useUnknown", [replace(node, "Record<string, unknown>")], [owner])];
  // A signature for numbers or a pattern beside it would go on giving `any`.
  const members: readonly ts.Node[] = ts.isIndexSignatureDeclaration(node) ? node.parent.members : [];
  const siblings = members
    .filter(ts.isIndexSignatureDeclaration)
    .filter((other) => !hasModifier(other, ts.SyntaxKind.StaticKeyword));
  const keywords = [
    keyword,
    ...siblings
      .map(({ type }) => type as ts.TypeNode | undefined)
      .filter((type) => type?.kind === ts.SyntaxKind.AnyKeyword),
  ];
  const edits = keywords.flatMap((each) => (each ? replace(each, "unknown") : []));
  return [
    {
      messageId: "useUnknown",
      rewrite: { edits, subjects: [owner], types: "keep", fixExports },
    },
  ];
}

/** Adds the types of the members in the way to the signature's value, where that is written in place. */
export function proposeWiderValue(
  { checker, file }: SearchContext,
  { node, members }: ImpossibleIntersection,
): Proposal<"widenValue">[] {
  const value = getSignatureValueNode(node);
  if (!value) return [];
  const parts = (ts.findAncestor(node, ts.isIntersectionTypeNode)?.types ?? []).filter((part) => part !== node);
  const added = members.map(({ symbol, type }) => {
    const named = isCallable(type) ? undefined : printByName(checker, type, node);
    const owner = parts.find((part) => checker.getTypeFromTypeNode(part).getProperty(symbol.name));
    return (
      named ??
      (owner && ts.isTypeReferenceNode(owner)
        ? `${owner.getText()}[${quoted(file, symbol.name)}]`
        : `(${printType(checker, type, node)})`)
    );
  });
  const union = [...new Set(added)].join(" | ");
  const [open, close] =
    ts.isFunctionOrConstructorTypeNode(value) || ts.isConditionalTypeNode(value) ? ["(", ")"] : ["", ""];
  const edits =
    value.kind === ts.SyntaxKind.NeverKeyword ? [replace(value, union)] : wrap(value, open, `${close} | ${union}`);
  return [suggest("widenValue", edits, [node], { added: union })];
}
