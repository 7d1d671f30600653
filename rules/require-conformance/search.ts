// Holds a file's top-level declarations to the contracts that their names match.
import ts from "typescript";
import { getInstanceType } from "../../src/analysis/classes/contracts.js";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { isOpenType } from "../../src/analysis/types/hidden-members.js";
import { getLiterals } from "../../src/analysis/types/object-literals.js";
import {
  hasOwnStructure,
  isAny,
  isArrayOrTuple,
  isCallable,
  isErrorType,
} from "../../src/analysis/types/predicates.js";
import { walkTypes } from "../../src/analysis/types/walk.js";
import { getCachedErrors } from "../../src/compiler/diagnostics.js";
import { contains, findAll, getNodeAt, getNodes, skipParentheses } from "../../src/compiler/syntax.js";
import { insertAt } from "../../src/edits/edit.js";
import { appendSatisfies } from "../../src/edits/satisfies.js";
import { failOption } from "../../src/fixes/imports/module-specifiers.js";
import { getHeadline } from "../../src/verify/compare/errors.js";
import { getCounterpart } from "../../src/verify/compare/typed-nodes.js";
import { someOf } from "../../src/utils/collections.js";
import { Change } from "../../src/verify/compare/types/comparison.js";
import { TypeIdentity } from "../../src/verify/compare/types/identity.js";
import { TypeComparer } from "../../src/verify/compare/types/precision.js";
import { Trial } from "../../src/verify/trial.js";
import { type Breach, findBreaches } from "./breaches.js";
import { printWithoutImports, resolveContract, type ResolvedContract } from "./contracts.js";
import type { ParsedContract } from "./options.js";

type Subject = (ts.VariableDeclaration | ts.ClassDeclaration | ts.InterfaceDeclaration | ts.TypeAliasDeclaration) & {
  name: ts.Identifier;
};

export interface Conformance {
  name: ts.Identifier;
  contract: ResolvedContract;
  /** The checker that knows the types in `breaches`. It is not the user's. */
  checker: ts.TypeChecker;
  breaches: { breach: Breach; node: ts.Node }[];
  /** The literal of a conforming object that nothing checks yet. */
  unchecked: ts.Expression | undefined;
  /** The contract, or a member at any depth, has an index signature or is `any`. */
  isOpen: boolean;
  /** Whether a type of the user's checker is the contract. */
  isContract: (type: ts.Type) => boolean;
}

export function findConformance(context: SearchContext, contracts: readonly ParsedContract[]): Conformance[] {
  const { program, file } = context;
  const subjects = getSubjects(file).filter((subject) => context.includes(subject));
  const pairs = contracts.flatMap((parsed) => {
    const matching = subjects.filter(({ name }) => parsed.pattern.test(name.text));
    const contract = resolveContract(context, parsed, matching.length > 0);
    return contract ? matching.map((subject) => ({ subject, contract })) : [];
  });
  if (pairs.length === 0) return [];

  // The file may not import the contract. A copy of it names each one, and gives each literal the context of its own.
  const used = [...new Set(pairs.map(({ contract }) => contract))];
  const aliasOf = (contract: ResolvedContract): string => `__Contract${String(used.indexOf(contract))}`;
  const aliases = used
    .map((contract) => `\n;type ${aliasOf(contract)} = ${printWithoutImports(contract, file)};`)
    .join("");
  const checks = pairs.flatMap(({ subject, contract }) => {
    const literal = getLiteral(subject);
    return literal ? appendSatisfies(literal, aliasOf(contract)) : [];
  });
  const trial = new Trial(program, [...checks, insertAt(file, file.end, aliases)]);
  const checker = trial.after.getTypeChecker();
  const declared = getNodes(trial.fileAfter(file), ts.isTypeAliasDeclaration).slice(-used.length);

  return pairs.flatMap(({ subject, contract }) => {
    const [alias, name] = [declared[used.indexOf(contract)], getCounterpart(trial, subject.name)];
    if (!alias || !name) return [];
    const wanted = checker.getTypeFromTypeNode(alias.type);
    if (isErrorType(wanted)) failOption(`${contract.label}.type`, describeTypeError(trial, alias, contract));
    const value = ts.isVariableDeclaration(name.parent) ? name.parent.initializer : undefined;
    const type =
      value && ts.isClassExpression(value) ? getInstanceType(checker, value) : checker.getTypeAtLocation(name);
    const isObject = (option: ts.Type): boolean =>
      hasOwnStructure(option) &&
      !isArrayOrTuple(checker, option) &&
      (!isCallable(option) ||
        ts.isInterfaceDeclaration(subject) ||
        (ts.isTypeAliasDeclaration(subject) && isCallable(wanted)));
    if (!(type.isUnion() ? type.types : [type]).every(isObject)) return [];

    // The contract's own name may match the pattern.
    const symbol = checker.getSymbolAtLocation(name);
    if (symbol === wanted.getSymbol() || symbol === wanted.aliasSymbol) return [];
    const found = findBreaches(checker, type, wanted).map((breach) => ({
      breach,
      node: locate(trial, subject, type, breach),
    }));
    const breaches = found.flatMap(({ breach, node }) =>
      node && !isExplained(context, subject, contract, node) ? [{ breach, node }] : [],
    );
    const comparer = new TypeComparer(
      trial,
      new TypeIdentity(trial, { isAffected: (fileName) => fileName === file.fileName }),
    );
    const isContract = (other: ts.Type): boolean => comparer.compare(other, wanted, "inferred") === Change.None;
    const literal = found.length === 0 ? getLiteral(subject) : undefined;
    const unchecked =
      literal && !isChecked(checker, (name.parent as ts.VariableDeclaration).initializer, wanted) ? literal : undefined;
    return [
      { name: subject.name, contract, checker, breaches, unchecked, isOpen: hasOpenPart(checker, wanted), isContract },
    ];
  });
}

function hasOpenPart(checker: ts.TypeChecker, contract: ts.Type): boolean {
  const getParts = (type: ts.Type): readonly ts.Type[] => {
    if (type.isUnion()) return type.types;
    if (isArrayOrTuple(checker, type)) return checker.getTypeArguments(type);
    const results = type.getCallSignatures().map((signature) => signature.getReturnType());
    const members = hasOwnStructure(type) && type.getSymbol()?.name !== "Promise" ? type.getProperties() : [];
    return [...results, ...members.map((member) => checker.getTypeOfSymbol(member))];
  };
  return someOf(walkTypes([contract], getParts), (type) => !type || isAny(type) || isOpenType(checker, type));
}

function getSubjects(file: ts.SourceFile): Subject[] {
  return file.statements
    .flatMap((statement): readonly ts.Node[] =>
      ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement],
    )
    .filter((node): node is Subject => {
      const isSubject =
        ts.isVariableDeclaration(node) ||
        ts.isClassDeclaration(node) ||
        ts.isInterfaceDeclaration(node) ||
        ts.isTypeAliasDeclaration(node);
      return isSubject && node.name !== undefined && ts.isIdentifier(node.name);
    });
}

/** An annotation decides an object's type, so a check of its literal would add nothing. */
function getLiteral(subject: Subject): ts.Expression | undefined {
  return ts.isVariableDeclaration(subject) && !subject.type && subject.initializer && getLiterals(subject.initializer)
    ? subject.initializer
    : undefined;
}

/** Whether the user's own `satisfies` already asks for the contract, or for more. */
function isChecked(checker: ts.TypeChecker, initializer: ts.Expression | undefined, wanted: ts.Type): boolean {
  const node = initializer && skipParentheses(initializer);
  if (!node) return false;
  if (ts.isCallExpression(node)) return isChecked(checker, node.arguments[0], wanted);
  if (!ts.isSatisfiesExpression(node)) return false;
  const isOwn = !node.type.getText().startsWith("__Contract");
  return (
    (isOwn && checker.isTypeAssignableTo(checker.getTypeFromTypeNode(node.type), wanted)) ||
    isChecked(checker, node.expression, wanted)
  );
}

/** The member's name, if this declaration holds it. A merged declaration speaks for the whole only once. */
function locate(trial: Trial, subject: Subject, type: ts.Type, breach: Breach): ts.Node | undefined {
  const file = subject.getSourceFile();
  const toOriginal = (node: ts.Node): ts.Node | undefined =>
    node.getSourceFile().fileName === file.fileName
      ? getNodeAt(file, trial.positionBefore(file, node.getStart()).position)
      : undefined;
  // The innermost of the members on the way that this declaration holds.
  const names = [...(breach.path ?? []), ...("member" in breach ? [breach.member] : [])].flatMap(
    (member) => ts.getNameOfDeclaration(member.declarations?.[0]) ?? [],
  );
  const name = names.findLast((each) => contains(subject, toOriginal(each) ?? file)) ?? names[0];
  const original = name && toOriginal(name);
  if (original && contains(subject, original))
    return ts.isComputedPropertyName(name)
      ? (ts.findAncestor(original, ts.isComputedPropertyName) ?? original)
      : original;
  const parts =
    ts.isInterfaceDeclaration(subject) || ts.isClassDeclaration(subject) ? (type.getSymbol()?.declarations ?? []) : [];
  const isInOtherPart = name !== undefined && parts.some((part) => contains(part, name));
  const first = parts[0] && toOriginal(parts[0]);
  return isInOtherPart || (parts.length > 1 && !(first && contains(subject, first))) ? undefined : subject.name;
}

/** A declaration that names the contract itself gets the compiler's error, which needs no echo. */
function isExplained(
  { program, file }: SearchContext,
  subject: Subject,
  { names }: ResolvedContract,
  node: ts.Node,
): boolean {
  const written = ts.isVariableDeclaration(subject)
    ? [
        subject.type,
        subject.initializer && ts.isSatisfiesExpression(subject.initializer) ? subject.initializer.type : undefined,
      ]
    : ts.isTypeAliasDeclaration(subject)
      ? []
      : (subject.heritageClauses ?? []);
  const namesContract = written.some(
    (part) => part && findAll(part, ts.isIdentifier).some(({ text }) => names.some((name) => name.text === text)),
  );
  const isOn = (start: number, part: ts.Node): boolean => part.pos <= start && start < part.end;
  return (
    namesContract &&
    getCachedErrors(program, file).some(
      ({ start = 0 }) =>
        isOn(start, node) || isOn(start, subject.name) || (ts.isVariableDeclaration(subject) && isOn(start, subject)),
    )
  );
}

function describeTypeError(trial: Trial, alias: ts.TypeAliasDeclaration, { type }: ResolvedContract): string {
  const error = getCachedErrors(trial.after, alias.getSourceFile()).find(
    ({ start = 0 }) => alias.type.pos <= start && start < alias.end,
  );
  return `${JSON.stringify(type)} does not compile.${error ? ` ${getHeadline(error)}` : ""}`;
}
