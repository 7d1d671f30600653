// A new `satisfies` has the old type and the new one in a single checker, so the compiler itself can relate their parts.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  getBound,
  getParameterType,
  getSameProperty,
  getSignatureFor,
  hasOwnStructure,
} from "../../../analysis/types/predicates.js";
import { WalkLimit } from "../../../analysis/types/walk.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { findNewChecks } from "../typed-nodes.js";
import { checksValues, PairMap } from "../types/type-facts.js";

/** A fault if a function inside the declaration of `subject` takes an argument that the annotation rejected. */
export function findWiderParameter(trial: Trial, subject: ts.Node): Fault | undefined {
  const checker = trial.after.getTypeChecker();
  const isWider = ({ type, expression }: ts.SatisfiesExpression): boolean =>
    takesMore(checker, checker.getTypeFromTypeNode(type), checker.getTypeAtLocation(expression));
  if (!findNewChecks(trial, subject).some(isWider)) return undefined;
  return toTypeFault(subject, "A function would come to take more.");
}

const MAX_DEPTH = 12;

function takesMore(checker: ts.TypeChecker, wideRoot: ts.Type, preciseRoot: ts.Type): boolean {
  const [seen, limit] = [new PairMap<true>(), new WalkLimit(MAX_DEPTH)];

  function visit(wide: ts.Type | undefined, precise: ts.Type | undefined): boolean {
    if (!wide || !precise || wide === precise || seen.get(wide, precise)) return false;
    seen.set(wide, precise, true);
    // What lies past the bounds is for the comparison by structure to refuse.
    return limit.descend(() => visitParts(wide, getBound(checker, precise))) ?? false;
  }

  function visitParts(wide: ts.Type, precise: ts.Type): boolean {
    if (precise.isUnion()) return precise.types.some((option) => visit(wide, option));
    if (!hasOwnStructure(precise)) return false;
    if (wide.isUnion())
      return wide.types.some((option) => checker.isTypeAssignableTo(precise, option) && visit(option, precise));
    if (!hasOwnStructure(wide)) return false;
    if (isLibraryContainer(wide) && isLibraryContainer(precise))
      return checker.getTypeArguments(precise).some((part, index) => {
        const given = checker.getTypeArguments(wide);
        return visit(given[index] ?? given.at(-1), part);
      });
    const getDeclared = (member: ts.Symbol): ts.Type | undefined => {
      const same = getSameProperty(checker, wide, member);
      return same ? checker.getTypeOfSymbol(same) : getSignatureFor(checker, wide, member)?.type;
    };
    return (
      visitSignatures(wide.getCallSignatures(), precise.getCallSignatures()) ||
      visitSignatures(wide.getConstructSignatures(), precise.getConstructSignatures()) ||
      precise.getProperties().some((member) => visit(getDeclared(member), checker.getTypeOfSymbol(member)))
    );
  }

  /** Its methods follow its type arguments. */
  function isLibraryContainer(type: ts.Type): type is ts.TypeReference {
    return (
      tsutils.isTypeReference(type) &&
      (checker.isArrayLikeType(type) || /^(?:Promise|(?:Readonly)?(?:Map|Set))$/.test(type.getSymbol()?.name ?? ""))
    );
  }

  function visitSignatures([old, other]: readonly ts.Signature[], signatures: readonly ts.Signature[]): boolean {
    // The type parameters of two generic signatures are unrelated types to the checker.
    if (!old || other || old.typeParameters) return false;
    const isWider = (signature: ts.Signature, index: number): boolean => {
      const [was, is] = [getParameterType(checker, old, index), getParameterType(checker, signature, index)];
      return was !== undefined && is !== undefined && checksValues(was) && !checker.isTypeAssignableTo(is, was);
    };
    return signatures.some(
      (signature) =>
        old.parameters.some((_, index) => isWider(signature, index)) ||
        visit(old.getReturnType(), signature.getReturnType()),
    );
  }

  return visit(wideRoot, preciseRoot);
}
