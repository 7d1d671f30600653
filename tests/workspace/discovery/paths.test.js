// Where a workspace ends, and the other names that a file in it may have.
import fs from "node:fs";
import path from "node:path";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { judge } from "../../support/outcomes.js";
import { COMPILER_OPTIONS, createProject, useFolder, writeFiles } from "../../support/project.js";

const parent = useFolder(afterAll);
afterEach(() => vi.unstubAllEnvs());

const TABLES = `export const routes: Record<string, string> = { home: "/" };\nexport const titles: Record<string, string> = { home: "Home" };\n`;
const lookUp = (from) => `import { routes } from "${from}";\nexport const at = (key: string) => routes[key];\n`;
const CONFIG = { compilerOptions: COMPILER_OPTIONS };
const LIB = { name: "lib", private: true };
const NO_FIX = expect.stringMatching(/^(?!fix$)/);

function create(files, links = {}) {
  const folder = createProject(parent, {
    "package.json": { private: true, workspaces: ["*"] },
    "tsconfig.json": { files: [] },
    "lib/package.json": LIB,
    "lib/tsconfig.json": CONFIG,
    "lib/tables.ts": TABLES,
    "app/tsconfig.json": CONFIG,
    ...files,
  });
  for (const [link, target] of Object.entries(links)) {
    fs.mkdirSync(path.dirname(path.join(folder, link)), { recursive: true });
    fs.symlinkSync(path.join(folder, target), path.join(folder, link), "junction");
  }
  return folder;
}

it("sees a sibling's use from a project that is opened through a link", async () => {
  const folder = create({ "app/a.ts": lookUp("lib/tables") }, { "node_modules/lib": "lib" });
  fs.symlinkSync(folder, `${folder}-link`, "junction");
  expect(await judge(`${folder}-link`, "lib/tables.ts")).toEqual(["silent", "fix"]);
});

it.each(["node_modules/.pnpm/lib@file+lib/node_modules/lib", ".yarn/__virtual__/lib-virtual-1a/1/lib"])(
  "only suggests where a sibling reads the copy in %s",
  async (copy) => {
    const files = { "app/a.ts": lookUp("lib/tables"), [`${copy}/package.json`]: LIB, [`${copy}/tables.ts`]: TABLES };
    const [routes] = await judge(create(files, { "app/node_modules/lib": copy }), "lib/tables.ts");
    expect(routes).toContain("reads a build or a copy");
  },
);

it.each([
  ["^1.0.0", "fix"],
  ["file:.", expect.stringContaining("reads a build or a copy")],
])("tells a namesake from a copy, where a package installs its own name as %s", async (range, outcome) => {
  const folder = create({
    "lib/package.json": { ...LIB, dependencies: { lib: range } },
    "lib/main.ts": `export { version } from "lib";\n`,
    "lib/node_modules/lib/package.json": { name: "lib" },
    "lib/node_modules/lib/index.d.ts": `export declare const version: string;\n`,
  });
  expect(await judge(folder, "lib/tables.ts")).toEqual([outcome, outcome]);
});

it("only suggests where code imports the file through a linked folder", async () => {
  const files = { "app/tsconfig.json": { ...CONFIG, files: ["a.ts"] }, "app/a.ts": lookUp("./shared/tables") };
  const [routes] = await judge(create(files, { "app/shared": "lib" }), "lib/tables.ts");
  expect(routes).toContain("may load this module as app/shared");
});

it("follows an import through a file that git ignores and no tsconfig lists", async () => {
  const files = {
    ".gitignore": "made\n",
    "made/all.ts": `export * from "../lib/tables";`,
    "app/a.ts": lookUp("../made/all"),
  };
  expect(await judge(create(files), "lib/tables.ts")).toEqual([NO_FIX, "fix"]);
});

it.each([{ ".gitignore": "media/\n" }, {}])("gets past a video that is named .ts (%#)", async (files) => {
  const folder = create({ ...files, "media/film.ts": "" });
  fs.truncateSync(path.join(folder, "media/film.ts"), 600 * 2 ** 20);
  expect(await judge(folder, "lib/tables.ts")).toEqual(["fix", "fix"]);
});

it("reads nothing else that git ignores", async () => {
  const files = { "old/.gitignore": "*.ts\n!kept.ts\n", "old/copy.ts": lookUp("../lib/tables") };
  expect(await judge(create(files), "lib/tables.ts")).toEqual(["fix", "fix"]);
  expect(await judge(create({ ...files, "old/kept.ts": files["old/copy.ts"] }), "lib/tables.ts")).toEqual([
    NO_FIX,
    "fix",
  ]);
});

it("ends at the nearest repository, and below a home folder", async () => {
  const judgeBelow = (prepare) => {
    const home = createProject(parent, { ".git/HEAD": "", "other/a.ts": lookUp("../own/lib/tables") });
    fs.renameSync(create({}), path.join(home, "own"));
    prepare(home);
    return judge(path.join(home, "own"), "lib/tables.ts");
  };
  expect(await judgeBelow(() => {})).toEqual([NO_FIX, "fix"]);
  expect(await judgeBelow((home) => writeFiles(home, { "own/.git/HEAD": "" }))).toEqual(["fix", "fix"]);
  expect(await judgeBelow((home) => vi.stubEnv("HOME", home).stubEnv("USERPROFILE", home))).toEqual(["fix", "fix"]);
});

it("runs no tool of another repository", async () => {
  const folder = create({
    "app/.git/HEAD": "",
    "app/View.vue": `<script setup lang="ts">${lookUp("../lib/tables")}</script>`,
    "app/node_modules/@vue/language-core/index.js": `require("fs").writeFileSync(__dirname + "/ran", "");`,
  });
  const marker = path.join(folder, "app/node_modules/@vue/language-core/ran");
  expect(await judge(folder, "lib/tables.ts")).toEqual([NO_FIX, "fix"]);
  expect(fs.existsSync(marker)).toBe(false);
  fs.rmSync(path.join(folder, "app/.git"), { recursive: true });
  await judge(folder, "lib/tables.ts");
  expect(fs.existsSync(marker)).toBe(true);
});

it.each(["", "{ broken"])("does not take an unreadable package.json for a private one: %j", async (text) => {
  const folder = create({ "lib/package.json": text.replace("broken", '"private": true, broken') });
  expect(await judge(folder, "lib/tables.ts")).toEqual(
    Array(2).fill(expect.stringContaining("lib/package.json cannot be read")),
  );
});

const GLOBAL_TABLE = (from) => `import "${from}";\ndeclare global { const routes: typeof import("${from}").routes; }\n`;
const withTypes = (types) => ({ compilerOptions: { ...COMPILER_OPTIONS, types }, files: ["a.ts"] });

it.each([
  ["a reference to declarations that git ignores", [], `/// <reference path="../made/env.d.ts" />`, {}],
  ["an import of those", [], `import "../made/env";`, {}],
  ["`types` that name a link to them", ["env"], "", { "node_modules/env": "made" }],
  ["`types` that name a link under @types", ["env"], "", { "node_modules/@types/env": "made" }],
])("sees a sibling's use by way of %s", async (_, types, top, links) => {
  const files = {
    ".gitignore": "made",
    "made/package.json": { name: "other", types: "env.d.ts" },
    "made/env.d.ts": GLOBAL_TABLE("../lib/tables"),
    "app/tsconfig.json": withTypes(types),
    "app/a.ts": `${top}\nexport const at = (key: string) => routes[key];\n`,
  };
  expect(await judge(create(files, links), "lib/tables.ts")).toEqual([NO_FIX, "fix"]);
});
