// Compares the types that code has before and after a rewrite.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasSuppressionIn } from "../../analysis/files/suppressions.js";
import { isCallable, isNullable } from "../../analysis/types/predicates.js";
import { goesToUnresolved } from "../../analysis/types/unresolved-names.js";
import { findSameNode, getEnclosingStatement, isDeclaredName } from "../../compiler/syntax.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { memoize } from "../../utils/memoize.js";
import type { Trial } from "../trial.js";
import type { Fault } from "../verdict.js";
import { findUncheckedComputedKey } from "./checks/computed-keys.js";
import { findChangedDecorator } from "./checks/decorators.js";
import { findBrokenCast } from "./checks/double-casts.js";
import { findChangedFilter } from "./checks/generic-filters.js";
import { findPinnedMember, hasHiddenWrite } from "./checks/hidden-writes.js";
import { findWeakenedClause } from "./checks/implements-clause.js";
import { findWeakenedInference } from "./checks/inferred-arguments.js";
import { findDroppedOperand } from "./checks/merged-operands.js";
import { PartialTables } from "./checks/partial-tables.js";
import { findInferredAssertion, findNeededAssertion } from "./checks/removed-assertions.js";
import { SubtypeReduction } from "./checks/subtype-reduction.js";
import { findLooserConstraint } from "./checks/type-constraints.js";
import { findUncheckedArgument } from "./checks/unchecked-arguments.js";
import { findWeakenedVariance } from "./checks/variance.js";
import { findWiderParameter } from "./checks/wider-parameters.js";
import {
  bindsSubclasses,
  checksOtherValues,
  handsOverScript,
  hasNeverReturningMember,
  hasWrittenType,
  inlinesConstEnum,
  isInferredSlot,
  isScaffolding,
  typesParameter,
  unchecksComparison,
} from "./type-roles.js";
import {
  findReplacedType,
  getCounterpart,
  getObservedNodes,
  getObservedType,
  isMemberRead,
  isTypeArgument,
} from "./typed-nodes.js";
import { Change } from "./types/comparison.js";
import { showsEditedType } from "./types/edited-types.js";
import { withoutForwarding } from "./types/forwarded-types.js";
import type { TypeIdentity } from "./types/identity.js";
import { TypeComparer } from "./types/precision.js";
import { checksValues } from "./types/type-facts.js";

/** What a rewrite may do to types, or `"proved"` for a subject, which the compiler has checked against its old type. */
export type TypePolicy = Rewrite["types"] | "proved";

const LOOSEST_FIRST: readonly Rewrite["types"][] = [
  "free",
  "retype-partial",
  "retype",
  "narrow",
  "narrow-shape",
  "keep",
];

export function getLoosestPolicy(rewrites: readonly Rewrite[]): Rewrite["types"] {
  return LOOSEST_FIRST.find((policy) => rewrites.some(({ types }) => types === policy)) ?? "keep";
}

export class TypeChanges {
  /** The nodes, of those compared, whose type is not the very same. */
  readonly changedNodes = new Set<ts.Node>();
  /** Those among them that differ only inside a named type, with their old types. */
  private readonly changedInside = new Map<ts.Node, ts.Type>();
  /** The names of the tables that become `Partial`. */
  private readonly tableNames = new Set<ts.Node>();
  /** The subjects whose own type is free. */
  private readonly unread = new Set<ts.Node>();
  private readonly comparer: TypeComparer;
  private readonly partialTables: PartialTables;
  private readonly reduction: SubtypeReduction;

  /** `restsOnError` tells code whose types flow from a compiler error that the trial cures. Those were guesses. */
  constructor(
    private readonly trial: Trial,
    private readonly identity: TypeIdentity,
    private readonly restsOnError: (node: ts.Node) => boolean,
  ) {
    this.comparer = new TypeComparer(trial, identity);
    this.partialTables = new PartialTables(trial, identity);
    this.reduction = new SubtypeReduction(trial, identity);
  }

  /** Call it before `findIn`: the compiler has checked the subjects, and what is learnt of their parts serves other nodes. */
  findInSubjects({ subjects, types, clauses = [] }: Rewrite): Fault | undefined {
    const [weakened] = clauses.flatMap((clause) => findWeakenedClause(this.trial, this.comparer, clause) ?? []);
    if (weakened) return weakened;
    for (const subject of types === "free" ? [] : subjects) {
      const own = findSameNode(this.trial.before, subject);
      const fault =
        own && (findWeakenedVariance(this.trial, own) ?? this.findInAssertion(own) ?? this.findInWrittenType(own));
      if (fault) return fault;
    }
    for (const subject of subjects.filter(
      (node) => ts.isFunctionLike(node) || ts.isExportAssignment(node) || isDeclaredName(node),
    )) {
      const own = findSameNode(this.trial.before, subject);
      if (own && types === "unread") this.unread.add(own);
      if (own && types === "retype-partial") this.tableNames.add(own);
      const isProved = types === "narrow" || types === "narrow-shape";
      const fault =
        own &&
        (this.findAt(own, isProved && !holdsSuppression(own) ? "proved" : types) ??
          (isProved ? findWiderParameter(this.trial, own) : undefined) ??
          (types === "narrow-shape" ? findPinnedMember(this.trial, own) : undefined));
      if (fault) return fault;
    }
    return undefined;
  }

  /** The types under `root` that change in a way that `policy` do not allow. */
  *findIn(root: ts.Node, policy: Rewrite["types"]): Generator<Fault> {
    for (const part of withoutForwarding(root, this.identity.isForwarding)) yield* this.findInWhole(part, policy);
  }

  private *findInWhole(root: ts.Node, policy: Rewrite["types"]): Generator<Fault> {
    const observed = getObservedNodes(root);
    for (const node of observed) {
      const fault = this.findAt(node, policy) ?? this.findInCall(node, policy);
      if (fault) yield fault;
    }
    if (policy === "free") return;
    const changed = observed.filter((node) => this.changedNodes.has(node));
    const broken =
      findBrokenCast(this.trial, root) ??
      findChangedFilter(this.trial, root, this.identity, this.comparer) ??
      findLooserConstraint(this.trial, root, this.compare) ??
      findChangedDecorator(this.trial, root, this.compare) ??
      findUncheckedComputedKey(this.trial, root) ??
      findDroppedOperand(this.trial, root, changed, this.reduction);
    if (broken) yield broken;
  }

  /** The changed nodes, without those whose class or interface merely leads to the change, as most do in a large project. */
  getPlainlyChangedNodes(rewrites: readonly Rewrite[]): ts.Node[] {
    // A type that is only declared in another way fits wherever it did.
    if (rewrites.every(({ subjects }) => subjects.length > 0 && subjects.every((node) => this.keepsMembers(node))))
      return [];
    const shows = memoize((type: ts.Type) => showsEditedType(this.trial, type));
    return [...this.changedNodes].filter((node) => {
      const type = this.changedInside.get(node);
      return !type || shows(type) || goesToUnresolved(this.trial.before.getTypeChecker(), node);
    });
  }

  private findInAssertion(subject: ts.Node): Fault | undefined {
    const needed = findNeededAssertion(this.trial, subject);
    const nodes = needed ?? findInferredAssertion(this.trial, subject);
    if (!nodes) return undefined;
    const before = this.trial.before.getTypeChecker().getTypeAtLocation(nodes.before);
    const after = this.trial.after.getTypeChecker().getTypeAtLocation(nodes.after);
    const isKept = needed
      ? this.identity.isSameType(before, after)
      : this.comparer.compare(before, after, "proved") < Change.Worse;
    return isKept ? undefined : this.toFault(nodes.before, before, after);
  }

  /** No comparison reaches a type that stands in a generic alias or interface, whose instances go by their arguments. */
  private findInWrittenType(subject: ts.Node): Fault | undefined {
    const [written, rewritten] = [ts.findAncestor(subject, ts.isTypeNode), findReplacedType(this.trial, subject)];
    if (!written || !rewritten) return undefined;
    const before = this.trial.before.getTypeChecker().getTypeAtLocation(written);
    const after = this.trial.after.getTypeChecker().getTypeAtLocation(rewritten);
    return (this.compare(before, after) ?? Change.None) >= Change.Omits
      ? this.toFault(written, before, after)
      : undefined;
  }

  private toFault(node: ts.Node, before: ts.Type, after: ts.Type): Fault {
    const [oldChecker, newChecker] = [this.trial.before.getTypeChecker(), this.trial.after.getTypeChecker()];
    const message = `The type \`${oldChecker.typeToString(before)}\` would become \`${newChecker.typeToString(after)}\`.`;
    const kind = this.comparer.isInconclusive ? "limit" : "type";
    return { kind, file: node.getSourceFile(), position: node.getStart(), message };
  }

  private findInCall(node: ts.Node, policy: Rewrite["types"]): Fault | undefined {
    if (policy === "free" || handsOverScript(node)) return undefined;
    return (
      findUncheckedArgument(this.trial, node, this.compare) ??
      findWeakenedInference(this.trial, node, this.compare, this.reduction)
    );
  }

  private readonly compare = (before: ts.Type, after: ts.Type): Change | undefined =>
    this.identity.isSameType(before, after) ? undefined : this.comparer.compare(before, after, "inferred");

  private keepsMembers(subject: ts.Node): boolean {
    const own = findSameNode(this.trial.before, subject);
    const counterpart = own && (getCounterpart(this.trial, own) ?? findReplacedType(this.trial, own));
    const [oldChecker, newChecker] = [this.trial.before.getTypeChecker(), this.trial.after.getTypeChecker()];
    return (
      own !== undefined &&
      counterpart !== undefined &&
      this.comparer.hasSameMembers(oldChecker.getTypeAtLocation(own), newChecker.getTypeAtLocation(counterpart))
    );
  }

  private findAt(node: ts.Node, policy: TypePolicy): Fault | undefined {
    const counterpart =
      (isTypeArgument(node) && this.trial.isEdited(node.getSourceFile())
        ? findReplacedType(this.trial, node)
        : undefined) ?? getCounterpart(this.trial, node);
    // A result that an edit has written `unknown` shows in the type of the subject.
    const isMasked =
      ts.isFunctionLike(node) &&
      (counterpart as ts.SignatureDeclaration | undefined)?.type?.kind === ts.SyntaxKind.UnknownKeyword;
    if (!counterpart || (isMasked && !node.type)) return undefined;
    const [oldChecker, newChecker] = [this.trial.before.getTypeChecker(), this.trial.after.getTypeChecker()];
    const [before, after] = [getObservedType(oldChecker, node), getObservedType(newChecker, counterpart)];
    if (!before || !after || this.identity.isSameType(before, after)) return undefined;
    this.changedNodes.add(node);
    if (isTypeArgument(node) && before.isClassOrInterface()) this.changedInside.set(node, before);
    if (this.unread.has(node) || this.isAllowed(node, counterpart, before, after, policy)) return undefined;
    const isAnnotated = isDeclaredName(node) && ts.isParameter(node.parent) && node.parent.type !== undefined;
    const isGuess = policy !== "free" && !isAnnotated && !turnsAnyOrNever(before, after) && this.restsOnError(node);
    return isGuess ? undefined : this.toFault(node, before, after);
  }

  /** The index signature of a base checks the members of what extends it, unless the rewrite sees to that one too. */
  private unbindsSubtype(node: ts.Node, counterpart: ts.Node, before: ts.Type, after: ts.Type): boolean {
    const countChecks = (program: ts.Program, type: ts.Type): number =>
      program
        .getTypeChecker()
        .getIndexInfosOfType(type)
        .filter((signature) => checksValues(signature.type)).length;
    return (
      ts.isHeritageClause(node.parent) &&
      countChecks(this.trial.before, before) > countChecks(this.trial.after, after) &&
      !this.trial.hasEditIn(counterpart.parent.parent)
    );
  }

  private isAllowed(node: ts.Node, counterpart: ts.Node, before: ts.Type, after: ts.Type, policy: TypePolicy): boolean {
    if (policy === "free" || isScaffolding(node)) return !turnsAnyOrNever(before, after);
    if (this.unbindsSubtype(node, counterpart, before, after)) return false;
    if (inlinesConstEnum(before, after) || (policy === "proved" && hasNeverReturningMember(this.trial, node, before)))
      return false;
    if (this.tableNames.has(node)) return this.partialTables.admit(before, after);
    if (policy === "retype-partial" && this.partialTables.allows(node, before, after)) return true;
    const change = this.comparer.compare(
      before,
      after,
      policy === "proved" ? policy : hasWrittenType(node) ? "written" : "inferred",
    );
    if (change === Change.None) this.changedInside.set(node, before);
    if (policy !== "keep" && change !== Change.None && typesParameter(node)) return false;
    if (change < Change.Narrower || change === Change.Worse) return change !== Change.Worse;
    if (policy === "keep" || bindsSubclasses(this.trial.before, node)) return false;
    // A written type, and a variable that can be assigned, check other values.
    if (change === Change.Omits && (hasWrittenType(counterpart) || checksOtherValues(this.trial.before, node)))
      return false;
    if (unchecksComparison(node, before, after)) return false;
    if (isInferredSlot(node) && (change === Change.Omits || listsValues(after))) return false;
    if (!isMemberRead(node)) return true;
    // One value in the place of several, or one that is always there, is the first thing that a write proves wrong.
    const pinsState = (after.flags & ts.TypeFlags.Unit) !== 0 || (isNullable(before) && !isNullable(after));
    if (pinsState && policy === "narrow-shape") return false;
    return !((pinsState || (before.isUnion() && !isCallable(after))) && hasHiddenWrite(this.trial, node));
  }
}

/** With an error suppressed in it or in all its file, a value need not be of the type that checks it. */
function holdsSuppression(subject: ts.Node): boolean {
  const file = subject.getSourceFile();
  return (
    file.text.slice(0, file.getStart()).includes("@ts-nocheck") ||
    hasSuppressionIn(file, getEnclosingStatement(subject))
  );
}

function listsValues(type: ts.Type): boolean {
  return tsutils.unionConstituents(type).every(({ flags }) => flags & ts.TypeFlags.Unit);
}

function turnsAnyOrNever(before: ts.Type, after: ts.Type): boolean {
  return (after.flags & ~before.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) !== 0;
}
