// An installed checkout as a corpus: its tsconfigs, a copy to fix, and an ESLint config that gives each file its program.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { createConfig, runESLint } from "../support/cli.js";
import { removeFolder, writeFiles } from "../support/project.js";

export const CONFIG_NAME = "conformance.eslint.config.mjs";

const isInstalledOrHidden = (name) => name === "node_modules" || name.startsWith(".");

function* listFiles(folder) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (isInstalledOrHidden(entry.name)) continue;
    if (entry.isDirectory()) yield* listFiles(path.join(folder, entry.name));
    else if (entry.isFile()) yield path.join(folder, entry.name);
  }
}

/** The tsconfigs that list files, each with those that it is the first to list: nearest first, and bases last. */
export function findProjects(folder) {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const parsed = [...listFiles(folder)]
    .filter((file) => /^tsconfig.*\.json$/.test(path.basename(file)))
    .map((config) => ({ config, ...ts.getParsedCommandLineOfConfigFile(config, undefined, host) }))
    .filter(
      ({ fileNames, errors }) => fileNames?.length > 0 && !errors.some(({ code }) => code === 5083 || code === 6053),
    );
  const extended = new Set(parsed.flatMap(({ options }) => options.configFile?.extendedSourceFiles ?? []));
  const isBase = ({ config, raw }) => extended.has(config) && !raw.include && !raw.files;
  const rank = ({ config }) => -2 * config.split(path.sep).length - Number(path.basename(config) === "tsconfig.json");
  const taken = new Set();
  return parsed
    .filter((project) => !isBase(project))
    .sort((left, right) => rank(left) - rank(right))
    .map(({ config, fileNames }) => {
      const names = fileNames.map((name) => path.relative(folder, name).replaceAll("\\", "/"));
      const files = names.filter((name) => /\.[cm]?tsx?$/.test(name) && !name.startsWith("..") && !taken.has(name));
      for (const name of files) taken.add(name);
      return { config: path.relative(folder, config), files };
    });
}

/** The repository or monorepo that holds `folder`. Its other packages are consumers, so a copy needs them too. */
export function findRoot(folder) {
  for (let outer = folder; outer !== path.dirname(outer); outer = path.dirname(outer))
    if (fs.existsSync(path.join(outer, ".git"))) return outer;
  return folder;
}

/** Copies a checkout into the cache. Installed packages are linked, and the links to its own packages lead into the copy. */
export function copyCheckout(given, purpose) {
  if (!fs.statSync(given, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${given} is no folder.`);
  const folder = fs.realpathSync(given);
  const root = findRoot(folder);
  const copy = path.join(fs.realpathSync(os.tmpdir()), "conformance-checkouts", purpose, path.basename(root));
  removeFolder(copy);
  const link = (from, to) => {
    const real = fs.existsSync(from) ? fs.realpathSync(from) : undefined;
    const isOwn = real?.startsWith(root + path.sep) && !real.includes(`${path.sep}node_modules${path.sep}`);
    if (real) fs.symlinkSync(isOwn ? path.join(copy, path.relative(root, real)) : real, to, "junction");
  };
  const linkPackages = (from, to) => {
    fs.mkdirSync(to, { recursive: true });
    for (const name of fs.readdirSync(from))
      (name.startsWith("@") ? linkPackages : link)(path.join(from, name), path.join(to, name));
  };
  fs.cpSync(root, copy, {
    recursive: true,
    preserveTimestamps: true,
    verbatimSymlinks: true,
    filter(from, to) {
      if (path.basename(from) === "node_modules") linkPackages(from, to);
      return !["node_modules", ".git"].includes(path.basename(from));
    },
  });
  fs.mkdirSync(path.join(copy, ".git"));
  return path.join(copy, path.relative(root, folder));
}

/** The text of a config that lints the files of one project alone. */
export function createProjectConfig({ config, files }, configs, parserOptions = `project: ${JSON.stringify(config)}`) {
  const only = `{ ignores: [(file) => /\\.[cm]?tsx?$/.test(file) && !FILES.has(path.relative(import.meta.dirname, file).replaceAll("\\\\", "/"))] }`;
  const imports = `import path from "node:path"; const FILES = new Set(${JSON.stringify(files)});`;
  return createConfig({ configs: [only, ...configs], parserOptions, imports });
}

/** A checkout's ESLint comments name rules that are not here, so they are ignored. */
export const CHECKOUT_FLAGS = [
  "--config",
  CONFIG_NAME,
  "--no-inline-config",
  "--no-warn-ignored",
  "--no-error-on-unmatched-pattern",
];

/** Lints each project in a process of its own. */
export async function lintCheckout(folder, projects, configs, parameters = []) {
  const messages = [];
  for (const project of projects.filter(({ files }) => files.length > 0)) {
    writeFiles(folder, { [CONFIG_NAME]: createProjectConfig(project, configs) });
    messages.push(...(await runESLint(folder, [...CHECKOUT_FLAGS, ...parameters, "."])));
  }
  return messages;
}
