import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { hasOwnStructure, isArrayOrTuple, isCallable } from "../../../analysis/types/predicates.js";
import { findWrittenTypes, getWrittenParts } from "../../../analysis/types/walk.js";
import { hasGenericKeys } from "../../../compiler/internals.js";
import { isStandardLibrary } from "../../../compiler/source-files.js";
import { someOf } from "../../../utils/collections.js";
import { boundsItself } from "./call-arguments.js";

/** What a signature, as it is declared, does with its type parameters. */
export class GenericSignature {
  private readonly checker: ts.TypeChecker;

  constructor(
    private readonly program: ts.Program,
    private readonly signature: ts.Signature,
  ) {
    this.checker = program.getTypeChecker();
  }

  /** Whether it takes several candidates from one argument's members, of which one is kept. A conditional result may too. */
  poolsMembers(declared: ts.Type): boolean {
    const hasPart = (root: ts.Type, test: (type: ts.Type) => boolean): boolean =>
      someOf(findWrittenTypes(this.checker, [root]), (type) => !type || test(type));
    return (
      hasPart(declared, (type) => this.infersFromSeveral(type)) ||
      hasPart(this.signature.getReturnType(), tsutils.isConditionalType)
    );
  }

  /** Whether another value is checked against what it infers from `declared`. One argument may hold both, as a pair does. */
  checksAgainst(
    declared: ts.Type,
    others: readonly ts.Type[],
    counts: (parameter: ts.Type) => boolean = () => true,
  ): boolean {
    const holders = [...findWrittenTypes(this.checker, [declared])].flatMap((type) =>
      type && hasOwnStructure(type) && !isCallable(type) ? [getFields(this.checker, type)] : [],
    );
    const shared = [...this.getMentioned(others), ...holders.flatMap((fields) => this.getRepeated(fields))];
    return this.getMentioned([declared]).some(
      (parameter) => counts(parameter) && (shared.includes(parameter) || boundsItself(this.checker, parameter)),
    );
  }

  /** The constraints, and the type of `this`, that are written with what it infers from `declared`. */
  getDependentConstraints(declared: ts.Type): ts.Type[] {
    const { typeParameters = [], thisParameter } = this.signature;
    const inferred = this.getMentioned([declared]);
    return [
      ...typeParameters.flatMap((parameter) => getWrittenParts(this.checker, parameter)),
      ...(thisParameter ? [this.checker.getTypeOfSymbol(thisParameter)] : []),
    ].filter((type) => this.getMentioned([type]).some((parameter) => inferred.includes(parameter)));
  }

  private getMentioned(types: readonly ts.Type[]): ts.Type[] {
    const parts = findWrittenTypes(this.checker, types);
    return (this.signature.typeParameters ?? []).filter((parameter) => parts.has(parameter) || parts.has(undefined));
  }

  private infersFromSeveral(type: ts.Type): boolean {
    if (!hasOwnStructure(type) || isArrayOrTuple(this.checker, type)) return false;
    // Those of the standard library, such as a promise, are taken by their type arguments.
    const members = type
      .getProperties()
      .filter(
        ({ valueDeclaration }) =>
          !valueDeclaration || !isStandardLibrary(this.program, valueDeclaration.getSourceFile()),
      )
      .map((member) => this.checker.getTypeOfSymbol(member));
    const entries = this.checker.getIndexInfosOfType(type).map((signature) => signature.type);
    return hasGenericKeys(type) || this.getMentioned(entries).length > 0 || this.getRepeated(members).length > 0;
  }

  /** The type parameters that more than one of the types mentions. */
  private getRepeated(types: readonly ts.Type[]): ts.Type[] {
    return types
      .flatMap((type) => this.getMentioned([type]))
      .filter((parameter, index, all) => all.indexOf(parameter) < index);
  }
}

/** The data in an object or a tuple. A library's methods all mention its type parameters. */
function getFields(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  if (isArrayOrTuple(checker, type)) return checker.getTypeArguments(type);
  return type
    .getProperties()
    .flatMap((field) => (field.flags & ts.SymbolFlags.Method ? [] : checker.getTypeOfSymbol(field)));
}
