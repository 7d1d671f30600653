// Where a literal lies inside another value, and the type that stands at that place in another type.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { isEmpty } from "./predicates.js";

export const ANY_ELEMENT = 0;
export const AWAITED = 1;
export const RESULT = 2;

/** From a value to a part of it: a member by its name, an element, what a promise gives, or what a function returns. */
export type Path = readonly (string | typeof ANY_ELEMENT | typeof AWAITED | typeof RESULT)[];

const OPEN = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Instantiable;

/** The object types that `type` has at `path`. Nothing, if it may take any object there. */
export function getTypesAt(checker: ts.TypeChecker, type: ts.Type, [step, ...rest]: Path): ts.Type[] | undefined {
  const options = tsutils.unionConstituents(type);
  if (tsutils.typeConstituents(type).some(({ flags }) => flags & OPEN)) return undefined;
  const objects = options.filter((option) => tsutils.intersectionConstituents(option).every(tsutils.isObjectType));
  if (
    objects.some((option) => isEmpty(checker, option) || /^(?:Object|Function)$/.test(option.getSymbol()?.name ?? ""))
  )
    return undefined;
  if (step === undefined) return objects;
  const parts = objects
    .flatMap((option) => getParts(checker, option, step))
    .map((part) => getTypesAt(checker, part, rest));
  return parts.length > 0 && parts.every((part) => part !== undefined) ? [...new Set(parts.flat())] : undefined;
}

function getParts(checker: ts.TypeChecker, type: ts.Type, step: Path[number]): readonly ts.Type[] {
  if (step === RESULT) return type.getCallSignatures().map((signature) => signature.getReturnType());
  if (step === AWAITED) return [checker.getAwaitedType(type) ?? type];
  if (step === ANY_ELEMENT) {
    const isIterable = tsutils.isTypeReference(type) && /^(?:Async)?Iterable$/.test(type.getSymbol()?.name ?? "");
    const element = isIterable ? checker.getTypeArguments(type)[0] : type.getNumberIndexType();
    return element ? [element] : [];
  }
  const member = type.getProperty(step);
  return member
    ? [checker.getTypeOfSymbol(member)]
    : checker.getIndexInfosOfType(type).map((signature) => signature.type);
}

/** Whether the compiler inferred the type from the literal, so that it checks nothing. */
export function isInferredFromLiteral(type: ts.Type, literal: ts.Node): boolean {
  return type.getProperties().some(({ declarations }) => declarations?.some(({ parent }) => parent === literal));
}

const WRAPPINGS: readonly Path[] = [
  [],
  [ANY_ELEMENT],
  [AWAITED],
  [AWAITED, ANY_ELEMENT],
  ["value"],
  [RESULT],
  [RESULT, AWAITED],
];

/** Where the result of a generic call holds the literal, which its argument held at `path`. */
export function findInResult(checker: ts.TypeChecker, result: ts.Type, literal: ts.Node, path: Path): Path | undefined {
  for (let taken = 0; taken <= path.length && typeof path[taken - 1] !== "string"; taken += 1) {
    const found = WRAPPINGS.map((wrapping) => [...wrapping, ...path.slice(taken)]).find((each) =>
      getTypesAt(checker, result, each)?.some((type) => isInferredFromLiteral(type, literal)),
    );
    if (found) return found;
  }
  return undefined;
}
