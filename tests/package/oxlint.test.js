// The packed plugin in a project with oxlint and TypeScript 7, and no ESLint.
import path from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { run } from "../support/cli.js";
import { lintProject, plugin } from "../support/lint.js";
import { COMPILER_OPTIONS, createProject, readFiles, useFolder, writeFiles } from "../support/project.js";
import { SAMPLE } from "../support/sample.js";
import { install, mustRun, pack } from "./install.js";

const parent = useFolder(afterAll);
let folder;
beforeAll(
  async () => void (folder = await install(parent, `file:${await pack(parent)}`, { oxlint: "^1", typescript: "^7" })),
);

const bin = (name) => path.join(folder, "node_modules/.bin", name);

it("leaves the project's compiler alone", async () => {
  expect(await mustRun(bin("tsc"), ["--version"], folder)).toContain("Version 7");
});

it("reports and fixes what it does under ESLint, in a workspace", async () => {
  const files = {
    ...SAMPLE,
    "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, noEmit: true }, include: ["src"] },
    "src/limits.ts": `/* größe 😀 */ export const limits: Record<string, number> = { low: 1 };\nexport const low = limits.low;\n`,
    "tools/tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, noEmit: true } },
    "tools/print.ts": `import { limits } from "../src/limits";\nconst names: Record<string, string> = { é: "e" };\nexport const limitOf = (name: string) => limits[name] + names.é;\n`,
  };
  const twin = createProject(parent, files);
  writeFiles(folder, {
    ...files,
    ".oxlintrc.json": { extends: ["./node_modules/eslint-plugin-interface-conformance/dist/oxlint/strict.json"] },
  });
  const oxlint = (...flags) => run(bin("oxlint"), [...flags, "src", "tools"], { cwd: folder });

  const { diagnostics } = JSON.parse((await oxlint("--format", "json")).stdout);
  const ours = diagnostics.filter(({ code }) => code.startsWith("interface-conformance"));
  const expected = await lintProject(twin, plugin.configs.strict);
  expect(expected.length).toBeGreaterThan(5);
  expect(ours.map(({ message }) => message).sort()).toEqual(expected.map(({ message }) => message).sort());

  // oxlint makes one pass in a run.
  for (let pass = 0; pass < 3; pass += 1) await oxlint("--fix");
  await lintProject(twin, plugin.configs.strict, { fix: true });
  expect(readFiles(folder, Object.keys(files))).toEqual(readFiles(twin, Object.keys(files)));
  await mustRun(bin("tsc"), [], folder);
});
