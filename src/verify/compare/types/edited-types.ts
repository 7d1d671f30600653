import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getMemberTypes, getTypeParts, walkTypes } from "../../../analysis/types/walk.js";
import { someOf } from "../../../utils/collections.js";
import type { Trial } from "../../trial.js";

/** Past so many parts a type is taken to show it. */
const MOST_PARTS = 500;

/** Whether a type of the user's program shows an edited declaration, short of looking into a class or an interface. */
export function showsEditedType(trial: Trial, root: ts.Type): boolean {
  const isEdited = (node: ts.Node): boolean =>
    !ts.isSourceFile(node) &&
    trial.getEdits(node.getSourceFile()).some(({ start, end }) => node.pos <= end && start <= node.end);
  return someOf(
    walkTypes([root], (type) => getSurface(trial.before.getTypeChecker(), type), MOST_PARTS),
    (type) => !type || [type.getSymbol(), type.aliasSymbol].some((each) => each?.declarations?.some(isEdited)),
  );
}

function getSurface(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (type.isUnionOrIntersection()) return type.types;
  if (type.flags & ts.TypeFlags.TypeParameter) return [type.getConstraint() ?? type];
  if (!tsutils.isObjectType(type)) return getTypeParts(type);
  if (type.objectFlags & (ts.ObjectFlags.Reference | ts.ObjectFlags.ClassOrInterface)) {
    const getDeclared = (each: ts.Type): ts.Type => (tsutils.isTypeReference(each) ? each.target : each);
    const given = tsutils.isTypeReference(type) ? checker.getTypeArguments(type) : [];
    return [...given, ...(getDeclared(type).getBaseTypes() ?? []).map(getDeclared)];
  }
  return getMemberTypes(checker, type);
}
