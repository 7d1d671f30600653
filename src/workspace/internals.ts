// Every use of the compiler beyond its public API. Each works from TypeScript 5.0 to 6.0.
import ts from "typescript";

interface InternalSourceFile extends ts.SourceFile {
  imports?: readonly ts.StringLiteralLike[];
  scriptKind?: ts.ScriptKind;
  redirectInfo?: { unredirected: ts.SourceFile };
  commentDirectives?: readonly { range: ts.TextRange }[];
}

/** Every module specifier in the file, those of dynamic imports, `require` and JSDoc included. */
export function getModuleSpecifiers(file: ts.SourceFile): readonly ts.StringLiteralLike[] {
  return ((file as InternalSourceFile).imports ?? []).filter((specifier) => specifier.pos >= 0);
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
 * The type errors in some statements of a file. It leaves out unused names and unused suppressions.
 * Before TypeScript 5.6 it checks the whole file.
 */
export function getErrorsInStatements(
  program: ts.Program,
  file: ts.SourceFile,
  statements: readonly ts.Statement[],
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
