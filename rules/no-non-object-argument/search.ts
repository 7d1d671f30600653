// Finds primitives, arrays, functions and promises that the compiler lets through to an options parameter.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import {
  getParameterType,
  hasOwnStructure,
  isAny,
  isArrayOrTuple,
  isCallable,
  isOptional,
  isSymbolKeyed,
} from "../../src/analysis/types/predicates.js";
import { getCalleeSignatures } from "../../src/analysis/usage/callees.js";
import { findReferences } from "../../src/analysis/usage/references.js";
import { resolveCall } from "../../src/compiler/signatures.js";
import { isStandardLibrary } from "../../src/compiler/source-files.js";
import { skipParentheses } from "../../src/compiler/syntax.js";
import { memoize } from "../../src/utils/memoize.js";

export type ValueKind = "primitive" | "array" | "function" | "promise";

/** Why the compiler's own checks miss the argument. */
export type Loophole = "shared-member" | "empty-interface" | "any-signature";

export interface NonObjectArgument {
  argument: ts.Expression;
  kind: ValueKind;
  type: ts.Type;
  expected: ts.Type;
  loophole: Loophole;
  shared: ts.Symbol | undefined;
  /** Awaiting or calling the argument gives the options. */
  yieldsOptions: boolean;
}

const PRIMITIVE =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BigIntLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.ESSymbolLike;

export function findNonObjectArguments(context: SearchContext): NonObjectArgument[] {
  const { program, checker } = context;
  const getLoopholeOf = getLoopholes(program);
  return context.nodes(ts.isCallOrNewExpression).flatMap((call) => {
    const given: readonly ts.Expression[] = call.arguments ?? [];
    const spreadAt = given.findIndex(ts.isSpreadElement);
    return given.slice(0, spreadAt < 0 ? undefined : spreadAt).flatMap((argument, index) => {
      if (ts.isObjectLiteralExpression(argument)) return [];
      if (!getCalleeSignatures(checker, call).some((each) => mayHaveLoophole(program, each, index, argument)))
        return [];
      const signature = resolveCall(checker, call);
      const expected = signature && getExpectedType(checker, signature, index);
      const loophole = expected && getLoopholeOf(expected);
      if (!loophole) return [];
      const found = describeArgument(program, argument, expected, loophole);
      return found && !isInspected(program, signature, index) ? [found] : [];
    });
  });
}

/** By the signature as it is declared. To resolve a call would check all its arguments. */
function mayHaveLoophole(program: ts.Program, signature: ts.Signature, index: number, argument: ts.Node): boolean {
  const expected = getExpectedType(program.getTypeChecker(), signature, index);
  if (!expected || !signature.typeParameters) return expected !== undefined && !!getLoopholes(program)(expected);
  const options = tsutils.unionConstituents(expected);
  const isText = ts.isStringLiteralLike(argument) || ts.isTemplateExpression(argument);
  if (isText && options.some(({ flags }) => flags & ts.TypeFlags.String)) return false;
  const isStillOpen = (part: ts.Type): boolean =>
    (part.flags & ts.TypeFlags.Instantiable) !== 0 ||
    (tsutils.isObjectType(part) && tsutils.isObjectFlagSet(part, ts.ObjectFlags.Mapped));
  return options.some(
    (option) => !!getLoopholes(program)(option) || tsutils.intersectionConstituents(option).some(isStillOpen),
  );
}

/** For `<T extends Options>(options: T)` that is the constraint, since `T` is whatever was passed. */
function getExpectedType(checker: ts.TypeChecker, signature: ts.Signature, index: number): ts.Type | undefined {
  const declaration = signature.declaration;
  const written =
    declaration && !ts.isJSDocSignature(declaration) && declaration.typeParameters
      ? declaration.parameters[index]?.type
      : undefined;
  const parameter =
    written && ts.isTypeReferenceNode(written)
      ? declaration?.typeParameters?.find(
          (each) => ts.isTypeParameterDeclaration(each) && each.name.text === written.getText(),
        )
      : undefined;
  if (!parameter) return getParameterType(checker, signature, index);
  const { constraint } = parameter as ts.TypeParameterDeclaration;
  return constraint && checker.getTypeFromTypeNode(constraint);
}

const getLoopholes = memoize((program: ts.Program) =>
  memoize((expected: ts.Type): Loophole | undefined => {
    const checker = program.getTypeChecker();
    const options = tsutils
      .unionConstituents(expected)
      .filter((option) => !(option.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Null)));
    const objects = options.filter(
      (option) => hasOwnStructure(option) && !isArrayOrTuple(checker, option) && !isCallable(option),
    );
    const loophole = objects.map((option) => getLoophole(program, option)).find(Boolean);
    // Beside primitives, an empty interface stands for "anything else".
    return loophole === "empty-interface" && objects.length < options.length ? undefined : loophole;
  }),
);

function getLoophole(program: ts.Program, type: ts.Type): Loophole | undefined {
  const members = type.getProperties();
  const catchAll = type.getStringIndexType();
  if (catchAll) return isAny(catchAll) && members.length > 0 ? "any-signature" : undefined;
  if (type.getNumberIndexType()) return undefined;
  if (members.length > 0) return members.every(isOptional) ? "shared-member" : undefined;
  const declarations = type.getSymbol()?.declarations ?? [];
  // An empty generic interface is a marker that carries a type, and the standard library's are opaque handles.
  const isPlain = (node: ts.Node): boolean =>
    ts.isInterfaceDeclaration(node) && !node.typeParameters && !isStandardLibrary(program, node.getSourceFile());
  return declarations.length > 0 && declarations.every(isPlain) ? "empty-interface" : undefined;
}

function describeArgument(
  program: ts.Program,
  argument: ts.Expression,
  expected: ts.Type,
  loophole: Loophole,
): NonObjectArgument | undefined {
  const checker = program.getTypeChecker();
  const options = tsutils.unionConstituents(expected);
  const isLoose = (option: ts.Type): boolean => getLoopholes(program)(option) !== undefined;
  const given = checker.getTypeAtLocation(argument);
  for (const type of tsutils.unionConstituents(checker.getBaseConstraintOfType(given) ?? given)) {
    const kind = getValueKind(program, type);
    const accepting = kind ? options.filter((option) => checker.isTypeAssignableTo(type, option)) : [];
    const [option] = accepting;
    if (!kind || !option || !accepting.every(isLoose) || isFalsyGuard(argument, type)) continue;
    const apparent = checker.getApparentType(type);
    const shared = option
      .getProperties()
      .filter((member) => isSymbolKeyed(member) || checker.getPropertyOfType(apparent, member.name));
    if (accepting.some((each) => isDuckTyped(program, each, apparent))) continue;
    const yieldsOptions = isOptions(program, getYield(checker, type, kind), expected);
    return {
      argument,
      kind,
      type,
      expected: option,
      loophole,
      shared: shared[0],
      yieldsOptions,
    };
  }
  return undefined;
}

/** In `isOn && options`, the falsy value stands for "no options". */
function isFalsyGuard(argument: ts.Expression, type: ts.Type): boolean {
  const node = skipParentheses(argument);
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken &&
    tsutils.isFalsyType(type)
  );
}

function getValueKind(program: ts.Program, type: ts.Type): ValueKind | undefined {
  const checker = program.getTypeChecker();
  if (tsutils.intersectionConstituents(type).some((part) => part.flags & PRIMITIVE)) return "primitive";
  if (!hasOwnStructure(type)) return undefined;
  if (checker.isArrayLikeType(type)) return "array";
  if (isCallable(type)) return "function";
  return type.getProperty("then") && checker.getAwaitedType(type) !== type ? "promise" : undefined;
}

/** Whether the type describes such a value: it names nothing else, or names a method or a member of the value's own. */
function isDuckTyped(program: ts.Program, option: ts.Type, value: ts.Type): boolean {
  const checker = program.getTypeChecker();
  const members = option.getProperties();
  const pairs = members.map((member) => ({ member, own: checker.getPropertyOfType(value, member.name) }));
  const isTelling = ({ member, own }: (typeof pairs)[number]): boolean =>
    own !== undefined &&
    (!isOptional(member) ||
      ["then", "prototype", "constructor"].includes(member.name) ||
      !own.declarations?.every((declaration) => isStandardLibrary(program, declaration.getSourceFile())));
  const namesNothingElse =
    members.length > 0 &&
    !option.getStringIndexType() &&
    pairs.every(({ member, own }) => own ?? (isSymbolKeyed(member) || member.name === "displayName"));
  return pairs.some(isTelling) || (namesNothingElse && !isNamedAsOptions(option));
}

function isNamedAsOptions(type: ts.Type): boolean {
  return /(?:options?|opts|config|settings|params|parameters|props)$/i.test(
    (type.aliasSymbol ?? type.getSymbol())?.name ?? "",
  );
}

function getYield(checker: ts.TypeChecker, type: ts.Type, kind: ValueKind): ts.Type | undefined {
  if (kind === "promise") return checker.getAwaitedType(type);
  return kind === "function" ? type.getCallSignatures()[0]?.getReturnType() : undefined;
}

function isOptions(program: ts.Program, type: ts.Type | undefined, expected: ts.Type): boolean {
  if (!type || !program.getTypeChecker().isTypeAssignableTo(type, expected)) return false;
  return tsutils
    .unionConstituents(type.getNonNullableType())
    .every((part) => hasOwnStructure(part) && !getValueKind(program, part));
}

/** A function that tests what kind of value it got means to take several kinds. */
function isInspected(program: ts.Program, { declaration }: ts.Signature, index: number): boolean {
  const name = declaration?.parameters[index]?.name;
  if (!name || !ts.isIdentifier(name) || !(declaration as ts.FunctionLikeDeclaration).body) return false;
  return [...findReferences(program, name)].some(
    ({ parent }) =>
      ts.isTypeOfExpression(parent) ||
      (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) ||
      (ts.isCallExpression(parent) && parent.expression.getText() === "Array.isArray") ||
      ts.isAwaitExpression(parent),
  );
}
