// Sums up the uses of an object whose keys are all known.
import ts from "typescript";
import type { Rewrite } from "../verify/rewrite.js";
import {
  type Call,
  expectsMiss,
  getCallsOfRead,
  isLooselyChecked,
  isMissingMember,
  isProbe,
  isWrongCall,
} from "./hidden-bugs.js";
import { findAll } from "./syntax.js";
import { getParameterType, isCallable } from "./types.js";
import { findUsesOfValue, type Use } from "./uses.js";

export interface ObjectUsage {
  /** The object is a real dictionary, and only a wrong call of a known member is worth a report. */
  isDictionary: boolean;
  /** Code that cannot be followed may write to it. */
  escapes: boolean;
  classify: NonNullable<Rewrite["classify"]>;
}

interface Subject {
  wide: ts.Type;
  literals: readonly ts.ObjectLiteralExpression[];
  uses: Iterable<Use>;
}

/** How the object is used, or nothing if it is a dictionary and hides no bug. That answer must be the cheapest. */
export function getObjectUsage(program: ts.Program, { wide, literals, uses }: Subject): ObjectUsage | undefined {
  const checker = program.getTypeChecker();
  const members = new Map<string, ts.Symbol>();
  for (const literal of literals) {
    for (const member of checker.getTypeAtLocation(literal).getProperties()) members.set(member.name, member);
  }
  const isKnown = (key: string): boolean => members.has(key) || key in Object.prototype;
  const hasFunctions = [...members.values()].some((member) => isCallable(checker.getTypeOfSymbol(member)));

  const reads: { node: ts.Node; key: string }[] = [];
  const written = new Set<string>();
  const lookups: ts.Node[] = [];
  let [isReshaped, escapes, isQueried] = [false, false, false];
  for (const use of chain(uses, findChangesThroughThis(program, literals))) {
    if (use.kind === "escape") escapes = true;
    else if (use.kind === "query") isQueried = true;
    else if (use.kind === "reshape" || use.kind === "replace" || (use.kind === "write" && !use.keys?.every(isKnown)))
      isReshaped = true;
    else if (!use.keys) lookups.push(use.node);
    else if (use.kind === "write") for (const key of use.keys) written.add(key);
    else if (use.keys.length > 1 && (!use.keys.every(isKnown) || expectsMiss(program, use.node)))
      lookups.push(use.node);
    else if (use.keys[0] !== undefined && use.keys.length === 1) reads.push({ node: use.node, key: use.keys[0] });
    if (!hasFunctions && (isReshaped || lookups.slice(-1).some((lookup) => !mayBeKeyOfObject(program, lookup))))
      return undefined;
  }

  const strays = reads.filter(({ key }) => !isKnown(key));
  const isMeant = ({ node, key }: { node: ts.Node; key: string }): boolean =>
    escapes || wide.getProperty(key) !== undefined || isProbe(node, key, members.keys());
  const isDictionary =
    isReshaped || strays.some(isMeant) || lookups.some((lookup) => !isQueried || !mayBeKeyOfObject(program, lookup));
  const calls = reads
    .filter(({ key }) => members.has(key) && !written.has(key))
    .flatMap(({ node, key }) => getCallsOfRead(program, node).map((call) => ({ call, member: members.get(key) })));
  if (isDictionary && !calls.some(({ call, member }) => member && mayBeWrong(checker, call, member))) return undefined;

  return {
    isDictionary,
    escapes,
    classify(error) {
      const wrong = calls.findLast(({ call }) => isWrongCall(checker, call, error));
      if (wrong) return { node: wrong.call.expression, isCertain: true };
      const stray = isDictionary ? undefined : strays.find(({ node }) => isMissingMember(node, error));
      return stray && { node: stray.node, isCertain: false };
    },
  };
}

function* chain<Item>(...sources: Iterable<Item>[]): Generator<Item> {
  for (const source of sources) yield* source;
}

/** In a method, `this` keeps the wide type after the rewrite, so the compiler would miss what it adds or removes. */
function* findChangesThroughThis(program: ts.Program, literals: readonly ts.ObjectLiteralExpression[]): Generator<Use> {
  const isThis = (node: ts.Node): node is ts.ThisExpression => node.kind === ts.SyntaxKind.ThisKeyword;
  for (const literal of literals) {
    for (const node of literal.getText().includes("this") ? findAll(literal, isThis) : []) {
      const method = ts.findAncestor(node, (outer) => ts.isFunctionLike(outer) && !ts.isArrowFunction(outer));
      if (method?.parent !== literal && method?.parent.parent !== literal) continue;
      for (const use of findUsesOfValue(program, node)) {
        if (use.kind === "write") yield { kind: "escape", node };
        if (use.kind !== "read" || !use.keys) yield use;
      }
    }
  }
}

/** A key of type `keyof typeof table` is any string today, but one of the known keys after the rewrite. */
function mayBeKeyOfObject(program: ts.Program, lookup: ts.Node): boolean {
  if (!ts.isElementAccessExpression(lookup) || expectsMiss(program, lookup)) return false;
  const key = lookup.argumentExpression;
  if (ts.isAsExpression(key)) return false;
  const declaration = program.getTypeChecker().getSymbolAtLocation(key)?.valueDeclaration;
  const written = declaration && (declaration as { type?: ts.TypeNode }).type;
  if (written) return ts.isTypeReferenceNode(written) || ts.isTypeOperatorNode(written) || ts.isUnionTypeNode(written);
  return !(declaration && ts.isVariableDeclaration(declaration) && ts.isForInStatement(declaration.parent.parent));
}

/** A cheap guess that spares a dictionary the trial unless one of its calls looks wrong. */
function mayBeWrong(checker: ts.TypeChecker, call: Call, member: ts.Symbol): boolean {
  if (!isLooselyChecked(checker, call)) return false;
  const type = checker.getTypeOfSymbol(member);
  const [signature, overload] = ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures();
  const given = call.arguments ?? [];
  if (!signature || overload || given.length !== signature.parameters.length) return true;
  return given.some((argument, index) => {
    const expected = getParameterType(checker, signature, index);
    return !expected || !checker.isTypeAssignableTo(checker.getTypeAtLocation(argument), expected);
  });
}
