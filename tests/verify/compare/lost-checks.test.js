// Rewrites after which all compiles, while a mistake that was an error would no longer be one.
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { COMPILER_OPTIONS, createProject, readFiles, useFolder } from "../../support/project.js";
import { findBrokenPromises } from "../../support/promise.js";

const parent = useFolder(afterAll);
const RULES = enable({
  "no-widening-annotation": { closedTypes: "always" },
  "no-unchecked-assertion": true,
  "no-redundant-class-index-signature": true,
  "require-conformance": { contracts: [{ match: "Service$", type: "Record<string, (...args: any[]) => void>" }] },
});
const ROUTES = `interface Order { id: string }
interface Route<Body> { path: string; check?: (body: Body) => boolean }
const routes: Record<string, Route<Order>> = { save: { path: "/" } };
declare const order: Order;`;
const LIMITS = `interface Limits { name?: string; tries?: number }
const limits: Limits = { name: "a" };
const wrong = { name: "b", tries: "many" };`;
const PRESETS = `const presets: Record<string, { name: string; tries?: number }> = { quick: { name: "a" } };
const wrong = { name: "b", tries: "many" };`;
const SIZES = `const sizes: Readonly<Record<string, number>> = { small: 8 };`;

/** The type of a table's entries, an entry that the compiler takes for it, and a mistake that only that type rejects. */
const ENTRIES = {
  "a member that every function has": ["{ apply(host: { id: string }): void }", "() => {}", "table.first.apply(5)"],
  "a name, over a `Function` that any call fits": ["{ name: string }", "new Date().constructor", "table.first()"],
  "a parameter, over one with a default": [
    "(count: number, name: string) => void",
    "(count = 1, name) => void [count, name]",
    `table.first(undefined, "a")`,
  ],
  "`unknown`, over a type that extends `Function`": ["unknown", "JSON.parse('') as CallableFunction", "table.first()"],
  "`readonly` in an intersection of another order": [
    "Readonly<{ x: number }> & { name: string }",
    "JSON.parse('') as { name: string } & { x: number }",
    "table.first.x = 1",
  ],
  "the type that a setter takes": [
    "{ get size(): string; set size(value: string | number) }",
    `{ get size(): string { return ""; }, set size(value: unknown) {} }`,
    "table.first.size = {}",
  ],
  "the head of an open tuple": [
    "[Readonly<{ x: number }>, ...unknown[]]",
    "JSON.parse('') as [{ x: number }, string, number]",
    "table.first[0].x = 1",
  ],
  "a union of argument lists": [
    "(...pair: [number, number] | [string, string]) => void",
    "(...pair: [number, number] | [string, string] | [number, string]) => void pair",
    `table.first(1, "a")`,
  ],
  "a result that does not widen": [
    `(on: boolean) => "up" | "down"`,
    `(on) => (on ? "up" : "down")`,
    `let way = table.first(true); way = "dwon"`,
  ],
  "a generic result that is readonly": [
    "<T>(value: T) => Readonly<T>",
    "(value) => value",
    "table.first({ size: 1 }).size = 2",
  ],
  "a member that only a test lets code read": [
    "(text: string) => { ok: true; size: number } | { ok: false }",
    "(text) => (text ? { ok: true, size: 1 } : { ok: false })",
    `String(table.first("").size)`,
  ],
  "a parameter that rejects an abstract class": [
    "(make: new () => object) => void",
    "(make: abstract new () => object) => void make",
    "abstract class Shape {} table.first(Shape)",
  ],
  "a parameter that rejects a readonly list": [
    "(rows: unknown[]) => void",
    "(rows: readonly unknown[]) => void rows",
    "table.first([1] as readonly number[])",
  ],
  "a required argument of any type": ["(event: any) => void", "(event = {}) => void event", "table.first()"],
  "a type parameter without a default": [
    "<V>(key: string) => V",
    "<V = any>(key: string): V => JSON.parse(key)",
    `table.first("a").size`,
  ],
  "one that only an optional argument binds": [
    "(key: string) => unknown",
    "<V>(key: string, or?: V): V => JSON.parse(key) ?? or",
    `const size: number = table.first("a")`,
  ],
  "a const type parameter": ["<const V>(value: V) => V", "<V>(value: V) => value", "table.first({ size: 1 }).size = 1"],
  "a strict constructor": [
    "new (text: string | null) => object",
    "class { constructor(public text: string | null) {} }",
    `table.first = class { constructor(public text: string) {} }`,
  ],
  "a list of strict functions": [
    "((id: string | number) => void)[]",
    "[{ find(id: string | number) { void id; } }.find]",
    "table.first.push((id: string) => void id)",
  ],
  "the required arguments of a tuple": [
    "(...all: [string, number]) => void",
    "(name: string, count = 1) => void [name, count]",
    `table.first("a")`,
  ],
  "a later element of a tuple": [
    "(...all: [string, number]) => void",
    "(...all: [string, any]) => void all",
    `table.first("a", "b")`,
  ],
  "an object in a union": ["object | null", "{}", "table.first = 5"],
  "a plain result for a guard that rules out nothing": [
    "(text: string) => boolean",
    "(text: string): text is string => text > ''",
    `(text: string) => { if (!table.first(text)) text satisfies number; }`,
  ],
};

/** Code in which `presets.quick` and `other` are merged into the type of `merged`. */
const MERGES = {
  "two results of a function":
    "function pick() { if (Date.now()) return presets.quick; return other; } const merged = pick();",
  "two values that a generator yields": "function* all() { yield presets.quick; yield other; } const [merged] = all();",
  "two values of a variable without a type": "let merged; if (Date.now()) merged = presets.quick; else merged = other;",
  "two elements of a list without a type":
    "const all = []; all.push(presets.quick); all.push(other); const [merged] = all;",
  "a member and its default": "const { merged = presets.quick } = { merged: Date.now() ? other : undefined };",
  "two values of a field without a type":
    "class Job { kind; constructor() { if (Date.now()) this.kind = presets.quick; else this.kind = other; } } const merged = new Job().kind;",
  "a spread in the other branch": "const merged = Date.now() ? presets.quick : { ...other };",
  "a member of another element": "const merged = [{ kind: presets.quick }, { kind: other }][0].kind;",
  "a member of the other branch's variable":
    "const left = { kind: presets.quick }, right = { kind: other }; const merged = (Date.now() ? left : right).kind;",
  "a member that a spread may bring":
    "const merged = { kind: presets.quick, ...(Date.now() > 0 && { kind: other }) }.kind;",
  "two members with computed keys": "const merged = { [String(1)]: presets.quick, [String(2)]: other }[String(1)];",
  "the results of a union of functions":
    "const make = { a: () => presets.quick, b: () => other }; const merged = make[Date.now() ? 'a' : 'b']();",
  "two options of one operand":
    "const all = { a: presets.quick, b: other }; const merged = Date.now() ? all[Date.now() ? 'a' : 'b'] : undefined;",
  "a result beside a promised one":
    "const quick = async () => presets.quick; async function pick() { if (Date.now()) return quick(); return other; } const merged = null! as Awaited<ReturnType<typeof pick>>;",
  "a value beside those that a generator hands on":
    "function* all() { yield* [presets.quick]; yield other; } const [merged] = all();",
  "a value that is made of the table's":
    "const larger = { ...presets.quick, tries: other.tries }; const merged = Date.now() ? presets.quick : larger;",
  "a literal in a list without a type":
    "const all = []; all.push(presets.quick); all.push({ name: 'c', tries: other.tries }); const [merged] = all;",
  "two lists from which a call infers":
    "const all = { a: [presets.quick], b: [other] }; const [merged] = Array.from(all[Date.now() ? 'a' : 'b']);",
  "a literal that only a second merge leaves out":
    "const all = [presets.quick, { name: 'c', tries: other.tries }]; const [merged] = [...all, presets.quick];",
  "a list without a type that is read in shorthand":
    "const all = []; all.push(presets.quick); all.push(other); const [merged] = { all }.all;",
  "a literal beside an instance of a generic type":
    "interface Box<T> { readonly value: T } const box = <T,>(value: T): Box<T> => ({ value }); const merged = (Date.now() ? box(presets.quick) : { value: other }).value;",
  "two entries from which a call infers":
    "const match = <T,>(cases: Record<string, () => T>): T => cases.a!(); const merged = match({ a: () => presets.quick, b: () => other });",
  "two members further down from which a call infers":
    "const first = <T,>(form: { fields: Record<string, { start: T }> }): T => form.fields.a!.start; const form = { fields: { a: { start: presets.quick }, b: { start: other } } }; const merged = first(form);",
  "two members from which a conditional result infers":
    "const first = <Form,>(form: Form) => form as unknown as Form extends Record<string, { start: infer T }> ? T : never; const form = { a: { start: presets.quick }, b: { start: other } }; const merged = first(form);",
  "a branch that ends in a comma": "const merged = Date.now() ? (Date.now(), presets.quick) : other;",
  "a value that a pattern writes": "let merged; if (Date.now()) [merged] = [presets.quick]; else merged = other;",
};

/** Each has a call or a declaration that shows the danger, and a later edit that must fare as it did. */
const TRAPS = {
  ...Object.fromEntries(
    Object.entries(MERGES).map(([name, code]) => [
      `the check of ${name}`,
      `${PRESETS} function run() {
      const other = { name: "c", tries: 1 }; ${code} const checked: { tries?: number; name: string } | undefined = merged; }
      // rejects: function again() { const other = wrong; ${code} const checked: { tries?: number; name: string } | undefined = merged; }`,
    ]),
  ),
  "a function beside one that comes to return nothing": `type Hook = () => void | Promise<void>;
    const hooks: Record<string, Hook> = { skip: () => {} }; declare function run(hook: Hook): void;
    async function save() {} async function count() { return 1; } run(Date.now() ? hooks.skip : save);
    // rejects: run(Date.now() ? hooks.skip : count);`,
  "the elements of a list that goes straight into a call": `const errors: Record<string, string | null> = { name: null };
    declare function show(messages: string[]): void; declare function add(numbers: number[]): void;
    show([errors.name].filter((each) => each !== null));
    // rejects: add([errors.name].filter((each) => each !== null));`,
  "what a function takes that goes straight into a call": `${PRESETS}
    declare function equals<T>(one: T): (other: T) => boolean; [{ name: "c", tries: 1 }].filter(equals(presets.quick));
    // rejects: [wrong].filter(equals(presets.quick));`,
  "the member of one entry that another lacks": `
    const presets: Record<string, { name: string; tries?: number }> = { a: { name: "a" }, b: { name: "b", tries: 1 } };
    const chosen = Date.now() ? presets.a : presets.b;
    // rejects: const shown: { name: string; tries?: string } = chosen;`,
  "a constraint that follows a value": `${PRESETS}
    const factory = <T,>(base: T) => <Changes extends Partial<T>>(changes: Changes) => [base, changes].length;
    const make = factory(presets.quick);
    // rejects: make(wrong);`,
  "an argument that could be left out as `void`": `declare const log: (value: string | void) => void;
    const hooks: Record<string, (value: any) => void> = { log }; hooks.log("a");
    // rejects: hooks.log();`,
  "what a callback must give back": `${PRESETS}
    const createStore = <T,>(state: T) => ({ action<A>(change: (state: T, value: A) => T) { return (value: A) => void change(state, value); } });
    const store = createStore(presets.quick); store.action((state, tries: number) => ({ ...state, tries }));
    // rejects: store.action((state, tries: string) => ({ ...state, tries }));`,
  "what a mapped type makes of keys that a call gives": `
    interface Api { pick<T, K extends keyof T>(value: T, key: K): Readonly<Pick<T, K>> }
    declare const plain: { pick<T, K extends keyof T>(value: T, key: K): Pick<T, K> };
    const apis: Record<string, Api> = { main: plain }; const api = apis.main;
    // rejects: api.pick({ size: 1 }, "size").size = 2;`,
  "a constraint by which one member checks another": `${PRESETS}
    declare function run<Job extends { first: unknown; next: Job["first"] }>(job: Job): void;
    const other = { name: "c", tries: 1 }; run({ first: presets.quick, next: other });
    // rejects: run({ first: presets.quick, next: wrong });`,
  "the value of a computed key": `const form: Record<string, string> = { name: "" };
    declare function update(changes: Partial<typeof form>): void;
    export const change = (key: string) => update({ [key]: form.name });
    // rejects: update({ [String()]: 1 });`,
  "a signature that is stricter than the method which a contract names": `
    interface Hooks { start(id: string | number): void; [name: string]: (id: string | number) => void }
    class Audit implements Hooks { [name: string]: (id: string | number) => void; start(id: string | number) {}
    }
    // rejects: class Strict extends Audit { start(id: string) {} }`,
  ...Object.fromEntries(
    Object.entries(ENTRIES).map(([name, [type, value, mistake]]) => [
      name,
      `const table: Record<string, ${type}> = { first: ${value} };\nvoid table.first;\n// rejects: ${mistake};`,
    ]),
  ),
  "a comparison with a member that starts as `null`": `
    const plans: Record<string, { tier: "free" | "paid" | null }> = { trial: { tier: null } };
    export const isPaid = plans.trial.tier === "paid";
    // rejects: void (plans.trial.tier === "payed");`,
  "an optional member in the result of a method that a subclass overrides": `${PRESETS}
    export class Job { limits() { return presets.quick; } }
    export class SlowJob extends Job {}
    // rejects: class OddJob extends Job { limits() { return wrong; } }`,
  "an optional member in a field of a class that is used as a type": `${PRESETS}
    export class Job { readonly limits = presets.quick; }
    export declare function start(job: Job): void;
    // rejects: start({ limits: wrong });`,
  "an optional member in the target of an assignment": `${PRESETS}
    const state = { limits: presets.quick };
    state.limits = { name: "c" };
    // rejects: state.limits = wrong;`,
  "an optional member in the result of a callback": `${PRESETS}
    declare function hold<Value>(value: Value): { update(change: (old: Value) => Value): void };
    const held = hold(presets.quick);
    held.update((old) => old);
    // rejects: held.update(() => wrong);`,
  "the entries of a dictionary that is spread beside it": `${SIZES}
    declare function draw(all: Record<string, number>): void;
    declare const more: Record<string, number>, texts: Record<string, string>;
    draw({ ...sizes, ...more }); void sizes.small;
    // rejects: draw({ ...sizes, ...texts });`,
  "the value of a computed key beside it": `${SIZES}
    declare function draw(all: Record<string, number>): void;
    declare const name: string;
    draw({ ...sizes, [name]: 1 }); void sizes.small;
    // rejects: draw({ ...sizes, [name]: "1" });`,
  "what stands behind a flag that is off": `
    const flags: Record<string, boolean> = { debug: false };
    export const tools: ({ name: string } | false)[] = [flags.debug && { name: "trace" }];
    // rejects: tools.push(flags.debug && { nmae: 1 });`,
  "the members of its neighbour in a list": `${PRESETS}
    declare function run(all: { name: string; tries?: number }[]): void;
    const patient = { name: "b", tries: 9 };
    run([presets.quick, patient]);
    // rejects: run([presets.quick, wrong]);`,
  "the type of a member whose error is suppressed": `
    declare const late: { id: string } | undefined;
    const users: Record<string, { id: string }> = {
      // @ts-expect-error It is set at the start.
      admin: late,
    };
    export const admin = users.admin;
    // rejects: users.admin = undefined;`,
  "a default of `any` behind `unknown`": `
    declare function parse<Result = any>(text: string): Result;
    const tools: Record<string, unknown> = { parse };
    void tools.parse;
    // rejects: tools.parse("").nmae;`,
  "an `any` in the constraint of a value": `
    export function wrap<Row extends Record<string, any>>(row: Row) {
      const parts: Record<string, unknown> = { row };
      void parts.row;
      // rejects: parts.row.nmae;
    }`,
  "`readonly` in a union that a generic value meets": `
    export function wrap<List extends number[]>(list: List) {
      const parts: Record<string, readonly number[] | null> = { list };
      void parts.list;
      // rejects: parts.list?.push(1);
    }`,
  "a type parameter beside its namesake": `
    declare function ignore<Item>(item: Item): void;
    export function show<Item>(item: Item) {
      const views: Record<string, (item: Item) => void> = { plain: ignore };
      views.plain(item);
      // rejects: views.plain(7);
    }`,
  "the keys that a generic type picks": `
    const flags: Record<string, boolean> = { dark: true };
    export const { dark } = flags;
    export type Needed<All> = Pick<All, Extract<keyof All, keyof typeof flags>>;
    // rejects: const needed: Needed<{ dark: 1; wide: 1 }> = { dark: 1 };`,
  "an inference for a member that a call leaves out": `${ROUTES}
    declare function mount<T>(options: { route: T; spare?: NoInfer<T> }): void;
    const odd = { path: "/", check: 1 };
    mount({ route: routes.save,
    // rejects: spare: odd,
    });`,
  "the only member that gives a type parameter": `
    export class Filters<T> implements Record<string, (value: T) => T | void> {
      [name: string]: (value: T) => T | void;
      log = (value: T) => void value;
    }
    declare const wide: Filters<string | number>;
    // rejects: const narrow: Filters<string> = wide;`,
  "an alias that exempts a key": `
    type Each<Owner, Value> = { [Key in Exclude<keyof Owner, "id">]: Value };
    export class Counts implements Record<string, number> {
      [name: string]: number;
      total = 1;
      // rejects: id = "a";
    }`,
  "an alias that adds null": `
    type Each<Owner, Value> = { [Key in keyof Owner]: Value | null };
    export class Counts implements Record<string, number> {
      [name: string]: number;
      total = 1;
      // rejects: spare = null;
    }`,
  "the type of a destructured parameter": `
    const columns: Record<string, boolean> = { id: true };
    export function save({ id }: Pick<{ id: string; name: string }, keyof typeof columns & ("id" | "name")>) { return id; }
    // rejects: save({ id: "a" });`,
  "an overload that asks more of a callback": `
    const codes: Record<string, string | number> = { ok: 1 };
    declare function on(code: number, read: () => unknown): void;
    declare function on(code: string | number, read: () => number): void;
    on(codes.ok, () => 1);
    // rejects: on(codes.ok, () => "one");`,
  "the handlers that another argument asks for": `
    export const job = { state: "idle" } as { state: "idle" | "busy" };
    declare function match<State extends string>(state: State, handlers: Record<NoInfer<State>, number>): void;
    const [all, half] = [{ idle: 1, busy: 2 }, { idle: 1 }];
    match(job.state, all);
    // rejects: match(job.state, half);`,
  "an assertion that makes the literal beside it exact": `
    interface Point { x: number }
    declare function same<T>(left: T, right: T): void;
    same({ x: 1 } as Point, { x: 2,
    // rejects: why: 1,
    });`,
  "a subtype that extends a mapped form of the class": `
    export class Counts implements Record<string, number> { [name: string]: number; total = 1; }
    export interface Frozen extends Readonly<Counts> {
      // rejects: label: string;
    }`,
  "`readonly` deep in a generic result": `
    declare function box<T>(value: T): { inner: T };
    export const boxed = box(box(box(box({ x: 1 } as { readonly x: number }))));
    // rejects: boxed.inner.inner.inner.inner.x = 1;`,
  "a variable that holds a readonly method": `
    const handlers: Readonly<Record<string, (event: { id: string }) => void>> = { save(event: { id: string }) { void event; } };
    export let current = handlers.save;
    // rejects: current = (event: { id: string; key: string }) => void event;`,
  "an assertion that a variable evolves to": `
    export function start() {
      let point;
      point = { x: 1 } as { readonly x: number };
      // rejects: point.x = 2;
    }`,
  "an assertion from which a call infers `this`": `
    declare function define<T>(options: T & ThisType<T>): void;
    define({ state: { count: 1 } as { readonly count: number }, reset() {
      // rejects: this.state.count = 0;
    } });`,
  "an object where the literal's type would take a number": `
    const slots: Record<string, object> = { main: {} };
    export const { main } = slots;
    // rejects: slots.main = 5;`,
  "an optional brand": `
    type Metres = number & { unit?: "m" };
    declare function weigh(kilos: number & { unit?: "kg" }): void;
    const lengths: Record<string, Metres> = { pool: 50 };
    export const { pool } = lengths;
    // rejects: weigh(lengths.pool);`,
  "what a generator takes": `
    function* count(): Generator<number, void, unknown> { yield 1; }
    const sources: Record<string, () => Generator<number, void, string>> = { count };
    sources.count();
    // rejects: sources.count().next(5);`,
  "a readonly member of a union that another option would absorb": `
    const sizes: Record<string, number> = { small: 8 };
    const fixed = { small: 8 } as const satisfies Record<string, number>;
    export const chosen = Date.now() ? fixed : sizes;
    // rejects: chosen.small = 8;`,
  "a type argument that another argument would supply": `${ROUTES}
    declare function post<B>(route: Route<B>, body: B): void;
    post(routes.save, order);
    // rejects: post(routes.save, 1);`,
  "the same in one object": `${ROUTES}
    declare function post<B>(request: { route: Route<B>; body: B }): void;
    post({ route: routes.save, body: order });
    // rejects: post({ route: routes.save, body: 1 });`,
  "the same in a constructor": `${ROUTES}
    declare class Post<B> { constructor(route: Route<B>, body?: B); }
    new Post(routes.save, order);
    // rejects: new Post(routes.save, 1);`,
  "the same in a tagged template": `${ROUTES}
    declare function post<B>(texts: TemplateStringsArray, route: Route<B>, body: B): void;
    post\`\${routes.save} \${order}\`;
    // rejects: post\`\${routes.save} \${1}\`;`,
  "a type argument that a returned function takes": `${ROUTES}
    declare function bind<B>(route: Route<B>): (body: B) => void;
    export const post = bind(routes.save);
    // rejects: post(1);`,
  "a type argument that no member shows": `interface Key<T> { name: string }
    const keys: Record<string, Key<number>> = { port: { name: "port" } };
    declare function put<T>(key: Key<T>, value: T): void;
    put(keys.port, 1);
    // rejects: put(keys.port, "a");`,
  "a type argument of an assertion": `declare function equal<T>(actual: T, expected: T): void;
    equal({ id: 1 } as { id: number; name?: string }, { id: 2 });
    // rejects: equal({ id: 1 } as { id: number; name?: string }, { id: 2, nmae: "a" });`,
  "an optional member that checks another argument": `${LIMITS}
    declare function merge<T>(base: T, changes: Partial<T>): void;
    merge(limits, { name: "c" });
    // rejects: merge(limits, wrong);`,
  "an optional member of a derived type": `${LIMITS}
    export function apply(given: typeof limits) { void given; }
    // rejects: apply(wrong);`,
  "an optional member of a variable": `${LIMITS}
    export let current = limits;
    // rejects: current = wrong;`,
  "a function that takes more through an alias": `type Sink<T> = (value: T) => void;
    declare const print: Sink<string | number>;
    const sinks: Record<string, Sink<string>> = { print };
    // rejects: sinks.print(1);`,
  "a function that takes more through an interface": `interface Sink<T> { put: (value: T) => void }
    declare const any: Sink<{ tone: string }>;
    const sinks: Record<string, Sink<{ tone: "ok" }>> = { any };
    // rejects: sinks.any.put({ tone: "okk" });`,
  "a parameter that becomes optional": `const steps: Record<string, (size: number) => number> = { next: (size = 1) => size };
    // rejects: steps.next(undefined);`,
  "a method in the place of a function type": `const steps: Record<string, (size: number) => void> = { next(size) { void size; } };
    // rejects: steps.next = (size: 1) => void size;`,
  "the last use of a type parameter": `export class Box<T> { private hooks: Record<string, (item: T) => void> = { idle: () => {} }; size = Object.keys(this.hooks).length; }
    // rejects: const box: Box<number> = new Box<string>();`,
  "flags that become a number": `enum Mode { Read = 1, Write = 2 } enum Level { Low = 1 }
    const modes: Record<string, Mode> = { all: Mode.Read | Mode.Write };
    // rejects: const level: Level = modes.all;`,
  "a member of an enum that becomes its value": `enum Mode { Read = 1, Write = 2 } enum Level { Low = 1 }
    const modes: Record<string, Mode> = { read: 1 };
    // rejects: const level: Level = modes.read;`,
  "a default that pins a parameter": `${SIZES} export function icon(size = sizes.small) { return size; }
    // accepts: icon(9);`,
  "a first value that pins a field": `${SIZES} export class Icon { size = sizes.small; }
    // accepts: new Icon().size = 9;`,
  "a default that a pattern takes apart": `${SIZES} export function icon({ size } = { size: sizes.small }) { return size; }
    // accepts: icon({ size: 9 });`,
  "a table that is a default": `const tones: Record<string, string> = { ok: "a", bad: "b" };
    type Tone = "ok" | "bad";
    export const at = (tone: Tone) => tones[tone], first = ({ ok } = tones) => ok;
    // accepts: first({ ok: "c" });`,
  "a parameter without an optional member": `${LIMITS}
    const views: Record<string, (given: Limits) => void> = { show: (given: { name?: string }) => void given };
    // rejects: views.show(wrong);`,
  "a parameter that becomes a list": `const logs: Record<string, (text: string) => void> = { info: (...texts: string[]) => void texts };
    // rejects: logs.info();`,
  "a type parameter with a wider bound": `const buses: Record<string, <K extends "open">(name: K) => void> = { emit: <K extends string>(name: K) => void name };
    // rejects: buses.emit("opne");`,
  "a predicate that lets `any` in": `const tests: Record<string, (value: unknown) => boolean> = { list: (value) => Array.isArray(value) };
    declare const given: unknown;
    // rejects: if (tests.list(given)) given[0].nope();`,
  "a member that gains an index signature": `declare const variables: Record<string, string>;
    const stages: Record<string, { host?: string }> = { test: variables };
    // rejects: stages.test.hsot;`,
  "an `any` in a generic type inside itself": `interface Box<T> { value: T } declare const loose: Box<Box<any>>;
    const boxes: Record<string, Box<Box<string>>> = { loose };
    // rejects: boxes.loose.value.value.nope();`,
  "a generic value that is writable": `export function wrap<T extends string[]>(list: T) {
    const lists: Record<string, readonly string[]> = { list };
    // rejects: lists.list.push("a");
    }`,
  "a setter that takes more": `const texts: Record<string, string> = { get title(): string { return ""; }, set title(value: string | number) {} };
    // rejects: texts.title = 1;`,
  "a type argument within one pair": `${ROUTES}
    declare function post<B>(pair: [Route<B>, B]): void;
    post([routes.save, order]);
    // rejects: post([routes.save, 1]);`,
  "the choice of an overload": `${ROUTES}
    declare function post(route: Route<string>, body: string): void;
    declare function post(route: Route<Order>, body: Order): void;
    post(routes.save, order);
    // rejects: post(routes.save, "a");`,
  "the type argument of a function around an alias": `const depths: Record<string, number> = { pool: 2 };
    function pick<T>(table: T) { type Picked = { value: "sea" extends keyof T ? T["sea" & keyof T] : any }; return { value: table } as Picked; }
    export const sea = pick(depths);
    // rejects: sea.value.trim();`,
  "a union that a write would narrow": `type Door = { state: "open"; angle: number } | { state: "shut" };
    let door: Door = { state: "open", angle: 9 } as Door;
    export function shut() { door = { state: "shut" }; }
    shut();
    // rejects: door.angle;`,
  "the branch that a generic class takes": `type Steps = Record<string, () => void>;
    class Dance implements Steps { [name: string]: () => void; bow() {} }
    declare class Stage<T> { show(act: string extends keyof T ? T : Partial<T>): void }
    declare const stage: Stage<Dance>;
    // rejects: stage.show({ bow: undefined });`,
  "a nullable variable that a write would narrow": `let guest: { name: string } | null = { name: "a" } as { name: string } | null;
    export function leave() { guest = null; }
    leave();
    // rejects: guest.name;`,
  "a variable that a pattern would narrow": `let side: "left" | "right";
    ({ side } = { side: "left" } as { side: "left" | "right" });
    // rejects: const only: "left" = side;`,
  "a signature that is stricter than the contract's `any`": `type Actions = Record<string, (...given: any[]) => void>;
    export class Lamp implements Actions { [name: string]: (level: number) => void; dim(level: number) { void level; }
    // rejects: rename(name: string) {}
    }`,
  "a member that code clears, though none reads it yet": `interface Seat { row: number; holder?: string }
    const seats: Record<string, Seat> = { front: { row: 1, holder: "a" } };
    function release(seat: Seat) { seat.holder = undefined; }
    release(seats.front);
    // rejects: seats.front.holder.trim();`,
  "a readonly list in the rest of a pattern": `export const { id, ...others } = { id: 1, tags: ["a"] } as { id: number; tags: readonly string[] };
    // rejects: others.tags.push("b");`,
  "the type of a pattern that has a default": `declare const loose: any;
    export function page({ first } = { first: 1, size: loose } as { first: number; size: number }) { return first; }
    // rejects: page({ first: 1, size: "a" });`,
  "`this` in an object that a method returns": `export const gateService = { open() { return { close() {} }; }, lock() {
    // rejects: this.lokc();
    } };`,
  "`this` under an open contract": `export const mailService = { send() {
    // rejects: this.sned();
    } };`,
};

async function fix(files) {
  const folder = createProject(parent, files);
  await lintProject(folder, { files: ["*.ts"], ...RULES }, { fix: true });
  const fixed = readFiles(folder, Object.keys(files));
  expect(findBrokenPromises(folder, files, fixed)).toEqual([]);
  return fixed["main.ts"];
}

it.each(Object.entries(TRAPS))("keeps %s", async (_, code) => {
  const harmless = `\nconst ports: Record<string, number> = { web: 80 };\nexport const web: number = ports.web;\n`;
  expect(await fix({ "main.ts": code + harmless })).toContain("80 } satisfies");
});

it.each([
  [
    "a member with a computed name",
    `export interface Shop { [KEY]: typeof prices }`,
    "(given: all.Shop) => given.prices[name]",
  ],
  [
    "an alias in a generic function",
    `function hold<T>(value: T) { type Held = { value: T }; const held: Held = { value }; return held; }
     export const held = hold(prices);`,
    "all.held.value[name]",
  ],
  [
    "a constraint that names another type parameter",
    `export function rank<T, K extends keyof T | keyof typeof prices>(row: T, key: K) { void [row, key]; }`,
    "all.rank({ id: 1 }, name)",
  ],
])("follows a change to an importer through %s", async (_, code, use) => {
  const main = `const KEY = "prices"; const prices: Record<string, number> = { tea: 2 };\n${code}`;
  const user = `import { all } from "./index"; declare const name: string; export const used = ${use};`;
  expect(await fix({ "index.ts": `export * as all from "./main";`, "main.ts": main, "user.ts": user })).toBe(main);
});

it.each(["./list", "./main"])("sees an inference that is circular in one order of files, from %s", async (first) => {
  const main = `import { list } from "./list";\nexport const tasks: Record<string, () => void> = { show: () => list() };`;
  const list = `import { tasks } from "./main";\nexport function list() { return Object.keys(tasks).join(); }`;
  expect(await fix({ "a.ts": `import "${first}";`, "list.ts": list, "main.ts": main })).toBe(main);
});

it.each([
  "declare function open<B>(route: Route<B>, path: string): void; open(routes.save, '/');",
  "declare function show<T>(props: { rows: T[]; pick: (row: T) => void; path: string }): void; show({ rows: [1], pick() {}, path: routes.save.path });",
  "declare function keep<T>(value: T): void; keep(routes.save);",
])("still fixes where no other argument depends on the value: %s", async (use) => {
  expect(await fix({ "main.ts": `${ROUTES} ${use}` })).toContain("} } satisfies");
});

it("checks an object against an open contract without making that its `this`", async () => {
  expect(await fix({ "main.ts": "export const mailService = { send() {} };" })).toContain("& ThisType<unknown>;");
});

it("does so too where only a member of the contract is open", async () => {
  const folder = createProject(parent, { "main.ts": "export const shell = { commands: { quit() {} } };" });
  const contracts = [{ match: "shell", type: "{ commands: Record<string, () => void> }" }];
  await lintProject(folder, { files: ["*.ts"], ...enable({ "require-conformance": { contracts } }) }, { fix: true });
  expect(readFiles(folder, ["main.ts"])["main.ts"]).toContain("& ThisType<unknown>;");
});

it.each(["/** @deprecated */", "// @internal"])(
  "does not pass a signature's %s on to the next member",
  async (comment) => {
    const main = `export class Counts implements Record<string, number> {\n${comment}\n[name: string]: number;\ntotal = 1;\n}`;
    expect(await fix({ "main.ts": main })).toBe(main);
    expect(await fix({ "main.ts": main.replace(comment, "// Any name") })).not.toContain("[name: string]");
  },
);

it("keeps the type of an assertion that hides an `any` from another type", async () => {
  const main = `interface Draft { id: string } declare const body: any; declare function insert(row: { id: string }): void;
    insert({ id: body.id } as Draft);`;
  expect(await fix({ "main.ts": main })).toContain("satisfies Draft as Draft");
});

it.each([
  [
    "a call with type arguments",
    `declare function sort<T>(key: T extends Bag ? string : keyof T): void; sort<Row>("id");`,
  ],
  [
    "a cast",
    "type Wire<T> = T extends Bag ? any : T; export const read = (value: unknown): Row => value as Wire<Row>;",
  ],
])("keeps an interface on whose lack of a signature %s rests", async (_, use) => {
  const main = `interface Row { id: string } type Bag = Record<string, unknown>;
    declare function log(fields: Bag): void; declare const row: Row; log(row as unknown as Bag); ${use}`;
  const folder = createProject(parent, { "main.ts": main });
  await lintProject(folder, { files: ["*.ts"], ...enable({ "no-index-signature-mismatch": true }) }, { fix: true });
  expect(readFiles(folder, ["main.ts"])["main.ts"]).toMatch(/interface Row[^]*row as Pick<Row/);
});

it("keeps the optional members of a type that a JSDoc tag derives", async () => {
  const main = PRESETS.replace("const presets", "export const presets");
  const files = {
    "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, allowJs: true, checkJs: true } },
    "main.ts": main,
    "user.js": `import { presets } from "./main";\nconst own = { name: "a", tries: 1 };\nexport const kept = /** @satisfies {typeof presets.quick} */ (own);\nvoid presets.quick.name;`,
  };
  const folder = createProject(parent, files);
  await lintProject(folder, { files: ["*.ts"], ...RULES }, { fix: true });
  expect(readFiles(folder, ["main.ts"])["main.ts"]).toBe(main);
});

it("keeps the check of props that an entry ignores", async () => {
  const view = (attributes) => `declare global { namespace JSX { interface Element { tag: string } } }
    const icons: Record<string, (props: { size?: number }) => JSX.Element> = { Logo: () => ({ tag: "i" }) };
    const given = { size: 16 };
    export const logo: JSX.Element = <icons.Logo ${attributes} />;`;
  const folder = createProject(parent, { "given.tsx": view("{...given}"), "bare.tsx": view("").replace(/.*/, "") });
  const messages = await lintProject(folder, { files: ["*.tsx"], ...RULES });
  expect(messages.filter(({ fix }) => fix).map(({ file }) => file)).toEqual(["bare.tsx"]);
});

it("keeps a published declaration that only the fixes of two rules together would change", async () => {
  const main = `const presets: Record<string, number | undefined> = { fast: 100 };
    interface Options { timeout?: number }
    const defaults = { timeout: 500 } as Options;
    export function getTimeout(isFast: boolean) { return isFast ? presets.fast : defaults.timeout; }`;
  const folder = createProject(parent, {
    "package.json": { name: "lib" },
    "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, declaration: true } },
    "main.ts": main,
  });
  await lintProject(folder, { files: ["*.ts"], ...RULES }, { fix: true });
  const fixed = readFiles(folder, ["main.ts"]);
  expect(fixed["main.ts"]).toContain("100 } satisfies");
  expect(findBrokenPromises(folder, { "main.ts": main }, fixed)).toEqual([]);
});

it("only suggests a helper around a call that is marked as pure", async () => {
  const main = `declare function style<Rules>(rules: Rules): { [Name in keyof Rules]: string };
    const classes: Record<string, string> = /* @__PURE__ */ style({ card: {} });
    export const card: string = classes.card;`;
  const config = { files: ["*.ts"], ...enable({ "no-widening-annotation": { fixStyle: "helper" } }) };
  const [message] = await lintProject(createProject(parent, { "main.ts": main }), config);
  expect([message.fix, message.suggestions.length]).toEqual([undefined, 1]);
});

it("keeps a base without members from letting any value pass", async () => {
  const main = `interface Marker {}
    interface Filter extends Marker { page?: number }
    declare function log(fields: Record<string, number | undefined>): void;
    export function list(filter: Filter) { log(filter as unknown as Record<string, number>); }
    // rejects: list(5);`;
  const folder = createProject(parent, { "main.ts": main });
  await lintProject(folder, { files: ["*.ts"], ...enable({ "no-index-signature-mismatch": true }) }, { fix: true });
  expect(findBrokenPromises(folder, { "main.ts": main }, readFiles(folder, ["main.ts"]))).toEqual([]);
});

it.each([
  [
    "keeps a call from a looser overload",
    `interface Row { id: string }
    declare function on(row: Row, event: "save"): void; declare function on(fields: Bag, event: string): void;
    declare const row: Row; on(row, "save");
    // rejects: on(row, "svae");`,
  ],
  [
    "carries a type argument that no member shows",
    `interface Row<T> { id: string } type Counted = Row<number>;
    declare function put<T>(row: Row<T>, value: T): void; declare const row: Counted; put(row, 1);
    // rejects: put(row, "a");`,
  ],
  [
    "hands on the `this` type of its base",
    `interface Copyable { copy(): this } interface Row extends Copyable {} interface Note extends Row { text: string }
    declare const row: Row;
    // rejects: const note: Note = { text: "", copy: () => row };`,
  ],
])("keeps an interface that %s", async (_, code) => {
  const main = `type Bag = Record<string, unknown>; declare function log(fields: Bag): void; ${code}
    log(row as unknown as Bag); export {};`;
  const folder = createProject(parent, { "main.ts": main });
  await lintProject(folder, { files: ["*.ts"], ...enable({ "no-index-signature-mismatch": true }) }, { fix: true });
  const fixed = readFiles(folder, ["main.ts"]);
  expect(fixed["main.ts"]).toContain("interface Row");
  expect(findBrokenPromises(folder, { "main.ts": main }, fixed)).toEqual([]);
});

it("keeps the documentation of a published declaration", async () => {
  const main = (comment) => `export const limits = { tries: 1 } as {\n  ${comment}\n  tries: number;\n};\n`;
  const files = { "documented.ts": main("/** @deprecated */"), "plain.ts": main("") };
  const tsconfig = { compilerOptions: { ...COMPILER_OPTIONS, declaration: true } };
  const folder = createProject(parent, { "package.json": { name: "lib" }, "tsconfig.json": tsconfig, ...files });
  const messages = await lintProject(folder, { files: ["*.ts"], ...RULES });
  expect(messages.filter(({ fix }) => fix).map(({ file }) => file)).toEqual(["plain.ts"]);
});

it.each([
  ["another member", "reset() { let all = this.sizes;\n// rejects: all = wide;\n}", ""],
  [
    "a private method",
    "private all() { return this.sizes; } reset() { let all = this.all();\n// rejects: all = wide;\n}",
    "",
  ],
  ["a key in brackets", "", `let all = new Panel()["sizes"];\n// rejects: all = wide;`],
  ["a constant key", "", `const KEY = "sizes"; function reset() { let all = panel[KEY];\n// rejects: all = wide;\n}`],
  [
    "a suppressed error",
    "",
    `function reset() {\n// @ts-ignore\nlet all = new Panel().sizes;\n// rejects: all = wide;\n}`,
  ],
  ["an indexed type", "", `declare let all: Panel["sizes"];\n// rejects: all = wide;`],
])("follows a private member through %s", async (_, member, use) => {
  const main = `export const wide = { small: 1, large: "a" };
    export class Panel { private sizes: { small?: number; large?: number } = { small: 1 };
    width(): number { return this.sizes.small!; } ${member} }`;
  const user = `import { Panel, wide } from "./main"; const panel = new Panel(); ${use}`;
  expect(await fix({ "main.ts": main, "user.ts": user })).toBe(main);
  expect(await fix({ "main.ts": main.replace(member, "") })).toContain("satisfies");
});

it.each([
  ["no other object", `const chosen = Date.now() ? headers : undefined; send(chosen ?? headers);`],
  ["a member that it replaces", `const all = { ...{ headers: { token: "a" } }, headers }; send(all.headers);`],
  ["a member of another name", `const user = { id: "a" }; send({ ...{ user }, headers }.headers);`],
])("fixes a table that is merged with %s", async (_, use) => {
  const main = `const headers: Record<string, string> = { accept: "json" }; export const { accept } = headers;
    declare function send(fields: Record<string, string>): void; ${use}`;
  expect(await fix({ "main.ts": main })).toContain("satisfies");
});

it.each([
  ["an object that takes any name", "export const value = { hello: 'Hello' };", "{ hello: string }", "hello"],
  ["a function that needs no argument", "export function value(event) {}", "(event: unknown) => void", "length"],
])("keeps an annotation over JavaScript's %s", async (_, script, type, member) => {
  const main = `import { value } from "./legacy.js";
    const table: Record<string, ${type}> = { value }; export const read = table.value.${member};
    const sizes: Record<string, number> = { small: 1 }; export const small = sizes.small;`;
  const tsconfig = { compilerOptions: { ...COMPILER_OPTIONS, allowJs: true, noImplicitAny: false, noEmit: true } };
  const folder = createProject(parent, { "tsconfig.json": tsconfig, "legacy.js": script, "main.ts": main });
  await lintProject(folder, { files: ["*.ts"], ...RULES }, { fix: true });
  expect(readFiles(folder, ["main.ts"])["main.ts"]).toMatch(/table: Record[^]*small: 1 \} satisfies/);
});

it("keeps an annotation from which a tag's child gives a type argument", async () => {
  const main = `declare global { namespace JSX { interface Element {} interface ElementChildrenAttribute { children: {} } } }
    ${PRESETS} declare function Load<T>(props: { children: () => T; fallback: T }): JSX.Element;
    const other = { name: "c", tries: 1 }; export const view = <Load fallback={other}>{() => presets.quick}</Load>;
    const sizes: Record<string, number> = { small: 1 }; export const small = sizes.small;`;
  const tsconfig = { compilerOptions: { ...COMPILER_OPTIONS, jsx: "preserve" } };
  const folder = createProject(parent, { "tsconfig.json": tsconfig, "main.tsx": main });
  await lintProject(folder, { files: ["*.tsx"], ...RULES }, { fix: true });
  expect(readFiles(folder, ["main.tsx"])["main.tsx"]).toMatch(/presets: Record[^]*small: 1 \} satisfies/);
});

it("fixes a table in a module from whose default export a call infers", async () => {
  const main = `export const sizes: Record<string, number> = { small: 1 }; export const small = sizes.small;
    export const theme = { dark: true }; export default function page() {}`;
  const user = `declare function lazy<T>(load: () => Promise<{ default: T }>): T; export const page = lazy(() => import("./main"));`;
  expect(await fix({ "main.ts": main, "user.ts": user })).toContain("satisfies");
});
