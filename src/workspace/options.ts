// What a program's options say.
import ts from "typescript";
import { oncePerLint } from "./disk.js";
import { memoize } from "./memoize.js";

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

/** The options as the user wrote them. The parser forces the checks for unused names on in some modes. */
export function readWrittenOptions(options: ts.CompilerOptions): ts.CompilerOptions {
  const config = getConfigPath(options);
  if (config === undefined) return options;
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  return ts.getParsedCommandLineOfConfigFile(config, undefined, host)?.options ?? options;
}

const getFirstReading = memoize((options: ts.CompilerOptions): { first: string; read: () => string } => {
  const read = oncePerLint(() => JSON.stringify(readWrittenOptions(options)));
  return { first: read(), read };
});

/** Whether the tsconfig has come to hold other options since a program with these was first linted. */
export function hasOutdatedOptions(program: ts.Program): boolean {
  const { first, read } = getFirstReading(program.getCompilerOptions());
  return read() !== first;
}
