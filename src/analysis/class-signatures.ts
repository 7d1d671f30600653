// Finds classes that repeat a contract's index signature without need, and classes that lack it.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getCachedErrors } from "../program/diagnostics.js";
import type { Bug, Fault } from "../verify/rewrite.js";
import {
  type Contract,
  forcesSignature,
  getClassUsage,
  getContracts,
  getInstanceType,
  getPublicMembers,
} from "./classes.js";
import { findTypo } from "./hidden-bugs.js";
import { hasSubclasses } from "./hierarchy.js";
import { blamesSignature } from "./mismatch/mismatches.js";
import { findObstacles, type Misfit } from "./mismatch/obstacles.js";
import type { Scope } from "./scope.js";
import { hasModifier } from "./syntax.js";
import { coversKey, getIndexSignatures, isAny, isPublic } from "./types.js";

export interface IndexedClass {
  node: ts.ClassLikeDeclaration;
  /** Those of its contracts that force a signature on it. */
  contracts: Contract[];
}

export interface RedundantSignatures extends IndexedClass {
  signatures: [ts.IndexSignatureDeclaration, ...ts.IndexSignatureDeclaration[]];
  classify: (error: Fault) => Bug | undefined;
}

export function findRedundantSignatures(scope: Scope): RedundantSignatures[] {
  const { program, checker } = scope;
  return scope.nodes(ts.isClassLike).flatMap((node): RedundantSignatures[] => {
    const [first, ...others] = node.members
      .filter(ts.isIndexSignatureDeclaration)
      .filter((member) => !hasModifier(member, ts.SyntaxKind.StaticKeyword));
    const contracts = first ? getContracts(checker, node).filter(forcesSignature) : [];
    if (!first || contracts.length === 0) return [];
    const instance = getInstanceType(checker, node);
    const own = getIndexSignatures(checker, instance);
    const members = getPublicMembers(checker, node);
    const isInherited = (instance.getBaseTypes() ?? []).some((base) => checker.getIndexInfosOfType(base).length > 0);
    const isArrayLike =
      instance.getProperty("length") !== undefined && own.some(({ keyType }) => keyType.flags & ts.TypeFlags.Number);
    // Without members under the signature, the class is a dictionary.
    const hasMembers = members.some((member) => own.some(({ keyType }) => coversKey(keyType, member)));
    if (
      isInherited ||
      isArrayLike ||
      !hasMembers ||
      !own.every((signature) => isRepeated(checker, signature, contracts))
    )
      return [];
    const { gainsMembers, isIndexed, isHandedOn } = getClassUsage(program, node);
    if (gainsMembers || isIndexed || hasSubclasses(program, node)) return [];
    const classify = (error: Fault): Bug | undefined =>
      findTypo(checker, instance, error, isHandedOn || own.some(({ type }) => isAny(type)));
    return [{ node, contracts, signatures: [first, ...others], classify }];
  });
}

/** A signature that is stricter than the contracts' own is a check that the class added. */
function isRepeated(checker: ts.TypeChecker, own: ts.IndexInfo, contracts: readonly Contract[]): boolean {
  const wanted = contracts.flatMap(({ signatures }) =>
    signatures.filter(
      ({ keyType }) => checker.isTypeAssignableTo(keyType, own.keyType) && keyType.flags === own.keyType.flags,
    ),
  );
  const admitted = wanted
    .flatMap(({ type }) => tsutils.unionConstituents(type))
    .filter((option) => wanted.every(({ type }) => checker.isTypeAssignableTo(option, type)));
  return wanted.length > 0 && admitted.every((option) => checker.isTypeAssignableTo(option, own.type));
}

export interface MissingSignatures extends IndexedClass {
  errors: ts.Diagnostic[];
  /** A public member that no rewrite would let through. */
  misfit: Misfit | undefined;
  /** It gains members at run time, or is indexed by names known only then. */
  isOpen: boolean;
}

export function findMissingSignatures(scope: Scope): MissingSignatures[] {
  const { program, checker, file } = scope;
  return scope.nodes(ts.isClassLike).flatMap((node) => {
    const forcing = getContracts(checker, node).filter(forcesSignature);
    if (forcing.length === 0) return [];
    const instance = getInstanceType(checker, node);
    const explained = forcing
      .map((contract) => ({ contract, obstacles: findObstacles(checker, instance, contract.type) }))
      .filter(({ obstacles }) => obstacles.blockers.some(({ type }) => type === instance));
    const isOnHeading = ({ start = 0 }: ts.Diagnostic): boolean => node.getStart() <= start && start < node.members.pos;
    const errors =
      explained.length > 0
        ? getCachedErrors(program, file).filter((error) => isOnHeading(error) && blamesSignature(error))
        : [];
    if (errors.length === 0) return [];
    const { gainsMembers, isIndexed } = getClassUsage(program, node);
    const misfit = explained.flatMap(({ obstacles }) => obstacles.misfits).find(({ member }) => isPublic(member));
    return [
      {
        node,
        contracts: explained.map(({ contract }) => contract),
        errors,
        misfit,
        isOpen: gainsMembers || isIndexed,
      },
    ];
  });
}
