// Small TypeScript projects in temporary folders.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const REPOSITORY = path.resolve(import.meta.dirname, "../..");

export const COMPILER_OPTIONS = {
  strict: true,
  target: "es2022",
  module: "esnext",
  moduleResolution: "bundler",
  moduleDetection: "force",
  jsx: "preserve",
  lib: ["es2022"],
  types: [],
};

/** Enough other files that the plugin takes a project to be large, and saves work in it. */
export const FILLER = Object.fromEntries(
  Array.from({ length: 55 }, (_, index) => [`filler/file${index}.ts`, "export {};\n"]),
);

export function createFolder() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "conformance-")));
}

export function removeFolder(folder) {
  fs.rmSync(folder, { recursive: true, force: true });
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content, undefined, 2));
  }
}

export function readFiles(folder, names) {
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
}

let projectCount = 0;

/** Writes `files` and a tsconfig.json into a new folder under `parent`. */
export function createProject(parent, files, compiler = {}) {
  const folder = path.join(parent, `project-${(projectCount += 1)}`);
  writeFiles(folder, {
    // A project that emits declarations is taken to be a library, unless its test says otherwise.
    "package.json": { private: !compiler.declaration },
    "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, ...compiler } },
    ...files,
  });
  return folder;
}

/** Takes the indentation of the test file off a template literal. */
export function dedent(text) {
  if (!text.startsWith("\n")) return text;
  const indent = /^\n*( *)/.exec(text)[1];
  return `${text.replaceAll(`\n${indent}`, "\n").trim()}\n`;
}

/** Makes the plugin, and some of its development dependencies, importable from `folder`. */
export function linkPackages(folder, names) {
  const targets = Object.fromEntries(names.map((name) => [name, path.join(REPOSITORY, "node_modules", name)]));
  for (const [name, target] of Object.entries({ ...targets, "eslint-plugin-interface-conformance": REPOSITORY })) {
    const link = path.join(folder, "node_modules", name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(target, link, "junction");
  }
}

/** A folder that the tests of one file share, and that goes when they end. */
export function useFolder(afterAll) {
  const folder = createFolder();
  afterAll(() => removeFolder(folder));
  return folder;
}
