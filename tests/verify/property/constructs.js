// The pieces of which programs are made. Each is a function from names and types to source text.

export const PRELUDE = `
declare global {
  type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
  type Marked<T> = T;
  const key: string, flag: boolean, anything: any;
  function log(fields: Record<string, unknown>): void;
  function save(value: Json): void;
  function fill(target: Record<string, any>): void;
  function weak(options: { other?: string }): void;
  function same<T>(left: T, right: T): T;
  function store<S>(state: S): { get(): S; set(next: S): void };
  function kindOf(value: Record<string, unknown>): "record";
  function kindOf(value: unknown): "other";
  function isKey<T extends object>(table: T, name: PropertyKey): name is keyof T;
  function assertKey<T extends object>(table: T, name: PropertyKey): asserts name is keyof T;
  interface Route<Body> { path: string; check?: (body: Body) => boolean }
  type Sink<T> = (value: T) => void;
  enum Mode { Read = 1, Write = 2 }
  enum Level { Low = 1 }
  const takeAny: Sink<unknown>, wrongTries: { name: string; tries: string };
  function post<B>(route: Route<B>, body: B): void;
  function send<B>(request: { route: Route<B>; body: B }): void;
  function merge<T>(base: T, changes: Partial<T>): void;
  function failUnless<T>(value: T): string extends keyof T ? void : never;
}
export {};
`;

/** A member's declared type, values of it, and something to do with it. The first few narrow, and are picked most. */
export const MEMBERS = [
  [`"on" | "off"`, [`"on"`], ` === "off"`],
  ["string | number", [`"a"`, "1"], " === 2"],
  ["boolean", ["true", "flag"], " === false"],
  ["number", ["1", "Date.now()"], ".toFixed()"],
  ["string", [`"a"`], ".length"],
  ["string | null", [`"a"`, "null"], "?.length"],
  [
    "unknown",
    [
      "1",
      "anything",
      "[]",
      "{ deep: 1 }",
      "() => anything",
      "Object.freeze({ list: [] })",
      "{} as Record<string, any>",
    ],
    " as string",
  ],
  ["object", ["{ deep: anything }", "{ deep: 1 }", "() => []"], ".toString()"],
  ["any", ["1", "() => 1"], ".anything"],
  ["string[]", ["[]", `["a"]`], `.push("b")`],
  ["readonly number[]", ["[1]"], ".indexOf(2)"],
  ["[number, string?]", ["[1]"], "[1]"],
  ["Map<string, number>", ["new Map()", "new Map<string, number>()"], `.get("a")`],
  ["{ size?: number; readonly tag: string }", [`{ tag: "a" }`, `{ tag: "a", size: 1 }`], ".size"],
  ["{ readonly tag: string } | { size?: number }", [`{ tag: "a" }`, "{ size: 1 }"], ".toString()"],
  [
    "((text: string) => unknown)",
    ["() => 1", "(text: string) => text.length", "() => anything", "(text: any) => 1"],
    `("a")`,
  ],
  ["((rows: unknown[]) => number)", ["(rows: any) => 1", "(rows: unknown[]) => rows.length"], "([])"],
  ["((...args: any[]) => number)", ["(count: number) => count", "() => { throw 1; }"], "(1)"],
];

export const WIDE_TYPES = [
  (value) => `Record<string, ${value}>`,
  (value) => `Record<string, ${value}>`,
  (value) => `Readonly<Record<string, ${value}>>`,
  (value) => `{ [name: string]: ${value} }`,
  (value) => `Record</* key */ string, ${value} /* value */>`,
  (value) => `Partial<Record<"a" | "b" | "c", ${value}>>`,
  (value) => `{ readonly a: ${value}; [name: string]: ${value} }`,
];

/** Each declares `name` as an object with a member `a`. */
export const DECLARATIONS = [
  ({ name, wide, literal }) => `const ${name}: ${wide} = ${literal};`,
  ({ name, wide, literal }) => `const ${name}: ${wide} = ${literal};`,
  ({ name, wide, literal }) => `var ${name}: ${wide} = ${literal};`,
  ({ name, wide, literal }) => `let ${name}: ${wide} = flag ? ${literal} : ${literal};`,
  ({ name, wide, literal }) => `const ${name}: ${wide} = /* kept */ Object.freeze(${literal});`,
  ({ name, wide, literal }) =>
    `// eslint-disable-next-line no-marks\nconst ${name}: Marked<${wide}> = ${literal.replace("{", "{\n")};`,
  ({ name, wide, literal }) => `const ${name} = ${literal} as ${wide};`,
  ({ name, wide, literal }) => `const ${name}: ${wide} = ${literal} as ${wide};`,
  ({ name, wide, literal }) => `const ${name} = [${literal} as ${wide}][0]!;`,
  ({ name, literal }) => `const ${name}Service = ${literal};\nconst ${name} = ${name}Service;`,
  ({ name, wide, literal }) =>
    `const ${name}Outer: { inner: ${wide} } = { inner: ${literal} };\nconst ${name} = ${name}Outer.inner;`,
  ({ name, wide, literal }) =>
    `class Holder${name} { static field: ${wide} = ${literal}; }\nconst ${name} = Holder${name}.field;`,
  ({ name, wide, literal }) =>
    `class Holder${name}<T> { private hooks: Record<string, Function> = { a: (item: T) => item }; private table: ${wide} = ${literal}; items: T[] = []; get() { return this.hooks && this.table; } }\n` +
    `const ${name} = new Holder${name}<string>().get();\nconst wider${name}: Holder${name}<unknown> = new Holder${name}<string>();`,
  ({ name, type, literal }) =>
    `interface Shape${name} { a: ${type}; b?: ${type} }\nconst ${name} = ((): Shape${name} => (${literal}))();`,
  ({ name, type }) =>
    `interface Base${name} { readonly a: ${type} }\ninterface Shape${name} extends /* base */ Base${name} { b: number }\ndeclare const ${name}: Shape${name};\nlog(${name});`,
  ({ name, type }) =>
    `interface Shape${name} extends Record<string, /* open */ unknown> { a: ${type} }\ndeclare const ${name}: Shape${name};\nlog(${name});`,
  ({ name, type }) =>
    `interface Shape${name} { a: ${type}; [name: string]: any }\ndeclare const ${name}: Shape${name};`,
  ({ name, type, value, wide }) =>
    `class Shape${name} implements ${wide.startsWith("Record") ? wide : `Record<string, ${type}>`} {\n  [name: string]: ${type};\n  a: ${type} = ${value};\n}\nconst ${name} = new Shape${name}();`,
  ({ name, type, value }) =>
    `interface Open${name} { [name: string]: ${type} }\nclass Shape${name} implements Open${name} {\n  [name: string]: ${type};\n  a: ${type} = ${value};\n}\nconst ${name} = new Shape${name}();`,
];

/** Each declares `name` from the expression `from`, whose declared type is `type`. Most pass a narrowing on. */
export const CARRIERS = [
  ({ name, from }) => `const ${name} = ${from};`,
  ({ name, from }) => `const ${name} = ({ inner: ${from} }).inner;`,
  ({ name, from }) => `const ${name} = store(${from}).get();`,
  ({ name, from, type }) => `const ${name}: ${type} = ${from};`,
  ({ name, from, type }) => `const ${name}First: ${type} = ${from};\nconst ${name} = ${name}First;`,
  ({ name, from, type }) => `const [${name}First]: (${type})[] = [${from}];\nconst ${name} = ${name}First;`,
  ({ name, from }) => `const ${name} = ((given = ${from}) => given)();`,
  ({ name, from, type }) =>
    `class Getter${name} { get it() { const local: ${type} = ${from}; return local; } }\nconst ${name} = new Getter${name}().it;`,
  ({ name, from, type }) =>
    `function make${name}() { const local: ${type} = ${from}; return local; }\nconst ${name} = make${name}();`,
  ({ name, from, type }) =>
    `let ${name}Later: ${type};\n(() => { ${name}Later = ${from}; })();\nconst ${name} = ${name}Later;`,
  ({ name, from, type }) =>
    `let ${name}Later: ${type};\nclass Static${name} { static { ${name}Later = ${from}; } }\nconst ${name} = ${name}Later;`,
  ({ name, from }) => `let ${name}Later;\n({ it: ${name}Later } = { it: ${from} });\nconst ${name} = ${name}Later;`,
  ({ name, from }) => `const ${name}List = [];\n${name}List.push(${from});\nconst ${name} = ${name}List[0]!;`,
  ({ name, from, type }) =>
    `namespace Space${name} { const local: ${type} = ${from}; export const it = local; }\nconst ${name} = Space${name}.it;`,
];

/** Each declares `name` as a string that the keys of the object `from` narrow. */
export const KEY_CARRIERS = [
  ({ name, from }) =>
    `declare const ${name}Given: string;\nif (!isKey(${from}, ${name}Given)) throw 1;\nconst ${name} = ${name}Given;`,
  ({ name, from }) =>
    `declare const ${name}Given: string;\nassertKey(${from}, ${name}Given);\nconst ${name} = ${name}Given;`,
  ({ name, from }) => `const ${name}Table = ${from};\ndeclare const ${name}: keyof typeof ${name}Table;`,
  ({ name, from }) => `const ${name} = flag ? "z" : (failUnless(${from}), "a");`,
];

/** Ways to bring `name` from the module `home` into another: new files, lines at home, lines there, and its expression there. */
export const LINKS = [
  ({ name, home, id }) => ({ there: `import { ${name} as in${id} } from "./${home}";`, from: `in${id}` }),
  ({ name, home, id }) => ({ there: `import * as in${id} from "./${home}";`, from: `in${id}.${name}` }),
  ({ name, home, id }) => ({
    files: { [`barrel${id}.ts`]: `export * from "./${home}";` },
    there: `import { ${name} as in${id} } from "./barrel${id}";`,
    from: `in${id}`,
  }),
  ({ name, home, id }) => ({
    files: { [`default${id}.ts`]: `import { ${name} } from "./${home}";\nexport default [${name}];` },
    there: `import in${id} from "./default${id}";`,
    from: `in${id}[0]!`,
  }),
  ({ name, home, id }) => ({
    files: { [`whole${id}.d.ts`]: `declare const whole: { it: typeof import("./${home}").${name} };\nexport = whole;` },
    there: `import in${id} from "./whole${id}";`,
    from: `in${id}.it`,
  }),
  ({ name, home, id }) => ({
    files: { [`synthetic${id}.d.ts`]: `export declare const it: typeof import("./${home}").${name};` },
    there: `import in${id} from "./synthetic${id}";`,
    from: `in${id}.it`,
  }),
  ({ name, id }) => ({ atHome: `declare global { var global${id}: typeof ${name}; }`, from: `globalThis.global${id}` }),
  ({ name, home, id }) => ({
    files: { [`script${id}.d.ts`]: `declare var script${id}: typeof import("./${home}").${name};` },
    from: `globalThis.script${id}`,
  }),
  ({ name, home, id }) => ({
    files: {
      [`ambient${id}.d.ts`]: `declare module "ambient${id}" { import { ${name} } from "@/${home}"; export const it: typeof ${name}; }`,
    },
    there: `import { it as in${id} } from "ambient${id}";`,
    from: `in${id}`,
  }),
  ({ name, home, id }) => ({
    atHome: `export interface Context${id} { size: number }`,
    there: `import type { Context${id} } from "./${home}";\ndeclare module "./${home}" { interface Context${id} { it: typeof ${name} } }\ndeclare const in${id}: Context${id};`,
    from: `in${id}.it`,
  }),
  ({ name, home, id }) => ({
    files: {
      [`umd${id}.d.ts`]: `export declare const it: typeof import("./${home}").${name};\nexport as namespace Umd${id};`,
    },
    from: `Umd${id}.it`,
  }),
];

/** Expressions that use an object, and whose results nothing reads. */
export const OBJECT_USES = [
  ({ from }) => `${from}.a`,
  ({ from }) => `${from}.a`,
  ({ from }) => `${from}.a!`,
  ({ from }) => `${from}[key]`,
  ({ from }) => `${from}.missing`,
  ({ from, value }) => `(${from}.a = ${value})`,
  ({ from }) => `delete ${from}.a`,
  ({ from }) => `({ ...${from} })`,
  ({ from }) => `Object.values(${from})`,
  ({ from }) => `log(${from})`,
  ({ from }) => `log(${from} as unknown as Record<string, unknown>)`,
  ({ from }) => `log(${from} as any)`,
  ({ from }) => `save(${from})`,
  ({ from }) => `fill(${from})`,
  ({ from }) => `weak(${from})`,
  ({ from }) => `kindOf(${from})`,
  ({ from, other }) => `same(${from}, ${other})`,
  ({ from, other }) => `(flag ? ${from} : ${other})`,
  ({ from, other }) => `store(${from}).set(${other})`,
  ({ from, other }) => `${from}.a === ${other}.a`,
];

export const MEMBER_USES = [
  ({ from }) => from,
  ({ from, action }) => from + action,
  ({ from, action }) => from + action,
  ({ from }) => `(typeof ${from} === "string" ? 0 : ${from})`,
];

/** A file whose markup takes its attributes from the keys of `name`, through a factory that no tag names. */
export function useInMarkup({ name, home, id }) {
  const elements = `interface Element {} interface IntrinsicElements { box: { size: keyof typeof ${name} } }`;
  return {
    [`factory${id}.ts`]: `import type { ${name} } from "./${home}";\nexport declare function h(...parts: unknown[]): h.JSX.Element;\nexport declare namespace h.JSX { ${elements} }`,
    [`markup${id}.tsx`]: `/** @jsx h */\nimport { h } from "./factory${id}";\nexport const markup${id} = <box size="z" />;`,
  };
}

const ROUTE = "{ path: string; check?: (body: { id: string }) => boolean }";

/**
 * A member's type and value, a use of it that compiles, and a mistake that the compiler rejects under `strict`. The mistake
 * must stay one.
 */
export const CHECKS = [
  ["Route<{ id: string }>", `{ path: "/" }`, (from) => [`post(${from}, { id: "a" })`, `post(${from}, 1)`]],
  [
    ROUTE,
    `{ path: "/" }`,
    (from) => [`send({ route: ${from}, body: { id: "a" } })`, `send({ route: ${from}, body: 1 })`],
  ],
  [
    "{ name?: string; tries?: number }",
    `{ name: "a" }`,
    (from) => [`merge(${from}, {})`, `merge(${from}, wrongTries)`],
  ],
  ["Sink<string>", "takeAny", (from) => [`${from}("a")`, `${from}(1)`]],
  ["((size: number) => void)", "(size = 1) => {}", (from) => [`${from}(1)`, `${from}(undefined)`]],
  ["Mode", "Mode.Read | Mode.Write", (from) => [`${from} & 1`, `${from} satisfies Level`]],
  ["number", "1", (from) => [`${from}.toFixed()`, `${from}.length`]],
];
