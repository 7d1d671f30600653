// Rewrites that a search by names lets through, and that break the promise.
import { afterAll, expect, it } from "vitest";
import { enable, lintProject, plugin, RECOMMENDED } from "../../support/lint.js";
import { createProject, dedent, readFiles, useFolder } from "../../support/project.js";
import { findBrokenPromises } from "../../support/promise.js";

const parent = useFolder(afterAll);
const MODES = `const modes: Record<string, "a" | "b"> = { first: "a" };`;
const TEXTS = `export const texts: Record<string, string> = { hello: "Hello" };`;
const BYSTANDER = `\nconst sizes: Record<string, number> = { small: 1 };\nexport const small: number = sizes.small;\n`;

/** The text of main.ts, the other files, and the compiler's options. */
const TRAPS = {
  "a second annotated variable": [
    `${MODES} const one: "a" | "b" = modes.first; const two: "a" | "b" = one; export const isB = two === "b";`,
  ],
  "a function that is called at once": [
    `${MODES} let mode: "a" | "b"; (() => { mode = modes.first; })(); export const isB = mode === "b";`,
  ],
  "an evolving array": [
    `${MODES} const list = []; list.push(modes.first); export const all = list;`,
    { "use.ts": `import { all } from "./main"; all.push("b");` },
  ],
  "an assertion function": [
    `${MODES} declare function mustHave<T>(table: T, key: unknown): asserts key is keyof T; declare const given: string; mustHave(modes, given); export const isOther = given === "other";`,
  ],
  "variance through a private field": [
    `export class Store<T> { private hooks: Record<string, Function> = { saved: (item: T) => item }; items: T[] = []; }`,
    { "use.ts": `import { Store } from "./main"; export const store: Store<unknown> = new Store<string>();` },
  ],
  "a namespace that is passed as `this`": [
    `${TEXTS} export function get<T, K extends keyof T>(this: T, key: K): T[K] { return this[key]; }`,
    { "use.ts": `import * as all from "./main"; export const at = (key: string) => all.get("texts")[key];` },
  ],
  globalThis: [
    TEXTS,
    {
      "globals.d.ts": `declare var all: typeof import("./main").texts;`,
      "use.ts": `export const at = (key: string) => globalThis.all[key];`,
    },
  ],
  "an augmentation": [
    `${TEXTS} export interface Context {}`,
    {
      "use.ts": `import type { Context } from "./main"; declare module "./main" { interface Context { all: typeof texts } } export const at = (context: Context, key: string) => context.all[key];`,
    },
  ],
  "a JSX runtime": [
    TEXTS,
    {
      "ui/jsx-runtime.ts": `import type { texts } from "../main"; export declare namespace JSX { interface IntrinsicElements { say: { text: keyof typeof texts } } }`,
      "view.tsx": `export const view = (text: string) => <say text={text} />;`,
    },
    { jsx: "react-jsx", jsxImportSource: "ui", paths: { "ui/*": ["./ui/*"] } },
  ],
  "an import that brings globals": [
    `import type { Fields } from "tracker"; interface Visit { page: string } export const send = (visit: Visit): Record<string, unknown> => visit as unknown as Fields;`,
    {
      "node_modules/tracker/index.d.ts": `export type Fields = Record<string, unknown>; declare global { var trackerId: string }`,
      "use.ts": `export const id = trackerId;`,
    },
  ],
  "readonly in a default export": [
    `export default [{ port: 1 } as { readonly port: number }];`,
    { "use.ts": `import all from "./main";\n// rejects: all[0].port = 2;` },
  ],
  "any in a generic result": [
    `const all: Record<string, unknown> = { load: async <T,>(id: T) => ({ id, data: JSON.parse("1") }) };\n// rejects: all.load(1).then(({ data }) => data.name);`,
  ],
  "any in a parameter": [
    `const all: Record<string, (rows: unknown[]) => void> = { print: (rows: any) => {} };\n// rejects: all.print(1);`,
  ],
  "any in a class's member": [
    `class Box { value: any } const all: Record<string, object> = { box: new Box() };\n// rejects: all.box.value.name;`,
  ],
  "never in a frozen part": [
    `const all: Record<string, unknown> = { cart: Object.freeze({ items: [] }) };\n// rejects: const prices: number[] = all.cart.items;`,
  ],
  "readonly in one member of a union": [
    `const all: Record<string, { readonly version: string } | { tag?: string }> = { core: { version: "1" } };\n// rejects: if ("version" in all.core) all.core.version = "2";`,
  ],
  "a comment in a clause": [
    `export class Scores implements Record</* subject */ string, number> { [name: string]: number; math = 1; }`,
  ],
  "a parameter that would take more": [
    `const paint = (mode: string) => mode; const actions: Record<string, (mode: "a" | "b") => void> = { paint }; actions.paint("a");\n// rejects: actions.paint("c");`,
  ],
  "a wider parameter of an optional member": [
    `const paint = (mode: string) => mode; const tool = { paint } as { paint?: (mode: "a" | "b") => void }; tool.paint?.("a");\n// rejects: tool.paint?.("c");`,
  ],
  "a callback that may then write": [
    `declare function each(visit: (rows: string[]) => void): void; export const lists: Record<string, (visit: (rows: readonly string[]) => void) => void> = { each };\n// rejects: lists.each((rows) => rows.push("a"));`,
  ],
  "a brand that no value has": [
    `const height = { value: 3 } as { value: number; readonly unit?: "m" }; export const { value } = height;\n// rejects: const feet: { value: number; unit?: "ft" } = height;`,
  ],
  "a type argument that only an absent member carries": [
    `interface Key<T> { name: string; parse?: (text: string) => T } declare function put<T>(key: Key<T>, value: T[] extends unknown[] ? NoInfer<T> : never): void; const port = { name: "a" } as Key<number>; put(port, 1);\n// rejects: put(port, "1");`,
  ],
  "an any inside a result that is passed on": [
    `declare function pick(from: { a: number }): any[]; declare function pick(from: object): string[]; declare function use(list: string[]): void; const all: Record<string, number> = { a: 1 }; use(pick(all));\n// rejects: pick(all)[0].size;`,
  ],
  "members that are listed for a library": [
    `declare function run(job: { state: "a" | "b" }): void; const jobs: Record<string, { state: "a" | "b" }> = { mail: { state: "a" } }; for (const [, job] of Object.entries(jobs)) run(job); export const same = jobs.mail.state;`,
  ],
  "a list to which a callee adds": [
    `const modes: Record<string, ("a" | "b")[]> = { first: ["a"] }; const add = (list: ("a" | "b")[]) => list.push("b"); add(modes.first); export const same = modes.first[1];`,
  ],
  "a callee that stores another type": [
    `const data: Record<string, unknown> = { at: "a" }; const revive = (all: Record<string, unknown>) => (all.at = new Date()); revive(data); export const same = data.at;`,
  ],
  "a class that keeps look-alikes out": [
    `class Coin { #minted = true; value = 1; } declare function log(fields: Record<string, unknown>): void; export const spend = (coin: Coin) => log(coin);\n// rejects: spend({ value: 1 });`,
  ],
  "an assertion that says what a variable may hold": [
    `let user = { name: "a" } as { name: string; age?: number }; export const { name } = user;\n// accepts: user = { name: "b", age: 1 };`,
  ],
};

it.each(Object.keys(TRAPS))("keeps the promise despite %s, and fixes what stands beside it", async (name) => {
  const [main, others, compiler] = TRAPS[name];
  const files = { "main.ts": main + BYSTANDER, ...others };
  const folder = createProject(parent, files, compiler);
  await lintProject(folder, plugin.configs.strict, { fix: true });
  const fixed = readFiles(folder, Object.keys(files));
  expect(findBrokenPromises(folder, files, fixed)).toEqual([]);
  expect(fixed["main.ts"]).toContain("{ small: 1 } satisfies");
});

it.each([
  [
    "a type that would leave its line",
    `// eslint-disable-next-line no-undef\nconst all: Record<string, number> = {\n  a: 1,\n};`,
  ],
  [
    "a type that would leave its block",
    `/* eslint-disable no-undef */\nconst all: Record<string, number> = /* eslint-enable no-undef */ { a: 1 };`,
  ],
  [
    "a type that would leave its range",
    `// biome-ignore-start lint: old\nconst all: Record<string, number> = {\n// biome-ignore-end lint: old\n  a: 1,\n};`,
  ],
  [
    "a line that would go",
    `export class Scores implements Record<string, number> {\n  // eslint-disable-next-line no-undef\n  [name: string]: number;\n  math = 1;\n}`,
  ],
])("only suggests for %s", async (_, code) => {
  const folder = createProject(parent, { "main.ts": code });
  const messages = (await lintProject(folder, RECOMMENDED)).filter(({ ruleId }) => ruleId);
  expect(messages).toMatchObject([{ message: expect.stringContaining("directive"), suggestions: [{}] }]);
  expect(messages[0].fix).toBeUndefined();
});

it.each([
  ["// Code generated by a tool. DO NOT EDIT.", false],
  ["/* GENERATED - changes get lost */", false],
  ["/** Texts, generated from an order. */", true],
])("under %s, an autofix is %s", async (header, isFixed) => {
  const folder = createProject(parent, { "main.ts": `${header}\n${TEXTS}` });
  const messages = await lintProject(folder, RECOMMENDED);
  expect(messages.map(({ fix, message }) => [Boolean(fix), message.includes("a tool writes")])).toEqual([
    [isFixed, !isFixed],
  ]);
});

it("leaves a disabled cast out of the cure that it shares", async () => {
  const code = dedent(`
    interface Row { id: string }
    export const one = (row: Row): Record<string, string> => row as unknown as Record<string, string>;
    export const two = (row: Row): Record<string, string> => row as unknown as Record<string, string>; // eslint-disable-line`);
  const folder = createProject(parent, { "main.ts": code });
  const config = {
    ...enable({ "no-index-signature-mismatch": true }),
    linterOptions: { reportUnusedDisableDirectives: "off" },
  };
  await lintProject(folder, { files: ["*.ts"], ...config }, { fix: true });
  expect(readFiles(folder, ["main.ts"])["main.ts"].match(/as unknown/g)).toHaveLength(1);
});

it("stops at the count of files that the setting gives", async () => {
  const readers = Object.fromEntries(
    [1, 2, 3].map((n) => [`use${n}.ts`, `import { texts } from "./main"; texts.hello;`]),
  );
  const folder = createProject(parent, { "main.ts": TEXTS, ...readers });
  const lint = (settings) =>
    lintProject(folder, { ...RECOMMENDED, settings: { "interface-conformance": settings } }, { patterns: ["main.ts"] });
  expect(await lint({ maxProofFiles: 3 })).toMatchObject([
    { message: expect.stringContaining("more than 3 files depend on it"), suggestions: [{}] },
  ]);
  expect(await lint({ maxProofFiles: 4 })).toMatchObject([{ fix: {} }]);
  await expect(lint({ maxProofFiles: "all" })).rejects.toThrow(`"maxProofFiles" must be a whole number`);
  await expect(lint({ maxFiles: 4 })).rejects.toThrow(`whose only key is "maxProofFiles"`);
});
