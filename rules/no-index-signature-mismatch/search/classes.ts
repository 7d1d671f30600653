// Finds classes that lack the index signature of a type that they implement.
import ts from "typescript";
import { getClassUsage } from "../../../src/analysis/classes/class-usage.js";
import {
  forcesSignature,
  getContracts,
  getInstanceType,
  type IndexedClass,
} from "../../../src/analysis/classes/contracts.js";
import { getSuppressedErrors } from "../../../src/analysis/files/suppressions.js";
import type { SearchContext } from "../../../src/analysis/search-context.js";
import { findObstacles, type Misfit } from "../../../src/analysis/types/assignability.js";
import { isPublic } from "../../../src/analysis/types/predicates.js";
import { getCachedErrors } from "../../../src/compiler/diagnostics.js";
import { blamesSignature } from "./compiler-errors.js";

export interface MissingSignatures extends IndexedClass {
  errors: ts.Diagnostic[];
  /** The comment that keeps those errors from the compiler. */
  suppression: ts.TextRange | undefined;
  /** A public member that no rewrite would let through. */
  misfit: Misfit | undefined;
  /** It gains members at run time, or is indexed by names known only then. */
  isOpen: boolean;
}

export function findMissingSignatures(context: SearchContext): MissingSignatures[] {
  const { program, checker, file } = context;
  return context.nodes(ts.isClassLike).flatMap((node) => {
    const forcing = getContracts(checker, node).filter(forcesSignature);
    if (forcing.length === 0) return [];
    const instance = getInstanceType(checker, node);
    const explained = forcing
      .map((contract) => ({ contract, obstacles: findObstacles(checker, instance, contract.type) }))
      .filter(({ obstacles }) => obstacles.blockers.some(({ type }) => type === instance));
    const isOnHeading = ({ start = 0 }: ts.Diagnostic): boolean => node.getStart() <= start && start < node.members.pos;
    if (explained.length === 0) return [];
    const isAboutSignature = (error: ts.Diagnostic): boolean => isOnHeading(error) && blamesSignature(error);
    const errors = getCachedErrors(program, file).filter(isAboutSignature);
    const suppression = getSuppressedErrors(program, file).find(
      (each) => each.errors.length > 0 && each.errors.every(isAboutSignature),
    )?.comment;
    if (errors.length === 0 && !suppression) return [];
    const { gainsMembers, isIndexed } = getClassUsage(program, node);
    const misfit = explained.flatMap(({ obstacles }) => obstacles.misfits).find(({ member }) => isPublic(member));
    return [
      {
        node,
        contracts: explained.map(({ contract }) => contract),
        errors,
        suppression,
        misfit,
        isOpen: gainsMembers || isIndexed,
      },
    ];
  });
}
