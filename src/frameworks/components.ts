// Vue and Svelte components in the TypeScript form that their frameworks' checkers give them.
import path from "node:path";
import type ts from "typescript";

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
