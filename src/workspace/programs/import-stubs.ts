// A file's import stub holds only what decides the files of a program: directives, imports, and whether it is ambient.
import ts from "typescript";
import { getModuleSpecifiers } from "../../compiler/internals.js";
import { JSDOC_PARSING } from "../../compiler/options.js";
import { cacheByFile } from "../../host/caches.js";
import { readSaved } from "../../host/disk.js";
import { memoize } from "../../utils/memoize.js";

/** Whether a file may change the types of one that does not import it. It errs towards "may", whatever the options. */
export const isAmbient = memoize(
  (file: ts.SourceFile): boolean =>
    !file.fileName.endsWith(".json") &&
    (!hasModuleSyntax(file) || file.libReferenceDirectives.length > 0 || file.statements.some(isAugmentation)),
);

function hasModuleSyntax(file: ts.SourceFile): boolean {
  return file.statements.some(
    (statement) =>
      ts.isImportDeclaration(statement) ||
      ts.isExportDeclaration(statement) ||
      ts.isExportAssignment(statement) ||
      (ts.canHaveModifiers(statement) &&
        ts.getModifiers(statement)?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)),
  );
}

function isAugmentation(statement: ts.Statement): boolean {
  return ts.isModuleDeclaration(statement)
    ? ts.isStringLiteral(statement.name) || (statement.flags & ts.NodeFlags.GlobalAugmentation) !== 0
    : ts.isNamespaceExportDeclaration(statement);
}

/** The file must be in a program, which collects its imports. */
export const getImportStub = memoize((file: ts.SourceFile): string => {
  if (file.fileName.endsWith(".json")) return "{}";
  const comments = (ts.getLeadingCommentRanges(file.text, 0) ?? []).map(({ pos, end }) => file.text.slice(pos, end));
  const augmented = file.statements.filter(ts.isModuleDeclaration).map(({ name }) => name);
  return [
    ...comments.filter((comment) => /^\/\/\/\s*<|@jsx/i.test(comment)),
    ...new Set(getModuleSpecifiers(file).map((specifier) => printImport(file, specifier))),
    ...(hasModuleSyntax(file)
      ? [...augmented.filter(ts.isStringLiteral).map(({ text }) => `declare module "${text}" {}`), "export {};"]
      : []),
    ...(isAmbient(file) ? ["declare global {}"] : []),
  ].join("\n");
});

/** The form of an import decides which of a package's entry points it gets. */
function printImport(file: ts.SourceFile, specifier: ts.StringLiteralLike): string {
  const [{ parent }, name] = [specifier, JSON.stringify(specifier.text)];
  if (ts.isCallExpression(parent)) return `${ts.isIdentifier(parent.expression) ? "require" : "import"}(${name});`;
  if (ts.isExternalModuleReference(parent)) return `import _ = require(${name});`;
  const holder = ts.isLiteralTypeNode(parent) ? parent.parent : parent;
  const rest = file.text.slice(specifier.end, holder.end);
  const attributes = /(?:with|assert)\s*:?\s*\{\s*["']resolution-mode[^}]*\}/.exec(rest)?.[0];
  return attributes ? `import type {} from ${name} ${attributes.replace(/\s*:\s*\{/, " {")};` : `import ${name};`;
}

function createStub(fileName: string, text: string): string {
  const file = ts.createSourceFile(fileName, text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: JSDOC_PARSING,
  });
  const options = { noResolve: true, noLib: true, types: [], allowJs: true, resolveJsonModule: true };
  const compilerHost: ts.CompilerHost = {
    ...ts.createCompilerHost(options),
    getSourceFile: () => file,
    fileExists: () => false,
    resolveModuleNameLiterals: (specifiers) => specifiers.map(() => ({ resolvedModule: undefined })),
  };
  ts.createProgram([fileName], options, compilerHost);
  return getImportStub(file);
}

export const readImportStub = cacheByFile((fileName): string | undefined => {
  const text = readSaved(fileName);
  return text === undefined ? undefined : createStub(fileName, text);
});

const SCRIPT = /<script\b((?:[^>"']|"[^"]*"|'[^']*')*)>([^]*?)<\/script\s*>/g;

/** The import stub of a Vue, Svelte or Astro component's scripts, and the extension of their language. It needs no translator. */
export const readComponentStub = cacheByFile((fileName): { text: string; extension: string } | undefined => {
  const source = readSaved(fileName);
  if (source === undefined) return undefined;
  const scripts = [...source.matchAll(SCRIPT)];
  const readAttribute = (name: string): string[] =>
    scripts.flatMap(([, attributes = ""]) => new RegExp(`\\s${name}=["']?([^"'\\s]+)`).exec(attributes)?.[1] ?? []);
  const isAstro = fileName.endsWith(".astro");
  const extension =
    "." + (readAttribute("lang").find((language) => /^[jt]sx?$/.test(language)) ?? (isAstro ? "ts" : "js"));
  const code = [
    (isAstro ? /^\s*---([^]*?)^---/m.exec(source)?.[1] : undefined) ?? "",
    ...scripts.map(([, , script]) => script),
    ...readAttribute("src").map((name) => `import "${name}";`),
    "export {};",
  ];
  return { text: createStub(fileName + extension, code.join("\n")), extension };
});
