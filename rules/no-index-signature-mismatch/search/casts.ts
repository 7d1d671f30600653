// Finds casts that are there only because an interface has no implicit index signature.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findObstacles, isCurable } from "../../../src/analysis/types/assignability.js";
import {
  getDeclaredTarget,
  getIndexSignatures,
  isAny,
  isAnyDictionary,
  isAnyOrUnknown,
} from "../../../src/analysis/types/predicates.js";
import { findUses, findUsesOfValue } from "../../../src/analysis/usage/uses.js";
import {
  contains,
  getNodes,
  isAssertion,
  isConstAssertion,
  skipParentheses,
  withParentheses,
} from "../../../src/compiler/syntax.js";
import { memoize } from "../../../src/utils/memoize.js";
import { findMismatchErrors, findSuppressions } from "./compiler-errors.js";
import { type Mismatch, toPlace } from "./mismatch.js";
import { asksForSignature } from "./signature-targets.js";

function findCasts(program: ts.Program, file: ts.SourceFile): Mismatch[] {
  const checker = program.getTypeChecker();
  const isBlank = (node: ts.TypeNode): boolean => isAnyOrUnknown(checker.getTypeFromTypeNode(node));
  return getNodes(file, isAssertion).flatMap((cast): Mismatch[] => {
    if (isConstAssertion(cast) || isAssertion(withParentheses(cast).parent)) return [];
    const inner = skipParentheses(cast.expression);
    const isDouble = isAssertion(inner) && isBlank(inner.type);
    const operand = isDouble ? inner.expression : cast.expression;
    if (!isDouble && (isAssertion(inner) || ts.isLiteralExpression(inner))) return [];
    const explain = (source: ts.Type, target: ts.Type, isInward: boolean): Mismatch[] => {
      const place = toPlace([{ use: operand, source, obstacles: findObstacles(checker, source, target, true) }]);
      return place && isCurable(place.obstacles) ? [{ kind: "cast", cast, operand, isInward, ...place }] : [];
    };
    const written = checker.getTypeFromTypeNode(cast.type);
    // `as any`, `as any[]` and the like name no type, so the place of the value tells what it is meant to be.
    const element = checker.isArrayType(written) ? written.getNumberIndexType() : undefined;
    const isVague =
      isAny(element ?? written) || isAnyDictionary(element ?? written) || written.flags & ts.TypeFlags.Never;
    const target = isVague ? getDeclaredTarget(checker, withParentheses(cast)) : written;
    if (target && asksForSignature(checker, checker.getBaseConstraintOfType(target) ?? target)) {
      const found = explain(checker.getTypeAtLocation(operand), target, false);
      const isError = (): boolean =>
        findMismatchErrors(program, file).some(({ flows }) => flows.some(({ use }) => contains(cast, use)));
      if (found.length > 0) return onlyMeetsTarget(program, cast) && (isDouble || !isError()) ? found : [];
    }
    const source = isDouble && !isAnyOrUnknown(written) ? checker.getTypeAtLocation(operand) : undefined;
    return source && isJsonLike(checker, source) ? explain(written, source, true) : [];
  });
}

/** Whether the type, or a column of it, says what its keys hold. From a dictionary of `unknown`, a single assertion would check nothing either. */
function isJsonLike(checker: ts.TypeChecker, type: ts.Type): boolean {
  const row = (checker.isArrayType(type) ? type.getNumberIndexType() : undefined) ?? type.getNonNullableType();
  const columns = row.getProperties().map((member) => checker.getTypeOfSymbol(member));
  return [type, ...columns].some((each) => isJsonValue(checker, each));
}

function isJsonValue(checker: ts.TypeChecker, type: ts.Type): boolean {
  return tsutils.unionConstituents(type).some((option) => {
    const value = (checker.isArrayType(option) ? option.getNumberIndexType()?.getNonNullableType() : option) ?? option;
    return tsutils
      .unionConstituents(value)
      .some((part) => getIndexSignatures(checker, part).some((signature) => !isAnyOrUnknown(signature.type)));
  });
}

/** Whether the cast is there to get a value into a typed place. Where code keeps the result to look keys up, it is meant. */
function onlyMeetsTarget(program: ts.Program, cast: ts.AssertionExpression): boolean {
  const holder = withParentheses(cast).parent;
  const uses =
    ts.isVariableDeclaration(holder) && ts.isIdentifier(holder.name)
      ? findUses(program, holder.name)
      : findUsesOfValue(program, cast);
  for (const { kind } of uses) if (kind !== "escape" && kind !== "list" && kind !== "share") return false;
  if (ts.isVariableDeclaration(holder)) return true;
  // To the right of `??`, the compiler would take the left side for a context.
  const isOperand = ts.isBinaryExpression(holder) && holder.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
  return program.getTypeChecker().getContextualType(isOperand ? holder : cast) !== undefined;
}

const getWorkaroundsOfProgram = memoize((program: ts.Program) =>
  memoize((file: ts.SourceFile): Mismatch[] => [...findSuppressions(program, file), ...findCasts(program, file)]),
);

/** The mismatches in a file that a cast or a comment keeps from the compiler. */
export function findMismatchWorkarounds(program: ts.Program, file: ts.SourceFile): Mismatch[] {
  return getWorkaroundsOfProgram(program)(file);
}
