// Builds the program of a tsconfig from the disk, with its components translated.
import ts from "typescript";
import { resolveComponentImports } from "../../compiler/component-imports.js";
import { getParsingKey, readReferencesFromSource } from "../../compiler/internals.js";
import { JSDOC_PARSING } from "../../compiler/options.js";
import {
  type Component,
  getComponent,
  isComponentName,
  setComponent,
  type Translator,
} from "../../frameworks/components.js";
import { findTranslator } from "../../frameworks/translators.js";
import { defineCache } from "../../host/caches.js";
import { readSaved } from "../../host/disk.js";
import { toFileKey } from "../../host/file-identity.js";
import type { Host } from "../../host/host.js";
import { getModuleLookups, type ModuleLookups } from "../../host/module-lookups.js";
import { findPackage, resolveFrom } from "../../host/package-json.js";
import { memoize } from "../../utils/memoize.js";
import { isInNodeModules, joinPaths } from "../../utils/paths.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import { ParsedFiles, type StampedFile } from "./parsed-files.js";
import { shareResolutions } from "./resolutions.js";

export interface ProgramConfig {
  /** Tells this program from the others that are kept. */
  key: string;
  options: ts.CompilerOptions;
  fileNames: Iterable<string>;
  references: readonly ts.ProjectReference[];
}

interface Built {
  program: ts.Program;
  /** All but the texts that it was built from. */
  inputs: string;
  parsingKey: string;
  lookups: ModuleLookups;
  files: ReadonlyMap<string, StampedFile>;
}

/** Each holds a checker, so only the latest few are kept. */
const MOST_KEPT = 6;
export type ProgramStore = Map<string, Built>;

/** Programs that a run has left behind would only add to the garbage collector's work. */
const MOST_IDLE_FILES = 50;
const getBuiltPrograms = defineCache((): ProgramStore => new Map(), MOST_IDLE_FILES);

/** `texts` stand in for saved files. A component without a translator is left out. It shares parsed files with `ours`. */
export function buildProgram(
  host: Host,
  { key, options, fileNames, references }: ProgramConfig,
  given: ReadonlyMap<string, string>,
  { ours, store: kept = getBuiltPrograms(host) }: { ours?: ts.Program; store?: ProgramStore } = {},
): ts.Program {
  // Lints of different files then get the same program.
  const unsaved = [...given].filter(([name, text]) => text !== readSaved(name));
  const texts = new Map(unsaved.map(([name, text]) => [toFileKey(name), text]));
  const parsingKey = getParsingKey(options);
  const translate = createTranslation(host, options, texts);
  const rootNames = [...new Set([...fileNames].flatMap((name) => getRootNames(host, name, options, translate)))];
  const getStampOf = (name: string): string | undefined => {
    const source =
      isComponentName(stripExtension(name)) && translate(stripExtension(name)) ? stripExtension(name) : name;
    return (texts.size > 0 ? texts.get(toFileKey(source)) : undefined) ?? host.getStamp(source);
  };
  const inputs = JSON.stringify([options, rootNames, references]);
  const lookups = getModuleLookups(host);
  const previous = kept.get(key);
  kept.delete(key);
  if (
    previous?.inputs === inputs &&
    previous.lookups === lookups &&
    [...previous.files].every(([name, { stamp }]) => stamp === getStampOf(name))
  ) {
    kept.set(key, previous);
    return previous.program;
  }

  const parsed = new ParsedFiles(
    previous?.parsingKey === parsingKey ? previous.files : undefined,
    [...kept.values()].map((built) => ({ files: built.files, isParsedAlike: built.parsingKey === parsingKey })),
    ours && { program: ours, isParsedAlike: getParsingKey(ours.getCompilerOptions()) === parsingKey },
  );
  const findComponent = (name: string): Component | undefined => {
    const component = isComponentName(stripExtension(name)) ? translate(stripExtension(name)) : undefined;
    return component && component.fileName + component.extension === name ? component : undefined;
  };
  const files = new Map<string, StampedFile>();
  const compilerHost: ts.CompilerHost = {
    ...ts.createCompilerHost(options, true),
    ...lookups.system,
    jsDocParsingMode: JSDOC_PARSING,
    fileExists: (name) =>
      texts.has(toFileKey(name)) || lookups.system.fileExists(name) || findComponent(name) !== undefined,
    writeFile: () => undefined,
    getSourceFile(name, parseOptions) {
      const stamp = getStampOf(name);
      const format = typeof parseOptions === "object" ? parseOptions.impliedNodeFormat : undefined;
      const component = findComponent(name);
      const text = component?.text ?? texts.get(toFileKey(name)) ?? parsed.findText(name, stamp) ?? readSaved(name);
      if (text === undefined) return undefined;
      const file =
        parsed.find(name, text, format, component?.source) ??
        ts.createSourceFile(name, text, parseOptions, !isInNodeModules(name));
      if (component) setComponent(file, component);
      files.set(name, { file, stamp });
      return file;
    },
  };
  readReferencesFromSource(compilerHost);
  const isAllOnDisk =
    !rootNames.some((name) => findComponent(name)) && unsaved.every(([name]) => lookups.system.fileExists(name));
  if (isAllOnDisk) shareResolutions(compilerHost, lookups, { options, references });
  resolveComponentImports(compilerHost, options, rootNames);
  const program = ts.createProgram({ rootNames, options, projectReferences: references, host: compilerHost });
  parsed.release();
  kept.set(key, { program, inputs, parsingKey, lookups, files });
  for (const oldest of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(oldest);
  return program;
}

function stripExtension(fileName: string): string {
  return fileName.replace(/\.[jt]sx?$/, "");
}

/** A translation is named as the module resolution looks for it: `App.vue.ts` for `./App.vue`. */
function getRootNames(
  host: Host,
  fileName: string,
  options: ts.CompilerOptions,
  translate: (fileName: string) => Component | undefined,
): string[] {
  if (/\.svelte\.[jt]s$/.test(fileName)) {
    const runes = findPackage(host, resolveFrom(fileName, "svelte/package.json") ?? fileName)?.folder ?? "";
    return [fileName, joinPaths(runes, "types/index.d.ts")].filter(
      (name) => name === fileName || ts.sys.fileExists(name),
    );
  }
  if (!isComponentName(fileName)) return [fileName];
  const component = translate(fileName);
  const isChecked = component && (component.extension.startsWith(".ts") || (options.allowJs ?? options.checkJs));
  return isChecked ? [fileName + component.extension, ...component.translator.globals] : [];
}

const getTranslations: (translator: Translator) => Map<string, Component> = memoize(() => new Map());

function createTranslation(
  host: Host,
  options: ts.CompilerOptions,
  texts: ReadonlyMap<string, string>,
): (fileName: string) => Component | undefined {
  const translate = (fileName: string): Component | undefined => {
    const source = texts.get(toFileKey(fileName)) ?? readSaved(fileName);
    const translator = source === undefined ? undefined : findTranslator(host, fileName, options);
    if (source === undefined || !translator) return undefined;
    const known = getTranslations(translator).get(fileName);
    if (known?.source === source) return known;
    const translation = translator.translate(fileName, source);
    const component = translation && { ...translation, fileName, source, translator };
    if (component) getTranslations(translator).set(fileName, component);
    return component;
  };
  const results = new Map<string, Component | undefined>();
  return (fileName) => {
    if (!results.has(fileName)) results.set(fileName, translate(fileName));
    return results.get(fileName);
  };
}

export function toProgramConfig({ path: key, options, fileNames, references }: TsConfig): ProgramConfig {
  return { key, options, fileNames, references };
}

/** The program's file for a source or a component. */
export function findSourceFile(program: ts.Program, fileName: string): ts.SourceFile | undefined {
  if (!isComponentName(fileName)) return program.getSourceFile(fileName);
  const translations = [".ts", ".tsx", ".js", ".jsx"].map((extension) => program.getSourceFile(fileName + extension));
  return translations.find((file) => file && getComponent(file));
}
