// Installs npm packages that ship their TypeScript source, and makes a project of each.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createConfig, runESLint } from "../support/cli.js";
import { removeFolder, REPOSITORY, writeFiles } from "../support/project.js";

const corpus = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, "packages.json"), "utf8"));

export const CACHE = path.join(REPOSITORY, ".cache/corpus");

/** Installs the corpus, and returns the packages that `names` lists, or all. */
export function installPackages(names = []) {
  const unknown = names.find((name) => !corpus.packages.some((entry) => entry.name === name));
  if (unknown)
    throw new Error(`"${unknown}" is not in the corpus: ${corpus.packages.map(({ name }) => name).join(", ")}.`);
  const dependencies = {
    ...corpus.typePackages,
    ...Object.fromEntries(corpus.packages.map(({ name, version }) => [name, version])),
  };
  const isInstalled = ([name, version]) => {
    const manifest = path.join(CACHE, "node_modules", name, "package.json");
    return fs.existsSync(manifest) && JSON.parse(fs.readFileSync(manifest, "utf8")).version === version;
  };
  if (!Object.entries(dependencies).every(isInstalled)) {
    writeFiles(CACHE, { "package.json": { private: true, dependencies } });
    execFileSync("npm", ["install", "--ignore-scripts", "--no-audit", "--no-fund"], { cwd: CACHE, stdio: "inherit" });
  }
  return corpus.packages.filter(({ name }) => names.length === 0 || names.includes(name));
}

/** A fresh copy of a package's source in a folder of the cache. */
export function copyPackage({ name, source }, purpose) {
  const folder = path.join(CACHE, purpose, name.replace("/", "-"));
  removeFolder(folder);
  const excluded =
    /\.(?:test|spec)\.ts$|\/(?:test|tests|_tests|__tests__|benchmarks)$|\/(?:tsconfig[^/]*|package)\.json$/;
  fs.cpSync(path.join(CACHE, "node_modules", name, source), path.join(folder, "src"), {
    recursive: true,
    filter: (file) => !excluded.test(file.replaceAll("\\", "/")),
  });
  writeFiles(folder, {
    "package.json": { private: true },
    "tsconfig.json": { compilerOptions: corpus.compilerOptions, include: ["src"] },
  });
  return folder;
}

/** Lints a copy. The packages' own ESLint comments name rules that are not here, so they are ignored. */
export async function lintCopy(folder, configs, parameters = [], parserOptions = undefined) {
  writeFiles(folder, { "eslint.config.mjs": createConfig({ configs, parserOptions }) });
  const messages = await runESLint(folder, ["--no-inline-config", ...parameters, "src"]);
  const fatal = messages.find((message) => message.fatal);
  if (fatal) throw new Error(`${fatal.file}: ${fatal.message}`);
  return messages;
}

export function formatReport({ file, line, ruleId, message, fix, suggestions }) {
  return `${file}:${line} [${ruleId.split("/").at(-1)}${fix ? ", fix" : suggestions ? ", suggestion" : ""}] ${message}`;
}
