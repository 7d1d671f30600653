// ESLint reads a referenced project from its sources, and `tsc -b` from its declarations.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../support/lint.js";
import { COMPILER_OPTIONS, createProject, useFolder, writeFiles } from "../support/project.js";

const parent = useFolder(afterAll);
const config = (options, references = []) => ({
  compilerOptions: { ...COMPILER_OPTIONS, composite: true, outDir: "dist", skipDefaultLibCheck: true, ...options },
  include: ["src", "../host.d.ts"],
  references: references.map((name) => ({ path: `../${name}` })),
});
const objects = (value, prefix = "") =>
  `${prefix}const state: Record<string, any> = { last: ${value} };
${prefix}const titles: Record<string, string> = { home: name() };\n`;
const local = (value, use) =>
  `${objects(value)}export function reset(): unknown { ${use} return titles.home; }\nimport { first, name } from "../../lib/src/index";`;
const LIBRARY = `export const name = () => "Home";\nexport const first = (list: string[]) => list[0];\n`;
const BASE = {
  "tsconfig.json": { files: [], references: [{ path: "app" }] },
  "host.d.ts": "interface Host { schedule(): number }\ndeclare const host: Host;",
  "node_modules/runner/index.d.ts": `export {};\ndeclare global { interface Host { schedule(mode?: "server"): { unref(): void } } }`,
  "lib/tsconfig.json": config(),
  "lib/src/index.ts": LIBRARY,
  "app/tsconfig.json": config({}, ["lib"]),
};
const UNCHECKED = { "app/tsconfig.json": config({ noUncheckedIndexedAccess: true }, ["lib"]) };
const BORROWED = { "lib/src/index.ts": `import type {} from "runner";\n${LIBRARY}` };

function countBuildErrors(folder) {
  let count = 0;
  const host = ts.createSolutionBuilderHost(ts.sys, undefined, () => (count += 1));
  ts.createSolutionBuilder(host, [folder], { force: true }).build();
  return count;
}

async function judge(folder, file) {
  const rules = { files: ["**/*.ts"], ...enable({ "no-widening-annotation": { fixExports: true } }) };
  const messages = await lintProject(folder, rules, { patterns: [file] });
  return messages.map(({ fix, message }) => (fix ? "fix" : message.split("No autofix: ")[1]));
}

it.each(
  Object.entries({
    "a type that the reference infers under other checks": {
      files: { ...UNCHECKED, "app/src/a.ts": local("first([])", "state.last = undefined;") },
      reason: "the build of lib/tsconfig.json declares otherwise",
    },
    "an export whose type its own project infers with other globals": {
      file: "lib/src/index.ts",
      files: {
        "lib/src/index.ts": `${objects("host.schedule()", "export ")}function name() { return "Home"; }`,
        "lib/src/server.ts": `import "runner";`,
        "app/src/a.ts": `import { state, titles } from "../../lib/src/index";\nexport const last: number = state.last, home = titles.home;`,
      },
    },
    "an export whose type its own project infers under other checks": {
      file: "lib/src/index.ts",
      files: {
        "lib/tsconfig.json": config({ noUncheckedIndexedAccess: true }),
        "lib/src/index.ts": `${objects("[name()][Date.now()]", "export ")}function name() { return "Home"; }`,
        "app/src/a.ts": `import { state, titles } from "../../lib/src/index";\nexport const last: string = state.last, home = titles.home;`,
      },
      reason: "the build of lib/tsconfig.json declares otherwise",
    },
    "globals that only the reference's sources import": {
      files: { ...BORROWED, "app/src/a.ts": local("host.schedule()", "state.last.unref();") },
      reason: "globals that only a referenced project brings along",
    },
  }),
)("does not fix what rests on %s", async (_, { files, file = "app/src/a.ts", reason = "declares otherwise" }) => {
  const folder = createProject(parent, { ...BASE, ...files });
  expect(await judge(folder, file)).toEqual([expect.stringContaining(reason), "fix"]);

  expect(countBuildErrors(folder)).toBe(0);
  const text = fs.readFileSync(path.join(folder, file), "utf8");
  writeFiles(folder, { [file]: text.replace(/: (Record<string, any>)(.*);/, "$2 satisfies $1;") });
  expect(countBuildErrors(folder)).toBe(1);
});

it.each(
  Object.entries({
    "a written type": {
      ...UNCHECKED,
      "lib/src/index.ts": LIBRARY.replace("string[])", "string[]): string | undefined"),
      "app/src/a.ts": local("first([])", "state.last = undefined;"),
    },
    "borrowed globals, if it holds without them too": {
      ...BORROWED,
      "app/src/a.ts": local("host.schedule()", "state.last = host.schedule();"),
    },
  }),
)("fixes what rests on %s", async (_, files) => {
  expect(await judge(createProject(parent, { ...BASE, ...files }), "app/src/a.ts")).toEqual(["fix", "fix"]);
});
