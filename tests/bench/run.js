// Prints what the plugin costs, as ratios between whole ESLint processes that run in turn.
//
//   npm run bench -- [--rounds 3] [--only section,…] [package… | --dir <folder>]
import path from "node:path";
import { parseArgs } from "node:util";
import { copyCheckout } from "../corpus/checkout.js";
import { APPLICATIONS, copyPackage, installPackages } from "../corpus/corpus.js";
import { createConfig } from "../support/cli.js";
import { createCheckoutSections } from "./checkout.js";
import { compare, measureEdits, measureLint, print } from "./measure.js";
import { createNuxtConfig, createNuxtProject, NUXT_FINDINGS, planNuxtFloor } from "./nuxt.js";
import {
  addSecondTsconfig,
  addSharedExport,
  addSharedFile,
  createFindings,
  createWorkspace,
  findTypicalFile,
  findWorstFiles,
} from "./projects.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "3" }, only: { type: "string" }, dir: { type: "string" } },
});
const rounds = Number(values.rounds);
const EDITS = 15;
// Runs of different sections can go side by side.
const WORKSPACE = `bench/${values.only?.replaceAll(",", "-") ?? "all"}`;

// What each section runs on, unless the command names packages.
const APPS = APPLICATIONS.map(({ name }) => name);
const LIBS = ["zod", "mongodb"];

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
const [BOTH, PLAIN] = [config(THEIRS, OURS), config(THEIRS)];

/** `listRuns` gives, for a fresh copy of a package, the label and the measuring function of each row. */
async function compareOn(names, title, listRuns, ours = BOTH, theirs = PLAIN) {
  console.log(title);
  for (const entry of installPackages(positionals.length > 0 ? positionals : names)) {
    for (const [label, measure] of listRuns(copyPackage(entry, WORKSPACE))) {
      print(`${entry.name} ${label}`, await compare(rounds, measure, ours, theirs));
    }
  }
}

async function runOnPackages(section, title) {
  for (const entry of installPackages(positionals.length > 0 ? positionals : [...LIBS, ...APPS])) {
    console.log(`${title}: ${entry.name}`);
    await createCheckoutSections(copyPackage(entry, WORKSPACE), rounds)[section]();
  }
}

const whole = (folder) => [["", (side) => measureLint(folder, side)]];

function countFixes({ output }) {
  return output
    .flatMap(({ messages }) => messages)
    .filter(({ ruleId, fix }) => fix && ruleId.startsWith("interface-conformance/")).length;
}

function editSharedExport(edit) {
  return (folder) => {
    const { hub, importers } = addSharedExport(folder);
    const measure = async (side) => {
      const result = await measureEdits(folder, side, hub, edit, EDITS);
      if (side === BOTH && result.reports === 0) throw new Error(`The export in ${hub} got no report.`);
      return result;
    };
    return [[`${path.basename(hub)}, ${importers} importers`, measure]];
  };
}

const SECTIONS = {
  applications: () => compareOn(APPS, "A whole application", whole),
  libraries: () => compareOn(LIBS, "A whole library", whole),
  rules: () => runOnPackages("rules", "What each rule adds to the typed preset, within one run"),
  untyped: () => runOnPackages("untyped", "Without typed linting"),
  first: () =>
    compareOn(APPS, "The first lint of each worst file", (folder) =>
      findWorstFiles(folder).map((file) => [path.basename(file), (side) => measureLint(folder, side, file)]),
    ),
  keystroke: () =>
    compareOn(APPS, "A keystroke in each worst file", (folder) =>
      findWorstFiles(folder).map((file) => [
        path.basename(file),
        (side) => measureEdits(folder, side, file, "append", EDITS),
      ]),
    ),
  export: () =>
    compareOn(APPS, "The first lint of a file with a fixable export that ten files read", (folder) => {
      const { hub } = addSharedExport(folder, 10);
      const measure = async (side) => {
        const result = await measureLint(folder, side, hub);
        if (side === BOTH && countFixes(result) === 0) throw new Error(`The export in ${hub} got no autofix.`);
        return result;
      };
      return [[path.basename(hub), measure]];
    }),
  inside: () =>
    compareOn(APPS, "A keystroke inside a fixable export of the most imported file", editSharedExport("inside")),
  beside: () => compareOn([...LIBS, ...APPS], "A keystroke beside that export", editSharedExport("append")),
  slice: () =>
    compareOn(APPS, "A fix that changes no export, in a file that a second tsconfig sees otherwise", (folder) => {
      const file = addSecondTsconfig(folder);
      const measureFirst = async (side) => {
        const result = await measureLint(folder, side, file);
        if (side === BOTH && countFixes(result) === 0) throw new Error(`The object in ${file} got no autofix.`);
        return result;
      };
      return [
        ["first lint", measureFirst],
        ["keystroke", (side) => measureEdits(folder, side, file, "append", EDITS)],
      ];
    }),
  typical: () =>
    compareOn([...LIBS, ...APPS], "A keystroke in a typical file", (folder) => {
      const file = findTypicalFile(folder);
      return [[path.basename(file), (side) => measureEdits(folder, side, file, "append", EDITS)]];
    }),
  diagnostics: () =>
    compareOn(
      LIBS,
      "recommended alone, against getSemanticDiagnostics on each file",
      whole,
      config(OURS),
      config(DIAGNOSTICS_RULE),
    ),
  parsing: () =>
    compareOn(
      LIBS,
      "no-widening-annotation alone, against typed parsing with no rule",
      whole,
      config(ANNOTATION_RULE),
      config(),
    ),
  async nuxt() {
    console.log("A fresh Nuxt project");
    const folder = createNuxtProject();
    const ours = createNuxtConfig("conformance.configs.vue");
    const measure = async (side) => {
      const result = await measureLint(folder, side, "app");
      if (side === ours && countFixes(result) !== NUXT_FINDINGS)
        throw new Error(`${countFixes(result)} of ${NUXT_FINDINGS} findings got an autofix.`);
      return result;
    };
    print(`with ${NUXT_FINDINGS} findings`, await compare(rounds, measure, ours, createNuxtConfig()));
    const floor = planNuxtFloor(folder, (await measure(ours)).output);
    print("the same, against the compiler's checks alone", await compare(rounds, measure, ours, floor));
  },
  async scale() {
    console.log("1,000 findings against 100, a tenth of them unsafe");
    for (const layout of ["one-file", "many-files"]) {
      const measure = async (count) => {
        const result = await measureLint(createFindings(layout, count), config(OURS));
        if (countFixes(result) !== count * 0.9)
          throw new Error(`${countFixes(result)} of ${count} findings got an autofix.`);
        return result;
      };
      print(layout, await compare(rounds, measure, 1000, 100));
    }
  },
  async workspace() {
    console.log("A finding among 200 packages, against 20");
    const targets = {
      "an export of a leaf": ({ leaf }) => leaf,
      "a local object that all packages compile": ({ folder }) => addSharedFile(folder),
    };
    for (const [label, getTarget] of Object.entries(targets)) {
      const measure = async (count) => {
        const workspace = createWorkspace(count);
        const result = await measureLint(workspace.folder, config(OURS), getTarget(workspace));
        if (countFixes(result) !== 1) throw new Error(`There is no autofix for ${label}.`);
        return result;
      };
      print(label, await compare(rounds, measure, 200, 20));
    }
  },
  async memory() {
    console.log("Heap in MB after each 100 of 500 keystrokes inside a fixable export of rxjs, each with a trial");
    const folder = copyPackage(installPackages(["rxjs"])[0], WORKSPACE);
    const { heaps } = await measureEdits(folder, config(OURS), addSharedExport(folder).hub, "inside", 500);
    console.log(`  ${heaps.map((heap) => heap.toFixed(0)).join("  ")}`);
  },
};

const sections = values.dir ? createCheckoutSections(copyCheckout(values.dir, "bench"), rounds) : SECTIONS;
for (const name of values.only?.split(",") ?? Object.keys(sections)) {
  if (!sections[name]) throw new Error(`"${name}" is not one of ${Object.keys(sections).join(", ")}.`);
  await sections[name]();
}
