// `--fix` on generated programs. `npm run test:long` runs many more; SEED and RUNS pick which and how many.
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import fc from "fast-check";
import path from "node:path";
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { createProject, readFiles, removeFolder, useFolder, writeFiles } from "../../support/project.js";
import { compile, findBrokenPromises } from "../../support/promise.js";
import { findLostChecks } from "./lost-checks.js";
import { programs } from "./programs.js";

const parent = useFolder(afterAll);
const isLong = import.meta.env.MODE === "long";
const numRuns = Number(process.env.RUNS ?? (isLong ? 5000 : 60));
const seed = Number(process.env.SEED ?? (isLong ? Date.now() : 1));
const MOST_RUNS_TO_SETTLE = 4;

/** Fixes each file on a program of what is saved. `isApart`: as workers do, no file's lint sees the fixes of another. */
async function fixFiles(folder, names, rules, isApart) {
  const fixed = readFiles(folder, names);
  let program;
  for (const name of names) {
    program ??= compile(folder, {}, []).program;
    const config = {
      files: ["**/*.{ts,tsx}"],
      linterOptions: { noInlineConfig: true },
      languageOptions: { parser, parserOptions: { programs: [program] } },
      ...enable(rules),
    };
    const { output } = new Linter({ cwd: folder }).verifyAndFix(fixed[name], config, path.join(folder, name));
    await Promise.resolve();
    if (output === fixed[name]) continue;
    fixed[name] = output;
    if (!isApart) {
      writeFiles(folder, { [name]: output });
      program = undefined;
    }
  }
  writeFiles(folder, fixed);
}

const MODES = {
  apart: (folder, names, rules) => fixFiles(folder, names, rules, true),
  inTurn: (folder, names, rules) => fixFiles(folder, names, rules, false),
  backwards: (folder, names, rules) => fixFiles(folder, names.toReversed(), rules, false),
  service: (folder, names, rules) =>
    lintProject(
      folder,
      { files: ["**/*.{ts,tsx}"], linterOptions: { reportUnusedDisableDirectives: "off" }, ...enable(rules) },
      { fix: true },
    ),
};
// The project service keeps each project for good, so it gets few.
const modes = fc.oneof(
  { weight: 30, arbitrary: fc.constantFrom("apart", "apart", "inTurn", "backwards") },
  { weight: 1, arbitrary: fc.constant("service") },
);

/** Takes out the uses that the compiler rejects for another reason than a missing index signature. */
function withoutWrongUses(folder, files) {
  const kept = { ...files };
  for (const { file, line } of compile(folder).errors.filter(({ codes }) => !codes.includes(2329))) {
    kept[file] = kept[file]
      .split("\n")
      .map((text, index) => (index === line - 1 && text.startsWith("export const use") ? "" : text))
      .join("\n");
  }
  writeFiles(folder, kept);
  return kept;
}

function findFaults(folder, before, after, rules) {
  const addsCode = rules["no-widening-annotation"].fixStyle === "helper";
  // A mistake that the program let pass before the fix is no lost check.
  const isNew = (fault) => !findBrokenPromises(folder, before, before).includes(fault);
  const faults = findBrokenPromises(folder, before, after, { addsCode }).filter(isNew);
  const old = compile(folder, before);
  // Types that flow from a compiler error are guesses, so there is no check to lose.
  if (old.errors.length === 0) faults.push(...findLostChecks(old, compile(folder, after)));
  for (const [name, text] of Object.entries(after)) {
    if (text.startsWith("#!") !== before[name].startsWith("#!")) faults.push(`${name} loses its shebang`);
    if (name !== "prelude.ts" && /(?<!no-marks\n.*)Marked</.test(text))
      faults.push(`${name} moves code from under its directive`);
  }
  return faults;
}

it(`keeps the promise (seed ${seed})`, { timeout: numRuns * 10_000 }, async () => {
  let fixedCount = 0;
  const property = fc.asyncProperty(programs, modes, async ({ files, compiler, rules }, mode) => {
    const folder = createProject(parent, files, compiler);
    const names = Object.keys(files);
    let before = withoutWrongUses(folder, files);
    for (let run = 0; ; run += 1) {
      await MODES[mode](folder, names, rules);
      const after = readFiles(folder, names);
      const changed = names.filter((name) => after[name] !== before[name]);
      if (changed.length === 0) break;
      const shown = [
        ...names.filter((name) => name !== "prelude.ts").map((name) => `// @file ${name}\n${before[name]}`),
        ...changed.map((name) => `// fixed ${name}\n${after[name]}`),
      ].join("\n");
      expect(findFaults(folder, before, after, rules), shown).toEqual([]);
      expect(run, shown).toBeLessThan(MOST_RUNS_TO_SETTLE);
      if (run === 0) fixedCount += 1;
      before = after;
    }
    removeFolder(folder);
  });
  await fc.assert(property, { seed, numRuns, endOnFailure: isLong });
  if (isLong) console.log(`${fixedCount} of ${numRuns} programs got an autofix.`);
  expect(fixedCount).toBeGreaterThanOrEqual(numRuns / 3);
});
