// Guards the cost of a file with no finding by what is indexed, built and typed for it, and not by time.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { canFindUse } from "../../rules/no-index-signature-mismatch/search/remote-uses.ts";
import { mayBeQueried } from "../../rules/no-widening-annotation/evidence/inference.ts";
import { findWorkaround } from "../../rules/no-widening-annotation/evidence/workarounds.ts";
import { findAll } from "../../src/compiler/syntax.ts";
import * as disk from "../../src/host/disk.ts";
import { Host } from "../../src/host/host.ts";
import { findCompilingProjects } from "../../src/workspace/consumers/compiling-projects.ts";
import { mentionsName } from "../../src/workspace/consumers/mentions.ts";
import { findPlainUsers } from "../../src/workspace/consumers/outside-files.ts";
import * as dependents from "../../src/workspace/discovery/dependent-projects.ts";
import { getWorkspace } from "../../src/workspace/discovery/workspace.ts";
import * as programs from "../../src/workspace/programs/build-program.ts";
import { lintProject, plugin } from "../support/lint.js";
import { COMPILER_OPTIONS, createProject, useFolder } from "../support/project.js";
import { compile } from "../support/promise.js";

const parent = useFolder(afterAll);
afterEach(() => vi.restoreAllMocks());

const TABLE = {
  "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, files: ["main.ts", "barrel.ts"] },
  "main.ts": `export const sizes: Record<string, number> = { small: 1, large: 2 };
    export const pick = (name: string) => sizes[name];`,
  "barrel.ts": `export * from "./main";`,
};

it.each([
  ["no file has the name", { "test.ts": `import "./main";` }, [], 0],
  ["one takes it from a barrel", { "test.ts": `import { sizes } from "./barrel";` }, ["test.ts"], 0],
  [
    "one takes it through a barrel of the tests",
    { "all.ts": `export * from "./main";`, "test.ts": `import { sizes } from "./all";` },
    ["test.ts"],
    0,
  ],
  [
    "one takes a namesake",
    { "other.ts": "export const sizes = 1;", "test.ts": `import { sizes } from "./other";` },
    [],
    0,
  ],
  [
    "it gets another name",
    { "all.ts": `export { sizes as widths } from "./main";`, "test.ts": `import { widths } from "./all";` },
    ["all.ts", "test.ts"],
    1,
  ],
])("finds an export's outside users, by an index of all imports only if it must: %s", (_, files, expected, count) => {
  const folder = createProject(parent, { ...TABLE, ...files });
  const { program } = compile(folder);
  const ask = vi.spyOn(dependents, "findDependents");
  const file = program.getSourceFile(path.join(folder, "main.ts"));
  const users = findPlainUsers(getWorkspace(new Host(), program, file.fileName, folder), {
    program,
    file,
    name: "sizes",
  });
  expect(users.map((user) => path.basename(user))).toEqual(expected);
  expect(ask).toHaveBeenCalledTimes(count);
});

it.each([
  ["void sizes.small; void sizes['large'];", false, 0],
  ["console.log(Object.keys(sizes), { ...sizes });", false, 0],
  ["for (const key of ['small', 'large'] as const) sizes[key].toFixed();", true, 0],
  ["for (const key of ['small', 'huge'] as const) void (sizes[key] ?? sizes[key]?.toFixed());", false, 0],
  ["sizes.smal.toFixed();", true, 1],
  ["void (0 || sizes.smal).toFixed();", true, 1],
  ["(sizes! satisfies object)['smal'].toFixed();", true, 1],
  ["const { smal } = sizes; smal.toFixed();", true, 1],
  ["const all = sizes; all.smal.toFixed();", true, 1],
  ["import { sizes as all } from './main'; all.smal.toFixed();", true, 1],
  ["import * as main from './main'; main.sizes.smal.toFixed();", true, 1],
])("builds a program for a dictionary's test only if that may miss: %s", async (use, isBuilt, count) => {
  const folder = createProject(parent, { ...TABLE, "test.ts": `import { sizes } from "./main"; ${use}` });
  const build = vi.spyOn(programs, "buildProgram");
  expect(await lintProject(folder, plugin.configs.recommended, { patterns: ["main.ts"] })).toHaveLength(count);
  expect(build.mock.calls.length > 0).toBe(isBuilt);
});

it.each([
  ["'large'", "void sizes.small;", ["test.ts"], 0],
  ["'huge'", "void sizes.small;", ["other.ts", "test.ts"], 1],
  ["'huge'", "Object.assign(sizes, { huge: 3 });", ["other.ts", "test.ts"], 0],
])("compiles a dictionary's other users only once a lookup misses: %s, %s", async (key, use, compiled, count) => {
  const folder = createProject(parent, {
    ...TABLE,
    "test.ts": `import { sizes } from "./main"; for (const key of ["small", ${key}] as const) sizes[key].toFixed();`,
    "other.ts": `import { sizes } from "./main"; ${use}`,
  });
  const build = vi.spyOn(programs, "buildProgram");
  expect(await lintProject(folder, plugin.configs.recommended, { patterns: ["main.ts"] })).toHaveLength(count);
  const roots = build.mock.calls.flatMap(([, { fileNames }]) => fileNames.map((name) => path.basename(name)));
  expect([...new Set(roots)].sort()).toEqual(compiled);
});

it.each([
  ["hands the dictionary on", "export const all = sizes;", `import { all } from "./test"; all.huge.toFixed();`],
  ["takes its key from a global", "sizes[KEY].toFixed();", `declare global { const KEY: "huge" }`],
])("compiles more of those users for one that %s", async (_, test, other) => {
  const use = `import { sizes } from "./main"; void sizes.small;`;
  const folder = createProject(parent, { ...TABLE, "test.ts": use + test, "other.ts": use + other });
  const reports = await lintProject(folder, plugin.configs.recommended, { patterns: ["main.ts"] });
  expect(reports.map(({ messageId }) => messageId)).toEqual(["absentKey"]);
});

it("decodes only the outside files that have a name, in whichever encoding", () => {
  const folder = createProject(parent, { ...TABLE, "other.ts": "export {};" });
  fs.writeFileSync(path.join(folder, "test.ts"), `\uFEFFimport { sizes } from "./main";`, "utf16le");
  const [host, read] = [new Host(), vi.spyOn(disk, "readSaved")];
  const found = ["other.ts", "test.ts"].map((name) => mentionsName(host, path.join(folder, name), "sizes"));
  expect(found).toEqual([false, true]);
  expect(read.mock.calls.map(([name]) => path.basename(name))).toEqual(["test.ts"]);
});

it.each([
  ["reads", "void sizes.small;", 1],
  ["writes", "sizes.medium = 3;", 0],
])("asks the index before it calls a key absent, beside ignored code that %s", async (_, use, count) => {
  const folder = createProject(parent, {
    ...TABLE,
    ".gitignore": "generated",
    "main.ts": `export const sizes: Record<string, number> = { small: 1 }; export const width = sizes.medium.toFixed();`,
    "test.ts": count > 0 ? `import { sizes } from "./main"; ${use}` : `import "./generated/setup";`,
    "generated/setup.ts": `import { sizes } from "../main"; ${use}`,
  });
  expect(await lintProject(folder, plugin.configs.recommended, { patterns: ["main.ts"] })).toHaveLength(count);
});

it("takes no sibling to compile a file that only imports the index of its own package", () => {
  const folder = createProject(parent, {
    "package.json": { workspaces: ["*"] },
    "tsconfig.json": { files: [] },
    "core/package.json": { name: "core", types: "index.ts" },
    "core/tsconfig.json": {},
    "core/index.ts": `export * from "./src/a";`,
    "core/src/a.ts": `import "../index.js"; export {};`,
    "core/src/a.test.ts": `import "./a";`,
    "app/tsconfig.json": {},
    "app/main.ts": `import "core";`,
  });
  const { program } = compile(folder, {}, [], "core/tsconfig.json");
  const count = (name) => {
    const fileName = path.join(folder, name);
    return findCompilingProjects(getWorkspace(new Host(), program, fileName, folder), program, [fileName]).length;
  };
  expect(["core/src/a.test.ts", "core/src/a.ts"].map(count)).toEqual([0, 1]);
});

/** Whether the lint of `home` looks at the one `void` in `user`. */
function isSearched(home, user) {
  const filler = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`other${index}.ts`, "export {};"]));
  const folder = createProject(parent, {
    ...filler,
    "home.ts": home,
    "user.ts": `import { f } from "./home"; ${user}`,
  });
  const { program } = compile(folder, {}, []);
  program.getTypeChecker();
  const [first, second] = ["home.ts", "user.ts"].map((name) => program.getSourceFile(path.join(folder, name)));
  return canFindUse(program, first, findAll(second, ts.isVoidExpression)[0]);
}

it.each([
  ["holds it", "void f();", true],
  ["names what was declared from it", "const row = f(); const { id } = row; void id;", true],
  ["follows a test that may narrow", "if (given !== f()) return; void given;", true],
  ["names a list that a callback may narrow", "if (![given].every(() => f())) return; void given;", true],
  ["names what a declaration assigns", "const { id } = (given = f()); void given;", true],
  ["only shares a block with it", "if (given) { f(); void given; }", false],
  ["names what it puts into an object", "console.log({ given, row: f() }); void given;", false],
  ["follows the block in which it is assigned", "if (Date.now()) { given = f(); } void given;", true],
  ["comes before it", "void given; f();", false],
  ["follows a declaration that it does not name", "const row = f(); void given;", false],
  ["follows a callback", "setTimeout(() => f()); void given;", false],
])("looks for an interface's failing use in a statement that %s", (_, body, expected) => {
  const home = "export interface Row { id: string } export declare function f(): Row;";
  expect(isSearched(home, `export function run(given: unknown): void { ${body} }`)).toBe(expected);
});

it.each([
  ["is only taken", "{ id: string }", "(row: Row): string", "void f({ id: '' });", false],
  ["is only taken apart", "{ id: string }", "({ id }: Row)", "void f({ id: '' });", false],
  ["may be returned", "{ id: string }", "(row: Row)", "void f({ id: '' });", true],
  ["is given to a callback", "{ id: string }", "(read: (row: Row) => void): string", "void f(() => {});", true],
  ["leads to itself", "{ visit(row: Row): void }", "(row: Row): string", "void f({ visit() {} });", true],
  ["is taken by a function that is passed on", "{ id: string }", "(row: Row): string", "void [].map(f);", true],
  ["is a method's `this`", "{ done(): void }", "(row: Row): string", "void f({ done() { this.done(); } });", true],
  ["is named by `typeof`", "{ id: string }", "(row: Row): typeof row", "void f({ id: '' });", true],
  ["has a signature", "{ [key: string]: string }", "(row: Row)", "void f({});", false],
])("looks at the callers for an interface that %s", (_, members, signature, user, expected) => {
  expect(isSearched(`interface Row ${members} export function f${signature} { return ""; }`, user)).toBe(expected);
});

it("types no receiver of a field's namesake that only gives a variable its value", () => {
  const main = `export class Editor { state: { name?: string } = { name: "a" }; }
    declare const other: { state: { title?: string } };
    export function read() { const { title } = other.state; const whole = other.state; return [title, whole]; }`;
  const { program, sources } = compile(createProject(parent, { "main.ts": main }), {}, []);
  const [{ name, initializer }] = findAll(sources[0], ts.isPropertyDeclaration);
  const checker = program.getTypeChecker();
  const resolve = vi.spyOn(checker, "getSymbolAtLocation");
  expect(findWorkaround(program, name, () => [checker.getTypeAtLocation(initializer)])).toBeUndefined();
  expect(mayBeQueried(program, name)).toBe(false);
  expect(resolve).not.toHaveBeenCalled();
});

it.each([
  ["function f() { const same = theme; type Theme = typeof same; }"],
  ["function f() { const same = theme; const again = same; type Theme = typeof again; }"],
  ["function f() { const same = theme; const fixed = Object.freeze(same); type Theme = typeof fixed; }"],
  ["export const same = theme;"],
])("still follows a variable to a type that may be made of it: %s", (use) => {
  const main = `const theme: { name?: string } = { name: "a" }; ${use} export {};`;
  const { program, sources } = compile(createProject(parent, { "main.ts": main }), {}, []);
  program.getTypeChecker();
  expect(mayBeQueried(program, findAll(sources[0], ts.isVariableDeclaration)[0].name)).toBe(true);
});
