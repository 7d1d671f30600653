import ts from "typescript";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import { getReferencesTo } from "../../../compiler/import-graph.js";
import { isJavaScript } from "../../../compiler/source-files.js";
import { getCallOf, getNames } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import type { Affected } from "./affected-files.js";

/**
 * Whether a change ends where it enters a file, so that the file's other types need no comparing. That is so if the file
 * takes nothing that differs but variables, by name, and does nothing with those but read members that keep their type.
 */
export function readsOnlyUnchangedMembers(
  trial: Trial,
  { exports, isGlobal, identity }: Affected,
  file: ts.SourceFile,
): boolean {
  if (isGlobal || trial.isEdited(file) || isJavaScript(file)) return false;
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const keepsType = (mention: ts.Node): boolean => {
    const { parent } = mention;
    const isRead =
      ts.isPropertyAccessExpression(parent) &&
      parent.expression === mention &&
      !getCallOf(parent) &&
      !ts.isTaggedTemplateExpression(parent.parent);
    return isRead && identity.isSameType(oldChecker.getTypeAtLocation(parent), newChecker.getTypeAtLocation(parent));
  };
  const isOnlyRead = ({ name }: ts.ImportSpecifier): boolean => {
    const symbol = oldChecker.getSymbolAtLocation(name);
    const isVariable =
      symbol !== undefined && (resolveAlias(oldChecker, symbol).flags & ~ts.SymbolFlags.Variable) === 0;
    return isVariable && getNames(file, name.text).every((mention) => mention === name || keepsType(mention));
  };
  return [...exports].every(([module, differing]) =>
    (differing.size > 0 ? getReferencesTo(trial.before, file, module) : []).every(({ parent }) => {
      const clause = ts.isImportDeclaration(parent) ? parent.importClause : undefined;
      const bindings =
        clause && !clause.name && !differing.has(ts.InternalSymbolName.ExportEquals) ? clause.namedBindings : undefined;
      if (!bindings || !ts.isNamedImports(bindings)) return false;
      const mayDiffer = ({ propertyName, name }: ts.ImportSpecifier): boolean =>
        differing.has((propertyName ?? name).text) || propertyName?.text === "default";
      return bindings.elements.filter(mayDiffer).every(isOnlyRead);
    }),
  );
}
