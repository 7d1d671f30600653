import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { leaksAnyOrNever } from "../../src/analysis/types/any-leaks.js";
import { getSameProperty, getSignatureFor } from "../../src/analysis/types/predicates.js";
import { hasModifier, isAssertion, skipParentheses } from "../../src/compiler/syntax.js";
import { appendOperator } from "../../src/edits/assertions.js";
import { type Edit, insertAfter } from "../../src/edits/edit.js";
import { getContainer } from "./nested.js";

/** Edits that keep an `any` behind `unknown`, where the annotation had it: on a member's value, or on a function's result. */
export function keepUnknown(
  { program, checker }: SearchContext,
  wide: ts.Type,
  literals: readonly ts.Expression[],
): Edit[] {
  const leaks = (type: ts.Type | undefined): boolean =>
    type !== undefined && leaksAnyOrNever(program, type, ts.TypeFlags.Any);
  return literals.filter(ts.isObjectLiteralExpression).flatMap((literal) =>
    checker
      .getTypeAtLocation(literal)
      .getProperties()
      .flatMap((member) => {
        const declaration = member.valueDeclaration;
        const isHidden =
          !getSameProperty(checker, wide, member) &&
          (getSignatureFor(checker, wide, member)?.type.flags ?? 0) & ts.TypeFlags.Unknown;
        if (!isHidden || declaration?.parent !== literal) return [];
        const value = ts.isPropertyAssignment(declaration) ? skipParentheses(declaration.initializer) : declaration;
        if (ts.isFunctionLike(value)) {
          const isPlain =
            !value.type &&
            !(value as ts.FunctionLikeDeclaration).asteriskToken &&
            !hasModifier(value, ts.SyntaxKind.AsyncKeyword);
          const end = value.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
          return isPlain && end && leaks(checker.getSignatureFromDeclaration(value)?.getReturnType())
            ? [insertAfter(end, ": unknown")]
            : [];
        }
        // To hide a literal whole, or to pile one assertion on another, would be no gain.
        const isOpaque =
          ts.isPropertyAssignment(declaration) && ts.isExpression(value) && !getContainer(value) && !isAssertion(value);
        return isOpaque && leaks(checker.getTypeOfSymbol(member))
          ? appendOperator(declaration.initializer, " as unknown")
          : [];
      }),
  );
}
