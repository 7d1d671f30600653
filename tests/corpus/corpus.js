// Installs npm packages that ship their TypeScript source, and makes a project of each.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createConfig, runESLint } from "../support/cli.js";
import { removeFolder, REPOSITORY, writeFiles } from "../support/project.js";

const corpus = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, "packages.json"), "utf8"));

export const CACHE = path.join(REPOSITORY, ".cache/corpus");

export const LIBRARIES = corpus.packages.map((entry) => ({ ...entry, home: CACHE }));

/** Each has an install of its own, since they need different versions of React. */
export const APPLICATIONS = corpus.applications.map((entry) => ({
  ...entry,
  isApplication: true,
  home: path.join(REPOSITORY, ".cache/applications", entry.name.replace("/", "-")),
}));

/** Installs and returns those of `entries` that `names` lists, or all. */
export function installPackages(names, entries = [...LIBRARIES, ...APPLICATIONS]) {
  const unknown = names.find((name) => !entries.some((entry) => entry.name === name));
  if (unknown) throw new Error(`"${unknown}" is not one of ${entries.map(({ name }) => name).join(", ")}.`);
  const chosen = entries.filter(({ name }) => names.length === 0 || names.includes(name));
  for (const entry of chosen) install(entry.home, entry.isApplication ? [entry] : LIBRARIES);
  return chosen;
}

export function install(home, entries) {
  const wanted = entries.flatMap((entry) => [`${entry.name}@${entry.version}`, ...(entry.with ?? [])]);
  const dependencies = { ...corpus.typePackages, ...Object.fromEntries(wanted.map((text) => text.split(/(?<=.)@/))) };
  // Whatever removes the packages removes this with them.
  const stamp = path.join(home, "node_modules/.installed.json");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === JSON.stringify(dependencies)) return;
  writeFiles(home, { "package.json": { private: true, dependencies } });
  const flags = ["--ignore-scripts", "--legacy-peer-deps", "--no-audit", "--no-fund"];
  execFileSync("npm", ["install", ...flags], { cwd: home, stdio: "inherit" });
  fs.writeFileSync(stamp, JSON.stringify(dependencies));
}

/** A fresh copy of a package's source in a folder of the cache. */
export function copyPackage({ name, source, home, compilerOptions }, purpose) {
  const folder = path.join(home, purpose, name.replace("/", "-"));
  removeFolder(folder);
  const excluded =
    /\.(?:test|spec)\.tsx?$|\/(?:test|tests|_tests|__tests__|benchmarks)$|\/(?:tsconfig[^/]*|package)\.json$/;
  fs.cpSync(path.join(home, "node_modules", name, source), path.join(folder, "src"), {
    recursive: true,
    filter: (file) => !excluded.test(file.replaceAll("\\", "/")),
  });
  writeFiles(folder, {
    "package.json": { private: true },
    "tsconfig.json": { compilerOptions: { ...corpus.compilerOptions, ...compilerOptions }, include: ["src"] },
  });
  return folder;
}

/** Lints a copy. The packages' own ESLint comments name rules that are not here, so they are ignored. */
export async function lintCopy(folder, configs, parameters = [], { files = ["src"], parserOptions } = {}) {
  writeFiles(folder, { "eslint.config.mjs": createConfig({ configs, parserOptions }) });
  const messages = await runESLint(folder, ["--no-inline-config", ...parameters, ...files]);
  const fatal = messages.find((message) => message.fatal);
  if (fatal) throw new Error(`${fatal.file}: ${fatal.message}`);
  return messages;
}

export function formatReport({ file, line, ruleId, message, fix, suggestions }) {
  return `${file}:${line} [${ruleId.split("/").at(-1)}${fix ? ", fix" : suggestions ? ", suggestion" : ""}] ${message}`;
}
