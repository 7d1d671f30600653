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
import { findReplacedType, getCounterpart } from "../../compare/typed-nodes.js";
import { checksValues } from "../../compare/types/type-facts.js";
import { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";

const UNFIT_MEMBER = "\nunfitMember?: unknown\n";
/** A cast lets through most members that do not fit. */
const CAST_MAY_BE_MISTAKE = 2352;

/** How far down in a value the type is looked for. */
const MAX_DEPTH = 3;

/** A subject that loses its signature, and could then take a member which does not fit without an error at a use. */
export function findUncheckedMembers(trial: Trial, { subjects, askingUses = [] }: Rewrite): Fault | undefined {
  const unchecked = subjects.find((subject) => {
    const own = findSameNode(trial.before, subject);
    const written = own && getWrittenType(own);
    const counterpart = written && (own === written ? findReplacedType(trial, own) : getCounterpart(trial, own));
    if (!own || !written || !counterpart) return false;
    const [checker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
    const [before, after] = [checker.getTypeAtLocation(own), newChecker.getTypeAtLocation(counterpart)];
    if (checksSymbolKeys(checker, before) && !checksSymbolKeys(newChecker, after)) return true;
    if (!checksMembers(checker, before) || checksMembers(newChecker, after)) return false;
    const body = ts.isIntersectionTypeNode(written) ? findOnlyBody(before) : written;
    const uses = askingUses
      .flatMap((use) => findSameNode(trial.before, use) ?? [])
      .filter((use) => passesWhole(checker, use, before) && !isOverloaded(checker, use));
    // A use checks a generic member for one type argument, where the signature did so for all.
    return !body || hasGenericMember(checker, body) || !rejectsMember(trial, body, uses);
  });
  return unchecked && toTypeFault(unchecked, "Nothing would check the members that the index signature does.");
}

type Body = ts.InterfaceDeclaration | ts.TypeLiteralNode;

function isBody(node: ts.Node): node is Body {
  return ts.isInterfaceDeclaration(node) || ts.isTypeLiteralNode(node);
}

function getWrittenType(subject: ts.Node): Body | ts.IntersectionTypeNode | undefined {
  const declaration = ts.isIdentifier(subject) ? subject.parent : subject;
  const node = ts.isTypeAliasDeclaration(declaration) ? declaration.type : declaration;
  return isBody(node) || ts.isIntersectionTypeNode(node) ? node : undefined;
}

/** The one part that has members. Of several, a use may check only one. */
function findOnlyBody(type: ts.Type): Body | undefined {
  const [part, other] = tsutils.intersectionConstituents(type).filter((each) => each.getProperties().length > 0);
  return other ? undefined : part?.getSymbol()?.declarations?.find(isBody);
}

function checksMembers(checker: ts.TypeChecker, type: ts.Type): boolean {
  return checksValues(type.getStringIndexType()) && !listsMemberTypes(checker, type);
}

function checksSymbolKeys(checker: ts.TypeChecker, type: ts.Type): boolean {
  return checker
    .getIndexInfosOfType(type)
    .some(({ keyType, type: value }) => keyType.flags & ts.TypeFlags.ESSymbol && checksValues(value));
}

function hasGenericMember(checker: ts.TypeChecker, body: Body): boolean {
  const isGeneric = (node: ts.Node): boolean => (node as ts.InterfaceDeclaration).typeParameters !== undefined;
  const isTypeParameter = (type: ts.Type | undefined): boolean => !type || type.isTypeParameter();
  const types = body.members.filter((member) => member.name).map((member) => checker.getTypeAtLocation(member));
  return ts.findAncestor(body, isGeneric) !== undefined && someOf(findWrittenTypes(checker, types), isTypeParameter);
}

/** A spread, an intersection or a mapped type may leave some members out of the check. */
function passesWhole(checker: ts.TypeChecker, use: ts.Node, own: ts.Type): boolean {
  const getParts = (type: ts.Type, depth: number): readonly ts.Type[] => {
    if (type.isUnion()) return type.types;
    if (depth >= MAX_DEPTH || !tsutils.isObjectType(type)) return [];
    return isArrayOrTuple(checker, type) ? checker.getTypeArguments(type) : getMemberTypes(checker, type);
  };
  const isOwn = (type: ts.Type | undefined): boolean =>
    type === own || (own.getSymbol() !== undefined && type?.getSymbol() === own.getSymbol());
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
