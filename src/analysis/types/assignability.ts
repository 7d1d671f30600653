// Explains why one type is not assignable to another, as far as index signatures have to do with it.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import {
  coversKey,
  getIndexSignatures,
  getParameterType,
  getSameProperty,
  isAny,
  isArrayOrTuple,
  isCallable,
  isOptional,
  isPublic,
} from "./predicates.js";
import { WalkLimit } from "./walk.js";

/** An interface or class that would fit `target` if it had the implicit index signature of a type alias. */
export interface Blocker {
  type: ts.Type;
  symbol: ts.Symbol;
  target: ts.Type;
}

/** A member whose type an index signature does not admit. */
export interface Misfit {
  owner: ts.Type;
  member: ts.Symbol;
  expected: ts.Type;
}

export interface Obstacles {
  blockers: Blocker[];
  misfits: Misfit[];
  /** The type parameters whose constraints ask for the signature. */
  constrained: ts.TypeParameter[];
  /** Something else stands in the way too. */
  hasOther: boolean;
}

const MAX_DEPTH = 12;
const MAX_STEPS = 3000;
const NONE: Obstacles = { blockers: [], misfits: [], constrained: [], hasOther: false };
const OTHER: Obstacles = { ...NONE, hasOther: true };

export function mergeObstacles(parts: readonly Obstacles[]): Obstacles {
  return {
    blockers: [...new Set(parts.flatMap(({ blockers }) => blockers))],
    misfits: [...new Set(parts.flatMap(({ misfits }) => misfits))],
    constrained: [...new Set(parts.flatMap(({ constrained }) => constrained))],
    hasOther: parts.some(({ hasOther }) => hasOther),
  };
}

/** Whether missing signatures are all that stands in the way. */
export function isCurable({ blockers, misfits, hasOther }: Obstacles): boolean {
  return blockers.length > 0 && misfits.length === 0 && !hasOther;
}

/** Of several ways to be assignable, the one that comes closest. */
export function pickClosest<Option>(
  options: readonly Option[],
  getObstacles: (option: Option) => Obstacles,
): Option | undefined {
  const distance = (option: Option): number => {
    const { blockers, misfits, hasOther } = getObstacles(option);
    return (hasOther ? (blockers.length > 0 ? 2 : 4) : 0) + (misfits.length > 0 ? 1 : 0);
  };
  return options.toSorted((left, right) => distance(left) - distance(right))[0];
}

/** A promise, a collection or a built-in with methods keeps its data out of its keys, so the compiler is right to object. */
function isOpaque(type: ts.Type): boolean {
  const isBuiltInMethod = (member: ts.Symbol): boolean =>
    (member.flags & ts.SymbolFlags.Method) !== 0 &&
    /\/lib\.[\w.]+\.d\.ts$/.test(member.declarations?.[0]?.getSourceFile().fileName ?? "");
  return type.getProperties().some((member) => member.name === "then" || isBuiltInMethod(member));
}

/** `interface JsonArray extends Array<Json> {}`, as recursive types were once written. */
function isNamedList(checker: ts.TypeChecker, type: ts.Type): boolean {
  return type.getBaseTypes()?.some((base) => checker.isArrayType(base)) === true;
}

/** With `onlyIfCurable` the search ends at the first obstacle of another kind, which spares it the rest of a large type. */
export function findObstacles(
  checker: ts.TypeChecker,
  source: ts.Type,
  target: ts.Type,
  onlyIfCurable = false,
): Obstacles {
  const known = new Map<ts.Type, Map<ts.Type, Obstacles>>();
  const limit = new WalkLimit(MAX_DEPTH, MAX_STEPS);

  function explain(from: ts.Type, to: ts.Type): Obstacles {
    const results = known.get(from) ?? new Map<ts.Type, Obstacles>();
    const result = results.get(to);
    if (result) return result;
    if (checker.isTypeAssignableTo(from, to)) return NONE;
    known.set(from, results.set(to, NONE));
    const obstacles = limit.descend(() => explainUnseen(from, to)) ?? OTHER;
    results.set(to, obstacles);
    return obstacles;
  }

  function explainUnseen(from: ts.Type, to: ts.Type): Obstacles {
    if (from.isUnion()) return mergeObstacles(from.types.map((member) => explain(member, to)));
    if (to.isUnion())
      return (
        pickClosest(
          to.types.map((member) => explain(from, member)),
          (option) => option,
        ) ?? OTHER
      );
    if (to.isIntersection()) return mergeObstacles(to.types.map((member) => explain(from, member)));
    if (to.flags & ts.TypeFlags.Instantiable) {
      // A callee's type parameter takes whatever meets its constraint.
      const constraint = checker.getBaseConstraintOfType(to);
      const obstacles = constraint && constraint !== to ? explain(from, constraint) : NONE;
      const asksForIt =
        to.flags & ts.TypeFlags.TypeParameter && obstacles.blockers.some((blocker) => blocker.target === constraint);
      return asksForIt ? { ...obstacles, constrained: [to, ...obstacles.constrained] } : obstacles;
    }
    if (from.flags & ts.TypeFlags.Instantiable) {
      const constraint = checker.getBaseConstraintOfType(from);
      return constraint && constraint !== from ? explain(constraint, to) : OTHER;
    }
    const isObject = (type: ts.Type): boolean => tsutils.intersectionConstituents(type).some(tsutils.isObjectType);
    return isObject(from) && isObject(to) ? explainObjects(from, to) : OTHER;
  }

  function explainObjects(from: ts.Type, to: ts.Type): Obstacles {
    if (tsutils.isTypeReference(from) && tsutils.isTypeReference(to) && from.target === to.target) {
      const [given, wanted] = [checker.getTypeArguments(from), checker.getTypeArguments(to)];
      const pairs = given
        .slice(0, from.target.typeParameters?.length)
        .map((type, index) => explainEitherWay(type, wanted[index]));
      const obstacles = mergeObstacles(pairs);
      if (obstacles.blockers.length > 0 || isArrayOrTuple(checker, to)) return obstacles;
    }
    if (isArrayOrTuple(checker, to) || (isArrayOrTuple(checker, from) && isNamedList(checker, to))) {
      const [given, wanted] = [from.getNumberIndexType(), to.getNumberIndexType()];
      return isArrayOrTuple(checker, from) && given && wanted ? explain(given, wanted) : OTHER;
    }
    const pairs = to.getProperties().map((wanted) => ({ wanted, given: getSameProperty(checker, from, wanted) }));
    if (pairs.some(({ wanted, given }) => !given && !isOptional(wanted))) return OTHER;
    const members: Obstacles[] = [];
    for (const { wanted, given } of pairs) {
      const obstacles = given ? explain(checker.getTypeOfSymbol(given), checker.getTypeOfSymbol(wanted)) : NONE;
      if (onlyIfCurable && obstacles.hasOther) return OTHER;
      members.push(obstacles);
    }
    return mergeObstacles([
      ...members,
      ...getIndexSignatures(checker, to).map((signature) => explainSignature(from, to, signature)),
      ...to.getCallSignatures().map((wanted) => explainCall(from.getCallSignatures().at(-1), wanted)),
      ...to.getConstructSignatures().map((wanted) => explainCall(from.getConstructSignatures().at(-1), wanted)),
    ]);
  }

  function explainEitherWay(given: ts.Type, wanted = given): Obstacles {
    const forward = explain(given, wanted);
    if (!forward.hasOther && forward !== NONE) return forward;
    const backward = explain(wanted, given);
    return backward.blockers.length > 0 ? backward : forward;
  }

  function explainCall(given: ts.Signature | undefined, wanted: ts.Signature): Obstacles {
    if (!given) return OTHER;
    const parameters = given.parameters.map((_, index) => {
      const [taken, passed] = [getParameterType(checker, given, index), getParameterType(checker, wanted, index)];
      return taken && passed ? explainEitherWay(passed, taken) : NONE;
    });
    if (onlyIfCurable && parameters.some(({ hasOther }) => hasOther)) return OTHER;
    const result = wanted.getReturnType();
    return mergeObstacles([
      ...parameters,
      result.flags & ts.TypeFlags.Void ? NONE : explain(given.getReturnType(), result),
    ]);
  }

  function explainSignature(from: ts.Type, to: ts.Type, { keyType, type: expected }: ts.IndexInfo): Obstacles {
    if (isAny(expected) && to.getStringIndexType()) return NONE;
    const own = checker.getIndexInfosOfType(from).find((signature) => isApplicable(signature.keyType, keyType));
    if (own) return explain(own.type, expected);
    if (isCallable(from) || isOpaque(from)) return OTHER;
    const blockers = tsutils.intersectionConstituents(from).flatMap((type): Blocker[] => {
      const symbol = type.getSymbol();
      return symbol && symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class)
        ? [{ type, symbol, target: to }]
        : [];
    });
    const members = from.getProperties().filter((member) => isPublic(member) && coversKey(keyType, member));
    return mergeObstacles([{ ...NONE, blockers }, ...members.map((member) => explainMember(from, member, expected))]);
  }

  function explainMember(owner: ts.Type, member: ts.Symbol, expected: ts.Type): Obstacles {
    const options = tsutils.unionConstituents(checker.getTypeOfSymbol(member));
    const present = options.filter((type) => !(isOptional(member) && type.flags & ts.TypeFlags.Undefined));
    const obstacles = mergeObstacles(present.map((type) => explain(type, expected)));
    // A class instance in a JSON type lacks a signature too, but its methods are no JSON: the member itself is at fault.
    const hasMethods = obstacles.misfits.some(
      (misfit) => isCallable(checker.getTypeOfSymbol(misfit.member)) && misfit.member.flags & ts.SymbolFlags.Method,
    );
    return obstacles.hasOther || (hasMethods && !isCallable(expected))
      ? { ...NONE, misfits: [{ owner, member, expected }] }
      : obstacles;
  }

  function isApplicable(own: ts.Type, wanted: ts.Type): boolean {
    return (
      checker.isTypeAssignableTo(wanted, own) ||
      ((own.flags & ts.TypeFlags.String) !== 0 && (wanted.flags & ts.TypeFlags.Number) !== 0)
    );
  }

  return explain(source, target);
}
