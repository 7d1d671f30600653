// Packages that read each other's output, which may be missing, stale, or about to change.
import parser from "@typescript-eslint/parser";
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { judge } from "../../support/outcomes.js";
import { COMPILER_OPTIONS, createProject, readFiles, useFolder, writeFiles } from "../../support/project.js";

const parent = useFolder(afterAll);
const [LIB, WEB] = ["lib/src/index.ts", "web/src/main.ts"];
const config = (options, fields) => ({
  compilerOptions: {
    ...COMPILER_OPTIONS,
    declaration: true,
    rootDir: "src",
    outDir: "dist",
    skipDefaultLibCheck: true,
    ...options,
  },
  include: ["src"],
  ...fields,
});
const manifest = (name) => ({ name, private: true, exports: { types: "./dist/index.d.ts" } });
const referencing = (lib, web) => ({
  "lib/tsconfig.json": config({ composite: true, ...lib }),
  "web/tsconfig.json": config(web, { references: [{ path: "../lib" }] }),
});

function createWorkspace(files) {
  const folder = createProject(parent, {
    "tsconfig.json": { files: [] },
    "core/package.json": manifest("core"),
    "core/tsconfig.json": config(),
    "core/src/index.ts": "export {};",
    "lib/package.json": manifest("lib"),
    "lib/tsconfig.json": config(),
    "web/package.json": { private: true },
    "web/tsconfig.json": config(),
    [WEB]: "export {};",
    ...files,
  });
  fs.mkdirSync(path.join(folder, "node_modules"));
  for (const name of ["core", "lib"])
    fs.symlinkSync(path.join(folder, name), path.join(folder, "node_modules", name), "junction");
  return folder;
}

function build(folder) {
  const codes = [];
  for (const name of ["core", "lib", "web"]) {
    const host = ts.createSolutionBuilderHost(ts.sys, undefined, ({ code }) => codes.push(code));
    ts.createSolutionBuilder(host, [path.join(folder, name)], { force: true }).build();
  }
  return codes;
}

const FIX_EXPORTS = { fixExports: true };

function lint(folder, patterns, { project, fix } = {}) {
  const languageOptions = { parser, parserOptions: { projectService: false, project, tsconfigRootDir: folder } };
  const rules = enable({ "no-widening-annotation": FIX_EXPORTS });
  return lintProject(folder, { files: ["**/*.ts"], ...rules, ...(project && { languageOptions }) }, { patterns, fix });
}

function fixFirstLine(folder, file) {
  const text = readFiles(folder, [file])[file];
  writeFiles(folder, { [file]: text.replace(/: (Record<string, [^>]+>)(.*);/, "$2 satisfies $1;") });
}

const TAKES = {
  number: "export function take(value: number): void {}\n",
  string: "export function take(value: string): void {}\n",
};
const SPARE = "export function show(value: string): void {}\n";
const CALLER = `const state: Record<string, any> = { last: 1 };
const titles: Record<string, string> = { home: "Home" };
import { show, take } from "lib";
take(state.last);
show(titles.home);`;
const FIRST = `export const first = (list: string[]) => list[0];\n${SPARE}`;
const READER = CALLER.replace("last: 1", "last: first([])").replace("take }", "first }").replace("take(", "show(");

it.each(
  Object.entries({
    "a sibling that is not built": { files: { [LIB]: TAKES.string + SPARE } },
    "a sibling whose build is stale": { builtFrom: TAKES.number + SPARE, files: { [LIB]: TAKES.string + SPARE } },
    "a sibling that has only its JavaScript": {
      files: {
        "lib/package.json": { name: "lib", private: true, main: "dist/index.js" },
        "lib/dist/index.js": "",
        [LIB]: TAKES.string + SPARE,
      },
    },
    "a sibling that declares a global": {
      files: {
        [LIB]: `declare global { function take(value: string): void }\n${SPARE}`,
        [WEB]: CALLER.replace(", take }", " }"),
      },
    },
    "a stale sibling, for a program that keeps links": {
      builtFrom: TAKES.number + SPARE,
      files: { "web/tsconfig.json": config({ preserveSymlinks: true }), [LIB]: TAKES.string + SPARE },
    },
    "a sibling behind a sibling": {
      files: { "core/src/index.ts": TAKES.string, [LIB]: `export { take } from "core";\n${SPARE}` },
    },
    "a type that a sibling infers from another's declarations": {
      files: {
        "core/tsconfig.json": config({ noUncheckedIndexedAccess: true }),
        "core/src/index.ts": FIRST,
        [LIB]: `import { first as head } from "core";\nexport const first = (list: string[]) => head(list);\n${SPARE}`,
        [WEB]: READER,
      },
    },
    "a reference that the parser reads as built": {
      project: "web/tsconfig.json",
      files: { ...referencing(), [LIB]: TAKES.string + SPARE },
    },
    "a reference whose sources are switched off": {
      files: { ...referencing({}, { disableSourceOfProjectReferenceRedirect: true }), [LIB]: TAKES.string + SPARE },
    },
    "a reference that a tsconfig for ESLint compiles as its own": {
      project: "tsconfig.eslint.json",
      files: {
        ...referencing({ noUncheckedIndexedAccess: true }),
        "tsconfig.eslint.json": config({ rootDir: ".", paths: { lib: [`./${LIB}`] } }, { include: ["*/src"] }),
        [LIB]: FIRST,
        [WEB]: READER,
      },
    },
    "a reference's JavaScript": {
      files: {
        ...referencing({ allowJs: true, noUncheckedIndexedAccess: true }),
        "lib/src/take.js": "/** @param {string} value */\nexport function take(value) {}",
        [LIB]: `export { take } from "./take.js";\n${SPARE}`,
      },
    },
  }),
)("proves a fix on the sources of %s", async (_, { files, builtFrom, project }) => {
  const folder = createWorkspace({ [WEB]: CALLER, ...files });
  if (builtFrom) {
    writeFiles(folder, { [LIB]: builtFrom });
    expect(build(folder)).toEqual([]);
    writeFiles(folder, files);
  }
  expect(await judge(folder, WEB, { options: FIX_EXPORTS, project: project })).toEqual(["silent", "fix"]);

  expect(build(folder)).toEqual([]);
  fixFirstLine(folder, WEB);
  expect(build(folder)).toEqual([2345]);
});

it("does not let a private member's type, which declarations lack, into an object", async () => {
  const folder = createWorkspace({
    ...referencing(),
    [LIB]: "export class Counter { private count: number = 0; total: number = 0 }",
    [WEB]: `const hidden: Record<string, number> = { count: new Counter()["count"] };
const open: Record<string, number> = { total: new Counter()["total"] };
import { Counter } from "lib";
export const counts = [hidden.count, open.total];`,
  });
  expect(await judge(folder, WEB, { options: FIX_EXPORTS })).toEqual(["silent", "fix"]);
});

it("gives way to a sibling's fix that its build does not show, in that run and the next", async () => {
  const table = (value) => `Record<string, "dev" | "prod"> = { mode: "${value}" };\n`;
  const folder = createWorkspace({
    [LIB]: `export const defaults: ${table("dev")}`,
    [WEB]: `const mine: ${table("prod")}import { defaults } from "lib";\nexport const same = mine.mode === defaults.mode;`,
  });
  expect(build(folder)).toEqual([]);
  for (const patterns of [[LIB, WEB], [WEB]]) await lint(folder, patterns, { fix: true });
  expect(Object.values(readFiles(folder, [LIB, WEB])).map((text) => text.includes("satisfies"))).toEqual([true, false]);
  expect(build(folder)).toEqual([]);
  fixFirstLine(folder, WEB);
  expect(build(folder)).toEqual([2367]);
});

it("waits for a bundle that is older than its sources", async () => {
  const folder = createWorkspace({
    "lib/tsconfig.json": config({ declaration: false, noEmit: true }),
    "lib/dist/index.d.ts": "export declare function take(value: number): void;",
    [LIB]: TAKES.string,
    [WEB]: CALLER.replace("show, ", "").replace("show(", "void ("),
  });
  const judgeAt = (seconds) => {
    const time = fs.statSync(path.join(folder, LIB)).mtimeMs / 1000 + seconds;
    fs.utimesSync(path.join(folder, "lib/dist/index.d.ts"), time, time);
    return judge(folder, WEB, { options: FIX_EXPORTS });
  };
  expect(await judgeAt(-60)).toEqual([expect.stringContaining("lib/dist/index.d.ts, which is older"), "fix"]);
  expect(await judgeAt(60)).toEqual(["fix", "fix"]);

  writeFiles(folder, { "lib/scripts/release.ts": "", "lib/src/index.test.ts": "" });
  for (const name of ["lib/scripts/release.ts", "lib/src/index.test.ts"])
    fs.utimesSync(path.join(folder, name), Date.now() / 1000 + 120, Date.now() / 1000 + 120);
  expect(await judgeAt(60)).toEqual(["fix", "fix"]);
});

it("lands fixes in a package and in the reader of its build together, if they hold together", async () => {
  const table = `Record<string, string> = { mode: String() };\n`;
  const folder = createWorkspace({
    [LIB]: `export const defaults: ${table}`,
    [WEB]: `const mine: ${table}import { defaults } from "lib";\nexport const same = mine.mode === defaults.mode;`,
  });
  expect(build(folder)).toEqual([]);
  expect(await lint(folder, [LIB, WEB], { fix: true })).toEqual([]);
  expect(Object.values(readFiles(folder, [LIB, WEB])).map((text) => text.includes("satisfies"))).toEqual([true, true]);
});

it("proves a contract that the fix is the first to name on a sibling's sources, and beside its fixes", async () => {
  const folder = createWorkspace({
    [LIB]: "export interface Action { kind: string; [extra: string]: any }",
    "web/src/channel.ts": `import type { Action } from "lib";\nexport interface Channel { send: (text: Action["text"]) => void }`,
    [WEB]: "export const mailChannel = { send: (text: string) => {} };",
  });
  expect(build(folder)).toEqual([]);
  const contracts = [{ type: "Channel", from: "./web/src/channel.ts", match: "Channel$" }];
  const rules = enable({
    "no-unsafe-index-signature": { fixExports: true },
    "require-conformance": { contracts, fixExports: true },
  });
  const messages = await lintProject(folder, { files: ["**/*.ts"], ...rules }, { patterns: [WEB, LIB], fix: true });
  expect(messages.map(({ message }) => message)).toEqual([expect.stringContaining("another pending fix")]);
  expect(build(folder)).toEqual([]);
});

const LOGGERS = (from) => `export const loggers: Record<string, Logger> = { main: new FileLogger() };
export const titles: Record<string, string> = { home: "Home" };
import { FileLogger } from "${from}";
export interface Logger { log(): void }
void [loggers.main, titles.home];`;
const FILE_LOGGER = `export class FileLogger { path = ""; log(): void {} }`;

it.each(
  Object.entries({
    "a class that is stripped": {
      verdict: "silent",
      code: 2305,
      files: {
        "lib/tsconfig.json": config({ stripInternal: true }),
        "lib/src/file.ts": `/** @internal */\n${FILE_LOGGER}`,
        [LIB]: LOGGERS("./file"),
      },
    },
    "a path that only their own project knows": {
      verdict: expect.stringContaining("would import `@/file`"),
      code: 2307,
      files: {
        "lib/tsconfig.json": config({ paths: { "@/*": ["./src/*"] } }),
        "lib/src/file.ts": FILE_LOGGER,
        [LIB]: LOGGERS("@/file"),
      },
    },
  }),
)("keeps out of declarations %s", async (_, { files, verdict, code }) => {
  const folder = createWorkspace({ ...files, [WEB]: `import { titles } from "lib";\nvoid titles.home;` });
  expect(await judge(folder, LIB, { options: FIX_EXPORTS })).toEqual([verdict, "fix"]);
  expect(build(folder)).toEqual([]);
  fixFirstLine(folder, LIB);
  expect(build(folder)).toEqual([code]);
});

const TABLES = `export const routes: Record<string, string> = { home: "/" };
export const titles: Record<string, string> = { home: "Home" };`;
const LOOK_UP = `import { routes, titles } from "lib";\nexport const at = (key: string) => routes[key] + titles.home;`;

it.each(
  Object.entries({
    "tests that import their own package by name": {
      "lib/test/tsconfig.json": { compilerOptions: COMPILER_OPTIONS },
      "lib/test/a.ts": LOOK_UP,
    },
    "tests that do so, in the program that holds the sources too": {
      "lib/tsconfig.build.json": config(),
      "lib/tsconfig.json": { compilerOptions: COMPILER_OPTIONS, include: ["src", "test"] },
      "lib/test/a.ts": LOOK_UP,
    },
  }),
)("proves an export under %s", async (_, files) => {
  expect(await judge(createWorkspace({ [LIB]: TABLES, ...files }), LIB, { options: FIX_EXPORTS })).toEqual([
    "silent",
    "fix",
  ]);
});

const BUNDLED = { "lib/tsconfig.json": config({ declaration: false, noEmit: true, outDir: undefined }) };

it.each(
  Object.entries({
    "by a relative path": { file: LIB, files: { [LIB]: TABLES, [WEB]: LOOK_UP.replace('"lib"', '"../../lib/dist"') } },
    "of a package in between": {
      file: "core/src/index.ts",
      files: {
        "core/src/index.ts": TABLES,
        [LIB]: `export * from "core";`,
        "lib/dist/index.d.ts": "export declare const routes: Record<string, string>, titles: Record<string, string>;",
        [WEB]: LOOK_UP,
      },
    },
  }),
)("only suggests where a consumer reads a bundle %s", async (_, { file, files }) => {
  expect(await judge(createWorkspace({ ...BUNDLED, ...files }), file, { options: FIX_EXPORTS })).toEqual(
    Array(2).fill(expect.stringContaining("web/tsconfig.json reads a build")),
  );
});

it.each([
  ["fix", { "lib/src/shims.d.ts": `declare module "client" { export type Id = number }` }],
  [expect.stringContaining("`client`, which cannot be resolved"), {}],
])("asks a referenced project whether it misses an import (%#)", async (verdict, files) => {
  const folder = createWorkspace({
    ...referencing(),
    ...files,
    [LIB]: `import type { Id } from "client";\n${TAKES.number.replace("number", "Id")}${SPARE}`,
    [WEB]: CALLER,
  });
  expect(await judge(folder, WEB, { options: FIX_EXPORTS })).toEqual([verdict, "fix"]);
});

it("checks a sibling's source under the options of a program that compiles it too", async () => {
  const folder = createWorkspace({
    [LIB]: `${TABLES.replace('string> = { home: "/" }', 'any> = { home: ["/"][0] }')}\nexport const home: string = routes.home;`,
    "web/tsconfig.json": config({ rootDir: "..", noUncheckedIndexedAccess: true, paths: { lib: [`../${LIB}`] } }),
    [WEB]: `import { titles } from "lib";\nvoid titles.home;`,
  });
  expect(await judge(folder, LIB, { options: FIX_EXPORTS })).toEqual(["silent", "fix"]);
  expect(build(folder)).toEqual([]);
  fixFirstLine(folder, LIB);
  expect(build(folder)).toEqual([2322]);
});
