// What Angular's compiler reads beyond TypeScript's. `tests/package/frameworks.test.js` runs the real one.
import { afterAll, expect, it } from "vitest";
import { lintProject, RECOMMENDED } from "../../support/lint.js";
import { COMPILER_OPTIONS, createProject, readFiles, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);
const CORE = `declare module "@angular/core" {
  export function Component(options: Record<string, unknown>): ClassDecorator;
  export function Injectable(): ClassDecorator;
  export function Input(): PropertyDecorator;
  export function input<Value>(value: Value): () => Value;
  export function forwardRef(get: () => unknown): object;
  export function forRoot(routes: unknown): object;
}`;

async function fix(code, files) {
  const folder = createProject(parent, {
    "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, experimentalDecorators: true } },
    "core.d.ts": CORE,
    "main.ts": `import { Component, forRoot, Injectable, Input, input } from "@angular/core";\n${code}`,
    ...files,
  });
  const left = await lintProject(folder, RECOMMENDED, { fix: true, patterns: ["main.ts"] });
  return { left: left.map(({ message }) => message), output: readFiles(folder, ["main.ts"])["main.ts"] };
}

const LABELS = `labels: Record<string, string> = { ok: "Fine" };`;
const toBadge = (options, member = `private ${LABELS}`) =>
  `@Component({ ${options} }) export class Badge { ${member} }`;

it.each([
  ["its template names", toBadge(`template: "{{ labels[status] }}"`)],
  ["a template in a constant names", `const VIEW = "{{ labels[status] }}"; ${toBadge("template: VIEW")}`],
  ["a template's file names", toBadge(`templateUrl: "./named.html"`)],
  ["a template that cannot be read may name", toBadge(`templateUrl: "./absent.html"`)],
  ["a host binding names", toBadge(`host: { "[title]": "labels[status]" }`)],
  ["is listed as an input", toBadge(`inputs: ["labels"]`)],
  ["is decorated", toBadge(`template: ""`, `@Input() private ${LABELS}`)],
  ["is a signal input", `const ${LABELS} ${toBadge(`template: ""`, "private all = input(labels);")}`],
  [
    "is a service's, which the template reads in brackets",
    `class Texts { private ${LABELS} } ${toBadge(`template: "{{ texts['labels'][status] }}"`, "texts = new Texts();")}`,
  ],
])("only suggests for a private member that %s", async (_, code) => {
  const { left } = await fix(code, { "named.html": "{{ this['labels'][status] }}" });
  expect(left).toEqual([expect.stringContaining("the template of main.ts")]);
});

it("fixes a private member that its template does not name", async () => {
  const { output } = await fix(toBadge(`templateUrl: "./badge.html"`), { "badge.html": "{{ title }}" });
  expect(output).toContain("satisfies");
});

const NAMES = `names: Record<string, string> = { tag: "x-badge" };`;

it.each([
  ["is destructured", `const ${NAMES} const { tag } = names;`, "selector: tag"],
  [
    "comes from a call",
    `function get() { return { tag: "x-badge" }; } const names: Record<string, string> = get();`,
    "selector: names.tag",
  ],
  ["is the receiver of `concat`", `const ${NAMES}`, `selector: names.tag.concat("s")`],
  ["is an argument of `concat`", `const ${NAMES}`, `selector: "a, ".concat(names.tag)`],
  ["is a static member", `class Tags { static ${NAMES} }`, `selector: Tags["names"].tag`],
  ["is destructured from a class", `class Tags { static ${NAMES} } const { names } = Tags;`, "selector: names.tag"],
  ["transforms an input", `const ${NAMES}`, "transform: names.tag"],
  [
    "is behind `forwardRef` by another name",
    `import { forwardRef as later } from "@angular/core"; const ${NAMES}`,
    "imports: [later(() => names.tag)]",
  ],
  ["is a provider's class", `const ${NAMES}`, "providers: [{ provide: 1, useClass: names.tag }]"],
  [
    "goes to a function of the project that a library's type describes",
    `const ${NAMES} const tags: Pick<typeof import("@angular/core"), "forRoot"> = { forRoot: (tag) => [tag] };`,
    "host: tags.forRoot(names.tag)",
  ],
])("only suggests for a value in a decorator that %s", async (_, declaration, options) => {
  const { left } = await fix(`${declaration}\n${toBadge(options, "")}`);
  expect(left).toEqual([expect.stringContaining("Angular evaluates it")]);
});

it("fixes a value that a decorator only hands to a library", async () => {
  const { output } = await fix(`const ${NAMES}\n${toBadge("imports: [forRoot(names.tag)]", "")}`);
  expect(output).toContain("satisfies");
});

it("only suggests for a value that a decorator gets from a module in a barrel", async () => {
  const { left } = await fix(`const ${NAMES} export const role = names.tag;`, {
    "barrel.ts": `export * as host from "./main";`,
    "badge.ts": `import { Component } from "@angular/core"; import * as all from "./barrel";
      ${toBadge("host: { ...all.host }", "")}`,
  });
  expect(left).toEqual([expect.stringContaining("Angular evaluates it")]);
});

it("only suggests for a type that an input's transform takes, also where another file has that", async () => {
  const { left } = await fix(
    `const ${LABELS} export const OPTIONS: object = { "transform": (value: { all: typeof labels }) => value.all.ok };`,
    {
      "badge.ts": `import { Component } from "@angular/core"; import { OPTIONS } from "./main";
        ${toBadge("inputs: [OPTIONS]", "")}`,
    },
  );
  expect(left).toContainEqual(expect.stringContaining("the template of badge.ts"));
});

it("leaves an injected parameter its type", async () => {
  const { output } = await fix(`@Injectable() export class Config { url = "/api"; }
    declare function track(fields: Record<string, unknown>): void;
    @Injectable() export class Analytics { constructor(config: Config) { track(config); } }`);
  expect(output).toContain("constructor(config: Config) { track(config satisfies Config as Pick<");
});

it("only suggests for a change of a global, which any template may read", async () => {
  const { left } = await fix(`class Chip { ${LABELS} } declare global { interface Tags { "x-chip": Chip } }
    ${toBadge(`template: "<x-chip #chip />{{ chip.labels[status] }}"`, "")}`);
  expect(left).toEqual([expect.stringContaining("the template of main.ts")]);
});

it("only suggests for a change of a pipe that is declared in its compiled form", async () => {
  const { left } = await fix(`export const ${LABELS}
    export declare class LabelPipe { transform(): typeof labels; static ɵpipe: unknown }`);
  expect(left).toEqual([expect.stringContaining("the template of main.ts")]);
});

const CHART = {
  "chart.ts": `export type Size = "small" | "large"; export type Fields = Record<string, unknown>;
    export declare const size: Size; export class Chart {}`,
  "other.ts": `import { size, Size } from "./chart"; export const last: Size = size;`,
};
const DEFERS = `imports: [Chart], template: "@defer { <x-chart /> }"`;

it("marks a new import as a type's, although the project does not", async () => {
  const code = `import { Chart, size } from "./chart";
    const heights: Record<string, number> = { small: 1, large: 2 };
    ${toBadge(DEFERS, "height = heights[size];")}`;
  expect((await fix(code, CHART)).output).toContain("{ Chart, size, type Size }");
});

it.each([
  ["Fields", 1],
  ["type Fields", 0],
])("removes the import of `%s` only if that is marked as a type's", async (name, count) => {
  const code = `import { Chart, ${name} } from "./chart";
    interface Row { id: string }
    declare function log(fields: Record<string, unknown>): void;
    export const save = (row: Row) => log(row as unknown as Fields);
    ${toBadge(DEFERS, "")}`;
  expect((await fix(code, CHART)).output.match(/Fields }/g) ?? []).toHaveLength(count);
});

it("only suggests for a change of a guard that a directive inherits", async () => {
  const { left } = await fix(`const ${LABELS}
    class Base { static ngTemplateContextGuard(_: unknown, context: unknown): context is typeof labels { return true; } }
    @Component({ template: "" }) export class Badge extends Base {}`);
  expect(left).toEqual([expect.stringContaining("the template of main.ts")]);
});
