// Finds calls of `Object.assign` that write into a typed object what its type does not allow.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import type { SearchContext } from "../../src/analysis/search-context.js";
import { getLiterals } from "../../src/analysis/types/object-literals.js";
import {
  describeKey,
  getSameProperty,
  hasOwnStructure,
  isAny,
  isAnyOrUnknown,
  isArrayOrTuple,
  isCallable,
  isEmpty,
  isErrorType,
  isOptional,
} from "../../src/analysis/types/predicates.js";
import { isProjectFile, isStandardLibrary } from "../../src/compiler/source-files.js";
import {
  findAll,
  getNames,
  isAccess,
  isAssertion,
  isAssignment,
  skipParentheses,
  skipWrappers,
  withParentheses,
} from "../../src/compiler/syntax.js";
import { findNearMiss } from "../../src/utils/near-misses.js";
import { fits, getWritableType, isCopied } from "./member-fit.js";

export type AssignFault =
  | { kind: "shapeless"; type: ts.Type; parameter: ts.ParameterDeclaration | undefined }
  | { kind: "conflict"; key: string; actual: ts.Type; expected: ts.Type }
  | { kind: "unknown"; keys: string[]; meant: string | undefined };

export interface UncheckedAssign {
  /** The source, or its member where it is a literal. */
  node: ts.Node;
  target: ts.Type;
  fault: AssignFault;
}

interface Target {
  node: ts.Expression;
  type: ts.Type;
  /** Adding members is the point of the call, so only a near miss of a known key is reported. */
  isExtended: boolean;
  /** The result is used, and its type has the members of the sources. */
  isResultUsed: boolean;
}

export function findUncheckedAssigns(context: SearchContext, anySources: boolean): UncheckedAssign[] {
  const { program, checker } = context;
  return context.nodes(ts.isCallExpression).flatMap((call) => {
    const callee = call.expression;
    if (
      !ts.isPropertyAccessExpression(callee) ||
      callee.name.text !== "assign" ||
      callee.expression.getText() !== "Object"
    )
      return [];
    const isBuiltIn = checker
      .getSymbolAtLocation(callee.name)
      ?.declarations?.some((node) => isStandardLibrary(program, node.getSourceFile()));
    const [first, ...sources] = call.arguments;
    const target = isBuiltIn && first ? getTarget(program, call, first) : undefined;
    if (!target) return [];
    return sources.flatMap((source, index) => {
      if (!anySources && isAny(checker.getTypeAtLocation(source))) return [];
      const isOverwritten = (member: ts.Symbol): boolean =>
        isAssignedAfter(call, target.node, member.name) ||
        sources.slice(index + 1).some((later) => {
          const replacement = getSameProperty(checker, checker.getTypeAtLocation(later), member);
          return replacement !== undefined && !isOptional(replacement);
        });
      return checkSource(program, target, source, isOverwritten);
    });
  });
}

function getTarget(program: ts.Program, call: ts.CallExpression, argument: ts.Expression): Target | undefined {
  const checker = program.getTypeChecker();
  const node = skipWrappers(argument);
  const isThis = node.kind === ts.SyntaxKind.ThisKeyword;
  // Anything else makes a new value. A cast says that the author has left the type behind on purpose.
  if (!(isThis || ts.isIdentifier(node) || isAccess(node)) || isAssertion(skipParentheses(argument))) return undefined;
  if (isUndeclaredLiteral(checker, node) || isStub(checker, node)) return undefined;
  const written = checker.getTypeAtLocation(argument).getNonNullableType();
  const type = checker.getApparentType(written);
  const isGeneric = !isThis && type !== written;
  const shapes = tsutils.unionConstituents(type);
  if (
    !(written.flags & ts.TypeFlags.StructuredOrInstantiable) ||
    !shapes.every(
      (shape) => hasOwnStructure(shape) && !isArrayOrTuple(checker, shape) && shape.getProperties().length > 0,
    )
  )
    return undefined;
  // A style takes a number too, and turns it into a string.
  if (type.getSymbol()?.name.startsWith("CSSStyle")) return undefined;
  const isResultUsed = !isThis && !isDiscarded(call);
  const isForeign =
    type.getSymbol()?.declarations?.some((declaration) => isStandardLibrary(program, declaration.getSourceFile())) ??
    false;
  const isHost = /(?:^|\.)(?:prototype|globalThis|global|exports)$/.test(node.getText());
  // A class without fields of its own, or of a base class, is there to carry whatever it is given.
  const isField = ({ valueDeclaration: member }: ts.Symbol): boolean =>
    member !== undefined &&
    (ts.isPropertyDeclaration(member) || ts.isParameter(member) || ts.isSetAccessorDeclaration(member));
  const holdsAnything =
    isThis && (type.getSymbol()?.declarations ?? []).every(ts.isClassLike) && !type.getProperties().some(isField);
  return {
    node,
    type,
    isResultUsed,
    isExtended:
      isGeneric ||
      holdsAnything ||
      isHost ||
      isForeign ||
      shapes.some(isCallable) ||
      (isLocalValue(checker, node) && (isResultUsed || isLibraryInstance(program, node))),
  };
}

/** A variable whose type is only what its first literal showed, or a literal inside that. Nobody said that this is all. */
function isUndeclaredLiteral(checker: ts.TypeChecker, node: ts.Expression): boolean {
  let root = node;
  while (ts.isPropertyAccessExpression(root)) root = root.expression;
  const declared = ts.isIdentifier(root) ? checker.getSymbolAtLocation(root)?.valueDeclaration : undefined;
  const declaration =
    declared && ts.isBindingElement(declared) ? ts.walkUpBindingElementsAndPatterns(declared) : declared;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type || !declaration.initializer)
    return false;
  const { initializer } = declaration;
  const isEarlier = initializer.getSourceFile() === root.getSourceFile() && initializer.end <= root.pos;
  const isAlias = isEarlier && (ts.isIdentifier(initializer) || ts.isPropertyAccessExpression(initializer));
  const isLiteral = (type: ts.Type): boolean => ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0;
  const isChecked = ts.isSatisfiesExpression(skipParentheses(initializer));
  return (
    !isChecked &&
    (isAlias ? isUndeclaredLiteral(checker, initializer) : getLiterals(initializer) !== undefined) &&
    tsutils.unionConstituents(checker.getTypeAtLocation(node)).every(isLiteral)
  );
}

/** A variable, or a part of one, that holds what a cast through `unknown` or `any` made. Its type was never true. */
function isStub(checker: ts.TypeChecker, node: ts.Expression): boolean {
  let root = node;
  while (isAccess(root)) root = skipWrappers(root.expression);
  const declaration = ts.isIdentifier(root) ? checker.getSymbolAtLocation(root)?.valueDeclaration : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return false;
  const assigned = getNames(declaration.getSourceFile(), declaration.name.text).flatMap((name) =>
    isAssignment(name.parent) &&
    name.parent.left === name &&
    checker.getSymbolAtLocation(name)?.valueDeclaration === declaration
      ? [name.parent.right]
      : [],
  );
  const isForced = (value: ts.Expression): boolean =>
    isAssertion(value) &&
    (value.type.kind === ts.SyntaxKind.AnyKeyword || isAssertion(skipParentheses(value.expression)));
  const values = [...(declaration.initializer ? [declaration.initializer] : []), ...assigned].map(skipParentheses);
  return values.length > 0 && values.every(isForced);
}

function isDiscarded(call: ts.CallExpression): boolean {
  const { parent } = withParentheses(call);
  if (!ts.isArrowFunction(parent)) return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
  const taker = ts.isCallExpression(parent.parent) ? parent.parent.expression.getText() : "";
  return !/\.(?:map|flatMap|reduce|then)$/.test(taker);
}

/** A variable that the function made itself, and that `Object.assign` goes on building. */
function isLocalValue(checker: ts.TypeChecker, node: ts.Expression): boolean {
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  return (
    declaration !== undefined &&
    ts.isVariableDeclaration(declaration) &&
    declaration.initializer !== undefined &&
    ts.findAncestor(declaration, ts.isFunctionLike) === ts.findAncestor(node, ts.isFunctionLike)
  );
}

/** A variable whose type is only the library class that `new` made it of, as a stub that starts as an event emitter. */
function isLibraryInstance(program: ts.Program, name: ts.Expression): boolean {
  const checker = program.getTypeChecker();
  const { type, initializer } = checker.getSymbolAtLocation(name)?.valueDeclaration as ts.VariableDeclaration;
  const declaration = checker.getTypeAtLocation(name).getSymbol()?.declarations?.[0];
  return (
    !type &&
    initializer !== undefined &&
    ts.isNewExpression(initializer) &&
    declaration !== undefined &&
    !isProjectFile(program, declaration.getSourceFile())
  );
}

function checkSource(
  program: ts.Program,
  target: Target,
  source: ts.Expression,
  isOverwritten: (member: ts.Symbol) => boolean,
): UncheckedAssign[] {
  if (ts.isSpreadElement(source)) return [];
  const checker = program.getTypeChecker();
  const written = checker.getTypeAtLocation(source);
  const bound = checker.getBaseConstraintOfType(written) ?? written;
  const type = isAnyOrUnknown(bound) ? bound : bound.getNonNullableType();
  const parameter = getParameter(checker, source);
  if (isShapeless(checker, type, source)) {
    const isOpen = target.isExtended || target.type.getStringIndexType() !== undefined;
    return isOpen ? [] : [{ node: source, target: target.type, fault: { kind: "shapeless", type, parameter } }];
  }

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
  const found: UncheckedAssign[] = [];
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
      .filter((value) => !(value.flags & ts.TypeFlags.Undefined && isOptional(member)));
    if (expected[0] === undefined) unknown.push(member);
    else if (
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
