// An index signature checks the members beside it. Once it is gone, only a use of the type can, and not every use does:
// one may have another overload to fall back on, or stand where no error is reported.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isArrayOrTuple, listsMemberTypes } from "../../../analysis/types/predicates.js";
import { findWrittenTypes, getMemberTypes, walkTypes } from "../../../analysis/types/walk.js";
import { getCalleeSignatures } from "../../../analysis/usage/callees.js";
import { findSameNode, getEnclosingOperation } from "../../../compiler/syntax.js";
import { insertAt } from "../../../edits/edit.js";
import type { Rewrite } from "../../../edits/rewrite.js";
import { someOf } from "../../../utils/collections.js";
import { memoize } from "../../../utils/memoize.js";
import { isCall } from "../../compare/checks/call-arguments.js";
import { findNewErrors } from "../../compare/errors.js";
import { getCounterpart } from "../../compare/typed-nodes.js";
import { checksValues } from "../../compare/types/type-facts.js";
import { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";

const UNFIT_MEMBER = "\nunfitMember?: unknown\n";
/** A cast lets through most members that do not fit. */
const CAST_MAY_BE_MISTAKE = 2352;

/** How far down in a value the type is looked for. */
const MAX_DEPTH = 3;

/** A subject that loses its signature, and could then take a member which does not fit without an error at a use. */
export function findUncheckedMembers(trial: Trial, { subjects, askingUses = [] }: Rewrite): Fault | undefined {
  const unchecked = subjects.find((subject) => {
    const name = findSameNode(trial.before, subject);
    const body = name && getBody(name);
    const counterpart = body && checksMembers(trial.before, name) ? getCounterpart(trial, name) : undefined;
    if (!body || !counterpart || checksMembers(trial.after, counterpart)) return false;
    const checker = trial.before.getTypeChecker();
    const uses = askingUses
      .flatMap((use) => findSameNode(trial.before, use) ?? [])
      .filter((use) => passesWhole(checker, use, checker.getTypeAtLocation(name)) && !isOverloaded(checker, use));
    // A use checks a generic member for one type argument, where the signature did so for all.
    return hasGenericMember(trial.before, name, body) || !rejectsMember(trial, body, uses);
  });
  const message = "Nothing would check the members that the index signature does.";
  return unchecked && { kind: "type", file: unchecked.getSourceFile(), position: unchecked.getStart(), message };
}

type Body = ts.InterfaceDeclaration | ts.TypeLiteralNode;

function getBody({ parent }: ts.Node): Body | undefined {
  const body = ts.isTypeAliasDeclaration(parent) ? parent.type : parent;
  return ts.isInterfaceDeclaration(body) || ts.isTypeLiteralNode(body) ? body : undefined;
}

function checksMembers(program: ts.Program, name: ts.Node): boolean {
  const checker = program.getTypeChecker();
  const type = checker.getTypeAtLocation(name);
  return checksValues(type.getStringIndexType()) && !listsMemberTypes(checker, type);
}

function hasGenericMember(program: ts.Program, name: ts.Node, { members }: Body): boolean {
  const checker = program.getTypeChecker();
  const isTypeParameter = (type: ts.Type | undefined): boolean => !type || type.isTypeParameter();
  const types = members.filter((member) => member.name).map((member) => checker.getTypeAtLocation(member));
  return (
    (name.parent as ts.InterfaceDeclaration).typeParameters !== undefined &&
    someOf(findWrittenTypes(checker, types), isTypeParameter)
  );
}

/** A spread, an intersection or a mapped type may leave some members out of the check. */
function passesWhole(checker: ts.TypeChecker, use: ts.Node, own: ts.Type): boolean {
  const getParts = (type: ts.Type, depth: number): readonly ts.Type[] => {
    if (type.isUnion()) return type.types;
    if (depth >= MAX_DEPTH || !tsutils.isObjectType(type)) return [];
    return isArrayOrTuple(checker, type) ? checker.getTypeArguments(type) : getMemberTypes(checker, type);
  };
  const isOwn = (type: ts.Type | undefined): boolean => type?.getSymbol() === own.getSymbol();
  return (
    !ts.isSpreadAssignment(use.parent) &&
    !ts.isJsxSpreadAttribute(use.parent) &&
    someOf(walkTypes([checker.getTypeAtLocation(use)], getParts), isOwn)
  );
}

/** Another overload may ask less, and still reject the member that is tried. */
function isOverloaded(checker: ts.TypeChecker, use: ts.Node): boolean {
  const operation = getEnclosingOperation(use);
  return isCall(operation) && getCalleeSignatures(checker, operation).length > 1;
}

function rejectsMember(trial: Trial, body: Body, uses: readonly ts.Node[]): boolean {
  const home = body.getSourceFile();
  const end = trial.positionAfter(home, body.end - 1);
  if (end === undefined || uses.length === 0) return false;
  const withMember = new Trial(trial.after, [insertAt(trial.fileAfter(home), end, UNFIT_MEMBER)]);
  const getErrors = memoize((file: ts.SourceFile) => findNewErrors(withMember, trial.fileAfter(file)));
  return uses.map(getEnclosingOperation).some((operation) => {
    const file = operation.getSourceFile();
    return getErrors(file).some(({ code, position }) => {
      const place = trial.positionBefore(file, position).position;
      return code !== CAST_MAY_BE_MISTAKE && operation.pos <= place && place < operation.end;
    });
  });
}
