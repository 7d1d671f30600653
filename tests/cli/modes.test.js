// The parser builds its programs differently in each of these modes, and RuleTester shows none of that.
import { afterAll, describe, expect, it } from "vitest";
import { createConfig, importPath, runESLint } from "../support/cli.js";
import { createProject, dedent, readFiles, useFolder } from "../support/project.js";
import { compile, findBrokenPromises } from "../support/promise.js";

const parent = useFolder(afterAll);

const FILES = {
  // Either fix is safe, but not both.
  "a.ts": `export const a: Record<string, number> = { x: 1 };\n`,
  "b.ts": `export const b: Record<string, number> = { y: 1 };\n`,
  "both.ts": dedent(`
    import { a } from "./a";
    import { b } from "./b";
    declare function compare<T>(left: T, right: T): void;
    compare(a, b);`),
  // The inner fix lands in a second pass.
  "nested.ts": dedent(`
    export const jobs: Record<string, () => Promise<number>> = {
      async run() {
        const ports: Record<string, number> = { web: 80 };
        return ports.web;
      },
    };`),
  // One error, whose cure takes a fix in each of two other files.
  "line.ts": `export interface Line { sku: string }\n`,
  "order.ts": `import type { Line } from "./line";\nexport interface Order { lines: Line[] }\n`,
  "save.ts": dedent(`
    import type { Order } from "./order";
    type Json = string | Json[] | { [key: string]: Json };
    export const save = (order: Order): Json => order;`),
  // A second pass that saw this file alone would take the cast for needless.
  "typed.ts": dedent(`
    import { a } from "./a";
    const sizes: Record<string, number> = { small: 1 };
    const all: Record<string, Map<string, number>> = { hits: new Map() };
    export const sameHit = [all.hits.get("a"), sizes.small, a.x];`),
};
const NAMES = Object.keys(FILES);

const MODES = ["projectService: true", "project: true"].flatMap((parserOptions) =>
  [{}, { CI: "true" }].flatMap((env) => [[], ["--concurrency", "2"]].map((flags) => ({ parserOptions, env, flags }))),
);

describe.each(MODES)("$parserOptions, $env, $flags", ({ parserOptions, env, flags }) => {
  it("lands the safe fixes, one of two that clash, and nothing in a second run", async () => {
    const folder = createProject(parent, { ...FILES, "eslint.config.mjs": createConfig({ parserOptions }) });
    await runESLint(folder, ["--fix", ...flags, "."], { env });
    const fixed = readFiles(folder, NAMES);

    expect(findBrokenPromises(folder, FILES, fixed)).toEqual([]);
    expect(compile(folder).errors).toEqual([]);
    expect(fixed["a.ts"]).toContain("satisfies");
    expect(fixed["b.ts"]).toBe(FILES["b.ts"]);
    expect(fixed["nested.ts"].match(/satisfies/g)).toHaveLength(2);
    expect(fixed["typed.ts"].match(/satisfies/g)).toHaveLength(1);
    expect(await runESLint(folder, [...flags, "."], { env })).toEqual([]);
  });
});

it("reports the same in any file order, and with workers", async () => {
  const folder = createProject(parent, {
    ...FILES,
    "eslint.config.mjs": createConfig({ configs: ["conformance.configs.strict"] }),
  });
  const lint = async (parameters) =>
    (await runESLint(folder, parameters)).sort((left, right) => left.file.localeCompare(right.file));
  const inOrder = await lint(NAMES);
  expect(inOrder.length).toBeGreaterThan(5);
  expect(await lint(NAMES.toReversed())).toEqual(inOrder);
  expect(await lint(["--concurrency", "2", ...NAMES])).toEqual(inOrder);
});

it("keeps the build green when only some files are fixed", async () => {
  const folder = createProject(parent, { ...FILES, "eslint.config.mjs": createConfig() });
  await runESLint(folder, ["--fix", "b.ts", "order.ts"]);
  expect(readFiles(folder, ["order.ts"])["order.ts"]).toContain("type Order");
  expect(findBrokenPromises(folder, FILES, readFiles(folder, NAMES))).toEqual([]);
});

describe("parserOptions.programs", () => {
  const imports = `import parser from ${importPath("node_modules/@typescript-eslint/parser/dist/index.js")}; import fs from "node:fs";`;
  const program = `parser.createProgram("tsconfig.json", import.meta.dirname)`;

  it("goes on fixing although later passes get the first tree", async () => {
    const config = createConfig({ parserOptions: `programs: [${program}]`, imports });
    const folder = createProject(parent, { "nested.ts": FILES["nested.ts"], "eslint.config.mjs": config });
    const left = await runESLint(folder, ["--fix", "."]);
    const fixed = readFiles(folder, ["nested.ts"]);
    expect(fixed["nested.ts"].match(/satisfies/g)).toHaveLength(2);
    expect(findBrokenPromises(folder, { "nested.ts": FILES["nested.ts"] }, fixed)).toEqual([]);
    expect(left).toEqual([]);
  });

  it("fixes nothing once another file has changed under the program", async () => {
    const lookup = `import { a } from "./a"; export const at = (key: string) => a[key];`;
    const parserOptions = `programs: [${program}], unused: fs.writeFileSync("use.ts", ${JSON.stringify(lookup)})`;
    const folder = createProject(parent, {
      "a.ts": FILES["a.ts"],
      "use.ts": "export {};",
      "eslint.config.mjs": createConfig({ parserOptions, imports }),
    });
    await runESLint(folder, ["--fix", "."]);
    expect(readFiles(folder, ["a.ts"])["a.ts"]).toBe(FILES["a.ts"]);
  });
});
