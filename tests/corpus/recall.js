// Plants faults in the corpus where it still compiles with them, and counts how many the rules find.
//
//   npm run corpus:recall -- [--only kind,…] [package…]
import path from "node:path";
import { parseArgs } from "node:util";
import { writeFiles } from "../support/project.js";
import { compile, findAddedErrors, findChangedOutput } from "../support/promise.js";
import { APPLICATIONS, copyPackage, installPackages, LIBRARIES, lintCopy } from "./corpus.js";
import { MARK } from "./plants/edits.js";
import { plantHooks, plantParameters } from "./plants/methods.js";
import { plantConstants, plantSpreads } from "./plants/properties.js";
import { plantAnnotations } from "./plants/literals.js";
import { plantTables } from "./plants/tables.js";

const { values: flags, positionals } = parseArgs({ allowPositionals: true, options: { only: { type: "string" } } });

const enable = (rule, options = {}) =>
  `{ ...conformance.configs.recommended, rules: { "interface-conformance/${rule}": ["error", ${JSON.stringify(options)}] } }`;

const reported = (plant, rule, requiredShare = 0.9) => ({
  plant,
  entries: [...LIBRARIES, ...APPLICATIONS],
  config: enable(rule),
  counts: () => true,
  verb: "reported",
  requiredShare,
});

/** `plant` lists the faults, each as its edits. A report must stand on the line that one of them marks. */
const KINDS = {
  literals: {
    plant: plantAnnotations,
    entries: LIBRARIES,
    config: enable("no-widening-annotation", { openTypes: "always" }),
    counts: ({ fix }) => fix !== undefined,
    verb: "fixed",
    requiredShare: 0.9,
  },
  tables: reported(plantTables, "no-widening-annotation", 0.85),
  spreads: reported(plantSpreads, "no-excess-properties"),
  constants: reported(plantConstants, "no-excess-properties"),
  hooks: reported(plantHooks, "no-mismatched-implementation"),
  parameters: reported(plantParameters, "no-mismatched-implementation"),
};

/** The texts of the edited files. */
function applyFaults(texts, faults) {
  const edits = faults.flat();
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

/** Those of `faults` that add no error to their own file. Each round tries one more in every file. */
function keepFitting(findErrors, faults) {
  const kept = [];
  for (let open = faults; open.length > 0;) {
    const round = new Map(open.toReversed().map((fault) => [fault[0].file, fault]));
    const failing = findErrors([...kept, ...round.values()], [...round.keys()]).map((error) => error.split(" ")[0]);
    kept.push(...[...round].flatMap(([file, fault]) => (failing.includes(file) ? [] : [fault])));
    open = open.filter((fault) => round.get(fault[0].file) !== fault);
  }
  return kept;
}

/** A package's first compilation serves all kinds. */
function plantCompiling(folder, original, plant) {
  const texts = new Map(original.sources.map(({ fileName, text }) => [path.relative(folder, fileName), text]));
  const findErrors = (faults, checked) =>
    findAddedErrors(original, compile(folder, applyFaults(texts, faults), checked));
  const files = applyFaults(texts, keepCompiling(findErrors, keepFitting(findErrors, plant(folder, original))));
  return { files, originals: Object.fromEntries(Object.keys(files).map((file) => [file, texts.get(file)])) };
}

async function measure(name, entry, folder, original) {
  const { plant, config, counts, verb } = KINDS[name];
  const { files: planted, originals } = plantCompiling(folder, original, plant);
  writeFiles(folder, planted);
  const places = Object.entries(planted).flatMap(([file, whole]) =>
    whole.split("\n").flatMap((text, index) => (text.includes(MARK) ? [{ file, line: index + 1 }] : [])),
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
    faults.push(...findAddedErrors(before, after), ...findChangedOutput(before, after, files));
  }
  writeFiles(folder, originals);
  console.log(`${entry.name}: ${places.length - missed.length} of ${places.length} ${name} ${verb}`);
  for (const { file, line } of missed) console.log(`  missed: ${file}:${line}`);
  for (const fault of faults) console.log(`  --fix adds: ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
  return { planted: places.length, found: places.length - missed.length };
}

const names = flags.only?.split(",") ?? Object.keys(KINDS);
const unknown = names.find((name) => !KINDS[name]);
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(KINDS).join(", ")}.`);
const totals = new Map(names.map((name) => [name, { planted: 0, found: 0 }]));
for (const entry of installPackages(positionals)) {
  const kinds = names.filter((name) => KINDS[name].entries.includes(entry));
  const folder = copyPackage(entry, `recall-${names[0]}`);
  const original = kinds.length > 0 && compile(folder);
  for (const name of kinds) {
    const { planted, found } = await measure(name, entry, folder, original);
    totals.get(name).planted += planted;
    totals.get(name).found += found;
  }
}
for (const [name, { planted, found }] of totals) {
  console.log(`In all: ${found} of ${planted} ${name} ${KINDS[name].verb}.`);
  if (found < planted * KINDS[name].requiredShare) process.exitCode = 1;
}
