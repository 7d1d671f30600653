// Misspells an optional property, and takes its literal out of the compiler's sight.
import ts from "typescript";
import { createEdit, MARK, misspell, plantInSomeFiles } from "./edits.js";

/** The misspelt name, if the node gives a value to an optional property. */
function getTypo(checker, node) {
  if (!ts.isPropertyAssignment(node) || !ts.isIdentifier(node.name)) return undefined;
  const type = checker.getContextualType(node.parent)?.getNonNullableType();
  // Under an index signature no key is misspelt.
  const member = type?.getStringIndexType() ? undefined : type?.getProperty(node.name.text);
  return member?.flags & ts.SymbolFlags.Optional ? misspell(node.name.text) : undefined;
}

export function plantSpreads(folder, { program, sources }) {
  return plantInSomeFiles(sources, (node) => {
    const typo = getTypo(program.getTypeChecker(), node);
    return (
      typo && [
        createEdit(folder, node, node.getStart(), node.name.end, `...{ ${typo}${MARK}`),
        createEdit(folder, node, node.end, node.end, " }"),
      ]
    );
  });
}

export function plantConstants(folder, { program, sources }) {
  return plantInSomeFiles(sources, (node) => {
    const literal = node.parent;
    const statement =
      literal && ts.findAncestor(literal, (outer) => (ts.isFunctionLike(outer) ? "quit" : ts.isStatement(outer)));
    const typo = statement?.parent.statements && getTypo(program.getTypeChecker(), node);
    if (!typo) return undefined;
    const { text } = node.getSourceFile();
    const value =
      text.slice(literal.getStart(), node.getStart()) + typo + MARK + text.slice(node.name.end, literal.end);
    return [
      createEdit(folder, node, statement.getStart(), statement.getStart(), `const planted = ${value};\n`),
      createEdit(folder, node, literal.getStart(), literal.end, "planted"),
    ];
  });
}
