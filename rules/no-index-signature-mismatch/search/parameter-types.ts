// Most interfaces only say what a function takes. Its callers then never have a value of that type.
import ts from "typescript";
import { findReferences, getReferenceExpression } from "../../../src/analysis/usage/references.js";
import { findAll, getCallOf, isHiddenBody } from "../../../src/compiler/syntax.js";
import { someOf } from "../../../src/utils/collections.js";
import { hasWord } from "../../../src/utils/words.js";

/** Whether the interface is only the type of parameters in its own file, whose functions keep it and are only called. */
export function staysInCallees(program: ts.Program, { name }: ts.InterfaceDeclaration): boolean {
  return !someOf(findReferences(program, name), (reference) => {
    const taker = reference.getSourceFile() === name.getSourceFile() ? findTaker(reference) : undefined;
    return (
      !taker || someOf(findReferences(program, taker, isHandedOn), (each) => isHandedOn(getReferenceExpression(each)))
    );
  });
}

/** A method of a literal argument gets that argument as `this`. */
function isHandedOn(callee: ts.Node): boolean {
  const call = getCallOf(callee);
  if (!call) return !ts.isJsxOpeningLikeElement(callee.parent) && !ts.isJsxClosingElement(callee.parent);
  const hasOwnThis = (node: ts.Node): node is ts.Node => ts.isFunctionLike(node) && !ts.isArrowFunction(node);
  return findAll(call, hasOwnThis).some((method) => hasWord(method.getText(), "this"));
}

/** The name of the function whose parameter has this type, if its result cannot. */
function findTaker({ parent: type }: ts.Node): ts.Identifier | undefined {
  const parameter = type.parent;
  if (!ts.isParameter(parameter)) return undefined;
  const owner = parameter.parent;
  if (!ts.isFunctionDeclaration(owner) && !ts.isArrowFunction(owner)) return undefined;
  const signature = [...owner.parameters, ...(owner.type ? [owner.type] : [])];
  if (signature.some((part) => findAll(part, ts.isTypeQueryNode).length > 0)) return undefined;
  const isKept = !ts.isIdentifier(parameter.name) || (owner.body !== undefined && isHiddenBody(owner.body));
  const holder = ts.isFunctionDeclaration(owner) ? owner : owner.parent;
  const isNamed = ts.isFunctionDeclaration(holder) || (ts.isVariableDeclaration(holder) && !holder.type);
  return isKept && isNamed && holder.name && ts.isIdentifier(holder.name) ? holder.name : undefined;
}
