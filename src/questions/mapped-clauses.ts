// Rewrites an `implements` clause so that it checks each member of the class and adds no index signature.
import ts from "typescript";
import { declareNamedMembers, nameClass } from "../edits/classes.js";
import { type Edit, replace } from "../edits/edit.js";
import type { Comparison, Proposal, Rewrite } from "../edits/rewrite.js";
import { isOwnFile } from "../workspace/files.js";
import { getSignatureValueNode } from "../workspace/syntax.js";
import { type Contract, describeClass, getPublicMembers, type IndexedClass, spellInstanceType } from "./classes.js";
import { checksAsMuch } from "./clause-checks.js";
import { getFreeName } from "./free-names.js";
import { findMappedAliases, type MappedAliases } from "./mapped-aliases.js";
import type { Scope } from "./scope.js";
import { spellKeys } from "./type-names.js";
import { coversKey, isOptional, resolveAlias } from "./types.js";

export type ClauseTerms = Pick<Rewrite, "fixExports" | "cures" | "classify">;

/** How many ways to apply the user's own aliases are compiled before the built-in form is taken. */
const MOST_REUSES = 6;

/** Ways to rewrite the clause, those that reuse an alias first. `alongside` are more edits of the same class. */
export function proposeMappedClause(
  scope: Scope,
  subject: IndexedClass,
  terms: ClauseTerms,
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
    const confirm = (comparison: Comparison): boolean => checksAsMuch(comparison, subject);
    const rewrite: Rewrite = {
      ...terms,
      edits,
      subjects: [node.name ?? node],
      types: "keep",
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
