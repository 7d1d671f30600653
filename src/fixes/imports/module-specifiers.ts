// Modules that options name, and the specifiers by which a file imports them.
import path from "node:path";
import ts from "typescript";
import type { SearchContext } from "../../analysis/search-context.js";
import { getImportedFileNames } from "../../compiler/import-graph.js";
import { getModuleSpecifiers } from "../../compiler/internals.js";
import { getProjectFiles } from "../../compiler/source-files.js";
import { getFolder, toForwardSlashes } from "../../utils/paths.js";

export interface NamedModule {
  /** Missing for a module that only a `declare module` block describes. */
  fileName: string | undefined;
  /** What an import in the context's file must say. */
  specifier: string;
}

const SOURCE_EXTENSION = /(?:\.d)?\.([cm]?)[jt]s(x?)$/;
const ENDINGS = [
  "",
  ".ts",
  ".tsx",
  ".mts",
  ".cts",
  ".d.ts",
  "/index.ts",
  "/index.tsx",
  "/index.d.ts",
  ".js",
  "/index.js",
];

export function failOption(label: string, problem: string): never {
  throw new Error(`Option "${label}": ${problem}`);
}

/** Finds `from`: a package name, or a path from ESLint's working directory or else from the config's folder. */
export function resolveNamedModule(
  { program, checker, file, cwd, getConfigFolders }: SearchContext,
  from: string,
): NamedModule | undefined {
  const options = program.getCompilerOptions();
  if (!from.startsWith(".") && !path.isAbsolute(from)) {
    const { resolvedModule } = ts.resolveModuleName(
      from,
      file.fileName,
      options,
      ts.sys,
      undefined,
      undefined,
      file.impliedNodeFormat,
    );
    if (resolvedModule) return { fileName: resolvedModule.resolvedFileName, specifier: from };
    if (checker.getAmbientModules().some(({ name }) => name === `"${from}"`))
      return { fileName: undefined, specifier: from };
  }
  const findFrom = (folder: string): string | undefined => {
    const written = toForwardSlashes(path.resolve(folder, from));
    const stem = written.replace(/\.([cm]?)js(x?)$/, ".$1ts$2");
    const names = [...ENDINGS.map((ending) => stem + ending), `${stem}x`, stem.replace(/\.ts$/, ".d.ts"), written];
    return names.find(
      (name) => SOURCE_EXTENSION.test(name) && (program.getSourceFile(name) ?? ts.sys.fileExists(name)),
    );
  };
  const fileName = findFrom(cwd) ?? getConfigFolders().map(findFrom).find(Boolean);
  return fileName === undefined ? undefined : { fileName, specifier: getSpecifier(program, file, fileName) };
}

export function getSpecifier(program: ts.Program, importer: ts.SourceFile, fileName: string): string {
  for (const [specifier, imported] of getImportedFileNames(program, importer))
    if (imported === fileName) return specifier;
  const relative = toForwardSlashes(path.relative(getFolder(importer.fileName), fileName));
  const full = relative.startsWith("../") ? relative : `./${relative}`;
  const [, format = "", jsx = ""] = SOURCE_EXTENSION.exec(full) ?? [];
  const stem = full.replace(SOURCE_EXTENSION, "");
  const ending = getEndingStyle(program, importer);
  if (ending === "ts" && !full.includes(".d.")) return full;
  if (ending === "none" && format === "") return stem.replace(/(?<=\w)\/index$/, "");
  const keepsJsx = jsx !== "" && program.getCompilerOptions().jsx === ts.JsxEmit.Preserve;
  return `${stem}.${format}js${keepsJsx ? "x" : ""}`;
}

/** How the file ends its relative imports, or else the project, or else what the module resolution asks for. */
function getEndingStyle(program: ts.Program, importer: ts.SourceFile): "none" | "js" | "ts" {
  const { module, moduleResolution } = program.getCompilerOptions();
  const isNode =
    moduleResolution === undefined
      ? module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext
      : moduleResolution === ts.ModuleResolutionKind.Node16 || moduleResolution === ts.ModuleResolutionKind.NodeNext;
  const fallback = isNode && importer.impliedNodeFormat === ts.ModuleKind.ESNext ? "js" : "none";
  for (const file of [importer, ...getProjectFiles(program)]) {
    for (const { text } of getModuleSpecifiers(file)) {
      if (!text.startsWith(".")) continue;
      if (/\.tsx?$/.test(text)) return "ts";
      if (/\.jsx?$/.test(text)) return "js";
      if (path.extname(text) === "") return fallback;
    }
  }
  return fallback;
}
