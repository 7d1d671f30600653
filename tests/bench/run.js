// Prints what the plugin costs, as ratios between whole ESLint processes that run in turn.
//
//   npm run bench -- [--rounds 3] [--only presets,diagnostics,parsing,editor,scale,memory] [package…]
import path from "node:path";
import { parseArgs } from "node:util";
import { copyPackage, installPackages } from "../corpus/corpus.js";
import { createConfig } from "../support/cli.js";
import { compare, measureEdits, measureLint, median } from "./measure.js";
import { addSharedExport, createFindings, findTypicalFile } from "./projects.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "3" }, only: { type: "string" } },
});
const rounds = Number(values.rounds);
const packages = installPackages(positionals);
const EDITS = 15;
// Runs of different sections can go side by side.
const WORKSPACE = `bench/${values.only?.replaceAll(",", "-") ?? "all"}`;

const config = (...configs) => createConfig({ configs });
const OURS = "conformance.configs.recommended";
const THEIRS = "tseslint.configs.recommendedTypeChecked";
const ANNOTATION_RULE = `{ ...${OURS}, rules: { "interface-conformance/no-widening-annotation": "error" } }`;
const DIAGNOSTICS_RULE = `{
  files: ["**/*.{ts,tsx}"],
  plugins: { bench: { rules: { diagnostics: { create: ({ sourceCode: { parserServices } }) => ({
    Program: (node) => void parserServices.program.getSemanticDiagnostics(parserServices.esTreeNodeToTSNodeMap.get(node)),
  }) } } } },
  rules: { "bench/diagnostics": "error" },
}`;

function print(label, { time, memory, seconds }) {
  const base = seconds === undefined ? "" : `  (against ${seconds.toFixed(2)} s)`;
  console.log(`  ${label.padEnd(50)} time ${time.toFixed(2)}  memory ${memory.toFixed(2)}${base}`);
}

async function compareOnCorpus(title, measurePackage) {
  console.log(title);
  const results = [];
  for (const entry of packages) {
    const { label, ...result } = await measurePackage(copyPackage(entry, WORKSPACE));
    print(`${entry.name} ${label ?? ""}`, result);
    results.push(result);
  }
  print("median", {
    time: median(results.map(({ time }) => time)),
    memory: median(results.map(({ memory }) => memory)),
  });
}

const compareLints = (title, ours, theirs) =>
  compareOnCorpus(title, (folder) => compare(rounds, (side) => measureLint(folder, side), ours, theirs));

function compareEdits(title, edit, prepare) {
  const ours = config(THEIRS, OURS);
  return compareOnCorpus(title, async (folder) => {
    const { file, label, mustFix } = prepare(folder);
    const measure = async (side) => {
      const result = await measureEdits(folder, side, file, edit, EDITS);
      if (mustFix && side === ours && result.fixes === 0) throw new Error(`The export in ${file} got no autofix.`);
      return result;
    };
    return { label: `${path.basename(file)}${label ?? ""}`, ...(await compare(rounds, measure, ours, config(THEIRS))) };
  });
}

function withSharedExport(folder) {
  const { hub, importers } = addSharedExport(folder);
  return { file: hub, label: `, ${importers} importers`, mustFix: true };
}

const SECTIONS = {
  presets: () =>
    compareLints("recommendedTypeChecked with recommended, against it alone", config(THEIRS, OURS), config(THEIRS)),
  diagnostics: () =>
    compareLints("recommended, against getSemanticDiagnostics on each file", config(OURS), config(DIAGNOSTICS_RULE)),
  parsing: () =>
    compareLints("no-widening-annotation, against typed parsing with no rule", config(ANNOTATION_RULE), config()),
  async editor() {
    await compareEdits(
      "An edit in a typical file, both presets against recommendedTypeChecked",
      "append",
      (folder) => ({ file: findTypicalFile(folder) }),
    );
    await compareEdits("An edit beside a fixable export that many files use", "append", withSharedExport);
    await compareEdits("An edit inside that export", "inside", withSharedExport);
  },
  async scale() {
    console.log("1,000 findings against 100, a tenth of them unsafe");
    for (const layout of ["one-file", "many-files"]) {
      const measure = async (count) => {
        const result = await measureLint(createFindings(layout, count), config(OURS));
        const fixes = result.output.reduce((sum, { fixableErrorCount }) => sum + fixableErrorCount, 0);
        if (fixes !== count * 0.9) throw new Error(`${fixes} of ${count} findings got an autofix.`);
        return result;
      };
      print(layout, await compare(rounds, measure, 1000, 100));
    }
  },
  async memory() {
    console.log(
      `Heap in MB after each 100 of 500 edits inside a fixable export of ${packages[0].name}, each with a trial`,
    );
    const folder = copyPackage(packages[0], WORKSPACE);
    const { heaps } = await measureEdits(folder, config(OURS), addSharedExport(folder).hub, "inside", 500);
    console.log(`  ${heaps.map((heap) => heap.toFixed(0)).join("  ")}`);
  },
};

for (const name of values.only?.split(",") ?? Object.keys(SECTIONS)) {
  if (!SECTIONS[name]) throw new Error(`"${name}" is not one of ${Object.keys(SECTIONS).join(", ")}.`);
  await SECTIONS[name]();
}
