// Makes a method differ from the member that it implements or overrides.
import ts from "typescript";
import { createEdit, MARK, misspell, plantInSomeFiles } from "./edits.js";

function getInherited(checker, node) {
  if (!ts.isMethodDeclaration(node) || !node.body || !ts.isIdentifier(node.name)) return [];
  const bases = node.parent.heritageClauses?.flatMap(({ types }) => types) ?? [];
  return bases.flatMap((base) => checker.getTypeAtLocation(base).getProperty(node.name.text) ?? []);
}

/** Misspells a method that is optional in its interface or base. */
export function plantHooks(folder, { program, sources }) {
  return plantInSomeFiles(sources, (node) => {
    const isHook = getInherited(program.getTypeChecker(), node).some(({ flags }) => flags & ts.SymbolFlags.Optional);
    const typo = isHook ? misspell(node.name.text) : undefined;
    const override = typo && node.modifiers?.find(({ kind }) => kind === ts.SyntaxKind.OverrideKeyword);
    return (
      typo && [
        createEdit(folder, node, node.name.getStart(), node.name.end, typo + MARK),
        ...(override ? [createEdit(folder, node, override.getStart(), override.end, "")] : []),
      ]
    );
  });
}

/** Drops `undefined` or a member of a union from a parameter, and has the body rely on that. */
export function plantParameters(folder, { program, sources }) {
  return plantInSomeFiles(sources, (node) => {
    const checker = program.getTypeChecker();
    const [inherited] = getInherited(checker, node);
    // A member that overrides another in turn may get a fault of its own.
    const isFirst = inherited?.valueDeclaration && getInherited(checker, inherited.valueDeclaration).length === 0;
    const [signature] = isFirst ? checker.getTypeOfSymbol(inherited).getNonNullableType().getCallSignatures() : [];
    const canBeNarrowed = ({ name, type, questionToken }, index) => {
      const promised = signature.parameters[index] && checker.getTypeOfSymbol(signature.parameters[index]);
      const kept = type && (questionToken ? type : type.types?.[0]);
      return (
        ts.isIdentifier(name) &&
        kept &&
        promised &&
        !checker.isTypeAssignableTo(promised, checker.getTypeFromTypeNode(kept))
      );
    };
    const parameter = signature && node.parameters.find(canBeNarrowed);
    if (!parameter) return undefined;
    const { name, type, questionToken } = parameter;
    const kept = (questionToken ? type : type.types[0]).getText();
    return [
      createEdit(folder, node, name.end, type.end, `: ${MARK}${kept}`),
      createEdit(folder, node, node.body.getStart() + 1, node.body.getStart() + 1, `${name.text} satisfies ${kept};`),
    ];
  });
}
