// One type argument may be the constraint of another, as in `type Fits<A extends B, B> = true`. The result need not show it.
import ts from "typescript";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import { findMentions } from "../../../analysis/types/type-parameters.js";
import { findAll } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";
import { findReplacedType } from "../typed-nodes.js";
import { Change, type Compare } from "../types/comparison.js";

type Reference = ts.TypeReferenceNode | ts.ImportTypeNode;

/** A type argument under `root` that comes to ask less of another. */
export function findLooserConstraint(trial: Trial, root: ts.Node, compare: Compare): Fault | undefined {
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const file = root.getSourceFile();
  const looser = findAll(root, hasSeveralArguments)
    .flatMap((reference) => getConstrainingArguments(oldChecker, reference))
    .find((node) => {
      const counterpart = (trial.isEdited(file) ? findReplacedType(trial, node) : node) as ts.TypeNode | undefined;
      const change =
        counterpart && compare(oldChecker.getTypeFromTypeNode(node), newChecker.getTypeFromTypeNode(counterpart));
      return (change ?? Change.None) >= Change.Omits;
    });
  const message = "This type argument would check another less closely.";
  return looser && { kind: "type", file, position: looser.getStart(), message };
}

function hasSeveralArguments(node: ts.Node): node is Reference {
  return (ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node)) && (node.typeArguments?.length ?? 0) > 1;
}

/** A type that has fewer members has fewer keys, and so `K extends keyof T` asks no less. */
function getConstrainingArguments(checker: ts.TypeChecker, reference: Reference): ts.TypeNode[] {
  const name = ts.isTypeReferenceNode(reference) ? reference.typeName : reference.qualifier;
  const symbol = name && checker.getSymbolAtLocation(name);
  const isKeys = ({ parent }: ts.Node): boolean =>
    ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.KeyOfKeyword;
  return ((symbol && resolveAlias(checker, symbol).declarations) ?? []).flatMap((declaration) => {
    const { typeParameters = [] } = declaration as ts.InterfaceDeclaration;
    return typeParameters.flatMap((parameter, index) =>
      typeParameters.some(({ constraint }) => constraint && !findMentions(parameter, constraint).every(isKeys))
        ? (reference.typeArguments?.[index] ?? [])
        : [],
    );
  });
}
