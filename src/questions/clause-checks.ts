// Holds a rewritten `implements` clause to the one that it replaces.
import ts from "typescript";
import type { Comparison } from "../edits/rewrite.js";
import { getNodes } from "../workspace/syntax.js";
import { getContracts, getPublicMembers, type IndexedClass } from "./classes.js";
import { getSameProperty, getSignatureFor, isOptional } from "./types.js";

/** Whether the new clause asks of each member what the old one did, and for each member that the old one named. */
export function checksAsMuch(
  { before, after, isSameNode, isEquivalent }: Comparison,
  { node, contracts }: IndexedClass,
): boolean {
  const [oldChecker, newChecker] = [before.getTypeChecker(), after.getTypeChecker()];
  const file = after.getSourceFile(node.getSourceFile().fileName);
  const rewritten = file && getNodes(file, ts.isClassLike).find((other) => isSameNode(node, other));
  const asked = rewritten ? getContracts(newChecker, rewritten).flatMap(({ type }) => type.getProperties()) : [];
  const isAsked = (member: ts.Symbol, type: ts.Type, isRequired: boolean): boolean =>
    asked.some((property) => {
      if (
        property.name.replace(/@\d+$/, "") !== member.name.replace(/@\d+$/, "") ||
        (isRequired && isOptional(property))
      )
        return false;
      return isEquivalent(type.getNonNullableType(), newChecker.getTypeOfSymbol(property).getNonNullableType());
    });
  return contracts.every(({ type }) => {
    const asksForNamed = type
      .getProperties()
      .every((member) => isAsked(member, oldChecker.getTypeOfSymbol(member), !isOptional(member)));
    return (
      asksForNamed &&
      getPublicMembers(oldChecker, node).every((member) => {
        const signature = getSameProperty(oldChecker, type, member)
          ? undefined
          : getSignatureFor(oldChecker, type, member);
        return !signature || isAsked(member, signature.type, false);
      })
    );
  });
}
