// Input that is small, and would make a walk or a message large.
import { afterAll, expect, it } from "vitest";
import { createConfig, runESLint } from "../support/cli.js";
import { enable, lintProject } from "../support/lint.js";
import { createProject, readFiles, useFolder } from "../support/project.js";

const parent = useFolder(afterAll);
const repeat = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join(" ");
const lint = (folder, rules, options) => lintProject(folder, { files: ["*.ts"], ...enable(rules) }, options);

it("walks types that never repeat in a small heap", async () => {
  const contract = `{ rules: { "interface-conformance/require-conformance": ["error", { contracts: [{ match: "Service$", type: "Tree<number>", from: "./tree.ts" }] }] } }`;
  const folder = createProject(parent, {
    "eslint.config.mjs": createConfig({ configs: ["conformance.configs.strict", contract] }),
    "tree.ts": `export interface Tree<T> { value: T; ${repeat(30, (n) => `child${n}: Tree<[T, ${n}]>;`)} }`,
    "main.ts": `import type { Tree } from "./tree";
      type Loose<T> = { [K in keyof T]?: Loose<T[K]> };
      interface Leaf { id: string }
      type Plain<T> = { leaf: Leaf; value: T; ${repeat(30, (n) => `child${n}: Plain<[T, ${n}]>;`)} };
      type Json = string | number | Json[] | { [key: string]: Json };
      declare const tree: Tree<string>, plain: Plain<string>;
      const trees: Record<string, Loose<Tree<string>>> = { tree };
      export const treeService = { ...tree }, first = trees.tree, json: Json = plain;`,
  });
  const messages = await runESLint(folder, ["."], { heap: 700 });
  expect(messages.map(({ ruleId }) => ruleId)).toContain("interface-conformance/require-conformance");
});

it.each([
  ["long", "x".repeat(5000), `\`${"x".repeat(59)}…\``],
  ["of several lines", "a\nb", "`a\\nb`"],
  ["with a backtick", "a`b", "`a\\`b`"],
  ["of emoji", "👩‍🚀".repeat(100), `\`${"👩‍🚀".repeat(11)}…\``],
])("quotes a name that is %s on one short line", async (_, key, quoted) => {
  const folder = createProject(parent, {
    "a.ts": `const all: Record<string, number> = { ${JSON.stringify(key)}: 1 };`,
  });
  const [{ message }] = await lint(folder, { "no-widening-annotation": true });
  expect(message).toContain(`the key ${quoted}.`);
});

it("sees a change at the end of a long chain of accesses", async () => {
  const chain = `all.first${".next".repeat(40)}`;
  const folder = createProject(parent, {
    "a.ts": `interface Wide { next: Wide; value: unknown } interface Loose { next: Loose; value: any }
      declare const first: Loose;
      const all: Record<string, Wide> = { first };
      export const value = ${chain}.value;`,
  });
  expect(await lint(folder, { "no-widening-annotation": true })).toEqual([]);
});

it("removes a member with its line where lines end in CR", async () => {
  const lines = [
    "export class Row implements Record<string, number> {",
    "  id = 1;",
    "  [key: string]: number;",
    "}",
    "",
  ];
  const folder = createProject(parent, { "a.ts": lines.join("\r") });
  await lint(folder, { "no-redundant-class-index-signature": true }, { fix: true });
  expect(readFiles(folder, ["a.ts"])["a.ts"]).toMatch(/\{\r {2}id = 1;\r\}\r$/);
});
