// Finds calls of `Object.assign` and its like that write into a typed object what its type does not allow.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import {
  describeKey,
  getSameProperty,
  hasOwnStructure,
  isAny,
  isAnyOrUnknown,
  isCallable,
  isEmpty,
  isErrorType,
  isNullable,
  isOptional,
} from "../../src/analysis/types/predicates.js";
import { isStandardLibrary } from "../../src/compiler/source-files.js";
import {
  contains,
  findAll,
  getNames,
  isAccess,
  isAssertion,
  isAssignment,
  skipParentheses,
} from "../../src/compiler/syntax.js";
import { findNearMiss } from "../../src/utils/near-misses.js";
import { getCopier, type NamedCopier } from "./callees.js";
import { fits, getWritableType, isCopied } from "./member-fit.js";
import { getTarget, type Target } from "./targets.js";

export type AssignFault =
  | { kind: "shapeless"; type: ts.Type; parameter: ts.ParameterDeclaration | undefined }
  | { kind: "conflict"; key: string; actual: ts.Type; expected: ts.Type }
  | { kind: "unknown"; keys: string[]; meant: string | undefined };

export interface UncheckedAssign extends FaultySource {
  callee: ts.Expression;
}

export interface FaultySource {
  /** The source, or its member where it is a literal. */
  node: ts.Node;
  target: ts.Type;
  fault: AssignFault;
}

export interface AssignOptions {
  anySources?: boolean;
  functions?: NamedCopier[];
}

export function findUncheckedAssigns(
  context: SearchContext,
  { anySources, functions = [] }: AssignOptions,
): UncheckedAssign[] {
  const { program, checker } = context;
  return context.nodes(ts.isCallExpression).flatMap((call) => {
    const [first, ...sources] = call.arguments;
    const copier = sources.length > 0 ? getCopier(context, call, functions) : undefined;
    const target = copier && first ? getTarget(program, call, first, copier) : undefined;
    if (!target) return [];
    return sources.flatMap((source, index) => {
      if (!anySources && isAny(checker.getTypeAtLocation(source))) return [];
      const isOverwritten = (member: ts.Symbol): boolean =>
        isAssignedAfter(call, target.node, member.name) ||
        sources.slice(index + 1).some((later) => {
          const replacement = getSameProperty(checker, checker.getTypeAtLocation(later), member);
          return replacement !== undefined && !isOptional(replacement);
        });
      return checkSource(program, target, source, isOverwritten).map((found) => ({
        ...found,
        callee: call.expression,
      }));
    });
  });
}

const MOST_LEVELS = 5;

function checkSource(
  program: ts.Program,
  target: Target,
  source: ts.Expression,
  isOverwritten: (member: ts.Symbol) => boolean,
): FaultySource[] {
  if (ts.isSpreadElement(source)) return [];
  const checker = program.getTypeChecker();
  const written = checker.getTypeAtLocation(source);
  const bound = checker.getBaseConstraintOfType(written) ?? written;
  const type = isAnyOrUnknown(bound) ? bound : bound.getNonNullableType();
  if (!isShapeless(checker, type, source)) return checkMembers(program, target, { source, type }, isOverwritten, 1);
  const isOpen = target.isExtended || target.type.getStringIndexType() !== undefined;
  const fault = { kind: "shapeless", type, parameter: getParameter(checker, source) } as const;
  return isOpen ? [] : [{ node: source, target: target.type, fault }];
}

function checkMembers(
  program: ts.Program,
  target: Target,
  { source, type }: { source: ts.Expression; type: ts.Type },
  isOverwritten: (member: ts.Symbol) => boolean,
  level: number,
): FaultySource[] {
  const checker = program.getTypeChecker();
  const shapes = tsutils.unionConstituents(target.type);
  const members = tsutils
    .unionConstituents(type)
    .filter(hasOwnStructure)
    .flatMap((shape) => shape.getProperties())
    .filter((member) => isCopied(member) && !isBuiltInMethod(program, member))
    .filter((member) => !shapes.some((shape) => isOutOfReach(getSameProperty(checker, shape, member), source)));
  const at = (member: ts.Symbol): ts.Node => {
    const declaration = member.valueDeclaration;
    return (
      (declaration?.parent === skipParentheses(source) ? ts.getNameOfDeclaration(declaration) : undefined) ?? source
    );
  };
  const found: FaultySource[] = [];
  const unknown: ts.Symbol[] = [];
  for (const member of members) {
    if (
      found.some(({ fault }) => fault.kind === "conflict" && fault.key === member.name) ||
      unknown.some(({ name }) => name === member.name)
    )
      continue;
    const expected = shapes.flatMap((shape) => getWritableType(checker, shape, member) ?? []);
    const actual = checker.getTypeOfSymbol(member);
    const values = tsutils
      .unionConstituents(actual)
      .filter((value) => !(value.flags & ts.TypeFlags.Undefined && (isOptional(member) || target.deep)));
    const [inner, given] = [expected[0]?.getNonNullableType(), actual.getNonNullableType()];
    if (expected[0] === undefined) unknown.push(member);
    else if (
      target.deep &&
      inner &&
      [inner, given].every((each) => tsutils.unionConstituents(each).every(hasOwnStructure) && !isCallable(each))
    ) {
      // A nested object is merged, so it may be a part. So may the elements of a list.
      const declaration = member.valueDeclaration;
      const value =
        declaration && ts.isPropertyAssignment(declaration) && contains(source, declaration)
          ? declaration.initializer
          : source;
      if (level < MOST_LEVELS && !checker.isArrayLikeType(inner) && !isEmpty(checker, inner) && inner !== given)
        found.push(
          ...checkMembers(program, { ...target, type: inner }, { source: value, type: given }, () => false, level + 1),
        );
    } else if (
      !(target.onlyMissing && !expected.some(isNullable)) &&
      !values.every((value) => expected.some((wanted) => fits(checker, member, value, wanted))) &&
      !isOverwritten(member)
    ) {
      found.push({
        node: at(member),
        target: target.type,
        fault: { kind: "conflict", key: describeKey(checker, member), actual, expected: expected[0] },
      });
    }
  }

  const known = shapes.flatMap((shape) => shape.getProperties().map(({ name }) => name));
  const unknownKeys = unknown
    .map((member) => ({ member, meant: findNearMiss(member.name, known) }))
    .filter(
      ({ member, meant }) =>
        meant ?? !(target.isExtended || target.isResultUsed || isReadBehindCast(source.getSourceFile(), member)),
    );
  const [first] = unknownKeys;
  if (!first) return found;
  const keys = unknownKeys.map(({ member }) => describeKey(checker, member));
  return [
    ...found,
    {
      node: at(first.member),
      target: target.type,
      fault: { kind: "unknown", keys, meant: unknownKeys.find(({ meant }) => meant)?.meant },
    },
  ];
}

/** To set a private member from outside its class, as a test does, is to leave the type behind on purpose. */
function isOutOfReach(member: ts.Symbol | undefined, at: ts.Node): boolean {
  const declaration = member?.valueDeclaration;
  return (
    declaration !== undefined &&
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 &&
    ts.findAncestor(at, ts.isClassLike) === undefined
  );
}

/** The methods of an iterable, a promise and the like lie on its prototype, and are not copied. */
function isBuiltInMethod(program: ts.Program, { flags, declarations = [] }: ts.Symbol): boolean {
  return (
    (flags & ts.SymbolFlags.Method) !== 0 &&
    declarations.some((each) => isStandardLibrary(program, each.getSourceFile()))
  );
}

/** Code that reads a key through a cast knows that the type lacks it. */
function isReadBehindCast(file: ts.SourceFile, { name }: ts.Symbol): boolean {
  return getNames(file, name).some(({ parent }) => isAccess(parent) && isAssertion(skipParentheses(parent.expression)));
}

function isShapeless(checker: ts.TypeChecker, type: ts.Type, source: ts.Expression): boolean {
  if (isAnyOrUnknown(type)) return !isErrorType(type) && !isAssertion(skipParentheses(source));
  const catchAll = type.getProperties().length === 0 ? type.getStringIndexType() : undefined;
  if (catchAll) return isAnyOrUnknown(catchAll);
  if (type.flags & ts.TypeFlags.NonPrimitive || type.getSymbol()?.name === "Object") return true;
  if (!tsutils.isObjectType(type) || tsutils.isObjectFlagSet(type, ts.ObjectFlags.Mapped) || !isEmpty(checker, type))
    return false;
  // An empty literal is known to be empty, unless it is only the default of a parameter.
  return (
    !((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) || getParameter(checker, source) !== undefined
  );
}

function getParameter(checker: ts.TypeChecker, source: ts.Expression): ts.ParameterDeclaration | undefined {
  let node = skipParentheses(source);
  if (ts.isBinaryExpression(node)) node = node.left;
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  return declaration && ts.isParameter(declaration) && !declaration.dotDotDotToken ? declaration : undefined;
}

/** Code often copies everything, and then converts the few members that differ. */
function isAssignedAfter(call: ts.CallExpression, target: ts.Expression, key: string): boolean {
  const block = ts.findAncestor(call, (node) => ts.isBlock(node) || ts.isSourceFile(node)) ?? call;
  return findAll(block, isAssignment).some(
    ({ left }) => left.pos >= call.end && left.getText() === `${target.getText()}.${key}`,
  );
}
