// Many fixes in one run of ESLint's fix loop.
import { afterAll, expect, it } from "vitest";
import { createESLint, enable, lintProject, plugin, RECOMMENDED } from "../support/lint.js";
import { createProject, readFiles, useFolder, writeFiles } from "../support/project.js";
import { findBrokenPromises } from "../support/promise.js";

const parent = useFolder(afterAll);
const lines = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join("\n");

async function fix(code, config = plugin.configs.strict, allowed = {}) {
  const folder = createProject(parent, { "main.ts": code });
  const left = await lintProject(folder, config, { fix: true });
  const fixed = readFiles(folder, ["main.ts"]);
  expect(findBrokenPromises(folder, { "main.ts": code }, fixed, allowed)).toEqual([]);
  return { left, output: fixed["main.ts"] };
}

it("lands overlapping fixes one in a pass, and leaves the rest to the next run", async () => {
  const interfaces = lines(15, (n) => `interface Row${n} { id: string }`);
  const uses = lines(
    15,
    (n) =>
      `export const keep${n} = (row: Row${n}): Record<string, string> => row as unknown as Record<string, string>;`,
  );
  const first = await fix(`${interfaces}\n${uses}`);
  expect(first.left).toHaveLength(5);
  const { left, output } = await fix(first.output);
  expect(left).toEqual([]);
  expect(output).not.toMatch(/interface|unknown/);
});

it("fixes around a disabled report, and declares the helper once", async () => {
  const disabled = `// eslint-disable-next-line interface-conformance/no-widening-annotation -- on purpose\nconst kept: Record<string, number> = { a: 1 };`;
  const code = `${disabled}\n${lines(15, (n) => `const table${n}: Record<string, number> = { a: 1 };`)}`;
  const { left, output } = await fix(code, enable({ "no-widening-annotation": { fixStyle: "helper" } }), {
    addsCode: true,
  });
  expect(left).toEqual([]);
  expect(output).toContain(disabled);
  expect(output.match(/function conform/g)).toHaveLength(1);
});

it("does not rest a fix on one that is disabled", async () => {
  const { output } = await fix(`
    const a: Record<string, number> = { x: 1 };
    const b: Record<string, number> = { x: 2 }; // eslint-disable-line
    export const check = (take: (value: typeof a) => void) => take(b);`);
  expect(output).not.toContain("satisfies");
});

it("tells the safe from the unsafe among many in one function", async () => {
  const body = lines(
    60,
    (n) =>
      `const table${n}: Record<string, number[]> = { a: [${n % 10 === 0 ? "" : n}] }; total += table${n}.a.length;`,
  );
  const { left, output } = await fix(`export function count() { let total = 0;\n${body}\nreturn total; }`);
  expect(left).toEqual([]);
  expect(output.match(/satisfies/g)).toHaveLength(54);
});

it("verifies the fixes of different rules together", async () => {
  const { output } = await fix(`
    declare function compare<T>(left: T, right: T): void;
    const a: Record<string, number> = { x: 1 };
    const b = { y: 1 } as Record<string, number>;
    compare(a, b);`);
  expect(output).toContain("const a = { x: 1 } satisfies");
  expect(output).toContain("satisfies Record<string, number> as Record<string, number>");
});

it("lets each of two rules report a catch-all", async () => {
  const folder = createProject(parent, {
    "main.ts": `interface Row { id: string; [key: string]: any } export type Table<R extends Record<string, unknown>> = R[]; export type Rows = Table<Row>;`,
  });
  expect(await lintProject(folder, plugin.configs.strict)).toMatchObject([
    { messageId: "signatureWorkaround" },
    { messageId: "anyCatchAll" },
  ]);
});

it("judges an editor's unsaved text, and notices each change to it and to other files", async () => {
  const saved = `export const ports: Record<string, number> = { web: 80 };\nexport const getPorts = (): number => ports.web;\n`;
  const use = (body) => `import { getPorts } from "./main";\nexport const at = (key: string) => ${body};\n`;
  const folder = createProject(parent, { "main.ts": saved, "use.ts": use("getPorts()") });
  const eslint = createESLint(folder, RECOMMENDED);
  const countFixes = async (name, text) =>
    (await eslint.lintText(text, { filePath: `${folder}/${name}` }))[0].fixableErrorCount;
  const leaking = saved.replace("(): number => ports.web", "() => ports");

  expect(await countFixes("main.ts", saved)).toBe(1);
  expect(await countFixes("main.ts", `${saved}const all = [ports]; all[0][String(1)];`)).toBe(0);
  expect(await countFixes("main.ts", `// moved\n${saved}`)).toBe(1);
  expect(await countFixes("main.ts", leaking)).toBe(1);
  writeFiles(folder, { "use.ts": use("getPorts()[key]") });
  await countFixes("use.ts", use("getPorts()[key]"));
  expect(await countFixes("main.ts", leaking)).toBe(0);
});

it("finds a new use of an interface after it had none", async () => {
  const row = `export interface Row { id: string }\n`;
  const use = (type) => `import type { Row } from "./row";\nexport const keep = (row: Row): ${type} => row;\n`;
  const folder = createProject(parent, { "row.ts": row, "use.ts": use("object") });
  const eslint = createESLint(folder, RECOMMENDED);
  const lint = async (name, text) => (await eslint.lintText(text, { filePath: `${folder}/${name}` }))[0].messages;
  expect(await lint("row.ts", row)).toEqual([]);
  await lint("use.ts", use("Record<string, string>"));
  expect(await lint("row.ts", row)).toMatchObject([{ messageId: "missingAtDeclaration" }]);
});
