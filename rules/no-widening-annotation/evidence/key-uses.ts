// Whether existing code would gain a check if an object's keys were known. It compiles nothing.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { ELEMENT, getUsesAt, type Step } from "../../../src/analysis/usage/nested-uses.js";
import { findReferences, getReferenceExpression } from "../../../src/analysis/usage/references.js";
import { findUsesOfValue, type Use } from "../../../src/analysis/usage/uses.js";
import { getCallOf, isAccess } from "../../../src/compiler/syntax.js";
import { findNearMiss } from "../../../src/utils/near-misses.js";
import { getKeyRole } from "./generic-calls.js";

/** How many literals, results and calls an object is followed through. */
const MOST_HOPS = 4;

/** A value whose inferred type holds the object at `path`. */
interface Holder {
  value: ts.Node;
  path: readonly Step[];
}

/** Whether code reads a key of the object at `path`, or a type or a generic function takes its keys. */
export function usesKeys(
  program: ts.Program,
  uses: Iterable<Use>,
  path: readonly Step[],
  keys: readonly string[],
  hops = 0,
): boolean {
  const [step, ...rest] = path;
  for (const use of uses) {
    if (use.kind === "query") return true;
    const inner = step === undefined ? [use] : getUsesAt(program, [use], [step]);
    if (inner[0] !== use) {
      if (usesKeys(program, inner, rest, keys, hops)) return true;
    } else if (use.kind === "escape" || use.kind === "share") {
      const holders = hops < MOST_HOPS ? findHolders(program, { value: use.node, path }) : [];
      const isUsed = ({ value, path: at }: Holder): boolean =>
        usesKeys(program, findUsesOfValue(program, value), at, keys, hops + 1);
      if (holders === "checks" || holders.some(isUsed)) return true;
    } else if (step === undefined && readsKey(use, hops > 0 ? keys : undefined)) {
      return true;
    }
  }
  return false;
}

/** What holds the object may have other keys too, so there a read counts only if it is of one of `own`, or nearly so. */
function readsKey(use: Use, own: readonly string[] | undefined): boolean {
  if (use.kind !== "read" && use.kind !== "write") return false;
  const isRead =
    use.kind === "read" || (isAccess(use.node) && tsutils.getAccessKind(use.node) & tsutils.AccessKind.Read);
  const counts = (key: string): boolean => (own ? findNearMiss(key, own) !== undefined : !(key in Object.prototype));
  return Boolean(isRead) && use.keys?.some(counts) === true;
}

/** Where the type of a value goes by inference, or `"checks"` if generic code takes its keys there. */
function findHolders(program: ts.Program, { value, path }: Holder): Holder[] | "checks" {
  const { parent } = value;
  if (ts.isSpreadAssignment(parent)) return [{ value: parent.parent, path }];
  if (ts.isArrayLiteralExpression(parent)) return [{ value: parent, path: [ELEMENT, ...path] }];
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return "text" in parent.name ? [{ value: parent.parent, path: [parent.name.text, ...path] }] : [];
  if (ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent))
    return getKeyRole(program, parent.parent.parent.parent, 0) === "checks" ? "checks" : [];
  if (ts.isCallOrNewExpression(parent)) {
    const index = parent.arguments?.indexOf(value as ts.Expression) ?? -1;
    const role = index < 0 ? "ignores" : getKeyRole(program, parent, index);
    return role === "checks" ? role : role === "returns" ? [{ value: parent, path }] : [];
  }
  return findResults(program, value).map((result) => ({ value: result, path }));
}

/** The calls of the function, or the reads of the getter, whose result is inferred from a value. */
function findResults(program: ts.Program, { parent }: ts.Node): ts.Node[] {
  const owner =
    ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? ts.findAncestor(parent, ts.isFunctionLike) : undefined;
  if (!owner || owner.type) return [];
  // As in `useMemo(() => table)`.
  if (ts.isCallExpression(owner.parent)) return [owner.parent];
  const { name } = (ts.isExpression(owner) ? owner.parent : owner) as ts.NamedDeclaration;
  const mentions = name && ts.isMemberName(name) ? [...findReferences(program, name)].map(getReferenceExpression) : [];
  return ts.isGetAccessor(owner) ? mentions : mentions.flatMap((mention) => getCallOf(mention) ?? []);
}
