// Whether a file that no program holds yet may use a declaration, by its text and its syntax alone.
import ts from "typescript";
import { JSDOC_PARSING } from "../../compiler/options.js";
import { findAll, isAccess, skipParentheses, walk } from "../../compiler/syntax.js";
import { cacheByFile } from "../../host/caches.js";
import { readBytes, readSaved } from "../../host/disk.js";
import type { Host } from "../../host/host.js";
import { hasWord } from "../../utils/words.js";

const MOST_IDLE_FILES = 200;

/** Plain Markdown names nothing without a script. */
export const readText = cacheByFile((fileName): string => {
  const text = readSaved(fileName) ?? "";
  return fileName.endsWith(".md") && !text.includes("<script") ? "" : text;
}, MOST_IDLE_FILES);

const readKeptBytes = cacheByFile(readBytes, MOST_IDLE_FILES);

/** Few files have the name, and only those are decoded. */
export function mentionsName(host: Host, fileName: string, name: string): boolean {
  const bytes = readKeptBytes(host, fileName);
  const isUtf16 = bytes?.[0] === 0xfe || bytes?.[0] === 0xff;
  return (isUtf16 || bytes?.includes(name) === true) && hasWord(readText(host, fileName), name);
}

/** Whether the file may get a module's export of this name. A word in a text, a comment or the key of a literal does not. */
export function mayTakeExport(host: Host, fileName: string, name: string): boolean {
  if (!mentionsName(host, fileName, name)) return false;
  return !/\.[cm]?tsx?$/.test(fileName) || hasWord(readTakenNames(host, fileName), name);
}

/** As one text, which takes a fraction of the memory of a set. */
const readTakenNames = cacheByFile((fileName): string => {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: JSDOC_PARSING };
  const file = ts.createSourceFile(fileName, readSaved(fileName) ?? "", options);
  const imported = new Set(
    file.statements
      .filter((statement) => ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement))
      .flatMap((statement) => findAll(statement, ts.isIdentifier).map(({ text }) => text)),
  );
  // A module that is loaded at run time can be behind any name.
  const loadsModules = /\b(?:import|require)\w*\s*[(<]/.test(file.text);
  const names: string[] = [];
  walk(file, (node) => {
    const name = getTakenName(node);
    if (name && "text" in name && (!isAccess(node) || loadsModules || imported.has(getRootName(node))))
      names.push(name.text as string);
  });
  return [...new Set(names)].join(" ");
});

function getTakenName(node: ts.Node): ts.Node | undefined {
  if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node) || ts.isBindingElement(node))
    return node.propertyName ?? node.name;
  if (isAccess(node)) return ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
  if (ts.isQualifiedName(node)) return node.right;
  if (ts.isImportTypeNode(node)) return node.qualifier && findAll(node.qualifier, ts.isIdentifier)[0];
  return ts.isLiteralTypeNode(node) ? node.literal : undefined;
}

function getRootName(value: ts.Expression): string {
  let root = skipParentheses(value);
  while (isAccess(root) || ts.isAssertionExpression(root) || ts.isNonNullExpression(root))
    root = skipParentheses(root.expression);
  return ts.isIdentifier(root) ? root.text : "";
}
