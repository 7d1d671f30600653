// While the compiler infers a function's result, it takes that result for `any`. A check that is part of such a circle passes
// or fails by who asks first, and need not show an error.
import ts from "typescript";
import { getMemberTypes, walkTypes } from "../../../analysis/types/walk.js";
import { getDeclarations, isInferredFrom } from "../../../analysis/usage/inference-sources.js";
import { contains, getNodes, walk } from "../../../compiler/syntax.js";
import { lazy } from "../../../utils/memoize.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";

type Check = ts.SatisfiesExpression | ts.CallExpression;

/** How deep a contract's members are followed for their names. */
const MAX_DEPTH = 4;

/** A `satisfies` or a helper call that the edits write, and whose value needs a type that is inferred from it. */
export function findCircularCheck(trial: Trial, file: ts.SourceFile): Fault | undefined {
  const isCheck = (node: ts.Node): node is Check => ts.isSatisfiesExpression(node) || ts.isCallExpression(node);
  const getLandmark = (check: Check): number => (ts.isCallExpression(check) ? check.end : check.type.pos) - 1;
  const circular = getNodes(trial.fileAfter(file), isCheck).find(
    (check) => trial.positionBefore(file, getLandmark(check)).isNew && leadsBack(trial.after, check),
  );
  if (!circular) return undefined;
  const { position } = trial.positionBefore(file, getLandmark(circular));
  return { kind: "type", file, position, message: "The value would be checked while its own type is inferred." };
}

function leadsBack(program: ts.Program, check: Check): boolean {
  const checker = program.getTypeChecker();
  const getAsked = lazy(() => listAskedNames(checker, check));
  const enters = (node: ts.Node): boolean => {
    const name = ts.isClassElement(node) || ts.isTypeElement(node) ? node.name : undefined;
    return isInferredFrom(node) && (!name || !("text" in name) || getAsked().has(name.text));
  };
  // Inside the value, the name of its own variable starts no second way in: the compiler reports that circle, if it is one.
  const isHolder = (node: ts.Node): boolean =>
    (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) && contains(node, check);
  const sources = new Set<ts.Node>([check]);
  let isReached = false;
  for (const source of sources) {
    walk(source, (node) => {
      if (node !== source && !enters(node)) return false;
      isReached ||= node === check && source !== check;
      for (const declaration of getDeclarations(program, node))
        if (!contains(check, declaration) && !(source === check && isHolder(declaration))) sources.add(declaration);
      return !isReached;
    });
  }
  return isReached;
}

/** A check looks at no other members of a class than those that its contract names. */
function listAskedNames(checker: ts.TypeChecker, check: Check): Set<string> {
  const contract = ts.isSatisfiesExpression(check)
    ? checker.getTypeFromTypeNode(check.type)
    : checker
        .getSignaturesOfType(checker.getTypeAtLocation(check.expression), ts.SignatureKind.Call)[0]
        ?.typeParameters?.[0]?.getConstraint();
  const getParts = (type: ts.Type, depth: number): readonly ts.Type[] =>
    type.isUnion() ? type.types : depth < MAX_DEPTH && !isPrimitive(type) ? getMemberTypes(checker, type) : [];
  const types = [...walkTypes(contract ? [contract] : [], getParts)];
  return new Set(types.flatMap((type) => type?.getProperties().map(({ name }) => name) ?? []));
}

function isPrimitive({ flags }: ts.Type): boolean {
  return !(flags & ts.TypeFlags.StructuredType);
}
