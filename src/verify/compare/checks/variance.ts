// The members of a generic class or interface decide which of its instances fit each other.
import ts from "typescript";
import { getInstanceType } from "../../../analysis/classes/contracts.js";
import { showsTypeArguments } from "../../../analysis/types/inference.js";
import { isCallable } from "../../../analysis/types/predicates.js";
import { getMemberTypes, getWrittenParts, walkTypes } from "../../../analysis/types/walk.js";
import { getNodes } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { isDeclaredAsMethod } from "../types/type-facts.js";

/** A fault if a type parameter of the declaration around `subject` loses its last use, or its last in one direction. */
export function findWeakenedVariance(trial: Trial, subject: ts.Node): Fault | undefined {
  const owner = ts.findAncestor(subject, isOwner);
  if (!owner?.typeParameters) return undefined;
  const file = owner.getSourceFile();
  const rewritten = getNodes(trial.fileAfter(file), isOwner).find((other) => trial.isSameNode(owner, other));
  const checker = trial.before.getTypeChecker();
  const after = rewritten && listUses(trial.after.getTypeChecker(), rewritten);
  // An alias forgets its type arguments behind a second alias, and then only its members can tell them.
  const isKept = after
    ? [...listUses(checker, owner)].every((use) => after.has(use))
    : showsTypeArguments(checker, checker.getTypeAtLocation(owner));
  if (isKept) return undefined;
  return toTypeFault(subject, "Instances with different type arguments would come to fit each other.");
}

function isOwner(node: ts.Node): node is ts.ClassLikeDeclaration | ts.InterfaceDeclaration {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node);
}

/** For each type parameter, whether a member mentions it, gives it, or takes it in a parameter that is compared strictly. */
function listUses(checker: ts.TypeChecker, owner: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): Set<string> {
  const declared = checker.getTypeAtLocation(owner);
  const instance = ts.isClassExpression(owner) ? getInstanceType(checker, owner) : declared;
  const parameters = (owner.typeParameters ?? []).map((node) => checker.getTypeAtLocation(node));
  const walk = (roots: readonly ts.Type[]): Set<ts.Type | undefined> =>
    new Set(
      walkTypes(roots, (type) =>
        type.flags & ts.TypeFlags.TypeParameter
          ? []
          : type.aliasTypeArguments && isCallable(type)
            ? getMemberTypes(checker, type)
            : getWrittenParts(checker, type),
      ),
    );
  const mentioned = walk(getMemberTypes(checker, instance));
  const taken = walk(
    [...mentioned]
      .flatMap((type) => type?.getCallSignatures() ?? [])
      .filter((signature) => !isDeclaredAsMethod(signature))
      .flatMap((signature) => signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter))),
  );
  const getGiven = (type: ts.Type): readonly ts.Type[] =>
    isCallable(type)
      ? type.getCallSignatures().map((signature) => signature.getReturnType())
      : type.flags & ts.TypeFlags.TypeParameter
        ? []
        : getWrittenParts(checker, type);
  const given = new Set(walkTypes(getMemberTypes(checker, instance), getGiven));
  return new Set(
    parameters.flatMap((parameter, index) => [
      ...(mentioned.has(parameter) ? [`used ${String(index)}`] : []),
      ...(given.has(parameter) ? [`given ${String(index)}`] : []),
      ...(taken.has(parameter) ? [`taken ${String(index)}`] : []),
    ]),
  );
}
