import ts from "typescript";
import { getCommentsBetween } from "../../src/edits/edit.js";
import { removeOrphanedImports } from "../../src/edits/imports.js";
import type { Proposal } from "../../src/edits/rewrite.js";
import { appendAsConst, removeAnnotation } from "../../src/edits/satisfies.js";
import type { Scope } from "../../src/questions/scope.js";
import { hasReadonlyPart } from "../../src/questions/types.js";
import { type FixStyleOptions, proposeChecks } from "../../src/questions/value-checks.js";
import { keepUnknown } from "./keep-unknown.js";
import type { WideningAnnotation } from "./search.js";

/** Ways to move an annotation into a check of its initializer. */
export function proposeForAnnotation(
  scope: Scope,
  { declaration, wide, literals, loss, usage }: WideningAnnotation,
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
  const asConst = loss.kind === "names" || hasReadonlyPart(checker, wide) ? appendAsConst(literals) : [];
  const freezings = loss.kind === "names" ? [asConst] : asConst.length > 0 ? [[], asConst] : [[]];
  const unknowns = keepUnknown(scope, wide, literals);
  return checks.flatMap(({ edits, label, writesType, isRisky }) =>
    freezings.map((freezing) => ({
      messageId: "check",
      data: { check: label },
      isSuggestion: isRisky,
      rewrite: {
        edits: [
          ...(writesType ? [] : removeOrphanedImports(file, [type])),
          removeAnnotation(type),
          ...unknowns,
          ...freezing,
          ...edits,
        ],
        subjects: [name],
        types: usage.escapes ? "narrow-shape" : "narrow",
        fixExports: options.fixExports,
        classify: usage.classify,
        mayHideCertainBug: usage.mayHideCertainBug,
      },
    })),
  );
}
