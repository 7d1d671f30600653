// Guards the cost of a finding by what is compiled and parsed for it, and not by time.
import path from "node:path";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { findCollapses } from "../../rules/no-index-signature-mismatch/search/collapses.ts";
import { createSearchContext } from "../../src/analysis/search-context.ts";
import { getReach } from "../../src/analysis/usage/reach.ts";
import { findAll } from "../../src/compiler/syntax.ts";
import { Host } from "../../src/host/host.ts";
import { readConfig } from "../../src/workspace/discovery/tsconfig.ts";
import { buildProgram, toProgramConfig } from "../../src/workspace/programs/build-program.ts";
import { findOwnProgram } from "../../src/workspace/programs/own-program.ts";
import { createProject, useFolder } from "../support/project.js";
import { compile } from "../support/promise.js";

const parent = useFolder(afterAll);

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
