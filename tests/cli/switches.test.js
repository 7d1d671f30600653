// ESLint's switches that drop a report or its fix, and configs that differ from folder to folder.
import path from "node:path";
import { afterAll, expect, it } from "vitest";
import { createConfig, EVERY_OBJECT, runESLint } from "../support/cli.js";
import { createProject, readFiles, useFolder } from "../support/project.js";
import { compile } from "../support/promise.js";

const parent = useFolder(afterAll);
const table = (name) => `export const ${name}: Record<string, number> = { x: 1 };\n`;
const project = (files, ...configs) =>
  createProject(parent, {
    ...files,
    "eslint.config.mjs": createConfig({ configs: ["conformance.configs.recommended", EVERY_OBJECT, ...configs] }),
  });
const read = (folder, name) => readFiles(folder, [name])[name];

it("makes no fix that --fix-type leaves out, though another spans it", async () => {
  const cast = `export const keep = (row: Row): Record<string, string> => row as unknown as Record<string, string>;`;
  const folder = project({
    "main.ts": `interface Row { id: string }\n${["a", "b", "c", "d"].map(table).join("")}${cast}`,
  });
  await runESLint(folder, ["--fix", "--fix-type", "problem", "."]);
  expect(read(folder, "main.ts")).not.toMatch(/satisfies|as unknown/);
});

it("gives way to a fix of a rule that is on in another folder only", async () => {
  const folder = project(
    {
      "core/a.ts": `export const a = { y: 1 } as Record<string, number>;\n`,
      "old/b.ts": table("b"),
      "main.ts": `import { a } from "./core/a";\nimport { b } from "./old/b";\ndeclare function compare<T>(left: T, right: T): void;\ncompare(a, b);`,
    },
    `{ files: ["core/*"], rules: { "interface-conformance/no-widening-annotation": "off", "interface-conformance/no-unchecked-assertion": "error" } }`,
  );
  await runESLint(folder, ["--fix", "--concurrency", "2", "core/a.ts", "old/b.ts"]);
  expect(compile(folder).errors).toEqual([]);
  expect(read(folder, "old/b.ts")).toContain("satisfies");
});

it.each([[["keep.ts", "row.ts"]], [["row.ts", "keep.ts"]], [["--concurrency", "2", "keep.ts", "row.ts"]]])(
  "leaves no report when it cures all in %j",
  async (files) => {
    const folder = project({
      "row.ts": `export interface Row { id: string }\n`,
      "keep.ts": `import type { Row } from "./row";\nexport const keep = (row: Row): Record<string, string> => row;\n`,
    });
    expect(await runESLint(folder, ["--fix", ...files])).toEqual([]);
    expect(compile(folder).errors).toEqual([]);
  },
);

it("finds a helper from the config's folder, and imports it below a shebang", async () => {
  const options = { openTypes: "always", fixStyle: "helper", helper: { name: "check", from: "./check.ts" } };
  const folder = project(
    {
      "check.ts": `export const check = <T>() => <U extends T>(value: U): U => value;`,
      "bin/cli.ts": `#! /usr/bin/env node\n${table("codes")}`,
    },
    JSON.stringify({
      files: ["**/*.ts"],
      rules: { "interface-conformance/no-widening-annotation": ["error", options] },
    }),
  );
  await runESLint(path.join(folder, "bin"), ["--fix", "."]);
  expect(read(folder, "bin/cli.ts")).toMatch(/^#! \/usr\/bin\/env node\nimport \{ check \} from "..\/check";/);
});
