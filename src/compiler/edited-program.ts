import ts from "typescript";
import { memoize, memoizeByName } from "../utils/memoize.js";
import { getFolder, isInNodeModules, joinPaths } from "../utils/paths.js";
import { resolveComponentImports } from "./component-imports.js";
import { getParsedFile, getScriptKind, readReferencesFromSource } from "./internals.js";
import { JSDOC_PARSING } from "./options.js";
import { createResolutionCache, useResolutionCache } from "./resolution-cache.js";
import { getReferencedProjects, readsReferencedSources } from "./source-files.js";

/** The texts of files that a program came to lack. An edit can import them again. */
const droppedTexts = new WeakMap<ts.Program, ReadonlyMap<string, string>>();

/**
 * A program like `base` in which some files have another text. It shares every other parsed file with `base`,
 * and has a checker of its own. The texts are in the language of their files, unless `scriptKind` names another.
 */
export function deriveProgram(
  base: ts.Program,
  texts: ReadonlyMap<string, string>,
  overrides?: ts.CompilerOptions,
  scriptKind?: ts.ScriptKind,
): ts.Program {
  const options = overrides ? { ...base.getCompilerOptions(), ...overrides } : base.getCompilerOptions();
  const all = new Map([...(droppedTexts.get(base) ?? []), ...texts]);
  const program = ts.createProgram({
    rootNames: base.getRootFileNames(),
    projectReferences: base.getProjectReferences(),
    options,
    host: createHost(base, all, options, scriptKind),
    oldProgram: base,
  });
  droppedTexts.set(program, new Map([...all].filter(([name]) => !program.getSourceFile(name))));
  return program;
}

const lastEdits = new WeakMap<ts.SourceFile, WeakRef<ts.SourceFile>>();

/** Programs that share a file also share its edited copy, as those of a proof under several tsconfigs do. */
function parseOnce(
  original: ts.SourceFile,
  text: string,
  parse: (kind: ts.ScriptKind | undefined) => ts.SourceFile,
): ts.SourceFile {
  const last = lastEdits.get(original)?.deref();
  if (last?.text === text) return last;
  const file = parse(getScriptKind(original));
  lastEdits.set(original, new WeakRef(file));
  return file;
}

/** Each new program looks for the package.json of every installed file, and gets the answers that its base got. */
const getInstalledLookups: (
  base: ts.Program,
) => Required<Pick<ts.CompilerHost, "fileExists" | "directoryExists" | "readFile">> = memoize(() => ({
  fileExists: memoizeByName((name) => ts.sys.fileExists(name)),
  directoryExists: memoizeByName((name) => ts.sys.directoryExists(name)),
  readFile: memoizeByName((name) => ts.sys.readFile(name)),
}));

/** Without it, each new program would parse the package.json of every file again, and resolve anew what an edit imports. */
const getResolutionCache = memoize((base: ts.Program) =>
  createResolutionCache(base.getCurrentDirectory(), base.getCompilerOptions()),
);

function createHost(
  base: ts.Program,
  texts: ReadonlyMap<string, string>,
  options: ts.CompilerOptions,
  scriptKind: ts.ScriptKind | undefined,
): ts.CompilerHost {
  const disk = ts.createCompilerHost(options, true);
  const projects = getReferencedProjects(base);
  const edited = new Map<string, ts.SourceFile>();
  const installed = getInstalledLookups(base);

  const host: ts.CompilerHost = {
    ...disk,
    jsDocParsingMode: JSDOC_PARSING,
    readFile: (name) => (isInNodeModules(name) ? installed.readFile(name) : disk.readFile(name)),
    directoryExists: (name) => (isInNodeModules(name) ? installed.directoryExists(name) : ts.sys.directoryExists(name)),
    getCurrentDirectory: () => base.getCurrentDirectory(),
    fileExists: (name) =>
      base.getSourceFile(name) !== undefined || (isInNodeModules(name) ? installed : disk).fileExists(name),
    writeFile: () => undefined,
    getSourceFile(name, parseOptions) {
      const original = base.getSourceFile(name);
      const text = texts.get(original?.fileName ?? name);
      if (text === undefined) {
        if (original) return getParsedFile(original);
        const config = projects.find(({ sourceFile }) => sourceFile.fileName === name);
        return config?.sourceFile ?? disk.getSourceFile(name, parseOptions);
      }
      const parse = (kind?: ts.ScriptKind): ts.SourceFile => ts.createSourceFile(name, text, parseOptions, true, kind);
      const file = edited.get(name) ?? (original && !scriptKind ? parseOnce(original, text, parse) : parse(scriptKind));
      edited.set(name, file);
      return file;
    },
    getParsedCommandLine: (name) => projects.find(({ sourceFile }) => sourceFile.fileName === name)?.commandLine,
  };
  useLibraryOf(base, host, options);
  useResolutionCache(host, options, getResolutionCache(base));
  resolveComponentImports(host, options, base.getRootFileNames());
  if (readsReferencedSources(base)) readReferencesFromSource(host);
  return host;
}

/** Makes a host load the standard library from where another program has it. */
function useLibraryOf(program: ts.Program, host: ts.CompilerHost, options: ts.CompilerOptions): void {
  const library = program.getSourceFiles().find((file) => /\/lib\.es5\.d\.ts$/.test(file.fileName));
  if (!library) return;
  const folder = getFolder(library.fileName);
  host.getDefaultLibLocation = () => folder;
  host.getDefaultLibFileName = () => joinPaths(folder, ts.getDefaultLibFileName(options));
}
