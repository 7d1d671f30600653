// Follows an object literal to all the places to which it goes.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getImporters, getReferencesTo } from "../../compiler/import-graph.js";
import { resolveCall } from "../../compiler/signatures.js";
import { isStandardLibrary } from "../../compiler/source-files.js";
import {
  type Access,
  findSelves,
  getCallOf,
  getHeritage,
  getNames,
  hasModifier,
  isAccess,
  isAssertion,
  isAssignment,
  isConstAssertion,
  isDeclaredName,
  skipWrappers,
} from "../../compiler/syntax.js";
import { append } from "../../utils/collections.js";
import { getLiteralKeys, getParameterType } from "../types/predicates.js";
import {
  ANY_ELEMENT,
  AWAITED,
  findInResult,
  getTypesAt,
  isInferredFromLiteral,
  type Path,
  RESULT,
} from "../types/value-paths.js";
import { findTakingParameter } from "./callees.js";
import type { Call } from "./hidden-bugs.js";
import { findReferences, getReferenceExpression } from "./references.js";
import { isOnlyLookedAt, isPassedThrough } from "./uses.js";

/** A place with a type of its own. It is given `value`, which holds the literal at `path`. */
export interface Slot {
  kind: "slot";
  value: ts.Node;
  type: ts.Type;
  path: Path;
}

export type Destination =
  | Slot
  /** Code reads these keys of the literal, or without `keys` may read any. */
  | { kind: "read"; keys?: readonly string[]; node?: Access | ts.BindingElement }
  /** Other files can get at it by this name. */
  | { kind: "export"; name: ts.MemberName | ts.ExportAssignment }
  /** It cannot be followed further. */
  | { kind: "unknown" };

const UNKNOWN: Destination = { kind: "unknown" };
const MOST_STEPS = 500;
const LONGEST_PATH = 10;

/** Methods of a list that give its elements to a callback, with the parameters that get them. */
const VISITORS: Readonly<Record<string, readonly number[]>> = {
  ...Object.fromEntries(
    ["map", "flatMap", "forEach", "filter", "find", "findIndex", "findLast", "some", "every"].map((name) => [
      name,
      [0],
    ]),
  ),
  sort: [0, 1],
  toSorted: [0, 1],
  reduce: [1],
};
const GIVES_ELEMENT = /^(?:at|find|findLast|pop|shift)$/;
const GIVES_LIST = /^(?:filter|slice|splice|concat|sort|toSorted|reverse|toReversed)$/;
const IGNORES_ELEMENTS = /^(?:length|push|unshift|includes|indexOf)$/;

export class DestinationSearch {
  private readonly visited = new Map<ts.Node, string[]>();
  private steps = 0;
  private readonly checker: ts.TypeChecker;

  /** With `passesTypes` it goes on behind each written type, where the compiler has forgotten the literal. */
  constructor(
    private readonly program: ts.Program,
    private readonly literal: ts.Node,
    private readonly passesTypes: boolean,
  ) {
    this.checker = program.getTypeChecker();
  }

  /** Where the value of `node` goes, which holds the literal at `path`. The search is lazy. */
  *follow(node: ts.Node, path: Path): Generator<Destination> {
    if (!this.isFirstVisit(node, path)) return;
    const { parent } = node;
    const outer = getOuterValue(node, path);
    if (this.steps > MOST_STEPS || path.length > LONGEST_PATH) {
      yield UNKNOWN;
      return;
    }
    if (ts.isObjectLiteralExpression(node)) for (const self of findSelves(node)) yield* this.follow(self, path);
    if (outer) {
      yield* this.follow(outer.value, outer.path);
    } else if (ts.isSatisfiesExpression(parent)) {
      yield* this.meet(node, path);
      yield* this.follow(parent, path);
    } else if (isAssertion(parent)) {
      yield* this.meet(node, path, this.checker.getTypeFromTypeNode(parent.type));
      if (this.passesTypes) yield* this.follow(parent, path);
    } else if (ts.isExportAssignment(parent)) {
      yield* this.followDefaultExport(parent, path);
    } else if (isAccess(parent) && parent.expression === node) {
      yield* this.followAccess(parent, path);
    } else if (ts.isCallOrNewExpression(parent)) {
      if (parent.expression !== node) yield* this.followArgument(parent, node as ts.Expression, path);
      else yield* path[0] === RESULT ? this.follow(parent, path.slice(1)) : [UNKNOWN];
    } else if (ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isPropertyDeclaration(parent)) {
      if (parent.type) yield* this.meet(node, path);
      if (!parent.type || this.passesTypes) yield* this.followDeclaration(parent, path);
    } else if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
      yield* this.followResult(node, path);
    } else if (
      ts.isYieldExpression(parent) &&
      !parent.asteriskToken &&
      ts.findAncestor(parent, ts.isFunctionLike)?.type
    ) {
      yield* this.meet(node, path);
    } else if (ts.isJsxSpreadAttribute(parent)) {
      yield* this.followProps(parent.parent, path);
    } else if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent)) {
      yield* this.followProps(parent.parent.parent, [parent.parent.name.getText(), ...path]);
    } else if (isAssignment(parent)) {
      if (parent.right === node) yield* this.followAssignment(parent, path);
    } else if (
      ts.isForOfStatement(parent) &&
      ts.isVariableDeclarationList(parent.initializer) &&
      path[0] === ANY_ELEMENT
    ) {
      for (const declaration of parent.initializer.declarations)
        yield* this.followDeclaration(declaration, path.slice(1));
    } else if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InKeyword) {
      if (path.length === 0) yield { kind: "read", keys: this.getKeys(parent.left) };
    } else if (ts.isForInStatement(parent)) {
      if (path.length === 0) yield { kind: "read" };
    } else if (!isOnlyLookedAt(node)) {
      yield UNKNOWN;
    }
  }

  private isFirstVisit(node: ts.Node, path: Path): boolean {
    if (this.visited.get(node)?.includes(JSON.stringify(path))) return false;
    append(this.visited, node, JSON.stringify(path));
    this.steps += 1;
    return true;
  }

  private getKeys(key: ts.Expression): string[] | undefined {
    // A cast to the known keys lets any other through.
    return getLiteralKeys(this.checker, this.checker.getTypeAtLocation(skipWrappers(key)));
  }

  private *meet(
    value: ts.Node,
    path: Path,
    type = this.checker.getContextualType(value as ts.Expression),
  ): Generator<Destination> {
    yield type ? { kind: "slot", value, type, path } : UNKNOWN;
  }

  private *followAccess(access: Access, path: Path): Generator<Destination> {
    const keys = ts.isPropertyAccessExpression(access) ? [access.name.text] : this.getKeys(access.argumentExpression);
    const [step, ...rest] = path;
    const [name = ""] = keys ?? [];
    if (step === undefined) {
      const isWrite = tsutils.getAccessKind(access) === tsutils.AccessKind.Write;
      if (name in Object.prototype) yield { kind: "read" };
      else if (!isWrite) yield { kind: "read", keys, node: access };
    } else if (typeof step === "string" || (step === ANY_ELEMENT && ts.isElementAccessExpression(access))) {
      if (step === ANY_ELEMENT || (keys?.includes(step) ?? true)) yield* this.follow(access, rest);
    } else if (step !== ANY_ELEMENT || !IGNORES_ELEMENTS.test(name)) {
      yield* this.followMethod(name, getCallOf(access), path);
    }
  }

  /** A method of a list or of a promise. */
  private *followMethod(name: string, call: Call | undefined, path: Path): Generator<Destination> {
    const [step, ...rest] = path;
    const isList = step === ANY_ELEMENT;
    const takers = isList
      ? Object.hasOwn(VISITORS, name)
        ? VISITORS[name]
        : undefined
      : name === "then"
        ? [0]
        : undefined;
    const isPassedOn = isList ? GIVES_LIST.test(name) : /^(?:catch|finally)$/.test(name);
    const isPicked = isList && GIVES_ELEMENT.test(name);
    if (!call || step === RESULT || !(takers ?? (isPassedOn || isPicked))) {
      yield UNKNOWN;
      return;
    }
    const [callback] = call.arguments ?? [];
    for (const index of callback ? (takers ?? []) : []) {
      const signatures = callback && this.checker.getTypeAtLocation(callback).getCallSignatures();
      const [signature, other] = signatures ?? [];
      const parameter = signature?.declaration?.parameters[index] as ts.ParameterDeclaration | undefined;
      const isInline = callback !== undefined && ts.isFunctionLike(callback);
      if (!callback || !signature || other || parameter?.dotDotDotToken) yield UNKNOWN;
      else if (parameter?.type) yield* this.meet(callback, rest, getParameterType(this.checker, signature, index));
      if (parameter && (this.passesTypes || (isInline && !parameter.type)))
        yield* this.followDeclaration(parameter, rest);
      else if (parameter && !parameter.type) yield UNKNOWN;
    }
    if (isPassedOn || isPicked) yield* this.follow(call, isPicked ? rest : path);
  }

  private *followArgument(call: Call, value: ts.Expression, path: Path): Generator<Destination> {
    const { checker, literal } = this;
    const list = getGrowingList(checker, call);
    if (list) {
      yield* this.followDeclaration(list, [ANY_ELEMENT, ...path]);
      return;
    }
    const index = call.arguments?.indexOf(value) ?? 0;
    const signature = call.arguments?.slice(0, index).some(ts.isSpreadElement) ? undefined : resolveCall(checker, call);
    const [declaration, type] = [signature?.declaration, signature && getParameterType(checker, signature, index)];
    if (!declaration || !type) {
      yield this.passesTypes ? { kind: "read" } : UNKNOWN;
    } else if (getTypesAt(checker, type, path)?.some((each) => isInferredFromLiteral(each, literal))) {
      // What a generic function does with a plain argument is up to its body. A callback's result it gives back.
      const givesBack =
        (path[0] === RESULT && (call.arguments ?? []).every((each) => each === value || !ts.isFunctionLike(each))) ||
        (isStandardLibrary(this.program, declaration.getSourceFile()) && !/\.assign$/.test(call.expression.getText()));
      const inResult = givesBack ? findInResult(checker, checker.getTypeAtLocation(call), literal, path) : undefined;
      yield* inResult ? this.follow(call, inResult) : [UNKNOWN];
    } else {
      yield* this.meet(value, path, type);
      const parameter =
        this.passesTypes && "body" in declaration && declaration.body ? declaration.parameters[index] : undefined;
      if (parameter && !parameter.dotDotDotToken) yield* this.followDeclaration(parameter, path);
    }
  }

  private *followProps(attributes: ts.JsxAttributes, path: Path): Generator<Destination> {
    yield* this.meet(attributes, path);
    if (!this.passesTypes) return;
    const tag = attributes.parent;
    // An element takes whatever it is given.
    if (/^[a-z][^.]*$/.test(tag.tagName.getText())) yield { kind: "read" };
    const props = findTakingParameter(this.checker, attributes);
    if (props) yield* this.followDeclaration(props, path);
  }

  private *followAssignment({ left, right, operatorToken }: ts.BinaryExpression, path: Path): Generator<Destination> {
    const declaration = ts.isIdentifier(left) ? this.checker.getSymbolAtLocation(left)?.valueDeclaration : undefined;
    const variable = declaration && ts.isVariableDeclaration(declaration) ? declaration : undefined;
    const isEvolving = variable !== undefined && !variable.type && !variable.initializer;
    if (!ts.isExpressionStatement(left.parent.parent) || !(isAccess(left) || declaration)) yield UNKNOWN;
    else if (!isEvolving)
      yield* this.meet(
        right,
        path,
        operatorToken.kind === ts.SyntaxKind.EqualsToken ? undefined : this.checker.getTypeAtLocation(left),
      );
    if (variable && (isEvolving || this.passesTypes)) yield* this.followDeclaration(variable, path);
  }

  private *followResult(value: ts.Node, path: Path): Generator<Destination> {
    const owner = ts.findAncestor(value.parent, ts.isFunctionLike) as ts.FunctionLikeDeclaration | undefined;
    if (!owner || owner.asteriskToken || ts.isConstructorDeclaration(owner)) {
      yield UNKNOWN;
      return;
    }
    const isWrapped = hasModifier(owner, ts.SyntaxKind.AsyncKeyword) && path[0] !== AWAITED;
    if (owner.type) yield* this.meet(value, path);
    if (owner.type && !this.passesTypes) return;
    const inOwner: Path = [
      ...(ts.isGetAccessor(owner) ? [] : ([RESULT] as const)),
      ...(isWrapped ? ([AWAITED] as const) : []),
      ...path,
    ];
    if (ts.isExpression(owner)) yield* this.follow(owner, inOwner);
    else if (!ts.isObjectLiteralExpression(owner.parent)) yield* this.followDeclaration(owner, inOwner);
    else
      yield* owner.name && "text" in owner.name ? this.follow(owner.parent, [owner.name.text, ...inOwner]) : [UNKNOWN];
  }

  /** The uses of the names that a declaration or a binding element gives to its value. */
  private *followDeclaration(declaration: ts.NamedDeclaration, path: Path): Generator<Destination> {
    const { name } = declaration;
    if (name && (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name))) {
      for (const element of name.elements) if (ts.isBindingElement(element)) yield* this.followElement(element, path);
      return;
    }
    if (!name || !ts.isMemberName(name) || (ts.canHaveDecorators(declaration) && ts.getDecorators(declaration))) {
      yield UNKNOWN;
      return;
    }
    if (!this.isFirstVisit(name, path)) return;
    for (const base of ts.isClassElement(declaration) ? getHeritage(declaration.parent) : []) {
      const member = this.checker.getTypeAtLocation(base).getProperty(name.text);
      if (member) yield* this.meet(name, path, this.checker.getTypeOfSymbol(member));
    }
    yield { kind: "export", name };
    for (const reference of findReferences(this.program, name)) {
      const { parent } = reference;
      if (ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === reference)
        yield* this.followDeclaration(parent, path);
      else if (!isDeclaredName(reference)) yield* this.follow(getReferenceExpression(reference), path);
    }
  }

  private *followDefaultExport(statement: ts.ExportAssignment, path: Path): Generator<Destination> {
    const file = statement.getSourceFile();
    yield { kind: "export", name: statement };
    for (const importer of getImporters(this.program, file)) {
      for (const { parent } of getReferencesTo(this.program, importer, file)) {
        const name = ts.isImportDeclaration(parent) ? parent.importClause?.name : undefined;
        if (!name && /\bdefault\b|\* as|^import\(/.test(parent.getText())) yield UNKNOWN;
        for (const mention of name ? getNames(importer, name.text) : [])
          if (!isDeclaredName(mention) && getReferenceExpression(mention) === mention)
            yield* this.follow(mention, path);
      }
    }
  }

  private *followElement(element: ts.BindingElement, path: Path): Generator<Destination> {
    const [step, ...rest] = path;
    if (element.dotDotDotToken) {
      yield* this.followDeclaration(element, path);
    } else if (ts.isArrayBindingPattern(element.parent)) {
      yield* step === ANY_ELEMENT ? this.followDeclaration(element, rest) : [UNKNOWN];
    } else {
      const key = element.propertyName ?? element.name;
      const keys = ts.isComputedPropertyName(key) ? this.getKeys(key.expression) : [(key as ts.Identifier).text];
      if (step === undefined) yield { kind: "read", keys, node: element };
      else if (typeof step !== "string") yield UNKNOWN;
      else if (keys?.includes(step) ?? true) yield* this.followDeclaration(element, rest);
    }
  }
}

/** The expression around a value that merely passes it on, or makes it a part of a larger one. */
export function getOuterValue(node: ts.Node, path: Path): { value: ts.Node; path: Path } | undefined {
  const { parent } = node;
  if (ts.isAwaitExpression(parent)) return { value: parent, path: path[0] === AWAITED ? path.slice(1) : path };
  if (
    ts.isParenthesizedExpression(parent) ||
    ts.isNonNullExpression(parent) ||
    isConstAssertion(parent) ||
    isPassedThrough(node)
  )
    return { value: parent, path };
  if (ts.isArrayLiteralExpression(parent)) return { value: parent, path: [ANY_ELEMENT, ...path] };
  if (ts.isSpreadAssignment(parent) || (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent)))
    return { value: parent.parent, path };
  const isMember = ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent);
  return isMember && "text" in parent.name ? { value: parent.parent, path: [parent.name.text, ...path] } : undefined;
}

/** The variable of `const rows = []`, if the call is its `push`. It takes its type from what it is given. */
export function getGrowingList(
  checker: ts.TypeChecker,
  { expression: callee }: Call,
): ts.VariableDeclaration | undefined {
  if (!ts.isPropertyAccessExpression(callee) || callee.name.text !== "push" || !ts.isIdentifier(callee.expression))
    return undefined;
  const declaration = checker.getSymbolAtLocation(callee.expression)?.valueDeclaration;
  const isEmptyList =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    !declaration.type &&
    declaration.initializer?.getText() === "[]";
  return isEmptyList ? declaration : undefined;
}
