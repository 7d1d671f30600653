// ESLint reads a referenced project from its sources, and `tsc -b` from its declarations.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { getOutcome, lintAnnotations } from "../../support/outcomes.js";
import { COMPILER_OPTIONS, createProject, useFolder, writeFiles } from "../../support/project.js";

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
const library = (code, value, use) => ({
  "lib/src/index.ts": LIBRARY + code,
  "app/src/a.ts": local(value, use).replace("{ first,", "{ extra,"),
});
const BORROWED = { "lib/src/index.ts": `import type {} from "runner";\n${LIBRARY}` };

function countBuildErrors(folder) {
  let count = 0;
  const host = ts.createSolutionBuilderHost(ts.sys, undefined, () => (count += 1));
  ts.createSolutionBuilder(host, [folder], { force: true }).build();
  return count;
}

const RULES = { files: ["**/*.ts"], ...enable({ "no-widening-annotation": { fixExports: true } }) };

it.each(
  Object.entries({
    "a type that the reference infers under other checks": {
      files: { ...UNCHECKED, "app/src/a.ts": local("first([])", "state.last = undefined;") },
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
    },
    "a name that the reference destructures": {
      files: {
        ...UNCHECKED,
        ...library(`export const [extra] = "1.2".split(".");`, "extra", "state.last = undefined;"),
      },
    },
    "a member that the reference strips": {
      files: {
        "lib/tsconfig.json": config({ stripInternal: true }),
        ...library(
          "export interface Api {\n/** @internal */\nid: 1; run(): void }\nexport declare const extra: Api;",
          "extra",
          "void state.last.id;",
        ),
      },
    },
    "a type that passes through a second reference": {
      files: {
        ...UNCHECKED,
        ...library(
          `import { first as head } from "../../core/src/index";\nexport const extra = head([]);`,
          "extra",
          "state.last = undefined;",
        ),
        "lib/tsconfig.json": config({ noUncheckedIndexedAccess: true }, ["core"]),
        "core/tsconfig.json": config(),
        "core/src/index.ts": LIBRARY,
      },
    },
    "globals that only the reference's sources import": {
      files: { ...BORROWED, "app/src/a.ts": local("host.schedule()", "state.last.unref();") },
      reason: "global types that only a referenced project loads",
    },
  }),
)("does not fix what rests on %s", async (_, { files, file = "app/src/a.ts", reason }) => {
  const folder = createProject(parent, { ...BASE, ...files });
  expect(
    await lintAnnotations(folder, file, { options: { fixExports: true } }).then((messages) => messages.map(getOutcome)),
  ).toEqual([...(reason ? [expect.stringContaining(reason)] : []), "fix"]);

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
    "a result that is the same, although a variable behind it is not": {
      ...UNCHECKED,
      ...library(
        "export function extra() { const head = [1][Date.now()]; return String(head); }",
        "extra()",
        "void state.last;",
      ),
    },
    "borrowed globals, if it holds without them too": {
      ...BORROWED,
      "app/src/a.ts": local("host.schedule()", "state.last = host.schedule();"),
    },
  }),
)("fixes what rests on %s", async (_, files) => {
  expect(
    await lintAnnotations(createProject(parent, { ...BASE, ...files }), "app/src/a.ts", {
      options: { fixExports: true },
    }).then((messages) => messages.map(getOutcome)),
  ).toEqual(["fix", "fix"]);
});

it("fixes an export that needs globals which its reader lacks, unless the reader needs the wide type", async () => {
  const files = {
    "lib/src/server.d.ts": "declare const server: { name: string };",
    "lib/src/index.ts": objects("server.name", "export ").replace("any", "string").replace("name()", "server.name"),
    "app/src/a.ts": `import { state, titles } from "../../lib/src/index";\nexport const at = (key: string) => state[key] + titles.home;`,
  };
  const folder = createProject(parent, { ...BASE, ...files });
  const messages = await lintProject(folder, RULES, { fix: true, patterns: ["lib/src/index.ts"] });
  expect(messages).toEqual([]);
  expect(fs.readFileSync(path.join(folder, "lib/src/index.ts"), "utf8")).toMatch(
    /state: Record[^]*titles = .* satisfies/,
  );
  expect(countBuildErrors(folder)).toBe(0);
});

it.each([
  ["leave out an `undefined` that the reader's options add", "(id: number) => string | undefined", "(id) => names[id]"],
  ["import markup, which the reader cannot", "() => number", "View"],
  ["import a module that names a global which the reader lacks", "() => number", "count"],
  ["write `any` where a type recurs", "() => Logger", "() => createLogger()"],
])("does not fix an export whose declarations would %s", async (_, type, value) => {
  const files = {
    "app/tsconfig.json": config({ noUncheckedIndexedAccess: true, jsx: undefined }, ["lib"]),
    "lib/src/view.tsx": "export function View() { return 1; }",
    "lib/src/page.d.ts": "interface Page { title: string }",
    "lib/src/pages.ts": "export function count() { return 1; }\nexport declare function open(page: Page): void;",
    "lib/src/index.ts": `import { View } from "./view"; import { count } from "./pages"; declare const names: string[];
      export interface Logger { child(): Logger }
      function createLogger() { const logger = { child: () => logger }; return logger; }
      export const makers: Record<string, ${type}> = { first: ${value} };
      export const titles: Record<string, any> = { home: "Home" };`,
    "app/src/a.ts": `import { makers, titles } from "../../lib/src/index";\nexport const all = [makers.first, titles.home];`,
  };
  const folder = createProject(parent, { ...BASE, ...files });
  await lintProject(folder, RULES, { fix: true, patterns: ["lib/src/index.ts"] });
  expect(fs.readFileSync(path.join(folder, "lib/src/index.ts"), "utf8")).toMatch(
    /makers: Record[^]*titles = .* satisfies/,
  );
  expect(countBuildErrors(folder)).toBe(0);
});
