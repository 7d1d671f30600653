// Tells the errors that a precise type exposes in faulty code from those that only show a need for the wide type.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { resolveCall } from "../../compiler/signatures.js";
import { getCallOf, getNodeAt, isAccess } from "../../compiler/syntax.js";
import { findNearMiss, isSlipOf } from "../../utils/near-misses.js";
import { getParameterType, isAny, isAnyOrUnknown, isErrorType } from "../types/predicates.js";
import { mayBeMeantToMiss } from "./absence-tests.js";
import type { Bug, PlacedError } from "./bug-classifier.js";
import { findReferences } from "./references.js";

const TOO_FEW_OR_MANY_ARGUMENTS = new Set([2554, 2555, 2575]);
const WRONG_ARGUMENT = new Set([2345, 2322, 2353, 2559, 2561, 2739, 2740, 2741, 2769, 2820]);
const NOT_CALLABLE = new Set([2348, 2349, 2351]);
const MISSPELT_IN_LITERAL = 2561;
const NOT_AN_ARGUMENT = 2345;
const NO_SUCH_MEMBER = new Set([2339, 2551, 2576, 7053]);

export type Call = ts.CallExpression | ts.NewExpression;

/** The calls of the member that `read` reads, also through a name that destructuring gives it. */
export function getCallsOfRead(program: ts.Program, read: ts.Node): Call[] {
  const callees =
    ts.isBindingElement(read) && ts.isIdentifier(read.name) ? [...findReferences(program, read.name)] : [read];
  return callees.flatMap((callee) => getCallOf(callee) ?? []);
}

/** Whether the wide type lets the call through unchecked, in whole or in part. */
export function isLooselyChecked(checker: ts.TypeChecker, call: Call): boolean {
  const signature = resolveCall(checker, call);
  if (!signature?.declaration) return true;
  return signature.parameters.some((parameter, index) => {
    const type = getParameterType(checker, signature, index);
    const declaration = parameter.valueDeclaration;
    return !type || isAnyOrUnknown(type) || (declaration && ts.isParameter(declaration) && declaration.dotDotDotToken);
  });
}

/** The call that the error shows to be wrong. `isDirect` tells the calls that are known to be of the object's members. */
export function findWrongCall(
  checker: ts.TypeChecker,
  error: PlacedError,
  isDirect: (call: ts.Node) => boolean,
): { call: ts.Node; callee: ts.Node } | undefined {
  for (
    let call = getNodeAt(error.file, error.position);
    !ts.isStatement(call) && !ts.isSourceFile(call);
    call = call.parent
  ) {
    if (ts.isJsxOpeningLikeElement(call)) {
      const isWrong =
        WRONG_ARGUMENT.has(error.code ?? 0) &&
        takesAnything(checker.getTypeAtLocation(call.tagName).getCallSignatures()[0], 0);
      return isWrong ? { call, callee: call.tagName } : undefined;
    }
    if (ts.isCallOrNewExpression(call) && isWrongCall(checker, call, error, isDirect(call)))
      return { call, callee: call.expression };
  }
  return undefined;
}

function isWrongCall(
  checker: ts.TypeChecker,
  call: Call,
  { position, code = 0 }: PlacedError,
  isDirect: boolean,
): boolean {
  const given: readonly ts.Expression[] = call.arguments ?? [];
  const index = given.findIndex((argument) => argument.pos <= position && position < argument.end);
  // Under a suppressed error a call has no signature either, and that is no fault of the wide type.
  if (isErrorType(checker.getTypeAtLocation(call.expression).getNonNullableType())) return false;
  const isUnchecked =
    takesAnything(resolveCall(checker, call), Math.max(index, 0)) || inheritsAny(checker, call, index);
  if (index < 0)
    return (
      (isDirect || isUnchecked) && (TOO_FEW_OR_MANY_ARGUMENTS.has(code) || NOT_CALLABLE.has(code) || code === 2769)
    );
  if (given.some(ts.isSpreadElement)) return false;
  if (!TOO_FEW_OR_MANY_ARGUMENTS.has(code)) return (isDirect || isUnchecked) && WRONG_ARGUMENT.has(code);
  // A member may ignore an argument that the wide type declares by name.
  const declared = getDeclaredParameter(resolveCall(checker, call), index);
  return isUnchecked && (!declared || declared.dotDotDotToken !== undefined);
}

function getDeclaredParameter(signature: ts.Signature | undefined, index: number): ts.ParameterDeclaration | undefined {
  const declaration = signature?.parameters[Math.min(index, signature.parameters.length - 1)]?.valueDeclaration;
  return declaration && ts.isParameter(declaration) ? declaration : undefined;
}

/** Whether the callee is `any` or `Function`, or writes `any` for the parameter. Then a new error there is the callee's. */
function takesAnything(signature: ts.Signature | undefined, index: number): boolean {
  if (!signature?.declaration) return true;
  return /^(?:any|unknown)(?:\[\])?$|^Array<any>$/.test(getDeclaredParameter(signature, index)?.type?.getText() ?? "");
}

/** Whether generic code has taken `any` for the parameter from elsewhere than the argument, as a client does from a table of procedures. */
function inheritsAny(checker: ts.TypeChecker, call: Call, index: number): boolean {
  const signature = resolveCall(checker, call);
  const argument = call.arguments?.[index];
  const expected = signature && getParameterType(checker, signature, argument ? index : (call.arguments?.length ?? 0));
  return expected !== undefined && isAny(expected) && !(argument && isAny(checker.getTypeAtLocation(argument)));
}

/** The read, or with `orWrite` the access, of a member that no type declares, which the error says finds nothing. */
export function findMissingRead(
  checker: ts.TypeChecker,
  { file, position, length, code = 0 }: PlacedError,
  orWrite = false,
): { node: ts.Node; key: string; owner: ts.Type } | undefined {
  if (!NO_SUCH_MEMBER.has(code)) return undefined;
  const at = getNodeAt(file, position);
  const node = ts.findAncestor(at, (outer) => {
    if (ts.isPropertyAccessExpression(outer)) return outer.name === at;
    return (
      ts.isBindingElement(outer) ||
      (ts.isElementAccessExpression(outer) &&
        (code === 7053 ? outer.getWidth() === length : outer.argumentExpression === at))
    );
  });
  if (!node || (isWrite(node) && !orWrite)) return undefined;
  const name = ts.isElementAccessExpression(node) ? node.argumentExpression : at;
  if (!ts.isLiteralExpression(name) && (ts.isElementAccessExpression(node) || !ts.isIdentifier(name))) return undefined;
  const owner = checker.getApparentType(
    checker.getTypeAtLocation(isAccess(node) ? node.expression : node.parent).getNonNullableType(),
  );
  const isDeclared = tsutils.unionConstituents(owner).some((option) => option.getProperty(name.text));
  return isDeclared ? undefined : { node, key: name.text, owner };
}

function isWrite(node: ts.Node): boolean {
  return isAccess(node) && tsutils.getAccessKind(node) !== tsutils.AccessKind.Read;
}

/** The misspelt use of a member of `type`. With `onlyNearMisses`, and in a write, any other key is taken to be meant. */
export function findTypo(
  checker: ts.TypeChecker,
  type: ts.Type,
  error: PlacedError,
  onlyNearMisses: boolean,
): (Bug & { isNearMiss: boolean }) | undefined {
  const names = type.getProperties().map(({ name }) => name);
  const given = getNodeAt(error.file, error.position);
  const isKey = ts.isStringLiteralLike(given)
    ? error.code === NOT_AN_ARGUMENT
    : error.code === MISSPELT_IN_LITERAL && ts.isIdentifier(given);
  if (isKey && isSlipOf((given as ts.Identifier).text, names))
    return { node: given, isCertain: false, isNearMiss: true };
  const use = findMissingRead(checker, error, true);
  const isOwn =
    use &&
    [use.owner, ...tsutils.intersectionConstituents(use.owner)].some(
      (owner) => owner === type || (owner.getSymbol() && owner.getSymbol() === type.getSymbol()),
    );
  if (!use || !isOwn) return undefined;
  const isNearMiss = isWrite(use.node) ? isSlipOf(use.key, names) : findNearMiss(use.key, names) !== undefined;
  const isMeant = onlyNearMisses || isWrite(use.node) ? !isNearMiss : mayBeMeantToMiss(use.node, use.key, names);
  return isMeant ? undefined : { node: use.node, isCertain: false, isNearMiss };
}
