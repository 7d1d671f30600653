// Fixes that change no export, in a file that means something else to a second program.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { afterAll, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { buildProgram } from "../../../src/workspace/programs/build-program.ts";
import { judge } from "../../support/outcomes.js";
import { COMPILER_OPTIONS, createProject, useFolder, writeFiles } from "../../support/project.js";

vi.mock("../../../src/workspace/programs/build-program.ts", { spy: true });
beforeEach(() => void vi.clearAllMocks());

const parent = useFolder(afterAll);
const FILE = "lib/src/timers.ts";
const config = (fields, options) => ({ compilerOptions: { ...COMPILER_OPTIONS, ...options }, ...fields });
const second = (compilerOptions, fields) => ({
  "lib/tsconfig.second.json": { extends: "./tsconfig.json", compilerOptions, ...fields },
});
const source = (value = "host.schedule()", use = "timers.poll = 0;", rest = "") =>
  `const timers: Record<string, any> = { poll: ${value} };
const titles: Record<string, string> = { home: "Home" };
export function reset(): string { ${use} return titles.home; }
${rest}\n`;
const withTest = (text, name = "a.ts") => ({ ...second({}, { include: ["src", "test"] }), [`lib/test/${name}`]: text });

/** As with Node's `setTimeout`: where this is loaded, `host.schedule()` returns an object. The literal puts it first. */
const SERVER = `interface Host { schedule(mode?: "server"): { unref(): void } }`;
const CLOCK = source("now()", "timers.poll = 0;", `import { now } from "clock";`);
const BASE = {
  "tsconfig.json": { files: [] },
  "lib/tsconfig.json": config({ include: ["src"] }),
  "lib/src/host.d.ts": "interface Host { schedule(): number }\ndeclare const host: Host;",
  [FILE]: source(),
  "node_modules/@types/server/index.d.ts": SERVER,
  "node_modules/runner/index.d.ts": `/// <reference types="server" />\nexport const run: () => void;`,
  "node_modules/dual/package.json": { exports: { require: "./server.js", default: "./web.js" } },
  "node_modules/dual/server.d.ts": `import "runner";`,
  "node_modules/dual/web.d.ts": "export {};",
  "node_modules/clock/package.json": { exports: { server: "./server.js", default: "./web.js" } },
  "node_modules/clock/server.d.ts": "export function now(): bigint;",
  "node_modules/clock/web.d.ts": "export interface Times { now: number }\nexport function now(): Times['now'];",
};
const app = (specifier, fields, options) => ({
  "app/tsconfig.json": config({ include: [".", "../lib/src/host.d.ts"], ...fields }, { types: ["server"], ...options }),
  "app/a.ts": `import "${specifier}";`,
});
const manifest = (fields) => ({ "lib/package.json": { name: "lib", private: true, ...fields } });

function setUp(files) {
  const folder = createProject(parent, { ...BASE, ...files });
  fs.symlinkSync(path.join(folder, "lib"), path.join(folder, "node_modules/lib"), "junction");
  return folder;
}

/** The errors of the workspace's second build, before and after `timers` is rewritten regardless. */
function countErrorsAroundRewrite(folder) {
  const [name] = ["lib/tsconfig.second.json", "app/tsconfig.json"]
    .map((each) => path.join(folder, each))
    .filter(fs.existsSync);
  const count = () => {
    const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(name, { skipDefaultLibCheck: true }, ts.sys);
    return ts.createProgram(fileNames, options).getSemanticDiagnostics().length;
  };
  const before = count();
  const text = fs.readFileSync(path.join(folder, FILE), "utf8");
  writeFiles(folder, { [FILE]: text.replace(/: (Record<string, any>)(.*);/, "$2 satisfies $1;") });
  return [before, count()];
}

it("fixes both objects where nothing else compiles the file", async () => {
  expect(await judge(setUp({}), FILE)).toEqual(["fix", "fix"]);
  expect(await judge(setUp({ [FILE]: CLOCK }), FILE)).toEqual(["fix", "fix"]);
});

it.each(
  Object.entries({
    "other `types`": second({ types: ["server"] }),
    "another `lib`": { ...second({ lib: ["es2020"] }), [FILE]: source("[1]", "timers.poll.at(0);") },
    "another condition": { ...second({ customConditions: ["server"] }), [FILE]: CLOCK },
    "other `paths`": { ...second({ paths: { clock: ["../node_modules/clock/server.d.ts"] } }), [FILE]: CLOCK },
    "other `paths`, two imports away": {
      ...second({ paths: { clock: ["../node_modules/clock/server.d.ts"] } }),
      "lib/src/time.ts": `export * from "clock";`,
      [FILE]: CLOCK.replace('"clock"', '"./time"'),
    },
    "a module suffix": {
      ...second({ moduleSuffixes: [".native", ""] }),
      "lib/src/time.ts": "export const now = () => 1;",
      "lib/src/time.native.ts": "export const now = () => 1n;",
      [FILE]: CLOCK.replace('"clock"', '"./time"'),
    },
    "a declaration file of its own": withTest(SERVER, "server.d.ts"),
    "a module that declares globals": withTest(`export {};\ndeclare global { ${SERVER} }`),
    "a test that imports a library with globals": withTest(`import { run } from "runner";\nrun();`),
    "a test that loads it lazily": withTest(`export const load = () => import("runner");`),
    "a test that names only its type": withTest(`export type Run = typeof import("runner");`),
    "a test that requires its other entry point": withTest(`import type dual = require("dual");\nexport {};`),
    "a test that asks for that by an attribute": withTest(
      `export type Dual = typeof import("dual", { with: { "resolution-mode": "require" } });`,
    ),
    "a script that names it in a comment": {
      ...withTest(
        `export const a = 1;\n/** @type {typeof import("runner").run} */\nexport const run = () => {};`,
        "a.js",
      ),
      ...second({ allowJs: true }, { include: ["src", "test"] }),
    },
    "a test with a reference": withTest(`// Copyright\n/// <reference types="server" />\nexport {};`),
    "a test that augments a module": {
      ...withTest(`import "clock";\ndeclare module "clock" { interface Times { later: string } }`),
      [FILE]: source(
        "key()",
        `const now: "now" = timers.poll;`,
        `declare function key(): keyof import("clock").Times;`,
      ),
    },
    "a test that augments it through a barrel": {
      ...withTest(`export {};\ndeclare module "../src/all" { interface Times { later: string } }`, "times.d.ts"),
      "lib/src/all.ts": `export * from "clock";`,
      [FILE]: source(
        "key()",
        `const now: "now" = timers.poll;`,
        `declare function key(): keyof import("clock").Times;`,
      ),
    },
    "globals that merge in the order of a cycle of imports": {
      ...withTest(`import "./web";`),
      "lib/test/server.ts": `import "./web";\ndeclare global { ${SERVER} }`,
      "lib/test/web.ts": `import "./server";\ndeclare global { interface Host { schedule(mode?: "web"): number } }`,
    },
    "an heir of its own": {
      "lib/tsconfig.json": config(),
      ...second({ types: ["server"] }),
      "lib/tsconfig.third.json": { extends: "./tsconfig.second.json", compilerOptions: { types: [] } },
    },
    "no file that brings our globals along": {
      ...second({}, { exclude: ["src/main.ts"] }),
      "lib/src/main.ts": `import "runner";`,
      [FILE]: source("host.schedule()", "timers.poll.unref();"),
    },
    "an application that imports the file's path": app("../lib/src/timers"),
    "an application whose `paths` go through the package's link": {
      ...app("sources/timers", {}, { paths: { "sources/*": ["../node_modules/lib/src/*"] } }),
      ...manifest({ main: "dist/index.js" }),
    },
    "an application that imports the package": { ...app("lib"), ...manifest({ exports: "./src/timers.ts" }) },
    "an application that imports it by a pattern": {
      ...app("lib/timers"),
      ...manifest({ exports: { "./*": "./src/*.ts" } }),
    },
    "an application that imports into the package": {
      ...app("lib/src/timers"),
      ...manifest({ main: "dist/index.js" }),
    },
    "an application that imports the package's folder": {
      ...app("../lib"),
      ...manifest({}),
      "lib/index.ts": `import "./src/timers";`,
    },
    "an application that imports declarations which pass it on": {
      ...app("lib"),
      ...manifest({ types: "dist/index.d.ts" }),
      "lib/dist/index.d.ts": `export * from "../src/timers";`,
    },
    "an application that imports a script which has declarations beside it": {
      ...app("lib"),
      ...manifest({ main: "entry.js" }),
      "lib/entry.d.ts": `export * from "./src/timers";`,
    },
  }),
)("leaves what would break a build with %s", async (_, files) => {
  const folder = setUp(files);
  expect(await judge(folder, FILE)).toEqual(["silent", "fix"]);
  expect(countErrorsAroundRewrite(folder)).toEqual([0, 1]);
});

it.each(
  Object.entries({
    "in a folder of tsconfigs": { "tsconfig/server.json": config({ include: ["../lib/src"] }, { types: ["server"] }) },
    "that only a script names": {
      "package.json": { private: true, scripts: { check: "eslint . && tsc -p server.json" } },
      "server.json": config({ include: ["lib/src"] }, { types: ["server"] }),
    },
    "that a script names second, although it has a base's name": {
      ...manifest({ scripts: { build: "tsc -b tsconfig.json tsconfig.shared.json" } }),
      "lib/tsconfig.shared.json": config({}, { types: ["server"] }),
      "lib/tsconfig.json": { extends: "./tsconfig.shared.json", compilerOptions: { types: [] } },
    },
    "for CommonJS that the one for modules extends": {
      "lib/tsconfig.commonjs.json": config({}, { types: ["server"] }),
      "lib/tsconfig.json": { extends: "./tsconfig.commonjs.json", compilerOptions: { types: [] } },
    },
    "that a folder's tsconfig extends": {
      "tsconfig.json": config({}, { types: ["server"] }),
      "lib/tsconfig.json": { extends: "../tsconfig.json", compilerOptions: { types: [] } },
    },
    "that packages extend, and that a script runs": {
      ...manifest({}),
      "package.json": { private: true, scripts: { check: "tsc --noEmit" } },
      "tsconfig.json": config({}, { types: ["server"] }),
      "lib/tsconfig.json": { extends: "../tsconfig.json", compilerOptions: { types: [] } },
    },
  }),
)("finds a build %s", async (_, files) => {
  expect(await judge(setUp(files), FILE)).toEqual(["silent", "fix"]);
  expect(await judge(setUp({ ...files, [FILE]: `export ${source()}` }), FILE)).toEqual(["silent", "fix"]);
});

it.each(
  Object.entries({
    "a base that no build runs": {
      "tsconfig.base.json": config({}, { types: ["server"] }),
      "lib/tsconfig.json": { extends: "../tsconfig.base.json", compilerOptions: { types: [] }, include: ["src"] },
      "script.ts": `import "./lib/src/timers";`,
    },
    "a tsconfig under which the file does not compile anyway": {
      "tsconfig.json": config({ exclude: ["**/*.d.ts"] }),
      [FILE]: source().replace("any", "unknown"),
    },
    "a reference that has not been generated": {
      "site/tsconfig.json": { files: [], references: [{ path: "./.nuxt" }] },
    },
    "malformed `paths`": { ...second({ paths: { clock: null, runner: [1] } }), [FILE]: CLOCK },
  }),
)("is not held back by %s", async (_, files) => {
  expect(await judge(setUp(files), FILE)).toEqual(["fix", "fix"]);
});

describe("only suggests", () => {
  const ELSEWHERE = Array(2).fill(expect.stringContaining("a build may load this module as"));

  it("where a second project has a link to the folder", async () => {
    const folder = setUp({ "app/tsconfig.json": config({}, { types: ["server"] }) });
    fs.symlinkSync(path.join(folder, "lib/src"), path.join(folder, "app/shared"), "junction");
    expect(await judge(folder, FILE)).toEqual(ELSEWHERE);
  });

  it("where a build that keeps links gives the file other imports", async () => {
    const files = {
      ...app("lib", {}, { preserveSymlinks: true }),
      ...manifest({ exports: "./src/timers.ts" }),
      "app/node_modules/clock/index.d.ts": "export function now(): bigint;",
      [FILE]: CLOCK,
    };
    const folder = setUp(files);
    fs.symlinkSync(path.join(folder, "lib"), path.join(folder, "app/node_modules/lib"), "junction");
    expect(await judge(folder, FILE)).toEqual(ELSEWHERE);
    expect(countErrorsAroundRewrite(folder)).toEqual([0, 1]);
  });
});

describe.each([
  ["View.vue", `<script setup lang="ts" generic="T extends Array<string>">\nimport { run } from "runner";\n</script>`],
  ["View.svelte", `<script lang="ts">import "runner";</script>`],
  ["page.astro", `---\nimport "runner";\n---\n<p />`],
])("the globals that %s brings along", (name, text) => {
  it.each([
    ["a local object", source()],
    ["an export", "export " + source()],
  ])("count for %s", async (_, timers) => {
    const files = { ...manifest({}), [`lib/src/${name}`]: text, [FILE]: timers };
    expect(await judge(setUp(files), FILE)).toEqual(["silent", "fix"]);
    expect(await judge(setUp({ ...files, [`lib/src/${name}`]: text.replace("runner", "clock") }), FILE)).toEqual([
      "fix",
      "fix",
    ]);
  });
});

it("only suggests where an export changes in the second program alone", async () => {
  const files = {
    ...withTest("interface Ids { text: string }", "ids.d.ts"),
    "lib/src/ids.d.ts": "interface Ids { count: number }",
    [FILE]: source("Date.now()", "", "export const poll = timers.poll;").replace("any", "Ids[keyof Ids]"),
  };
  expect(await judge(setUp(files), FILE)).toEqual([expect.stringContaining("under lib/tsconfig.second.json"), "fix"]);
});

describe("builds nothing", () => {
  it.each(
    Object.entries({
      "for a tsconfig that only emits elsewhere": second({ outDir: "dist", sourceMap: true }),
      "for tests that bring no globals": withTest(`import "../src/timers";\nimport "clock";`),
      "for a program that does not hold the file": app("clock"),
      "for an application that reads the build": {
        ...app("lib"),
        ...manifest({ types: "dist/timers.d.ts" }),
        "lib/dist/timers.d.ts": "export function reset(): string;",
      },
      "for an application that has the project as a reference": {
        ...app("../lib/src/timers", { references: [{ path: "../lib" }] }),
        "lib/tsconfig.json": config({ include: ["src"] }, { composite: true }),
      },
    }),
  )("%s", async (_, files) => {
    expect(await judge(setUp(files), FILE)).toEqual(["fix", "fix"]);
    expect(buildProgram).not.toHaveBeenCalled();
  });

  it("but one slice for programs that share it, and none of their own files", async () => {
    const twins = ["b", "c"].flatMap((name) =>
      Object.entries(app("../lib/src/timers")).map(([path, text]) => [path.replace("app", name), text]),
    );
    expect(await judge(setUp(Object.fromEntries(twins)), FILE)).toEqual(["silent", "fix"]);
    const [{ value: slice }] = buildProgram.mock.results;
    expect(new Set(buildProgram.mock.calls.map(([, { key }]) => key)).size).toBe(1);
    expect(slice.getSourceFiles().filter(({ fileName }) => fileName.endsWith("/a.ts"))).toEqual([]);
  });
});

describe("in an editor", () => {
  const text = `${source()}// typed`;
  const many = Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`lib/src/file${index}.ts`, "export {};"]));

  const later = `/// <reference types="server" />\nexport {};`;
  it.each(
    Object.entries({
      "an edit to a test": { "lib/test/a.ts": `import "runner";` },
      "a new test": { "lib/test/deep/b.ts": `import "runner";` },
      "an edit to a tsconfig": second({ types: ["server"] }),
      "an installed package": { "node_modules/missing/index.d.ts": later },
      "an updated manifest": { "node_modules/dual/package.json": { exports: "./server.js" } },
    }),
  )("notices %s, also in an unsaved text", async (_, change) => {
    const folder = setUp(withTest(`import "missing";\nimport "dual";`));
    // Files that have only just been written are never trusted.
    const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 60_000);
    onTestFinished(() => clock.mockRestore());
    expect(await judge(folder, FILE)).toEqual(["fix", "fix"]);
    writeFiles(folder, change);
    expect(await judge(folder, FILE, { text })).toEqual(["silent", "fix"]);
  });

  it("proves an unsaved text of a small workspace in the other slice", async () => {
    expect(await judge(setUp(second({ types: ["server"] })), FILE, { text })).toEqual(["silent", "fix"]);
  });

  it("waits for the save in a large one", async () => {
    const folder = setUp({ ...many, ...second({ types: ["server"] }) });
    expect(await judge(folder, FILE, { text })).toEqual(Array(2).fill(expect.stringContaining("saved")));
    expect(await judge(folder, FILE)).toEqual(["silent", "fix"]);
  });

  it("does not wait where the slices are the same", async () => {
    expect(await judge(setUp({ ...many, ...second({ outDir: "dist" }) }), FILE, { text })).toEqual(["fix", "fix"]);
  });
});

it("stops past a count of slices, which the setting raises", async () => {
  const folder = setUp({ ...second({ lib: ["es2020"] }), ...app("../lib/src/timers") });
  expect(await judge(folder, FILE, { maxProofFiles: 20 })).toEqual(
    Array(2).fill(expect.stringContaining("more than 1 different")),
  );
  expect(await judge(folder, FILE, { maxProofFiles: 40 })).toEqual(["silent", "fix"]);
});
