// Guards the cost of a fix that changes a global, as that of an auto-imported table does.
import path from "node:path";
import { afterAll, afterEach, expect, it, vi } from "vitest";
import * as typedNodes from "../../src/verify/compare/typed-nodes.ts";
import { TypeIdentity } from "../../src/verify/compare/types/identity.ts";
import * as dependencies from "../../src/verify/proof/program/change-dependencies.ts";
import * as programs from "../../src/workspace/programs/build-program.ts";
import { lintProject, RECOMMENDED } from "../support/lint.js";
import { COMPILER_OPTIONS, createProject, useFolder } from "../support/project.js";

const parent = useFolder(afterAll);
afterEach(() => vi.restoreAllMocks());

function lintTable(globals, files = {}) {
  const folder = createProject(parent, {
    "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, include: ["*.ts"] },
    "node_modules/kit/index.d.ts": `export declare function useKit(): void; export interface Box<T> { value: T }`,
    "sizes.ts": "export const sizes: Record<string, number> = { small: 1 };",
    "imports.d.ts": `export {}; declare global { const sizes: typeof import("./sizes").sizes; ${globals} }`,
    "main.ts": "export const small: number = sizes.small;",
    ...files,
  });
  return lintProject(folder, RECOMMENDED, { patterns: ["sizes.ts"] });
}

it.each([
  [`const probe: typeof import("kit").useKit;`, false],
  [`interface Context { readonly probe: import("kit").Box<typeof import("kit")["useKit"]> }`, false],
  [`type Lazy<T> = import("kit").Box<T>; const probe: Lazy<string>;`, false],
  [`const probe: import("kit").Box<typeof import("./main").small>;`, true],
  [`type Lazy = typeof import("./main")["small"]; const probe: Lazy;`, true],
  [`interface Context<T> { probe: import("kit").Box<T> }`, true],
  [`interface Context { probe: import("kit").Box<this> }`, true],
])("compares a declared global only if it names the project's code: %s", async (globals, isCompared) => {
  const [observe, compare] = [vi.spyOn(typedNodes, "getObservedType"), vi.spyOn(TypeIdentity.prototype, "isSameType")];
  const [{ fix }] = await lintTable(globals);
  expect(fix).toBeDefined();
  expect(observe.mock.calls.some(([, node]) => node.getText() === "probe")).toBe(isCompared);
  expect(compare.mock.calls.some(([type]) => type.symbol?.name === "useKit")).toBe(false);
});

it("still sees a global whose type turns `never` by way of an alias", async () => {
  const globals = `type Other = typeof sizes extends { small: unknown } ? never : string; const probe: Other;`;
  expect((await lintTable(globals)).filter(({ fix }) => fix)).toEqual([]);
});

it.each([
  ["shares only an unchanged file", "../shared.ts", 0],
  ["takes in the globals", "../imports.d.ts", 1],
])("builds the program of a tsconfig that %s", async (_, listed, count) => {
  const build = vi.spyOn(programs, "buildProgram");
  const [{ fix }] = await lintTable("", {
    "shared.ts": "export const one = 1;",
    "server/tsconfig.json": { compilerOptions: COMPILER_OPTIONS, files: [listed] },
  });
  expect(fix).toBeDefined();
  const keys = new Set(build.mock.calls.map(([, { key }]) => key));
  expect([...keys].filter((key) => path.basename(path.dirname(key)) === "server")).toHaveLength(count);
});

it("traces no dependencies for a global, which gives way to every other fix anyway", async () => {
  const trace = vi.spyOn(dependencies, "findDependenciesOfChange");
  const [{ fix }] = await lintTable("");
  expect(fix).toBeDefined();
  expect(trace).not.toHaveBeenCalled();
});
