// Guesses which statements of one function's body can see what some names in it bring in.
import ts from "typescript";
import { contains, getDeclaredNames, getNames } from "../../compiler/syntax.js";

/** Takes a region of a reach, and its mentions. One call that has nothing to do with them can take seconds to resolve. */
export function narrowToMentions(region: ts.Node, mentions: readonly ts.Node[]): ts.Node[] {
  const body = ts.isFunctionLike(region) ? (region as ts.FunctionLikeDeclaration).body : undefined;
  const inner = mentions.filter((mention) => contains(region, mention));
  return body && ts.isBlock(body) && inner.length > 0 && inner.every((mention) => contains(body, mention))
    ? findReachedStatements(body, inner)
    : [region];
}

/** The statements that hold the mentions, those that name what these declare, and those for which one may narrow a value. */
function findReachedStatements(body: ts.Block, mentions: readonly ts.Node[]): ts.Statement[] {
  const reached = new Set<ts.Statement>();
  const pending = new Set(mentions);
  let narrowsFrom = body.end;
  for (const mention of pending) {
    const statement = body.statements.find((each) => contains(each, mention));
    if (!statement) continue;
    const isDeferred = ts.findAncestor(mention, ts.isFunctionLike) !== body.parent;
    if (!isDeferred && !ts.isVariableStatement(statement)) narrowsFrom = Math.min(narrowsFrom, statement.pos);
    if (reached.has(statement)) continue;
    reached.add(statement);
    for (const name of getDeclaredNames(statement))
      for (const next of getNames(body.getSourceFile(), name)) pending.add(next);
  }
  return body.statements.filter((statement) => reached.has(statement) || statement.pos >= narrowsFrom);
}
