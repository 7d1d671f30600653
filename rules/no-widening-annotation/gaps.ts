// Finds lookups that are sure to miss, in a dictionary that needs its annotation and that nothing can add to.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findNearMiss } from "../../src/questions/hidden-bugs.js";
import { findChangesThroughThis } from "../../src/questions/object-usage.js";
import type { Scope } from "../../src/questions/scope.js";
import {
  getDeclaredTarget,
  getIndexSignatures,
  getLiteralKeys,
  isAnyOrUnknown,
  isNullable,
} from "../../src/questions/types.js";
import type { Use } from "../../src/questions/uses.js";
import { hasOtherConsumers } from "../../src/workspace/consumers.js";
import { isPublished } from "../../src/workspace/published.js";
import { isAccess, withParentheses } from "../../src/workspace/syntax.js";
import { copesWithMiss } from "./fallbacks.js";

export interface Gap {
  lookup: ts.Node;
  /** The keys that it can ask for and that the object lacks. */
  missing: string[];
  /** It asks for one key, and not for any member of a union. */
  isSingle: boolean;
}

interface Subject {
  name: ts.Node;
  wide: ts.Type;
  literals: readonly ts.ObjectLiteralExpression[];
  uses: Iterable<Use>;
}

export function findGap(
  { program, checker, file, cwd }: Scope,
  { name, wide, literals, uses }: Subject,
): Gap | undefined {
  const signatures = getIndexSignatures(checker, wide);
  // A flag that is absent reads as off.
  const meansAbsence = (type: ts.Type): boolean => isNullable(type) || (type.flags & ts.TypeFlags.BooleanLike) !== 0;
  if (signatures.length === 0 || signatures.some(({ type }) => meansAbsence(type))) return undefined;
  const isSealed =
    signatures.every(({ isReadonly }) => isReadonly) ||
    literals.every(({ parent }) => /^Object\.(?:freeze|seal)\(/.test(parent.getText()));

  const reads: Extract<Use, { keys: unknown }>[] = [];
  let testsKeys = false;
  for (const use of uses) {
    if (use.kind === "read" && (isAccess(use.node) || ts.isBindingElement(use.node))) reads.push(use);
    else if (use.kind === "read") testsKeys = true;
    else if (use.kind !== "query" && use.kind !== "list" && !(use.kind === "escape" && isSealed)) return undefined;
  }
  const known = new Set(
    literals.flatMap((literal) =>
      checker
        .getTypeAtLocation(literal)
        .getProperties()
        .map((member) => member.name),
    ),
  );
  const isAbsent = (key: string): boolean =>
    !known.has(key) && !(key in Object.prototype) && !key.startsWith("__@") && !wide.getProperty(key);
  const hasFallback = (lookup: ts.Node): boolean =>
    reads.some(({ node }) => node.getText() === lookup.getText() && copesWithMiss(program, node));
  const gap = reads.find(({ node, keys = [] }) => {
    const count = keys.filter(isAbsent).length;
    const isSlip = keys.length === 1 && findNearMiss(keys[0] ?? "", known) !== undefined;
    // Code that tests for keys, or only hands the result to what takes anything, may know that some are absent.
    if (count > 0 && !isSlip && (testsKeys || takesAnything(program, node))) return false;
    // A table that lacks most members is meant for a part of them, which the types do not show.
    return count > 0 && (keys.length === 1 || count <= keys.length / 2) && !hasFallback(node);
  });
  if (!gap?.keys || [...findChangesThroughThis(program, literals)].length > 0) return undefined;
  const isExported = (ts.getCombinedModifierFlags(name.parent as ts.Declaration) & ts.ModifierFlags.Export) !== 0;
  if (isExported && !isSealed && (isPublished(program, file, cwd) || hasOtherConsumers(program, file, cwd)))
    return undefined;
  return {
    lookup: gap.node,
    missing: gap.keys.filter(isAbsent).map((key) => describeMember(checker, gap.node, key)),
    isSingle: gap.keys.length === 1,
  };
}

/** Whether `undefined` is as good as any value there: in a comparison, or as an unchecked argument. */
function takesAnything(program: ts.Program, lookup: ts.Node): boolean {
  const node = withParentheses(lookup);
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return /^[!=]==?$/.test(parent.operatorToken.getText());
  if (!ts.isCallExpression(parent) || parent.expression === node) return false;
  // To print it is to show the mistake.
  if (/^(?:console\.|String$)/.test(parent.expression.getText())) return false;
  const checker = program.getTypeChecker();
  const target = getDeclaredTarget(checker, node);
  return (
    target !== undefined &&
    isAnyOrUnknown(target.isTypeParameter() ? (target.getConstraint() ?? checker.getAnyType()) : target)
  );
}

/** A member of an enum goes by its name. */
function describeMember(checker: ts.TypeChecker, lookup: ts.Node, key: string): string {
  const options = ts.isElementAccessExpression(lookup)
    ? tsutils.unionConstituents(checker.getTypeAtLocation(lookup.argumentExpression))
    : [];
  const member = options.find(
    (type) => type.flags & ts.TypeFlags.EnumLiteral && getLiteralKeys(checker, type)?.[0] === key,
  );
  return member ? checker.typeToString(member) : key;
}
