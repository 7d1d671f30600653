// An index signature checks the members beside it. Once it is gone, only a use of the type can, and not every use does:
// one may have another overload to fall back on, or stand where no error is reported.
import ts from "typescript";
import { listsMemberTypes } from "../../../analysis/types/predicates.js";
import { findWrittenTypes } from "../../../analysis/types/walk.js";
import { findSameNode } from "../../../compiler/syntax.js";
import { insertAt } from "../../../edits/edit.js";
import type { Rewrite } from "../../../edits/rewrite.js";
import { someOf } from "../../../utils/collections.js";
import { findNewErrors } from "../../compare/errors.js";
import { getCounterpart } from "../../compare/typed-nodes.js";
import { checksValues } from "../../compare/types/type-facts.js";
import { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";

const UNFIT_MEMBER = "\nunfitMember?: unknown\n";
/** A cast lets through most members that do not fit. */
const CAST_MAY_BE_MISTAKE = 2352;

/** A subject that loses its signature, and could then take a member which does not fit without an error in `files`. */
export function findUncheckedMembers(
  trial: Trial,
  { subjects }: Rewrite,
  files: ReadonlySet<ts.SourceFile>,
): Fault | undefined {
  const unchecked = subjects.find((subject) => {
    const name = findSameNode(trial.before, subject);
    const body = name && getBody(name);
    const counterpart = body && checksMembers(trial.before, name) ? getCounterpart(trial, name) : undefined;
    if (!body || !counterpart || checksMembers(trial.after, counterpart)) return false;
    // A use checks a generic member for one type argument, where the signature did so for all.
    return hasGenericMember(trial.before, name, body) || !rejectsMember(trial, body, files);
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

function rejectsMember(trial: Trial, body: Body, files: ReadonlySet<ts.SourceFile>): boolean {
  const file = body.getSourceFile();
  const end = trial.positionAfter(file, body.end - 1);
  if (end === undefined) return false;
  const withMember = new Trial(trial.after, [insertAt(trial.fileAfter(file), end, UNFIT_MEMBER)]);
  return [...files].some((each) =>
    findNewErrors(withMember, trial.fileAfter(each)).some(({ code }) => code !== CAST_MAY_BE_MISTAKE),
  );
}
