// The projects that the benchmark makes up, or makes out of the corpus.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { CACHE } from "../corpus/corpus.js";
import { COMPILER_OPTIONS, removeFolder, writeFiles } from "../support/project.js";

const range = (count) => Array.from({ length: count }, (_, index) => index);

function listSources(folder) {
  const names = fs
    .readdirSync(path.join(folder, "src"), { recursive: true })
    .filter((name) => /(?<!\.d)\.tsx?$/.test(name));
  return names.sort().map((name) => path.join(folder, "src", name));
}

/** The file in the middle of the package's code: half of all its text is in smaller files. */
export function findTypicalFile(folder) {
  const files = listSources(folder)
    .map((file) => ({ file, size: fs.statSync(file).size }))
    .sort((left, right) => left.size - right.size);
  let remaining = files.reduce((sum, { size }) => sum + size, 0) / 2;
  return files.find(({ size }) => (remaining -= size) <= 0).file;
}

/** Each source that others import, with those and their specifiers, the most imported first. */
function listImporters(folder) {
  const importers = new Map();
  const options = { jsx: ts.JsxEmit.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler };
  for (const file of listSources(folder)) {
    for (const { fileName: specifier } of ts.preProcessFile(fs.readFileSync(file, "utf8")).importedFiles) {
      const target =
        specifier.startsWith(".") &&
        ts.resolveModuleName(specifier, file, options, ts.sys).resolvedModule?.resolvedFileName;
      if (target) importers.set(target, (importers.get(target) ?? new Map()).set(file, specifier));
    }
  }
  // A file behind a barrel has the barrel's importers too.
  const count = (file, users) =>
    [...users.keys()].reduce(
      (sum, user) => sum + (/\/index\.tsx?$/.test(user) ? (importers.get(user)?.size ?? 1) : 1),
      0,
    );
  return [...importers]
    .map(([file, users]) => ({ file, users, count: count(file, users) }))
    .sort((left, right) => right.count - left.count);
}

/** The global declarations, and the most imported files that have an interface or an annotated literal. */
export function findWorstFiles(folder) {
  const holds = (pattern) => (file) => pattern.test(fs.readFileSync(file, "utf8"));
  const all = fs
    .readdirSync(path.join(folder, "src"), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => path.join(folder, "src", name));
  const isGlobal = (file) =>
    holds(/^declare global/m)(file) || (file.endsWith(".d.ts") && !holds(/^(?:import|export) /m)(file));
  const popular = listImporters(folder).map(({ file }) => file);
  return [
    ...new Set([
      ...all
        .sort()
        .filter(isGlobal)
        .filter(holds(/\binterface /))
        .slice(0, 1),
      ...popular.filter(holds(/^(?:export )?interface /m)).slice(0, 2),
      ...popular.filter(holds(/\bconst \w+: [^=\n]+ = \{(?!\})/)).slice(0, 1),
    ]),
  ];
}

/** Gives a much imported file a fixable export, and makes its importers read it: all, or so many. */
export function addSharedExport(folder, most = Infinity) {
  const [{ file: hub, users }] = listImporters(folder).sort((left, right) => right.users.size - left.users.size);
  const readers = [...users].slice(0, most);
  fs.appendFileSync(hub, `\nexport const benchLimits: Record<string, number> = { benchLow: 1, benchHigh: 9 };\n`);
  for (const [index, [file, specifier]] of readers.entries()) {
    fs.appendFileSync(
      file,
      `\nimport { benchLimits } from "${specifier}";\nexport const benchUse${index} = (): number => benchLimits.benchLow;\n`,
    );
  }
  return { hub, importers: readers.length };
}

const LOCAL_FINDING = `\nconst benchLimits: Record<string, number> = { benchLow: 1, benchHigh: 9 };\nexport const benchUse = (): number => benchLimits.benchLow;\n`;

/** Gives a typical file a fix that changes no export, and the project a second tsconfig with other libraries. */
export function addSecondTsconfig(folder) {
  const file = findTypicalFile(folder);
  fs.appendFileSync(file, LOCAL_FINDING);
  writeFiles(folder, {
    "tsconfig.old.json": { extends: "./tsconfig.json", compilerOptions: { lib: ["es2022", "dom"] } },
  });
  return file;
}

/** Makes all packages of such a workspace compile one more file of the first, which has a fix that changes no export. */
export function addSharedFile(folder) {
  const users = fs.readdirSync(path.join(folder, "packages")).map((name) => `packages/${name}/src/shared-user.ts`);
  const file = "packages/p0/src/shared.ts";
  writeFiles(folder, {
    ...Object.fromEntries(users.map((name) => [name, `import "@bench/p0/src/shared";\n`])),
    [file]: LOCAL_FINDING,
  });
  return file;
}

/** Packages of ten files each. The first has a fixable export that only the second reads. */
export function createWorkspace(count) {
  const folder = path.join(CACHE, "bench", `workspace-${count}`);
  removeFolder(folder);
  const createPackage = (index) => [
    [`packages/p${index}/package.json`, { name: `@bench/p${index}`, private: true }],
    [`packages/p${index}/tsconfig.json`, { extends: "../../tsconfig.base.json", include: ["src"] }],
    ...range(10).map((file) => [
      `packages/p${index}/src/file${file}.ts`,
      `import { size as next } from "./file${(file + 1) % 10}";\nexport const size: number = ${file}, sum = () => size + next;\n`,
    ]),
  ];
  writeFiles(folder, {
    ...Object.fromEntries(range(count).flatMap(createPackage)),
    "package.json": { private: true, workspaces: ["packages/*"] },
    "tsconfig.base.json": { compilerOptions: { ...COMPILER_OPTIONS, paths: { "@bench/*": ["./packages/*"] } } },
    "packages/p0/src/limits.ts": `export const limits: Record<string, number> = { low: 1 };\n`,
    "packages/p1/src/user.ts": `import { limits } from "@bench/p0/src/limits";\nexport const low = limits.low;\n`,
  });
  return { folder, leaf: "packages/p0/src/limits.ts" };
}

/** Only a trial shows that every tenth of these is unsafe: its empty list would become `never[]`. */
function createFinding(index) {
  return `const table${index}: Record<string, number[]> = { a: [${index % 10 === 0 ? "" : index}] };\nexport const size${index} = table${index}.a.length;\n`;
}

export function createFindings(layout, count) {
  const folder = path.join(CACHE, "bench", `${layout}-${count}`);
  removeFolder(folder);
  const sources =
    layout === "one-file"
      ? { "src/all.ts": range(count).map(createFinding).join("") }
      : Object.fromEntries(range(count).map((index) => [`src/file${index}.ts`, createFinding(index)]));
  writeFiles(folder, {
    ...sources,
    "package.json": { private: true },
    "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, include: ["src"] },
  });
  return folder;
}
