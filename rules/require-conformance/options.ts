// Parses the `contracts` option. Nothing from it reaches the user's code unparsed.
import ts from "typescript";
import { findAll } from "../../src/compiler/syntax.js";
import { getCommentsBetween } from "../../src/edits/comments.js";
import { failOption } from "../../src/fixes/imports/module-specifiers.js";
import { memoize } from "../../src/utils/memoize.js";

export interface ContractOption {
  match: string;
  type: string;
  from?: string;
}

export interface ParsedContract extends ContractOption {
  /** How an error names the option, as in `contracts[0]`. */
  label: string;
  pattern: RegExp;
  node: ts.TypeNode;
  /** The first identifier of each name that the type refers to and does not declare itself. */
  names: ts.Identifier[];
}

const getTypeNode = memoize(({ type }: ContractOption) => parseType(type));

export function parseContract(option: ContractOption, index: number): ParsedContract {
  const label = `contracts[${String(index)}]`;
  const node =
    getTypeNode(option) ?? failOption(`${label}.type`, `${JSON.stringify(option.type)} is not one type expression.`);
  const declared = new Set(findAll(node, ts.isTypeParameterDeclaration).map(({ name }) => name.text));
  const names = findAll(node, ts.isIdentifier).filter((name) => {
    const entity = ts.findAncestor(name.parent, (outer) => !ts.isQualifiedName(outer));
    return (
      entity &&
      (ts.isTypeReferenceNode(entity) || ts.isTypeQueryNode(entity)) &&
      !(ts.isQualifiedName(name.parent) && name.parent.right === name) &&
      !declared.has(name.text)
    );
  });
  return { ...option, label, pattern: parsePattern(option.match, label), node, names };
}

function parsePattern(match: string, label: string): RegExp {
  try {
    return new RegExp(match);
  } catch (error) {
    return failOption(
      `${label}.match`,
      `${JSON.stringify(match)} is not a regular expression. ${(error as Error).message}.`,
    );
  }
}

function parseType(text: string): ts.TypeNode | undefined {
  const source = `type Contract = ${text.trim()};`;
  const file = ts.createSourceFile("contract.ts", source, ts.ScriptTarget.Latest, true);
  const [statement, other] = file.statements;
  if (!statement || other || !ts.isTypeAliasDeclaration(statement) || statement.type.end !== source.length - 1)
    return undefined;
  const { diagnostics = [] } = ts.transpileModule(source, { reportDiagnostics: true });
  const isClean =
    diagnostics.every((diagnostic) => !diagnostic.file) &&
    getCommentsBetween(file, 0, statement.type.getStart()).length === 0;
  return isClean ? statement.type : undefined;
}
