// Finds parameters that take less than the interface or the base promises. Methods are compared in both directions.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getParameterType, hasOwnStructure, isAny, isOptional, isPublic } from "../../src/analysis/types/predicates.js";
import type { Bug, PlacedError } from "../../src/analysis/usage/bug-classifier.js";
import { findReferences, getReferenceExpression } from "../../src/analysis/usage/references.js";
import { getCallOf, getNodeAt } from "../../src/compiler/syntax.js";
import { insertAfter, replace } from "../../src/edits/edit.js";
import { type Proposal, suggest } from "../../src/edits/rewrite.js";
import { quoted } from "../../src/edits/style.js";
import { printType } from "../../src/fixes/print-types.js";
import { printByName } from "../../src/fixes/print-types.js";
import { type Implementation, isUsed, type Promised } from "./implementations.js";

export interface NarrowedParameter {
  implementation: Implementation;
  promised: Promised;
  parameter: ts.ParameterDeclaration & { type: ts.TypeNode };
  /** The type that callers may pass, and those of its options that the parameter does not take. */
  wanted: ts.Type;
  rejected: readonly ts.Type[];
  /** Those of them of which it takes no subtype either. */
  dropped: readonly ts.Type[];
}

export function findNarrowedParameters(checker: ts.TypeChecker, implementation: Implementation): NarrowedParameter[] {
  const { parameters, promises } = implementation;
  return parameters.flatMap((parameter, index) => {
    if (!parameter.type) return [];
    const written = checker.getTypeFromTypeNode(parameter.type);
    const mayBeLeftOut = (parameter.questionToken ?? parameter.initializer) !== undefined;
    const found = promises.flatMap((promised) =>
      promised.signatures.flatMap((signature) => {
        const wanted = getPromisedType(checker, signature, index, parameter.dotDotDotToken !== undefined);
        if (!wanted) return [];
        // A list takes less if its elements do.
        const isList = checker.isArrayType(written) && checker.isArrayType(wanted);
        const [own = written, given = wanted] = isList
          ? [written.getNumberIndexType(), wanted.getNumberIndexType()]
          : [];
        if (given === own || isAny(given) || isAny(own) || !checker.isTypeAssignableTo(own, given)) return [];
        const rejected = tsutils
          .unionConstituents(given)
          .filter(
            (option) =>
              !(option.flags & ts.TypeFlags.Undefined && mayBeLeftOut) && !checker.isTypeAssignableTo(option, own),
          );
        const dropped = rejected.filter(
          (option) => !tsutils.unionConstituents(own).some((each) => checker.isTypeAssignableTo(each, option)),
        );
        return rejected.length > 0 && compiles(checker, implementation, promised)
          ? [
              {
                implementation,
                promised,
                parameter: parameter as NarrowedParameter["parameter"],
                wanted,
                rejected,
                dropped,
              },
            ]
          : [];
      }),
    );
    return found.sort((left, right) => right.dropped.length - left.dropped.length).slice(0, 1);
  });
}

/** The type of a parameter with a default lacks the `undefined` that callers may pass. */
function getPromisedType(
  checker: ts.TypeChecker,
  signature: ts.Signature,
  index: number,
  isRest: boolean,
): ts.Type | undefined {
  const symbol = signature.parameters[index];
  const declaration = symbol?.valueDeclaration;
  if (isRest)
    return declaration && ts.isParameter(declaration) && declaration.dotDotDotToken
      ? checker.getTypeOfSymbol(symbol)
      : undefined;
  const type = getParameterType(checker, signature, index);
  const hasDefault = declaration && ts.isParameter(declaration) && declaration.initializer;
  return type && hasDefault ? checker.getNullableType(type, ts.TypeFlags.Undefined) : type;
}

/** Against a function type, the compiler rejects the method by itself. */
function compiles(checker: ts.TypeChecker, { name }: Implementation, { member }: Promised): boolean {
  return checker.isTypeAssignableTo(checker.getTypeAtLocation(name), checker.getTypeOfSymbol(member));
}

/** Gives the parameter the promised type. */
export function proposePromisedType(checker: ts.TypeChecker, narrowed: NarrowedParameter): Proposal<"widen"> {
  const { parameter, implementation, wanted, rejected } = narrowed;
  const later = implementation.parameters.slice(implementation.parameters.indexOf(parameter) + 1);
  const canBeOptional =
    ts.isIdentifier(parameter.name) &&
    !checker.isArrayType(wanted) &&
    rejected.every(({ flags }) => flags & ts.TypeFlags.Undefined) &&
    later.every((each) => each.questionToken ?? each.initializer ?? each.dotDotDotToken);
  const edit = canBeOptional
    ? insertAfter(parameter.name, "?")
    : replace(parameter.type, printPromisedType(checker, narrowed));
  // With no subject, only the edited statement is compiled.
  return suggest("widen", [edit], []);
}

function printPromisedType(
  checker: ts.TypeChecker,
  { parameter, implementation, promised, wanted, rejected, dropped }: NarrowedParameter,
): string {
  const named = printByName(checker, wanted, parameter);
  if (named !== undefined && !/\{|=>/.test(named)) return named;
  const added = dropped.map((type) => printByName(checker, type, parameter));
  const own = parameter.type.getText();
  if (!checker.isArrayType(wanted) && dropped.length === rejected.length && added.every(Boolean))
    return [
      ts.isFunctionOrConstructorTypeNode(parameter.type) || ts.isConditionalTypeNode(parameter.type) ? `(${own})` : own,
      ...added,
    ].join(" | ");
  const { written, member, signatures } = promised;
  if (!written || parameter.dotDotDotToken || signatures.length > 1 || !isPublic(member))
    return printType(checker, wanted, parameter, ts.TypeFormatFlags.UseFullyQualifiedType);
  const method = `${written.getText()}[${quoted(parameter.getSourceFile(), member.name)}]`;
  return `Parameters<${isOptional(member) ? `NonNullable<${method}>` : method}>[${String(implementation.parameters.indexOf(parameter))}]`;
}

/** An error shows a bug if it lies in the method's body, or in the pattern that takes the parameter apart. */
export function classifyBodyError(
  { implementation, parameter }: NarrowedParameter,
  { file, position }: PlacedError,
): Bug | undefined {
  const isIn = (node: ts.Node): boolean =>
    node.getSourceFile() === file && node.getStart() <= position && position < node.end;
  const isInPattern = !ts.isIdentifier(parameter.name) && isIn(parameter.name);
  return isIn(implementation.method.body) || isInPattern
    ? { node: getNodeAt(file, position), isCertain: true }
    : undefined;
}

/** Whether all callers are in sight, as those of a project's protected method are, and none passes what the parameter drops. */
function isNeverGivenDropped(program: ts.Program, { promised, implementation, parameter }: NarrowedParameter): boolean {
  const checker = program.getTypeChecker();
  const name = ts.getNameOfDeclaration(promised.member.valueDeclaration);
  if (!name || !ts.isIdentifier(name) || isPublic(promised.member) || name.getSourceFile().isDeclarationFile)
    return false;
  const [own, index] = [checker.getTypeFromTypeNode(parameter.type), implementation.parameters.indexOf(parameter)];
  const given = [...findReferences(program, name)].map(
    (reference) => getCallOf(getReferenceExpression(reference))?.arguments?.[index],
  );
  return (
    given.length > 0 &&
    given.every((value) => value && checker.isTypeAssignableTo(checker.getTypeAtLocation(value), own))
  );
}

const MOST_FORGOTTEN = 4;

/** To pick a few of many object types, as a handler does of all events, is like narrowing to a subclass: it is meant. */
function picksFewOfMany({ wanted, dropped }: NarrowedParameter): boolean {
  const objects = dropped.filter(hasOwnStructure).length;
  return (
    objects === dropped.length && objects > MOST_FORGOTTEN && objects * 2 > tsutils.unionConstituents(wanted).length
  );
}

/** Whether it is worth compiling the body with the promised type. */
export function mayDoHarm(program: ts.Program, narrowed: NarrowedParameter): boolean {
  return (
    narrowed.dropped.length > 0 &&
    isUsed(narrowed.parameter) &&
    !picksFewOfMany(narrowed) &&
    !isNeverGivenDropped(program, narrowed)
  );
}
