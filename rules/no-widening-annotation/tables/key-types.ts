// The type with which a lookup's key is declared, whatever a guard has left of it.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getLiteralKeys, resolveAlias } from "../../../src/analysis/types/predicates.js";
import { isAssertion, skipParentheses, skipWrappers } from "../../../src/compiler/syntax.js";
import { quoted } from "../../../src/edits/style.js";

/** One of the values that a key expression may come to. */
export interface KeySource {
  node: ts.Expression;
  /** Without `null` and `undefined`. */
  type: ts.Type;
  keys: string[];
}

const MOST_HOPS = 6;

/** Nothing, unless there is an end to the keys. */
export function getKeySources(checker: ts.TypeChecker, key: ts.Expression, hops = 0): KeySource[] | undefined {
  const node = skipParentheses(key);
  const parts = hops < MOST_HOPS ? getAlternatives(checker, node) : undefined;
  const sources = parts?.map((part) => getKeySources(checker, part, hops + 1));
  if (sources?.every((each) => each !== undefined)) return sources.flat();
  // A cast is the author's word for what the key can be.
  if (sources && !isAssertion(node)) return undefined;
  const declared = getDeclaredType(checker, node);
  const type = (checker.getBaseConstraintOfType(declared) ?? declared).getNonNullableType();
  const keys = type.flags & ts.TypeFlags.Never ? [] : getLiteralKeys(checker, type);
  return keys && [{ node, type, keys }];
}

/** The expressions of which this one merely picks or passes on one. */
function getAlternatives(checker: ts.TypeChecker, node: ts.Expression): ts.Expression[] | undefined {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isBinaryExpression(node))
    return /^(?:\?\?|\|\|)$/.test(node.operatorToken.getText()) ? [node.left, node.right] : undefined;
  if (ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node) || isAssertion(node)) return [node.expression];
  const initializer = getConstantValue(getDeclarationOf(checker, node));
  return initializer && [initializer];
}

export function getDeclarationOf(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
  const symbol =
    ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? checker.getSymbolAtLocation(node) : undefined;
  return symbol && resolveAlias(checker, symbol).valueDeclaration;
}

/** The value from which a constant takes its type. */
export function getConstantValue(declaration: ts.Node | undefined): ts.Expression | undefined {
  const isInferred = declaration && ts.isVariableDeclaration(declaration) && !declaration.type;
  return isInferred && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const ? declaration.initializer : undefined;
}

/** The value and the key of `value.key`, or of a name that `{ key } = value` binds. The pattern may stand for the value. */
export function getMemberRead(checker: ts.TypeChecker, node: ts.Node): { owner: ts.Node; key: string } | undefined {
  if (ts.isPropertyAccessExpression(node)) return { owner: skipWrappers(node.expression), key: node.name.text };
  const element = ts.isObjectBindingPattern(node) ? node.parent : getDeclarationOf(checker, node);
  if (!element || !ts.isBindingElement(element) || !ts.isObjectBindingPattern(element.parent)) return undefined;
  const name = element.propertyName ?? element.name;
  const holder = element.parent.parent;
  const value = ts.isVariableDeclaration(holder) && !holder.type ? holder.initializer : undefined;
  return "text" in name && !element.dotDotDotToken ? { owner: value ?? element.parent, key: name.text } : undefined;
}

export function getDeclaredType(checker: ts.TypeChecker, node: ts.Node): ts.Type {
  const read = getMemberRead(checker, node);
  const tag = read && getDiscriminant(checker, getDeclaredType(checker, read.owner), read.key);
  const symbol =
    ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) ? checker.getSymbolAtLocation(node) : undefined;
  const declared = tag ?? (symbol && resolveAlias(checker, symbol));
  // A variable without a type or a value takes the type of what is assigned to it.
  const type = declared && checker.getTypeOfSymbol(declared);
  return type && !(type.flags & ts.TypeFlags.Any) ? type : checker.getTypeAtLocation(node);
}

/** To narrow a union narrows the member that tells its options apart, so that one is taken from the whole union. */
function getDiscriminant(checker: ts.TypeChecker, owner: ts.Type, key: string): ts.Symbol | undefined {
  const union = owner.getNonNullableType();
  const tags = tsutils.unionConstituents(union).flatMap((option) => {
    const member = option.getProperty(key);
    return (member && getLiteralKeys(checker, checker.getTypeOfSymbol(member))) ?? [undefined];
  });
  const isTag = union.isUnion() && !tags.includes(undefined) && new Set(tags).size === tags.length;
  return isTag ? union.getProperty(key) : undefined;
}

/** How code names the member of a key's type that stands for `key`. That of an enum goes by its name. */
export function describeMember(checker: ts.TypeChecker, type: ts.Type, key: string, file?: ts.SourceFile): string {
  const member = tsutils
    .unionConstituents(type)
    .find((each) => each.flags & ts.TypeFlags.EnumLiteral && getLiteralKeys(checker, each)?.[0] === key);
  const text = member ? checker.typeToString(member) : key;
  return member && file ? text.replace(/\[".*"\]$/, () => `[${quoted(file, member.symbol.name)}]`) : text;
}
