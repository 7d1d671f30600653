// Tells by syntax whether a file that no program holds yet may ask a dictionary for a key that it lacks, with no fallback.
import ts from "typescript";
import { allowsForAbsence } from "../../../src/analysis/usage/absence-tests.js";
import { type DeclaredName, getReferenceExpression } from "../../../src/analysis/usage/references.js";
import { isPassedThrough } from "../../../src/analysis/usage/uses.js";
import { isPlainSource } from "../../../src/compiler/source-files.js";
import { getNames, isAccess, isWrapper } from "../../../src/compiler/syntax.js";

export function mayMissKey(fileName: string, text: string, name: DeclaredName, keys: ReadonlySet<string>): boolean {
  if (!isPlainSource(fileName)) return true;
  const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  const isField = ts.isClassElement(name.parent);
  return getNames(file, name.text).some((mention) => {
    const { parent } = mention;
    if (ts.isImportSpecifier(parent) || ts.isBindingElement(parent)) return isField || parent.name !== mention;
    const value = getReferenceExpression(mention);
    return !(isField && value === mention) && mayLookUpOther(value, keys);
  });
}

/** A variable passes the lookups on, and so does `Object.freeze`. Those in a function that is given the value do not count. */
function mayLookUpOther(value: ts.Node, keys: ReadonlySet<string>): boolean {
  const { parent } = value;
  if (isWrapper(parent) || isPassedThrough(value)) return mayLookUpOther(parent, keys);
  if (ts.isCallExpression(parent))
    return /\.(?:freeze|seal)$/.test(parent.expression.getText()) && mayLookUpOther(parent, keys);
  if (!isAccess(parent) || parent.expression !== value)
    return ts.isVariableDeclaration(parent) && parent.initializer === value;
  const key = ts.isPropertyAccessExpression(parent) ? parent.name : parent.argumentExpression;
  const isWritten = ts.isPropertyAccessExpression(parent) || ts.isLiteralExpression(key);
  return !allowsForAbsence(parent) && (!isWritten || !keys.has((key as ts.MemberName | ts.LiteralExpression).text));
}
