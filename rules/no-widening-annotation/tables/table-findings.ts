// What the rule says about a table that only finite unions look up.
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { getLiteralMembers } from "../../../src/analysis/types/hidden-members.js";
import { mayChangeMember } from "../../../src/analysis/usage/nested-writes.js";
import { describePlaceOf, excerpt, listNames, shorten, sortKeys } from "../../../src/lint/message-text.js";
import { findNearMiss } from "../../../src/utils/near-misses.js";
import type { Finding } from "../../../src/verify/finding.js";
import type { Candidate } from "../candidates.js";
import { type FixOptions, proposeForAnnotation } from "../rewrites.js";
import { describeTableKey, type KeyedTable } from "./keyed-tables.js";
import { printTableType, printUnions } from "./table-rewrites.js";

export type TableMessageId = "completeTable" | "partialTable" | "unreachableEntry" | "check" | "declare";

const MOST_KEYS = 6;

export function describeTable(
  context: SearchContext,
  candidate: Candidate,
  table: KeyedTable,
  options: FixOptions,
): Finding<TableMessageId> | undefined {
  const { declaration, program, literals, uses } = candidate;
  const { missing, extra, unions } = table;
  const [first] = unions[0] ?? [];
  if (!first) return undefined;
  const union = printUnions(context, table, declaration);
  const unnamed = unions.flatMap(([each]) => each?.program.getTypeChecker().typeToString(each.type) ?? []);
  const listMembers = (keys: readonly string[]): string =>
    listNames(sortKeys(keys.map((key) => describeTableKey(table, key))), MOST_KEYS);
  const base = {
    name: declaration.name.text,
    type: excerpt(declaration.type),
    union: shorten(union?.text ?? unnamed.join(" | ")),
  };
  const finding = (
    messageId: TableMessageId,
    data: object,
    proposals: Finding<TableMessageId>["proposals"] = [],
  ): Finding<TableMessageId> => ({
    node: declaration.type,
    messageId,
    data: { ...base, ...data },
    proposals,
  });

  if (extra.length > 0) {
    const place = describePlaceOf(context.cwd, first.node);
    return finding("unreachableEntry", {
      keys: listNames(extra, MOST_KEYS),
      place,
      advice: advise(table, listMembers),
    });
  }
  if (!union) {
    if (missing.length > 0 || table.placeholders.length > 0) return undefined;
    const members = getLiteralMembers(context.checker, literals);
    const escapes = table.hasOtherAccess || [...uses].some((use) => mayChangeMember(program, members, use));
    const proposals = proposeForAnnotation(context, { ...candidate, escapes }, options);
    return finding(
      "completeTable",
      { advice: `Check it with \`${proposals[0]?.data?.check ?? ""}\` instead.` },
      proposals,
    );
  }
  const type = printTableType(context, candidate, table, union);
  if (!type) return undefined;
  const { label, isPartial, edits } = type;
  const types = isPartial || table.placeholders.length > 0 ? "retype-partial" : "retype";
  const rewrite = { edits, subjects: [declaration.name], types, fixExports: options.fixExports } as const;
  const data = { table: label, keys: listMembers(missing), advice: `Declare it as \`${label}\`.` };
  return finding(isPartial ? "partialTable" : "completeTable", data, [{ messageId: "declare", data, rewrite }]);
}

function advise({ extra, missing }: KeyedTable, listMembers: (keys: readonly string[]) => string): string {
  const pronoun = extra.length > 1 ? "them" : "it";
  if (missing.length === 0) return `Remove ${pronoun}, or correct the key's type.`;
  const pairs = extra.flatMap((entry) => {
    const member =
      findLikelyMember(entry, missing) ?? (extra.length === 1 && missing.length === 1 ? missing[0] : undefined);
    return member === undefined ? [] : [{ entry, member }];
  });
  const guesses = pairs
    .slice(0, 3)
    .map(({ entry, member }) => `\`${entry}\` is probably meant for ${listMembers([member])}`);
  const others = missing.filter((key) => !pairs.slice(0, 3).some(({ member }) => member === key));
  const gaps = others.length > 0 ? [`${listMembers(others)} ${others.length > 1 ? "have" : "has"} no entry`] : [];
  return `${[...guesses, ...gaps].join("; ")}. Rename or remove ${pronoun}.`;
}

/** A member that the entry misspells, or that is the entry's name with a word added or dropped. */
function findLikelyMember(entry: string, members: readonly string[]): string | undefined {
  const toLetters = (key: string): string => key.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  const overlaps = (member: string): boolean => {
    const [shorter = "", longer = ""] = [entry, member]
      .map(toLetters)
      .sort((left, right) => left.length - right.length);
    return shorter === longer || (shorter.length > 3 && longer.includes(shorter));
  };
  return findNearMiss(entry, members) ?? members.find(overlaps);
}
