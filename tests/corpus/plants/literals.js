// Gives each plain `const` literal an open annotation. One of only strings or only numbers gets that value type.
import path from "node:path";
import ts from "typescript";
import { MARK } from "./edits.js";

export function plantAnnotations(folder, { program, sources }) {
  const checker = program.getTypeChecker();
  const found = [];
  const visit = (node) => {
    const isConstant =
      ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Const && ts.isIdentifier(node.name);
    if (isConstant && !node.type && node.initializer && ts.isObjectLiteralExpression(node.initializer)) {
      const type = checker.getTypeAtLocation(node.initializer);
      // An empty literal, or one that spreads a dictionary, is a dictionary already.
      if (
        type.flags & ts.TypeFlags.Object &&
        type.getProperties().length > 0 &&
        checker.getIndexInfosOfType(type).length === 0
      ) {
        const values = new Set(
          type
            .getProperties()
            .map((member) => checker.typeToString(checker.getBaseTypeOfLiteralType(checker.getTypeOfSymbol(member)))),
        );
        const [value] = values;
        const isUniform = values.size === 1 && /^(?:string|number)$/.test(value);
        const hasSymbols = type.getProperties().some(({ name }) => name.startsWith("__@"));
        const annotation = `Record<${hasSymbols ? "PropertyKey" : "string"}, ${isUniform ? value : "unknown"}>`;
        const file = path.relative(folder, node.getSourceFile().fileName);
        found.push([{ file, start: node.name.end, end: node.name.end, text: `: ${annotation}${MARK}` }]);
      }
    }
    ts.forEachChild(node, visit);
  };
  sources.forEach(visit);
  return found;
}
