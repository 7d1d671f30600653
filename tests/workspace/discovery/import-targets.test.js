// Holds the search for importers against the compiler's own resolution, in one workspace with every way to name a module.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { Host } from "../../../src/host/host.ts";
import { findDependents } from "../../../src/workspace/discovery/dependent-projects.ts";
import { findImportsOf, findSourceImportsOf } from "../../../src/workspace/discovery/import-index.ts";
import { getWorkspace } from "../../../src/workspace/discovery/workspace.ts";
import { createProject, useFolder, writeFiles } from "../../support/project.js";
import { compile } from "../../support/promise.js";

const MODULES = [
  "index.ts",
  "table.ts",
  "table.ios.ts",
  "view.tsx",
  "esm.mts",
  "shape.d.ts",
  "src/index.ts",
  "src/table.ts",
];
const SUBPATHS = ["", "/", "/table", "/table.js", "/table.ts", "/view.jsx", "/esm.mjs", "/shape", "/src", "/src/table"];
const DETOURS = ["/x/table", "/src/../table", "//table", "/./table", "/../plain/table", "/dist/table.js"];

const PACKAGES = {
  plain: {},
  typed: { types: "src/table.ts" },
  folder: { main: "./src/" },
  outside: { types: "../plain/table.ts" },
  mapped: { exports: { ".": { import: "./view.tsx", require: "./src/table.js" }, "./x/*": "./src/*.ts" } },
  listed: { exports: { "./table": ["./missing.ts", "./src/table.ts"], "./x/": "./src/", "./*": "./*" } },
  versioned: { typesVersions: { "*": { "x/*": ["src/*"], "*": ["../plain/*", "src/*"] } } },
  built: { exports: { ".": "./dist/table.js", "./x/*": "./dist/*.js" } },
};

/** The names under which `node_modules` leads into the workspace. */
const LINKS = {
  ...Object.fromEntries(Object.keys(PACKAGES).map((name) => [name, `packages/${name}`])),
  "@scope/renamed": "packages/mapped",
  "@types/ambient": "packages/typed",
  "@types/scope__ambient": "loose",
  "installed/src": "loose",
  unnamed: "loose",
};

const OPTIONS = [
  { moduleResolution: "bundler", module: "esnext", rootDirs: [".", "../loose"], outDir: "dist", rootDir: "." },
  { moduleResolution: "nodenext", module: "nodenext", typeRoots: ["../packages"] },
  { moduleResolution: "node10", module: "commonjs", baseUrl: "..", moduleSuffixes: [".ios", ""] },
  { moduleResolution: "classic", module: "amd" },
  {
    moduleResolution: "bundler",
    module: "esnext",
    paths: {
      "@/*": ["../packages/*"],
      "~*": ["../loose*"],
      "via/*": ["../node_modules/*"],
      exact: ["../packages/typed"],
      "link/*": ["./linked/*"],
    },
  },
];

const PREFIXES = [
  ...Object.keys(PACKAGES).flatMap((name) => [name, `@/${name}`, `../packages/${name}`, `packages/${name}`]),
  ...["@scope/renamed", "ambient", "@scope/ambient", "installed", "unnamed", "loose", "proxy", "app", "exact"],
  ...["~", ".", "via/unnamed", "via/mapped", "../node_modules/unnamed", "../node_modules/typed"],
  ...["#own", "#other", "#alias", "#out"],
];

function createWorkspace(specifiers) {
  const folders = ["app", "loose", ...Object.keys(PACKAGES).map((name) => `packages/${name}`)];
  const folder = createProject(useFolder(afterAll), {
    "tsconfig.json": { files: ["loose/index.ts"] },
    ...Object.fromEntries(folders.flatMap((each) => MODULES.map((name) => [`${each}/${name}`, "export {};"]))),
    ...Object.fromEntries(specifiers.map((specifier, index) => [`app/user${index}.ts`, `import "${specifier}";`])),
    ...Object.fromEntries(OPTIONS.map((compilerOptions, index) => [`app/tsconfig.${index}.json`, { compilerOptions }])),
    "app/package.json": {
      name: "app",
      exports: { "./*": "./src/*.ts" },
      imports: { "#own/*": "./src/*.ts", "#other/*": "unnamed/*", "#alias": "@/typed", "#out/*": "./dist/*" },
    },
    "node_modules/installed/package.json": { name: "installed" },
    "node_modules/proxy/package.json": { types: "../../loose/table.ts" },
  });
  for (const [name, fields] of Object.entries(PACKAGES))
    writeFiles(folder, { [`packages/${name}/package.json`]: { name, ...fields } });
  for (const [name, target] of Object.entries(LINKS)) {
    const link = path.join(folder, "node_modules", name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(path.join(folder, target), link, "junction");
  }
  const { program } = compile(folder, {}, []);
  return { folder, workspace: getWorkspace(new Host(), program, path.join(folder, "loose/index.ts"), folder) };
}

const specifiers = PREFIXES.flatMap((prefix) => [...SUBPATHS, ...DETOURS].map((subpath) => prefix + subpath));
const { folder, workspace } = createWorkspace(specifiers);

const resolved = specifiers.flatMap((specifier, index) => {
  const importer = path.join(folder, `app/user${index}.ts`);
  const targets = workspace.configs
    .filter(({ fileNames }) => fileNames.has(importer))
    .flatMap(({ options }) =>
      [ts.ModuleKind.CommonJS, ts.ModuleKind.ESNext].flatMap(
        (mode) =>
          ts.resolveModuleName(specifier, importer, options, ts.sys, undefined, undefined, mode).resolvedModule ?? [],
      ),
    )
    .map(({ resolvedFileName }) => fs.realpathSync(resolvedFileName));
  return [...new Set(targets)].map((target) => ({ specifier, importer, target }));
});

it.each([
  ["a file or its build", findImportsOf],
  ["a file itself", findSourceImportsOf],
])("finds each import that the compiler resolves to %s", (_, findImports) => {
  const missed = resolved.filter(
    ({ importer, target }) => !findDependents(workspace, [target], findImports).has(importer),
  );
  expect(resolved.length).toBeGreaterThan(500);
  expect(missed.map(({ specifier, target }) => `${specifier} → ${path.relative(folder, target)}`)).toEqual([]);
});
