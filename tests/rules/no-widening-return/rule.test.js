import { testRule } from "../../support/rule-tester.js";

const SIZE = "Record<string, number>";
const BAG = "Record<string, any>";

testRule("no-widening-return", {
  silent: {
    "an any that is only sometimes the argument": `const revive = (value: any): any => (value.at ? JSON.parse(value.at) : value); revive({ at: "" });`,
    "an any that is really any": `export const parse = (text: string): any => (text ? JSON.parse(text) : 1);`,
    "an any that a caller needs": `function get(): any { return "1"; } export const count: number = get();`,
    "a hook that returns nothing yet": `export class Base { read(): any { return undefined; } }`,
    "a method that a subclass overrides": `class Base { read(): any { return 1; } } export class Sub extends Base { override read() { return ""; } }`,
    "a method of an interface": `interface Source { read(): any } export class File implements Source { read(): any { return 1; } }`,
    "a callback": `declare function on(callback: () => any): void; on((): any => 1);`,
    "a member of a typed literal": `export const source: { read(): any } = { read(): any { return 1; } };`,
    "the implementation of overloads": `export function f(a: 1): 1; export function f(a: 2): 2; export function f(a: number): any { return a; }`,
    "a result that a caller adds to": `const size = (): ${SIZE} => ({ width: 1 }); const all = size(); all.depth = 2;`,
    "returns with different keys": `export function errors(empty: boolean): ${SIZE} { return empty ? { missing: 1 } : { tooLong: 2 }; }`,
    "a result that only takes its type from the context": `
      declare function execute<R>(operation: Operation): Promise<R>;
      declare class Operation { constructor(command: ${BAG}); }
      export async function run(command: ${BAG}): Promise<${BAG}> { return await execute(new Operation(command)); }`,
    "a function that removes a key": `export function strip(source: ${BAG}): ${BAG} { delete source.id; return source; }`,
    "a function that makes other keys": `
      export function prefix(source: ${BAG}): ${BAG} {
        const result: ${BAG} = {};
        for (const key in source) result["x" + key] = source[key];
        return result;
      }`,
  },
  reported: {
    "a Proxy from a typed cache": {
      code: `const cache = new WeakMap<object, ${BAG}>();
export function watch(state: ${BAG}): ${BAG} { let proxy = cache.get(state); proxy ??= new Proxy(state, {}); return proxy; }`,
      errors: [
        {
          messageId: "losesKeys",
          suggestions: {
            addTypeParameter: [
              [`(state: ${BAG}): ${BAG}`, `<T extends ${BAG}>(state: T): T`],
              ["return proxy", "return proxy as T"],
            ],
          },
        },
      ],
    },
    "any in and out": {
      code: `function lock(value: any): any { return Object.freeze(value); } lock({ count: 0 }).cuont;`,
      errors: [
        {
          messageId: "hidesBug",
          suggestions: { addTypeParameter: [["(value: any): any", "<T extends object>(value: T): T"]] },
        },
      ],
      exposes: true,
    },
    "a type parameter that the result forgets": {
      code: `function watch<T extends object>(state: T): ${BAG} { return new Proxy(state, {}); } watch({ count: 0 });`,
      errors: [{ messageId: "losesKeys", suggestions: { addTypeParameter: [[BAG, "T"]] } }],
    },
    any: {
      code: `export function parse(text: string): any { if (!text) return false; return text.length; }`,
      errors: [{ messageId: "hidesType", at: "any", suggestions: { writeType: [["any", "boolean | number"]] } }],
    },
    "a promise of any": {
      code: `export async function load(): Promise<any> { return { id: 1 }; }`,
      errors: [{ messageId: "hidesType", suggestions: { writeType: [["any", "{ id: number }"]] } }],
    },
    "a type that has no name here": {
      code: `import { make } from "./make"; export const get = (): any => make();`,
      files: { "make.ts": `class Secret { private key = 1; } export const make = () => new Secret();` },
      errors: [{ messageId: "hidesType", suggestions: { inferType: [[": any", ""]] } }],
    },
    "an open type": {
      code: `export const size = (): ${SIZE} => ({ width: 1, height: 2 });`,
      errors: [
        {
          messageId: "hidesMembers",
          suggestions: {
            checkReturns: [
              [`: ${SIZE}`, ""],
              ["2 })", `2 }) satisfies ${SIZE}`],
            ],
          },
        },
      ],
      mentions: ["hides the keys `width` and `height`"],
    },
    "an open type over a constant": {
      code: `export function size(): ${SIZE} { const box = { width: 1 }; return box; }`,
      errors: [
        {
          messageId: "hidesMembers",
          suggestions: {
            checkReturns: [
              [`: ${SIZE}`, ""],
              ["return box", `return box satisfies ${SIZE}`],
            ],
          },
        },
      ],
    },
    "a caller's typo": {
      code: `function size(): ${SIZE} { return { width: 1 }; }\nsize().widht.toFixed();`,
      errors: [
        {
          messageId: "hidesBug",
          suggestions: {
            checkReturns: [
              [`: ${SIZE}`, ""],
              ["1 }", `1 } satisfies ${SIZE}`],
            ],
          },
        },
      ],
      mentions: ["`size().widht`"],
      exposes: true,
    },
    "a dictionary that comes back": {
      code: `export function copy<K>(key: K, source: ${BAG}): ${BAG} { return { ...source }; }`,
      errors: [
        {
          messageId: "losesKeys",
          suggestions: {
            addTypeParameter: [[`<K>(key: K, source: ${BAG}): ${BAG}`, `<K, T extends ${BAG}>(key: K, source: T): T`]],
          },
        },
      ],
    },
    "a Proxy from a cache, beside a dictionary of options": {
      code: `const cache = new WeakMap<object, any>();\nexport function watch(state: ${BAG}, options: ${BAG}): ${BAG} { if (cache.has(state)) return cache.get(state); return new Proxy(state, options); }`,
      errors: [
        {
          messageId: "losesKeys",
          suggestions: {
            addTypeParameter: [
              [`(state: ${BAG}, options: ${BAG}): ${BAG}`, `<T extends ${BAG}>(state: T, options: ${BAG}): T`],
            ],
          },
        },
      ],
    },
    "a Proxy whose trap passes writes on": {
      code: `export function watch(state: ${BAG}): ${BAG} { return new Proxy(state, { set(_, key: string, value) { state[key] = value; return true; } }); }`,
      errors: [
        {
          messageId: "losesKeys",
          suggestions: {
            addTypeParameter: [
              [`(state: ${BAG}): ${BAG}`, `<T extends ${BAG}>(state: T): T`],
              ["state[key]", `(state as ${BAG})[key]`],
            ],
          },
        },
      ],
    },
    "an inferred result on which a caller misspells a key": {
      code: `function check(state: ${BAG}) { return state; }\ncheck({ ticks: 0 }).tikcs;`,
      errors: [
        {
          messageId: "hidesBug",
          at: BAG,
          suggestions: { addTypeParameter: [[`(state: ${BAG})`, `<T extends ${BAG}>(state: T)`]] },
        },
      ],
      exposes: true,
    },
    "an overload": {
      code: `
        export function watch(value: string): string;
        export function watch(value: ${BAG}): ${BAG};
        export function watch(value: unknown): unknown { return value; }`,
      errors: [
        {
          messageId: "losesKeys",
          suggestions: { addTypeParameter: [[`(value: ${BAG}): ${BAG}`, `<T extends ${BAG}>(value: T): T`]] },
        },
      ],
    },
  },
});
