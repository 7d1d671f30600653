// Where a table's type says that every key has an entry, the compiler never holds `table[key] ?? fallback` to that type.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getLiteralMembers } from "../../../src/analysis/types/hidden-members.js";
import {
  getIndexSignatures,
  getLiteralKeys,
  hasOwnStructure,
  isAnyOrUnknown,
  isEmpty,
  isNullable,
  isOptional,
} from "../../../src/analysis/types/predicates.js";
import { allowsForAbsence, expectsMiss } from "../../../src/analysis/usage/absence-tests.js";
import { DestinationSearch } from "../../../src/analysis/usage/destinations.js";
import { findReferences, getReferenceExpression } from "../../../src/analysis/usage/references.js";
import { skipParentheses, withParentheses } from "../../../src/compiler/syntax.js";
import type { Candidate } from "../candidates.js";

export interface UnfitFallback {
  node: ts.Expression;
  /** The member of the entries that code needs, and that the fallback lacks. */
  key: string;
}

export function findUnfitFallback({ program, declaration, wide, literals }: Candidate): UnfitFallback | undefined {
  const checker = program.getTypeChecker();
  const entry = getIndexSignatures(checker, wide)[0]?.type;
  if (!entry || !hasOwnStructure(entry) || checker.isArrayLikeType(entry) || entry.getProperties().length === 0)
    return undefined;
  const keys = getLiteralMembers(checker, literals).map(({ name }) => name);
  for (const reference of findReferences(program, declaration.name)) {
    const lookup = getReferenceExpression(reference).parent;
    const choice = withParentheses(lookup).parent;
    if (
      !ts.isElementAccessExpression(lookup) ||
      !ts.isBinaryExpression(choice) ||
      skipParentheses(choice.left) !== lookup
    )
      continue;
    if (!/^(?:\?\?|\|\|)$/.test(choice.operatorToken.getText())) continue;
    const node = getLastOption(choice);
    const type = checker.getTypeAtLocation(node);
    // `{}` and `null` say that there is nothing, and their author knows it.
    if (
      isAnyOrUnknown(type) ||
      isNullable(type) ||
      isEmpty(checker, type) ||
      isNullable(checker.getTypeAtLocation(lookup))
    )
      continue;
    const lacks = (key: string): boolean => {
      const member = entry.getProperty(key);
      return (
        member !== undefined &&
        !isOptional(member) &&
        tsutils.unionConstituents(type).some((option) => !checker.getApparentType(option).getProperty(key))
      );
    };
    const isNeverTaken = getLiteralKeys(checker, checker.getTypeAtLocation(lookup.argumentExpression))?.every((key) =>
      keys.includes(key),
    );
    const key =
      !isNeverTaken && entry.getProperties().some(({ name }) => lacks(name))
        ? findNeededKey(program, choice, lacks)
        : undefined;
    if (key !== undefined) return { node, key };
  }
  return undefined;
}

/** The `last` of `first ?? second ?? last`. */
function getLastOption(choice: ts.BinaryExpression): ts.Expression {
  const { parent } = choice;
  return ts.isBinaryExpression(parent) &&
    parent.left === choice &&
    parent.operatorToken.kind === choice.operatorToken.kind
    ? getLastOption(parent)
    : choice.right;
}

function findNeededKey(program: ts.Program, value: ts.Expression, lacks: (key: string) => boolean): string | undefined {
  const needed: string[] = [];
  const tested = new Set<string>();
  for (const destination of new DestinationSearch(program, value, true).follow(value, [])) {
    if (destination.kind !== "read" || destination.keys?.length !== 1) continue;
    const [key = ""] = destination.keys;
    const { node } = destination;
    const name = node && ts.isBindingElement(node) && ts.isIdentifier(node.name) ? node.name : undefined;
    const isTested =
      !node || expectsMiss(program, node) || (name && [...findReferences(program, name)].some(allowsForAbsence));
    if (isTested) tested.add(key);
    else needed.push(key);
  }
  return needed.find((key) => lacks(key) && !tested.has(key));
}
