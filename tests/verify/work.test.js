// Guards the cost of a finding by what is compiled and parsed for it, and not by time.
import path from "node:path";
import ts from "typescript";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import { findCollapses } from "../../rules/no-index-signature-mismatch/search/collapses.ts";
import { findMismatchErrors } from "../../rules/no-index-signature-mismatch/search/compiler-errors.ts";
import { mayHoldMismatch } from "../../rules/no-index-signature-mismatch/search/prefilter.ts";
import { canFindUse } from "../../rules/no-index-signature-mismatch/search/remote-uses.ts";
import { findWorkaround } from "../../rules/no-widening-annotation/evidence/workarounds.ts";
import { createSearchContext } from "../../src/analysis/search-context.ts";
import { getReach } from "../../src/analysis/usage/reach.ts";
import * as internals from "../../src/compiler/internals.ts";
import { findAll } from "../../src/compiler/syntax.ts";
import { Host } from "../../src/host/host.ts";
import { getModuleLookups } from "../../src/host/module-lookups.ts";
import * as errors from "../../src/verify/compare/errors.ts";
import { findAffected } from "../../src/verify/proof/program/affected-files.ts";
import { findAffectedParts } from "../../src/verify/proof/program/affected-parts.ts";
import { Trial, Trials } from "../../src/verify/trial.ts";
import { findOnSources } from "../../src/workspace/build-output/implied-references.ts";
import * as otherUsers from "../../src/workspace/consumers/other-users.ts";
import { getImportIndex } from "../../src/workspace/discovery/import-index.ts";
import { readConfig } from "../../src/workspace/discovery/tsconfig.ts";
import { getWorkspace } from "../../src/workspace/discovery/workspace.ts";
import { buildProgram, toProgramConfig } from "../../src/workspace/programs/build-program.ts";
import { getFileList } from "../../src/workspace/programs/file-list.ts";
import { findOwnProgram } from "../../src/workspace/programs/own-program.ts";
import { lintProject, plugin, RECOMMENDED } from "../support/lint.js";
import { collectGarbage } from "../support/memory.js";
import { COMPILER_OPTIONS, createProject, useFolder, writeFiles } from "../support/project.js";
import { compile } from "../support/promise.js";

const parent = useFolder(afterAll);
afterEach(() => vi.restoreAllMocks());

it("screens only those members of a class that can see a private table", () => {
  const code = `export class Panel {
    private sizes: Record<string, number> = { small: 1 };
    width(): number { return this.sizes.small; }
    draw(): void {}
  }`;
  const { program, sources } = compile(
    createProject(parent, { "panel.ts": code, "user.ts": `import { Panel } from "./panel"; new Panel();` }),
  );
  const [field] = findAll(sources[0], ts.isPropertyDeclaration);
  expect([...getReach(program, [field.name], 10).parts].map(({ name }) => name.text)).toEqual(["sizes", "width"]);
});

it("keeps no program alive through the resolutions that it shares", async () => {
  const folder = createProject(parent, { "a.ts": `export * from "./b";`, "b.ts": "export const b = 1;" });
  const [host, config] = [new Host(), toProgramConfig(readConfig(path.join(folder, "tsconfig.json")))];
  const built = new WeakRef(buildProgram(host, config, new Map(), { store: new Map() }));
  await collectGarbage();
  expect(built.deref() === undefined).toBe(true);
  expect(getModuleLookups(host).resolutions.size).toBe(1);
});

it("parses and resolves nothing again for another program of the same files", () => {
  const folder = createProject(parent, { "a.ts": `export * from "./b";`, "b.ts": "export const b = 1;" });
  const [host, config] = [new Host(), toProgramConfig(readConfig(path.join(folder, "tsconfig.json")))];
  const ours = buildProgram(host, config, new Map(), { store: new Map() });
  const other = buildProgram(host, { ...config, key: "other" }, new Map(), { ours });
  expect(other.getSourceFiles().filter((file) => ours.getSourceFile(file.fileName) !== file)).toEqual([]);
  const [first, second] = [ours, other].map((program) => {
    const resolutions = [];
    program.forEachResolvedModule((each) => resolutions.push(each), program.getSourceFile(path.join(folder, "a.ts")));
    return resolutions[0];
  });
  expect(second).toBe(first);
  expect(first.resolvedModule.resolvedFileName).toBe(path.join(folder, "b.ts"));
});

it("keeps all programs that it searches for a file which no tsconfig lists, and parses their library once", () => {
  const names = ["a", "b", "c", "d"];
  const configs = names.map((name) => `tsconfig.${name}.json`);
  const folder = createProject(parent, {
    "tsconfig.json": { files: [], references: configs.map((config) => ({ path: config })) },
    ...Object.fromEntries(names.map((name, index) => [configs[index], { files: [`${name}.ts`] }])),
    ...Object.fromEntries([...names, "stray"].map((name) => [`${name}.ts`, "export {};"])),
  });
  const host = new Host();
  const find = (name) => findOwnProgram(host, path.join(folder, name))?.program;
  const first = find("a.ts");
  expect(find("stray.ts")).toBeUndefined();
  expect(find("a.ts") === first).toBe(true);
  expect(find("b.ts").getSourceFiles()[0] === first.getSourceFiles()[0]).toBe(true);
});

it.each([
  ["a value that a conditional type rejects", "send(load(), note);", 1],
  ["a caught error", "try { load(); } catch (error) { send(error, note); }", 0],
])("compiles for %s only if an interface can be why it is unknown", (_, statement, count) => {
  const code = `interface Note { text: string }
    declare const note: Note;
    declare function load(): Note extends Record<string, unknown> ? string : unknown;
    declare function send<Data extends Record<string, unknown>>(id: string, data: Data | Note): void;
    ${statement}
    export {};`;
  const { program, sources } = compile(createProject(parent, { "main.ts": code }));
  expect(findCollapses(createSearchContext({ host: new Host() }, program, sources[0]))).toHaveLength(count);
});

it("makes one trial for the tables of a class that cannot meet, however many they are", async () => {
  const methods = ["a", "b", "c", "d", "e", "f"].map(
    (name, index) => `${name}(size: Size) {
      const widths: Record<string, number> = { small: 1${index % 2 ? ", medium: 2, large: 3" : ", large: 3"} };
      return (widths[size] ?? 0) + ${index > 0 ? "this.a(size)" : "1"};
    }`,
  );
  const code = `type Size = "small" | "medium" | "large";\nexport class Panel { ${methods.join("\n")} }`;
  const get = vi.spyOn(Trials.prototype, "get");
  const messages = await lintProject(createProject(parent, { "panel.ts": code }), RECOMMENDED);
  expect(messages.filter(({ fix }) => fix)).toHaveLength(6);
  expect(new Set(get.mock.results.map(({ value }) => value)).size).toBe(1);
});

it.each([
  ["that a written result hides", ": number", 0],
  ["whose type leaves its method", "", 1],
])("proves a fix beside another file's only if that can show: one %s", async (_, result, count) => {
  const folder = createProject(parent, {
    "chart.ts": `export class Chart {
      width()${result} { const widths: Record<string, number> = { small: 1 }; return widths.small; }
    }`,
    "main.ts": `import { Chart } from "./chart";
      const sizes: Record<string, number> = { small: 1 };
      export function draw(chart: Chart): number { return chart.width() + sizes.small + Object.keys(sizes).length; }`,
  });
  const get = vi.spyOn(Trials.prototype, "get");
  const [{ fix }] = await lintProject(folder, RECOMMENDED, { patterns: ["main.ts"] });
  expect(fix).toBeDefined();
  const trials = [...new Set(get.mock.results.map(({ value }) => value))];
  expect(trials.filter(({ editedFiles }) => editedFiles.length > 1)).toHaveLength(count);
});

it("proves the subsets of some fixes only under the tsconfig in which they meet", async () => {
  const tables = `export const low: Record<string, number> = { a: 1 };\nexport const high: Record<string, number> = { a: 2 };`;
  const countTrials = async (use) => {
    const folder = createProject(parent, {
      "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, files: ["tables.ts", "both.ts"] },
      "tsconfig.other.json": {
        compilerOptions: { ...COMPILER_OPTIONS, noImplicitOverride: true },
        files: ["other.ts"],
      },
      "tables.ts": `${tables}\nexport declare function show(...values: Readonly<Record<string, number>>[]): void;`,
      "both.ts": `import { low, high, show } from "./tables"; show(low, high, { sum: low.a + high.a });`,
      "other.ts": `import { low, high, show } from "./tables"; ${use}`,
    });
    const check = vi.spyOn(errors, "findNewErrors");
    const messages = await lintProject(folder, RECOMMENDED, { patterns: ["tables.ts"] });
    expect(messages.filter(({ fix }) => fix)).toHaveLength(2);
    const count = check.mock.calls.filter(([, file]) => file.fileName.endsWith("other.ts")).length;
    check.mockRestore();
    return count;
  };
  expect(await countTrials("show(low); show(high);")).toBe(1);
  expect(await countTrials("show(low, high);")).toBe(3);
});

it("proves the subsets of some fixes only in the files in which they meet, and in those that import them", async () => {
  const folder = createProject(parent, {
    "tables.ts": `export const low: Record<string, number> = { a: 1 };\nexport const high: Record<string, number> = { a: 2 };`,
    "both.ts": `import { low, high } from "./tables"; export const pair = { low, high };`,
    "behind.ts": `import { pair } from "./both"; export const { a } = pair.low;`,
    "apart.ts": `import { low, high } from "./tables"; export const first = low.a; export const second = high.a;`,
  });
  const check = vi.spyOn(errors, "findNewErrors");
  const messages = await lintProject(folder, RECOMMENDED, { patterns: ["tables.ts"] });
  expect(messages.filter(({ fix }) => fix)).toHaveLength(2);
  const count = (name) => check.mock.calls.filter(([, file]) => file.fileName.endsWith(name)).length;
  // The screen and the proof of both fixes come first.
  expect(["apart.ts", "both.ts", "behind.ts"].map(count)).toEqual([2, 4, 4]);
});

it.each([
  [0, `const text = "sizes"; export const stubs = { sizes: {} }; // sizes`],
  [0, `export const read = (settings: { sizes: 1 }) => settings.sizes;`],
  [1, `import { sizes as all } from "./main"; void all;`],
  [1, `import * as main from "./main"; void main.sizes;`],
  [1, `void import("./main").then((main) => main.sizes);`],
  [1, `export type Sizes = typeof import("./main").sizes;`],
])("builds %i programs for a file of another tsconfig that says `%s`", (count, use) => {
  const folder = createProject(parent, {
    "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, files: ["main.ts"] },
    "tsconfig.test.json": { compilerOptions: COMPILER_OPTIONS, files: ["main.test.ts"] },
    "main.ts": `export const sizes: Record<string, number> = { small: 1 };`,
    "main.test.ts": `import "./main"; ${use}`,
  });
  const { program, sources } = compile(folder);
  const workspace = getWorkspace(new Host(), program, sources[0].fileName, folder);
  expect(otherUsers.findOtherUsers(workspace, { program, file: sources[0], name: "sizes" }).programs).toHaveLength(
    count,
  );
});

it.each([
  ["a function that keeps its type", "function read(): number { return sizes.small; }", ["const", "function read"]],
  ["one that does not", "function read() { return sizes.small; }", ["const", "function read", "function twice"]],
  ["code that may narrow", "function read() { return 1; } if (!sizes.small) throw 1;", ["whole"]],
])("compares types as far as a change can go, past %s", (_, use, expected) => {
  const code = `const sizes: Record<string, 1 | 2> = { small: 1 }; ${use}
    export function twice(): number { return read() * 2; }
    export function other() { return 2; }`;
  const { program, sources } = compile(createProject(parent, { "main.ts": code }));
  const [file] = sources;
  const [{ name, type, initializer }] = findAll(file, ts.isVariableDeclaration);
  const trial = new Trial(program, [
    { file, start: name.end, end: type.end, text: "" },
    { file, start: initializer.end, end: initializer.end, text: ` satisfies ${type.getText()}` },
  ]);
  const describe = (part) => (part === file ? "whole" : /const|function \w+/.exec(part.getText())[0]);
  expect(findAffectedParts(trial, findAffected(trial, [file], 10), file).map(describe)).toEqual(expected);
});

it("checks no whole file for an argument that fits whatever a conditional type comes to", () => {
  const filler = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`f${index}.ts`, "export {};"]));
  const main = `interface Note { text: string }
    export class Editor { note?: Note; save() {} start() { return this.save.bind(this); } }`;
  const folder = createProject(parent, { ...filler, "main.ts": main });
  const { program } = compile(folder, {}, []);
  const check = vi.spyOn(program, "getSemanticDiagnostics");
  expect(findMismatchErrors(program, program.getSourceFile(path.join(folder, "main.ts")))).toEqual([]);
  expect(check).not.toHaveBeenCalled();
});

it("shares installed declarations between programs that parse their sources differently", () => {
  const folder = createProject(parent, { "a.ts": "export const a = 1;" });
  const [host, config] = [new Host(), toProgramConfig(readConfig(path.join(folder, "tsconfig.json")))];
  const ours = buildProgram(host, config, new Map(), { store: new Map() });
  const options = { ...config.options, jsx: ts.JsxEmit.ReactNative };
  const other = buildProgram(host, { ...config, options, key: "other" }, new Map(), { ours });
  const parsedAgain = other.getSourceFiles().filter((file) => ours.getSourceFile(file.fileName) !== file);
  expect(parsedAgain.map(({ fileName }) => path.basename(fileName))).toEqual(["a.ts"]);
});

it("lists a workspace and indexes its imports once, until an import changes", () => {
  const files = { "a.ts": "export const a = 1;", "b.ts": "export {};", "tsconfig.e2e.json": { extends: "absent" } };
  const folder = createProject(parent, files);
  const [host, { program }, fileName] = [new Host(), compile(folder), path.join(folder, "a.ts")];
  // The time of a file that has just been written is not trusted.
  vi.spyOn(Date, "now").mockReturnValue(Date.now() + 60_000);
  const lint = () => {
    host.startPass(fileName, files["a.ts"]);
    return getImportIndex(getWorkspace(host, program, fileName, folder));
  };
  const first = lint();
  expect(lint() === first).toBe(true);
  writeFiles(folder, { "b.ts": `import "./a";` });
  expect(lint().byTarget.size).toBe(first.byTarget.size + 1);
});

it.each([
  ["a callee that asks for no signature", "keep(note);", 0],
  ["one that does", "log(note);", 1],
])("resolves only the calls that may fail, and each once: %s", (_, call, count) => {
  const main = `interface Note { text: string }
    declare function keep(note: Note): void;
    declare function log(fields: Note | Record<string, string>): void;
    export class Editor { save(note: Note) { ${call} } }`;
  const { program, sources } = compile(createProject(parent, { "main.ts": main }), {}, []);
  const resolve = vi.spyOn(program.getTypeChecker(), "getResolvedSignature");
  const [method] = findAll(sources[0], ts.isMethodDeclaration);
  expect([method, method.parent, method.body].map((node) => mayHoldMismatch(program, node))).not.toContain(true);
  expect(resolve).toHaveBeenCalledTimes(count);
});

it.each([
  ["only primitives", `{ where: { id: 1, name: "a" }, run: () => 1 }`],
  ["a key that the overload with a signature lacks", "{ where: note, limit: 1, order: 1 }"],
])("explains no mismatch in an argument that has %s", (_, argument) => {
  const main = `interface Note { text: string }
    declare function find(options: { where: Note; limit: string }): void;
    declare function find(options: { where: Record<string, unknown>; run?: () => number }): void;
    export const search = (note: Note) => find(${argument});`;
  const { program, sources } = compile(createProject(parent, { "main.ts": main }), {}, []);
  const relate = vi.spyOn(program.getTypeChecker(), "isTypeAssignableTo");
  expect(mayHoldMismatch(program, sources[0].statements.at(-1))).toBe(false);
  expect(relate.mock.calls.length).toBeLessThanOrEqual(2);
});

it("compares only the members that name a private table, although its class differs", () => {
  const code = `export class Panel {
    private sizes: Record<string, number> = { small: 1 };
    private all() { return this.sizes; }
    width(): number { return this.all().small; }
    draw(): void { this.width(); }
  }
  export const make = () => new Panel();
  export function peek(): void { void make()["sizes"]; }`;
  const { program, sources } = compile(createProject(parent, { "panel.ts": code }));
  const [file] = sources;
  const [{ name, type }] = findAll(file, ts.isPropertyDeclaration);
  const trial = new Trial(program, [{ file, start: name.end, end: type.end, text: "" }]);
  const parts = findAffectedParts(trial, findAffected(trial, [file], 10), file);
  expect(parts.map((part) => part.name.text)).toEqual(["sizes", "all", "width", "peek"]);
});

it.each([
  ["keeps its type", "Record<Size, number>", "sizes[size]", "sizes[size]"],
  ["gains `undefined`", "Partial<Record<Size, number>>", "sizes[size]", "export function"],
  ["is a write", "Record<Size, number>", "sizes[size] = 2", "export function"],
])("compares the function around a lookup only if that changes or checks a value: it %s", (_, text, use, start) => {
  const code = `type Size = "small" | "large"; const sizes: Record<string, number> = { small: 1, large: 2 };
    export function draw(size: Size): void { console.log(${use}); }`;
  const { program, sources } = compile(createProject(parent, { "main.ts": code }));
  const [file] = sources;
  const [{ type }] = findAll(file, ts.isVariableDeclaration);
  const trial = new Trial(program, [{ file, start: type.getStart(), end: type.end, text }]);
  const parts = findAffectedParts(trial, findAffected(trial, [file], 10), file);
  expect(parts.at(-1).getText().slice(0, start.length)).toBe(start);
});

it.each([
  ["load", ["table.ts"]],
  ["sizes", ["table.ts", "user.ts"]],
])("checks a file that awaits a module for its `%s` only if that differs", (name, expected) => {
  const files = {
    "table.ts": "export const sizes: Record<string, number> = { small: 1 }; export const load = 1;",
    "user.ts": `export const get = async () => (await import("./table")).${name};`,
  };
  const { program, sources } = compile(createProject(parent, files));
  const [{ name: table, type }] = findAll(sources[0], ts.isVariableDeclaration);
  const trial = new Trial(program, [{ file: sources[0], start: table.end, end: type.end, text: "" }]);
  const affected = [...findAffected(trial, [sources[0]], 10).files];
  expect(affected.map(({ fileName }) => path.basename(fileName))).toEqual(expected);
});

it.each([
  ["no unused names", {}, 1],
  ["unused names", { noUnusedLocals: true }, 2],
])("checks a file whole under a second tsconfig only if that looks for more: %s", async (_, options, count) => {
  const folder = createProject(parent, {
    "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, files: ["main.ts"] },
    "tsconfig.test.json": { extends: "./tsconfig.json", compilerOptions: options, files: ["main.ts", "runner.d.ts"] },
    "runner.d.ts": "declare function test(): void;",
    "main.ts": "const sizes: Record<string, number> = { small: 1 };\nexport const small: number = sizes.small;",
  });
  const findNewErrors = vi.spyOn(errors, "findNewErrors");
  const [{ fix }] = await lintProject(folder, RECOMMENDED, { patterns: ["main.ts"] });
  expect(fix).toBeDefined();
  expect(new Set(findNewErrors.mock.calls.map(([trial]) => trial.before)).size).toBe(2);
  expect(findNewErrors.mock.calls.filter(([, , parts]) => !parts)).toHaveLength(count);
});

it.each([
  ["does not import it", "export {};", 0],
  ["does", `import "../library/dist/index";`, 2],
])("lists a program to look for a sibling's build only if it %s", (_, main, count) => {
  const folder = createProject(parent, {
    "package.json": { workspaces: ["*"] },
    "app/tsconfig.json": {},
    "app/main.ts": main,
    "library/tsconfig.json": { compilerOptions: { declaration: true, outDir: "dist" } },
    "library/index.ts": "export {};",
    "tsconfig.json": { files: [] },
  });
  const { program } = compile(folder, {}, [], "app/tsconfig.json");
  const workspace = getWorkspace(new Host(), program, path.join(folder, "app/main.ts"), folder);
  const list = vi.fn(() => getFileList(program));
  findOnSources(workspace, toProgramConfig(readConfig(path.join(folder, "app/tsconfig.json"))), list);
  expect(list).toHaveBeenCalledTimes(count);
});

it.each([
  ["a prop that asks for no signature", "<Card note={note} />", 0],
  ["a spread of such props", "<Card {...{ note }} />", 0],
  ["a prop that asks for one", "<Log fields={note} />", 1],
])("resolves a tag only if it may fail: %s", (_, tag, count) => {
  const main = `declare global { namespace JSX { interface Element {} } }
    interface Note { text: string }
    declare function Card(props: { note: Note }): JSX.Element;
    declare function Log(props: { fields: Record<string, string> }): JSX.Element;
    export const show = (note: Note) => ${tag};`;
  const { program, sources } = compile(createProject(parent, { "main.tsx": main }), {}, []);
  const resolve = vi.spyOn(program.getTypeChecker(), "getContextualType");
  expect(mayHoldMismatch(program, sources[0].statements.at(-1))).toBe(count > 0);
  expect(resolve).toHaveBeenCalledTimes(count);
});

it.each([
  ["a generic call with primitives", "pick(id, id)", 0],
  ["an awaited list", "await list(1)", 0],
  ["an awaited conditional type", "await load(1)", 1],
])("resolves no call for a result or an argument that cannot fail: %s", (_, call, count) => {
  const main = `type Row<T> = T extends Record<string, unknown> ? T : never;
    declare function pick<T>(one: T, other: T): T;
    declare function list<T>(id: T): Promise<Row<T>[]>;
    declare function load<T>(id: T): Promise<Row<T>>;
    export async function run(id: string) { return ${call}; }`;
  const { program, sources } = compile(createProject(parent, { "main.ts": main }), {}, []);
  const resolve = vi.spyOn(program.getTypeChecker(), "getResolvedSignature");
  expect(mayHoldMismatch(program, sources[0].statements.at(-1))).toBe(count > 0);
  expect(resolve).toHaveBeenCalledTimes(count);
});

it("types no receiver of a field's namesake unless a guard there may be needless", () => {
  const main = `export class Editor { state: { name?: string; size: number } = { name: "a", size: 1 }; }
    declare const other: { state: { title?: string; size: number } };
    export const read = [other.state.title?.length, other.state.size, new Editor().state.name!];`;
  const { program, sources } = compile(createProject(parent, { "main.ts": main }), {}, []);
  const [{ name, initializer }] = findAll(sources[0], ts.isPropertyDeclaration);
  const checker = program.getTypeChecker();
  const resolve = vi.spyOn(checker, "getSymbolAtLocation");
  const workaround = findWorkaround(program, name, () => [checker.getTypeAtLocation(initializer)]);
  expect(workaround.getText()).toBe("new Editor().state.name!");
  expect(resolve).toHaveBeenCalledTimes(1);
});

it("parses an edited file once for all programs that share the original", () => {
  const folder = createProject(parent, { "a.ts": "export const a = 1;" });
  const [host, config] = [new Host(), toProgramConfig(readConfig(path.join(folder, "tsconfig.json")))];
  const ours = buildProgram(host, config, new Map(), { store: new Map() });
  const other = buildProgram(host, { ...config, key: "other" }, new Map(), { ours });
  const file = ours.getSourceFile(path.join(folder, "a.ts"));
  const [first, second] = [ours, other].map((program) =>
    new Trial(program, [{ file, start: 0, end: 0, text: "\n" }]).fileAfter(file),
  );
  expect([first === second, first === file]).toEqual([true, false]);
});

it.each([
  ["needs its dictionary", "export const pick = (name: string) => theme.colors[name];", 0],
  ["does not", "", 1],
])("builds the program of an object's other users by whether its own %s", async (_, use, count) => {
  const folder = createProject(parent, {
    "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, files: ["main.ts"] },
    "main.ts": `export const theme: { colors: Record<string, string | undefined> } = { colors: { red: "#f00" } }; ${use}`,
    "main.test.ts": `import { theme } from "./main"; void Object.keys(theme.colors);`,
  });
  const find = vi.spyOn(otherUsers, "findOtherUsers");
  expect(await lintProject(folder, plugin.configs.recommended, { patterns: ["main.ts"] })).toEqual([]);
  expect(find).toHaveBeenCalledTimes(count);
});

it("screens only the test that holds an object, and blames each of two in one trial", async () => {
  const toTest = (name) => `test(() => {
    const ${name}: Record<string, { size?: number }> = { small: {} };
    void ${name}.small.size;
  });`;
  const code = `declare function test(run: () => void): void;
    test(() => { ${toTest("first")} test(() => { void "other"; }); ${toTest("second")} });`;
  const [check, get] = [vi.spyOn(internals, "getErrorsInStatements"), vi.spyOn(Trials.prototype, "get")];
  expect(await lintProject(createProject(parent, { "main.ts": code }), RECOMMENDED)).toEqual([]);
  const checked = check.mock.calls.flatMap(([, , nodes]) => nodes.map((node) => node.getText())).join();
  expect(checked).toContain("second");
  expect(checked).not.toContain("other");
  expect(get).toHaveBeenCalledTimes(1);
});

it.each([
  [10, true],
  [5000, false],
])("looks for a failing use in %i statements of another file: %s", (count, isSearched) => {
  const folder = createProject(parent, {
    "row.ts": "export interface Row { id: string }",
    "user.ts": `import type { Row } from "./row"; export function use(row: Row): void { ${"void row.id; ".repeat(count)} }`,
    ...Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`other${index}.ts`, "export {};"])),
  });
  const { program } = compile(folder, {}, []);
  program.getTypeChecker();
  const [home, user] = ["row.ts", "user.ts"].map((name) => program.getSourceFile(path.join(folder, name)));
  expect(canFindUse(program, home, findAll(user, ts.isVoidExpression)[0])).toBe(isSearched);
});

it.each([
  ["<T>(value: T, label: string)", 0],
  ["<T>(value: T, other: T)", 1],
  ["<T extends Record<string, unknown>>(value: T, label: string)", 1],
])("resolves a call of `%s` only if its parameter can ask for a signature", (signature, count) => {
  const code = `interface Row { id: string } declare const row: Row; declare function take${signature}: void; take(row, "a");`;
  const { program, sources } = compile(createProject(parent, { "main.ts": code }));
  const resolve = vi.spyOn(program.getTypeChecker(), "getResolvedSignature");
  mayHoldMismatch(program, sources[0]);
  expect(resolve).toHaveBeenCalledTimes(count);
});

it.each([
  ["/app/node_modules/.bin/eslint", 1],
  ["/editor/eslintServer.js", 3],
])("looks at the disk, in three lints under %s, %i times", (script, count) => {
  vi.spyOn(process, "argv", "get").mockReturnValue(["node", script]);
  const [host, read] = [new Host(), vi.fn()];
  const watched = host.watch(read);
  for (const name of ["/a.ts", "/b.ts", "/c.ts"]) {
    host.startPass(name, "");
    host.prepareProof(1);
    watched();
  }
  expect(read).toHaveBeenCalledTimes(count);
});

it("looks for no errors again while it narrows down the blame for a changed type", async () => {
  const folder = createProject(parent, {
    "main.ts": ["Cat", "Dog"].map((name) => `export class ${name} { toJSON(): any { return { id: 1 }; } }`).join("\n"),
    "user.ts": `import { Cat, Dog } from "./main";
      export function show(pets = [new Cat().toJSON(), new Dog().toJSON()]) {}`,
  });
  const check = vi.spyOn(errors, "findNewErrors");
  const config = { ...RECOMMENDED, rules: { "interface-conformance/no-widening-return": "error" } };
  expect(await lintProject(folder, config, { patterns: ["main.ts"] })).toEqual([]);
  const proposals = 2;
  expect(check.mock.calls.filter(([, file]) => file.fileName.endsWith("user.ts"))).toHaveLength(proposals);
});

it("makes no second trial for edits that differ only in a file which the program lacks", () => {
  const { program, sources } = compile(createProject(parent, { "a.ts": "export {};", "b.ts": "export {};" }));
  const absent = ts.createSourceFile("/elsewhere.ts", "", ts.ScriptTarget.Latest);
  const [a, b, elsewhere] = [...sources, absent].map((file) => ({ file, start: 0, end: 0, text: " " }));
  const trials = new Trials();
  const all = [[a], [a, b, elsewhere], [a, b], [a, elsewhere]].map((edits) => trials.get(program, edits));
  expect(all.map((trial) => all.indexOf(trial))).toEqual([0, 1, 1, 0]);
});
