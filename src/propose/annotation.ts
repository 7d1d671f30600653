import ts from "typescript";
import type { WideningAnnotation } from "../analysis/annotations.js";
import type { Scope } from "../analysis/scope.js";
import { hasReadonlyPart } from "../analysis/types.js";
import type { Proposal } from "../report/finding.js";
import { getCommentsBetween } from "../rewrite/edit.js";
import { removeOrphanedImports } from "../rewrite/imports.js";
import { appendAsConst, removeAnnotation } from "../rewrite/satisfies.js";
import { type FixStyleOptions, proposeChecks } from "./check-value.js";

/** Ways to move an annotation into a check of its initializer. */
export function proposeForAnnotation(
  scope: Scope,
  { declaration, wide, literals, usage }: WideningAnnotation,
  options: FixStyleOptions & { fixExports?: boolean },
): Proposal<"check">[] {
  const { checker, file } = scope;
  const { name, type, initializer } = declaration;
  const spellOut = (other: ts.Type): string =>
    checker.typeToString(other, undefined, ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias);
  const isWide = (constraint: ts.Type): boolean =>
    constraint === wide || (spellOut(constraint) === spellOut(wide) && checker.isTypeAssignableTo(constraint, wide));
  const hasComments = getCommentsBetween(file, type.getStart(), type.end).length > 0;
  const checks = proposeChecks(scope, initializer, type.getText().replace(/^[|&]\s*/, ""), isWide, options).filter(
    ({ writesType }) => writesType || !hasComments,
  );
  // Plain comes first, because `as const` also freezes what was not readonly. The verifier tells when it is needed.
  const asConst = hasReadonlyPart(checker, wide) ? appendAsConst(literals) : [];
  return checks.flatMap(({ edits, addsCode, label, writesType, isRisky }) =>
    (asConst.length > 0 ? [[], asConst] : [[]]).map((freezing) => ({
      messageId: "check",
      data: { check: label },
      isSuggestion: isRisky,
      rewrite: {
        edits: [
          ...(writesType ? [] : removeOrphanedImports(file, [type])),
          removeAnnotation(type),
          ...freezing,
          ...edits,
        ],
        subjects: [name],
        types: usage.escapes ? "narrow-shape" : "narrow",
        mayChangeExports: () => scope.mayChangeExports(options.fixExports),
        addsCode,
        classify: usage.classify,
      },
    })),
  );
}
