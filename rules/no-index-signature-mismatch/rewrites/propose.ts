// The cures for a missing index signature, best first.
import ts from "typescript";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { keepsUnusedImports } from "../../../src/compiler/options.js";
import { isOwnFile } from "../../../src/compiler/source-files.js";
import { getNodeAt, getSignatureValueNode } from "../../../src/compiler/syntax.js";
import { replaceAssertions } from "../../../src/edits/assertions.js";
import { isRuleDisabled } from "../../../src/edits/directives.js";
import { type Edit, replace } from "../../../src/edits/edit.js";
import { removeOrphanedImports } from "../../../src/edits/imports.js";
import type { Proposal, Rewrite } from "../../../src/edits/rewrite.js";
import { removeWithLine } from "../../../src/edits/style.js";
import { printKeys } from "../../../src/fixes/print-types.js";
import { listNames } from "../../../src/lint/message-text.js";
import { append } from "../../../src/utils/collections.js";
import { listWords } from "../../../src/utils/words.js";
import { findMismatchWorkarounds } from "../search/casts.js";
import { getBases, getConvertible, isRevertedAlias } from "../search/interfaces.js";
import { getMarkedNode, type Mismatch } from "../search/mismatch.js";
import { canFindUse } from "../search/remote-uses.js";
import { convertToAlias } from "./alias-edits.js";
import { printPlainType } from "./plain-type.js";
import { createRequest, editUse, printValue, type TypeSource } from "./use-edits.js";

export interface MismatchOptions {
  fixAt?: "declaration" | "use";
  fixExports?: boolean;
}

export type MismatchProposal = Proposal<"toAlias" | "mapAtUse" | "removeSignature" | "relaxConstraint">;

/** Nobody would write a longer type in place. */
const LONGEST_AUTOFIX = 240;

interface Change {
  edits: readonly Edit[];
  subjects: readonly ts.Node[];
}

export function toRewrite(
  options: MismatchOptions,
  changes: readonly Change[],
  cures: readonly ts.Diagnostic[] = [],
): Rewrite {
  const edits = changes.flatMap((change) => change.edits);
  return {
    edits,
    subjects: changes.flatMap(({ subjects }) => subjects),
    types: "keep",
    fixExports: options.fixExports,
    cures,
  };
}

export function convert(context: SearchContext, declaration: ts.InterfaceDeclaration, dropped?: ts.Node): Change {
  const { program, checker } = context;
  const hasValue = checker.resolveName(declaration.name.text, declaration, ts.SymbolFlags.Value, true) !== undefined;
  const exportsAsType = hasValue || keepsUnusedImports(program.getCompilerOptions());
  const bases = getBases(checker, declaration);
  // Of a base that also names members, only the signature is dropped.
  const named =
    dropped && ts.isExpressionWithTypeArguments(dropped) ? checker.getTypeAtLocation(dropped).getProperties() : [];
  const isOwn = (member: ts.Symbol): boolean => declaration.members.some(({ name }) => name?.getText() === member.name);
  const keys = printKeys(
    checker,
    declaration.getSourceFile(),
    named.filter((member) => !isOwn(member)),
  );
  const conversion =
    named.length > 0
      ? { bases: bases.map((base) => (base.node === dropped ? { ...base, picked: keys } : base)) }
      : { bases, dropped };
  return {
    edits: convertToAlias({
      declaration,
      exportsAsType,
      isReverted: isRevertedAlias(context, declaration),
      ...conversion,
    }),
    subjects: [declaration.name],
  };
}

/** Removes workarounds of one file. With `keepsType`, a cast gives way to a check that keeps its type. */
function removeWorkarounds(file: ts.SourceFile, workarounds: readonly Mismatch[], keepsType = false): Change {
  const edits = workarounds.flatMap((mismatch) => {
    if (mismatch.kind !== "cast")
      return mismatch.kind === "suppression" ? [removeSuppression(file, mismatch.comment)] : [];
    const type = mismatch.cast.type.getText();
    const kept = mismatch.isInward ? ` as ${type}` : keepsType && type !== "any" ? ` satisfies ${type} as ${type}` : "";
    return replaceAssertions(mismatch.cast, mismatch.operand, kept);
  });
  const droppedTypes = workarounds.flatMap((mismatch) =>
    mismatch.kind === "cast" && !keepsType && !mismatch.isInward ? [mismatch.cast.type] : [],
  );
  return {
    edits: [...edits, ...removeOrphanedImports(file, droppedTypes)],
    subjects: workarounds.flatMap(({ flows }) => flows.map(({ use }) => use)),
  };
}

/** The interfaces to convert, if all that block the mismatch can be. */
export function getInterfacesToConvert(
  context: SearchContext,
  { obstacles, flows }: Mismatch,
  options: MismatchOptions,
): ts.InterfaceDeclaration[] | undefined {
  const found = [
    ...new Set(obstacles.blockers.map(({ symbol }) => getConvertible(context, symbol, options.fixExports))),
  ];
  if (options.fixAt === "use" || !found.every((entry) => typeof entry !== "string")) return undefined;
  // Only the report in an interface's own file can convert it.
  return found.every((declaration) =>
    flows.every(({ use }) => canFindUse(context.program, declaration.getSourceFile(), use)),
  )
    ? found
    : undefined;
}

export function proposeAliases(
  context: SearchContext,
  mismatch: Mismatch,
  options: MismatchOptions,
): MismatchProposal[] {
  const interfaces = getInterfacesToConvert(context, mismatch, options) ?? [];
  const byFile = new Map<ts.SourceFile, ts.InterfaceDeclaration[]>();
  for (const declaration of interfaces) append(byFile, declaration.getSourceFile(), declaration);
  // Taking a workaround away must not rest on a fix in another file, which ESLint may never make.
  if (
    interfaces.length === 0 ||
    (mismatch.kind !== "error" && [...byFile.keys()].some((file) => file !== context.file))
  )
    return [];

  const propose = (takesAlong: (workaround: Mismatch) => boolean, keepsType: boolean): MismatchProposal => {
    const changesByFile = [...byFile].map(([file, local]) => {
      const isCured = ({ obstacles }: Mismatch): boolean =>
        obstacles.blockers.every(({ symbol }) =>
          local.some((declaration) => symbol.declarations?.includes(declaration)),
        );
      const workarounds = findMismatchWorkarounds(context.program, file).filter(
        (other) => isCured(other) && takesAlong(other) && (other === mismatch || !isDisabled(other)),
      );
      return [
        ...local.map((declaration) => convert(context, declaration)),
        removeWorkarounds(file, workarounds, keepsType),
      ];
    });
    const rewrite = toRewrite(options, changesByFile.flat(), mismatch.kind === "error" ? [mismatch.error] : []);
    return {
      messageId: "toAlias",
      data: { interfaces: listNames(interfaces.map(({ name }) => name.text)) },
      rewrite,
      parts: byFile.size > 1 ? changesByFile.map((changes) => toRewrite(options, changes)) : undefined,
    };
  };
  const hasCasts = [...byFile.keys()].some((file) =>
    findMismatchWorkarounds(context.program, file).some(({ kind }) => kind === "cast"),
  );
  const everything = propose(() => true, false);
  if (!hasCasts) return [everything];
  // A suppression must go with its cause, or it becomes an error. A cast of another place may stay.
  return [
    everything,
    propose(() => true, true),
    propose((other) => other === mismatch || other.kind === "suppression", false),
  ];
}

function isDisabled(workaround: Mismatch): boolean {
  const node = getMarkedNode(workaround);
  return node !== undefined && isRuleDisabled(node.getSourceFile(), "no-index-signature-mismatch", node.getStart());
}

export function proposeAtUse(context: SearchContext, mismatch: Mismatch, options: MismatchOptions): MismatchProposal[] {
  const { checker, file } = context;
  const propose = (typeSource: TypeSource): MismatchProposal[] => {
    const perFlow = mismatch.flows.map((flow) => {
      const request = createRequest(checker, flow);
      if (mismatch.kind !== "cast") return editUse(request, flow.use, typeSource);
      const { cast, operand, isInward } = mismatch;
      const print = (): string | undefined =>
        isInward ? printPlainType(request, flow.source, cast.type.getText()) : printValue(request, operand, typeSource);
      const plain = typeSource === "annotation" ? undefined : print();
      if (plain === undefined) return [];
      const orphans = plain.includes(mismatch.cast.type.getText())
        ? []
        : removeOrphanedImports(file, [mismatch.cast.type]);
      return [...replaceAssertions(mismatch.cast, mismatch.operand, ` as ${plain}`), ...orphans];
    });
    if (perFlow.some((edits) => edits.length === 0)) return [];
    const edits = [
      ...perFlow.flat(),
      ...(mismatch.kind === "suppression" ? [removeSuppression(file, mismatch.comment)] : []),
    ];
    // An edit at the end of a statement without a semicolon is in no node.
    const findEdited = ({ start }: Edit): ts.Node | [] =>
      [start, start - 1].map((position) => getNodeAt(file, position)).find((node) => node !== file) ?? [];
    const subjects = [...mismatch.flows.map(({ use }) => use), ...perFlow.flat().flatMap(findEdited)];
    const rewrite = toRewrite(options, [{ edits, subjects }], mismatch.kind === "error" ? [mismatch.error] : []);
    // A cast to `typeof` follows the value, also if that comes to be `null` or a promise.
    const isUnchecked = typeSource === "query" && mismatch.kind === "error";
    const asserted = mismatch.kind === "cast" && mismatch.isInward ? [mismatch.cast.type.getText()] : [];
    const replaced =
      mismatch.kind === "cast" ? asserted : perFlow.flat().map(({ start, end }) => file.text.slice(start, end));
    const isSuggestion =
      isUnchecked || losesName(replaced, perFlow.flat()) || edits.some(({ text }) => text.length > LONGEST_AUTOFIX);
    return [{ messageId: "mapAtUse", rewrite, isSuggestion }];
  };
  const named = [...propose("annotation"), ...propose("name")];
  const all = named.length > 0 && mismatch.kind === "error" ? named : [...named, ...propose("query")];
  return all.sort((left, right) => Number(left.isSuggestion) - Number(right.isSuggestion));
}

/** Whether the edits spell out an alias of the replaced types. They would not follow a later change of it. */
function losesName(replaced: readonly string[], edits: readonly Edit[]): boolean {
  const kept = new Set(["Array", "ReadonlyArray", ...edits.flatMap(({ text }) => listWords(text))]);
  return replaced.flatMap(listWords).some((word) => !kept.has(word));
}

/** `T extends Record<keyof T, V>` checks the same members, and accepts every interface. */
export function getRelaxedConstraint(
  { program }: SearchContext,
  { obstacles }: Mismatch,
): { node: ts.TypeNode; text: string } | undefined {
  const declaration = obstacles.constrained[0]?.getSymbol()?.declarations?.find(ts.isTypeParameterDeclaration);
  const node = declaration?.constraint;
  if (!node || !isOwnFile(program, node.getSourceFile())) return undefined;
  const type = program.getTypeChecker().getTypeFromTypeNode(node);
  if (type.getProperties().length > 0 || !type.getStringIndexType()) return undefined;
  const value = getSignatureValueNode(node)?.getText() ?? `${node.getText()}[string]`;
  return { node, text: `Record<keyof ${declaration.name.text}, ${value}>` };
}

export function proposeConstraint(context: SearchContext, mismatch: Mismatch): MismatchProposal[] {
  const relaxed = getRelaxedConstraint(context, mismatch);
  if (mismatch.kind !== "error" || relaxed?.node.getSourceFile() !== context.file) return [];
  const rewrite: Rewrite = {
    edits: [replace(relaxed.node, relaxed.text)],
    subjects: [relaxed.node, ...mismatch.flows.map(({ use }) => use)],
    types: "free",
    fixExports: true,
    cures: [mismatch.error],
  };
  return [{ messageId: "relaxConstraint", data: { constraint: relaxed.text }, rewrite, isSuggestion: true }];
}

/** Removes a `@ts-expect-error` or `@ts-ignore` comment, with the braces that hold it in JSX. */
function removeSuppression(file: ts.SourceFile, { pos, end }: ts.TextRange): Edit {
  const holder = getNodeAt(file, pos);
  const isInBraces = ts.isJsxExpression(holder) && !holder.expression;
  return isInBraces ? removeWithLine(file, holder.getStart(), holder.end) : removeWithLine(file, pos, end);
}
