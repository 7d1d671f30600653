// Without typed linting, the rules build a program themselves.
import parser from "@typescript-eslint/parser";
import { ESLint } from "eslint";
import { afterAll, expect, it } from "vitest";
import { createPlugin } from "../../src/plugin.ts";
import { lintProject, plugin } from "../support/lint.js";
import { COMPILER_OPTIONS, createProject, readFiles, useFolder, writeFiles } from "../support/project.js";
import { SAMPLE } from "../support/sample.js";

const parent = useFolder(afterAll);
const TABLE = `const ports: Record<string, number> = { web: 80 };\nexport const web = ports.web;\n`;

function createUntyped(cwd, options) {
  const overrideConfig = [{ files: ["**/*.ts"], languageOptions: { parser } }, createPlugin().configs.strict];
  return new ESLint({ cwd, overrideConfigFile: true, overrideConfig, ...options });
}

async function lint(cwd, eslint = createUntyped(cwd)) {
  const results = await eslint.lintFiles(["."]);
  await ESLint.outputFixes(results);
  return results.flatMap(({ filePath, messages }) =>
    messages.map((message) => ({ ...message, file: filePath.slice(cwd.length + 1) })),
  );
}

it("reports and fixes what it does on the parser's program", async () => {
  const [own, typed] = [createProject(parent, SAMPLE), createProject(parent, SAMPLE)];
  const reports = await lintProject(typed, plugin.configs.strict);
  expect(reports.length).toBeGreaterThan(5);
  expect(await lint(own)).toEqual(reports);
  await lintProject(typed, plugin.configs.strict, { fix: true });
  await lint(own, createUntyped(own, { fix: true }));
  expect(readFiles(own, Object.keys(SAMPLE))).toEqual(readFiles(typed, Object.keys(SAMPLE)));
});

it("finds a tsconfig through references, and a file that one only imports, and skips the rest", async () => {
  const folder = createProject(parent, {
    "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
    "tsconfig.app.json": { compilerOptions: COMPILER_OPTIONS, files: ["src/main.ts"] },
    "src/main.ts": `import "./imported";\n${TABLE}`,
    "src/imported.ts": TABLE,
    "tools/outside.ts": TABLE,
  });
  expect((await lint(folder)).map(({ file }) => file)).toEqual(["src/imported.ts", "src/main.ts"]);
});

it("says once that a tsconfig cannot be read", async () => {
  const folder = createProject(parent, {
    "tsconfig.json": { extends: "./missing.json" },
    "a.ts": TABLE,
    "b.ts": TABLE,
  });
  expect(await lint(folder)).toMatchObject([
    { messageId: "unreadableConfig", message: expect.stringMatching(/tsconfig\.json .*missing\.json/) },
  ]);
});

it("follows the disk and the linted text", async () => {
  const folder = createProject(parent, { "a.ts": TABLE.replace("const", "export const") });
  const eslint = createUntyped(folder);
  expect(await lint(folder, eslint)).toHaveLength(1);
  const [unsaved] = await eslint.lintText("export const web = 80;", { filePath: "a.ts" });
  expect(unsaved.messages).toEqual([]);
  writeFiles(folder, { "b.ts": `import { ports } from "./a"; export const portOf = (name: string) => ports[name];` });
  expect(await lint(folder, eslint)).toEqual([]);
});

it("skips a text that does not parse", async () => {
  const folder = createProject(parent, { "a.ts": TABLE });
  const lenient = {
    parse: (text) => ({
      type: "Program",
      body: [],
      tokens: [],
      comments: [],
      range: [0, text.length],
      loc: { start: { line: 1, column: 0 }, end: { line: 1, column: 0 } },
    }),
  };
  const overrideConfig = [{ files: ["*.ts"], languageOptions: { parser: lenient } }, createPlugin().configs.strict];
  const eslint = new ESLint({ cwd: folder, overrideConfigFile: true, overrideConfig });
  expect((await eslint.lintText(TABLE, { filePath: "a.ts" }))[0].messages).toHaveLength(1);
  expect((await eslint.lintText(`${TABLE}class {`, { filePath: "a.ts" }))[0].messages).toEqual([]);
});
