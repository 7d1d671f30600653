// Whether code can change what lies inside an object, under a type that is wider than the object's own.
import ts from "typescript";
import { isAssignment } from "../../compiler/syntax.js";
import { lazy } from "../../utils/memoize.js";
import { ELEMENT, ENTRY, getUsesAt } from "./nested-uses.js";
import type { Use } from "./uses.js";

/** Whether a literal of this type, or one inside it, is handed to code that may write to it. */
function mayBeChanged(program: ts.Program, type: ts.Type, getUses: () => Iterable<Use>): boolean {
  const checker = program.getTypeChecker();
  const isList = checker.isArrayType(type) || checker.isTupleType(type);
  if (!isList && !((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral)) return false;
  const uses = [...getUses()];
  if (uses.some((use) => use.kind === "reshape" || (use.kind === "escape" && !(isList && isIterated(use.node)))))
    return true;
  if (isList) {
    const element = type.getNumberIndexType();
    const options = element?.isUnion() ? element.types : element ? [element] : [];
    return options.some((option) => mayBeChanged(program, option, () => getUsesAt(program, uses, [ELEMENT])));
  }
  return uses.some((use) => mayChangeMember(program, type.getProperties(), use));
}

/** Likewise for the members that one use of their owner gets at. */
export function mayChangeMember(program: ts.Program, members: readonly ts.Symbol[], use: Use): boolean {
  if (use.kind !== "list" && use.kind !== "read") return false;
  const getUses = lazy(() => getUsesAt(program, [use], [ENTRY]));
  return members
    .filter(({ name }) => use.kind === "list" || use.keys?.includes(name))
    .some((member) => mayBeChanged(program, program.getTypeChecker().getTypeOfSymbol(member), getUses));
}

function isIterated({ parent }: ts.Node): boolean {
  return ts.isForOfStatement(parent) || ts.isSpreadElement(parent);
}

/** Whether an assignment, or `Object.assign`, gives the member a value that its precise type rules out. */
export function writesOtherType(checker: ts.TypeChecker, { parent }: ts.Node, member: ts.Symbol): boolean {
  const getAssigned = (source: ts.Node): ts.Type[] => {
    const given = checker.getTypeAtLocation(source).getNonNullableType().getProperty(member.name);
    return given ? [checker.getTypeOfSymbol(given).getNonNullableType()] : [];
  };
  const values = isAssignment(parent)
    ? [checker.getTypeAtLocation(parent.right)]
    : ts.isCallExpression(parent)
      ? parent.arguments.slice(1).flatMap(getAssigned)
      : [];
  return values.some((value) => !checker.isTypeAssignableTo(value, checker.getTypeOfSymbol(member)));
}
