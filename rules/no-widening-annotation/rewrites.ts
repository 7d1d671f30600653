import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { hasReadonlyPart } from "../../src/analysis/types/readonly-parts.js";
import { findWrittenTypes } from "../../src/analysis/types/walk.js";
import { getCommentsBetween } from "../../src/edits/comments.js";
import { removeOrphanedImports } from "../../src/edits/imports.js";
import type { Proposal } from "../../src/edits/rewrite.js";
import { appendAsConst, removeAnnotation } from "../../src/edits/satisfies.js";
import { type FixStyleOptions, proposeChecks } from "../../src/fixes/value-checks/propose.js";
import type { Candidate } from "./candidates.js";
import { keepUnknown } from "./keep-unknown.js";

export interface FixOptions extends FixStyleOptions {
  fixExports?: boolean;
}

export interface Subject extends Pick<Candidate, "declaration" | "wide"> {
  /** What `as const` goes on. */
  literals: readonly ts.Expression[];
  /** The rewrite is of use only with `as const`. */
  needsConst?: boolean;
  /** Code that cannot be followed may write to it. */
  escapes: boolean;
}

const NAMED_TYPE = ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Interface | ts.SymbolFlags.Class | ts.SymbolFlags.Enum;

/** Ways to move an annotation into a check of its initializer. */
export function proposeForAnnotation(
  context: SearchContext,
  { declaration, wide, literals, needsConst, escapes }: Subject,
  options: FixOptions,
): Proposal<"check">[] {
  const { checker, file } = context;
  const { name, type, initializer } = declaration;
  const printOut = (other: ts.Type): string =>
    checker.typeToString(other, undefined, ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias);
  // Two literal types are never the same one, and two modules may give one name to different types.
  const listNames = (root: ts.Type): ts.Symbol[] =>
    [...findWrittenTypes(checker, [root])].flatMap((part) => {
      const symbol = part?.aliasSymbol ?? part?.getSymbol();
      return symbol && symbol.flags & NAMED_TYPE ? symbol : [];
    });
  const hasSameNames = (constraint: ts.Type): boolean => {
    const names = listNames(constraint);
    return listNames(wide).every((symbol) => names.includes(symbol));
  };
  const isWide = (constraint: ts.Type): boolean =>
    constraint === wide ||
    (printOut(constraint) === printOut(wide) &&
      hasSameNames(constraint) &&
      checker.isTypeAssignableTo(constraint, wide));
  const hasComments = getCommentsBetween(file, type.getStart(), type.end).length > 0;
  const checks = proposeChecks(context, initializer, type.getText().replace(/^[|&]\s*/, ""), isWide, options).filter(
    ({ writesType }) => writesType || !hasComments,
  );
  // Plain comes first, because `as const` also freezes what was not readonly. The verifier tells when it is needed.
  const asConst = needsConst || hasReadonlyPart(checker, wide) ? appendAsConst(literals) : [];
  const freezings = needsConst ? [asConst] : asConst.length > 0 ? [[], asConst] : [[]];
  const unknowns = keepUnknown(context, wide, literals);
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
        types: escapes ? "narrow-shape" : "narrow",
        fixExports: options.fixExports,
      },
    })),
  );
}
