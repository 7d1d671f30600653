// Lists from whose values a type is derived, as by `(typeof sizes)[number]`. The annotation makes that type its own.
import ts from "typescript";
import { getLiterals } from "../../../src/analysis/types/object-literals.js";
import { getLiteralKeys } from "../../../src/analysis/types/predicates.js";
import type { Bug, PlacedError } from "../../../src/analysis/usage/bug-classifier.js";
import type { ObjectUsage } from "../../../src/analysis/usage/object-usage.js";
import { findAll, getNames, getNodeAt, isAccess, isConstAssertion } from "../../../src/compiler/syntax.js";
import { classifyWrongName } from "../bugs/wrong-names.js";
import type { Annotated, Candidate } from "../candidates.js";
import { getContainer } from "../nested.js";
import { describeMember } from "../tables/key-types.js";
import { mayBeQueried } from "./inference.js";

export interface DerivedValues {
  /** The type that takes the values. */
  query: ts.IndexedAccessTypeNode;
  values: string[];
  /** The members of the annotation's union that the list lacks, where a type checks that it has them all. */
  missing: string[];
}

export function isListOfValues(value: ts.Expression): boolean {
  const list = getContainer(value);
  const isValue = (node: ts.Node): boolean =>
    ts.isLiteralExpression(node) || ts.isPropertyAccessExpression(node) || ts.isIdentifier(node);
  return (
    list !== undefined && ts.isArrayLiteralExpression(list) && list.elements.length > 0 && list.elements.every(isValue)
  );
}

export function isQueriedInFile({ name }: Annotated): boolean {
  return getNames(name.getSourceFile(), name.text).some(({ parent }) => ts.isTypeQueryNode(parent));
}

export function findDerivedValues({ program, declaration, uses }: Candidate): DerivedValues | undefined {
  const checker = program.getTypeChecker();
  const list = getContainer(declaration.initializer);
  const isMeantLiterally = isConstAssertion(declaration.initializer) || isListOfValues(declaration.initializer);
  if (!list || !ts.isArrayLiteralExpression(list) || !isMeantLiterally || !mayBeQueried(program, declaration.name))
    return undefined;
  const found = [...uses].flatMap(({ kind, node }): DerivedValues[] => {
    const { query, keys = [] } = (kind === "query" && getElementQuery(node.parent)) || {};
    const values = list.elements.map((element) => getValueAt(checker, element, keys));
    if (!query || !values.every((value) => value !== undefined)) return [];
    const type = checker.getTypeFromTypeNode(query);
    const members = getLiteralKeys(checker, type);
    if (!members)
      return type.flags & (ts.TypeFlags.String | ts.TypeFlags.Number) ? [{ query, values, missing: [] }] : [];
    // Where the annotation has the union already, only a type that compares the two gains anything.
    const missing = members
      .filter((member) => !values.includes(member))
      .map((key) => describeMember(checker, type, key));
    return isCompared(query) ? [{ query, values, missing }] : [];
  });
  return [...uses].some(({ kind }) => kind === "reshape" || kind === "write" || kind === "replace")
    ? undefined
    : (found.find(({ missing }) => missing.length > 0) ?? found[0]);
}

/** `(typeof list)[number]`, with the keys that follow it. */
function getElementQuery(typeOf: ts.Node): { query: ts.IndexedAccessTypeNode; keys: string[] } | undefined {
  const steps: ts.IndexedAccessTypeNode[] = [];
  for (
    let node = typeOf;
    ts.isParenthesizedTypeNode(node.parent) ||
    (ts.isIndexedAccessTypeNode(node.parent) && node.parent.objectType === node);
    node = node.parent
  )
    if (ts.isIndexedAccessTypeNode(node.parent)) steps.push(node.parent);
  const [first, ...rest] = steps;
  if (first?.indexType.kind !== ts.SyntaxKind.NumberKeyword) return undefined;
  return { query: rest.at(-1) ?? first, keys: rest.map(({ indexType }) => indexType.getText().slice(1, -1)) };
}

function getValueAt(
  checker: ts.TypeChecker,
  node: ts.Expression,
  [key, ...rest]: readonly string[],
): string | undefined {
  if (key === undefined) {
    const [value, other] = getLiteralKeys(checker, checker.getTypeAtLocation(node)) ?? [];
    return other === undefined ? value : undefined;
  }
  const member = getLiterals(node)?.[0]?.properties.find(({ name }) => name && "text" in name && name.text === key);
  return member && ts.isPropertyAssignment(member) ? getValueAt(checker, member.initializer, rest) : undefined;
}

/** Whether the type, or an alias of it, stands in a condition or beside another type argument, as in `Exclude<All, Listed>`. */
function isCompared(type: ts.Node, isAlias = false): boolean {
  const { parent } = type;
  if (ts.isTypeAliasDeclaration(parent))
    return (
      !isAlias &&
      getNames(type.getSourceFile(), parent.name.text).some(
        (name) => ts.isTypeReferenceNode(name.parent) && isCompared(name.parent, true),
      )
    );
  if (ts.isConditionalTypeNode(parent)) return parent.checkType === type || parent.extendsType === type;
  if (ts.isTupleTypeNode(parent) || ts.isParenthesizedTypeNode(parent)) return isCompared(parent, isAlias);
  const given = (parent as ts.NodeWithTypeArguments).typeArguments ?? [];
  return (
    given.length === 2 &&
    !(ts.isTypeReferenceNode(parent) && /^(?:Record|Map|ReadonlyMap|Pick|Omit)$/.test(parent.typeName.getText()))
  );
}

export function getListUsage({ program, declaration }: Candidate, { values, missing }: DerivedValues): ObjectUsage {
  const checker = program.getTypeChecker();
  const classify = (error: PlacedError): Bug | undefined => {
    const at = getNodeAt(error.file, error.position);
    if (missing.length > 0) {
      // A check of types alone has no value of the list's type in it.
      const statement = ts.findAncestor(at, ({ parent }) => ts.isSourceFile(parent) || ts.isBlock(parent)) ?? at;
      const isValue = (node: ts.Node): node is ts.Node =>
        (ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)) ||
        ts.isFunctionLike(node) ||
        isAccess(node);
      return findAll(statement, isValue).length === 0 ? { node: at, isCertain: true } : undefined;
    }
    const classifyAs = (isComplete: boolean): Bug | undefined =>
      classifyWrongName(checker, { value: declaration.initializer, isComplete, values }, error);
    // A near miss is a bug even if other code needs any string.
    const slip = classifyAs(false);
    return slip ? { ...slip, isCertain: true } : classifyAs(true);
  };
  return { isDictionary: false, escapes: false, mayHideCertainBug: true, classify };
}
