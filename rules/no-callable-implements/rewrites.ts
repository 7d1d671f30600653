import { describeClass, getPublicMembers, printInstanceType } from "../../src/analysis/classes/contracts.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { isOptional } from "../../src/analysis/types/predicates.js";
import { nameClass } from "../../src/edits/classes.js";
import { replace } from "../../src/edits/edit.js";
import { type Proposal, suggest } from "../../src/edits/rewrite.js";
import { printKeys } from "../../src/fixes/print-types.js";
import type { CallableContract } from "./search.js";

/** `implements Scorer`, where `Scorer` is a function type, becomes "every method is a `Scorer`". */
export function proposeEveryMethod(
  { checker, file }: SearchContext,
  { node, contract, fields }: CallableContract,
): Proposal<"everyMethod">[] {
  const self = printInstanceType(node);
  if (!fields || self === undefined) return [];
  const keys = fields.length > 0 ? `Exclude<keyof ${self}, ${printKeys(checker, file, fields)}>` : `keyof ${self}`;
  const mapped = `Record<${keys}, ${contract.node.getText()}>`;
  const hasOptional = getPublicMembers(checker, node).some((member) => isOptional(member) && !fields.includes(member));
  const clause = hasOptional ? `Partial<${mapped}>` : mapped;
  return [
    suggest("everyMethod", [...nameClass(node, describeClass(node)), replace(contract.node, clause)], [node], {
      clause,
    }),
  ];
}
