// Writes a type that has the members of another, and an implicit index signature wherever that one lacks it.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasOwnStructure, isOptional, isReadonlyArray } from "../../../src/analysis/types/predicates.js";
import { WalkLimit } from "../../../src/analysis/types/walk.js";
import { getCalleeSignatures } from "../../../src/analysis/usage/callees.js";
import { isReadonlyProperty } from "../../../src/compiler/internals.js";
import { skipParentheses } from "../../../src/compiler/syntax.js";
import { quoted } from "../../../src/edits/style.js";
import { printByName } from "../../../src/fixes/print-types.js";

const MAX_DEPTH = 4;
const MOST_PARTS = 2000;
const FEWEST_MAPPED = 3;

export interface PlainTypeRequest {
  checker: ts.TypeChecker;
  /** Where the text will stand. */
  at: ts.Node;
  blocked: ReadonlySet<ts.Type>;
}

/** `text` is how code writes `type`. Gives nothing if no part of the type is blocked. */
export function printPlainType(
  request: PlainTypeRequest,
  type: ts.Type,
  text: string,
  limit = new WalkLimit(MAX_DEPTH, MOST_PARTS),
  outer: readonly ts.Type[] = [],
): string | undefined {
  const { checker, at, blocked } = request;
  // A type that holds itself is mapped at the top alone: no depth would be enough for a place that asks for more.
  if (outer.includes(type)) return undefined;
  const printPart = (part: ts.Type, fallback: string): string | undefined =>
    limit.descend(() =>
      printPlainType(request, part, printByName(checker, part, at) ?? fallback, limit, [...outer, type]),
    );

  if (type.isUnion()) {
    const present = type.getNonNullableType();
    // Under `exactOptionalPropertyTypes`, a `?` brings an `undefined` of its own, which takes no value.
    const written = type.types.filter(
      (member) =>
        outer.length === 0 || !(member.flags & ts.TypeFlags.Undefined) || member === checker.getUndefinedType(),
    );
    if (present.isUnion()) {
      const members = written.map((member) => ({ name: printByName(checker, member, at), member }));
      const printed = members.map(({ name, member }) => name && printPart(member, name));
      if (members.some(({ name }) => name === undefined) || !printed.some(Boolean)) return undefined;
      return members.map(({ name }, index) => printed[index] ?? name).join(" | ");
    }
    const plain = printPart(present, `NonNullable<${text}>`);
    const absent = written.filter((member) => member.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined));
    return plain && [plain, ...absent.map((member) => checker.typeToString(member))].join(" | ");
  }
  if (checker.isArrayType(type)) {
    const element = printPart(type.getNumberIndexType() ?? type, `${group(text)}[number]`);
    return element && `${isReadonlyArray(checker, type) ? "readonly " : ""}${group(element)}[]`;
  }
  if (type.getSymbol()?.name === "Promise") {
    const result = printPart(checker.getAwaitedType(type) ?? type, `Awaited<${text}>`);
    return result && `Promise<${result}>`;
  }
  const constraint = checker.getBaseConstraintOfType(type) ?? type;
  const isBlocked = (constraint.isIntersection() ? constraint.types : [constraint]).some((part) => blocked.has(part));
  const isLiteral =
    ((type.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.TypeLiteral | ts.SymbolFlags.ObjectLiteral)) !== 0;
  if (!isBlocked && !isLiteral) return undefined;

  const uniform = printUniformMembers(request, type, text);
  if (uniform) return uniform;
  const nested = type.getProperties().flatMap((member) => {
    const key = quoted(at.getSourceFile(), member.name);
    const plain = printPart(checker.getTypeOfSymbol(member), `${group(text)}[${key}]`);
    const name = /^[A-Za-z_$][\w$]*$/.test(member.name) ? member.name : key;
    return plain
      ? [
          {
            key,
            line: `${isReadonlyProperty(member) ? "readonly " : ""}${name}${isOptional(member) ? "?" : ""}: ${plain}`,
          },
        ]
      : [];
  });
  if (nested.length === 0)
    return isBlocked
      ? `Pick<${text}, keyof ${/[|&]/.test(text.replace(/<.*>/s, "")) ? `(${text})` : text}>`
      : undefined;
  return `Omit<${text}, ${nested.map(({ key }) => key).join(" | ")}> & { ${nested.map(({ line }) => line).join("; ")} }`;
}

/**
 * The plain type for a cast. `no-unnecessary-type-assertion` would take a plain union or mapping for the value's own type and remove
 * the cast, but it tells `readonly` apart, and `Readonly<…>` maps each member of a union.
 */
export function printAssertedType(request: PlainTypeRequest, type: ts.Type, text: string): string | undefined {
  const plain = printPlainType(request, type, text);
  if (plain?.startsWith("{ [")) return plain.replace("[", "readonly [");
  const objects = type.isUnion() ? type.types.filter(hasOwnStructure) : [];
  if (!plain || objects.length === 0 || objects.some((member) => request.checker.isArrayLikeType(member))) return plain;
  const isFlat = objects.every((member) => printPlainType(request, member, "T")?.startsWith("Pick<") ?? true);
  return `Readonly<${isFlat ? text : plain}>`;
}

function group(text: string): string {
  return /^(?:typeof|readonly|keyof) |[|&]|=>/.test(text.replace(/<.*>(?!.*&)/s, "")) ? `(${text})` : text;
}

/** The type of an expression in terms of the expression itself, for a type whose name is not in scope. */
export function printByQuery(checker: ts.TypeChecker, expression: ts.Expression): string | undefined {
  const node = skipParentheses(expression);
  if (ts.isAwaitExpression(node)) return wrapIn("Awaited", printByQuery(checker, node.expression));
  if (ts.isCallOrNewExpression(node)) {
    // These helpers see neither type arguments nor the choice of an overload.
    const [signature, overload] = getCalleeSignatures(checker, node);
    if (overload || signature?.typeParameters) return undefined;
    return wrapIn(ts.isNewExpression(node) ? "InstanceType" : "ReturnType", printByQuery(checker, node.expression));
  }
  let root = node;
  while (ts.isPropertyAccessExpression(root) && !root.questionDotToken) root = root.expression;
  return ts.isIdentifier(root) || (root !== node && root.kind === ts.SyntaxKind.ThisKeyword)
    ? `typeof ${node.getText()}`
    : undefined;
}

function wrapIn(utility: string, text: string | undefined): string | undefined {
  return text && `${utility}<${text}>`;
}

/** One mapped type for a table of interfaces. A list of its members would be long, and the next member would break it. */
function printUniformMembers(request: PlainTypeRequest, type: ts.Type, text: string): string | undefined {
  const { checker, blocked } = request;
  const members = type.getProperties().map((member) => checker.getTypeOfSymbol(member));
  const isFlat = (member: ts.Type): boolean =>
    blocked.has(member) &&
    !member.getProperties().some((each) => blocked.has(checker.getTypeOfSymbol(each).getNonNullableType()));
  const tables = members.filter((member) => isFlat(member.getNonNullableType()));
  const isKept = (member: ts.Type): boolean =>
    tables.includes(member) || !tsutils.unionConstituents(member).some(hasOwnStructure);
  if (tables.length < FEWEST_MAPPED || !members.every(isKept)) return undefined;
  const key = /\bK\b/.test(text) ? "Key" : "K";
  const value = `${group(text)}[${key}]`;
  // `Readonly` maps each option of a union, and leaves a primitive as it is.
  const plain = members.every((member) => blocked.has(member))
    ? `Pick<${value}, keyof ${value}>`
    : `Readonly<${value}>`;
  return `{ [${key} in keyof ${group(text)}]: ${plain} }`;
}
