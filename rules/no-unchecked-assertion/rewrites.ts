import ts from "typescript";
import { hasSuppressionIn } from "../../src/analysis/files/suppressions.js";
import { withParentheses } from "../../src/compiler/syntax.js";
import { replaceAssertions } from "../../src/edits/assertions.js";
import { type Edit, replace } from "../../src/edits/edit.js";
import { type Proposal, suggest } from "../../src/edits/rewrite.js";
import type { UncheckedAssertion } from "./search.js";

/** `satisfies T` where that is safe, and else `satisfies T as T`, which checks the literal and keeps the type. */
export function proposeForAssertion(found: UncheckedAssertion, fixExports: boolean | undefined): Proposal<"check">[] {
  const { node, literal, faults, needsWideType, types, typo, isOnlyExported, isUncheckable } = found;
  if (isUncheckable) return [];
  if (faults.length > 0 || typo) return [suggest("check", toSatisfies(node, false), [literal], { check: "satisfies" })];
  const holder = withParentheses(node).parent;
  // `satisfies` reports on the member, where a suppression may hide what `as` reports on the whole.
  const hasSuppression = hasSuppressionIn(node.getSourceFile(), { pos: literal.getStart(), end: literal.end });
  const forms = isOnlyExported ? [false] : needsWideType ? [true] : [false, true];
  const checks: Proposal<"check">[] = forms
    .filter((keepsType) => keepsType || !hasSuppression)
    .map((keepsType) => ({
      messageId: "check",
      data: { check: keepsType ? "satisfies … as …" : "satisfies" },
      // The author would sooner name a type of several lines than have it twice.
      isSuggestion: keepsType && node.type.getText().includes("\n"),
      rewrite: {
        edits: toSatisfies(node, keepsType),
        subjects:
          ts.isVariableDeclaration(holder) && ts.isIdentifier(holder.name)
            ? [holder.name]
            : [ts.isExportAssignment(holder) ? holder : literal],
        types,
        fixExports,
      },
    }));
  // Nobody writes both there. Where a later import would lose a check by plain `satisfies`, the choice is the author's.
  return isOnlyExported
    ? [...checks, suggest("check", toSatisfies(node, false), [literal], { check: "satisfies" })]
    : checks;
}

function toSatisfies(node: ts.AssertionExpression, keepsType: boolean): Edit[] {
  const type = node.type.getText();
  const keyword = ts.isAsExpression(node) ? node.getChildAt(1) : undefined;
  if (keyword) return [replace(keyword, keepsType ? `satisfies ${type} as` : "satisfies")];
  return replaceAssertions(node, node.expression, ` satisfies ${type}${keepsType ? ` as ${type}` : ""}`);
}
