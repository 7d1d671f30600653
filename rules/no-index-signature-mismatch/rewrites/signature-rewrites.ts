// Takes away an index signature that was added only to meet a constraint.
import ts from "typescript";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { type Edit, replace } from "../../../src/edits/edit.js";
import { removeFromList, removeOrphanedImports } from "../../../src/edits/imports.js";
import { keepComments, leaveComments } from "../../../src/edits/style.js";
import { printKeys } from "../../../src/fixes/print-types.js";
import { listNames } from "../../../src/lint/message-text.js";
import type { AddedPart, AddedSignature } from "../search/added-signatures.js";
import { getConvertible } from "../search/interfaces.js";
import { removeCatchAll } from "./alias-edits.js";
import { convert, type MismatchOptions, type MismatchProposal, toRewrite } from "./propose.js";
import { editUse } from "./use-edits.js";

export function proposeWithoutSignature(
  context: SearchContext,
  { declaration, node, uses, inherited }: AddedSignature,
  options: MismatchOptions,
): MismatchProposal[] {
  const { checker, file } = context;
  const symbol = checker.getSymbolAtLocation(declaration.name);
  // A published interface still gets the rewrite, which the verifier then holds back as a suggestion.
  if (!symbol || typeof getConvertible(context, symbol, true) === "string") return [];
  const orphans = { edits: inherited.length > 0 ? [] : removeOrphanedImports(file, [node]), subjects: [] };
  if (options.fixAt !== "use" || inherited.length > 0) {
    const data = { interfaces: listNames([declaration.name.text]) };
    return [
      {
        messageId: "toAlias",
        data,
        rewrite: { ...toRewrite(options, [convert(context, declaration, node), orphans]), askingUses: uses },
      },
    ];
  }
  if (uses.some((use) => use.getSourceFile() !== file)) return [];
  const mapped = uses.flatMap((use) =>
    editUse({ checker, at: use, blocked: new Set([checker.getTypeAtLocation(use)]) }, use, "name"),
  );
  const change = { edits: [...removeSignature(node), ...mapped], subjects: [declaration.name] };
  return [{ messageId: "mapAtUse", rewrite: { ...toRewrite(options, [change, orphans]), askingUses: uses } }];
}

function removeSignature(node: AddedSignature["node"]): Edit[] {
  if (ts.isIndexSignatureDeclaration(node)) return removeCatchAll(node);
  const clause = node.parent as ts.HeritageClause;
  if (clause.types.length > 1) return removeFromList(clause.types, [node]);
  const file = node.getSourceFile();
  return [leaveComments(file, clause.pos, clause.end, keepComments(file, clause.pos, clause.end))];
}

export function proposeWithoutPart(
  context: SearchContext,
  { whole, node, interfaces, inherited, uses }: AddedPart,
  options: MismatchOptions,
): MismatchProposal[] {
  const { checker, file } = context;
  const edits = ts.isIndexSignatureDeclaration(node)
    ? removeCatchAll(node)
    : inherited.length > 0
      ? [replace(node, `Pick<${node.getText()}, ${printKeys(checker, file, inherited)}>`)]
      : removeFromList((whole as ts.IntersectionTypeNode).types, [node]);
  const removal = {
    edits: [...edits, ...(inherited.length > 0 ? [] : removeOrphanedImports(file, [node]))],
    subjects: [ts.isTypeAliasDeclaration(whole.parent) ? whole.parent.name : whole],
  };
  if (interfaces.length === 0)
    return [{ messageId: "removeSignature", rewrite: { ...toRewrite(options, [removal]), askingUses: uses } }];
  const types = interfaces.map((part) => checker.getTypeFromTypeNode(part));
  const mapped = interfaces.flatMap((part) => editUse({ checker, at: part, blocked: new Set(types) }, part, "name"));
  const atUse: MismatchProposal = {
    messageId: "mapAtUse",
    rewrite: { ...toRewrite(options, [removal, { edits: mapped, subjects: [] }]), askingUses: uses },
  };
  const declarations = types.map((type) => getConvertible(context, type.symbol, options.fixExports));
  // Taking the signature away must not rest on a fix in another file, which ESLint may never make.
  const isHere = (entry: ts.InterfaceDeclaration | string): entry is ts.InterfaceDeclaration =>
    typeof entry !== "string" && entry.getSourceFile() === file;
  if (options.fixAt === "use" || !declarations.every(isHere)) return [atUse];
  const changes = [removal, ...declarations.map((declaration) => convert(context, declaration))];
  const rewrite = { ...toRewrite(options, changes), askingUses: uses };
  return [
    { messageId: "toAlias", data: { interfaces: listNames(declarations.map(({ name }) => name.text)) }, rewrite },
    atUse,
  ];
}
