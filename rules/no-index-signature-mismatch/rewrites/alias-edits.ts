// Turns an interface into a type alias.
import ts from "typescript";
import { hasModifier } from "../../../src/compiler/syntax.js";
import { getCommentsBetween } from "../../../src/edits/comments.js";
import { type Edit, insertAfter } from "../../../src/edits/edit.js";
import { getIndentAt, getStyle, keepComments, quoted, removeMember, withSpace } from "../../../src/edits/style.js";
import { getComponent, getSourceText } from "../../../src/frameworks/components.js";
import type { Base } from "../search/interfaces.js";

export interface Conversion {
  declaration: ts.InterfaceDeclaration;
  bases: readonly Base[];
  /** An index signature or a base to leave out. */
  dropped?: ts.Node;
  /** Whether `export default Name` would be an error here, or would export a value. */
  exportsAsType: boolean;
  /** Another rule turns a plain object alias into an interface. It leaves an intersection alone. */
  isReverted: boolean;
}

export function convertToAlias({ declaration, bases, dropped, exportsAsType, isReverted }: Conversion): Edit[] {
  const file = declaration.getSourceFile();
  const { semicolon, newline } = getStyle(file);
  const children = declaration.getChildren(file);
  const find = (kind: ts.SyntaxKind): ts.Node => children.find((child) => child.kind === kind) ?? declaration.name;
  const [keyword, brace] = [find(ts.SyntaxKind.InterfaceKeyword), find(ts.SyntaxKind.OpenBraceToken)];
  const headerEnd = find(ts.SyntaxKind.GreaterThanToken).end;
  const isDefault = hasModifier(declaration, ts.SyntaxKind.DefaultKeyword);
  const start = (isDefault ? declaration : keyword).getStart();

  const kept = bases.filter(({ node }) => node !== dropped);
  const gaps = [headerEnd, ...kept.flatMap(({ node }) => [node.getStart(), node.end]), brace.getStart()];
  const commentsAt = (index: number): string => keepComments(file, gaps[2 * index] ?? 0, gaps[2 * index + 1] ?? 0);
  const hasBody =
    kept.length === 0 ||
    declaration.members.length > 0 ||
    getCommentsBetween(file, brace.end, declaration.end).length > 0;
  const parts = kept.map((base, index) => withSpace(commentsAt(index)) + printBase(base));
  const last = commentsAt(kept.length);
  const header = ` =${parts.join(" &")}${kept.length > 0 && hasBody ? " &" : ""}${hasBody ? withSpace(last) : last}`;

  const rest = getTextAfter(declaration);
  const isFollowed = !/^[ \t]*(?:\/[/*]|[\r\n]|$)/.test(rest);
  const hasSemicolon = rest.startsWith(";");
  const name = declaration.name.text;
  const exported = exportsAsType ? `export type { ${name} as default }` : `export default ${name}`;
  const ending = hasSemicolon ? "" : isFollowed || /^\s*[[<.]/.test(rest) ? ";" : semicolon;
  return [
    { file, start, end: keyword.end, text: `${keepComments(file, start, keyword.getStart()).trimStart()}type` },
    { file, start: headerEnd, end: hasBody ? brace.getStart() : declaration.end, text: header },
    ...(dropped && ts.isIndexSignatureDeclaration(dropped) && hasBody ? removeCatchAll(dropped) : []),
    insertAfter(
      declaration,
      (isReverted && kept.length === 0 ? " & {}" : "") +
        (isDefault ? `${semicolon}${newline}${getIndentAt(file, start)}${exported}${ending}` : ending),
    ),
  ];
}

export function isForSymbols({ parameters }: ts.IndexSignatureDeclaration): boolean {
  return parameters[0]?.type?.kind === ts.SyntaxKind.SymbolKeyword;
}

/** Removes a signature, with the one for symbols that a constraint on all keys asked for beside it. */
export function removeCatchAll(signature: ts.IndexSignatureDeclaration): Edit[] {
  const { members } = signature.parent as ts.InterfaceDeclaration;
  return members
    .filter(ts.isIndexSignatureDeclaration)
    .filter(
      (other) => other === signature || (isForSymbols(other) && other.type.getText() === signature.type.getText()),
    )
    .map((member) => removeMember(member));
}

function printBase({ node, needsMapping, overridden, picked }: Base): string {
  const text = node.getText();
  if (picked !== undefined) return `Pick<${text}, ${picked}>`;
  const keys = overridden.map(({ key, isQuoted }) => (isQuoted ? quoted(node.getSourceFile(), key) : key));
  if (keys.length > 0) return `Omit<${text}, ${keys.join(" | ")}>`;
  return needsMapping ? `Pick<${text}, keyof ${text}>` : text;
}

/** The next few characters as the author wrote them. A component's translation may add a semicolon. */
function getTextAfter(node: ts.Node): string {
  const file = node.getSourceFile();
  const end = (getComponent(file)?.toSource(node.end - 1) ?? node.end - 1) + 1;
  return getSourceText(file)
    .slice(end, end + 200)
    .replace(/<\/script>[^]*/, "");
}
