// A function, a class or a module is compared where it is declared. There its inferred parts describe values, and so may
// come to omit something. Its type can go on to check other values, as `typeof load` does for a mock.
import ts from "typescript";
import { getAllSignatures, getTypeArguments, isPublic } from "../../../analysis/types/predicates.js";
import { byStructure, Change, type Comparison, type Mode } from "./comparison.js";
import { getStableKey } from "./type-facts.js";

const DECLARED = ts.SymbolFlags.Function | ts.SymbolFlags.Method | ts.SymbolFlags.Class | ts.SymbolFlags.ValueModule;

/** `Change.Omits` if a public member or a result without a written type does, and else `Change.None`. */
export function findOmission(
  comparison: Comparison,
  symbol: ts.Symbol,
  before: ts.Type,
  after: ts.Type,
  mode: Mode,
): Change {
  if (!(symbol.flags & DECLARED)) return Change.None;
  const { oldChecker, newChecker } = comparison;
  const omits = (old: ts.Type, type: ts.Type): boolean =>
    comparison.relate(old, type, byStructure(mode)) === Change.Omits;
  const inMembers = (): boolean => {
    const oldMembers = new Map(before.getProperties().map((member) => [getStableKey(member), member]));
    return after.getProperties().some((member) => {
      const old = isPublic(member) && isInferred(member.valueDeclaration) && oldMembers.get(getStableKey(member));
      return old && omits(oldChecker.getTypeOfSymbol(old), newChecker.getTypeOfSymbol(member));
    });
  };
  const inResults = (): boolean =>
    getAllSignatures(after).some((signature, index) => {
      const old = isInferred(signature.declaration) && getAllSignatures(before)[index];
      return old && omits(old.getReturnType(), signature.getReturnType());
    });
  const find = (): Change => (inResults() || inMembers() ? Change.Omits : Change.None);
  // A generic class can make ever new instances of itself.
  return getTypeArguments(newChecker, after).length > 0 ? (comparison.unfold(symbol, find) ?? Change.None) : find();
}

function isInferred(declaration: ts.Node | undefined): boolean {
  return (declaration as { type?: ts.Node } | undefined)?.type === undefined;
}
