// Exports whose users lie outside the program that ESLint has.
import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { judge } from "../../support/outcomes.js";
import { COMPILER_OPTIONS, createProject, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);
const TABLES = `export const routes: Record<string, string> = { home: "/" };\nexport const titles: Record<string, string> = { home: "Home" };\n`;
const lookUp = (from) =>
  `import { routes, titles } from "${from}";\nexport const at = (key: string) => routes[key] + titles.home;\n`;
const config = (fields, options) => ({ compilerOptions: { ...COMPILER_OPTIONS, ...options }, ...fields });
const SOURCE = { "lib/src/tables.ts": TABLES, "lib/tsconfig.json": config({ include: ["src"] }) };
const BUILT = { name: "lib", private: true, types: "dist/tables.d.ts" };

/** What becomes of `routes` and of `titles`: "fix", "silent", or the reason why there is no autofix. */
async function judgeBeside(files, options = true) {
  const folder = createProject(parent, { "tsconfig.json": { files: [] }, ...SOURCE, ...files });
  fs.mkdirSync(path.join(folder, "node_modules"), { recursive: true });
  fs.symlinkSync(path.join(folder, "lib"), path.join(folder, "node_modules/lib"), "junction");
  return judge(folder, "lib/src/tables.ts", { options });
}

it.each(
  Object.entries({
    "tests under a second tsconfig": {
      "lib/tsconfig.spec.json": config({ include: ["test"] }),
      "lib/test/a.ts": lookUp("../src/tables"),
    },
    "a script in no tsconfig": { "scripts/seed.ts": lookUp("../lib/src/tables.js") },
    "checked JavaScript": {
      "tools/jsconfig.json": config({}, { checkJs: true }),
      "tools/a.js": `import { routes } from "../lib/src/tables";\nexport const at = (/** @type {string} */ key) => routes[key];`,
    },
    "a sibling, through paths and a third package": {
      "base.json": config({}, { paths: { "@/*": ["./*"] } }),
      "middle/index.ts": `export * from "@/lib/src/tables";`,
      "app/tsconfig.json": { extends: "../base.json" },
      "app/a.ts": lookUp("@/middle"),
    },
    "a sibling, through a private package's entry point": {
      "lib/package.json": { name: "lib", private: true, exports: "./src/tables.ts" },
      "app/tsconfig.json": config(),
      "app/a.ts": lookUp("lib"),
    },
    "a sibling that keeps symbolic links": {
      "lib/package.json": { name: "lib", private: true, exports: "./src/tables.ts" },
      "lib/src/package.json": { type: "module" },
      "app/tsconfig.json": config({}, { preserveSymlinks: true }),
      "app/a.ts": lookUp("lib"),
    },
    "a sibling, through its own imports field": {
      "lib/package.json": { name: "lib", private: true, exports: "./src/tables.ts" },
      "app/package.json": { private: true, imports: { "#tables": "lib" } },
      "app/tsconfig.json": config(),
      "app/a.ts": lookUp("#tables"),
    },
    "a project that imports the output of its reference": {
      "lib/tsconfig.json": config(
        { include: ["src"] },
        { composite: true, noEmit: false, rootDir: "src", outDir: "dist" },
      ),
      "app/tsconfig.json": config({ references: [{ path: "../lib" }] }),
      "app/a.ts": lookUp("../lib/dist/tables.js"),
    },
    "a script with a banner after a comment that ends in a keyword": {
      "scripts/seed.ts": `// CSV import\n${"/".repeat(120)}\n${lookUp("../lib/src/tables.js")}`,
    },
    ...Object.fromEntries(
      Object.entries({
        typeRoots: { typeRoots: ["../typings"], types: ["support"] },
        "a relative entry of types": { types: ["../typings/support"] },
      }).map(([name, options]) => [
        `a project that gets it as a global, by ${name}`,
        {
          "typings/support/index.d.ts": `declare const tables: typeof import("../../lib/src/tables");`,
          "app/tsconfig.json": config({}, options),
          "app/a.ts": "export const at = (key: string) => tables.routes[key] + tables.titles.home;",
        },
      ]),
    ),
    "a referenced tsconfig in a hidden folder": {
      "tsconfig.json": { files: [], references: [{ path: ".cache/app.json" }] },
      ".cache/app.json": config({ include: ["../app"] }),
      "app/a.ts": lookUp("../lib/src/tables"),
    },
  }),
)("proves an export under %s", async (_, files) => {
  expect(await judgeBeside(files, { fixExports: true })).toEqual(["silent", "fix"]);
});

it("proves a fix that changes no export under a stricter tsconfig", async () => {
  const files = {
    "lib/src/tables.ts": `${TABLES.replaceAll("export ", "")}export type Home = (typeof routes)["home"];`,
    "lib/tsconfig.build.json": {
      extends: "./tsconfig.json",
      compilerOptions: { declaration: true, isolatedDeclarations: true },
    },
    "app/tsconfig.json": "{ not json",
  };
  expect(await judgeBeside(files)).toEqual(["silent", "fix"]);
});

it.each([
  ["a sample in a page", { "page.mdx": '~~~ts\nimport * as all from "./lib/src/tables";\n~~~\n' }],
  [
    "a sibling that takes only a style sheet",
    {
      "lib/package.json": { name: "lib", private: true },
      "app/tsconfig.json": config(),
      "app/a.ts": `import "lib/a.css";`,
    },
  ],
])("is not held back by %s", async (_, files) => {
  expect(await judgeBeside(files)).toEqual(["fix", "fix"]);
});

it("takes a translator that it cannot use for none", async () => {
  const files = {
    "Page.vue": `import { routes } from "./lib/src/tables";`,
    "node_modules/@vue/language-core/index.js": "",
  };
  expect(await judgeBeside(files)).toEqual([expect.stringContaining("or update it"), "fix"]);
});

it("uses each tsconfig's own options", async () => {
  const build = { extends: "./tsconfig.json", compilerOptions: { declaration: true, isolatedDeclarations: true } };
  expect(await judgeBeside({ "lib/tsconfig.build.json": build })).toEqual(["silent", "silent"]);
});

it("keeps an import that only a second tsconfig emits", async () => {
  const lintWith = async (verbatimModuleSyntax) => {
    const folder = createProject(parent, {
      "tsconfig.build.json": { extends: "./tsconfig.json", compilerOptions: { verbatimModuleSyntax } },
      "bag.ts": "export type Bag = Record<string, unknown>;",
      "a.ts": `import { type Bag } from "./bag";
interface Row { id: string }
declare function log(fields: Record<string, unknown>): void;
export function keep(row: Row): void { log(row as unknown as Bag); }`,
    });
    await lintProject(
      folder,
      { files: ["**/*.ts"], ...enable({ "no-index-signature-mismatch": true }) },
      { fix: true },
    );
    return fs.readFileSync(path.join(folder, "a.ts"), "utf8");
  };
  expect(await lintWith(false)).not.toContain("./bag");
  expect(await lintWith(true)).toContain("./bag");
});

it("does not let fixExports waive a sibling that reads the built declarations", async () => {
  const files = {
    "lib/package.json": BUILT,
    "lib/tsconfig.json": config({ include: ["src"] }, { declaration: true, rootDir: "src", outDir: "dist" }),
    "lib/dist/tables.d.ts": `export declare const routes: Record<string, string>, titles: Record<string, string>;`,
    "app/tsconfig.json": config(),
    "app/a.ts": lookUp("lib"),
  };
  expect(await judgeBeside(files)).toEqual(["silent", expect.stringContaining("fixExports")]);
  expect(await judgeBeside(files, { fixExports: true })).toEqual(["silent", "fix"]);
});

it("only suggests where a sibling reads a bundler's output", async () => {
  const files = { "lib/package.json": BUILT, "app/tsconfig.json": config(), "app/a.ts": lookUp("lib") };
  expect(await judgeBeside(files, { fixExports: true })).toEqual(
    Array(2).fill(expect.stringContaining("app/tsconfig.json reads a build")),
  );
});

it.each([
  ["a private application", { private: true }, "fix"],
  ["a package that can be installed", { name: "lib" }, expect.stringContaining("fixExports")],
])("minds the declarations that a second tsconfig emits for %s", async (_, manifest, expected) => {
  const build = { extends: "./tsconfig.json", compilerOptions: { declaration: true } };
  expect(await judgeBeside({ "lib/package.json": manifest, "lib/tsconfig.build.json": build })).toEqual([
    expected,
    expected,
  ]);
});

it.each(["{ not json", `{ "extends": "./missing.json" }`])("names a tsconfig that cannot be read: %s", async (text) => {
  const importing = (from) => ({ "app/tsconfig.json": text, "app/a.ts": `import * as all from "${from}";` });
  const named = Array(2).fill(expect.stringContaining("app/tsconfig.json cannot be read"));
  expect(await judgeBeside(importing("../lib/src/tables"))).toEqual(named);
  expect(await judgeBeside(importing("@/tables"))).toEqual(named);
  const withDependency = { ...importing("builder"), "app/package.json": { dependencies: { builder: "1" } } };
  expect(await judgeBeside(withDependency)).toEqual(["fix", "fix"]);
});

it("names a referenced tsconfig that is missing", async () => {
  expect(await judgeBeside({ "tsconfig.json": { files: [], references: [{ path: ".nuxt" }] } })).toEqual(
    Array(2).fill(expect.stringContaining(".nuxt/tsconfig.json cannot be read")),
  );
});

it.each([
  ["page.astro", "the template of page.astro"],
  ["page.mdx", "the template of page.mdx"],
  ["Page.vue", "checking them takes `@vue/language-core`"],
  ["Page.svelte", "checking them takes `svelte2tsx`"],
])("suggests for what %s imports, and fixes the rest", async (name, reason) => {
  expect(await judgeBeside({ [name]: `import { routes } from "./lib/src/tables";` }, { fixExports: true })).toEqual([
    expect.stringContaining(reason),
    "fix",
  ]);
});

it("keeps the annotation of a field that a subclass under another tsconfig declares again", async () => {
  const folder = createProject(parent, {
    "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, include: ["src"] },
    "checks/tsconfig.json": { compilerOptions: COMPILER_OPTIONS },
    "src/clock.ts": `export class Clock { delays: Record<string, number> = { tick: 5 }; first = this.delays.tick; }
      const ports: Record<string, number> = { web: 80 }; export const web: number = ports.web;`,
    "checks/fake.ts": `import { Clock } from "../src/clock"; export class Fake extends Clock { delays = { tick: 0 }; }`,
  });
  expect(await judge(folder, "src/clock.ts")).toEqual(["silent", "fix"]);
});

it("compares types under a tsconfig that has an unrelated error in the file", async () => {
  const folder = createProject(parent, {
    "tsconfig.loose.json": { extends: "./tsconfig.json", compilerOptions: { strict: false, noUnusedLocals: true } },
    "names.ts": `export const names: Record<string, string | null> = { first: null, last: "b" }; const unused = names.last;
      const ports: Record<string, number> = { web: 80 }; export const web: number = ports.web;`,
  });
  expect(await judge(folder, "names.ts")).toEqual(["silent", "fix"]);
});

it("imports no type from a file that a build leaves out", async () => {
  const folder = createProject(parent, {
    "tsconfig.build.json": {
      compilerOptions: { ...COMPILER_OPTIONS, noEmit: false, outDir: "out" },
      files: ["names.ts"],
    },
    "names.ts": `export const names: Record<string, string> = { left: "L", right: "R" };
      const ports: Record<string, number> = { web: 80 }; export const web: number = ports.web;`,
    "sample.ts": `import { names } from "./names"; export type Side = "left" | "right"; export const at = (side: Side) => names[side];`,
  });
  expect(await judge(folder, "names.ts")).toEqual([expect.stringContaining("add sample.ts to a build"), "fix"]);
});

// Each of these imports `middle.ts` alone, in which the program that ESLint has shows no change.
it.each(
  Object.entries({
    "adds a key to a type that the table's user takes": {
      "test/a.ts": `import "../lib/src/middle"; declare module "../lib/src/middle" { interface Pages { about: true } }`,
    },
    "reads a global that another one makes of the table": {
      "test/setup.ts": `import { routes } from "../lib/src/tables"; declare global { const all: typeof routes }`,
      "test/a.ts": `import { at } from "../lib/src/middle"; void all[at("home")];`,
    },
  }),
)("does not fix an export beside a file in no tsconfig that %s", async (_, files) => {
  const middle = `import { routes, titles } from "./tables"; export interface Pages { home: true }
    export const at = (page: keyof Pages): string => routes[page] + titles.home;`;
  expect(await judgeBeside({ "lib/src/middle.ts": middle })).toEqual(["fix", "fix"]);
  expect(await judgeBeside({ "lib/src/middle.ts": middle, ...files })).toEqual(["silent", "fix"]);
});
