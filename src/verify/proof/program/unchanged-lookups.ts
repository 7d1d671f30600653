// A table may get another type while a lookup in it keeps its own. The code around that lookup then cannot tell.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getBound, isAny, isCallable, resolveAlias } from "../../../analysis/types/predicates.js";
import { isWritten } from "../../../analysis/usage/uses.js";
import { isAccess, withParentheses, withReceiver } from "../../../compiler/syntax.js";
import { getCounterpart, getObservedType } from "../../compare/typed-nodes.js";
import type { TypeIdentity } from "../../compare/types/identity.js";
import type { Trial } from "../../trial.js";

/** The read of a member of `name`, if it has the very same type in both programs, and nothing else shows there. */
export function findUnchangedLookup(trial: Trial, identity: TypeIdentity, name: ts.Node): ts.Node | undefined {
  const table = withReceiver(name);
  const lookup = table.parent;
  if (!isAccess(lookup) || lookup.expression !== table || !isPlainRead(lookup)) return undefined;
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const observed = ts.isPropertyAccessExpression(lookup) ? lookup.name : lookup;
  const [newName, counterpart] = [getCounterpart(trial, name), getCounterpart(trial, observed)];
  // The type at a node does not show whether a literal would widen. One from a written type does not.
  if (!newName || !counterpart || !isAnnotated(oldChecker, name) || !isAnnotated(newChecker, newName)) return undefined;
  const [before, after] = [getObservedType(oldChecker, observed), getObservedType(newChecker, counterpart)];
  // A call would take the table for its `this`.
  const isData = (type: ts.Type): boolean =>
    !isAny(type) && !tsutils.unionConstituents(getBound(oldChecker, type)).some(isCallable);
  return before && after && isData(before) && identity.isSameType(before, after) ? lookup : undefined;
}

/** Whether a call by a dotted name can end the flow of control is up to the declaration of each link. */
function isPlainRead(lookup: ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean {
  const isDottedName =
    ts.isPropertyAccessExpression(lookup) && ts.isPropertyAccessExpression(withParentheses(lookup).parent);
  return !isDottedName && tsutils.getAccessKind(lookup) === tsutils.AccessKind.Read && !isWritten(lookup);
}

function isAnnotated(checker: ts.TypeChecker, name: ts.Node): boolean {
  const symbol = checker.getSymbolAtLocation(name);
  const node = symbol && resolveAlias(checker, symbol).valueDeclaration;
  return node !== undefined && (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) && !!node.type;
}
