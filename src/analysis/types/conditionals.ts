// The conditional types that a type is written with. A changed operand may send them down another branch.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { findAll } from "../../compiler/syntax.js";
import { someOf } from "../../utils/collections.js";
import { getIndexSignatures } from "./predicates.js";
import { findWrittenTypes, getWrittenParts, walkTypes } from "./walk.js";

/** Whether one of them passes `test`, also inside an alias. A walk that runs out counts as one. */
export function hasConditional(
  checker: ts.TypeChecker,
  written: readonly ts.Type[],
  test: (type: ts.ConditionalType) => boolean = () => true,
): boolean {
  const isNested = (node: ts.Node): node is ts.TypeNode =>
    ts.isConditionalTypeNode(node) || ts.isTypeReferenceNode(node);
  const getParts = (type: ts.Type): ts.Type[] => [
    ...getWrittenParts(checker, type),
    ...(type.aliasSymbol?.declarations ?? [])
      .filter(ts.isTypeAliasDeclaration)
      .flatMap((alias) => findAll(alias, isNested))
      .map((node) => checker.getTypeFromTypeNode(node)),
  ];
  return someOf(walkTypes(written, getParts), (type) => !type || (tsutils.isConditionalType(type) && test(type)));
}

/** Whether its test can tell an interface from an alias with the same members. */
export function testsForDictionary(checker: ts.TypeChecker, { extendsType }: ts.ConditionalType): boolean {
  return someOf(
    findWrittenTypes(checker, [extendsType]),
    (type) => !type || getIndexSignatures(checker, type).length > 0,
  );
}
