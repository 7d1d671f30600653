// Edits that change what an expression does. They serve suggestions only.
import ts from "typescript";
import { type Edit, insertAfter, insertBefore, wrap } from "../../src/edits/edit.js";
import { type Proposal, suggest } from "../../src/edits/rewrite.js";
import type { NonObjectArgument } from "./search.js";

function awaitValue(value: ts.Expression): Edit[] {
  return ts.isLeftHandSideExpression(value) ? [insertBefore(value, "await ")] : wrap(value, "await (", ")");
}

function callValue(value: ts.Expression): Edit[] {
  return ts.isLeftHandSideExpression(value) ? [insertAfter(value, "()")] : wrap(value, "(", ")()");
}

export function proposeForArgument({ argument, kind, yieldsOptions }: NonObjectArgument): Proposal<"await" | "call">[] {
  if (!yieldsOptions) return [];
  return [
    kind === "promise"
      ? suggest("await", awaitValue(argument), [argument])
      : suggest("call", callValue(argument), [argument]),
  ];
}
