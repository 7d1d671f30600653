// The files of a program, and what each imports. The compiler lists them from import stubs, at a part of a build's cost.
import ts from "typescript";
import { resolveComponentImports } from "../../compiler/component-imports.js";
import { getImportedFileNames } from "../../compiler/import-graph.js";
import { getModuleReferences, getParsedFile, readReferencesFromSource } from "../../compiler/internals.js";
import { isPlainSource, isReferencedSource, isStandardLibrary } from "../../compiler/source-files.js";
import { getSourceName } from "../../frameworks/components.js";
import { defineCache } from "../../host/caches.js";
import { readSaved } from "../../host/disk.js";
import type { Host } from "../../host/host.js";
import { getModuleLookups, type ModuleLookups } from "../../host/module-lookups.js";
import { memoize, memoizeByName } from "../../utils/memoize.js";
import { isInNodeModules } from "../../utils/paths.js";
import type { ProgramConfig } from "./build-program.js";
import { getImportStub, isAmbient, readComponentStub, readImportStub } from "./import-stubs.js";
import { shareResolutions } from "./resolutions.js";

export interface FileList {
  /** For each file, the file behind each of its specifiers. */
  imports: ReadonlyMap<string, readonly (readonly [specifier: string, fileName: string])[]>;
  /** The project's imports that lead to no file. */
  unresolved: readonly (readonly [importer: string, specifier: string])[];
  /** The files that count without an import, in the order in which their declarations merge. */
  ambient: readonly string[];
  standardLibrary: readonly string[];
  /** The sources of which a build reads only the declarations. */
  referenced: ReadonlySet<string>;
}

export interface OrderedFileList extends FileList {
  /** The files in the order in which the compiler came upon them. As roots in this order, they merge in the same one. */
  entered: readonly string[];
}

function toFileList(program: ts.Program, getName: (file: ts.SourceFile) => string): FileList {
  const all = program.getSourceFiles();
  const files = all.filter((file) => isPlainSource(file.fileName) && !isStandardLibrary(program, file));
  const names = new Map(files.map((file) => [file.fileName, getName(file)]));
  const listImports = (file: ts.SourceFile): [string, string][] =>
    [...getImportedFileNames(program, file)].map(([specifier, name]) => [specifier, names.get(name) ?? name]);
  const imports = new Map(files.map((file) => [getName(file), listImports(file)]));
  const listUnresolved = (file: ts.SourceFile): [string, string][] => {
    const resolved = new Map(imports.get(getName(file)));
    return getModuleReferences(file).flatMap(({ text }) => (resolved.has(text) ? [] : [[getName(file), text]]));
  };
  return {
    imports,
    unresolved: files.filter(({ fileName }) => !isInNodeModules(fileName)).flatMap(listUnresolved),
    ambient: files.filter((file) => isAmbient(file)).map(getName),
    standardLibrary: all.filter((file) => isStandardLibrary(program, file)).map(({ fileName }) => fileName),
    referenced: new Set(files.filter((file) => isReferencedSource(program, file)).map(getName)),
  };
}

export const getFileList = memoize((program: ts.Program): FileList => toFileList(program, getSourceName));

const COMPONENT = /\.(?:vue|svelte|astro)$/;

/** The component that a name like `App.vue.ts` stands for, if its script is in that language. */
function findComponent(host: Host, fileName: string): { source: string; text: string } | undefined {
  const source = fileName.replace(/\.[jt]sx?$/, "");
  const stub = COMPONENT.test(source) ? readComponentStub(host, source) : undefined;
  return stub && source + stub.extension === fileName ? { source, text: stub.text } : undefined;
}

interface Reading {
  name: string;
  isConfig: boolean;
  text: string | undefined;
}

/** An edit seldom changes an import stub, so a list lasts. */
const getListings = defineCache(
  () =>
    new Map<
      string,
      { inputs: string; readings: readonly Reading[]; lookups: ModuleLookups; fileList: OrderedFileList }
    >(),
);

/** Returns a function that lists a program's files as they are now. Those that `ours` holds are not read again. */
export function createLister(host: Host, ours: ts.Program): (programConfig: ProgramConfig) => OrderedFileList {
  const findStub = memoizeByName((name): string | undefined => {
    const file = ours.getSourceFile(name);
    return file ? getImportStub(getParsedFile(file)) : (findComponent(host, name)?.text ?? readImportStub(host, name));
  });
  const read = (name: string, isConfig: boolean): string | undefined => (isConfig ? readSaved(name) : findStub(name));
  return ({ key, options, fileNames, references }) => {
    const rootNames = [...fileNames].map((name) =>
      COMPONENT.test(name) ? name + (readComponentStub(host, name)?.extension ?? "") : name,
    );
    const inputs = JSON.stringify([options, rootNames, references]);
    const lookups = getModuleLookups(host);
    const previous = getListings(host).get(key);
    if (
      previous?.inputs === inputs &&
      previous.readings.every(({ name, isConfig, text }) => text === read(name, isConfig)) &&
      previous.lookups === lookups
    )
      return previous.fileList;

    const readings: Reading[] = [];
    const compilerHost: ts.CompilerHost = {
      ...ts.createCompilerHost(options),
      ...lookups.system,
      fileExists: (name) => lookups.system.fileExists(name) || findComponent(host, name) !== undefined,
      getSourceFile(name, parseOptions) {
        const isConfig = parseOptions === ts.ScriptTarget.JSON;
        const text = read(name, isConfig);
        readings.push({ name, isConfig, text });
        return text === undefined ? undefined : ts.createSourceFile(name, text, parseOptions);
      },
    };
    readReferencesFromSource(compilerHost);
    if (![...fileNames].some((name) => COMPONENT.test(name)))
      shareResolutions(compilerHost, lookups, { options, references });
    resolveComponentImports(compilerHost, options, rootNames);
    const program = ts.createProgram({ rootNames, options, projectReferences: references, host: compilerHost });
    const getName = (name: string): string => findComponent(host, name)?.source ?? name;
    const fileList = {
      ...toFileList(program, ({ fileName }) => getName(fileName)),
      entered: readings.map(({ name }) => getName(name)),
    };
    getListings(host).set(key, { inputs, readings, lookups, fileList });
    return fileList;
  };
}
