// Vue and Svelte components in the TypeScript form that their frameworks' checkers give them.
import { createRequire } from "node:module";
import path from "node:path";
import type ts from "typescript";
import { toForwardSlashes } from "./files.js";
import { getConfigPath } from "./options.js";
import { createSvelteTranslator } from "./svelte.js";
import { createVueTranslator } from "./vue.js";

export const COMPONENT_EXTENSIONS = [".vue", ".svelte"];

export interface Translation {
  text: string;
  /** That of the script's language. */
  extension: string;
  /** Where a character of the translation stands in the component. Generated code stands nowhere. */
  toSource: (position: number) => number | undefined;
}

export interface Translator {
  /** Nothing, if the component does not parse. */
  translate: (fileName: string, text: string) => Translation | undefined;
  /** The declaration files that translations need. */
  globals: readonly string[];
}

export interface Component extends Translation {
  fileName: string;
  source: string;
  translator: Translator;
}

const components = new WeakMap<ts.SourceFile, Component>();

/** The component of which a file is the translation. */
export function getComponent(file: ts.SourceFile): Component | undefined {
  return components.get(file);
}

export function setComponent(file: ts.SourceFile, component: Component): void {
  components.set(file, component);
}

/** Whether the node is part of a translation, and stands nowhere in the component. */
export function isGeneratedCode(node: ts.Node): boolean {
  const component = getComponent(node.getSourceFile());
  return component !== undefined && component.toSource(node.getStart()) === undefined;
}

/** The name of the file as its author knows it. */
export function getSourceName(file: ts.SourceFile): string {
  return getComponent(file)?.fileName ?? file.fileName;
}

export function getSourceText(file: ts.SourceFile): string {
  return getComponent(file)?.source ?? file.text;
}

export function isComponentName(fileName: string): boolean {
  return COMPONENT_EXTENSIONS.includes(path.extname(fileName));
}

/** The package that translates a component of this name. */
export function getTranslatorName(fileName: string): string {
  return fileName.endsWith(".vue") ? "@vue/language-core" : "svelte2tsx";
}

const translators = new Map<string, Translator | undefined>();

/** Loads the project's own copy of the tool, if it has one. */
export function findTranslator(fileName: string, options: ts.CompilerOptions): Translator | undefined {
  const name = getTranslatorName(fileName);
  const config = getConfigPath(options);
  const key = JSON.stringify([name, config ?? fileName]);
  if (!translators.has(key)) {
    // Under pnpm, Vue's tool can be reached only from the checker that depends on it.
    const entry = [fileName, resolveFrom(fileName, "vue-tsc/package.json")]
      .map((from) => from && resolveFrom(from, name))
      .find(Boolean);
    if (!entry) return undefined;
    translators.set(key, loadTranslator(entry, fileName, options));
  }
  return translators.get(key);
}

/** A version whose interface we do not know fails here, and counts as none. */
function loadTranslator(entry: string, fileName: string, options: ts.CompilerOptions): Translator | undefined {
  try {
    const tool: unknown = createRequire(entry)(entry);
    const translator = fileName.endsWith(".vue")
      ? createVueTranslator(tool, options)
      : createSvelteTranslator(tool, fileName);
    return translator.translate(fileName, '<script lang="ts"></script>') && translator;
  } catch {
    return undefined;
  }
}

export function resolveFrom(importer: string, specifier: string): string | undefined {
  try {
    return toForwardSlashes(createRequire(importer).resolve(specifier));
  } catch {
    return undefined;
  }
}
