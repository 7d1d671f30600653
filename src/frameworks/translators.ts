// Finds and loads the tool that translates a framework's components. A new framework gets its entry here.
import { createRequire } from "node:module";
import type ts from "typescript";
import { getConfigPath } from "../compiler/options.js";
import { defineCache } from "../host/caches.js";
import { findRepository } from "../host/file-identity.js";
import type { Host } from "../host/host.js";
import { resolveFrom } from "../host/package-json.js";
import type { Translator } from "./components.js";
import { createSvelteTranslator } from "./svelte.js";
import { createVueTranslator } from "./vue.js";

/** The package that translates a component of this name. */
export function getTranslatorName(fileName: string): string {
  return fileName.endsWith(".vue") ? "@vue/language-core" : "svelte2tsx";
}

const getTranslators = defineCache(() => new Map<string, Translator | undefined>());

/** Loads the project's own copy of the tool, if it has one. */
export function findTranslator(host: Host, fileName: string, options: ts.CompilerOptions): Translator | undefined {
  const name = getTranslatorName(fileName);
  const config = getConfigPath(options);
  const key = JSON.stringify([name, config ?? fileName]);
  const translators = getTranslators(host);
  if (!translators.has(key)) {
    // The tool runs the plugins that the tsconfig names, and the user has chosen to trust only the linted repository.
    const trusted = findRepository(host.fileName ?? fileName);
    if ([fileName, config ?? fileName].some((each) => findRepository(each) !== trusted)) return undefined;
    // Under pnpm, Vue's tool can be reached only from the checker that depends on it.
    const entry = [fileName, resolveFrom(fileName, "vue-tsc/package.json")]
      .map((from) => from && resolveFrom(from, name))
      .find(Boolean);
    if (!entry) return undefined;
    translators.set(key, loadTranslator(host, entry, fileName, options));
  }
  return translators.get(key);
}

/** A version whose interface we do not know fails here, and counts as none. */
function loadTranslator(
  host: Host,
  entry: string,
  fileName: string,
  options: ts.CompilerOptions,
): Translator | undefined {
  try {
    const tool: unknown = createRequire(entry)(entry);
    const translator = fileName.endsWith(".vue")
      ? createVueTranslator(tool, options)
      : createSvelteTranslator(host, tool, fileName);
    return translator.translate(fileName, '<script lang="ts"></script>') && translator;
  } catch {
    return undefined;
  }
}
