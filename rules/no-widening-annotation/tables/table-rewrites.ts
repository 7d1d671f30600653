// Gives a table the union that looks it up as its key type.
import ts from "typescript";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { getIndexSignatures } from "../../../src/analysis/types/predicates.js";
import { type Edit, insertAfter, insertBefore, replace } from "../../../src/edits/edit.js";
import { removeOrphanedImports } from "../../../src/edits/imports.js";
import { quoted } from "../../../src/edits/style.js";
import { allowsUndefined } from "../bugs/fallbacks.js";
import type { Candidate } from "../candidates.js";
import { describeTableKey, type KeyedTable, type Lookup, type Union } from "./keyed-tables.js";
import { provideTypeName } from "./type-imports.js";
import { findTypeTexts, type TypeText } from "./union-names.js";

export interface PrintedType {
  text: string;
  /** The imports that it needs. */
  edits: Edit[];
}

/** More names than this beside the union would be a copy of another. */
const MOST_LISTED_KEYS = 3;

/** The table's key type as its file can write it, if each union has a name or an owner. */
export function printUnions(context: SearchContext, { unions }: KeyedTable, at: ts.Node): PrintedType | undefined {
  const parts = unions.map((group) => printUnion(context, group, at));
  if (!parts.every((part) => part !== undefined)) return undefined;
  return { text: parts.map(({ text }) => text).join(" | "), edits: parts.flatMap(({ edits }) => edits) };
}

function printUnion(context: SearchContext, group: readonly Union[], at: ts.Node): PrintedType | undefined {
  const users = group.map(({ node }) => node.getSourceFile().fileName);
  const texts = group.flatMap(({ program, node }) => [...findTypeTexts(program, node)]);
  const isOwnName = (text: TypeText): boolean => text.filter((piece) => piece !== "").length === 1;
  let renamed: PrintedType | undefined;
  for (const text of [...texts.filter(isOwnName), ...texts]) {
    const pieces = text.map((piece) => {
      if (typeof piece === "string") return { name: piece, edits: [], isRenamed: false };
      if ("string" in piece) return { name: quoted(context.file, piece.string), edits: [], isRenamed: false };
      const provided = provideTypeName(context, piece.name, at, users);
      return provided && { ...provided, isRenamed: provided.edits.length > 0 && provided.name !== piece.name.text };
    });
    if (!pieces.every((piece) => piece !== undefined)) continue;
    const printed = { text: pieces.map(({ name }) => name).join(""), edits: pieces.flatMap(({ edits }) => edits) };
    // Where the union's name is taken, its owner reads better than `Status as Status2`.
    if (!pieces.some(({ isRenamed }) => isRenamed)) return printed;
    renamed ??= printed;
  }
  return renamed;
}

export interface TableType {
  /** The new annotation, with its value type left out. */
  label: string;
  isPartial: boolean;
  edits: Edit[];
}

/** The new annotation, unless the table's lookups rule out each one that a person would write. */
export function printTableType(
  context: SearchContext,
  candidate: Candidate,
  table: KeyedTable,
  union: PrintedType,
): TableType | undefined {
  const { lookups, missing, named, placeholders, unions } = table;
  const members = unions.flat().flatMap(({ keys }) => keys);
  const byUnion = lookups.filter(({ sources }) => sources.some(({ keys }) => keys.length > 1));
  const mayMiss = ({ program, use, isTest }: Lookup): boolean =>
    isTest || (use.kind === "read" && allowsUndefined(program, use.node));
  const hasPlaceholder = ({ use }: Lookup): boolean => use.keys?.some((key) => placeholders.includes(key)) === true;
  if (!lookups.filter(hasPlaceholder).every(mayMiss)) return undefined;
  const isPartial = missing.length > 0 && byUnion.every(mayMiss);
  const isRuledOut = lookups.every(({ use }) => use.keys?.every((key) => !missing.includes(key)));
  const excluded = isPartial ? [] : missing;
  const listed = isPartial ? named : named.filter((key) => !members.includes(key));
  if ((excluded.length > 0 && !isRuledOut) || Math.max(excluded.length, listed.length) > MOST_LISTED_KEYS)
    return undefined;

  const printKeys = (keys: readonly string[]): string =>
    keys
      .map((key) => {
        const member = describeTableKey(table, key, context.file);
        return member !== key || (String(Number(key)) === key && !candidate.wide.getStringIndexType())
          ? member
          : quoted(context.file, key);
      })
      .join(" | ");
  const required = excluded.length > 0 ? `Exclude<${union.text}, ${printKeys(excluded)}>` : union.text;
  const join = (base: string | undefined, keys: readonly string[]): string =>
    [base, printKeys(keys)].filter(Boolean).join(" | ");
  const print = (value: string): string => {
    const present = join(isPartial ? undefined : required, listed);
    const optional = join(isPartial ? union.text : undefined, placeholders);
    const parts = [present && `Record<${present}, ${value}>`, optional && `Partial<Record<${optional}, ${value}>>`];
    return (isPartial ? parts.reverse() : parts).filter(Boolean).join(" & ");
  };
  const edits = rewriteAnnotation(context, candidate, print);
  return edits && { label: print("…"), isPartial, edits: [...union.edits, ...edits] };
}

/** Leaves the value type where it is written, with its comments and line breaks. */
function rewriteAnnotation(
  context: SearchContext,
  { declaration, wide }: Candidate,
  print: (value: string) => string,
): Edit[] | undefined {
  const { checker, file } = context;
  const [signature] = getIndexSignatures(checker, wide);
  if (!signature) return undefined;
  const isWrapped = getArgumentOf("Readonly", declaration.type) !== undefined;
  const node = getArgumentOf("Readonly", declaration.type) ?? declaration.type;
  const printWhole = (value: string): string =>
    signature.isReadonly && !isWrapped ? `Readonly<${print(value)}>` : print(value);

  const value = findValueNode(checker, getArgumentOf("Partial", node) ?? node);
  if (value) {
    const [before = "", after = "", ...more] = printWhole("\0").split("\0");
    if (more.length > 0 && value.getText().includes("\n")) return undefined;
    return [
      ...removeOrphanedImports(file, ts.isTypeReferenceNode(node) ? [node.typeName] : []),
      { ...insertBefore(value, before), start: node.getStart() },
      { ...insertAfter(value, [after, ...more].join(value.getText())), end: node.end },
    ];
  }
  // The table goes on following the value type of a named dictionary.
  return [replace(node, printWhole(`${node.getText()}[${checker.typeToString(signature.keyType)}]`))];
}

function getArgumentOf(utility: string, node: ts.TypeNode): ts.TypeNode | undefined {
  return ts.isTypeReferenceNode(node) && node.typeName.getText() === utility ? node.typeArguments?.[0] : undefined;
}

/** The `V` of `{ [key: string]: V }`, `Record<string, V>`, or an imported `Dictionary<V>`. */
function findValueNode(checker: ts.TypeChecker, node: ts.TypeNode): ts.TypeNode | undefined {
  if (ts.isTypeLiteralNode(node)) return node.members.find(ts.isIndexSignatureDeclaration)?.type;
  if (!ts.isTypeReferenceNode(node)) return undefined;
  const [signature] = getIndexSignatures(checker, checker.getTypeFromTypeNode(node));
  const isLocal = checker
    .getSymbolAtLocation(node.typeName)
    ?.declarations?.some((each) => !ts.isImportSpecifier(each) && each.getSourceFile() === node.getSourceFile());
  const last = node.typeArguments?.at(-1);
  return last && !isLocal && checker.getTypeFromTypeNode(last) === signature?.type ? last : undefined;
}
