// Dictionaries further down in a literal: a theme's colours, or the rows of a list.
import ts from "typescript";
import { getHiddenMembers, type HiddenMember, isOpenType } from "../../src/analysis/types/hidden-members.js";
import { getLiterals, haveSameKeys, spellsOutKeys } from "../../src/analysis/types/object-literals.js";
import { getValueSymbol, hasOwnStructure } from "../../src/analysis/types/predicates.js";
import { ELEMENT, ENTRY, getUsesAt, type Step } from "../../src/analysis/usage/nested-uses.js";
import { findUses, type Use } from "../../src/analysis/usage/uses.js";
import { isConstAssertion, skipParentheses } from "../../src/compiler/syntax.js";
import { append } from "../../src/utils/collections.js";

export interface NestedDictionary {
  path: readonly Step[];
  wide: ts.Type;
  literals: ts.ObjectLiteralExpression[];
  members: HiddenMember[];
  /** The names of those literals that are declared apart. */
  constants: ts.Identifier[];
}

const MAX_DEPTH = 5;

/** The object or array literal that a value is. */
export function getContainer(value: ts.Expression): ts.ObjectLiteralExpression | ts.ArrayLiteralExpression | undefined {
  const node = skipParentheses(value);
  if (isConstAssertion(node)) return getContainer((node as ts.AsExpression).expression);
  const [literal, other] = getLiterals(node) ?? [];
  return ts.isArrayLiteralExpression(node) ? node : other ? undefined : literal;
}

/** Whether a literal holds an object literal. It asks nothing of the checker. */
export function hasInnerLiteral(value: ts.Expression): boolean {
  return getChildren(value).some(({ value: child }) => {
    const inner = getContainer(child);
    return inner !== undefined && (ts.isObjectLiteralExpression(inner) || hasInnerLiteral(inner));
  });
}

function getChildren(value: ts.Expression): { key: string; value: ts.Expression }[] {
  const node = getContainer(value);
  if (!node) return [];
  if (ts.isArrayLiteralExpression(node))
    return node.elements.map((element, index) => ({ key: String(index), value: element }));
  return node.properties.flatMap((property) => {
    if (ts.isShorthandPropertyAssignment(property)) return [{ key: property.name.text, value: property.name }];
    return ts.isPropertyAssignment(property) && "text" in property.name
      ? [{ key: property.name.text, value: property.initializer }]
      : [];
  });
}

/** The constant of the same file that a value names, if its type is that of its literal. */
function getConstant(checker: ts.TypeChecker, value: ts.Expression): ts.VariableDeclaration | undefined {
  if (!ts.isIdentifier(value)) return undefined;
  const symbol = getValueSymbol(checker, value);
  const declaration = symbol?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type) return undefined;
  const isConst = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
  return isConst && declaration.initializer && ts.isObjectLiteralExpression(declaration.initializer)
    ? declaration
    : undefined;
}

/** The outermost dictionaries below `values`, which have the type `type`. */
export function findNestedDictionaries(
  checker: ts.TypeChecker,
  values: readonly ts.Expression[],
  type: ts.Type,
  path: readonly Step[] = [],
): NestedDictionary[] {
  const wide = getFittingOption(checker, values, type.getNonNullableType());
  if (path.length > 0 && isOpenType(checker, wide)) {
    const literals = values
      .map((value) => getConstant(checker, value)?.initializer ?? getContainer(value))
      .filter((node) => node !== undefined)
      .filter(ts.isObjectLiteralExpression);
    const isKnown =
      literals.length === values.length &&
      literals.every((literal) => spellsOutKeys(checker, literal)) &&
      haveSameKeys(checker, literals);
    const members = isKnown ? getHiddenMembers(checker, wide, literals) : [];
    const constants = values.flatMap((value) => getConstant(checker, value)?.name ?? []).filter(ts.isIdentifier);
    return members.length > 0 ? [{ path, wide, literals, members, constants }] : [];
  }
  const toPathStep = (key: string): Step => (checker.isArrayType(wide) ? ELEMENT : wide.getProperty(key) ? key : ENTRY);
  const byStep = new Map<Step, ts.Expression[]>();
  for (const { key, value } of path.length < MAX_DEPTH ? values.flatMap(getChildren) : [])
    append(byStep, toPathStep(key), value);
  return [...byStep].flatMap(([step, inner]) => {
    if (!inner.some((value) => getContainer(value) ?? getConstant(checker, value))) return [];
    const member = typeof step === "string" ? wide.getProperty(step) : undefined;
    const innerType = member
      ? checker.getTypeOfSymbol(member)
      : (wide.getNumberIndexType() ?? wide.getStringIndexType());
    return innerType ? findNestedDictionaries(checker, inner, innerType, [...path, step]) : [];
  });
}

/** Of a union, the one option that takes the values. They are literals, so only an object type can hold a dictionary. */
function getFittingOption(checker: ts.TypeChecker, values: readonly ts.Expression[], type: ts.Type): ts.Type {
  const options = type.isUnion() ? type.types.filter(hasOwnStructure) : [];
  const given = options.length > 0 ? values.map((value) => checker.getTypeAtLocation(value)) : [];
  const [option, other] = options.filter((each) => given.every((value) => checker.isTypeAssignableTo(value, each)));
  return option && !other ? option : type;
}

/** The uses of a nested dictionary: through the whole, and any change by way of its own name. */
export function getNestedUses(program: ts.Program, uses: Iterable<Use>, { path, constants }: NestedDictionary): Use[] {
  const own = constants
    .flatMap((name) => [...findUses(program, name)])
    .filter(({ kind }) => kind === "reshape" || kind === "write");
  return [...getUsesAt(program, [...uses], path), ...own];
}

export function describePath(path: readonly Step[]): string {
  return path.map((step) => (typeof step === "string" ? step + "." : "")).join("");
}
