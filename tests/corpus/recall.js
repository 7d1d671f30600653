// Plants faults in the corpus where it still compiles with them, and counts how many the rules find.
//
//   npm run corpus:recall -- [--only literals,tables] [package…]
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { writeFiles } from "../support/project.js";
import { compile, findAddedErrors, findChangedOutput } from "../support/promise.js";
import { APPLICATIONS, copyPackage, installPackages, LIBRARIES, lintCopy } from "./corpus.js";
import { plantAnnotations } from "./plants/literals.js";
import { plantTables } from "./plants/tables.js";

const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { only: { type: "string" } } });

const enable = (rule, options = {}) =>
  `{ ...conformance.configs.recommended, rules: { "interface-conformance/${rule}": ["error", ${JSON.stringify(options)}] } }`;

/** `plant` lists the faults, each as its edits. A report must stand on the line of the first. */
const KINDS = {
  literals: {
    plant: plantAnnotations,
    entries: LIBRARIES,
    config: enable("no-widening-annotation", { openTypes: "always" }),
    counts: ({ fix }) => fix !== undefined,
    verb: "fixed",
    requiredShare: 0.9,
  },
  tables: {
    plant: plantTables,
    entries: [...LIBRARIES, ...APPLICATIONS],
    config: enable("no-widening-annotation"),
    counts: () => true,
    verb: "reported",
    requiredShare: 0.85,
  },
};

const MARK = "/*planted*/";

/** The texts of the edited files, with a mark behind the first edit of each fault. */
function applyFaults(texts, faults) {
  const edits = faults.flatMap(([first, ...others]) => [{ ...first, text: first.text + MARK }, ...others]);
  const files = {};
  for (const { file, start, end, text } of edits.toSorted((left, right) => right.start - left.start)) {
    const old = files[file] ?? texts.get(file);
    files[file] = old.slice(0, start) + text + old.slice(end);
  }
  return files;
}

/** Those of `faults` that can be planted on top of `kept` without a new error in the files `checked`, or in all. */
function keepCompiling(findErrors, faults, kept = [], checked = undefined) {
  if (faults.length === 0) return [];
  const added = findErrors([...kept, ...faults], checked);
  if (added.length === 0) return faults;
  if (faults.length === 1) return [];
  // To find the culprits it is enough to check the files that failed.
  const failing = [...new Set(added.map((error) => error.split(" ")[0]))];
  const middle = faults.length >> 1;
  const first = keepCompiling(findErrors, faults.slice(0, middle), kept, failing);
  return [...first, ...keepCompiling(findErrors, faults.slice(middle), [...kept, ...first], failing)];
}

function plantCompiling(folder, plant) {
  const original = compile(folder);
  const texts = new Map(original.sources.map(({ fileName, text }) => [path.relative(folder, fileName), text]));
  const findErrors = (faults, checked) =>
    findAddedErrors(original, compile(folder, applyFaults(texts, faults), checked));
  const all = plant(folder, original);
  const fitTheirFile = [...new Set(all.map(([{ file }]) => file))].flatMap((name) =>
    keepCompiling(
      findErrors,
      all.filter(([{ file }]) => file === name),
      [],
      [name],
    ),
  );
  const files = applyFaults(texts, keepCompiling(findErrors, fitTheirFile));
  writeFiles(folder, files);
  return Object.keys(files);
}

async function measure(name, { plant, config, counts, verb }, entry) {
  const folder = copyPackage(entry, `recall-${name}`);
  const places = plantCompiling(folder, plant).flatMap((file) =>
    fs
      .readFileSync(path.join(folder, file), "utf8")
      .split("\n")
      .flatMap((text, index) => (text.includes(MARK) ? [{ file, line: index + 1 }] : [])),
  );
  const files = [...new Set(places.map(({ file }) => file))];
  const reports = files.length > 0 ? await lintCopy(folder, [config], [], { files }) : [];
  const missed = places.filter(
    ({ file, line }) => !reports.some((each) => each.file === file && each.line === line && counts(each)),
  );
  const faults = [];
  if (reports.some(({ fix }) => fix)) {
    const before = compile(folder);
    await lintCopy(folder, [config], ["--fix"], { files });
    const after = compile(folder);
    faults.push(...findAddedErrors(before, after), ...findChangedOutput(before, after));
  }
  console.log(`${entry.name}: ${places.length - missed.length} of ${places.length} ${name} ${verb}`);
  for (const { file, line } of missed) console.log(`  missed: ${file}:${line}`);
  for (const fault of faults) console.log(`  --fix adds: ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
  return { planted: places.length, found: places.length - missed.length };
}

const chosen = installPackages(positionals);
for (const name of flags.only?.split(",") ?? Object.keys(KINDS)) {
  const kind = KINDS[name];
  if (!kind) throw new Error(`"${name}" is not one of ${Object.keys(KINDS).join(", ")}.`);
  let [planted, found] = [0, 0];
  for (const entry of chosen.filter((each) => kind.entries.includes(each))) {
    const result = await measure(name, kind, entry);
    planted += result.planted;
    found += result.found;
  }
  console.log(`In all: ${found} of ${planted} ${name} ${kind.verb}.`);
  if (found < planted * kind.requiredShare) process.exitCode = 1;
}
