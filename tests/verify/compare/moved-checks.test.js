// A rewrite may move a check to a place where the compiler does not make it, or does not report it.
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { createProject, readFiles, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);
const RULES = enable({
  "no-widening-annotation": { closedTypes: "always" },
  "no-unchecked-assertion": true,
  "no-index-signature-mismatch": true,
  "no-redundant-class-index-signature": true,
});

async function fix(main, others = {}, name = "main.ts") {
  const folder = createProject(parent, { [name]: main, ...others }, { skipLibCheck: true });
  await lintProject(folder, { files: ["*.{ts,tsx}"], ...RULES }, { fix: true });
  return readFiles(folder, [name])[name];
}

async function isFixed(main, ...rest) {
  return (await fix(main, ...rest)) !== main;
}

const JOB = "interface Job { id: number; state?: 'new' | 'done'; retry: () => number }";

it.each([
  ["an annotation", "function retry()RESULT { return job.id; } const job: Job = { id: 1, state: 'new', retry };"],
  ["an assertion", "function retry()RESULT { return job.id; } const job = { id: 1, retry } as Job;"],
  [
    "an assertion in a result",
    "function retry()RESULT { return make().id; } function make() { return { id: 1, retry } as Job; }",
  ],
  [
    "an annotation over an instance",
    `class Runner { retry()RESULT { return all.job.id; } id = 1 } const runner: Runner = new Runner();
    const all: Record<string, Job> = { job: runner };`,
  ],
])("keeps %s whose value has a function that is inferred from it", async (_, code) => {
  expect(await isFixed(`${JOB} ${code.replace("RESULT", "")}`)).toBe(false);
  expect(await isFixed(`${JOB} ${code.replace("RESULT", ": number")}`)).toBe(true);
});

it("fixes a table that a member without a result reads", async () => {
  const main = `function help() { void Object.keys(commands); }
    const commands: Record<string, () => void> = { help }; commands.help();`;
  expect(await isFixed(main)).toBe(true);
});

const QUERY = "export interface Query { [key: string]: string; page: string }";
const SEND = "export declare function send(query: Record<string, string>): void;";
const GRID = "export type Grid<Row extends Record<string, string>> = Row[];";

it.each([
  ["an argument", `${SEND} export const run = (query: Query) => send(query);`],
  ["a type argument", `${GRID} export type Rows = Grid<Query>;`],
])("removes a signature whose check %s takes over", async (_, use) => {
  expect(await isFixed(`${QUERY} ${use}`)).toBe(true);
});

it.each([
  [
    "has another overload",
    `${SEND} export declare function send(query: object): void; export const run = (query: Query) => send(query);`,
  ],
  ["overrides a member", `${SEND} export const run = (query: Query) => send({ ...query, page: "1" });`],
  ["leaves a member out", `${SEND} export const run = (query: Omit<Query, "page">) => send(query);`],
  [
    "also takes a looser dictionary",
    `${SEND.replace("string>", "string> | Record<string, string | Date>")} export const run = (query: Query) => send(query);`,
  ],
  ["is a cast", "export const run = (query: Query) => query as Record<string, string>;"],
  ["is suppressed", `${GRID}\n// @ts-ignore\nexport type Rows = Grid<Query>;`],
  ["is in a declaration file", GRID, { "rows.d.ts": `import { Grid, Query } from "./main"; type Rows = Grid<Query>;` }],
])("keeps a signature whose only use %s", async (_, use, others) => {
  expect(await isFixed(`${QUERY} ${use}`, others)).toBe(false);
});

it("keeps a signature that checks a generic member", async () => {
  const main = `interface Query<Page extends string> { [key: string]: string; page: Page }
    ${GRID} export type Rows = Grid<Query<"first">>;`;
  expect(await isFixed(main)).toBe(false);
});

it.each([
  ["", true],
  ["// @ts-ignore", false],
])("judges a class's signature under `%s`", async (comment, expected) => {
  const main = `interface Counts { [key: string]: number }\n${comment}\nexport class Tally implements Counts {
    [key: string]: number;\n constructor(public hits: number) {} }`;
  expect(await isFixed(main)).toBe(expected);
});

const PRESETS = `const presets: Record<string, { name: string; tries?: number }> = { quick: { name: "a" } };
  const other = { name: "b", tries: 1 };`;
const LOAD = "export function load() { return presets.quick; }";
const STORE = "class Store { load() { return presets.quick; } }";

it.each([
  ["a function", LOAD, "export const mock: typeof load = () => other;"],
  ["a function in a variable", LOAD, "let current = load; current = () => other;"],
  ["a module", LOAD, `export const mock: typeof import("./main") = { load: () => other, mock: null! };`],
  ["an instance", STORE, "function run(store = new Store()) {} run({ load: () => other });"],
  ["a class", STORE, "const Mock: typeof Store = class { load() { return other; } };"],
  [
    "a field's class",
    "class Store { all: Record<string, { name: string; tries?: number }> = { quick: { name: 'a' } }; } new Store().all.quick;",
    "let store = new Store(); store = { all: { quick: other } };",
  ],
])("keeps an annotation whose optional member checks a mock through the type of %s", async (kind, holder, mock) => {
  const code = `${kind === "a field's class" ? PRESETS.split("\n")[1] : PRESETS} ${holder}`;
  expect(await isFixed(`${code} ${mock}`)).toBe(false);
  expect(await isFixed(code)).toBe(true);
});

const LOOSER = "[Value] extends [string] ? unknown : number";
const TWO_WAYS = (result) => `declare function Link(props: { to: string; size?: unknown }): ${result};
  declare function Link(props: { to: string | number; size?: number }): ${result};`;

it.each([
  ["a tag's overload", TWO_WAYS("JSX.Element"), "<Link to={VALUE} size={1} />"],
  ["a call's overload", TWO_WAYS("void"), "Link({ to: VALUE, size: 1, ...{} })"],
  [
    "a generic tag",
    `declare function Link<Value>(props: { to: Value; size: ${LOOSER} }): JSX.Element;`,
    "<Link to={VALUE} size={1} />",
  ],
  [
    "a template",
    `declare function link<Value>(texts: TemplateStringsArray, to: Value, size: ${LOOSER}): void;`,
    "link`${VALUE}${1}`",
  ],
  ["a pair", `declare function link<Value>(pair: [Value, ${LOOSER}]): void;`, "link([VALUE, 1])"],
  [
    "a literal with a spread",
    `declare function link<Value>(props: { to: Value; size: ${LOOSER} }): void;`,
    "link({ to: VALUE, ...{ size: 1 } })",
  ],
])("keeps an annotation by which %s checks another value", async (_, callee, use) => {
  const toCode = (value) => `declare global { namespace JSX { interface Element {} } } ${callee}
    const links: Record<string, string | number> = { home: "/" }; void links.home; ${use.replace("VALUE", value)};`;
  expect(await isFixed(toCode("links.home"), {}, "main.tsx")).toBe(false);
  expect(await isFixed(toCode("Date.now()"), {}, "main.tsx")).toBe(true);
});

it.each([
  ["`never`", "declare function send(token: string): void; send(tokens.guest!);"],
  [
    "comparable with anything once it is awaited",
    `export const isAdmin = (await Promise.resolve(tokens.guest)) === "admin";`,
  ],
  [
    "comparable with anything in an assignment",
    `let token: string | null; export const isAdmin = (token = tokens.guest) === "admin";`,
  ],
])("keeps an annotation without which a `null` would be %s", async (_, use) => {
  const toCode = (value) => `const tokens: Record<string, string | null> = { guest: ${value} }; ${use}`;
  expect(await isFixed(toCode("null"))).toBe(false);
  expect(await isFixed(toCode("String(1)"))).toBe(true);
});

it.each([
  ["load", true],
  ["[`${String(1)}/load`]", false],
])("judges the signature of a class with the member %s", async (name, expected) => {
  const main = `interface Handlers { [name: string]: (id: number) => void }
    export class Api implements Handlers { [name: string]: (id: number) => void; start(id: number) {} ${name}(id: number) {} }`;
  expect(await isFixed(main)).toBe(expected);
});

it.each(["[{ id: 'root' }, USER]", "[cached ?? USER]", "[...[{ id: 'root' }], USER]"])(
  "keeps the asserted type of a literal with an `any` in %s",
  async (list) => {
    const main = `interface User { id: string } declare const json: any; declare const cached: User | undefined;
      export const users: User[] = ${list.replace("USER", "({ id: json.id } as User)")};`;
    expect(await fix(main)).toContain("as User");
    expect(await isFixed(main.replace("json.id", "String(1)"))).toBe(true);
  },
);

it.each([
  ["a member", "options: { body: BODY; as: AS }", `send({ body: row, as: "json" })`],
  ["a call with a type argument", "body: BODY, as: AS", `send<void>(row, "json")`],
])("makes no alias that would fit another overload as %s", async (_, parameters, call) => {
  const declare = (body, as) =>
    `declare function send<Result>(${parameters.replace("BODY", body).replace("AS", as)}): Result;`;
  const toCode = (body) => `interface Row { id: string } declare function log(row: Record<string, unknown>): void;
    ${declare("Row", '"json"')} ${declare(body, '"form"')} export const run = (row: Row) => { log(row as any); ${call}; };`;
  expect(await fix(toCode("Record<string, string>"))).toContain("interface Row");
  expect(await fix(toCode("number"))).toContain("type Row");
});

it.each([
  ["any", false],
  ["string", true],
])("judges a table of tokens whose entry has the type argument `%s`", async (type, expected) => {
  const main = `interface Token<in out Value> { name: string } declare const given: Token<${type}>;
    const tokens: Record<string, Token<string>> = { given }; export const token: Token<string> = tokens.given;`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["a", false],
  ["b", true],
])("judges a member that comes to be `%s`, where another overload takes only `a`", async (kind, expected) => {
  const main = `declare function set(entry: { kind: string; value: string }): void;
    declare function set(entry: { kind: "a"; value: number }): void;
    const kinds: Record<string, "a" | "b"> = { first: "${kind}" }; set({ kind: kinds.first, value: "text" });`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["(text: string) => void", "help(): void", "help() {}", false],
  ["() => Promise<object>", "help(): Promise<any>", "async help() { return {}; }", false],
  ["{ width: number; title?: string }", "help: { width: number }", "help = { width: 1 }", false],
  ["() => Promise<object>", "help(): Promise<Date>", "async help() { return new Date(); }", true],
  ["(...values: any[]) => unknown", "help(): void", "help() {}", true],
])("judges a class's signature of `%s` beside a named `%s`", async (entry, named, member, expected) => {
  const main = `interface Commands { [name: string]: ${entry}; ${named} }
    export class Shell implements Commands { [name: string]: ${entry}; ${member} }`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["{ width: number }", false],
  ["{ width: number; title?: string }", true],
])("judges a signature with an optional member, whose use asks for `%s`", async (entry, expected) => {
  const main = `interface Columns { [name: string]: { width: number; title?: string }; id: { width: number } }
    declare function draw(columns: Record<string, ${entry}>): void; export const run = (all: Columns) => draw(all);`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["[key: `data-${string}`]: string", false],
  ["", true],
])("judges a base with a catch-all and `%s`", async (signature, expected) => {
  const main = `interface Attributes { [key: string]: unknown; ${signature} } interface Pin extends Attributes { "data-id": string }
    declare function log(fields: Record<string, unknown>): void; export const run = (pin: Pin) => log(pin);`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["number", false],
  ["'a'", true],
])("judges an interface that redeclares its base's text as `%s`", async (type, isAlias) => {
  const main = `interface Entity { id: string } interface Row extends Entity { id: ${type} }
    declare function log(row: Record<string, unknown>): void; export const run = (row: Row) => log(row);`;
  expect((await fix(main)).includes("type Row")).toBe(isAlias);
});

it.each([
  ["the result of an assignment", "let last: User; export const user: { id: string } = (last = USER);"],
  ["a spread list", "declare function save(...users: { id: string }[]): void; save(...[USER]);"],
  ["a loop's variable", "let user: { id: string }; for (user of [USER]) void user;"],
  [
    "an intersection",
    "declare function save(all: { first: User } & Record<string, { id: string }>): void; save({ first: USER });",
  ],
])("keeps the asserted type of a literal with an `any` that is checked through %s", async (_, use) => {
  const main = `interface User { id: string } declare const json: any; ${use.replace("USER", "{ id: json.id } as User")}`;
  expect(await fix(main)).toContain("as User");
});

it("keeps an assertion whose error would move under a suppression", async () => {
  const main = `interface Totals { count: number } declare const old: {};
    const totals = {\n// @ts-expect-error\ncount: Number(old.count),\n} as Totals; void totals;`;
  expect(await fix(main)).toContain("as Totals");
});

it.each([
  ['"80"', false],
  ["80", true],
])("judges a table of numbers with the entry %s, in a file that is not checked", async (entry, expected) => {
  const main = `// @ts-nocheck\nexport const ports: Record<string, number> = { http: ${entry} };`;
  const user = `import { ports } from "./main"; export const text = String(ports.http);`;
  expect(await isFixed(main, { "user.ts": user })).toBe(expected);
});

it.each([
  ["// @ts-expect-error It is untyped.\n run(code) {}", false],
  ["run() {\n // @ts-expect-error It is untyped.\n return void missing; }", true],
])("maps a clause beside %j only if an inherited member would still be reported", async (member, expected) => {
  const main = `interface Commands { [name: string]: () => void } class Base { stop() {} }
    export class Shell extends Base implements Commands {\n [name: string]: () => void;\n ${member} }`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["Own extends Base, Base", false],
  ["Own, Base", true],
])("gives <%s> a type that omits a member only if that checks no other", async (parameters, expected) => {
  const main = `interface Style { size: number; label?: string }
    const styles: Record<string, Style> = { small: { size: 1 } }; export const { size } = styles.small;
    type Both<${parameters}> = true; export type Check = Both<{ size: number; label: string }, typeof styles.small>;`;
  expect(await isFixed(main)).toBe(expected);
});

it("takes no call for a guess only because another call on its argument fails", async () => {
  const main = `interface Row { id: string } declare function log(fields: Record<string, unknown>): void;
    declare function parse(value: Record<string, unknown>): any[]; declare function parse(value: object): string[];
    export function read(row: Row) { log(row); const names: string[] = parse(row); }`;
  const fixed = await fix(main);
  expect(fixed).not.toBe(main);
  expect(fixed).toContain("interface Row");
});

it.each([
  ["list.fill(...pair)", false],
  ["void list.length", true],
])("fixes the table behind a list before `%s` only if that checks no value", async (use, expected) => {
  const main = `interface Style { size: number; label?: string }
    const styles: Record<string, Style> = { small: { size: 1 } }; const list = [styles.small];
    declare const pair: [{ size: number; label: string }, number]; ${use}; export {};`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["", false],
  ["export {};", true],
])("declares an alias in a declaration file that ends in %j only if that exports none", async (end, expected) => {
  const main = `import type { Commands } from "./commands";
    export declare class Shell implements Commands { [name: string]: () => void; start(): void } ${end}`;
  const commands = "export interface Commands { [name: string]: () => void; start(): void }";
  expect(await isFixed(main, { "commands.ts": commands }, "main.d.ts")).toBe(expected);
});

it.each([
  `({ low: "a", high: "b" } as Record<Level, string>)[level]`,
  `{ const { low = "a" } = { ...colors } as Colors; return low; }`,
  `{ for (const { low = "a" } of [{ ...colors } as Colors]) return low; }`,
])("leaves no bare literal to take apart in `%s`", async (body) => {
  const main = `type Level = "low" | "high"; interface Colors { low?: string; high: string }
    export const pick = (level: Level, colors: Colors) => ${body};`;
  expect(await fix(main)).toMatch(/ as (?:Colors|Record)/);
});

it("turns no empty interface into `{}`", async () => {
  const main = `interface Meta {} declare function log(fields: Record<string, unknown>): void;
    export const keep = (meta: Meta) => log(meta as unknown as Record<string, unknown>);`;
  expect(await fix(main)).toContain("interface Meta");
});

it.each([
  ["Kind extends 'raw' ? any : string", false],
  ["Kind extends 'raw' ? 'a' : string", true],
])("narrows the type argument of a member `%s` only if that loses no check", async (result, expected) => {
  const main = `interface Field<Kind> { kind: Kind; get(): ${result} } declare const raw: Field<"raw">;
    const fields: Record<string, Field<string>> = { raw }; export const { kind } = fields.raw;`;
  expect(await isFixed(main)).toBe(expected);
});

it("keeps a generic value `Readonly` in a union", async () => {
  const main = `export function get<Item extends object>(item: Item) {
    const items: Record<string, Readonly<Item> | undefined> = { first: item }; return items.first; }`;
  expect(await isFixed(main)).toBe(false);
});

it.each([
  ["", true],
  ["declare function log(fields: object): void;", false],
])("removes the signature of an intersection beside %j only if a use checks its members", async (overload, is) => {
  const main = `interface Pin { label: string } declare function log(fields: Record<string, string | null>): void; ${overload}
    export function keep(pin: Pin & Record<string, string | null>) { log(pin); }`;
  expect(await isFixed(main)).toBe(is);
});

it.each([
  ["string", false],
  ["unknown", true],
])("removes a signature for symbols of `%s` only if it checks nothing", async (type, expected) => {
  const main = `interface Row { [key: string]: ${type}; [key: symbol]: ${type}; id: string }
    declare function log(fields: Record<string, ${type}>): void; export const keep = (row: Row) => log(row);`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["{name} ", false],
  ["{name}\n", true],
])("removes a suppression in markup after %j only if no space goes with it", async (before, expected) => {
  const main = `interface Row { id: string } declare function Box(props: { data: Record<string, unknown> }): any;
    export const show = (row: Row, name: string) => <Box data={{}}>\n${before}{/* @ts-expect-error */}\n<Box data={row} /></Box>;`;
  const tsconfig = { compilerOptions: { strict: true, jsx: "preserve", types: [] } };
  expect(await isFixed(main, { "tsconfig.json": tsconfig }, "main.tsx")).toBe(expected);
});

it.each([
  [
    "keeps",
    "declare function field(value: undefined, context: ClassFieldDecoratorContext<unknown, Record<string, unknown>>): void;",
    "interface Row",
  ],
  ["converts", "", "type Row"],
])("%s an interface by whether a decorator would take another overload", async (_, overload, expected) => {
  const main = `interface Row { id: string }
    ${overload}
    declare function field(value: undefined, context: ClassFieldDecoratorContext<{ key: number }, Row>): void;
    export class Table { key = 1; @field row!: Row; }
    export const toFields = (row: Row): Record<string, unknown> => row;`;
  expect(await fix(main)).toContain(expected);
});

const PATCH = "type Patch<T> = { [K in keyof T]?: T[K] extends Record<string, unknown> ? Patch<T[K]> : T[K] };";

it.each([
  [
    "a mapped type",
    `${PATCH} interface Page { row: Row } declare function save(patch: Patch<Page>): void;`,
    "interface Row",
  ],
  [
    "a deep mapped type",
    `${PATCH} type Box<T> = { inner: T }; interface Page { all: Box<Box<Box<Box<Row>>>> } declare function save(patch: Patch<Page>): void;`,
    "interface Row",
  ],
  [
    "a type literal",
    `type Input<T extends Page> = { row: T["row"] extends Record<string, unknown> ? unknown : T["row"] };
    interface Page { row: Row } declare function save(input: Input<Page>): void;`,
    "interface Row",
  ],
  [
    "no type",
    `type Plain<T> = { [K in keyof T]: T[K] extends Date ? string : T[K] };
    interface Page { row: Row } declare function save(page: Plain<Page>): void;`,
    "type Row",
  ],
])("converts an interface by whether it sends %s down another branch", async (_, code, expected) => {
  const main = `interface Row { id: string } export const toFields = (row: Row): Record<string, unknown> => row; ${code}`;
  expect(await fix(main)).toContain(expected);
});

it.each(["undefined", "never"])("keeps `readonly` on an optional member that is written as `%s`", async (type) => {
  const toTable = (modifier) => `type Done = { ${modifier} error?: ${type}; size: number };
    const jobs: Record<string, Done> = { build: { error: undefined, size: 1 } }; export const { size } = jobs.build;`;
  expect(await fix(toTable("readonly"))).not.toContain("} satisfies");
  expect(await fix(toTable(""))).toContain("} satisfies");
});

it.each([
  ["string", true],
  ["1 | 2", false],
])("converts an interface only if its bases agree: one has a `string`, and one a `%s`", async (type, expected) => {
  const main = `interface Named { id: string } interface Keyed { id: ${type} } interface Row extends Named, Keyed { size: number }
    export const toFields = (row: Row): Record<string, unknown> => row;`;
  expect((await fix(main)).includes("type Row")).toBe(expected);
});

it.each([
  ["string[] | readonly string[]", "string[]", false],
  ["Set<string> | ReadonlySet<string>", "Set<string>", false],
  ["Record<string, 1> | Readonly<Record<string, 1>>", "Record<string, 1>", false],
  ["string[] | any[]", "any[]", false],
  ["string[] | Set<string>", "string[]", true],
  ["{ id: string } | { id: number }", "{ id: string }", true],
])("narrows `%s` to `%s` only if the other option did not check it", async (options, type, expected) => {
  const main = `declare const value: ${type}; const table: Record<string, ${options}> = { value }; void table.value;`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["{ id: string }", "Readonly<{ id: string }>", "{ ...value, size: 1 }", false],
  ["Record<string, number>", "{ size: number }", "{ ...value, size: 1 }", false],
  ["{ id: string }", "Readonly<T> | T", "value", false],
  ["string[]", "readonly string[] | T", "value", false],
  ["{ id: string }", "T | undefined", "value", true],
  ["{ id: string }", "{ id: string; size: number }", "{ ...value, size: 1 }", true],
])("judges a value of a `T extends %s`, under `%s`, by that bound", async (bound, type, entry, expected) => {
  const main = `export function keep<T extends ${bound}>(value: T): void {
    const table: Record<string, ${type}> = { first: ${entry} }; void table.first;
  }`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  ["{ id: number; readonly toString: () => string }", "{ id: 1 }", false],
  ["{ (): void; prototype: unknown }", "() => {}", false],
  ["{ id: number; toString(): string }", "{ id: 1 }", true],
])("compares a `%s` with the member that the value has without declaring it", async (type, value, expected) => {
  const main = `const value = ${value}; const table: Record<string, ${type}> = { value }; void table.value;`;
  expect(await isFixed(main)).toBe(expected);
});

it("fixes an export that a deferred import reads", async () => {
  const main = "export const sizes: Record<string, number> = { small: 1 };";
  const user = `export const load = async () => (await import.defer("./main")).sizes.small;`;
  expect(await isFixed(main, { "user.ts": user })).toBe(true);
});

it.each([
  ["row: T extends Record<string, unknown> ? any : T", false],
  ["this: T extends Record<string, unknown> ? T : Readonly<T>", false],
  ["row: T", true],
])("converts an interface only if a callback is given as much: `%s`", async (parameter, expected) => {
  const main = `interface Row { id: string } export const toFields = (row: Row): Record<string, unknown> => row;
    declare function watch<T>(value: T, listener: (${parameter}) => void): void;
    declare function touch(): void;
    export const start = (row: Row) => watch(row, touch);`;
  expect((await fix(main)).includes("type Row")).toBe(expected);
});

it.each([
  "(() => void) & { key?: T extends { small: unknown } ? any : string }",
  "T extends { small: unknown } ? (...values: any[]) => void : () => void",
  "T extends { small: unknown } ? (() => void) | undefined : () => void",
])("keeps a table by which a callback of the type `%s` is checked", async (type) => {
  const main = `const sizes: Record<string, number> = { small: 1 }; void sizes.small;
    declare function watch<T>(value: T, listener: ${type}): void;
    declare function touch(): void;
    watch(sizes, touch);`;
  expect(await isFixed(main)).toBe(false);
});

it.each([
  ["key: keyof T", false],
  ["name: string", false],
  ["sample: T", true],
])(
  "rewrites a generic interface with `%s`, or its parameter, only if calls still infer from it",
  async (member, expected) => {
    const main = `interface Column<T> { ${member} }
    declare function log(fields: Record<string, unknown>): void;
    export function show<T>(column: Column<T>, row: T): T { log(column); return row; }`;
    expect(/type Column|column: Pick/.test(await fix(main))).toBe(expected);
  },
);

const LOG = "declare function log(fields: Record<string, unknown>): void;";

it.each([
  ["url: '/tags'", false],
  ["url: '/tags', initial: ['a']", true],
])("fixes the entry { %s } only if a call still infers its result from it", async (entry, expected) => {
  const main = `interface Request<T> { url: string; initial?: T }
    declare function send<T>(request: Request<T>): T;
    const requests: Record<string, Request<string[]>> = { tags: { ${entry} } };
    export const tags: string[] = send(requests.tags);`;
  expect(await isFixed(main)).toBe(expected);
});

it.each([
  [
    "an entry that is the option without a type parameter",
    `type Outcome<T> = { ok: true; value: T } | { ok: false };
    declare function orElse<T>(outcome: Outcome<T>, fallback: T): void;
    const outcomes: Record<string, Outcome<number>> = { missing: { ok: false } };
    orElse(outcomes.missing, 1);`,
  ],
  [
    "a token in a list",
    `interface Token<T> { name: string }
    declare function provide<T>(tokens: Token<T>[], value: T): void;
    const ports: Record<string, Token<number>> = { http: { name: "http" } };
    provide([ports.http], 80);`,
  ],
])("keeps the annotation of %s, from which a call infers", async (_, main) => {
  expect(await isFixed(main)).toBe(false);
});

it.each([
  "interface Column<T> { key: keyof T } export const columns: Column<{ id: 1 }>[] = []; columns.forEach(log);",
  "interface Column<T> { key: keyof T } export function show<T>(columns: Array<Column<T>>) { columns.forEach(log); }",
  "interface Id<in out T> { kind: T } interface UserId extends Id<'user'> {} export function load(id: UserId) { log(id); }",
  "type Key<T> = keyof T & string; interface Column<T> { key: Key<T> } export function show<T>(column: Column<T>) { log(column); }",
  "interface Column<T> { key: keyof T } type Graph<D extends Record<string, unknown>> = { nodes: D[] }; export type Board<T> = Graph<Column<T>>;",
  "interface Link<T> { next?: Link<T> } export function show<T>(link: Link<T>) { log(link); }",
])("keeps a written type whose members do not tell its type arguments: %s", async (code) => {
  expect(await fix(LOG + code)).not.toMatch(/type (Column|UserId|Link)|(: |Array<|Graph<)Pick/);
});

const KEY = `${LOG} interface Row { id: string } type Key<T> = T extends Record<string, unknown> ? string : keyof T;
  export function show(row: Row) { log(row as unknown as Record<string, unknown>); }`;

it.each([
  [
    `declare function pluck<T, K extends Key<T>>(value: T, key: K): void; export const id = (row: Row) => pluck(row, "id");`,
    false,
  ],
  [`declare function watch<T, K extends Key<T>>(): void; watch<Row, "id">();`, false],
  [
    `interface Column<T, K extends Key<T>> { title: string } export const column: Column<Row, "id"> = { title: "" };`,
    false,
  ],
  [
    `declare function pluck<T, K extends keyof T>(value: T, key: K): void; export const id = (row: Row) => pluck(row, "id");`,
    true,
  ],
])("makes an interface an alias only if no constraint changes its branch: %s", async (use, expected) => {
  expect((await fix(KEY + use)).includes("type Row")).toBe(expected);
});

it("does not spell out the alias that a cast names", async () => {
  const main = `import type { Circle, Shape, Square } from "./shapes";
    type Json = string | number | { [key: string]: Json };
    export const read = (column: Json) => column as unknown as Shape;
    export type Both = [Circle, Square];`;
  const shapes = `// @generated
    export interface Circle { radius: number } export interface Square { side: number } export type Shape = Circle | Square;`;
  expect(await fix(main, { "shapes.ts": shapes })).not.toContain("Pick<Circle");
});

it.each([
  [
    "an unrelated alias",
    `type Errors<T> = Record<keyof T, string>; interface Labels { [name: string]: string }
    export class English implements Labels { [name: string]: string; hello = "Hello" }`,
    "implements Pick<Labels, keyof English>",
  ],
  [
    "an alias that no member tests",
    `type Loose<T, U> = Record<keyof T, U | string>; interface Scores { total: number; [name: string]: number }
    export class Board implements Scores { [name: string]: number; total = 0 }`,
    "implements Pick<Scores, keyof Board>",
  ],
  [
    "keys that the contract singles out",
    `type Steps<K extends string = string> = { [P in K]: P extends \`_\${string}\` ? unknown : () => void };
    export class Build implements Steps { [name: string]: () => void; run() {} }`,
    "implements Pick<Steps, keyof Build>",
  ],
  [
    "a contract that asks less than the class's signature",
    `interface Lists { tags: string[]; [name: string]: any[] }
    export class Post implements Lists { [name: string]: string[]; tags: string[] = [] }`,
    "[name: string]: string[];",
  ],
])("leaves no later member of a class to %s", async (_, main, kept) => {
  expect(await fix(main)).toContain(kept);
});

it("calls no helper whose constraint is a namesake of the annotation's type", async () => {
  const folder = createProject(parent, {
    "helpers.ts": `interface Item { id: string }
      export const defineItems = <T extends Record<string, Item>>(items: T): T => items;`,
    "main.ts": `import { defineItems } from "./helpers"; defineItems({});
      interface Item { id: string; label?: string }
      const items: Record<string, Item> = { one: { id: "1", label: "One" } };
      export const first = items.one.id;`,
  });
  const rules = enable({ "no-widening-annotation": { fixStyle: "helper" } });
  await lintProject(folder, { files: ["main.ts"], ...rules }, { fix: true });
  expect(readFiles(folder, ["main.ts"])["main.ts"]).toContain("const items = conform<Record<string, Item>>()(");
});

it("writes the key of an enum in the file's quotes", async () => {
  const main = `enum Size { 'x-large' = 'xl', small = 's', medium = 'm' }
    const widths: Record<string, number> = { [Size.small]: 1, [Size.medium]: 2 };
    export const widthOf = (size: Size) => (size === Size['x-large'] ? 0 : widths[size]);`;
  expect(await fix(main)).toContain("Exclude<Size, (typeof Size)['x-large']>");
});

it.each([
  ["(size: number) => any", "table.first instanceof Function", "table.first(1)"],
  ["() => any", "isFunction(table.first)", "table.first()"],
])("keeps the %s that a guard finds in a union", async (callable, guard, call) => {
  const toMain = (use) => `declare function isFunction(value: unknown): value is (...given: any[]) => any;
    const table: Record<string, { id: number } | (${callable})> = { first: { id: 1 } };
    if (${guard}) ${use};`;
  expect([await isFixed(toMain(call)), await isFixed(toMain("void 0"))]).toEqual([false, true]);
});

it.each([
  ["View<User>", false],
  ["Readonly<User>", true],
])("takes no type beside a failed constraint for a guess: %s", async (current, expected) => {
  const main = `interface User { name: string }
    type View<T> = T extends Record<string, unknown> ? T : Readonly<T>;
    type Store<T extends Record<string, unknown>> = { id: string };
    declare const app: { store: Store<User>; current: ${current} };
    export const name = app.current.name;`;
  expect((await fix(main)).includes("type User")).toBe(expected);
});

const USERS = {
  "users.ts": `// @generated
    export interface Address { city: string } export interface User { name: string; address?: Address }`,
  "main.ts": `import type { Address, User } from "./users";
    type Json = string | { [key: string]: Json | undefined };
    declare function send(value: Json): void;
    export function save(user: User) { send(user); }`,
};

it("writes no `undefined` into an exact optional member", async () => {
  const folder = createProject(parent, USERS, { exactOptionalPropertyTypes: true });
  await lintProject(folder, { files: ["main.ts"], ...RULES }, { fix: true });
  expect(readFiles(folder, ["main.ts"])["main.ts"]).toContain("{ address?: Pick<Address, keyof Address> }");
});

it.each([
  [{ strict: false }, { strict: true }],
  [{}, { exactOptionalPropertyTypes: true }],
])("only suggests a type that it printed under %o, beside a build with %o", async (own, compilerOptions) => {
  const build = { extends: "./tsconfig.json", compilerOptions, files: ["main.ts"] };
  const main = `import type { Address, User } from "./users";
    declare function send(value: { [key: string]: string | Record<string, string> | undefined }): void;
    declare function load(): User;
    send(load());`;
  const folder = createProject(parent, { ...USERS, "main.ts": main, "tsconfig.build.json": build }, own);
  expect(await lintProject(folder, { files: ["main.ts"], ...RULES }, { fix: true })).toMatchObject([
    { message: expect.stringContaining("is stricter about"), suggestions: expect.any(Array) },
  ]);
});
