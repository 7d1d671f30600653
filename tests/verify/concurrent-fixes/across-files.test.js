// Two fixes in different files that are safe one at a time, where no lint sees the other's output, as under workers.
import parser from "@typescript-eslint/parser";
import { afterAll, expect, it } from "vitest";
import { createESLint, enable, plugin } from "../../support/lint.js";
import { createProject, useFolder } from "../../support/project.js";
import { findBrokenPromises } from "../../support/promise.js";

const parent = useFolder(afterAll);
const STATES = {
  "a.ts": `export const start: Record<string, "open" | "paid"> = { state: "open" };`,
  "b.ts": `export const end: Record<string, "open" | "paid"> = { state: "paid" };`,
  "order.ts": `export declare const current: { state: "open" | "paid" };`,
};
const OPEN_TYPES = {
  "a.ts": "export interface Titled { title: string; [key: string]: any }",
  "b.ts": `export class Page implements Record<string, string> { [key: string]: string; title = "a"; }`,
};
const EXTENDS_IMPORT = `import type { Fields } from "fields";
  interface Pin extends Fields { label: string }
  type Graph<Data extends Record<string, unknown>> = Data[]; export type Board = Graph<Pin>;`;
const withStates = (code) => ({
  ...STATES,
  "main.ts": `import { start } from "./a"; import { end } from "./b"; import { current } from "./order";\n${code}`,
});
const withOpenTypes = (code) => ({
  ...OPEN_TYPES,
  "main.ts": `import type { Titled } from "./a"; import { Page } from "./b";\n${code}`,
});
const exhaust = (state) =>
  `if (${state} === start.state) return 1; if (${state} === end.state) return 2; return ${state}.length;`;

/** The names of the files that change, if the promise holds. */
async function fixApart(files, config = plugin.configs.strict, leeway = {}) {
  const folder = createProject(parent, files);
  const fixed = { ...files };
  for (const name of ["a.ts", "b.ts", "c.ts"].filter((each) => each in files)) {
    parser.clearCaches();
    const [{ output }] = await createESLint(folder, config, { fix: true }).lintFiles(name);
    fixed[name] = output ?? files[name];
  }
  expect(findBrokenPromises(folder, files, fixed, { changesExports: true, ...leeway })).toEqual([]);
  return Object.keys(files).filter((name) => fixed[name] !== files[name]);
}

it.each([
  ["a parameter's member", withStates(`export function rank(order: typeof current) { ${exhaust("order.state")} }`)],
  ["an import's member", withStates(`export function rank(): number { ${exhaust("current.state")} }`)],
  ["a field", withStates(`export class Order { state = current.state; rank(): number { ${exhaust("this.state")} } }`)],
  [
    "two switches",
    withStates(`export function rank(state: "open" | "paid"): number {
      switch (state) { case start.state: return 1; }
      switch (state) { case end.state: return 2; }
      return state.length;
    }`),
  ],
  [
    "the results of a function",
    {
      "a.ts": "export const local: Record<string, string | number> = { port: 3000 };",
      "b.ts": "export const live: Record<string, string | number> = { port: 80 };",
      "main.ts": `import { local } from "./a"; import { live } from "./b";
        function getPort(isLocal: boolean) { if (isLocal) return local.port; return live.port; }
        const port = getPort(true);
        export const text: string = typeof port === "string" ? port.trim() : "";`,
    },
  ],
  ...Object.entries({
    "a base's type argument": `declare class Box<T> { value: T } class Middle extends Box<typeof start.state> {}
      export class Order extends Middle { isDone(): boolean { return this.value === end.state; } }`,
    "an instance's base": `declare class Box<T> { value: T } class Order extends Box<typeof start.state> {}
      export function isDone(order: Order): boolean { return order.value === end.state; }`,
    "a callback's context": `export function test(): (state: typeof start.state) => boolean {
      return (state) => { return state === end.state; }; }`,
    "a destructured union": `type Step = { kind: "open"; next: "open" } | { kind: "paid"; next: "paid" };
      export function isDone({ kind, next }: Step): boolean { if (kind === start.state) return next === end.state; return false; }`,
    "a guard before a class": `declare const step: { kind: "open"; next: "open" } | { kind: "paid"; next: "paid" };
      const { kind, next } = step; if (kind !== start.state) throw new Error();
      export class Order { static { String(next === end.state); } }`,
    "a member that no code names": `class Order { readonly state = start.state; }
      export function isDone(order: Order, key: keyof Order) { return order[key] === end.state; }`,
    "an overload": "export function get(): typeof start.state; export function get() { return end.state; }",
    "a merged namespace": `class Base { static state: typeof start.state; } export class Order extends Base {}
      export namespace Order { export const state = end.state; }`,
    "two inferred guards": `const isFirst = (state: "open" | "paid") => state === start.state;
      const isLast = (state: "open" | "paid") => state === end.state;
      export const rank = (state: "open" | "paid") => (isFirst(state) ? 1 : isLast(state) ? 2 : state.length);`,
  }).map(([name, code]) => [name, withStates(code)]),
  [
    "a guard in markup",
    {
      ...STATES,
      "main.tsx": `import { start } from "./a"; import { end } from "./b";
        declare global { namespace JSX { interface Element {} interface IntrinsicElements { p: object } } }
        type Step = { kind: "open"; next: "open" } | { kind: "paid"; next: "paid" };
        export const View = ({ kind, next }: Step) => { return <p>{kind === start.state && <p>{next === end.state}</p>}</p>; };`,
    },
  ],
  [
    "a barrel that is taken whole",
    {
      "a.ts": `${STATES["a.ts"]} void start.state;`,
      "b.ts": `${STATES["b.ts"]} void end.state;`,
      "all.ts": `export * from "./a"; export * from "./b";`,
      "main.ts": `export async function isDone() { const { start, end } = await import("./all"); return start.state === end.state; }`,
    },
  ],
  [
    "a callee's parameter",
    {
      "a.ts": `import { greet } from "./b"; const values: Record<string, any> = { port: "80" }; greet(values.port);`,
      "b.ts": `const all: Record<string, (...values: any[]) => void> = { greet: (count: number) => {} };
        export const { greet } = all;`,
    },
  ],
  [
    "a call of `super`",
    {
      "a.ts":
        "export interface Options { size: number; [key: string]: any } export class Base { constructor(options: Options) {} }",
      "b.ts": `import { Base } from "./a"; interface Size { size: number } declare const small: Size;
        const presets: Record<string, { size: number }> = { small };
        export class Small extends Base { constructor() { super(presets.small); } }`,
    },
  ],
  [
    "a generic base's constructor",
    withOpenTypes(`declare class Box<Value> { constructor(value: Value) }
      export class Site extends Box<Titled> { constructor() { super(new Page()); } }`),
  ],
  ["a class's signature", withOpenTypes("export class Site { [path: string]: Titled; home = new Page(); }")],
  ["what a generator yields", withOpenTypes("export function* list(): Generator<Titled> { yield new Page(); }")],
  [
    "the line of a suppression",
    {
      "a.ts": `export const first: Record<string, string | null> = { name: "a" };`,
      "b.ts": `export const last: Record<string, string | null> = { name: "b" };`,
      "main.ts": `import { first } from "./a"; import { last } from "./b";
        // @ts-expect-error Both are there.
        export const length = first.name.length + last.name.length;`,
    },
  ],
  [
    "the globals of a package that only they import",
    {
      "a.ts": EXTENDS_IMPORT,
      "b.ts": EXTENDS_IMPORT,
      "main.ts": "export const version = VERSION;",
      "node_modules/fields/index.d.ts": `export type Fields = Record<string, unknown>;
        declare global { const VERSION: string }`,
    },
  ],
])("lands one of two fixes that meet in %s", async (_, files) => {
  expect(await fixApart(files)).toHaveLength(1);
});

it("lands a fix only if it holds beside each of two that rule each other out", async () => {
  const files = {
    "a.ts": `export const first: Record<string, "open" | "paid"> = { state: "paid" };`,
    "b.ts": `export const second: Record<string, "open" | "paid"> = { state: "open" };`,
    "c.ts": `export const third: Record<string, "open" | "paid"> = { state: "open" };`,
    "main.ts": `import { first } from "./a"; import { second } from "./b"; import { third } from "./c";
      export const same = [second.state === third.state, first.state === third.state, first.state === second.state];`,
  };
  expect(await fixApart(files)).toEqual(["a.ts"]);
});

it("leaves to the next run the fixes that first passes bring up in two files", async () => {
  const toCopy = (name, state) => `const base: Record<string, "open" | "paid"> = { state: "${state}" }; void base.state;
    export const ${name}: Record<string, "open" | "paid"> = { ...base };`;
  const files = { ...withStates("export const same = start.state === end.state;") };
  [files["a.ts"], files["b.ts"]] = [toCopy("start", "open"), toCopy("end", "paid")];
  expect(await fixApart(files)).toEqual(["a.ts", "b.ts"]);
});

it("foresees in another file the helper that its own options name", async () => {
  const files = {
    "a.ts": `export const start: Record<string, string> = { state: "open" };`,
    "b.ts": `export const end: Record<string, string> = { state: "paid" };`,
    "check.ts": "export const check = <Wide>() => <const Value extends Wide>(value: Value): Value => value;",
    "main.ts": `import { start } from "./a"; import { end } from "./b"; export const same = start.state === end.state;`,
  };
  const options = { fixStyle: "helper", helper: { name: "check", from: "./check.ts" } };
  const config = { files: ["*.ts"], ...enable({ "no-widening-annotation": options }) };
  expect(await fixApart(files, config, { addsCode: true })).toEqual(["a.ts"]);
});

it.each([
  ["a.ts", "b.ts"],
  ["b.ts", "a.ts"],
])(
  "lands one of two fixes that meet through no name, where %s is added to a library's interface",
  async (one, other) => {
    const [added, local] = [one, other].map((name) => `./${name.replace(".ts", "")}`);
    const files = {
      [one]: STATES["a.ts"],
      [other]: STATES["b.ts"],
      "register.ts": `import "store"; import { start } from "${added}";
      declare module "store" { interface Register { state: typeof start.state } }`,
      "main.ts": `import { watch } from "store"; import { end } from "${local}"; watch(end.state);`,
      "node_modules/store/index.d.ts": `export interface Register {}
      export declare function watch<State>(
        state: State,
        ...rest: (Register extends { state: infer Own } ? Own : never) & State extends never ? [reason: string] : []
      ): void;`,
    };
    expect(await fixApart(files)).toHaveLength(1);
  },
);

it.each([
  ["an interface", "export function save(row: Row): void { log(row); }", "Row", {}],
  ["a parameter", "export function save(row: Row): void { log(row); }", "Parameters<typeof save>[0]", { fixAt: "use" }],
])(
  "foresees the fix of %s whose failing use lies outside the code that leads to ours",
  async (_, use, type, options) => {
    const toFile = (member) => `export interface Row { ${member}: string }
    declare function log(fields: Record<string, string>): void;
    ${use}
    export type Data = ${type};`;
    const files = {
      "a.ts": toFile("id"),
      "b.ts": toFile("name"),
      "main.ts": `import type * as a from "./a"; import type * as b from "./b";
      export const kind: [a.Data, b.Data] extends Record<string, string>[] ? "flat" : "nested" = "nested";`,
    };
    expect(await fixApart(files, enable({ "no-index-signature-mismatch": options }))).toEqual(["a.ts", "b.ts"]);
  },
);
