import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { insertAfter, replace, wrap } from "../../src/edits/edit.js";
import { type Proposal, suggest } from "../../src/edits/rewrite.js";
import { printByName, printType } from "../../src/fixes/print-types.js";

/** Gives a shapeless parameter the members of the object that it is copied into. */
export function proposePartial(
  { checker, file }: SearchContext,
  parameter: ts.ParameterDeclaration,
  target: ts.Type,
): Proposal<"usePartial">[] {
  if (parameter.getSourceFile() !== file) return [];
  const name = printByName(checker, target, parameter) ?? printType(checker, target, parameter);
  const type = `Partial<${name}>`;
  const written = parameter.type;
  if (written) {
    const absent = ts.isUnionTypeNode(written)
      ? written.types.map((part) => part.getText()).filter((text) => /^(?:null|undefined)$/.test(text))
      : [];
    return [suggest("usePartial", [replace(written, [type, ...absent].join(" | "))], [parameter], { type })];
  }
  const isBare =
    ts.isArrowFunction(parameter.parent) &&
    parameter.parent.getChildren().every(({ kind }) => kind !== ts.SyntaxKind.OpenParenToken);
  const edits = isBare
    ? wrap(parameter, "(", `: ${type})`)
    : [insertAfter(parameter.questionToken ?? parameter.name, `: ${type}`)];
  return [suggest("usePartial", edits, [parameter], { type })];
}
