// The sections of the benchmark that run on any installed checkout, or on a package of the corpus.
import path from "node:path";
import { createProjectConfig, findProjects, findRoot, lintCheckout } from "../corpus/checkout.js";
import { importPath } from "../support/cli.js";
import { writeFiles } from "../support/project.js";
import { planChecks } from "./floor.js";
import { compare, measureCompiler, measureEdits, measureLint, print } from "./measure.js";

const OURS = "conformance.configs.recommended";
const THEIRS = "tseslint.configs.recommendedTypeChecked";
const UNTYPED = "tseslint.configs.recommended";
const EDITS = 9;
const WORST_FILES = 2;
const PLAN_NAME = "conformance.floor.json";

const isOurs = (rule) => rule?.startsWith("interface-conformance/") ?? false;
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Returns the sections for a folder, which they may change. */
export function createCheckoutSections(folder, rounds) {
  const projects = findProjects(folder).filter(({ files }) => files.length > 0);
  if (projects.length === 0) throw new Error(`No tsconfig in ${folder} lists a file.`);

  async function measureAll(measure) {
    const results = [];
    for (const project of projects) results.push(await measure(project));
    return {
      time: sum(results.map(({ time }) => time)),
      memory: Math.max(...results.map(({ memory }) => memory)),
      heap: Math.max(...results.map(({ heap }) => heap)),
      results,
    };
  }
  const lintAll = (configs, flags, parserOptions) =>
    measureAll((project) => measureLint(folder, createProjectConfig(project, configs, parserOptions), ".", flags));

  let timedRun;
  /** ESLint's own times for each file and rule, in one run with both presets. */
  async function getFiles() {
    timedRun ??= await lintAll([THEIRS, OURS], ["--stats"]);
    return timedRun.results.flatMap(({ output }, index) =>
      output.map(({ filePath, messages, stats }) => {
        const [{ rules = {}, total }] = stats.times.passes;
        const own = Object.entries(rules).flatMap(([rule, times]) => (isOurs(rule) ? [[rule, times.total]] : []));
        const hasFinding = messages.some(({ ruleId }) => isOurs(ruleId));
        const fixed = messages.filter(({ ruleId, fix }) => fix && isOurs(ruleId));
        return {
          project: projects[index],
          filePath,
          hasFinding,
          fixed,
          total,
          own,
          ours: sum(own.map(([, time]) => time)),
        };
      }),
    );
  }

  let floor;
  async function getFloor() {
    if (floor) return floor;
    const toPath = ({ config }) => path.join(folder, config);
    const fixed = (await getFiles()).flatMap(({ project, filePath, fixed: messages }) =>
      messages.length > 0 ? [{ filePath, config: toPath(project), messages }] : [],
    );
    // A sibling package may compile a fixed file too.
    const root = findRoot(folder);
    const configs = findProjects(root).map(({ config }) => path.join(root, config));
    writeFiles(folder, { [PLAN_NAME]: planChecks(configs, fixed) });
    const planFile = JSON.stringify(path.join(folder, PLAN_NAME));
    return (floor = `(await import(${importPath("tests/bench/floor.js")})).createFloorConfig(${planFile})`);
  }

  return {
    /** Our rules run last in each file, so a type that they resolve for a later file is charged to them. */
    async rules() {
      const files = await getFiles();
      const others = sum(files.map(({ total, ours }) => total - ours));
      const times = new Map();
      for (const [rule, time] of files.flatMap(({ own }) => own)) times.set(rule, (times.get(rule) ?? 0) + time);
      for (const [rule, time] of [...times, ["all", sum([...times.values()])]])
        console.log(`  ${rule.padEnd(64)} adds ${((100 * time) / others).toFixed(1)}%`);
    },
    noise: async () => print("the typed preset against itself", await compare(rounds, lintAll, [THEIRS], [THEIRS])),
    whole: async () =>
      print("a whole run with all its findings", await compare(rounds, lintAll, [THEIRS, OURS], [THEIRS])),
    async floor() {
      const sides = [OURS, await getFloor()].map((config) => [THEIRS, config]);
      print("a whole run, against the compiler's checks alone", await compare(rounds, lintAll, ...sides));
    },
    async worst() {
      const files = (await getFiles()).toSorted((left, right) => right.ours - left.ours);
      for (const hasFinding of [false, true]) {
        for (const { project, filePath, fixed } of files
          .filter((file) => file.hasFinding === hasFinding)
          .slice(0, WORST_FILES)) {
          const label = `${filePath.slice(folder.length + 1)}, with ${hasFinding ? "a" : "no"} finding`;
          const sides = [[THEIRS, OURS], [THEIRS]].map((configs) => createProjectConfig(project, configs));
          print(
            `first lint of ${label}`,
            await compare(rounds, (side) => measureLint(folder, side, filePath), ...sides),
          );
          if (fixed.length > 0) {
            const least = createProjectConfig(project, [THEIRS, await getFloor()]);
            print(
              "the same, against the compiler's checks alone",
              await compare(rounds, (side) => measureLint(folder, side, filePath), sides[0], least),
            );
          }
          print(
            "a keystroke in it",
            await compare(rounds, (side) => measureEdits(folder, side, filePath, "append", EDITS), ...sides),
          );
        }
      }
    },
    async untyped() {
      const measure = async (withOurs) => {
        const lint = await lintAll(withOurs ? [UNTYPED, OURS] : [UNTYPED], [], "project: false");
        const compiler = withOurs
          ? { time: 0, memory: 0 }
          : await measureAll(({ config }) => measureCompiler(folder, config));
        return { time: lint.time + compiler.time, memory: lint.memory + compiler.memory };
      };
      print("a program of our own, against an untyped lint plus tsc", await compare(rounds, measure, true, false));
    },
    async settled() {
      await lintCheckout(folder, projects, [OURS], ["--fix"]);
      print("a whole run once --fix has settled", await compare(rounds, lintAll, [THEIRS, OURS], [THEIRS]));
    },
  };
}
