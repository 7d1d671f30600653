// Rewrites an `implements` clause so that it checks each member of the class and adds no index signature.
import ts from "typescript";
import type { CallableContract } from "../analysis/callable-contracts.js";
import type { IndexedClass, MissingSignatures } from "../analysis/class-signatures.js";
import {
  type Contract,
  describeClass,
  getContracts,
  getPublicMembers,
  spellInstanceType,
} from "../analysis/classes.js";
import { getFreeName } from "../analysis/helpers.js";
import { findMappedAliases, type MappedAliases } from "../analysis/mapped-aliases.js";
import { describeAsType } from "../analysis/mismatch/interfaces.js";
import { spellByName } from "../analysis/mismatch/plain-type.js";
import type { Scope } from "../analysis/scope.js";
import { getNodes, getSignatureValueNode } from "../analysis/syntax.js";
import { coversKey, getSameProperty, getSignatureFor, isOptional, resolveAlias } from "../analysis/types.js";
import { isOwnFile } from "../program/files.js";
import type { Proposal } from "../report/finding.js";
import { declareNamedMembers, insertMembers, nameClass } from "../rewrite/classes.js";
import { type Edit, replace } from "../rewrite/edit.js";
import { quoted } from "../rewrite/style.js";
import type { Rewrite } from "../verify/rewrite.js";
import type { Trial } from "../verify/trial.js";
import { Change, TypeComparer } from "../verify/type-comparer.js";
import { suggest } from "./suggest.js";

type Terms = Pick<Rewrite, "mayChangeExports" | "cures" | "classify">;

/** How many ways to apply the user's own aliases are compiled before the built-in form is taken. */
const MOST_REUSES = 6;

/** Ways to rewrite the clause, those that reuse an alias first. `alongside` are more edits of the same class. */
export function proposeMappedClause(
  scope: Scope,
  subject: IndexedClass,
  terms: Terms,
  alongside: readonly Edit[] = [],
): Proposal<"mapClause">[] {
  const { checker, file } = scope;
  const { node, contracts } = subject;
  const self = spellInstanceType(node);
  const members = getPublicMembers(checker, node);
  const aliases = findMappedAliases(scope, node);
  const hasOnlyStringKeys = contracts.every(({ signatures }) =>
    signatures.every(({ keyType }) => keyType.flags & ts.TypeFlags.String),
  );

  const propose = (
    spellMembers: (contract: Contract) => Spelt,
    namedHelper: string | undefined,
  ): Proposal<"mapClause"> => {
    const helper = namedHelper ?? getFreeName(scope, "NamedMembers");
    const clauses = contracts.map((contract) => {
      const { text, requiresNamed } = spellMembers(contract);
      const needsHelper = !requiresNamed && mayNameMembers(scope, contract);
      return { contract, needsHelper, text: needsHelper ? `${text}, ${helper}<${contract.node.getText()}>` : text };
    });
    const declares = namedHelper === undefined && clauses.some(({ needsHelper }) => needsHelper);
    const edits = [
      ...(declares ? [declareNamedMembers(file, helper, hasOnlyStringKeys)] : []),
      ...clauses.map(({ contract, text }) => replace(contract.node, text)),
      ...alongside,
      ...(self === undefined ? [] : nameClass(node, describeClass(node))),
    ];
    const confirm = (trial: Trial): boolean => checksAsMuch(trial, subject);
    const rewrite: Rewrite = {
      ...terms,
      edits,
      subjects: [node.name ?? node],
      types: "keep",
      addsCode: !node.name,
      confirm,
    };
    // An anonymous class must be named, which changes the JavaScript, or have its keys listed, which misses later ones.
    return {
      messageId: "mapClause",
      data: { clause: clauses.map(({ text }) => text).join(", ") },
      rewrite,
      isSuggestion: !node.name,
    };
  };

  const builtIn = (contract: Contract): Spelt => spellBuiltIn(scope, contract, members, self);
  const [named] = aliases.named;
  const reuses = self === undefined ? [] : getReuses(aliases, self, contracts).slice(0, MOST_REUSES);
  return [
    ...reuses.map((reuse) => propose(reuse, named)),
    ...aliases.named.slice(0, 2).map((name) => propose(builtIn, name)),
    propose(builtIn, undefined),
  ];
}

interface Spelt {
  text: string;
  /** The text also requires the members that the contract names. */
  requiresNamed: boolean;
}

function spellBuiltIn(
  { checker, file }: Scope,
  contract: Contract,
  members: readonly ts.Symbol[],
  self: string | undefined,
): Spelt {
  const text = contract.node.getText();
  const isCovered = (member: ts.Symbol): boolean =>
    contract.signatures.some(({ keyType }) => coversKey(keyType, member));
  const coversAll = members.every(isCovered) && contract.type.getStringIndexType() !== undefined;
  const keys =
    self === undefined
      ? spellKeys(checker, file, members.filter(isCovered))
      : `keyof ${self}${coversAll ? "" : ` & keyof ${text}`}`;
  const value = coversAll ? getSignatureValueNode(contract.node) : undefined;
  const mapped = value ? `Record<${keys}, ${value.getText()}>` : `Pick<${text}, ${keys}>`;
  return {
    text: members.some((member) => isOptional(member) && isCovered(member)) ? `Partial<${mapped}>` : mapped,
    requiresNamed: false,
  };
}

/** Puts the class in for each parameter whose keys an alias maps, and the contract or its parts for the others. */
function getReuses(
  { overKeys }: MappedAliases,
  self: string,
  [first]: readonly Contract[],
): ((contract: Contract) => Spelt)[] {
  const fillers: ((contract: Contract) => string[])[] = [
    ({ node }) => [node.getText()],
    ({ node }) => node.typeArguments?.map((argument) => argument.getText()) ?? [],
    ({ node }) => [getSignatureValueNode(node)?.getText() ?? `${node.getText()}[string]`],
  ];
  return overKeys.flatMap(({ name, parameters }) =>
    parameters.flatMap((parameter, place) => {
      // An alias that reads the values of the class would hold each member to itself.
      const isKeyed = parameter.isKeyed && parameter.isOnlyKeyed;
      const fitting = fillers.filter((fill) => isKeyed && first && fill(first).length === parameters.length - 1);
      const fills = isKeyed && parameters.length === 1 ? [(): string[] => []] : fitting;
      return fills.map((fill) => (contract: Contract): Spelt => ({
        text: `${name}<${fill(contract).toSpliced(place, 0, self).join(", ")}>`,
        requiresNamed:
          fill === fillers[0] && parameters.every((each) => each.isKeyed) && contract.type.getProperties().length > 0,
      }));
    }),
  );
}

/** A type of the project may gain named members later, even if it has none today. */
function mayNameMembers({ program, checker }: Scope, { node, type }: Contract): boolean {
  const written = checker.getSymbolAtLocation(node.expression);
  const symbol = written && resolveAlias(checker, written);
  return (
    type.getProperties().length > 0 ||
    (symbol?.declarations ?? []).some((declaration) => isOwnFile(program, declaration.getSourceFile()))
  );
}

/** Whether the new clause asks of each member what the old one did, and for each member that the old one named. */
function checksAsMuch(trial: Trial, { node, contracts }: IndexedClass): boolean {
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const rewritten = getNodes(trial.fileAfter(node.getSourceFile()), ts.isClassLike).find((other) =>
    trial.isSameNode(node, other),
  );
  const asked = rewritten ? getContracts(newChecker, rewritten).flatMap(({ type }) => type.getProperties()) : [];
  const comparer = new TypeComparer(trial);
  const isAsked = (member: ts.Symbol, type: ts.Type, isRequired: boolean): boolean =>
    asked.some((property) => {
      if (
        property.name.replace(/@\d+$/, "") !== member.name.replace(/@\d+$/, "") ||
        (isRequired && isOptional(property))
      )
        return false;
      return (
        comparer.compare(type.getNonNullableType(), newChecker.getTypeOfSymbol(property).getNonNullableType(), false) <=
        Change.Sharper
      );
    });
  return contracts.every(({ type }) => {
    const asksForNamed = type
      .getProperties()
      .every((member) => isAsked(member, oldChecker.getTypeOfSymbol(member), !isOptional(member)));
    return (
      asksForNamed &&
      getPublicMembers(oldChecker, node).every((member) => {
        const signature = getSameProperty(oldChecker, type, member)
          ? undefined
          : getSignatureFor(oldChecker, type, member);
        return !signature || isAsked(member, signature.type, false);
      })
    );
  });
}

/** For a class that does gain members at run time. */
export function proposeSignatures(
  { checker }: Scope,
  { node, contracts }: MissingSignatures,
  terms: Terms,
): Proposal<"addSignature">[] {
  const wanted = contracts.flatMap((contract) => contract.signatures.map((signature) => ({ contract, signature })));
  return [true, false].map((isByName) => {
    const members = [...new Set(wanted.map(({ signature }) => signature.keyType))].map((keyType) => {
      const same = wanted.filter(({ signature }) => signature.keyType === keyType);
      const key = checker.typeToString(keyType);
      const values = same.map(({ contract, signature }) => {
        const written =
          signature.declaration?.getSourceFile() === node.getSourceFile() && !contract.node.typeArguments
            ? signature.declaration.type.getText()
            : undefined;
        const text = isByName ? (written ?? spellByName(checker, signature.type, node)) : undefined;
        return text !== undefined && same.length === 1 ? text : `${contract.node.getText()}[${key}]`;
      });
      const name = same[0]?.signature.declaration?.parameters[0]?.name.getText() ?? "key";
      return `${same.every(({ signature }) => signature.isReadonly) ? "readonly " : ""}[${name}: ${key}]: ${values.join(" & ")}`;
    });
    const rewrite: Rewrite = {
      ...terms,
      edits: [insertMembers(node, members)],
      subjects: [node.name ?? node],
      types: "keep",
    };
    return { messageId: "addSignature", rewrite };
  });
}

/** `implements Scorer`, where `Scorer` is a function type, becomes "every method is a `Scorer`". */
export function proposeEveryMethod(
  { checker, file }: Scope,
  { node, contract, fields }: CallableContract,
): Proposal<"everyMethod">[] {
  const self = spellInstanceType(node);
  if (!fields || self === undefined) return [];
  const keys = fields.length > 0 ? `Exclude<keyof ${self}, ${spellKeys(checker, file, fields)}>` : `keyof ${self}`;
  const mapped = `Record<${keys}, ${contract.node.getText()}>`;
  const hasOptional = getPublicMembers(checker, node).some((member) => isOptional(member) && !fields.includes(member));
  const clause = hasOptional ? `Partial<${mapped}>` : mapped;
  return [
    suggest("everyMethod", [...nameClass(node, describeClass(node)), replace(contract.node, clause)], [node], {
      clause,
    }),
  ];
}

function spellKeys(checker: ts.TypeChecker, file: ts.SourceFile, members: readonly ts.Symbol[]): string {
  const keys = members
    .map((member) => describeAsType(checker, member))
    .map(({ key, isQuoted }) => (isQuoted ? quoted(file, key) : key));
  return keys.join(" | ") || "never";
}
