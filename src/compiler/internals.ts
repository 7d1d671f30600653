// Every use of the compiler beyond its public API. Each works from TypeScript 5.0 to 6.0.
import ts from "typescript";
import { append } from "../utils/collections.js";
import { lazy } from "../utils/memoize.js";

interface InternalSourceFile extends ts.SourceFile {
  imports?: readonly ts.StringLiteralLike[];
  scriptKind?: ts.ScriptKind;
  redirectInfo?: { unredirected: ts.SourceFile };
  commentDirectives?: readonly { range: ts.TextRange }[];
  moduleAugmentations?: readonly (ts.StringLiteral | ts.Identifier)[];
  resolvedModules?: { forEach: (visit: ResolutionVisitor) => void };
  symbol?: ts.Symbol & { globalExports?: ts.SymbolTable };
  locals?: ts.SymbolTable;
  jsGlobalAugmentations?: ts.SymbolTable;
}

type ResolutionVisitor = (
  resolution: ts.ResolvedModuleWithFailedLookupLocations | undefined,
  specifier: string,
) => void;

/** Every module specifier in the file, those of dynamic imports, `require` and JSDoc included. */
export function getModuleSpecifiers(file: ts.SourceFile): readonly ts.StringLiteralLike[] {
  return ((file as InternalSourceFile).imports ?? []).filter((specifier) => specifier.pos >= 0);
}

/** Every node by which the file depends on a module: also an augmentation, and the JSX runtime that the compiler adds. */
export function getModuleReferences(file: ts.SourceFile): ts.StringLiteralLike[] {
  const { imports = [], moduleAugmentations = [] } = file as InternalSourceFile;
  return [...imports, ...moduleAugmentations.filter(ts.isStringLiteral)];
}

/** Visits what the program made of each module reference of a file. */
export function forEachResolution(program: ts.Program, file: ts.SourceFile, visit: ResolutionVisitor): void {
  const current = program as { forEachResolvedModule?: (visit: ResolutionVisitor, file: ts.SourceFile) => void };
  if (current.forEachResolvedModule) current.forEachResolvedModule(visit, file);
  else (file as InternalSourceFile).resolvedModules?.forEach(visit);
}

/** The symbol of a bound module, CommonJS included, with its augmentations. A script has none. */
export function getModuleSymbol(checker: ts.TypeChecker, file: ts.SourceFile): ts.Symbol | undefined {
  const { symbol } = file as InternalSourceFile;
  return symbol && getMergedSymbol(checker, symbol);
}

export function getMergedSymbol(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return (checker as unknown as { getMergedSymbol: (symbol: ts.Symbol) => ts.Symbol }).getMergedSymbol(symbol);
}

function getAmbientTables(file: ts.SourceFile): ts.SymbolTable[] {
  const { symbol, locals, moduleAugmentations = [], jsGlobalAugmentations } = file as InternalSourceFile;
  const augmented = moduleAugmentations.map(({ parent }) => (parent as { symbol?: ts.Symbol }).symbol?.exports);
  return [symbol ? symbol.globalExports : locals, jsGlobalAugmentations, ...augmented].filter(
    (table) => table !== undefined,
  );
}

/** What a bound file declares that other files see without importing it, before it is merged with theirs. */
export function getAmbientSymbols(file: ts.SourceFile): ts.Symbol[] {
  return getAmbientTables(file).flatMap((table) => [...table.values()]);
}

export function declaresAmbientNames(file: ts.SourceFile): boolean {
  return getAmbientTables(file).some(({ size }) => size > 0);
}

interface Mapper {
  target?: ts.Type;
  targets?: readonly (ts.Type | (() => ts.Type))[];
  mapper1?: Mapper;
  mapper2?: Mapper;
}

/** For an instance of a generic function, literal, mapped or conditional type: its origin, and what was put in. */
export function getInstantiation(type: ts.Type): { origin: ts.Type | undefined; typeArguments: ts.Type[] } | undefined {
  const { target: origin, mapper } = type as { target?: ts.Type; mapper?: Mapper };
  const list = ({ target, targets, mapper1, mapper2 }: Mapper): (ts.Type | undefined)[] => {
    if (mapper1 && mapper2) return [...list(mapper1), ...list(mapper2)];
    return targets?.map((each) => (typeof each === "function" ? each() : each)) ?? [target];
  };
  const typeArguments = mapper && list(mapper);
  return typeArguments?.every((each) => each !== undefined) ? { origin, typeArguments } : undefined;
}

/** Whether a mapped type goes over keys that a type parameter gives. Its members do not yet show what it makes of them. */
export function hasGenericKeys(type: ts.Type): boolean {
  if (!(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped)) return false;
  // To resolve the members sets the field.
  type.getProperties();
  const { constraintType: keys } = type as { constraintType?: ts.Type };
  const isGeneric = (key: ts.Type): boolean =>
    key.isUnionOrIntersection()
      ? key.types.some(isGeneric)
      : (key.flags & (ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.Index)) !== 0;
  return keys !== undefined && isGeneric(keys);
}

const getEmptyFile = lazy(() => ts.createSourceFile("", "", ts.ScriptTarget.Latest));

/** Whether this copy of the compiler parsed the file. It would misread the nodes and types of any other. */
export function isParsedHere(file: ts.SourceFile): boolean {
  return file.constructor === getEmptyFile().constructor;
}

/** A text that is equal for two sets of options if their programs can share parsed files. */
export function getParsingKey(options: ts.CompilerOptions): string {
  return ts.createDocumentRegistry().getKeyForCompilationSettings({ ...options, pathsBasePath: undefined });
}

export function getScriptKind(file: ts.SourceFile): ts.ScriptKind | undefined {
  return (file as InternalSourceFile).scriptKind;
}

/** The file as it was parsed, where the program stands a duplicate package's file in for it. */
export function getParsedFile(file: ts.SourceFile): ts.SourceFile {
  return (file as InternalSourceFile).redirectInfo?.unredirected ?? file;
}

/** The comments that suppress a compiler error on the next line. */
export function getSuppressions(file: ts.SourceFile): ts.TextRange[] {
  return ((file as InternalSourceFile).commentDirectives ?? []).map(({ range }) => range);
}

/** Makes a host read referenced projects from source, as the editor's project service does. */
export function readReferencesFromSource(host: ts.CompilerHost): void {
  (host as { useSourceOfProjectReferenceRedirect?: () => boolean }).useSourceOfProjectReferenceRedirect = () => true;
}

/** The file's declaration output, also under `noEmit` or without `declaration`. */
export function emitDeclarations(program: ts.Program, file: ts.SourceFile): string {
  let output = "";
  const write: ts.WriteFileCallback = (name, text) => {
    if (!name.endsWith(".map")) output += text;
  };
  const emit: (...parameters: [...Parameters<ts.Program["emit"]>, force: boolean]) => unknown =
    program.emit.bind(program);
  emit(file, write, undefined, true, undefined, true);
  return output;
}

/**
 * The type errors in some statements or class members of a file. It leaves out unused names and unused suppressions.
 * Before TypeScript 5.6 it checks the whole file.
 */
export function getErrorsInStatements(
  program: ts.Program,
  file: ts.SourceFile,
  statements: readonly ts.Node[],
): readonly ts.Diagnostic[] {
  const check: (file: ts.SourceFile, token: undefined, nodes: readonly ts.Node[]) => readonly ts.Diagnostic[] =
    program.getSemanticDiagnostics.bind(program);
  return check(file, undefined, statements);
}

/** What the checker finds in a file before comments suppress any of it. */
export function getUnsuppressedDiagnostics(program: ts.Program, file: ts.SourceFile): readonly ts.Diagnostic[] {
  const checker = program.getTypeChecker() as { getDiagnostics?: (file: ts.SourceFile) => ts.Diagnostic[] };
  return checker.getDiagnostics?.(file) ?? [];
}

/** Whether the program is typescript-eslint's adapter over the native compiler, whose missing members throw. */
export function isNativeAdapter(program: ts.Program): boolean {
  try {
    return typeof program.emit !== "function";
  } catch {
    return true;
  }
}

/** Whether a property is `readonly`, by its own modifier, a mapped type, `as const` or a lone getter. */
export function isReadonlyProperty(property: ts.Symbol): boolean {
  const READONLY_CHECK_FLAG = 8;
  const checkFlags = (property as { links?: { checkFlags?: number } }).links?.checkFlags ?? 0;
  if (checkFlags & READONLY_CHECK_FLAG) return true;
  if (property.flags & ts.SymbolFlags.Accessor) return !(property.flags & ts.SymbolFlags.SetAccessor);
  const declaration = property.valueDeclaration;
  return declaration !== undefined && (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly) !== 0;
}

/** The files that a program would still hold if those that pass `isDeadEnd` had no imports and no directives. */
export function findFilesWithout(program: ts.Program, isDeadEnd: (file: ts.SourceFile) => boolean): Set<ts.SourceFile> {
  const { getFileIncludeReasons } = program as unknown as {
    getFileIncludeReasons: () => Map<ts.Path, { file?: ts.Path }[]>;
  };
  const brought = new Map<ts.SourceFile | undefined, ts.SourceFile[]>();
  for (const [path, reasons] of getFileIncludeReasons()) {
    const file = program.getSourceFileByPath(path);
    if (file) for (const { file: from } of reasons) append(brought, from && program.getSourceFileByPath(from), file);
  }
  const files = new Set(brought.get(undefined));
  for (const file of files) for (const next of (isDeadEnd(file) ? undefined : brought.get(file)) ?? []) files.add(next);
  return files;
}
