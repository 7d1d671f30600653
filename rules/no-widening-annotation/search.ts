// Finds annotations that hide what their initializer shows.
import ts from "typescript";
import { excerpt } from "../../src/lint/message-text.js";
import { getHiddenMembers, type HiddenMember, isOpenType } from "../../src/questions/hidden-members.js";
import { hasSubclasses } from "../../src/questions/hierarchy.js";
import { leaksAnyOrNever } from "../../src/questions/leaks.js";
import { getLiterals, spellsOutKeys } from "../../src/questions/literals.js";
import { getObjectUsage, type ObjectUsage } from "../../src/questions/object-usage.js";
import type { DeclaredName } from "../../src/questions/references.js";
import type { Scope } from "../../src/questions/scope.js";
import { getSameProperty, isAnyOrUnknown } from "../../src/questions/types.js";
import { findUses, type Use } from "../../src/questions/uses.js";
import { lazy, share } from "../../src/workspace/memoize.js";
import { hasModifier } from "../../src/workspace/syntax.js";
import { findGap, type Gap } from "./gaps.js";
import {
  getDerivedType,
  getInferringCall,
  getStringValues,
  isInferredFrom,
  mayBeQueried,
  mayMisspell,
} from "./inference.js";
import { describePath, findNestedDictionaries, getContainer, getNestedUses, hasInnerLiteral } from "./nested.js";
import { findSelectingCall } from "./selections.js";
import { getWidenedMembers } from "./widened-members.js";
import { findWorkaround, usesAbsentMember } from "./workarounds.js";
import { classifyWrongName, getAllKeys } from "./wrong-names.js";

export type ClosedTypes = "workarounds" | "always" | "never";

export type Annotated = (ts.VariableDeclaration | ts.PropertyDeclaration) & {
  name: DeclaredName;
  type: ts.TypeNode;
  initializer: ts.Expression;
};

export type Loss =
  | { kind: "hidden"; members: HiddenMember[] }
  | { kind: "workaround"; node: ts.Node }
  /** A generic type takes its checks from the object. */
  | { kind: "derived"; user: string }
  /** Generic code would take the names in the object, were they kept with `as const`. That is worth it only for a bug. */
  | { kind: "names" }
  /** Nothing is lost that would be worth a report, unless a key that looks misspelt is one of the object's. */
  | { kind: "typo" }
  | { kind: "widened"; names: string[] };

export interface WideningAnnotation {
  declaration: Annotated;
  wide: ts.Type;
  /** What `as const` goes on. */
  literals: readonly ts.Expression[];
  loss: Loss;
  usage: ObjectUsage;
}

/** An annotation that must stay, and still hides a bug. */
export interface NeededAnnotation {
  declaration: Annotated;
  gap: Gap;
}

interface Candidate {
  declaration: Annotated;
  wide: ts.Type;
  /** None for a list. */
  literals: ts.ObjectLiteralExpression[];
  uses: Iterable<Use>;
}

export function findAnnotations(scope: Scope, closedTypes: ClosedTypes): (WideningAnnotation | NeededAnnotation)[] {
  const { program, checker } = scope;
  const declarations = [...scope.nodes(ts.isVariableDeclaration), ...scope.nodes(ts.isPropertyDeclaration)];
  return declarations.filter(isAnnotated).flatMap((declaration) => {
    const literals = getLiterals(declaration.initializer) ?? [];
    if (
      literals.length > 0
        ? literals.some(({ properties }) => properties.length === 0)
        : !hasInnerLiteral(declaration.initializer)
    )
      return [];
    const wide = checker.getTypeFromTypeNode(declaration.type);
    if (isAnyOrUnknown(wide)) return [];
    const candidate = { declaration, wide, literals, uses: share(findUses(program, declaration.name)) };
    const members = isOpenType(checker, wide) ? getHiddenMembers(checker, wide, literals) : [];
    const found =
      members.length > 0 ? examineOpen(scope, candidate, members) : examineClosed(scope, candidate, closedTypes);
    return found && !(ts.isPropertyDeclaration(declaration) && isShared(scope, declaration)) ? [found] : [];
  });
}

function examineOpen(
  scope: Scope,
  candidate: Candidate,
  members: HiddenMember[],
): WideningAnnotation | NeededAnnotation | undefined {
  const { declaration, literals } = candidate;
  if (!literals.every((literal) => spellsOutKeys(scope.checker, literal))) return undefined;
  const usage = getObjectUsage(scope.program, candidate);
  const gap = findGap(scope, { ...candidate, name: declaration.name });
  if (gap && usage?.isDictionary !== false) return { declaration, gap };
  if (!usage) return findNestedGap(scope, candidate) ?? examineKeyType(scope, candidate);
  return { ...candidate, loss: { kind: "hidden", members }, usage: withWrongNames(scope, candidate, [usage], gap) };
}

/** A dictionary to which nothing adds may still give its keys to a type, as `keyof typeof` does. */
function examineKeyType({ program, checker }: Scope, candidate: Candidate): WideningAnnotation | undefined {
  const {
    declaration: { initializer },
    uses,
  } = candidate;
  for (const { kind } of uses) if (kind !== "read" && kind !== "query" && kind !== "list") return undefined;
  if (![...uses].some(isKeyQuery) || !mayMisspell(program, candidate.declaration, getAllKeys(checker, initializer)))
    return undefined;
  const classify: ObjectUsage["classify"] = (error) => {
    const bug = classifyWrongName(checker, { value: initializer, isComplete: false }, error);
    return bug && ts.isLiteralExpression(bug.node) ? { ...bug, isCertain: true } : undefined;
  };
  return {
    ...candidate,
    loss: { kind: "typo" },
    usage: { isDictionary: false, escapes: false, mayHideCertainBug: true, classify },
  };
}

function isKeyQuery({ kind, node }: Use): boolean {
  return kind === "query" && ts.isTypeOperatorNode(node.parent.parent);
}

function examineClosed(
  scope: Scope,
  candidate: Candidate,
  closedTypes: ClosedTypes,
): WideningAnnotation | NeededAnnotation | undefined {
  const { program, checker } = scope;
  const { declaration, wide, literals, uses } = candidate;
  const container = getContainer(declaration.initializer);
  const nested = findNestedDictionaries(checker, [declaration.initializer], wide).map((part) => ({
    ...part,
    uses: getNestedUses(program, uses, part),
  }));
  // A dictionary that is only handed on with the whole, as the headers of a request are, hides nothing that matters.
  const looked = nested.filter((part) =>
    part.uses.some((use) => (use.kind === "read" && use.keys?.length === 1) || isInferredFrom(program, use)),
  );
  const members = looked.flatMap(({ path, members }) =>
    members.map((member) => ({ ...member, name: describePath(path) + member.name })),
  );
  const findTypoOutOfSight = (): Loss | undefined => {
    const escaping = nested.filter((part) => part.uses.some(({ kind }) => kind === "escape"));
    const keys = new Set(escaping.flatMap((part) => part.members.map(({ name }) => name)));
    return mayMisspell(program, declaration, keys) ? { kind: "typo" } : undefined;
  };
  const loss: Loss | undefined =
    members.length > 0
      ? { kind: "hidden", members }
      : (findClosedLoss(scope, candidate, closedTypes) ?? findTypoOutOfSight());
  const gap = nested.length > 0 ? findNestedGap(scope, candidate) : undefined;
  if (!loss || !literals.every((literal) => spellsOutKeys(checker, literal))) return gap;

  const isBuiltUp = (literal: ts.Expression): boolean => {
    const precise = checker.getTypeAtLocation(literal);
    return leaksAnyOrNever(program, precise, ts.TypeFlags.Never) || usesAbsentMember(program, precise, uses);
  };
  if (loss.kind !== "hidden" && literals.some(isBuiltUp)) return undefined;

  const parts = [...(literals.length > 0 ? [candidate] : []), ...nested].map((part) => getObjectUsage(program, part));
  if (!parts.every((usage) => usage !== undefined)) return gap;
  if (gap && parts.some(({ isDictionary }) => isDictionary)) return gap;
  return {
    declaration,
    wide,
    literals: literals.length > 0 || !container ? literals : [container],
    loss,
    usage: withWrongNames(scope, candidate, parts),
  };
}

function findNestedGap(scope: Scope, { declaration, wide, literals, uses }: Candidate): NeededAnnotation | undefined {
  const { name, initializer } = declaration;
  if (!literals.every((literal) => spellsOutKeys(scope.checker, literal))) return undefined;
  for (const part of findNestedDictionaries(scope.checker, [initializer], wide)) {
    const isApart = part.constants.length > 0;
    const gap = isApart ? undefined : findGap(scope, { ...part, name, uses: getNestedUses(scope.program, uses, part) });
    if (gap) return { declaration, gap };
  }
  return undefined;
}

function findClosedLoss(
  { program, checker }: Scope,
  { declaration, wide, literals, uses }: Candidate,
  closedTypes: ClosedTypes,
): Loss | undefined {
  if (closedTypes === "never") return undefined;
  const { name, initializer } = declaration;
  const node =
    literals.length > 0
      ? findWorkaround(program, name, () => literals.map((literal) => checker.getTypeAtLocation(literal)))
      : undefined;
  if (node) return { kind: "workaround", node };
  const getWidened = lazy(() => getWidenedMembers(checker, wide.getNonNullableType(), literals));
  const queries = mayBeQueried(program, name) ? [...uses].filter(({ kind }) => kind === "query") : [];
  const [user] = queries.flatMap((use) => getDerivedType(program, use) ?? []);
  if (user !== undefined && getWidened().length > 0) return { kind: "derived", user };
  const selecting = findSelectingCall(program, initializer, uses);
  if (selecting) return { kind: "derived", user: excerpt(selecting.expression) };
  const isLeftOut = (member: ts.Symbol): boolean =>
    literals.some((literal) => !getSameProperty(checker, checker.getTypeAtLocation(literal), member));
  if (queries.some(isKeyQuery) && wide.getProperties().some(isLeftOut)) return { kind: "derived", user: "keyof" };
  if (closedTypes === "always" && getWidened().length > 0) return { kind: "widened", names: getWidened() };
  const names = new Set(getStringValues(initializer));
  return names.size > 0 &&
    [...uses].some((use) => isInferredFrom(program, use)) &&
    mayMisspell(program, declaration, names)
    ? { kind: "names" }
    : undefined;
}

/** Joins the usages of an object and its parts. They also know a wrong name for a bug, and a gap for a certain one. */
function withWrongNames(
  { program, checker }: Scope,
  { declaration, uses }: Candidate,
  parts: readonly ObjectUsage[],
  gap?: Gap,
): ObjectUsage {
  const isDictionary = parts.some((part) => part.isDictionary);
  const isComplete = lazy(() =>
    [...uses].every((use) => use.kind !== "escape" || getInferringCall(program, use.node) !== undefined),
  );
  return {
    isDictionary,
    escapes: parts.some((part) => part.escapes),
    mayHideCertainBug: gap !== undefined || parts.some((part) => part.mayHideCertainBug),
    classify(error) {
      const bugs = parts.map((part) => part.classify(error));
      // A stray read is a bug only if no part takes it to be meant.
      const bug = bugs.find((each) => each?.isCertain) ?? (bugs.every(Boolean) ? bugs[0] : undefined);
      if (bug) return bug.node === gap?.lookup ? { ...bug, isCertain: true } : bug;
      return isDictionary
        ? undefined
        : classifyWrongName(checker, { value: declaration.initializer, isComplete: isComplete() }, error);
    },
  };
}

function isAnnotated(node: ts.VariableDeclaration | ts.PropertyDeclaration): node is Annotated {
  return (
    node.type !== undefined &&
    node.initializer !== undefined &&
    (ts.isMemberName(node.name) || ts.isStringLiteral(node.name))
  );
}

/** The annotation of such a field binds the subclasses, or stands for the type under which a base class uses it. */
function isShared({ program, checker }: Scope, field: ts.PropertyDeclaration & Annotated): boolean {
  if (ts.isPrivateIdentifier(field.name) || hasModifier(field, ts.SyntaxKind.PrivateKeyword)) return false;
  return overridesBaseMember(checker, field, field.name.text) || hasSubclasses(program, field.parent);
}

/** Whether a base class declares the field too, so that its code handles the value under its own type. */
function overridesBaseMember(checker: ts.TypeChecker, field: ts.PropertyDeclaration, name: string): boolean {
  const base = field.parent.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const side = base && (hasModifier(field, ts.SyntaxKind.StaticKeyword) ? base.expression : base);
  return side !== undefined && checker.getTypeAtLocation(side).getProperty(name) !== undefined;
}
