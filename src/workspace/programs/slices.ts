// One file can mean different things to two programs: `setTimeout` returns a number in one, and an object in the other.
// A program's slice for a file is all that decides this: the options, the ambient files, and what these and the file import.
import type ts from "typescript";
import { readWrittenOptions } from "../../compiler/options.js";
import { HAS_INSTALLED_ROOTS, isPlainSource } from "../../compiler/source-files.js";
import type { Host } from "../../host/host.js";
import { lazy, memoize, memoizeByName, toDigest } from "../../utils/memoize.js";
import type { ProgramConfig } from "./build-program.js";
import { createLister, type FileList, getFileList, type OrderedFileList } from "./file-list.js";

/** The options that no type depends on, and those that only choose files, which a slice lists anyway. */
const IDLE_OPTIONS = new Set([
  ...["configFilePath", "incremental", "tsBuildInfoFile", "plugins", "skipLibCheck", "ignoreDeprecations"],
  ...["noEmit", "noEmitOnError", "emitDeclarationOnly", "outDir", "rootDir", "declarationDir", "removeComments"],
  ...["sourceMap", "declarationMap", "inlineSourceMap", "inlineSources", "sourceRoot", "mapRoot"],
  ...["lib", "types", "typeRoots", "baseUrl", "paths", "pathsBasePath", "rootDirs"],
  "disableSourceOfProjectReferenceRedirect",
]);

/**
 * The distinct slices for the files, of the programs that may compile them, other than `program`'s own. Nothing, if there
 * are more than `most`.
 */
export function findOtherSlices(
  host: Host,
  program: ts.Program,
  programConfigs: readonly ProgramConfig[],
  fileNames: readonly string[],
  most: number,
): ProgramConfig[] | undefined {
  const list = createLister(host, program);
  const getOurs = lazy(() =>
    describeSlice(readWrittenOptions(program.getCompilerOptions()), getFileList(program), fileNames),
  );
  const slices = new Map<Description, ProgramConfig>();
  for (const programConfig of programConfigs) {
    const fileList = list(programConfig);
    const held = fileNames.filter((name) => fileList.imports.has(name));
    if (held.length === 0) continue;
    const slice = describeSlice(programConfig.options, fileList, held);
    if ([getOurs(), ...slices.keys()].some((known) => isSameSlice(known, slice))) continue;
    slices.set(slice, isNearlyWhole(program, fileList, held) ? programConfig : toSlice(programConfig, fileList, held));
    if (slices.size > most) return undefined;
  }
  return [...slices.values()];
}

/** Where a whole program takes little more parsing than its slice, it is the cheaper: it serves the proofs of all its files. */
function isNearlyWhole(ours: ts.Program, fileList: FileList, fileNames: readonly string[]): boolean {
  const reached = findReached(fileList, fileNames);
  const others = [...fileList.imports.keys()].filter((name) => !reached.has(name));
  return (
    others.length <= reached.size &&
    others.every(isPlainSource) &&
    others.filter((name) => !ours.getSourceFile(name)).length * 4 <= reached.size
  );
}

export function toSlice(
  { key, options, references }: ProgramConfig,
  fileList: OrderedFileList,
  fileNames: readonly string[],
): ProgramConfig {
  const reached = findReached(fileList, fileNames);
  return {
    key: `${key} (slice)`,
    options: { ...options, [HAS_INSTALLED_ROOTS]: true },
    fileNames: fileList.entered.filter((name) => reached.has(name)),
    references,
  };
}

function findReached({ ambient, imports }: FileList, fileNames: readonly string[]): Set<string> {
  const reached = new Set([...ambient, ...fileNames]);
  for (const name of reached) for (const [, imported] of imports.get(name) ?? []) reached.add(imported);
  return reached;
}

interface Description {
  optionsAndGlobals: string;
  getImports: () => string;
}

function isSameSlice(one: Description, other: Description): boolean {
  return one.optionsAndGlobals === other.optionsAndGlobals && one.getImports() === other.getImports();
}

function describeSlice(options: ts.CompilerOptions, fileList: FileList, fileNames: readonly string[]): Description {
  const bearing = Object.entries(options).filter(([name, value]) => !IDLE_OPTIONS.has(name) && value !== undefined);
  return {
    optionsAndGlobals: JSON.stringify(bearing.sort()) + describeGlobals(fileList),
    getImports: () => getImportsDescriber(fileList)(fileNames.join("\n")),
  };
}

const describeGlobals = memoize(({ standardLibrary, ambient }: FileList) => toDigest([standardLibrary, ambient]));

/** The proofs of one file's fixes all ask for the same. */
const getImportsDescriber = memoize((fileList: FileList) =>
  memoizeByName((fileNames) =>
    toDigest([...findReached(fileList, fileNames.split("\n"))].sort().map(getFileDescriber(fileList))),
  ),
);

const getFileDescriber = memoize(({ referenced, imports }: FileList) =>
  memoizeByName((name) => toDigest([name, referenced.has(name), [...(imports.get(name) ?? [])].sort()])),
);
