// Which files import which, as the program resolved them.
import ts from "typescript";
import { append } from "../utils/collections.js";
import { memoize } from "../utils/memoize.js";
import { forEachResolution, getModuleReferences } from "./internals.js";
import { getProjectFiles, isJavaScript, isProjectFile } from "./source-files.js";
import { getNames, withParentheses } from "./syntax.js";

/** The name of the file behind each module specifier of `file`. */
export function getImportedFileNames(program: ts.Program, file: ts.SourceFile): ReadonlyMap<string, string> {
  return new Map(getImports(program)(file).map(({ specifier, source }) => [specifier, source.fileName]));
}

/** One specifier can lead to two files, by `import` and by `require`. */
const getImports = memoize((program: ts.Program) =>
  memoize((file: ts.SourceFile): readonly { specifier: string; source: ts.SourceFile }[] => {
    const imports: { specifier: string; source: ts.SourceFile }[] = [];
    forEachResolution(program, file, (resolution, specifier) => {
      const name = resolution?.resolvedModule?.resolvedFileName;
      const source =
        name === undefined ? undefined : (getFilesByName(program).get(name) ?? program.getSourceFile(name));
      if (source) imports.push({ specifier, source });
    });
    return imports;
  }),
);

const getFilesByName = memoize(
  (program: ts.Program): ReadonlyMap<string, ts.SourceFile> =>
    new Map(program.getSourceFiles().map((file) => [file.fileName, file])),
);

function groupImporters(
  program: ts.Program,
  files: readonly ts.SourceFile[],
): ReadonlyMap<ts.SourceFile, ts.SourceFile[]> {
  const importers = new Map<ts.SourceFile, ts.SourceFile[]>();
  for (const file of files) {
    for (const { source } of getImports(program)(file))
      if (importers.get(source)?.at(-1) !== file) append(importers, source, file);
  }
  return importers;
}

const getProjectImporters = memoize((program: ts.Program) => groupImporters(program, getProjectFiles(program)));
const getLibraryImporters = memoize((program: ts.Program) =>
  groupImporters(
    program,
    program.getSourceFiles().filter((file) => !isProjectFile(program, file)),
  ),
);

/** The project's files that import a file. */
export function getImporters(program: ts.Program, file: ts.SourceFile): readonly ts.SourceFile[] {
  return getProjectImporters(program).get(file) ?? [];
}

/** Those, and the installed ones: a framework's declarations may import the application through an alias. */
export function getAllImporters(program: ts.Program, file: ts.SourceFile): readonly ts.SourceFile[] {
  return [...getImporters(program, file), ...(getLibraryImporters(program).get(file) ?? [])];
}

/** The file itself, then every file that imports it at any remove. A script is visible to all files. */
export function getDependents(program: ts.Program, file: ts.SourceFile): ts.SourceFile[] {
  const dependents = new Set([file, ...(ts.isExternalModule(file) ? [] : getProjectFiles(program))]);
  for (const dependent of dependents) for (const importer of getImporters(program, dependent)) dependents.add(importer);
  return [...dependents];
}

/** The nodes by which `importer` refers to the module `file`. */
export function getReferencesTo(
  program: ts.Program,
  importer: ts.SourceFile,
  file: ts.SourceFile,
): ts.StringLiteralLike[] {
  const imports = getImports(program)(importer).filter(({ source }) => source === file);
  return getModuleReferences(importer).filter(({ text }) => imports.some(({ specifier }) => specifier === text));
}

/** Whether `importer` can see one of these exports of `file`. */
export function mayImportAny(
  program: ts.Program,
  importer: ts.SourceFile,
  file: ts.SourceFile,
  names: ReadonlySet<string>,
): boolean {
  return getReferencesTo(program, importer, file).some((reference) => mayTakeAny(reference, names));
}

/** Whether a reference to a module can give one of these exports. It can, unless it lists all that it takes. */
export function mayTakeAny(reference: ts.StringLiteralLike, names: ReadonlySet<string>): boolean {
  return (
    names.has(ts.InternalSymbolName.ExportEquals) ||
    (getListedNames(reference)?.some((name) => names.has(name)) ?? true)
  );
}

function getListedNames({ parent, pos }: ts.StringLiteralLike): string[] | undefined {
  const getName = (element: ts.ImportSpecifier | ts.ExportSpecifier): string =>
    (element.propertyName ?? element.name).text;
  let names: string[] | undefined;
  if (ts.isExportDeclaration(parent) && parent.exportClause && ts.isNamedExports(parent.exportClause)) {
    names = parent.exportClause.elements.map(getName);
  } else if (ts.isImportDeclaration(parent) && pos >= 0 && !parent.importClause?.name) {
    const bindings = parent.importClause?.namedBindings;
    names =
      bindings && ts.isNamespaceImport(bindings)
        ? getNamesTakenFrom(bindings)
        : (bindings?.elements.map(getName) ?? []);
  } else if (ts.isCallExpression(parent) && ts.isAwaitExpression(parent.parent)) {
    const { parent: user } = withParentheses(parent.parent);
    names = ts.isPropertyAccessExpression(user) ? [user.name.text, "then"] : undefined;
  }
  // A default import can stand for the whole module.
  return names?.includes("default") ? undefined : names;
}

/** JSX and JSDoc use a namespace where no identifier shows it. */
const getNamesTakenFrom = memoize(({ name }: ts.NamespaceImport): string[] | undefined => {
  const file = name.getSourceFile();
  if (file.languageVariant === ts.LanguageVariant.JSX || isJavaScript(file)) return undefined;
  const taken = getNames(file, name.text)
    .filter((mention) => mention !== name)
    .map(({ parent }) =>
      ts.isPropertyAccessExpression(parent)
        ? parent.name.text
        : ts.isQualifiedName(parent)
          ? parent.right.text
          : undefined,
    );
  return taken.every((each) => each !== undefined) ? [...new Set(taken)] : undefined;
});

/** Whether loading `importer` loads `file`. A helper from there may not be ready when `file` runs. */
export function importsAtRunTime(program: ts.Program, importer: ts.SourceFile, file: ts.SourceFile): boolean {
  const loaded = new Set([importer]);
  for (const source of loaded) {
    for (const statement of source.isDeclarationFile ? [] : source.statements) {
      const specifier = getLoadedSpecifier(statement) as ts.StringLiteral | undefined;
      const next = specifier && program.getSourceFile(getImportedFileNames(program, source).get(specifier.text) ?? "");
      if (next) loaded.add(next);
    }
  }
  return importer !== file && loaded.has(file);
}

function getLoadedSpecifier(statement: ts.Statement): ts.Expression | undefined {
  if (ts.isImportDeclaration(statement)) {
    const { importClause, moduleSpecifier } = statement;
    return importClause && ts.isTypeOnlyImportDeclaration(importClause) ? undefined : moduleSpecifier;
  }
  if (ts.isExportDeclaration(statement)) return statement.isTypeOnly ? undefined : statement.moduleSpecifier;
  const reference = ts.isImportEqualsDeclaration(statement) && !statement.isTypeOnly && statement.moduleReference;
  return reference && ts.isExternalModuleReference(reference) ? reference.expression : undefined;
}
