// Tells where a conditional type has come to `never` or `unknown`, as it may for an interface.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findWrittenTypes } from "../../../src/analysis/types/walk.js";
import { getCalleeSignatures } from "../../../src/analysis/usage/callees.js";
import { resolveCall } from "../../../src/compiler/signatures.js";
import { someOf } from "../../../src/utils/collections.js";
import { memoize } from "../../../src/utils/memoize.js";

export function awaitsCollapsed(checker: ts.TypeChecker, call: ts.CallExpression): boolean {
  const isWorthResolving = getCalleeSignatures(checker, call).some(
    (declared) =>
      isWrittenWithCondition(checker, declared.declaration) && mayCollapse(checker, declared.getReturnType()),
  );
  const signature = isWorthResolving ? resolveCall(checker, call) : undefined;
  return isCollapsed(checker, signature && checker.getAwaitedType(signature.getReturnType()), signature?.declaration);
}

/** A promise of a list or of a bare type parameter cannot, whatever the arguments are. */
function mayCollapse(checker: ts.TypeChecker, result: ts.Type): boolean {
  const { Conditional, IndexedAccess, Never, Unknown } = ts.TypeFlags;
  if (!tsutils.isTypeReference(result) || result.getSymbol()?.name !== "Promise") return true;
  return checker
    .getTypeArguments(result)
    .flatMap(tsutils.unionConstituents)
    .flatMap(tsutils.intersectionConstituents)
    .some(({ flags }) => flags & (Conditional | IndexedAccess | Never | Unknown));
}

/** Whether a type is `never` or `unknown` although its declaration does not say so: a conditional type has made it that. */
export function isCollapsed(
  checker: ts.TypeChecker,
  type: ts.Type | undefined,
  declaration: ts.Node | undefined,
): boolean {
  return (
    type !== undefined &&
    (type.flags & (ts.TypeFlags.Never | ts.TypeFlags.Unknown)) !== 0 &&
    isWrittenWithCondition(checker, declaration)
  );
}

function isWrittenWithCondition(checker: ts.TypeChecker, declaration: ts.Node | undefined): boolean {
  const written = (declaration as ts.ParameterDeclaration | undefined)?.type;
  return written !== undefined && getConditionTest(checker)(written);
}

const getConditionTest = memoize((checker: ts.TypeChecker) =>
  memoize((written: ts.TypeNode): boolean =>
    someOf(
      findWrittenTypes(checker, [checker.getTypeFromTypeNode(written)]),
      (part) => part !== undefined && tsutils.isConditionalType(part),
    ),
  ),
);
