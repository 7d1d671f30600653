// typescript-eslint's presets remove code that the types make needless. ESLint makes those fixes in the same run as ours,
// and the new types may need that code. Where it is open whether they would, they count as made.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findUncastValue, isNeedlessNonNull, onlyRemovesNull } from "../../analysis/types/needless-assertions.js";
import { getBound, resolveAlias } from "../../analysis/types/predicates.js";
import { resolveCall } from "../../compiler/signatures.js";
import { getEnclosingStatement, getNodeAt, isAssertion, walk } from "../../compiler/syntax.js";
import { describeEdits, type Edit, orderEdits, toSourceEdits } from "../../edits/edit.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { getComponent } from "../../frameworks/components.js";
import { append } from "../../utils/collections.js";
import type { ChangeExtent } from "../proof/result.js";
import type { Trial } from "../trial.js";

/** Their fixes in the statements that a trial edits or changes. */
export function findRemovals(trial: Trial, rewrites: readonly Rewrite[], changes: ChangeExtent["changes"]): Rewrite[] {
  const today = [...changes]
    .flatMap(([program, changedNodes]) => findAround(program, changedNodes))
    .filter((edits) => !edits.some((edit) => rewrites.some((rewrite) => isInsideFix(rewrite, edit))));
  const removals = new Map([...today, ...findInNextPass(trial)].map((edits) => [describeEdits(edits), edits]));
  return [...removals.values()].filter(isInSource).map((edits) => ({
    edits: edits.map((edit) => ({ ...edit, isForeign: true })),
    subjects: [],
    types: "keep",
    fixExports: undefined,
  }));
}

/** ESLint does not see the code that a component's translation adds. */
function isInSource(edits: readonly Edit[]): boolean {
  const component = edits[0] && getComponent(edits[0].file);
  return !component || toSourceEdits(edits, component.toSource) !== undefined;
}

function findAround(program: ts.Program, nodes: Iterable<ts.Node>): Edit[][] {
  const found: Edit[][] = [];
  const seen = new Set<ts.Node>();
  for (const statement of new Set([...nodes].map(getEnclosingStatement))) {
    if (ts.isSourceFile(statement)) continue;
    walk(statement, (node) => {
      if (seen.has(node)) return false;
      seen.add(node);
      const edits = findRemoval(program.getTypeChecker(), node);
      if (edits.length > 0) found.push(edits);
      return true;
    });
  }
  return found;
}

/** ESLint puts off a fix inside one of ours to the next pass. */
function isInsideFix(rewrite: Rewrite, { file, start }: Edit): boolean {
  const edits = orderEdits(rewrite.edits.filter((edit) => edit.file.fileName === file.fileName));
  const [previous, next] = [edits.findLast(({ end }) => end <= start), edits.find((edit) => start < edit.start)];
  const getStatement = (edit: Edit): ts.Node => getEnclosingStatement(getNodeAt(file, edit.start - 1));
  return !!previous && !!next && getStatement(previous) === getStatement(next);
}

/** By then, the check that our fix writes gives the casts in its value their context. */
function findInNextPass(trial: Trial): Edit[][] {
  return trial.editedFiles.flatMap((file) => {
    const toBefore = (edit: Edit): Edit[] => {
      const [first, last] = [trial.positionBefore(file, edit.start), trial.positionBefore(file, edit.end - 1)];
      return first.isNew || last.isNew ? [] : [{ ...edit, file, start: first.position, end: last.position + 1 }];
    };
    const edited = trial.getEdits(file).map(({ newStart }) => getNodeAt(trial.fileAfter(file), newStart));
    return findAround(trial.after, edited)
      .filter((edits) => edits.every((edit) => toBefore(edit).length > 0))
      .map((edits) => edits.flatMap(toBefore));
  });
}

function findRemoval(checker: ts.TypeChecker, node: ts.Node): Edit[] {
  const remove = (start: number, end: number, text = ""): Edit[] =>
    start < end ? [{ file: node.getSourceFile(), start, end, text }] : [];
  const leave = (kept: ts.Node, ending?: string): Edit[] => [
    ...remove(node.getStart(), kept.getStart()),
    ...remove(kept.end, node.end, ending),
  ];
  const kept = findKeptOperand(checker, node);
  if (kept) return leave(kept);
  if (isAssertion(node)) return onlyRemovesNull(checker, node) ? leave(node.expression, "!") : [];
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) {
    const isRepeat = createRepeatTest(checker, node);
    return node.types.flatMap((part, index) => {
      const [previous, next] = [node.types[index - 1], node.types[index + 1]];
      if (!isRepeat(part)) return [];
      return previous ? remove(previous.end, part.end) : remove(node.getStart(), next?.getStart() ?? 0);
    });
  }
  const { typeArguments: list } = node as ts.NodeWithTypeArguments;
  if (!list || !repeatsDefault(checker, node, list)) return [];
  const previous = list.at(-2);
  return previous ? remove(previous.end, list.end) : remove(list.pos - 1, list.end + 1);
}

/** What is left of a needless cast or `!`, of a template of one string, or of `flag === true`. */
function findKeptOperand(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  const keepIf = (operand: ts.Node | undefined, flags: ts.TypeFlags): ts.Node | undefined =>
    operand &&
    tsutils
      .unionConstituents(getBound(checker, checker.getTypeAtLocation(operand)))
      .every((option) => option.flags & flags)
      ? operand
      : undefined;
  if (isAssertion(node)) return findUncastValue(checker, node);
  if (ts.isNonNullExpression(node)) return isNeedlessNonNull(checker, node) ? node.expression : undefined;
  if (
    ts.isTemplateLiteralTypeNode(node) ||
    (ts.isTemplateExpression(node) && !ts.isTaggedTemplateExpression(node.parent))
  ) {
    const [span, other] = node.templateSpans;
    const isAlone = !other && node.head.text === "" && span?.literal.text === "";
    return isAlone ? keepIf("type" in span ? span.type : span.expression, ts.TypeFlags.StringLike) : undefined;
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const neutral = NEUTRAL_OPERANDS.get(node.operatorToken.kind);
  const operand = node.right.kind === neutral ? node.left : node.left.kind === neutral ? node.right : undefined;
  return keepIf(operand, ts.TypeFlags.BooleanLike);
}

const NEUTRAL_OPERANDS = new Map([
  [ts.SyntaxKind.EqualsEqualsEqualsToken, ts.SyntaxKind.TrueKeyword],
  [ts.SyntaxKind.EqualsEqualsToken, ts.SyntaxKind.TrueKeyword],
  [ts.SyntaxKind.ExclamationEqualsEqualsToken, ts.SyntaxKind.FalseKeyword],
  [ts.SyntaxKind.ExclamationEqualsToken, ts.SyntaxKind.FalseKeyword],
]);

/** Tells whether an earlier part of a union or an intersection has the same type. Parentheses do not start another. */
function createRepeatTest(
  checker: ts.TypeChecker,
  owner: ts.UnionOrIntersectionTypeNode,
): (part: ts.TypeNode) => boolean {
  const isGroup = (node: ts.Node): boolean => node.kind === owner.kind || ts.isParenthesizedTypeNode(node);
  const listParts = (node: ts.TypeNode): ts.TypeNode[] => {
    if (ts.isParenthesizedTypeNode(node)) return listParts(node.type);
    return [node, ...(isGroup(node) ? (node as typeof owner).types.flatMap(listParts) : [])];
  };
  const whole = ts.findAncestor(owner, ({ parent }) => !isGroup(parent)) as ts.TypeNode;
  const byType = new Map<ts.Type, ts.TypeNode[]>();
  for (const part of listParts(whole)) append(byType, checker.getTypeFromTypeNode(part), part);
  return (part) => byType.get(checker.getTypeFromTypeNode(part))?.some(({ end }) => end <= part.pos) ?? false;
}

/** Whether the last type argument is its parameter's default. */
function repeatsDefault(checker: ts.TypeChecker, owner: ts.Node, list: readonly ts.TypeNode[]): boolean {
  const last = list.at(-1);
  return findGenericDeclarations(checker, owner).some((declaration) => {
    const fallback = (declaration as ts.SignatureDeclaration).typeParameters?.[list.length - 1]?.default;
    return !!last && !!fallback && checker.getTypeFromTypeNode(fallback) === checker.getTypeFromTypeNode(last);
  });
}

function findGenericDeclarations(checker: ts.TypeChecker, owner: ts.Node): readonly ts.Node[] {
  if (ts.isCallLikeExpression(owner)) {
    const callee = resolveCall(checker, owner)?.declaration;
    if (callee) return [ts.isConstructorDeclaration(callee) ? callee.parent : callee];
  }
  const name = ts.isTypeReferenceNode(owner) ? owner.typeName : (owner as Partial<ts.NewExpression>).expression;
  const symbol = name && checker.getSymbolAtLocation(name);
  return (symbol && resolveAlias(checker, symbol).declarations) ?? [];
}
