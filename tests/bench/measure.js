// Runs the two sides of a comparison in turn, each in a process of its own.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { CHECKOUT_FLAGS, CONFIG_NAME } from "../corpus/checkout.js";
import { ESLINT_BIN, run } from "../support/cli.js";
import { REPOSITORY } from "../support/project.js";

const PRELOAD = pathToFileURL(path.join(import.meta.dirname, "usage.js")).href;

export function median(values) {
  const sorted = values.toSorted((left, right) => left - right);
  const middle = sorted.length >> 1;
  return sorted.length % 2 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}

async function runNode(folder, config, parameters, parse = JSON.parse) {
  fs.writeFileSync(path.join(folder, CONFIG_NAME), config);
  const env = { USAGE_FILE: path.join(folder, "usage.json") };
  const flags = ["--max-old-space-size=8192", "--expose-gc", "--import", PRELOAD];
  const result = await run(process.execPath, [...flags, ...parameters], { cwd: folder, env });
  if (result.status === null || (parse === JSON.parse && (result.status > 1 || result.stdout === "")))
    throw new Error(result.stderr);
  return { ...JSON.parse(fs.readFileSync(env.USAGE_FILE, "utf8")), output: parse(result.stdout) };
}

/** CPU seconds of one ESLint process, its peak megabytes, and those that are alive at its end. */
export function measureLint(folder, config, target = "src", flags = []) {
  return runNode(folder, config, [ESLINT_BIN, ...CHECKOUT_FLAGS, ...flags, "--format", "json", target]);
}

/** The same for `tsc --noEmit`. */
export function measureCompiler(folder, tsconfig) {
  const tsc = path.join(REPOSITORY, "node_modules/typescript/lib/tsc.js");
  return runNode(
    folder,
    "",
    [tsc, "--project", tsconfig, "--noEmit", "--incremental", "false", "--composite", "false"],
    String,
  );
}

/** CPU seconds for linting a file again after an edit, in a process that has linted it before. */
export async function measureEdits(folder, config, file, edit, count) {
  const { memory, heap, output } = await runNode(folder, config, [
    path.join(import.meta.dirname, "editor.js"),
    file,
    edit,
    String(count),
  ]);
  return { ...output, memory, heap };
}

/** The median ratios of `measure(ours)` to `measure(theirs)`, and the median cost of `theirs`. */
export async function compare(rounds, measure, ours, theirs) {
  const pairs = [];
  for (let round = 0; round < rounds; round += 1) {
    const sides = round % 2 ? [ours, theirs] : [theirs, ours];
    const results = new Map();
    for (const side of sides) results.set(side, await measure(side));
    pairs.push({ ours: results.get(ours), theirs: results.get(theirs) });
  }
  const ratio = (key) => median(pairs.map((pair) => pair.ours[key] / pair.theirs[key]));
  const seconds = median(pairs.map((pair) => pair.theirs.time));
  return { time: ratio("time"), memory: ratio("memory"), heap: ratio("heap"), seconds };
}

export function print(label, { seconds, ...ratios }) {
  const columns = Object.entries(ratios).flatMap(([name, ratio]) => (ratio ? `${name} ${ratio.toFixed(2)}` : []));
  console.log(`  ${label.padEnd(64)} ${columns.join("  ")}  (against ${seconds.toFixed(2)} s)`);
}
