// Guesses which statements of one function's body can see what some names in it bring in.
import ts from "typescript";
import { contains, getCallOf, getDeclaredNames, getNames, walk, withReceiver } from "../../compiler/syntax.js";

/** Takes a region of a reach, and its mentions. One call that has nothing to do with them can take seconds to resolve. */
export function narrowToMentions(region: ts.Node, mentions: readonly ts.Node[]): ts.Node[] {
  const body = ts.isFunctionLike(region) ? (region as ts.FunctionLikeDeclaration).body : undefined;
  const inner = mentions.filter((mention) => contains(region, mention));
  return body && ts.isBlock(body) && inner.length > 0 && inner.every((mention) => contains(body, mention))
    ? findReachedStatements(body, inner)
    : [region];
}

/** The statements that hold the mentions, and those that name what these declare, or may have assigned or narrowed. */
function findReachedStatements(body: ts.Block, mentions: readonly ts.Node[]): ts.Statement[] {
  const file = body.getSourceFile();
  const isOwnStatement = (node: ts.Node): node is ts.Statement =>
    ts.isBlock(node.parent) && ts.findAncestor(node.parent, ts.isFunctionLike) === body.parent;
  const reached = new Set<ts.Statement>();
  const pending = new Set(mentions);
  for (const mention of pending) {
    const statement = contains(body, mention) ? ts.findAncestor(mention, isOwnStatement) : undefined;
    if (!statement || reached.has(statement)) continue;
    reached.add(statement);
    const later = listValueNames(statement).flatMap((name) =>
      getNames(file, name).filter(({ pos }) => pos >= statement.end),
    );
    for (const next of [...getDeclaredNames(statement).flatMap((name) => getNames(file, name)), ...later])
      pending.add(next);
  }
  return [...reached].filter(({ parent }) => !ts.findAncestor(parent, (outer) => reached.has(outer as ts.Statement)));
}

/** The variables and members that a statement names outside its functions and objects, other than to call them. */
function listValueNames(statement: ts.Statement): string[] {
  const names = new Set<string>();
  walk(statement, (node) => {
    if (ts.isMemberName(node) && !getCallOf(withReceiver(node))) names.add(node.text);
    return !ts.isFunctionLike(node) && !ts.isObjectLiteralExpression(node) && !ts.isTypeNode(node);
  });
  return [...names];
}
