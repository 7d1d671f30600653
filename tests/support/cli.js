// Runs ESLint's real command line, with the built plugin.
import { spawn } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { REPOSITORY } from "./project.js";

export const ESLINT_BIN = path.join(REPOSITORY, "node_modules/eslint/bin/eslint.js");

/** The environment without the variables by which the parser picks its mode. */
export const PLAIN_ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !["CI", "TSESTREE_SINGLE_RUN"].includes(name)),
);

/** An import path that works from a config file in any folder. */
export function importPath(file) {
  return JSON.stringify(pathToFileURL(path.join(REPOSITORY, file)).href);
}

/** The text of a config object that also asks for objects which nothing reads. */
export const EVERY_OBJECT = `{ files: ["**/*.{ts,tsx,mts,cts}"], rules: { "interface-conformance/no-widening-annotation": ["error", { openTypes: "always" }] } }`;

/** The text of an eslint.config.mjs. `parserOptions` and each of `configs` are source code. */
export function createConfig({
  parserOptions = "projectService: true",
  configs = ["conformance.configs.recommended", EVERY_OBJECT],
  imports = "",
} = {}) {
  return `
    import conformance from ${importPath(process.env.PLUGIN_BUILD ?? "dist/src/index.js")};
    import tseslint from ${importPath("node_modules/typescript-eslint/dist/index.js")};
    ${imports}
    export default [
      { ignores: ["**/*.{js,mjs,cjs}"] },
      {
        files: ["**/*.{ts,tsx,mts,cts}"],
        linterOptions: { reportUnusedDisableDirectives: "off" },
        languageOptions: { parser: tseslint.parser, parserOptions: { ${parserOptions}, tsconfigRootDir: import.meta.dirname } },
      },
      ${configs.join(",\n")}
    ].flat();
  `;
}

export function run(command, parameters, { cwd, env = {} }) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, parameters, {
      cwd,
      env: { ...PLAIN_ENVIRONMENT, ...env },
      stdio: ["ignore", "pipe", "pipe"],
    });
    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"])
      child[stream].setEncoding("utf8").on("data", (text) => (output[stream] += text));
    child.on("error", reject).on("close", (status) => resolve({ status, ...output }));
  });
}

/** Returns the messages, and throws if ESLint crashes. */
export async function runESLint(cwd, parameters = ["."], { env, bin = ESLINT_BIN, heap = 8192 } = {}) {
  const { status, stdout, stderr } = await run(
    process.execPath,
    [`--max-old-space-size=${heap}`, bin, "--format", "json", ...parameters],
    { cwd, env },
  );
  if (status !== 0 && status !== 1) throw new Error(`ESLint ended with ${status}:\n${stderr}${stdout}`);
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map((message) => ({ ...message, file: path.relative(cwd, filePath) })),
  );
}
