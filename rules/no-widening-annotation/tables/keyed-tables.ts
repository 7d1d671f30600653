// Finds dictionaries that only finite unions look up, and compares their entries with the unions' members.
import ts from "typescript";
import { getLiteralMembers } from "../../../src/analysis/types/hidden-members.js";
import { haveSameKeys } from "../../../src/analysis/types/object-literals.js";
import { getIndexSignatures } from "../../../src/analysis/types/predicates.js";
import { findChangesThroughThis } from "../../../src/analysis/usage/object-usage.js";
import type { Use } from "../../../src/analysis/usage/uses.js";
import { isAccess, isAssertion } from "../../../src/compiler/syntax.js";
import { findNearMiss } from "../../../src/utils/near-misses.js";
import type { Candidate, Candidates } from "../candidates.js";
import { describeMember, getKeySources, type KeySource } from "./key-types.js";

export interface Lookup {
  program: ts.Program;
  use: Extract<Use, { keys: unknown }>;
  sources: readonly KeySource[];
  /** It only asks whether the key is there. */
  isTest: boolean;
}

export interface Union extends KeySource {
  program: ts.Program;
}

export interface KeyedTable {
  lookups: readonly Lookup[];
  /** The types of the keys, grouped by their members, without those that lie within another. */
  unions: readonly (readonly Union[])[];
  /** The entries that code asks for by name. */
  named: readonly string[];
  /** The members of the unions that have no entry. */
  missing: readonly string[];
  /** The keys that stand in for an absent one and are meant to miss, as in `table[size ?? ""]`. */
  placeholders: readonly string[];
  /** The entries that no lookup asks for. */
  extra: readonly string[];
  /** Code gets at the entries in other ways too, or the key of a lookup is only asserted to be of its type. */
  hasOtherAccess: boolean;
}

export function findKeyedTable({ own, all }: Candidates): KeyedTable | undefined {
  const checker = own.program.getTypeChecker();
  const [signature, other] = getIndexSignatures(checker, own.wide);
  const isPlain = signature && !other && own.wide.getProperties().length === 0;
  if (!isPlain || !(signature.keyType.flags & (ts.TypeFlags.String | ts.TypeFlags.Number))) return undefined;
  if (!haveSameKeys(checker, own.literals) || [...findChangesThroughThis(own.program, own.literals)].length > 0)
    return undefined;

  const entries = getLiteralMembers(checker, own.literals).map(({ name }) => name);
  const lookups: Lookup[] = [];
  let isShared = false;
  for (const candidate of all) {
    for (const use of candidate.uses) {
      const lookup = "keys" in use ? toLookup(candidate, use) : undefined;
      if (lookup) lookups.push(lookup);
      else if (use.kind === "list" || use.kind === "query" || (use.kind === "share" && !use.isLookedUp))
        isShared = true;
      else return undefined;
    }
  }

  const sources = lookups.flatMap(({ program, sources }) => sources.map((source) => ({ ...source, program })));
  const unions = groupWidest(sources.filter(({ keys }) => keys.length > 1));
  const members = new Set(unions.flatMap(([first]) => first?.keys ?? []));
  const named = [...new Set(sources.flatMap(({ keys }) => (keys.length === 1 ? keys : [])))];
  const placeholders = named.filter((key) => !entries.includes(key) && !members.has(key));
  // Any other such name is a slip.
  const isPlaceholder = (key: string): boolean =>
    findNearMiss(key, entries) === undefined &&
    lookups.every(({ sources }) => sources.length > 1 || !sources[0]?.keys.includes(key));
  if (members.size === 0 || !placeholders.every(isPlaceholder)) return undefined;
  return {
    lookups,
    unions,
    named: named.filter((key) => entries.includes(key)),
    missing: [...members].filter((key) => !entries.includes(key)),
    placeholders,
    extra: entries.filter((key) => !members.has(key) && !named.includes(key)),
    hasOtherAccess: isShared || sources.some(({ node }) => isAssertion(node)),
  };
}

function toLookup({ program }: Candidate, use: Lookup["use"]): Lookup | undefined {
  const checker = program.getTypeChecker();
  const { node, keys } = use;
  const name = ts.isBindingElement(node) ? node.propertyName : undefined;
  const isTest = !isAccess(node) && !ts.isBindingElement(node);
  const key = ts.isElementAccessExpression(node)
    ? node.argumentExpression
    : name && ts.isComputedPropertyName(name)
      ? name.expression
      : isTest
        ? node
        : undefined;
  if (isTest && use.kind === "write") return undefined;
  const sources = key
    ? getKeySources(checker, key as ts.Expression)
    : keys && [{ node: node as ts.Expression, type: checker.getStringType(), keys: [...keys] }];
  return sources && { program, use, sources, isTest };
}

function groupWidest(unions: readonly Union[]): Union[][] {
  const isWithin = (inner: Union, outer: Union): boolean => inner.keys.every((key) => outer.keys.includes(key));
  const groups: Union[][] = [];
  for (const union of unions.toSorted((left, right) => right.keys.length - left.keys.length)) {
    const group = groups.find(([first]) => first && isWithin(union, first));
    if (!group) groups.push([union]);
    else if (group[0]?.keys.length === union.keys.length) group.push(union);
  }
  return groups;
}

export function describeTableKey({ unions }: KeyedTable, key: string, file?: ts.SourceFile): string {
  const union = unions.flat().find(({ keys }) => keys.includes(key));
  return union ? describeMember(union.program.getTypeChecker(), union.type, key, file) : key;
}
