// Reads a tsconfig as a build would.
import ts from "typescript";
import { COMPONENT_EXTENSIONS } from "../../frameworks/components.js";
import { readSaved } from "../../host/disk.js";
import { getFolder } from "../../utils/paths.js";

export interface TsConfig {
  path: string;
  options: ts.CompilerOptions;
  /** Its files, components included. */
  fileNames: ReadonlySet<string>;
  references: readonly ts.ProjectReference[];
  /** The configs that it extends, at any remove. */
  bases: readonly string[];
  /** It has neither `files` nor `include`, and so takes all below it. */
  takesAll: boolean;
  isReadable: boolean;
  /** Why it is not. */
  problem: string | undefined;
}

/** A missing file, a circular `extends`, and a root that is no object. Syntax errors are below 2000. */
const UNREADABLE = new Set([5083, 6053, 5014, 18000, 5092]);
const COMPONENT_FILES = COMPONENT_EXTENSIONS.map((extension) => ({
  extension,
  isMixedContent: true,
  scriptKind: ts.ScriptKind.Deferred,
}));

export function readConfig(fileName: string, cache?: Map<string, ts.ExtendedConfigCacheEntry>): TsConfig {
  const text = readSaved(fileName);
  const source: ts.TsConfigSourceFile = ts.parseJsonText(fileName, text ?? `{ "files": [] }`);
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    source,
    ts.sys,
    getFolder(fileName),
    undefined,
    fileName,
    undefined,
    COMPONENT_FILES,
    cache,
  );
  const { files, include } = (parsed.raw ?? {}) as Record<string, unknown>;
  // The compiler accepts any value here, and throws when it comes to use it.
  const arePathsValid = Object.values<unknown>(parsed.options.paths ?? {}).every(
    (targets) => Array.isArray(targets) && targets.every((target) => typeof target === "string"),
  );
  if (!arePathsValid) delete parsed.options.paths;
  const error = ts.getConfigFileParsingDiagnostics(parsed).find(({ code }) => code < 2000 || UNREADABLE.has(code));
  const problem =
    text === undefined
      ? "It does not exist."
      : arePathsValid
        ? error && ts.flattenDiagnosticMessageText(error.messageText, " ")
        : "Each value of `paths` must be a list of strings.";
  return {
    path: fileName,
    options: parsed.options,
    fileNames: new Set(parsed.fileNames),
    references: parsed.projectReferences ?? [],
    bases: source.extendedSourceFiles ?? [],
    takesAll: files === undefined && include === undefined,
    isReadable: problem === undefined,
    problem,
  };
}
