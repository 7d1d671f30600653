// Dictionaries further down in a literal: a theme's colours, or the rows of a list.
import ts from "typescript";
import type { Call } from "../../src/questions/hidden-bugs.js";
import { getHiddenMembers, type HiddenMember, isOpenType } from "../../src/questions/hidden-members.js";
import { getLiterals, spellsOutKeys } from "../../src/questions/literals.js";
import { findUsesOfValue, followBinding, type Use } from "../../src/questions/uses.js";
import { append } from "../../src/workspace/memoize.js";
import { getCallOf, isAccess, isConstAssertion, skipParentheses } from "../../src/workspace/syntax.js";

/** A key, or `ELEMENT` for any element of a list. */
type Step = string | typeof ELEMENT;
const ELEMENT = 0;

export interface NestedDictionary {
  path: readonly Step[];
  wide: ts.Type;
  literals: ts.ObjectLiteralExpression[];
  members: HiddenMember[];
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

function getChildren(value: ts.Expression): { step: Step; value: ts.Expression }[] {
  const node = getContainer(value);
  if (!node) return [];
  if (ts.isArrayLiteralExpression(node)) return node.elements.map((element) => ({ step: ELEMENT, value: element }));
  return node.properties.flatMap((property) =>
    ts.isPropertyAssignment(property) && "text" in property.name
      ? [{ step: property.name.text, value: property.initializer }]
      : [],
  );
}

export function findNestedDictionaries(
  checker: ts.TypeChecker,
  values: readonly ts.Expression[],
  type: ts.Type,
  path: readonly Step[] = [],
): NestedDictionary[] {
  const wide = type.getNonNullableType();
  if (path.length > 0 && isOpenType(checker, wide)) {
    const literals = values
      .map(getContainer)
      .filter((node) => node !== undefined)
      .filter(ts.isObjectLiteralExpression);
    // Rows with different keys are entries of a dictionary, not one shape.
    const shapes = new Set(
      literals.map((literal) =>
        checker
          .getTypeAtLocation(literal)
          .getProperties()
          .map(({ name }) => name)
          .sort()
          .join(),
      ),
    );
    const isKnown =
      literals.length === values.length &&
      shapes.size === 1 &&
      literals.every((literal) => spellsOutKeys(checker, literal));
    const members = isKnown ? getHiddenMembers(checker, wide, literals) : [];
    return members.length > 0 ? [{ path, wide, literals, members }] : [];
  }
  const byStep = new Map<Step, ts.Expression[]>();
  for (const { step, value } of path.length < MAX_DEPTH ? values.flatMap(getChildren) : []) append(byStep, step, value);
  return [...byStep].flatMap(([step, inner]) => {
    if (!inner.some(getContainer)) return [];
    const member = step === ELEMENT ? undefined : wide.getProperty(step);
    const innerType = member
      ? checker.getTypeOfSymbol(member)
      : step === ELEMENT
        ? wide.getNumberIndexType()
        : undefined;
    return innerType ? findNestedDictionaries(checker, inner, innerType, [...path, step]) : [];
  });
}

export function describePath(path: readonly Step[]): string {
  return path.map((step) => (step === ELEMENT ? "" : step + ".")).join("");
}

const VISITORS = /^(?:map|flatMap|forEach|filter|find|findIndex|findLast|findLastIndex|some|every)$/;
const PICKERS = /^(?:at|find|findLast)$/;
const COPIERS = /^(?:filter|slice|toSorted|toReversed)$/;
const WRITERS = /^(?:push|unshift|splice|fill)$/;

/** The uses of what lies at `path`, from those of the whole. */
export function getUsesAt(program: ts.Program, uses: readonly Use[], [step, ...rest]: readonly Step[]): Use[] {
  if (step === undefined) return [...uses];
  const follow = (use: Use): Use[] => {
    const { node } = use;
    if (step === ELEMENT && ts.isForOfStatement(node.parent) && ts.isVariableDeclarationList(node.parent.initializer)) {
      return node.parent.initializer.declarations.flatMap(({ name }) => [...followBinding(program, name)]);
    }
    if (use.kind !== "read" && use.kind !== "write") return [use];
    const [key = ""] = use.keys ?? [];
    if (step === ELEMENT && !/^\d*$/.test(key)) return followMethod(key, getCallOf(node));
    if (step !== ELEMENT && use.keys?.includes(step) === false) return [];
    if (use.kind === "write") return [{ kind: "replace", node }];
    if (ts.isBindingElement(node)) return [...followBinding(program, node.name)];
    return isAccess(node) ? [...findUsesOfValue(program, node)] : [];
  };
  const followMethod = (name: string, call: Call | undefined): Use[] => {
    if (!call) return [];
    if (WRITERS.test(name)) return [{ kind: "replace", node: call }];
    const [callback] = call.arguments ?? [];
    const element =
      callback && ts.isFunctionLike(callback) ? callback.parameters[name.startsWith("reduce") ? 1 : 0] : undefined;
    const isFollowed = element && (VISITORS.test(name) || name.startsWith("reduce"));
    const result = PICKERS.test(name) || COPIERS.test(name) ? [...findUsesOfValue(program, call)] : [];
    return [
      ...(isFollowed
        ? followBinding(program, element.name)
        : callback && VISITORS.test(name)
          ? [{ kind: "escape" as const, node: call }]
          : []),
      ...(COPIERS.test(name) ? result.flatMap(follow) : result),
    ];
  };
  return getUsesAt(program, uses.flatMap(follow), rest);
}
