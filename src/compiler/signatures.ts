import ts from "typescript";

/** The signature that a call resolves to. The checker throws if it is asked about `import.defer(…)`. */
export function resolveCall(checker: ts.TypeChecker, call: ts.CallLikeExpression): ts.Signature | undefined {
  const isImport =
    ts.isCallExpression(call) &&
    ts.isMetaProperty(call.expression) &&
    call.expression.keywordToken === ts.SyntaxKind.ImportKeyword;
  return isImport ? undefined : checker.getResolvedSignature(call);
}
