import { testRule } from "../../support/rule-tester.js";

const START = `interface Options { verbose?: boolean; [name: string]: any } declare function start(options?: Options): void;`;

testRule("no-non-object-argument", {
  silent: {
    objects: `${START} start(); start({}); start(new Date()); start(JSON.parse(""));`,
    "a union that names the kind": `${START} declare function either(options: Options | unknown[]): void; either([]);`,
    "a plain dictionary": `declare function keys(value: Record<string, any>): void; keys([]); keys(() => {});`,
    "a type that describes the value": `declare function size(value: { length?: number }): void; size("abc"); size([]);`,
    "a component's names": `declare function label(component: { name?: string; displayName?: string }): void; label(() => {});`,
    "a thenable": `declare function wait(value: { then?: unknown; cancel?: () => void }): void; wait(Promise.resolve());`,
    "a function that carries the options": `${START} function task() {} task.verbose = true; start(task);`,
    "a callee that tests the kind": `
      interface Options { verbose?: boolean; [name: string]: any }
      function start(options: Options) { return typeof options === "function" ? 1 : 2; }
      start(() => {});`,
    "an empty interface beside primitives": `interface Fragment {} declare function render(node: string | Fragment): void; render([]);`,
    "a marker interface": `interface Token<T> {} declare function inject<T>(token: Token<T>): T; inject("db");`,
    "an error of the compiler's": `${START} start("quiet");`,
    "a guard that gives false": `interface Settings {} declare function set(settings: Settings): void; declare const on: boolean; set(on && {});`,
  },
  reported: {
    "a promise": {
      code: `${START} declare function load(): Promise<Options>; export async function main() { start(load()); }`,
      errors: [
        {
          messageId: "anySignature",
          at: ["start(", "load()"],
          suggestions: { await: [["start(load())", "start(await load())"]] },
        },
      ],
    },
    "a promise where nothing can be awaited": {
      code: `${START} declare const loading: Promise<Options>; export function main() { start(loading); }`,
      errors: ["anySignature"],
    },
    "a function that returns the options": {
      code: `${START} declare function defaults(): Options; start(defaults);`,
      errors: [{ messageId: "anySignature", suggestions: { call: [["start(defaults)", "start(defaults())"]] } }],
    },
    "an array for a constructor": {
      code: `${START} class Server { constructor(public options: Options) {} } new Server([1]);`,
      errors: ["anySignature"],
      mentions: ["An array is passed where `Options` asks for an object."],
    },
    "a string with a shared member": {
      code: `declare function pad(options: { length?: number; fill?: string }): void; pad("abc");`,
      errors: ["sharedMember"],
      mentions: ["`string` also has the member `length`"],
    },
    "an array with a shared member": {
      code: `declare function add(options: { keys?: unknown; size?: number }): void; add(["a"]);`,
      errors: ["sharedMember"],
    },
    "a constraint": {
      code: `interface Settings {} declare function set<S extends Settings>(settings: S): S; set(true);`,
      errors: ["emptyInterface"],
    },
  },
});
