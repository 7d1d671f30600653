// Runs ESLint in this process, with the plugin's source.
import parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import os from "node:os";
import path from "node:path";
import { REPOSITORY } from "./project.js";

// PLUGIN_BUILD names another build to test, such as an earlier release.
export const { default: plugin } = await import(path.join(REPOSITORY, process.env.PLUGIN_BUILD ?? "src/index.ts"));

export const languageOptions = { parser, parserOptions: { projectService: true, tsconfigRootDir: os.tmpdir() } };

/** Most tests are about the proof, so they also ask for objects that nothing reads. */
export function withEveryObject(name, options) {
  const hasOption = plugin.rules[name].meta.schema[0]?.properties.openTypes;
  return hasOption ? { openTypes: "always", ...options } : options;
}

/** `rules` maps our rule names, without the namespace, to their options. */
export function enable(rules) {
  const entries = Object.entries(rules).map(([name, given]) => {
    const options = withEveryObject(name, given === true ? undefined : given);
    return [`interface-conformance/${name}`, options ? ["error", options] : "error"];
  });
  return { plugins: { "interface-conformance": plugin }, rules: Object.fromEntries(entries) };
}

export const RECOMMENDED = {
  ...plugin.configs.recommended,
  rules: { ...plugin.configs.recommended.rules, ...enable({ "no-widening-annotation": true }).rules },
};

export function createESLint(cwd, configs, options = {}) {
  const typed = { files: ["**/*.{ts,tsx,mts,cts}"], languageOptions };
  return new ESLint({ cwd, overrideConfigFile: true, overrideConfig: [typed, configs].flat(), ...options });
}

/** Lints a project, writes any fixes, and returns the messages. */
export async function lintProject(cwd, configs, { fix = false, patterns = ["."] } = {}) {
  const results = await createESLint(cwd, configs, { fix }).lintFiles(patterns);
  await ESLint.outputFixes(results);
  return results.flatMap(({ filePath, messages }) =>
    messages.map((message) => ({ ...message, file: filePath.slice(cwd.length + 1) })),
  );
}
