// Turns each `Record<Union, V>` that its union looks up into a `Record<string, V>`, with a fallback at each lookup.
import * as tsutils from "ts-api-utils";
import ts from "typescript";
import { createEdit, MARK } from "./edits.js";

function getKeyNode(type) {
  if (!type || !ts.isTypeReferenceNode(type)) return undefined;
  const [first] = type.typeArguments ?? [];
  const name = type.typeName.getText();
  return name === "Record" ? first : /^(?:Readonly|Partial)$/.test(name) ? getKeyNode(first) : undefined;
}

export function plantTables(folder, { program, sources }) {
  const checker = program.getTypeChecker();
  const isUnion = (type) => type.isUnion() && type.types.every((member) => member.isLiteral());
  const edit = createEdit.bind(undefined, folder);
  const [tables, lookups] = [[], []];
  const visit = (node) => {
    const key = (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) && getKeyNode(node.type);
    const hasEntries =
      key &&
      node.initializer &&
      ts.isObjectLiteralExpression(node.initializer) &&
      node.initializer.properties.length > 0;
    if (hasEntries && isUnion(checker.getTypeFromTypeNode(key))) tables.push({ node, key });
    if (ts.isElementAccessExpression(node) && tsutils.getAccessKind(node) === tsutils.AccessKind.Read) {
      const type = checker.getTypeAtLocation(node.argumentExpression);
      const symbol =
        isUnion(checker.getBaseConstraintOfType(type) ?? type) && checker.getSymbolAtLocation(node.expression);
      const target = symbol && (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
      if (target) lookups.push({ node, table: target.valueDeclaration });
    }
    ts.forEachChild(node, visit);
  };
  sources.forEach(visit);
  return tables.flatMap(({ node: table, key }) => {
    const fallbacks = lookups
      .filter((lookup) => lookup.table === table)
      .flatMap(({ node }) => [
        edit(node, node.getStart(), node.getStart(), "("),
        edit(node, node.end, node.end, " ?? (null as never))"),
      ]);
    // The report stands where the annotation starts, which may be a line above its key.
    const start = edit(key, table.type.getStart(), table.type.getStart(), MARK);
    return fallbacks.length > 0 ? [[start, edit(key, key.getStart(), key.end, "string"), ...fallbacks]] : [];
  });
}
