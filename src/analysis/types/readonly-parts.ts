import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isReadonlyProperty } from "../../compiler/internals.js";
import { someOf } from "../../utils/collections.js";
import { getIndexSignatures, isArrayOrTuple, isReadonlyArray } from "./predicates.js";
import { walkTypes } from "./walk.js";

const MOST_LEVELS = 4;
const MOST_PARTS = 1000;

/** Whether the type, or a member near its top, is `readonly`. It only picks a rewrite, which the proof then judges. */
export function hasReadonlyPart(checker: ts.TypeChecker, root: ts.Type): boolean {
  const getOptions = (type: ts.Type): ts.Type[] =>
    tsutils.unionConstituents(type).filter(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
  const getMembers = (type: ts.Type): readonly ts.Type[] =>
    isArrayOrTuple(checker, type)
      ? checker.getTypeArguments(type)
      : [
          ...getIndexSignatures(checker, type).map((signature) => signature.type),
          ...type.getProperties().map((property) => checker.getTypeOfSymbol(property)),
        ];
  const isReadonly = (type: ts.Type): boolean =>
    isArrayOrTuple(checker, type)
      ? isReadonlyArray(checker, type)
      : getIndexSignatures(checker, type).some((signature) => signature.isReadonly) ||
        type.getProperties().some(isReadonlyProperty);
  const getParts = (type: ts.Type, depth: number): ts.Type[] =>
    depth < MOST_LEVELS ? getMembers(type).flatMap(getOptions) : [];
  return someOf(walkTypes(getOptions(root), getParts, MOST_PARTS), (type) => type !== undefined && isReadonly(type));
}
