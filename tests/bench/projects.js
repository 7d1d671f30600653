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

/** Gives the most imported file a fixable export, and makes each of its importers read it. */
export function addSharedExport(folder) {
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
  const [hub, users] = [...importers].sort((left, right) => right[1].size - left[1].size)[0];
  fs.appendFileSync(hub, `\nexport const benchLimits: Record<string, number> = { benchLow: 1, benchHigh: 9 };\n`);
  for (const [index, [file, specifier]] of [...users].entries()) {
    fs.appendFileSync(
      file,
      `\nimport { benchLimits } from "${specifier}";\nexport const benchUse${index} = (): number => benchLimits.benchLow;\n`,
    );
  }
  return { hub, importers: users.size };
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
