// Runs `--fix` on real code. Fails on a crash, a new compiler error, changed JavaScript or a fix that is left over.
//
//   npm run corpus -- [--preset recommended|strict] [--beside <typescript-eslint preset>] [--no-fix | --quick] [package… | --dir <folder>]
//
// `--dir` takes any installed checkout, under its own tsconfigs and with its tests, and leaves it as it is.
// `--quick` runs `--fix` only on the files that have an autofix.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { writeFiles } from "../support/project.js";
import { compile, emit, findAddedErrors } from "../support/promise.js";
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

/** The errors and the JavaScript under every tsconfig. One program is held at a time. */
function build(folder, projects) {
  const built = { errors: [], output: new Map() };
  for (const { config } of projects) {
    const compiled = compile(folder, {}, undefined, config);
    built.errors.push(...compiled.errors.map((error) => ({ ...error, key: `${config}: ${error.key}` })));
    for (const [name, text] of emit(compiled))
      if (/\.[cm]?jsx?$/.test(name)) built.output.set(`${config}: ${name}`, text);
  }
  return built;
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
    const sources = fixed.flatMap(({ files }) => files);
    const originals = Object.fromEntries(
      sources.map((file) => [file, fs.readFileSync(path.join(folder, file), "utf8")]),
    );
    // What the other preset does by itself is not ours to answer for.
    if (flags.beside) await lint(fixed, theirs, ["--fix"]);
    const before = build(folder, projects);
    if (flags.beside) writeFiles(folder, originals);
    await lint(fixed, [...theirs, ...ours], ["--fix"]);
    const after = build(folder, projects);
    const leftOver = (await lint(fixed, ours)).filter((report) => report.fix);
    faults.push(
      ...findAddedErrors(before, after).map((error) => `new error: ${error}`),
      ...[...before.output].flatMap(([file, text]) =>
        after.output.get(file) === text ? [] : `changed output: ${file}`,
      ),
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
