// What code does with an object, followed through aliases and into the functions that it is passed to.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { resolveCall } from "../../compiler/signatures.js";
import {
  isAccess,
  isAmbientBlock,
  isAssertion,
  isAssignment,
  isWrapper,
  withParentheses,
} from "../../compiler/syntax.js";
import { isGeneratedCode } from "../../frameworks/components.js";
import { getIndexSignatures, getLiteralKeys, getParameterType, hasOwnStructure } from "../types/predicates.js";
import { findTakingParameter } from "./callees.js";
import { type DeclaredName, findReferences, getReferenceExpression } from "./references.js";

export type Use =
  /** `keys` is missing where the key is known only at run time. `isOneOfSeveral`: the value may be another object. */
  | { kind: "read" | "write"; node: ts.Node; keys: readonly string[] | undefined; isOneOfSeveral?: boolean }
  /** Keys are added or removed. */
  | { kind: "reshape"; node: ts.Node }
  /** Another object takes its place in the variable. */
  | { kind: "replace"; node: ts.Node }
  /** The object goes where its further uses cannot be followed. */
  | { kind: "escape"; node: ts.Node }
  /** `Object.values` or `Object.entries`, which is `node`, makes a list of its members. */
  | { kind: "list"; node: ts.Node; isEntries: boolean }
  /** Code that is in sight gets all its entries. With `isLookedUp`, it may look them up by any key, under another type. */
  | { kind: "share"; node: ts.Node; isLookedUp: boolean }
  /** `typeof` makes a type of it. */
  | { kind: "query"; node: ts.Node };

/** Functions of the standard library that change the keys of their first argument. */
const RESHAPERS = new Set(["assign", "defineProperty", "defineProperties", "deleteProperty", "set", "setPrototypeOf"]);
const LIST_WRITERS = new Set(["push", "unshift", "splice", "fill"]);
const KEY_TESTS = new Set(["hasOwn", "has", "get"]);
const NAMESPACES = /^(?:Object|Reflect|JSON|console|structuredClone|String)\b/;
const MOST_HOPS = 4;

/** The uses of the variable, field or parameter that `name` declares. */
export function* findUses(program: ts.Program, name: DeclaredName, hops = 0): Generator<Use> {
  for (const reference of findReferences(program, name)) {
    const { parent } = reference;
    if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === reference) {
      yield* followBinding(program, parent.name, hops);
    } else {
      yield* findUsesOfValue(program, getReferenceExpression(reference), hops);
    }
  }
}

/** What becomes of the value of one expression. */
export function* findUsesOfValue(program: ts.Program, node: ts.Node, hops = 0): Generator<Use> {
  const checker = program.getTypeChecker();
  const { parent } = node;
  if (isAssertion(parent) && !ts.isConstTypeReference(parent.type)) {
    // Behind a cast the compiler checks nothing, so a write there may add any key.
    for (const use of findUsesOfValue(program, parent, hops))
      yield use.kind === "write" ? { kind: "reshape", node } : use;
  } else if (ts.isConditionalExpression(parent) && isPassedThrough(node) && hasOtherObject(parent, node)) {
    for (const use of findUsesOfValue(program, parent, hops))
      yield "keys" in use ? { ...use, isOneOfSeveral: true } : use;
  } else if (isWrapper(parent) || isPassedThrough(node) || isGeneratedUnwrapping(node)) {
    yield* findUsesOfValue(program, parent, hops);
  } else if (isAccess(parent) && parent.expression === node) {
    yield describeAccess(checker, parent);
  } else if (ts.isTypeNode(parent) || ts.isQualifiedName(parent)) {
    if (isGeneratedCode(parent)) return;
    const same = getAmbientAlias(node);
    if (!same) yield { kind: "query", node };
    else if (hops < MOST_HOPS) yield* findUses(program, same, hops + 1);
  } else if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword) {
    yield describeKeyTest(parent.left);
  } else if (isAssignment(parent)) {
    yield { kind: parent.left === node ? "replace" : "escape", node };
  } else if (ts.isVariableDeclaration(parent)) {
    const uses = followBinding(program, parent.name, hops);
    yield* parent.type ? underOtherType(node, uses) : uses;
  } else if (ts.isCallOrNewExpression(parent)) {
    yield* followArgument(program, parent, node, hops);
  } else if (
    ts.isJsxExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent)
  ) {
    yield* followNamedArgument(program, node, hops);
  } else if (ts.isSpreadAssignment(parent) || ts.isJsxSpreadAttribute(parent) || ts.isForInStatement(parent)) {
    yield { kind: "share", node, isLookedUp: false };
  } else if (!isOnlyLookedAt(node)) {
    yield { kind: isWritten(node) ? "replace" : "escape", node };
  }
}

function hasOtherObject({ whenTrue, whenFalse }: ts.ConditionalExpression, branch: ts.Node): boolean {
  return !/^(?:undefined|null|\{\s*\})$/.test((branch === whenTrue ? whenFalse : whenTrue).getText());
}

/** The `.value` that Vue's translation puts behind each variable of a template. */
function isGeneratedUnwrapping(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isPropertyAccessExpression(parent) && parent.name.text === "value" && isGeneratedCode(parent.name);
}

/** The `name` of `declare global { const name: typeof import("…").name }`, as a tool for auto-imports writes it. */
function getAmbientAlias(query: ts.Node): ts.Identifier | undefined {
  const holder = ts.findAncestor(query.parent, (outer) => !ts.isTypeNode(outer) && !ts.isQualifiedName(outer));
  if (!holder || !(ts.isVariableDeclaration(holder) || ts.isPropertySignature(holder))) return undefined;
  const { name, type } = holder;
  // In a template's context, Vue unwraps it.
  const written =
    type && ts.isTypeReferenceNode(type) && type.typeName.getText() === "UnwrapRef" ? type.typeArguments?.[0] : type;
  const whole =
    written && ts.isIndexedAccessTypeNode(written) && query === written.indexType ? written.objectType : written;
  const isAlias = whole && (ts.isImportTypeNode(whole) || ts.isTypeQueryNode(whole)) && whole.end <= query.end;
  return isAlias && ts.isIdentifier(name) && ts.findAncestor(holder, isAmbientBlock) ? name : undefined;
}

/** Whether the expression around a value may come to that value. */
export function isPassedThrough(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (!ts.isBinaryExpression(parent)) return ts.isAwaitExpression(parent);
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  return [AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken].includes(parent.operatorToken.kind);
}

export function isOnlyLookedAt({ parent }: ts.Node): boolean {
  return (
    ts.isIfStatement(parent) ||
    ts.isExpressionStatement(parent) ||
    ts.isConditionalExpression(parent) ||
    ts.isBinaryExpression(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isVoidExpression(parent) ||
    ts.isTemplateSpan(parent)
  );
}

export function isWritten(node: ts.Node): boolean {
  const { parent } = withParentheses(node);
  if (ts.isSatisfiesExpression(parent) && ts.isExpression(node)) return isWritten(parent);
  return ts.isExpression(node) && (tsutils.getAccessKind(node) & tsutils.AccessKind.Write) !== 0;
}

function describeAccess(
  checker: ts.TypeChecker,
  access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
): Use {
  if (tsutils.getAccessKind(access) & tsutils.AccessKind.Delete) return { kind: "reshape", node: access };
  const { parent } = access;
  if (ts.isElementAccessExpression(access)) {
    const keys = getLiteralKeys(checker, checker.getTypeAtLocation(access.argumentExpression));
    return { kind: isWritten(access) ? "write" : "read", node: access, keys };
  }
  if (LIST_WRITERS.has(access.name.text) && checker.isArrayLikeType(checker.getTypeAtLocation(access.expression)))
    return { kind: "reshape", node: access };
  const [tested] = access.name.text === "hasOwnProperty" && ts.isCallExpression(parent) ? parent.arguments : [];
  if (tested) return describeKeyTest(tested);
  return { kind: isWritten(access) ? "write" : "read", node: access, keys: [access.name.text] };
}

/** Asking whether a key is there is what one does to a dictionary, whichever key it is. */
function describeKeyTest(key: ts.Expression): Use {
  return { kind: "read", node: key, keys: undefined };
}

export function* followBinding(program: ts.Program, name: ts.BindingName, hops = 0): Generator<Use> {
  if (ts.isIdentifier(name)) {
    if (hops < MOST_HOPS) yield* findUses(program, name, hops + 1);
    else yield { kind: "escape", node: name };
    return;
  }
  if (ts.isArrayBindingPattern(name)) {
    for (const [index, element] of name.elements.entries()) {
      if (!ts.isBindingElement(element)) continue;
      if (element.dotDotDotToken) yield* followBinding(program, element.name, hops);
      else yield { kind: "read", node: element, keys: [String(index)] };
    }
    return;
  }
  const checker = program.getTypeChecker();
  for (const element of name.elements) {
    const key = element.propertyName ?? element.name;
    if (element.dotDotDotToken) {
      yield { kind: "share", node: element, isLookedUp: false };
      continue;
    }
    const keys = ts.isComputedPropertyName(key)
      ? getLiteralKeys(checker, checker.getTypeAtLocation(key.expression))
      : [(key as ts.Identifier).text];
    yield { kind: "read", node: element, keys };
  }
}

/** Under another written type, reads no longer concern the object's own. Changes still do. */
function* underOtherType(value: ts.Node, uses: Iterable<Use>): Generator<Use> {
  yield { kind: "share", node: value, isLookedUp: false };
  for (const use of uses) {
    if (use.kind === "read" && !use.keys) yield { kind: "share", node: value, isLookedUp: true };
    // The compiler checks such a write against the other type, so the object is as good as out of sight.
    if (use.kind === "write") yield { kind: "escape", node: use.node };
    if (use.kind !== "read" && use.kind !== "query" && use.kind !== "replace") yield use;
  }
}

/** The keys that `Object.assign` copies, if the types of its sources name them all. */
function getAssignedKeys(checker: ts.TypeChecker, call: ts.CallExpression | ts.NewExpression): string[] | undefined {
  const sources = (call.arguments ?? [])
    .slice(1)
    .map((source) => checker.getTypeAtLocation(source).getNonNullableType());
  const isClosed = (type: ts.Type): boolean =>
    hasOwnStructure(type) && type.getProperties().length > 0 && checker.getIndexInfosOfType(type).length === 0;
  return sources.every(isClosed) ? sources.flatMap((type) => type.getProperties().map(({ name }) => name)) : undefined;
}

function* followArgument(
  program: ts.Program,
  call: ts.CallExpression | ts.NewExpression,
  node: ts.Node,
  hops: number,
): Generator<Use> {
  const checker = program.getTypeChecker();
  const index = call.arguments?.findIndex((argument) => argument === node) ?? -1;
  const signature = index < 0 ? undefined : resolveCall(checker, call);
  const declaration = signature?.declaration;
  const method = ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : "";
  const isBuiltIn =
    NAMESPACES.test(call.expression.getText()) && (!declaration || declaration.getSourceFile().isDeclarationFile);
  if (isBuiltIn) {
    const key = call.arguments?.[1];
    const assigned = method === "assign" ? getAssignedKeys(checker, call) : undefined;
    if (index !== 0) yield { kind: "share", node, isLookedUp: false };
    else if (assigned) yield* underOtherType(node, [{ kind: "write", node, keys: assigned }]);
    else if (RESHAPERS.has(method)) yield { kind: "reshape", node };
    else if (key && (KEY_TESTS.has(method) || method === "call")) yield describeKeyTest(key);
    else if (method === "values" || method === "entries")
      yield { kind: "list", node: call, isEntries: method === "entries" };
    else if (method === "freeze" || method === "seal") yield* findUsesOfValue(program, call, hops);
    else yield { kind: "share", node, isLookedUp: false };
    return;
  }

  const parameterType = signature && getParameterType(checker, signature, index);
  const signatures = parameterType ? getIndexSignatures(checker, parameterType.getNonNullableType()) : [];
  const hasBody = declaration !== undefined && (declaration as ts.FunctionLikeDeclaration).body !== undefined;
  const parameter = hasBody ? declaration.parameters[index] : undefined;
  const isFollowed = parameter && ts.isParameter(parameter) && !parameter.dotDotDotToken && !parameter.modifiers;
  if (signatures.length > 0 && signatures.every(({ isReadonly }) => isReadonly))
    yield { kind: "share", node, isLookedUp: true };
  else if (isFollowed) yield* underOtherType(node, followBinding(program, parameter.name, hops));
  else yield { kind: "escape", node };
}

/** A prop of a component, or a member of a function's options. It is followed if the taker only picks its members. */
function* followNamedArgument(program: ts.Program, node: ts.Node, hops: number): Generator<Use> {
  const { name, parent: all } = (
    ts.isJsxExpression(node.parent) ? node.parent.parent : node.parent
  ) as ts.NamedDeclaration;
  const key = name && "text" in name && hops < MOST_HOPS ? name.text : undefined;
  const parameter = key === undefined ? undefined : findTakingParameter(program.getTypeChecker(), all);
  const uses = parameter ? [...followBinding(program, parameter.name, hops)] : [];
  const isPicked = (use: Use): boolean =>
    (use.kind === "read" && use.keys !== undefined) ||
    // The rest of a pattern lacks what the pattern has named.
    (ts.isBindingElement(use.node) &&
      use.node.parent.elements.some(
        (each) => ts.isBindingElement(each) && (each.propertyName ?? each.name).getText() === key,
      ));
  if (!parameter || key === undefined || !uses.every(isPicked)) {
    yield { kind: "escape", node };
    return;
  }
  const inner = uses.flatMap((use) => {
    if (use.kind !== "read" || !use.keys?.includes(key)) return [];
    return [
      ...(ts.isBindingElement(use.node)
        ? followBinding(program, use.node.name, hops + 1)
        : findUsesOfValue(program, use.node, hops + 1)),
    ];
  });
  yield* underOtherType(node, inner);
}
