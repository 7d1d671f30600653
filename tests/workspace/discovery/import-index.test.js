import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, it } from "vitest";
import { Host } from "../../../src/host/host.ts";
import { findDependents, findHoldingConfigs } from "../../../src/workspace/discovery/dependent-projects.ts";
import { getWorkspace } from "../../../src/workspace/discovery/workspace.ts";
import { createProject, useFolder, writeFiles } from "../../support/project.js";
import { compile } from "../../support/promise.js";

const parent = useFolder(afterAll);

it.each([
  [`const route = { path: "/import", load: () => import("./it's/table") };`, true],
  [`import.defer("./it's/table");`, true],
  [`import ".\\\\it's\\\\table";`, true],
  [`/** @type {import(\n * "./it's/table"\n * ).Table} */`, true],
  [`// import {\nimport "./it's/table";\nimport { other } from "./other";`, true],
  [`Array.from("./it's/table");`, false],
])("tells whether %j imports a file", (code, isImport) => {
  const folder = createProject(parent, { "it's/table.ts": "export {};", "user.js": code });
  const fileName = path.join(folder, "it's/table.ts");
  const workspace = getWorkspace(new Host(), compile(folder, {}, []).program, fileName, folder);
  expect(findDependents(workspace, [fileName]).has(path.join(folder, "user.js"))).toBe(isImport);
});

function open(name, files) {
  const folder = createProject(parent, { "main.ts": "export {};", [name]: "export {};" });
  writeFiles(folder, files(folder));
  const fileName = path.join(folder, name);
  return { folder, fileName, workspace: getWorkspace(new Host(), compile(folder, {}, []).program, fileName, folder) };
}

it.each([
  ["pages/index/index.ts", "./pages/index"],
  ["chart.js/index.ts", "./chart.js"],
  ["worker.js.ts", "./worker.js"],
  ["theme.d.css.ts", "./theme.css"],
  ["src/table.ts", "./proxy"],
  ["table.ts", "FOLDER/table"],
  ["config/ports.ts", "@/../config/ports"],
  [".storybook/theme.ts", ".storybook/theme"],
  ["generated/index.ts", "./index"],
])("finds the import of %s as %s", (name, specifier) => {
  const { folder, fileName, workspace } = open(name, (root) => ({
    "tsconfig.app.json": {
      compilerOptions: { paths: { "@/*": ["./src/*"], "*": ["./*"] }, rootDirs: [".", "generated"] },
    },
    "proxy/package.json": { types: "../src/table.ts" },
    "user.ts": `import "${specifier.replace("FOLDER", root)}";`,
  }));
  expect(findDependents(workspace, [fileName])).toContain(path.join(folder, "user.ts"));
});

it.each([
  ["app", "app/table", "src/table.ts"],
  ["all/app", "all/app", "src/index.ts"],
])("follows the link %s in node_modules, which no package.json names", (link, specifier, name) => {
  const { folder, fileName, workspace } = open(name, () => ({ "user.ts": `import "${specifier}";` }));
  fs.mkdirSync(path.join(folder, "node_modules/all"), { recursive: true });
  fs.symlinkSync(path.join(folder, "src"), path.join(folder, "node_modules", link), "junction");
  expect(findDependents(workspace, [fileName])).toContain(path.join(folder, "user.ts"));
});

it("follows a package's `imports` into a package inside it", () => {
  const { folder, fileName, workspace } = open("lib/table.ts", () => ({
    "package.json": { private: true, imports: { "#lib/*": "./lib/*.ts" } },
    "lib/package.json": { name: "lib" },
    "user.ts": `import "#lib/table";`,
  }));
  expect(findDependents(workspace, [fileName])).toContain(path.join(folder, "user.ts"));
});

it("finds the tsconfig that loads a JSX runtime through `paths`", () => {
  const { folder, fileName, workspace } = open("ui/jsx-runtime.ts", () => ({
    "test/tsconfig.json": { compilerOptions: { jsxImportSource: "ui", paths: { "ui/*": ["../ui/*"] } } },
    "test/page.tsx": "export {};",
  }));
  const configs = findHoldingConfigs(workspace, [fileName]).map((config) => config.path);
  expect(configs).toContain(path.join(folder, "test/tsconfig.json"));
});

it("sees a link that appears in node_modules while an editor is open", () => {
  const { folder, fileName, workspace } = open("src/table.ts", () => ({
    "user.ts": `import "app/table";`,
    "node_modules/other/index.js": "",
  }));
  expect(findDependents(workspace, [fileName])).toEqual(new Set([fileName]));
  fs.symlinkSync(path.join(folder, "src"), path.join(folder, "node_modules/app"), "junction");
  workspace.host.startPass(fileName, "export {};");
  expect(findDependents(workspace, [fileName])).toContain(path.join(folder, "user.ts"));
});
