// Runs `--fix` on real code. Fails on a crash, a new compiler error, changed JavaScript or a fix that is left over.
//
//   npm run corpus -- [--preset recommended|strict] [--beside <typescript-eslint preset>] [--no-fix | --quick] [package… | --dir <folder>]
//
// `--dir` takes any installed checkout, under its own tsconfigs and with its tests, and leaves it as it is.
// `--quick` runs `--fix` only on the files that have an autofix.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { readFiles, writeFiles } from "../support/project.js";
import { compile, findAddedErrors, findChangedOutput } from "../support/promise.js";
import { copyCheckout, findProjects, lintCheckout } from "./checkout.js";
import { copyPackage, formatReport, installPackages } from "./corpus.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    preset: { type: "string" },
    beside: { type: "string" },
    dir: { type: "string" },
    "no-fix": { type: "boolean" },
    quick: { type: "boolean" },
  },
});
const preset = flags.preset ?? (flags.dir ? "recommended" : "strict");
const ours = [`conformance.configs[${JSON.stringify(preset)}]`];
// Their rules that fix nothing would only take time.
const theirs = flags.beside
  ? [
      `tseslint.configs[${JSON.stringify(flags.beside)}]`,
      `{ rules: Object.fromEntries(Object.entries(tseslint.plugin.rules).flatMap(([name, { meta }]) => meta.fixable ? [] : [["@typescript-eslint/" + name, "off"]])) }`,
    ]
  : [];
const isOurs = ({ ruleId }) => ruleId?.startsWith("interface-conformance/");

/** What the files on disk break under one tsconfig, against the texts `before`. */
function findFaults(folder, { config }, before) {
  const changed = Object.keys(before);
  const { program } = compile(folder, {}, [], config);
  if (!changed.some((file) => program.getSourceFile(path.join(folder, file)))) return [];
  const after = compile(folder, {}, undefined, config);
  const old = compile(
    folder,
    before,
    after.errors.map(({ file }) => file),
    config,
  );
  return [
    ...findAddedErrors(old, after).map((error) => `new error under ${config}: ${error}`),
    ...findChangedOutput(old, after, changed).flatMap((name) =>
      /\.[cm]?jsx?$/.test(name) ? `changed output under ${config}: ${name}` : [],
    ),
  ];
}

async function check(name, folder) {
  const projects = findProjects(folder);
  if (projects.length === 0) throw new Error(`No tsconfig in ${name} lists a file.`);
  const lint = async (linted, configs, parameters) => {
    const messages = await lintCheckout(folder, linted, configs, parameters);
    const fatal = messages.find((message) => message.fatal);
    if (fatal) throw new Error(`${fatal.file}: ${fatal.message}`);
    return messages.filter(isOurs);
  };
  const reports = await lint(projects, ours);
  const list = path.join(folder, "reports.txt");
  fs.writeFileSync(list, reports.map((report) => `${formatReport(report)}\n`).join(""));

  const fixable = reports.filter((report) => report.fix);
  const faults = [];
  if (fixable.length > 0 && !flags["no-fix"]) {
    const hasFix = (name) => fixable.some(({ file }) => file.replaceAll("\\", "/") === name);
    const fixed = projects
      .filter(({ files }) => files.some(hasFix))
      .map((project) => (flags.quick ? { ...project, files: project.files.filter(hasFix) } : project));
    const originals = readFiles(
      folder,
      fixed.flatMap(({ files }) => files),
    );
    await lint(fixed, [...theirs, ...ours], ["--fix"]);
    const results = readFiles(folder, Object.keys(originals));
    const leftOver = (await lint(fixed, ours)).filter((report) => report.fix);
    // What the other preset does by itself is not ours to answer for.
    const changed = Object.keys(originals).filter((file) => results[file] !== originals[file]);
    writeFiles(folder, Object.fromEntries(changed.map((file) => [file, originals[file]])));
    const onlyChanged = fixed.map((project) => ({
      ...project,
      files: project.files.filter((file) => changed.includes(file)),
    }));
    if (flags.beside) await lint(onlyChanged, theirs, ["--fix"]);
    const before = Object.entries(readFiles(folder, changed)).filter(([file, text]) => text !== results[file]);
    writeFiles(folder, Object.fromEntries(changed.map((file) => [file, results[file]])));
    faults.push(
      ...projects.flatMap((project) => findFaults(folder, project, Object.fromEntries(before))),
      ...leftOver.map((report) => `left for a second run: ${formatReport(report)}`),
    );
  }
  const verdict = faults.length > 0 ? "FAILED" : flags["no-fix"] ? "linted" : "passed";
  console.log(`${name}: ${verdict}; ${reports.length} reports, ${fixable.length} with an autofix; see ${list}`);
  for (const fault of faults) console.log(`  ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}

if (flags.dir) await check(flags.dir, copyCheckout(flags.dir, "fix"));
else for (const entry of installPackages(positionals)) await check(entry.name, copyPackage(entry, "fix"));
