// Translates a Vue component with @vue/language-core, as vue-tsc does.
import ts from "typescript";
import { getConfigPath } from "../compiler/options.js";
import type { Translator } from "./components.js";

interface Mapping {
  sourceOffsets: number[];
  generatedOffsets: number[];
  lengths: number[];
  /** The editor's features that follow it. */
  data: { verification?: unknown; semantic?: unknown; navigation?: unknown; completion?: { isAdditional?: boolean } };
}

interface VirtualCode {
  snapshot: ts.IScriptSnapshot;
  mappings: readonly Mapping[];
}

interface LanguageCore {
  createParsedCommandLine: (compiler: typeof ts, host: ts.System, config: string) => { vueOptions: object };
  getDefaultCompilerOptions: () => object;
  /** Before version 3.2, the helper types were written into node_modules. */
  createGlobalTypesWriter?: (vueOptions: object, write: ts.System["writeFile"]) => unknown;
  /** The same in version 3.0, which puts the path into the options. */
  writeGlobalTypes?: (vueOptions: object, write: ts.System["writeFile"]) => void;
  createVueLanguagePlugin: (
    compiler: typeof ts,
    options: ts.CompilerOptions,
    vueOptions: object,
    asFileName: (id: string) => string,
  ) => {
    createVirtualCode: (
      id: string,
      language: string,
      snapshot: ts.IScriptSnapshot,
      context: object,
    ) => object | undefined;
    disposeVirtualCode?: (id: string, code: object) => void;
    typescript: { getServiceScript: (root: object) => { code: VirtualCode; extension: string } | undefined };
  };
}

export function createVueTranslator(tool: unknown, options: ts.CompilerOptions): Translator {
  const core = tool as LanguageCore;
  const config = getConfigPath(options);
  const vueOptions =
    config === undefined
      ? core.getDefaultCompilerOptions()
      : core.createParsedCommandLine(ts, ts.sys, config).vueOptions;
  const write = (name: string, text: string): void => {
    ts.sys.writeFile(name, text);
  };
  core.writeGlobalTypes?.(vueOptions, write);
  const globalTypesPath = core.createGlobalTypesWriter?.(vueOptions, write);
  // Without `__test`, version 2 adds code for an editor to a file from its third translation on.
  const settings = { ...vueOptions, ...(globalTypesPath ? { globalTypesPath } : {}), __test: true };
  const plugin = core.createVueLanguagePlugin(ts, options, settings, (id) => id);
  return {
    globals: [],
    translate(fileName, text) {
      const root = plugin.createVirtualCode(fileName, "vue", ts.ScriptSnapshot.fromString(text), {
        getAssociatedScript: () => undefined,
      });
      const script = root && plugin.typescript.getServiceScript(root);
      if (!script) return undefined;
      const { snapshot, mappings } = script.code;
      const translated = snapshot.getText(0, snapshot.getLength());
      plugin.disposeVirtualCode?.(fileName, root);
      const spans = mappings.filter(isAuthorsCode).flatMap(({ generatedOffsets, sourceOffsets, lengths }) =>
        generatedOffsets.map((start, index) => ({
          start,
          end: start + (lengths[index] ?? 0),
          shift: (sourceOffsets[index] ?? 0) - start,
        })),
      );
      const toSource = (position: number): number | undefined => {
        const span = spans.find(({ start, end }) => start <= position && position < end);
        return span && position + span.shift;
      };
      return { text: translated, extension: script.extension, toSource };
    },
  };
}

/** A translation lists each name of the template once more, only so that an editor can offer to import it. */
function isAuthorsCode({ data }: Mapping): boolean {
  return !data.completion?.isAdditional && [data.verification, data.semantic, data.navigation].some(Boolean);
}
