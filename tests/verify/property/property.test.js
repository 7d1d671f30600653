// `--fix` with `strict` on generated programs. `npm run test:long` runs many more; SEED and RUNS pick which and how many.
import fc from "fast-check";
import path from "node:path";
import { afterAll, expect, it } from "vitest";
import { createESLint, lintProject, plugin } from "../../support/lint.js";
import { createProject, readFiles, useFolder, writeFiles } from "../../support/project.js";
import { compile, findBrokenPromises } from "../../support/promise.js";
import { programs } from "./programs.js";

const parent = useFolder(afterAll);
const isLong = import.meta.env.MODE === "long";
const numRuns = Number(process.env.RUNS ?? (isLong ? 1000 : 40));
const seed = Number(process.env.SEED ?? (isLong ? Date.now() : 1));

/** As workers do: no file's lint sees the fixes of another. */
async function fixApart(folder, files) {
  const [fixing, restoring] = [createESLint(folder, plugin.configs.strict, { fix: true }), createESLint(folder, [])];
  const fixed = {};
  for (const [name, text] of Object.entries(files)) {
    const filePath = path.join(folder, name);
    fixed[name] = (await fixing.lintText(text, { filePath }))[0].output ?? text;
    await restoring.lintText(text, { filePath });
  }
  writeFiles(folder, fixed);
}

function getRejectedLines(folder, files, probes) {
  const { errors } = compile(folder, { ...files, "probes.ts": probes });
  return new Set(errors.filter(({ file }) => file === "probes.ts").map(({ line }) => probes.split("\n")[line - 1]));
}

it(`keeps the promise (seed ${seed})`, { timeout: numRuns * 10_000 }, async () => {
  let changed = 0;
  const property = fc.asyncProperty(programs, fc.boolean(), async ({ files, compiler, probes }, isApart) => {
    const folder = createProject(parent, { ...files, "probes.ts": "export {};" }, compiler);
    if (isApart) await fixApart(folder, files);
    else await lintProject(folder, plugin.configs.strict, { fix: true });
    const fixed = readFiles(folder, Object.keys(files));
    if (Object.keys(files).every((name) => fixed[name] === files[name])) return;
    changed += 1;

    const shown = JSON.stringify(fixed, undefined, 1);
    expect(findBrokenPromises(folder, files, fixed), shown).toEqual([]);
    const stillRejected = getRejectedLines(folder, fixed, probes);
    // Types that flow from a compiler error are guesses, so there is no check to lose.
    const lost =
      compile(folder, files).errors.length > 0
        ? []
        : [...getRejectedLines(folder, files, probes)].filter((line) => !stillRejected.has(line));
    expect(lost, shown).toEqual([]);

    const again = createProject(parent, fixed, compiler);
    await lintProject(again, plugin.configs.strict, { fix: true });
    expect(readFiles(again, Object.keys(files))).toEqual(fixed);
  });
  await fc.assert(property, { seed, numRuns });
  expect(changed).toBeGreaterThan(numRuns / 5);
});
