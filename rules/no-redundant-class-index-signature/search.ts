// Finds classes that repeat a contract's index signature without need.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getClassUsage } from "../../src/analysis/classes/class-usage.js";
import {
  type Contract,
  forcesSignature,
  getContracts,
  getInstanceType,
  getPublicMembers,
  type IndexedClass,
} from "../../src/analysis/classes/contracts.js";
import { hasSubclasses } from "../../src/analysis/classes/hierarchy.js";
import { getSuppressedErrors } from "../../src/analysis/files/suppressions.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { coversKey, getIndexSignatures, isAny } from "../../src/analysis/types/predicates.js";
import type { Bug, PlacedError } from "../../src/analysis/usage/bug-classifier.js";
import { findTypo } from "../../src/analysis/usage/hidden-bugs.js";
import { hasModifier } from "../../src/compiler/syntax.js";

export interface RedundantSignatures extends IndexedClass {
  signatures: [ts.IndexSignatureDeclaration, ...ts.IndexSignatureDeclaration[]];
  /** The comments that let a member past those signatures. */
  suppressions: ts.TextRange[];
  classify: (error: PlacedError) => Bug | undefined;
}

const MEMBER_FAILS_SIGNATURE = 2411;

export function findRedundantSignatures(context: SearchContext): RedundantSignatures[] {
  const { program, checker } = context;
  return context.nodes(ts.isClassLike).flatMap((node): RedundantSignatures[] => {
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
      !own.every((signature) => isRepeated(checker, signature, contracts) || addsNothing(signature, instance))
    )
      return [];
    const { gainsMembers, isIndexed, isHandedOn } = getClassUsage(program, node);
    if (gainsMembers || isIndexed || hasSubclasses(program, node)) return [];
    const classify = (error: PlacedError): Bug | undefined => {
      const typo = findTypo(checker, instance, error, isHandedOn || own.some(({ type }) => isAny(type)));
      // A server that takes the instance needs the signature, and still adds no member to it.
      return typo && { node: typo.node, isCertain: typo.isNearMiss && !isHandedOn };
    };
    const isRejection = ({ code, start = 0 }: ts.Diagnostic): boolean =>
      code === MEMBER_FAILS_SIGNATURE && node.pos <= start && start < node.end;
    const suppressions = getSuppressedErrors(program, context.file)
      .filter(({ errors }) => errors.length > 0 && errors.every(isRejection))
      .map(({ comment }) => comment);
    return [{ node, contracts, signatures: [first, ...others], suppressions, classify }];
  });
}

/** A signature for numbers that only repeats the one for strings. */
function addsNothing({ keyType, type }: ts.IndexInfo, instance: ts.Type): boolean {
  return (keyType.flags & ts.TypeFlags.Number) !== 0 && type === instance.getStringIndexType();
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
