// Finds assertions on object literals, which skip the checks for missing and excess members.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { getParameterType, isAny, isAnyOrUnknown, isEmpty } from "../../src/analysis/types/predicates.js";
import { expectsMiss } from "../../src/analysis/usage/absence-tests.js";
import type { BugClassifier } from "../../src/analysis/usage/bug-classifier.js";
import { getCalleeSignatures } from "../../src/analysis/usage/callees.js";
import { getObjectUsage } from "../../src/analysis/usage/object-usage.js";
import { findUses, findUsesOfValue, type Use } from "../../src/analysis/usage/uses.js";
import { getCachedErrors } from "../../src/compiler/diagnostics.js";
import { getImporters } from "../../src/compiler/import-graph.js";
import {
  findAll,
  getNames,
  isAccess,
  isAssertion,
  isAssignment,
  isConstAssertion,
  skipParentheses,
  withParentheses,
} from "../../src/compiler/syntax.js";
import type { Rewrite } from "../../src/edits/rewrite.js";
import { findNearMiss, isSlipOf } from "../../src/utils/near-misses.js";
import { findLiteralFaults, type LiteralFault } from "./literal-faults.js";

export interface UncheckedAssertion {
  node: ts.AssertionExpression;
  literal: ts.ObjectLiteralExpression;
  faults: LiteralFault[];
  /** The value is used as a dictionary, so it must keep the asserted type. */
  needsWideType: boolean;
  /** It is a default export that no file imports, as that of a tool's config is. */
  isOnlyExported: boolean;
  /** A spread of `any` makes the literal `any`, which passes every check. */
  isUncheckable: boolean;
  /** The use of a key that the object lacks, and that the asserted type lets through. */
  typo: MissingKey | undefined;
  bugs: BugClassifier | undefined;
  /** What a plain `satisfies` may do to the types that the value flows into. */
  types: Rewrite["types"];
}

const NO_OVERLAP = 2352;

export function findUncheckedAssertions(context: SearchContext): UncheckedAssertion[] {
  const { program, checker, file } = context;
  return context.nodes(isAssertion).flatMap((node): UncheckedAssertion[] => {
    const literal = skipParentheses(node.expression);
    const holder = withParentheses(node).parent;
    if (!ts.isObjectLiteralExpression(literal) || isConstAssertion(node) || isAssertion(holder)) return [];
    const wide = checker.getTypeFromTypeNode(node.type);
    if (isAnyOrUnknown(wide) || wide.flags & ts.TypeFlags.Never || isGeneric(checker, wide)) return [];

    const isStored = ts.isVariableDeclaration(holder);
    const uses = findLaterUses(program, node);
    const found = findLiteralFaults(checker, literal, wide);
    if (literal.properties.length === 0 && (found.length === 0 || isAccumulator(checker, node, uses))) return [];
    const faults = found.filter((fault) => !isFilledLater(node, fault, uses) && !isFreeFormKey(fault));
    // No check passes for an object that is still being built, or that has such a key.
    if (found.length > 0 && faults.length === 0) return [];
    const isUncheckable = isAny(checker.getTypeAtLocation(literal));
    if (isUncheckable && faults.length === 0) return [];
    // The compiler has explained an object that cannot be cast.
    if (
      faults.length > 0 &&
      getCachedErrors(program, file).some(
        ({ code, start = 0 }) => code === NO_OVERLAP && node.pos <= start && start < node.end,
      )
    )
      return [];
    const usage =
      isStored && faults.length === 0 ? getObjectUsage(program, { wide, literals: [literal], uses }) : undefined;
    const isLoadedByTool = getImporters(program, file).length === 0 && isDefaultExport(holder);
    const isOnlyExported = isLoadedByTool && ts.isExportAssignment(holder);
    const keys = checker
      .getTypeAtLocation(literal)
      .getProperties()
      .map(({ name }) => name);
    return [
      {
        isOnlyExported,
        isUncheckable,
        typo:
          faults.length === 0
            ? findMissingKey(program, uses, [...keys, ...wide.getProperties().map(({ name }) => name)])
            : undefined,
        bugs: usage,
        node,
        literal,
        faults,
        needsWideType: isStored && usage?.isDictionary !== false,
        types:
          isLoadedByTool && uses.every(({ node: use }) => ts.isExportAssignment(use.parent))
            ? isOnlyExported && /\.config\.[cm]?ts$/.test(file.fileName)
              ? "unread"
              : "narrow"
            : !isConstant(holder) || holdsState(literal)
              ? "keep"
              : usage?.escapes
                ? "narrow-shape"
                : "narrow",
      },
    ];
  });
}

/** Anywhere else an assertion also says what may take the value's place: in a variable, a field, a list or a seed. */
function isConstant(holder: ts.Node): boolean {
  return ts.isVariableDeclaration(holder) && (ts.getCombinedNodeFlags(holder) & ts.NodeFlags.Const) !== 0;
}

/** No literal satisfies a type parameter, or a mapped type over one. */
function isGeneric(checker: ts.TypeChecker, type: ts.Type, depth = 0): boolean {
  if (type.isUnionOrIntersection()) return type.types.some((part) => isGeneric(checker, part, depth));
  if (type.flags & ts.TypeFlags.InstantiableNonPrimitive || type.flags & ts.TypeFlags.Index) return true;
  if (!tsutils.isObjectType(type) || !tsutils.isObjectFlagSet(type, ts.ObjectFlags.Mapped)) return false;
  const source = type.aliasTypeArguments?.[0];
  return isEmpty(checker, type) || (source !== undefined && depth < 3 && isGeneric(checker, source, depth + 1));
}

/** An empty literal is a start to be filled, or only carries a type, unless it goes straight to code that expects the whole. */
function isAccumulator(checker: ts.TypeChecker, node: ts.AssertionExpression, uses: readonly Use[]): boolean {
  const { parent } = withParentheses(node);
  if (ts.isVariableDeclaration(parent))
    return uses.some(({ kind }) => kind !== "read" && kind !== "query" && kind !== "list" && kind !== "share");
  if (!ts.isCallOrNewExpression(parent)) return !ts.isReturnStatement(parent) && !ts.isArrowFunction(parent);
  const index = parent.arguments?.indexOf(withParentheses(node) as ts.Expression) ?? 0;
  const infersFromIt = (signature: ts.Signature): boolean =>
    signature.typeParameters !== undefined &&
    getParameterType(checker, signature, index) !== checker.getTypeFromTypeNode(node.type);
  return uses.some(({ kind }) => kind === "write") || getCalleeSignatures(checker, parent).some(infersFromIt);
}

/** The uses of the value, also where a field or an assignment stores it. */
function findLaterUses(program: ts.Program, node: ts.AssertionExpression): Use[] {
  const holder = withParentheses(node).parent;
  const declaration = isAssignment(holder)
    ? program.getTypeChecker().getSymbolAtLocation(holder.left)?.valueDeclaration
    : holder;
  const isNamed =
    declaration &&
    (ts.isPropertyDeclaration(declaration) || (isAssignment(holder) && ts.isVariableDeclaration(declaration)));
  return [
    ...(isNamed && ts.isMemberName(declaration.name)
      ? findUses(program, declaration.name)
      : findUsesOfValue(program, node)),
  ];
}

/** CSS and HTML let authors make up `--name` and `data-name`. No type lists those, and a cast is the usual way to pass them. */
function isFreeFormKey({ kind, path, meant }: LiteralFault): boolean {
  return kind === "unknown" && meant === undefined && /(?:^|\.)(?:--|data-)/.test(path);
}

function isFilledLater(node: ts.AssertionExpression, { kind, path }: LiteralFault, uses: readonly Use[]): boolean {
  if (kind === "unknown") return false;
  const { parent } = withParentheses(node);
  if (ts.isCallExpression(parent) && /\.reduce(?:Right)?$/.test(parent.expression.getText())) return true;
  return uses.some((use) => {
    if (use.kind !== "read" && use.kind !== "write") return use.kind === "reshape";
    let target = use.node;
    while (ts.isPropertyAccessExpression(target.parent)) target = target.parent;
    const isWritten = use.kind === "write" || (isAssignment(target.parent) && target.parent.left === target);
    const rest = target.getText().slice(use.node.getText().length);
    return isWritten && (use.keys?.some((key) => `${path}.`.startsWith(`${key}${rest}.`)) ?? true);
  });
}

/** `null`, `undefined`, `true` and `false` are first values, and a stored type that keeps them could take no other. */
function holdsState(literal: ts.ObjectLiteralExpression): boolean {
  const isFirstValue = (value: ts.Expression): boolean => /^(?:null|undefined|true|false)$/.test(value.getText());
  return findAll(literal, ts.isPropertyAssignment).some(({ initializer }) => isFirstValue(initializer));
}

function isDefaultExport(holder: ts.Node): boolean {
  if (!isConstant(holder)) return ts.isExportAssignment(holder);
  const name = (holder as ts.VariableDeclaration).name.getText();
  return getNames(holder.getSourceFile(), name).some(({ parent }) => ts.isExportAssignment(parent));
}

export interface MissingKey {
  node: ts.Node;
  key: string;
  meant: string | undefined;
}

/** The read of a key that no code adds: one that nearly spells a known one, or a union's member where there is no fallback. */
function findMissingKey(program: ts.Program, uses: readonly Use[], known: readonly string[]): MissingKey | undefined {
  if (uses.some((use) => use.kind === "reshape" || (use.kind === "write" && !use.keys))) return undefined;
  const present = [...known, ...uses.flatMap((use) => (use.kind === "write" ? (use.keys ?? []) : []))];
  const isSealed = uses.every(({ kind }) => kind !== "escape" && kind !== "replace");
  for (const use of uses) {
    const keys = (use.kind === "read" && use.keys) || [];
    const key = keys.find((each) => !present.includes(each));
    if (key === undefined) continue;
    const meant = isSlipOf(key, known) ? findNearMiss(key, known) : undefined;
    const isSure =
      keys.length === 1
        ? meant !== undefined
        : isSealed && isAccess(use.node.parent) && !expectsMiss(program, use.node);
    if (isSure) return { node: use.node, key, meant };
  }
  return undefined;
}
