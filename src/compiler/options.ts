// What a program's options say.
import * as tsutils from "ts-api-utils";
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

/** The options under which types show a `null`, an `undefined` or a missing member. */
export const NULL_OPTIONS = ["strictNullChecks", "exactOptionalPropertyTypes"] as const;

/** Whether one of `names` is on in `one`, and off in `other`. */
export function isStricter(
  one: ts.CompilerOptions,
  other: ts.CompilerOptions,
  names: readonly tsutils.BooleanCompilerOptions[],
): boolean {
  return names.some(
    (name) => tsutils.isCompilerOptionEnabled(one, name) && !tsutils.isCompilerOptionEnabled(other, name),
  );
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
