// One process that lints again and again, while files change under it.
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import * as proof from "../../src/verify/proof/prove.ts";
import { createESLint, RECOMMENDED } from "../support/lint.js";
import { COMPILER_OPTIONS, createProject, FILLER, useFolder, writeFiles } from "../support/project.js";

const parent = useFolder(afterAll);
afterEach(() => vi.restoreAllMocks());
const PORTS = `export const ports: Record<string, number> = { web: 80 };\n`;
const READER = `import { ports } from "./main";\nports.web;\n`;
const LOOKUP = `import { ports } from "./main";\nconst all = [ports];\nexport const at = (key: string) => all[0][key];\n`;

function open(files, compiler) {
  const folder = createProject(parent, files, compiler);
  const eslint = createESLint(folder, RECOMMENDED);
  const lint = async (text, name = "main.ts") =>
    (await eslint.lintText(text, { filePath: `${folder}/${name}` }))[0].messages;
  return { lint, write: (changes) => writeFiles(folder, changes) };
}

describe.each([
  ["small", {}],
  ["large", FILLER],
])("in a %s project", (_, filler) => {
  it.each([
    ["a closed file changes", { "use.ts": LOOKUP }],
    ["a file is added", { "new.ts": LOOKUP }],
  ])("takes a fix back when %s on disk", async (_, change) => {
    const { lint, write } = open({ ...filler, "main.ts": PORTS, "use.ts": READER });
    expect(await lint(PORTS)).toMatchObject([{ fix: {} }]);
    write(change);
    expect(await lint(PORTS)).toEqual([]);
    expect((await lint(`${PORTS}\n`)).filter(({ fix }) => fix)).toEqual([]);
  });

  it("takes a fix back when a declaration file is added", async () => {
    const text = `const ports: Record<string, number> = { web: 80 };\npick(ports, String(1));\n`;
    const { lint, write } = open({
      ...filler,
      "main.ts": text,
      "globals.d.ts": `interface Keys<T> {}\ndeclare function pick<T>(table: T, key: Keys<T> extends { key: infer K } ? K : string): void;`,
    });
    expect(await lint(text)).toMatchObject([{ fix: {} }]);
    write({ "more.d.ts": "interface Keys<T> { key: keyof T }" });
    expect(await lint(text)).toEqual([]);
  });

  it("takes a fix back when a library changes", async () => {
    const text = `import { pick } from "keys";\nconst ports: Record<string, number> = { web: 80 };\npick(ports, String(1));\n`;
    const library = (key) => ({
      "node_modules/keys/index.d.ts": `export declare function pick<T>(table: T, key: ${key}): void;`,
    });
    const { lint, write } = open({ ...filler, "main.ts": text, ...library("string") });
    expect(await lint(`${text}\n`)).toMatchObject([{ fix: {} }]);
    write(library("keyof T"));
    expect(await lint(`${text}\n\n`)).toEqual([]);
  });

  it("takes a fix back when the tsconfig changes", async () => {
    const { lint, write } = open({ ...filler, "main.ts": PORTS });
    expect(await lint(PORTS)).toMatchObject([{ fix: {} }]);
    write({
      "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, declaration: true, isolatedDeclarations: true } },
    });
    expect(await lint(PORTS)).toEqual([]);
  });

  it("rests no fix on another file's unsaved text", async () => {
    const { lint } = open({ ...filler, "main.ts": PORTS, "use.ts": LOOKUP });
    await lint(READER, "use.ts");
    expect((await lint(PORTS)).filter(({ fix }) => fix)).toEqual([]);
  });

  it("notices that a third file makes a use of an interface fail", async () => {
    const row = `export interface Row { id: string }\n`;
    const log = (type) => ({ "log.ts": `export declare function log(fields: ${type}): void;` });
    const use = `import type { Row } from "./main";\nimport { log } from "./log";\nexport const keep = (row: Row) => log(row);`;
    const { lint, write } = open({ ...filler, "main.ts": row, "use.ts": use, ...log("object") });
    for (const text of [row, `${row}\n`]) expect(await lint(text)).toEqual([]);
    write(log("Record<string, string>"));
    expect(await lint(`${row}\n\n`)).toMatchObject([{ messageId: "missingAtDeclaration" }]);
  });

  it("follows an edit to a type that the object's fix rests on", async () => {
    const text = (value) =>
      `type Value = ${value};\nconst all: Record<string, Value> = { a: "x" };\nconst first: Value = all.a;\nexport const isY = first === "y";\n`;
    const { lint } = open({ ...filler, "main.ts": "" });
    for (const [value, count] of [
      ["string", 1],
      [`"x" | "y"`, 0],
      ["string", 1],
    ])
      expect(await lint(text(value))).toHaveLength(count);
  });
});

const readersOf = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`use${index}.ts`, text]));

it("proves a widely read export only once its file is saved", async () => {
  const { lint } = open({ ...FILLER, "main.ts": PORTS, ...readersOf(9, READER) });
  expect(await lint(`${PORTS}\n`)).toMatchObject([{ message: expect.stringContaining("until this one is saved") }]);
  expect(await lint(PORTS)).toMatchObject([{ fix: {} }]);
});

it.each([
  [10, true, 2],
  [30, false, 1],
])("fixes unsaved code that rests on %i files: %s, in %i proofs for two keystrokes", async (count, isFixed, proofs) => {
  const names = Array.from({ length: count }, (_, index) => `part${index}`);
  const text = `${names.map((name) => `import { ${name} } from "./${name}";`).join("\n")}
    const ports: Record<string, number> = { web: 80 };
    export function list(): void { console.log(Object.keys(ports), ports.web, ${names.join(", ")}); }`;
  const parts = Object.fromEntries(names.map((name) => [`${name}.ts`, `export const ${name} = 1;`]));
  const { lint } = open({ ...FILLER, ...parts, "main.ts": text });
  // The time of a file that has just been written is not trusted.
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 60_000);
  const prove = vi.spyOn(proof, "prove");
  for (const typed of ["\n", "\n\n"]) expect((await lint(text + typed)).map(({ fix }) => !!fix)).toEqual([isFixed]);
  expect(prove).toHaveBeenCalledTimes(proofs);
  expect(await lint(text)).toMatchObject([{ fix: {} }]);
});

it.each([
  [2, "main.ts"],
  [12, "keep.ts"],
])("with %i users of an interface, has the one fix in %s", async (count, name) => {
  const files = {
    "main.ts": `export interface Row { id: string }\n`,
    "keep.ts": `import type { Row } from "./main";\nexport const keep = (row: Row): Record<string, string> => row;\n`,
  };
  const { lint } = open({
    ...FILLER,
    ...files,
    ...readersOf(count, `import type { Row } from "./main"; export declare const row: Row;`),
  });
  for (const [each, text] of Object.entries(files))
    expect(await lint(text, each)).toMatchObject(each === name ? [{ fix: {} }] : []);
});
