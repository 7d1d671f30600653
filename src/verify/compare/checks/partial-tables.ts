// The one change that is allowed although it is no gain in precision: a table becomes `Partial`, and so its lookups may miss.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getSignatureFor, isOptional, resolveAlias } from "../../../analysis/types/predicates.js";
import { getModuleSymbol, isReadonlyProperty } from "../../../compiler/internals.js";
import { isDeclaredName, withReceiver } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import type { TypeIdentity } from "../types/identity.js";
import { PairMap } from "../types/type-facts.js";

export class PartialTables {
  private readonly tables = new PairMap<true>();

  constructor(
    private readonly trial: Trial,
    private readonly identity: TypeIdentity,
  ) {}

  /** Takes the types of a table, if each new member is what the index signature was, but for `undefined`. */
  admit(before: ts.Type, after: ts.Type): boolean {
    const [oldChecker, newChecker] = [this.trial.before.getTypeChecker(), this.trial.after.getTypeChecker()];
    const keepsEntry = (member: ts.Symbol): boolean => {
      const signature = getSignatureFor(oldChecker, before, member);
      return (
        signature !== undefined &&
        (!signature.isReadonly || isReadonlyProperty(member)) &&
        this.differsByUndefined(signature.type, newChecker.getTypeOfSymbol(member))
      );
    };
    const members = after.getProperties();
    const isPartial = before.getProperties().length === 0 && members.some(isOptional) && members.every(keepsEntry);
    if (isPartial) this.tables.set(before, after, true);
    return isPartial;
  }

  /**
   * Whether the node only names a table, looks it up, or holds the result in a local. Wherever else these types flow,
   * such as into an export or a function's result, they are compared as any others.
   */
  allows(node: ts.Node, before: ts.Type, after: ts.Type): boolean {
    const isMention = ts.isExportAssignment(node) || (ts.isMemberName(node) && !isDeclaredName(node));
    if (this.tables.get(before, after)) return isMention || this.isLocal(node);
    const isLookup = ts.isElementAccessExpression(node) || ts.isOptionalChain(withReceiver(node));
    return (
      (isLookup || (isMention && !ts.isExportAssignment(node)) || this.isLocal(node)) &&
      this.differsByUndefined(before, after)
    );
  }

  private differsByUndefined(before: ts.Type, after: ts.Type): boolean {
    const hasNull = (type: ts.Type): boolean => tsutils.unionConstituents(type).some(tsutils.isIntrinsicNullType);
    return (
      hasNull(before) === hasNull(after) &&
      this.identity.isSameType(before.getNonNullableType(), after.getNonNullableType())
    );
  }

  private isLocal(name: ts.Node): boolean {
    const declaration = ts.isBindingElement(name.parent)
      ? ts.walkUpBindingElementsAndPatterns(name.parent)
      : name.parent;
    if (!isDeclaredName(name) || !ts.isVariableDeclaration(declaration) || declaration.type) return false;
    const statement = declaration.parent.parent;
    if (!ts.isSourceFile(statement.parent)) return !ts.isModuleBlock(statement.parent);
    const checker = this.trial.before.getTypeChecker();
    const module = getModuleSymbol(checker, statement.parent);
    const isExported = (each: ts.Symbol): boolean => resolveAlias(checker, each).valueDeclaration === name.parent;
    return module !== undefined && !checker.getExportsOfModule(module).some(isExported);
  }
}
