// What other code does to a class, found by type, since a class can travel under any name or none.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { getDependents } from "../../compiler/import-graph.js";
import { getNodes, hasModifier, isAssertion, skipWrappers } from "../../compiler/syntax.js";
import { findUsesOfValue, type Use } from "../usage/uses.js";

/** Whether the class is abstract, or some class or interface inherits from it, also through a mixin. */
export function hasSubclasses(program: ts.Program, node: ts.ClassLikeDeclaration): boolean {
  const checker = program.getTypeChecker();
  if (hasModifier(node, ts.SyntaxKind.AbstractKeyword)) return true;
  return getDependents(program, node.getSourceFile()).some((file) =>
    (file.text.includes("extends") ? getNodes(file, ts.isHeritageClause) : []).some(
      ({ token, types }) =>
        token === ts.SyntaxKind.ExtendsKeyword &&
        types.some((base) => isInstanceType(checker.getTypeAtLocation(base), node)),
    ),
  );
}

function isInstanceType(type: ts.Type, node: ts.ClassLikeDeclaration): boolean {
  return tsutils.typeConstituents(type).some((part) => part.getSymbol()?.declarations?.includes(node));
}

/** The uses of instances behind a cast or in a reflective call, where the compiler checks nothing. */
export function* findUncheckedInstanceUses(program: ts.Program, node: ts.ClassLikeDeclaration): Generator<Use> {
  const checker = program.getTypeChecker();
  for (const file of getDependents(program, node.getSourceFile())) {
    const reflected = getNodes(file, ts.isCallOrNewExpression)
      .filter(({ expression }) =>
        /^(?:Proxy|(?:Object|Reflect)\.\w+)$/.test(expression.end - expression.pos < 200 ? expression.getText() : ""),
      )
      .flatMap((call) => call.arguments?.[0] ?? []);
    for (const value of new Set([...getNodes(file, isAssertion), ...reflected].map(skipWrappers))) {
      const uses = [...findUsesOfValue(program, value)];
      if (uses.length > 0 && isInstanceType(checker.getTypeAtLocation(value), node)) yield* uses;
    }
  }
}
