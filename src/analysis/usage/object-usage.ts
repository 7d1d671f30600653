// Sums up the uses of an object whose keys are all known.
import ts from "typescript";
import { findAll, findSelves } from "../../compiler/syntax.js";
import { lazy } from "../../utils/memoize.js";
import { findNearMiss } from "../../utils/near-misses.js";
import { getLiterals } from "../types/object-literals.js";
import { getParameterType, isCallable, isNullable } from "../types/predicates.js";
import { expectsMiss, mayBeMeantToMiss } from "./absence-tests.js";
import type { BugClassifier } from "./bug-classifier.js";
import { type Call, findMissingRead, findWrongCall, getCallsOfRead, isLooselyChecked } from "./hidden-bugs.js";
import { mayChangeMember, writesOtherType } from "./nested-writes.js";
import { findUsesOfValue, type Use } from "./uses.js";

export interface ObjectUsage extends BugClassifier {
  /** The object is a real dictionary, and only a wrong call of a known member is worth a report. */
  isDictionary: boolean;
  /** Code that cannot be followed may write to it, or to an object inside it. */
  escapes: boolean;
  mayHideCertainBug: boolean;
}

interface Subject {
  wide: ts.Type;
  literals: readonly ts.Expression[];
  uses: Iterable<Use>;
}

interface Read {
  node: ts.Node;
  key: string;
  isOneOfSeveral?: boolean;
}

/** How the object is used, or nothing if it is a dictionary and hides no bug. That answer must be the cheapest. */
export function getObjectUsage(program: ts.Program, { wide, literals, uses }: Subject): ObjectUsage | undefined {
  const checker = program.getTypeChecker();
  const members = new Map(
    literals
      .flatMap((literal) => checker.getTypeAtLocation(literal).getProperties())
      .map((member) => [member.name, member]),
  );
  const isKnown = (key: string): boolean => members.has(key) || key in Object.prototype;
  const hasFunctions = [...members.values()].some((member) => isCallable(checker.getTypeOfSymbol(member)));

  // In another function, the compiler checks a write against that function's type for the object.
  const fits = (write: ts.Node, keys: readonly string[] | undefined): boolean =>
    keys?.every((key) => {
      const member = members.get(key);
      return member ? !writesOtherType(checker, write, member) : isKnown(key);
    }) ?? false;

  const reads: Read[] = [];
  const written = new Set<string>();
  const passages: Use[] = [];
  const lookups: ts.Node[] = [];
  let [isReshaped, escapes, isQueried] = [false, false, false];
  for (const use of chain(uses, findChangesThroughThis(program, literals))) {
    if (use.kind === "list" || use.kind === "read") passages.push(use);
    if (use.kind === "list" || use.kind === "share") continue;
    // `typeof table.key` needs that key as much as a read does.
    if (use.kind === "query" && ts.isQualifiedName(use.node.parent) && use.node.parent.left === use.node)
      reads.push({ node: use.node.parent, key: use.node.parent.right.text, isOneOfSeveral: true });
    if (use.kind === "escape") escapes = true;
    else if (use.kind === "query") isQueried = true;
    else if (use.kind === "reshape" || use.kind === "replace" || (use.kind === "write" && !fits(use.node, use.keys)))
      isReshaped = true;
    else if (!use.keys) lookups.push(use.node);
    else if (use.kind === "write") for (const key of use.keys) written.add(key);
    else if (use.keys.length > 1 && (!use.keys.every(isKnown) || expectsMiss(program, use.node)))
      lookups.push(use.node);
    else if (use.keys[0] !== undefined && use.keys.length === 1) reads.push({ ...use, key: use.keys[0] });
    const isLookedUp = lookups.slice(-1).some((lookup) => !mayBeKeyOfObject(program, lookup));
    if (!hasFunctions && (isReshaped || isLookedUp)) return undefined;
  }
  escapes ||= passages.some((use) => mayChangeMember(program, [...members.values()], use));

  // A key that unseen code may add, that another object may have, or that the type allows to be absent, is a mistake only as a near miss.
  const mayBeAbsent = escapes || isNullable(wide.getStringIndexType() ?? wide);
  const getAllKeys = lazy(() =>
    literals
      .flatMap((literal) => findAll(literal, ts.isObjectLiteralElementLike))
      .flatMap(({ name }) => (name && "text" in name ? name.text : [])),
  );
  const isMeant = ({ node, key, isOneOfSeveral }: Read): boolean => {
    const known = [...members.keys(), ...getAllKeys()].filter((other) => other !== key);
    return (
      wide.getProperty(key) !== undefined ||
      (mayBeAbsent || isOneOfSeveral ? findNearMiss(key, known) === undefined : mayBeMeantToMiss(node, key, known))
    );
  };
  const isDictionary =
    isReshaped ||
    reads.some((read) => !isKnown(read.key) && isMeant(read)) ||
    lookups.some((lookup) => !isQueried || !mayBeKeyOfObject(program, lookup));
  const calls = reads
    .filter(({ key }) => members.has(key) && !written.has(key))
    .flatMap(({ node, key }) => getCallsOfRead(program, node).map((call) => ({ call, member: members.get(key) })));
  const mayHideCertainBug = calls.some(({ call, member }) => member && mayBeWrong(checker, call, member));
  if (isDictionary && !mayHideCertainBug) return undefined;

  const isDirect = (call: ts.Node): boolean => calls.some((known) => known.call === call);
  return {
    isDictionary,
    escapes,
    mayHideCertainBug,
    classify(error) {
      const wrong = findWrongCall(checker, error, isDirect);
      if (wrong && (isDirect(wrong.call) || written.size === 0))
        return { node: wrong.callee, isCertain: isDirect(wrong.call) };
      const unknownRead = isDictionary ? undefined : findMissingRead(checker, error);
      const isOverwritten = unknownRead && !reads.some(({ node }) => node === unknownRead.node) && written.size > 0;
      return unknownRead && !isOverwritten && !isMeant(unknownRead)
        ? { node: unknownRead.node, isCertain: false }
        : undefined;
    },
  };
}

function* chain<Item>(...sources: Iterable<Item>[]): Generator<Item> {
  for (const source of sources) yield* source;
}

/** In a method, `this` keeps the wide type after the rewrite, so the compiler would miss what it adds or removes. */
export function* findChangesThroughThis(program: ts.Program, literals: readonly ts.Expression[]): Generator<Use> {
  for (const node of literals.flatMap(getWrittenLiterals).flatMap(findSelves)) {
    for (const use of findUsesOfValue(program, node)) {
      if (use.kind === "write") yield { kind: "escape", node };
      if (use.kind === "read" ? !use.keys : use.kind !== "list" && use.kind !== "share") yield use;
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
  if (written) return !ts.isToken(written);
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

/** A literal, or those that a call is given. */
function getWrittenLiterals(value: ts.Expression): ts.ObjectLiteralExpression[] {
  const call = ts.isAwaitExpression(value) ? value.expression : value;
  return [...(ts.isCallExpression(call) ? call.arguments : [value])].flatMap((each) => getLiterals(each) ?? []);
}
