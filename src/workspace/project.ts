// What the files around a program say about it.
import path from "node:path";
import ts from "typescript";
import { getProjectFiles } from "./files.js";
import { memoize } from "./memoize.js";

const COMPONENT_EXTENSIONS = [".vue", ".svelte", ".astro"];

export function isComponentFile(fileName: string): boolean {
  return COMPONENT_EXTENSIONS.includes(path.extname(fileName));
}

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

/** Whether code that the program does not hold may use the exports of `file`. */
export function hasUnseenConsumers(program: ts.Program, file: ts.SourceFile): boolean {
  const options = program.getCompilerOptions();
  return emitsDeclarations(options) || isInPublishedPackage(file) || hasComponentFiles(options);
}

const isInPublishedPackage = memoize((file: ts.SourceFile): boolean => {
  const manifestPath = ts.findConfigFile(
    path.dirname(file.fileName),
    (name) => ts.sys.fileExists(name),
    "package.json",
  );
  if (manifestPath === undefined) return false;
  const { config } = ts.readConfigFile(manifestPath, (name) => ts.sys.readFile(name)) as { config?: unknown };
  const { exports, types, typings, main } = (config ?? {}) as Record<string, unknown>;
  return (exports ?? types ?? typings) !== undefined || (typeof main === "string" && /\.[cm]?tsx?$/.test(main));
});

const hasComponentFiles = memoize((options: ts.CompilerOptions): boolean => {
  const config = getConfigPath(options);
  if (config === undefined) return false;
  return ts.sys.readDirectory(path.dirname(config), COMPONENT_EXTENSIONS, undefined, ["**/*"]).length > 0;
});

/** The options as the user wrote them. The parser forces the checks for unused names on in some modes. */
export function readWrittenOptions(options: ts.CompilerOptions): ts.CompilerOptions {
  const config = getConfigPath(options);
  if (config === undefined) return options;
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => undefined };
  return ts.getParsedCommandLineOfConfigFile(config, undefined, host)?.options ?? options;
}

/** Whether a file has been saved with another text since the program was built. */
export function isBehindDisk(program: ts.Program): boolean {
  return getProjectFiles(program).some(({ fileName, text }) => {
    const saved = ts.sys.readFile(fileName);
    return saved !== undefined && !isSameSource(saved, text);
  });
}

/** ESLint drops a byte-order mark and hands the parser a shebang as a comment. */
export function isSameSource(left: string, right: string): boolean {
  const normalize = (text: string): string => text.replace(/^\uFEFF/, "").replace(/^#!/, "//");
  return left === right || normalize(left) === normalize(right);
}
