// One type argument may be the constraint of another, as in `type Fits<A extends B, B> = true`. The result need not show it.
import ts from "typescript";
import { hasConditional, testsForDictionary } from "../../../analysis/types/conditionals.js";
import { resolveAlias } from "../../../analysis/types/predicates.js";
import { findMentions } from "../../../analysis/types/type-parameters.js";
import { resolveCall } from "../../../compiler/signatures.js";
import { findAll } from "../../../compiler/syntax.js";
import type { Trial } from "../../trial.js";
import { type Fault, toTypeFault } from "../../verdict.js";
import { findReplacedType } from "../typed-nodes.js";
import { Change, type Compare } from "../types/comparison.js";

type Reference = ts.NodeWithTypeArguments | ts.CallExpression;

/** A type argument under `root` that comes to ask less of another. */
export function findLooserConstraint(trial: Trial, root: ts.Node, compare: Compare): Fault | undefined {
  const [oldChecker, newChecker] = [trial.before.getTypeChecker(), trial.after.getTypeChecker()];
  const file = root.getSourceFile();
  const looser = findAll(root, hasSeveralArguments)
    .flatMap((reference) => getConstrainingArguments(oldChecker, reference))
    .find(({ node, constraints }) => {
      const counterpart = (trial.isEdited(file) ? findReplacedType(trial, node) : node) as ts.TypeNode | undefined;
      const change =
        counterpart && compare(oldChecker.getTypeFromTypeNode(node), newChecker.getTypeFromTypeNode(counterpart));
      if (change === undefined) return false;
      const types = constraints.map((constraint) => oldChecker.getTypeFromTypeNode(constraint));
      return change >= Change.Omits || mayChangeBranch(oldChecker, types, change);
    });
  return looser && toTypeFault(looser.node, "This type argument would check another less closely.");
}

/** Whether a type that has changed so may send a conditional in one of the constraints down another branch. */
export function mayChangeBranch(checker: ts.TypeChecker, constraints: readonly ts.Type[], change: Change): boolean {
  return hasConditional(
    checker,
    constraints,
    (type) => change > Change.Redeclared || testsForDictionary(checker, type),
  );
}

function hasSeveralArguments(node: ts.Node): node is Reference {
  return ((node as Partial<Reference>).typeArguments?.length ?? 0) > 1;
}

function getDeclarations(checker: ts.TypeChecker, reference: Reference): readonly ts.Node[] {
  if (ts.isCallLikeExpression(reference)) {
    const declaration = resolveCall(checker, reference)?.declaration;
    return declaration ? [ts.isConstructorDeclaration(declaration) ? declaration.parent : declaration] : [];
  }
  const { typeName, qualifier, exprName, expression } = reference as Partial<
    Record<"typeName" | "qualifier" | "exprName" | "expression", ts.Node>
  >;
  const name = typeName ?? qualifier ?? exprName ?? expression;
  const symbol = name && checker.getSymbolAtLocation(name);
  return (symbol && resolveAlias(checker, symbol).declarations) ?? [];
}

/** A type that has fewer members has fewer keys, and so `K extends keyof T` asks no less. */
function getConstrainingArguments(
  checker: ts.TypeChecker,
  reference: Reference,
): { node: ts.TypeNode; constraints: ts.TypeNode[] }[] {
  const isKeys = ({ parent }: ts.Node): boolean =>
    ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.KeyOfKeyword;
  return getDeclarations(checker, reference).flatMap((declaration) => {
    const { typeParameters = [] } = declaration as ts.InterfaceDeclaration;
    return typeParameters.flatMap((parameter, index) => {
      const node = reference.typeArguments?.[index];
      const constraints = typeParameters.flatMap(({ constraint }) =>
        constraint && !findMentions(parameter, constraint).every(isKeys) ? constraint : [],
      );
      return node && constraints.length > 0 ? { node, constraints } : [];
    });
  });
}
