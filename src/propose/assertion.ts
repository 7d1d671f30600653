import ts from "typescript";
import type { UncheckedAssertion } from "../analysis/assertions.js";
import type { Scope } from "../analysis/scope.js";
import type { Proposal } from "../report/finding.js";
import { replaceAssertions } from "../rewrite/assertions.js";
import { type Edit, replace } from "../rewrite/edit.js";
import { suggest } from "./suggest.js";

/** `satisfies T` where that is safe, and else `satisfies T as T`, which checks the literal and keeps the type. */
export function proposeForAssertion(
  scope: Scope,
  found: UncheckedAssertion,
  fixExports: boolean | undefined,
): Proposal<"check">[] {
  const { node, literal, faults, needsWideType, types } = found;
  if (faults.length > 0) return [suggest("check", toSatisfies(node, false), [literal], { check: "satisfies" })];
  return (needsWideType ? [true] : [false, true]).map((keepsType) => ({
    messageId: "check",
    data: { check: keepsType ? "satisfies … as …" : "satisfies" },
    rewrite: {
      edits: toSatisfies(node, keepsType),
      subjects: [literal],
      types,
      mayChangeExports: () => scope.mayChangeExports(fixExports),
    },
  }));
}

function toSatisfies(node: ts.AssertionExpression, keepsType: boolean): Edit[] {
  const type = node.type.getText();
  const keyword = ts.isAsExpression(node) ? node.getChildAt(1) : undefined;
  if (keyword) return [replace(keyword, keepsType ? `satisfies ${type} as` : "satisfies")];
  return replaceAssertions(node, node.expression, ` satisfies ${type}${keepsType ? ` as ${type}` : ""}`);
}
