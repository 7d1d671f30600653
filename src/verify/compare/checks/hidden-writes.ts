// A precise type is a lie if other code can change the value through the wide one, as `finish(jobs.mail)` may.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getProjectFiles } from "../../../compiler/source-files.js";
import { type Access, findAll, getNames, isAccess, isAssignment } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { findNewChecks, getCounterpart } from "../typed-nodes.js";

/** Whether the member that `name` reads is written somewhere under a type that the trial leaves wide. */
export function hasHiddenWrite(trial: Trial, name: ts.Node): boolean {
  const checker = trial.before.getTypeChecker();
  if (!ts.isIdentifier(name)) return false;
  const owner = ts.isBindingElement(name.parent) ? checker.getTypeAtLocation(name.parent.parent) : undefined;
  const declaration = (owner ? owner.getProperty(name.text) : checker.getSymbolAtLocation(name))?.declarations?.[0];
  if (!declaration || ts.isIndexSignatureDeclaration(declaration)) return false;
  return findWrites(trial.before, name.text, declaration).some((write) => {
    const counterpart = getCounterpart(trial, ts.isPropertyAccessExpression(write) ? write.name : write);
    const key = counterpart && ts.isElementAccessExpression(counterpart) ? counterpart.argumentExpression : counterpart;
    const written = key && trial.after.getTypeChecker().getSymbolAtLocation(key)?.declarations?.[0];
    return written !== undefined && trial.isSameNode(declaration, written);
  });
}

/** The same for a subject that is handed on, whether or not code reads the member yet. */
export function findPinnedMember(trial: Trial, subject: ts.Node): Fault | undefined {
  const checker = trial.after.getTypeChecker();
  const isPinned = (member: ts.Symbol, wide: ts.Type): boolean => {
    const declared = wide.getProperty(member.name);
    const [declaration, precise] = [declared?.declarations?.[0], checker.getTypeOfSymbol(member)];
    if (!declared || !declaration || checker.isTypeAssignableTo(checker.getTypeOfSymbol(declared), precise))
      return false;
    return findWrites(trial.after, member.name, declaration).some(
      ({ parent }) => !isAssignment(parent) || !checker.isTypeAssignableTo(checker.getTypeAtLocation(parent), precise),
    );
  };
  const hasPinnedMember = (literal: ts.ObjectLiteralExpression): boolean => {
    const wide = checker.getContextualType(literal);
    const members = wide ? checker.getTypeAtLocation(literal).getProperties() : [];
    return members.some((member) => wide && tsutils.unionConstituents(wide).some((option) => isPinned(member, option)));
  };
  const literals = findNewChecks(trial, subject).flatMap((check) => findAll(check, ts.isObjectLiteralExpression));
  return literals.some(hasPinnedMember)
    ? toTypeFault(subject, "Other code writes to a member that would keep the type of its first value.")
    : undefined;
}

function findWrites(program: ts.Program, key: string, declaration: ts.Declaration): Access[] {
  return getProjectFiles(program)
    .flatMap((file) => getNames(file, key))
    .flatMap((mention) => {
      const { parent } = mention;
      if (!isAccess(parent) || parent.expression === mention) return [];
      const isWrite = tsutils.getAccessKind(parent) !== tsutils.AccessKind.Read;
      return isWrite && program.getTypeChecker().getSymbolAtLocation(mention)?.declarations?.[0] === declaration
        ? [parent]
        : [];
    });
}
