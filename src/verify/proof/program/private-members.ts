// A class whose private member differs is another type, but only code that names the member can tell.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { contains, getNames, getNodes, isPrivate } from "../../../compiler/syntax.js";
import { memoize } from "../../../utils/memoize.js";
import { getCounterpart } from "../../compare/typed-nodes.js";
import { TypeIdentity } from "../../compare/types/identity.js";
import type { Trial } from "../../trial.js";

type NamedMember = ts.ClassElement & { name: ts.MemberName };

/**
 * In a generic class a private member also decides which instances fit each other. A field with neither a type nor a value
 * takes its type from the constructor.
 */
function showsOnlyByName(member: ts.Node | undefined): member is NamedMember {
  if (!member || !ts.isClassElement(member) || !member.name || !ts.isMemberName(member.name)) return false;
  const owner = member.parent;
  return (
    isPrivate(member) &&
    ts.isClassDeclaration(owner) &&
    ts.isSourceFile(owner.parent) &&
    !owner.typeParameters &&
    !(ts.isPropertyDeclaration(member) && !member.type && !member.initializer)
  );
}

/** Compares types without those members. */
export function createPublicIdentity(trial: Trial, isAffected: (fileName: string) => boolean): TypeIdentity {
  return new TypeIdentity(trial, {
    isAffected,
    skips: ({ valueDeclaration }) => showsOnlyByName(valueDeclaration),
  });
}

/** The name of a part, if it is such a member and differs. */
export function findDifferingMember(trial: Trial, identity: TypeIdentity, part: ts.Node): string | undefined {
  if (!showsOnlyByName(part)) return undefined;
  const counterpart = getCounterpart(trial, part.name);
  const isSame = identity.isSameSymbol(
    trial.before.getTypeChecker().getSymbolAtLocation(part.name),
    counterpart && trial.after.getTypeChecker().getSymbolAtLocation(counterpart),
  );
  return isSame ? undefined : part.name.text;
}

const getMemberNames = memoize(
  (files: ReadonlySet<ts.SourceFile>): ReadonlySet<string> =>
    new Set(
      [...files]
        .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
        .flatMap(({ members }) => members.filter(showsOnlyByName).map(({ name }) => name.text)),
    ),
);

/** The keys by which code outside the class gets at such a member of an affected file: in brackets, or despite an error. */
export function findKeysOfMembers(trial: Trial, affected: ReadonlySet<ts.SourceFile>, file: ts.SourceFile): ts.Node[] {
  const checker = trial.before.getTypeChecker();
  const names = getMemberNames(affected);
  const isForbidden = (name: ts.Node): boolean => {
    const { parent } = name;
    const isRead = ts.isPropertyAccessExpression(parent) && parent.name === name;
    const receiver = isRead ? parent.expression : ts.isBindingElement(parent) ? parent.parent : undefined;
    if (!receiver) return false;
    return tsutils
      .unionConstituents(checker.getApparentType(checker.getTypeAtLocation(receiver)))
      .map((type) => type.getProperty(name.getText())?.valueDeclaration)
      .some((member) => showsOnlyByName(member) && !contains(member.parent, name));
  };
  const keys = [
    ...getNodes(file, ts.isLiteralTypeNode),
    ...getNodes(file, ts.isElementAccessExpression).map(({ argumentExpression }) => argumentExpression),
    ...getNodes(file, ts.isIndexedAccessTypeNode).map(({ indexType }) => indexType),
    ...getNodes(file, ts.isComputedPropertyName).map(({ expression }) => expression),
  ].filter((key) => {
    const type = checker.getTypeAtLocation(key);
    return tsutils
      .unionConstituents(checker.getBaseConstraintOfType(type) ?? type)
      .some((option) => option.isStringLiteral() && names.has(option.value));
  });
  return [...keys, ...[...names].flatMap((name) => getNames(file, name).filter(isForbidden))];
}
