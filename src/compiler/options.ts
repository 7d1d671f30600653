// What a program's options say.
import ts from "typescript";

export function getConfigPath(options: ts.CompilerOptions): string | undefined {
  return typeof options.configFilePath === "string" ? options.configFilePath : undefined;
}

export function emitsDeclarations(options: ts.CompilerOptions): boolean {
  return options.declaration === true || options.composite === true;
}

/** Whether an import that is not marked as a type stays in the JavaScript, even if only types use it. */
export function keepsUnusedImports(options: ts.CompilerOptions): boolean {
  return ["verbatimModuleSyntax", "preserveValueImports", "importsNotUsedAsValues"].some((name) =>
    Boolean(options[name]),
  );
}

/** Whether the types of one program show a `null`, an `undefined` or a missing member that those of another do not. */
export function isStricterAboutNull(one: ts.Program, other: ts.Program): boolean {
  const hasNull = (program: ts.Program): boolean => {
    const checker = program.getTypeChecker();
    return !checker.isTypeAssignableTo(checker.getNullType(), checker.getStringType());
  };
  const isExact = (program: ts.Program): boolean => program.getCompilerOptions().exactOptionalPropertyTypes === true;
  return [hasNull, isExact].some((tells) => tells(one) && !tells(other));
}

/** The options as the user wrote them. The parser forces the checks for unused names on in some modes. */
export function readWrittenOptions(options: ts.CompilerOptions): ts.CompilerOptions {
  const config = getConfigPath(options);
  if (config === undefined) return options;
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  return ts.getParsedCommandLineOfConfigFile(config, undefined, host)?.options ?? options;
}

/** Skips the doc comments that no type depends on, as `tsc` does. Before TypeScript 5.3 all are parsed. */
export const JSDOC_PARSING = (ts as Partial<typeof ts>).JSDocParsingMode?.ParseForTypeErrors;
