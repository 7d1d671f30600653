// From the uses of an object or a list to those of a part of it.
import ts from "typescript";
import { getCallOf, isAccess } from "../../compiler/syntax.js";
import type { Call } from "./hidden-bugs.js";
import { findUsesOfValue, followBinding, type Use } from "./uses.js";

/** Any element of a list. */
export const ELEMENT = 0;
/** Any member of a dictionary. */
export const ENTRY = 1;
export type Step = string | typeof ELEMENT | typeof ENTRY;

const VISITORS = /^(?:map|flatMap|forEach|filter|find|findIndex|findLast|findLastIndex|some|every)$/;
const SORTERS = /^(?:sort|toSorted)$/;
const PICKERS = /^(?:at|find|findLast)$/;
const COPIERS = /^(?:filter|slice|sort|toSorted|reverse|toReversed)$/;

/** The uses of what lies at `path`, from those of the whole. */
export function getUsesAt(program: ts.Program, uses: readonly Use[], [step, ...rest]: readonly Step[]): Use[] {
  if (step === undefined) return [...uses];
  const follow = (use: Use): Use[] => {
    const { node } = use;
    if (use.kind === "list")
      return getUsesAt(program, [...findUsesOfValue(program, node)], use.isEntries ? [ELEMENT, "1"] : [ELEMENT]);
    const spilt = step === ELEMENT && use.kind === "escape" ? followIteration(node.parent) : undefined;
    if (spilt) return spilt;
    if (use.kind !== "read" && use.kind !== "write") return [use];
    const [key = ""] = use.keys ?? [];
    if (step === ELEMENT && !/^\d*$/.test(key)) return followMethod(key, getCallOf(node));
    if (typeof step === "string" && use.keys?.includes(step) === false) return [];
    if (use.kind === "write") return [{ kind: "replace", node }];
    if (ts.isBindingElement(node)) return [...followBinding(program, node.name)];
    return isAccess(node) ? [...findUsesOfValue(program, node)] : [];
  };
  const followIteration = (user: ts.Node): Use[] | undefined => {
    if (ts.isForOfStatement(user) && ts.isVariableDeclarationList(user.initializer))
      return user.initializer.declarations.flatMap(({ name }) => [...followBinding(program, name)]);
    const isCopy = ts.isSpreadElement(user) && ts.isArrayLiteralExpression(user.parent);
    return isCopy && user.parent.elements.length === 1
      ? [...findUsesOfValue(program, user.parent)].flatMap(follow)
      : undefined;
  };
  const followMethod = (name: string, call: Call | undefined): Use[] => {
    if (!call) return [];
    const [callback] = call.arguments ?? [];
    const takers = name.startsWith("reduce") ? [1] : SORTERS.test(name) ? [0, 1] : VISITORS.test(name) ? [0] : [];
    const visits = takers.flatMap((index): Use[] => {
      if (!callback || !ts.isFunctionLike(callback)) return callback ? [{ kind: "escape", node: call }] : [];
      const element = callback.parameters[index];
      return element ? [...followBinding(program, element.name)] : [];
    });
    const result = PICKERS.test(name) || COPIERS.test(name) ? [...findUsesOfValue(program, call)] : [];
    return [...visits, ...(COPIERS.test(name) ? result.flatMap(follow) : result)];
  };
  return getUsesAt(program, uses.flatMap(follow), rest);
}
