// typescript-eslint's presets remove code that today's types make needless. ESLint makes those fixes in the same pass as
// ours, and the new types may need that code.
import ts from "typescript";
import { isAssertion, isConstAssertion } from "../../../compiler/syntax.js";
import type { Edit } from "../../../edits/edit.js";
import { getSourceName } from "../../../frameworks/components.js";
import { findNewErrors } from "../../compare/errors.js";
import { findConflict, Trial } from "../../trial.js";
import type { NoFixCause } from "../../verdict.js";

/** Whether the trial fails to compile once the needless code around its changed nodes is gone too. */
export function findNeedForNeedlessCode(trial: Trial, changedNodes: Iterable<ts.Node>): NoFixCause | undefined {
  const checker = trial.before.getTypeChecker();
  const ours = trial.editedFiles.flatMap((file) => trial.getEdits(file));
  const around = new Set<ts.Node>();
  for (const node of changedNodes)
    for (let outer = node; !ts.isSourceFile(outer) && !ts.isStatement(outer); outer = outer.parent) around.add(outer);
  // Of two fixes that overlap, ESLint makes one.
  const removals = [...around]
    .map((node) => findRemoval(checker, node))
    .filter((edits) => !findConflict([...ours, ...edits]))
    .flat();
  if (removals.length === 0) return undefined;

  const files = [...new Set(removals.map(({ file }) => file))];
  const findFailing = (edits: readonly Edit[]): ts.SourceFile[] => {
    const joint = new Trial(trial.before, edits);
    return files.filter((file) => findNewErrors(joint, file).length > 0);
  };
  const [file] = findFailing([...ours, ...removals]);
  return file && !findFailing(removals).includes(file)
    ? { reason: "needless", fileName: getSourceName(file) }
    : undefined;
}

function findRemoval(checker: ts.TypeChecker, node: ts.Node): Edit[] {
  const file = node.getSourceFile();
  const kept = findKeptOperand(checker, node);
  if (kept)
    return [
      { file, start: node.getStart(), end: kept.getStart(), text: "" },
      { file, start: kept.end, end: node.end, text: "" },
    ].filter(({ start, end }) => start < end);
  const list = ts.isCallOrNewExpression(node) && repeatsDefault(checker, node) ? node.typeArguments : undefined;
  if (!list) return [];
  const previous = list.at(-2);
  return [{ file, start: previous?.end ?? list.pos - 1, end: previous ? list.end : list.end + 1, text: "" }];
}

/** What is left of a cast to the same type, or of `flag === true`. */
function findKeptOperand(checker: ts.TypeChecker, node: ts.Node): ts.Expression | undefined {
  if (isAssertion(node) && !isConstAssertion(node))
    return checker.getTypeAtLocation(node.expression) === checker.getTypeFromTypeNode(node.type)
      ? node.expression
      : undefined;
  if (!ts.isBinaryExpression(node)) return undefined;
  const neutral = NEUTRAL_OPERANDS.get(node.operatorToken.kind);
  const operand = node.right.kind === neutral ? node.left : node.left.kind === neutral ? node.right : undefined;
  return operand && checker.getTypeAtLocation(operand).flags & ts.TypeFlags.BooleanLike ? operand : undefined;
}

const NEUTRAL_OPERANDS = new Map([
  [ts.SyntaxKind.EqualsEqualsEqualsToken, ts.SyntaxKind.TrueKeyword],
  [ts.SyntaxKind.EqualsEqualsToken, ts.SyntaxKind.TrueKeyword],
  [ts.SyntaxKind.ExclamationEqualsEqualsToken, ts.SyntaxKind.FalseKeyword],
  [ts.SyntaxKind.ExclamationEqualsToken, ts.SyntaxKind.FalseKeyword],
]);

/** Whether the last type argument is its parameter's default. */
function repeatsDefault(checker: ts.TypeChecker, call: ts.CallExpression | ts.NewExpression): boolean {
  const last = call.typeArguments?.at(-1);
  const callee = last && checker.getResolvedSignature(call)?.declaration;
  const parameters =
    callee && ts.getEffectiveTypeParameterDeclarations(ts.isConstructorDeclaration(callee) ? callee.parent : callee);
  const fallback = parameters?.[(call.typeArguments?.length ?? 0) - 1]?.default;
  return !!last && !!fallback && checker.getTypeFromTypeNode(fallback) === checker.getTypeFromTypeNode(last);
}
