// Guards the cost of a fix that changes a global, as that of an auto-imported table does.
import { afterAll, afterEach, expect, it, vi } from "vitest";
import * as typedNodes from "../../src/verify/compare/typed-nodes.ts";
import { TypeIdentity } from "../../src/verify/compare/types/identity.ts";
import * as dependencies from "../../src/verify/proof/program/change-dependencies.ts";
import { lintProject, RECOMMENDED } from "../support/lint.js";
import { COMPILER_OPTIONS, createProject, useFolder } from "../support/project.js";

const parent = useFolder(afterAll);
afterEach(() => vi.restoreAllMocks());

function lintTable(globals) {
  const folder = createProject(parent, {
    "tsconfig.json": { compilerOptions: COMPILER_OPTIONS, include: ["*.ts"] },
    "node_modules/kit/index.d.ts": `export declare function useKit(): void; export interface Box<T> { value: T }`,
    "sizes.ts": "export const sizes: Record<string, number> = { small: 1 };",
    "imports.d.ts": `import type { Box } from "kit"; declare global { const sizes: typeof import("./sizes").sizes; ${globals} }`,
    "main.ts": "export const small: number = sizes.small;",
  });
  return lintProject(folder, RECOMMENDED, { patterns: ["sizes.ts"] });
}

const KIT = `typeof import("kit").useKit`;

it.each([
  [`const probe: typeof import("kit").useKit;`, false],
  [`interface Context { readonly probe: Box<typeof import("kit")["useKit"]> }`, false],
  [`type Keys = { on: keyof Date }; type Lazy<T> = Box<Keys> & T; const probe: Lazy<${KIT}>;`, false],
  [`type Lazy<T> = Box<Context> & T; interface Context {} const probe: Lazy<${KIT}>;`, true],
  [`type Sizes = typeof sizes; type Lazy<T> = Box<Sizes> & T; const probe: Lazy<${KIT}>;`, true, true],
  [`type Lazy<T> = keyof T; const probe: Lazy<${KIT}>;`, true],
  [`type Lazy<T extends object> = T[never]; const probe: Lazy<${KIT}>;`, true],
  [`const probe: Box<string>["value"];`, true],
  [`const probe: (typeof globalThis)["sizes"];`, true],
  [`const probe: Box<typeof import("./main").small>;`, true],
  [`type Lazy = typeof import("./main")["small"]; const probe: Lazy;`, true],
  [`interface Context<T> { probe: Box<T> }`, true],
  [`interface Context { probe: Box<this> }`, true],
])(
  "compares a declared global unless it stands for a library's export: %s",
  async (globals, isCompared, isExportCompared = false) => {
    const [observe, compare] = [
      vi.spyOn(typedNodes, "getObservedType"),
      vi.spyOn(TypeIdentity.prototype, "isSameType"),
    ];
    const [{ fix }] = await lintTable(globals);
    expect(fix).toBeDefined();
    expect(observe.mock.calls.some(([, node]) => node.getText() === "probe")).toBe(isCompared);
    expect(compare.mock.calls.some(([type]) => type.symbol?.name === "useKit")).toBe(isExportCompared);
  },
);

it("still sees a global whose type turns `never` by way of an alias", async () => {
  const globals = `type Other = typeof sizes extends { small: unknown } ? never : string; const probe: Other;`;
  expect((await lintTable(globals)).filter(({ fix }) => fix)).toEqual([]);
});

it("traces no dependencies for a global, which gives way to every other fix anyway", async () => {
  const trace = vi.spyOn(dependencies, "findDependenciesOfChange");
  const [{ fix }] = await lintTable("");
  expect(fix).toBeDefined();
  expect(trace).not.toHaveBeenCalled();
});
