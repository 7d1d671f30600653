// A precise type is a lie if other code can change the value through the wide one, as `finish(jobs.mail)` may.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getProjectFiles } from "../../../compiler/source-files.js";
import { getNames, isAccess } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { getCounterpart } from "../typed-nodes.js";

/** Whether the member that `name` reads is written somewhere under a type that the trial leaves wide. */
export function hasHiddenWrite(trial: Trial, name: ts.Node): boolean {
  const checker = trial.before.getTypeChecker();
  if (!ts.isIdentifier(name)) return false;
  const owner = ts.isBindingElement(name.parent) ? checker.getTypeAtLocation(name.parent.parent) : undefined;
  const declaration = (owner ? owner.getProperty(name.text) : checker.getSymbolAtLocation(name))?.declarations?.[0];
  if (!declaration || ts.isIndexSignatureDeclaration(declaration)) return false;
  return getProjectFiles(trial.before).some((file) =>
    getNames(file, name.text).some((mention) => {
      const { parent } = mention;
      if (!isAccess(parent) || parent.expression === mention) return false;
      if (tsutils.getAccessKind(parent) === tsutils.AccessKind.Read) return false;
      const isSame = checker.getSymbolAtLocation(mention)?.declarations?.[0] === declaration;
      const counterpart = isSame ? getCounterpart(trial, ts.isMemberName(mention) ? mention : parent) : undefined;
      const key =
        counterpart && ts.isElementAccessExpression(counterpart) ? counterpart.argumentExpression : counterpart;
      const written = key && trial.after.getTypeChecker().getSymbolAtLocation(key)?.declarations?.[0];
      return written !== undefined && trial.isSameNode(declaration, written);
    }),
  );
}
