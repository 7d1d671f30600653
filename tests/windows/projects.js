// Whole projects under the names that a file can have on Windows. `run.js` starts it.
import parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import assert from "node:assert";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import plugin from "../../dist/src/index.js";
import { COMPILER_OPTIONS, readFiles, removeFolder, writeFiles } from "../support/project.js";

assert.equal(process.platform, "win32");
const TABLES = "Lib/Tables.ts";

/** Another package looks `routes` up by any string, so only `titles` may be fixed. */
function createFiles(specifier) {
  const options = { ...COMPILER_OPTIONS, forceConsistentCasingInFileNames: false, paths: { "@lib/*": ["../Lib/*"] } };
  return {
    "package.json": { private: true, workspaces: ["*"] },
    "Lib/tsconfig.json": { compilerOptions: COMPILER_OPTIONS },
    [TABLES]: [
      `export const routes: Record<string, string> = { home: "/" };`,
      `export const titles: Record<string, string> = { home: "Home" };`,
      "export const link: string = routes.home + titles.home;",
      "",
    ].join("\r\n"),
    "App/tsconfig.json": { compilerOptions: options },
    "App/main.ts": `import { routes } from "${specifier}";\r\nexport const at = (key: string) => routes[key];\r\n`,
  };
}

const CASES = {
  "a drive letter": {},
  "an alias": { specifier: "@lib/Tables" },
  "a drive letter in lower case, as an editor gives it": {
    open: (folder) => folder[0].toLowerCase() + folder.slice(1),
  },
  "a folder in another case": { open: (folder) => folder.toUpperCase() },
  "an import in another case": { specifier: "../lib/tables" },
  "a UNC path": { open: (folder) => `\\\\localhost\\${folder[0].toLowerCase()}$${folder.slice(2)}` },
};

for (const [name, { specifier = "../Lib/Tables", open = (folder) => folder }] of Object.entries(CASES)) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "Conformance-"));
  const files = createFiles(specifier);
  writeFiles(folder, files);
  const cwd = open(folder);
  // The parser takes no UNC path as its root folder, so that stays the one on the drive.
  const parserOptions = { project: path.join(cwd, "Lib/tsconfig.json"), tsconfigRootDir: folder };
  const languageOptions = { parser, parserOptions };
  const overrideConfig = [{ files: ["**/*.ts"], languageOptions }, plugin.configs.recommended];
  try {
    const results = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig, fix: true }).lintFiles([TABLES]);
    await ESLint.outputFixes(results);
    assert.deepEqual(results[0].messages, []);
    assert.equal(
      readFiles(folder, [TABLES])[TABLES],
      files[TABLES].replace(/titles: (.*) = (.*);/, "titles = $2 satisfies $1;"),
    );
    console.log(`passed: ${name}`);
  } catch (error) {
    console.log(`FAILED: ${name}\n${error.stack}`);
    process.exitCode = 1;
  }
  removeFolder(folder);
}
