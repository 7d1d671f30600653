// Rewrites an `implements` clause so that it checks each member of the class and adds no index signature.
import ts from "typescript";
import {
  type Contract,
  describeClass,
  getPublicMembers,
  type IndexedClass,
  printInstanceType,
} from "../../analysis/classes/contracts.js";
import type { SearchContext } from "../../analysis/search-context.js";
import { coversKey, getSameProperty, isOptional, resolveAlias } from "../../analysis/types/predicates.js";
import { getSignatureValueNode } from "../../compiler/syntax.js";
import { declareNamedMembers, nameClass } from "../../edits/classes.js";
import { type Edit, replace } from "../../edits/edit.js";
import type { Proposal, Rewrite } from "../../edits/rewrite.js";
import { getFreeName } from "../imports/free-names.js";
import { getSpecifier } from "../imports/module-specifiers.js";
import { provideImport } from "../imports/named-imports.js";
import { getTypeImportStyle } from "../imports/type-import-style.js";
import { printKeys } from "../print-types.js";
import { findExportedNamedMembers, findMappedAliases, type MappedAliases, singlesOutKeys } from "./reusable-aliases.js";

export type ClauseOptions = Pick<Rewrite, "fixExports" | "cures">;

/** How many ways to apply the user's own aliases are compiled before the built-in form is taken. */
const MOST_REUSES = 6;

/** Ways to rewrite the clause, those that reuse an alias first. `alongside` are more edits of the same class. */
export function proposeMappedClause(
  context: SearchContext,
  { node, contracts }: IndexedClass,
  common: ClauseOptions,
  alongside: readonly Edit[] = [],
): Proposal<"mapClause">[] {
  const { checker, file } = context;
  const self = printInstanceType(node);
  const members = getPublicMembers(checker, node);
  const aliases = findMappedAliases(context, node);
  const hasOnlyStringKeys = contracts.every(({ signatures }) =>
    signatures.every(({ keyType }) => keyType.flags & ts.TypeFlags.String),
  );

  const propose = (
    printMembers: (contract: Contract) => PrintedClause,
    namedHelper: { name: string; edits: readonly Edit[] } | undefined,
  ): Proposal<"mapClause"> => {
    const helper = namedHelper?.name ?? getFreeName(context, "NamedMembers");
    const clauses = contracts.map((contract) => {
      const { text, requiresNamed } = printMembers(contract);
      const needsHelper = !requiresNamed && contract.type.getProperties().length > 0;
      return { contract, needsHelper, text: needsHelper ? `${text}, ${helper}<${contract.node.getText()}>` : text };
    });
    const needsHelper = clauses.some((clause) => clause.needsHelper);
    const edits = [
      ...(needsHelper ? (namedHelper?.edits ?? [declareNamedMembers(file, helper, hasOnlyStringKeys)]) : []),
      ...clauses.map(({ contract, text }) => replace(contract.node, text)),
      ...alongside,
      ...(self === undefined ? [] : nameClass(node, describeClass(node))),
    ];
    const rewrite: Rewrite = {
      ...common,
      edits,
      subjects: [node.name ?? node],
      types: "keep",
      clauses: contracts.map((contract) => contract.node),
    };
    // An anonymous class must be named, which changes the JavaScript, or have its keys listed, which misses later ones.
    return {
      messageId: "mapClause",
      data: { clause: clauses.map(({ text }) => text).join(", ") },
      rewrite,
      isSuggestion: !node.name,
    };
  };

  const builtIn = (contract: Contract): PrintedClause => printBuiltIn(context, contract, members, self);
  const inScope = aliases.named.slice(0, 2).map((name) => ({ name, edits: [] }));
  const namesMembers = contracts.some(({ type }) => type.getProperties().length > 0);
  const helpers = inScope.length > 0 || !namesMembers ? inScope : importNamedMembers(context, node);
  const [named] = helpers;
  const withOwnKeys = self === undefined ? [] : getKeyArguments(checker, self, contracts);
  // Only a member that the contract does not name shows what an alias asks of such members.
  const isTestable = contracts.every(({ type }) => members.some((member) => !getSameProperty(checker, type, member)));
  const reuses = self === undefined || !isTestable ? [] : getReuses(aliases, self, contracts).slice(0, MOST_REUSES);
  return [
    ...[...withOwnKeys, ...reuses].map((reuse) => propose(reuse, named)),
    ...helpers.map((helper) => propose(builtIn, helper)),
    propose(builtIn, undefined),
  ];
}

interface PrintedClause {
  text: string;
  /** The text also requires the members that the contract names. */
  requiresNamed: boolean;
}

function printBuiltIn(
  { checker, file }: SearchContext,
  contract: Contract,
  members: readonly ts.Symbol[],
  self: string | undefined,
): PrintedClause {
  const text = contract.node.getText();
  const isCovered = (member: ts.Symbol): boolean =>
    contract.signatures.some(({ keyType }) => coversKey(keyType, member));
  const coversAll = members.every(isCovered) && contract.type.getStringIndexType() !== undefined;
  const keys =
    self === undefined
      ? printKeys(checker, file, members.filter(isCovered))
      : `keyof ${self}${coversAll ? "" : ` & keyof ${text}`}`;
  const value = coversAll ? getSignatureValueNode(contract.node) : undefined;
  const mapped = value ? `Record<${keys}, ${value.getText()}>` : `Pick<${text}, ${keys}>`;
  return {
    text: members.some((member) => isOptional(member) && isCovered(member)) ? `Partial<${mapped}>` : mapped,
    requiresNamed: false,
  };
}

/** For a contract that takes its keys as a parameter, now `string`: the class's own keys in that place. */
function getKeyArguments(
  checker: ts.TypeChecker,
  self: string,
  contracts: readonly Contract[],
): ((contract: Contract) => PrintedClause)[] {
  const [only, other] = contracts;
  // A `Record` has its own form, which also minds optional members and symbols.
  const symbol =
    only && !other && !getSignatureValueNode(only.node) ? checker.getSymbolAtLocation(only.node.expression) : undefined;
  const declaration = symbol && resolveAlias(checker, symbol).declarations?.find(ts.isTypeAliasDeclaration);
  const given = only?.node.typeArguments ?? [];
  if (!declaration || singlesOutKeys(declaration)) return [];
  return (declaration.typeParameters ?? []).flatMap((parameter, place, parameters) => {
    if ((given[place] ?? parameter.default)?.kind !== ts.SyntaxKind.StringKeyword || !parameter.constraint) return [];
    const written = parameters
      .slice(0, Math.max(given.length, place + 1))
      .map((each, index) => (given[index] ?? each.default)?.getText() ?? "");
    return [`keyof ${self}`, `keyof ${self} & string`].map((keys) => ({ node }: Contract): PrintedClause => ({
      text: `${node.expression.getText()}<${written.with(place, keys).join(", ")}>`,
      requiresNamed: true,
    }));
  });
}

/** Imports the helper from a module of the project that exports one. */
function importNamedMembers(context: SearchContext, at: ts.Node): { name: string; edits: Edit[] }[] {
  const { program, file } = context;
  const exported = ts.isExternalModule(file) ? findExportedNamedMembers(program) : undefined;
  if (!exported) return [];
  const { fileName } = exported.getSourceFile();
  const module = { fileName, specifier: getSpecifier(program, file, fileName) };
  return [provideImport(context, { module, name: exported.name.text, at, marking: getTypeImportStyle(program, file) })];
}

/** Puts the class in for each parameter whose keys an alias maps, and the contract or its parts for the others. */
function getReuses(
  { overKeys }: MappedAliases,
  self: string,
  contracts: readonly Contract[],
): ((contract: Contract) => PrintedClause)[] {
  const [first] = contracts;
  const fillers: ((contract: Contract) => string[])[] = [
    ({ node }) => [node.getText()],
    ({ node }) => node.typeArguments?.map((argument) => argument.getText()) ?? [],
    ({ node }) => [getSignatureValueNode(node)?.getText() ?? `${node.getText()}[string]`],
  ];
  return overKeys.flatMap(({ name, parameters, mentions }) =>
    parameters.flatMap((parameter, place) => {
      // An alias that reads the values of the class would hold each member to itself.
      const isKeyed = parameter.isKeyed && parameter.isOnlyKeyed;
      const fitting = fillers.filter((fill) => isKeyed && first && fill(first).length === parameters.length - 1);
      // One that takes only the class stands for a named contract only if it is written with that.
      const standsFor = ({ node }: Contract): boolean =>
        !!getSignatureValueNode(node) || mentions.has(node.expression.getText());
      const alone = isKeyed && contracts.every(standsFor) ? [(): string[] => []] : [];
      const fills = parameters.length === 1 ? alone : fitting;
      return fills.map((fill) => (contract: Contract): PrintedClause => ({
        text: `${name}<${fill(contract).toSpliced(place, 0, self).join(", ")}>`,
        requiresNamed:
          fill === fillers[0] && parameters.every((each) => each.isKeyed) && contract.type.getProperties().length > 0,
      }));
    }),
  );
}
