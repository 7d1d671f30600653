import { testRule } from "../../support/rule-tester.js";

const JOBS = `interface Jobs { [name: string]: () => void }`;
const SIGNATURE = `[name: string]: () => void;`;
const shell = (members = "") => `${JOBS}\nclass Shell implements Jobs { ${SIGNATURE} start() {} ${members} }`;
const declaresHelper = (before, test = "string extends K") => [
  before,
  `/** The members that \`T\` names, without its index signatures. */\ntype NamedMembers<T> = { [K in keyof T as ${test} ? never : K]: T[K] };\n\n${before}`,
];
const ANY_KEY = "NonNullable<unknown> extends Record<K, 1>";

testRule("no-redundant-class-index-signature", {
  silent: {
    "a call that a base class may provide at run time": `declare class Base { ${SIGNATURE} } class Shell extends Base { start() {} } new Shell().reboot();`,
    "a write that adds the next of a series": `${JOBS} export class Shell implements Jobs { ${SIGNATURE} step1() { this.step2 = () => {}; } }`,
    "dynamic access": `${shell()} export const run = (name: string) => new Shell()[name]();`,
    "dynamic access through a cast": shell(`run() { (this as unknown as Jobs)[String(Date.now())](); }`),
    "dynamic access in another file, without noImplicitAny": {
      code: `${shell()} export const create = () => new Shell();`,
      files: { "use.ts": `import { create } from "./main"; export const run = (name: string) => create()[name]();` },
      compiler: { noImplicitAny: false },
    },
    "an instance used as the interface": `${shell()} export const jobs: Jobs[] = [new Shell()];`,
    "an instance used as the interface behind a double cast": `${shell()} export const jobs = new Shell() as unknown as Jobs;`,
    "a subclass in another file": {
      code: `${shell()} export { Shell };`,
      files: { "sub.ts": `import { Shell as Base } from "./main"; export class Sub extends Base { stop() {} }` },
    },
    "a subclass through a mixin": `${shell()} declare function mix<T>(base: T): T; export class Sub extends mix(Shell) {}`,
    "a member added to an instance that a call returns": `${shell()} declare function get(): Shell; (get() as any).stop = () => {};`,
    "a member that a function may have put on the class": `${shell()} declare function mix(target: Function): void; mix(Shell); new Shell().cleanUp();`,
    "an abstract class": `${JOBS} export abstract class Shell implements Jobs { ${SIGNATURE} start() {} }`,
    "a Proxy": shell(`constructor() { return new Proxy(this, {}); }`),
    "members from Object.assign": shell(`constructor(more: Jobs) { Object.assign(this, more); }`),
    "members on the prototype": `${shell()} (Shell.prototype as any).stop = () => {};`,
    "a member that is written from outside": `${shell()} export function grow(shell: Shell) { shell.stop = () => {}; }`,
    "a probe for an optional member": `${shell()} new Shell().cleanUp?.();`,
    "a dictionary without members": `${JOBS} export class Registry implements Jobs { ${SIGNATURE} }`,
    "an array-like": `export class Samples implements ArrayLike<number> { [index: number]: number; 0 = 1; length = 1; }`,
    "a signature that is stricter than the interface's": `export class Scores implements Record<string, unknown> { [name: string]: number; math = 1; }`,
    "an any signature": `export class Model implements Record<string, any> { [name: string]: any; id = 1; }`,
    "a signature that the base class has too": `${JOBS} class Base { ${SIGNATURE} } export class Shell extends Base implements Jobs { ${SIGNATURE} start() {} }`,
    "a conditional type that would flip": `${shell()} export type Found = Extract<Shell | Date, Jobs>;`,
  },

  reported: {
    "a private member that a comment lets past": {
      code: shell("\n// @ts-expect-error\nprivate count = 0;"),
      errors: ["redundant"],
      fix: [
        [`Jobs { ${SIGNATURE} start`, "Pick<Jobs, keyof Shell> { start"],
        ["// @ts-expect-error\n", ""],
      ],
    },
    "a private member that a needed signature rejects": {
      code: `${shell("private count = 0;")} export const jobs: Jobs = new Shell();`,
      errors: ["redundant"],
      mentions: ["#count", "No autofix"],
    },
    "an interface that may name more members later": {
      code: `
        interface Jobs {
          ${SIGNATURE}
          start(): void;
          // rejects: stop(): void;
        }
        export class Shell implements Jobs {
          ${SIGNATURE}

          start() {}
          // rejects: size = 1;
          // accepts: private size = 1;
        }
        // rejects: new Shell().strat();`,
      errors: [{ messageId: "redundant", at: ["implements Jobs {\n  ", SIGNATURE] }],
      fix: [
        declaresHelper("interface Jobs"),
        [`implements Jobs {\n  ${SIGNATURE}\n\n`, "implements Pick<Jobs, keyof Shell>, NamedMembers<Jobs> {\n"],
      ],
    },
    "a Record, which needs no helper": {
      code: `export class Pair<T> implements Record<string, T | undefined> { [key: string]: T | undefined; left?: T; }`,
      errors: ["redundant"],
      fix: [
        [
          "Record<string, T | undefined> { [key: string]: T | undefined;",
          "Partial<Record<keyof Pair<T>, T | undefined>> {",
        ],
      ],
    },
    "a symbol member": {
      code: `${shell(`*[Symbol.iterator]() { yield 1; }`)}\n// accepts: [...new Shell()];`,
      errors: ["redundant"],
      fix: [[`implements Jobs { ${SIGNATURE}`, "implements Pick<Jobs, keyof Shell & keyof Jobs> {"]],
    },
    "a template signature": {
      code: `
        interface Events { [name: \`on\${string}\`]: () => void; title: string }
        export class Widget implements Events {
          [name: \`on\${string}\`]: () => void;
          title = "";
          onClick() {}
          // rejects: onTop = true;
          // accepts: width = 1;
        }`,
      errors: ["redundant"],
      fix: [
        declaresHelper("interface Events", ANY_KEY),
        [
          "implements Events {\n  [name: `on${string}`]: () => void;",
          "implements Pick<Events, keyof Widget & keyof Events>, NamedMembers<Events> {",
        ],
      ],
    },
    "an anonymous class expression": {
      code: `export const Scores = class implements Record<string, number> { [name: string]: number; math = 1; };`,
      errors: [
        {
          messageId: "redundant",
          suggestions: {
            mapClause: [
              [
                "class implements Record<string, number> { [name: string]: number;",
                "class Scores implements Record<keyof Scores, number> {",
              ],
            ],
          },
        },
      ],
    },
    "a class expression": {
      code: `export const Scores = class Sheet implements Record<string, number> {\n  [name: string]: number;\n  math = 1;\n  // rejects: art = "";\n};`,
      errors: ["redundant"],
      fix: [["Record<string, number> {\n  [name: string]: number;", "Record<keyof Sheet, number> {"]],
    },
    "a class without any name": {
      code: `export default class implements Record<string, number> { [name: string]: number; math = 1; }`,
      errors: [
        {
          messageId: "redundant",
          suggestions: {
            mapClause: [["Record<string, number> { [name: string]: number;", `Record<"math", number> {`]],
          },
        },
      ],
    },
    "an imported helper for named members": {
      code: `import type { Known } from "./types";\n${shell().replace("}", "; start(): void }")}\nexport type Other = Known<Date>;`,
      files: {
        "types.ts": `export type Known<S> = { [P in keyof S as string extends P ? never : number extends P ? never : P]: S[P] };`,
      },
      errors: ["redundant"],
      fix: [[`implements Jobs { ${SIGNATURE}`, "implements Pick<Jobs, keyof Shell>, Known<Jobs> {"]],
    },
    "a helper for named members that the project exports": {
      code: shell().replace("}", "; start(): void }"),
      files: { "lib/types.ts": `export type Known<S> = { [P in keyof S as string extends P ? never : P]: S[P] };` },
      errors: ["redundant"],
      fix: [
        ["interface Jobs", `import type { Known } from "./lib/types";\n\ninterface Jobs`],
        [`implements Jobs { ${SIGNATURE}`, "implements Pick<Jobs, keyof Shell>, Known<Jobs> {"],
      ],
    },
    "a contract that takes its keys as a parameter": {
      code: `type Table<V, K extends string = string> = Record<K, V>;\nexport class Scores implements Table<number> {\n  [name: string]: number;\n  math = 1;\n  // rejects: art = "";\n}`,
      errors: ["redundant"],
      fix: [["Table<number> {\n  [name: string]: number;", "Table<number, keyof Scores> {"]],
    },
    "two catch-alls that make room for a dependency": {
      code: `${JOBS}\nexport class Shell implements Jobs {\n  [slot: number]: any;\n  [name: string]: any;\n  constructor(private log: string[]) {}\n  start() {}\n}`,
      errors: ["redundant"],
      fix: [
        ["implements Jobs {\n  [slot: number]: any;\n  [name: string]: any;", "implements Pick<Jobs, keyof Shell> {"],
      ],
    },
    "a misspelt write in a class that a server takes": {
      code: `${JOBS}\nclass Shell implements Jobs { [name: string]: any; private count = 0; start() { this.cuont = 1; } }\nexport const jobs: Jobs = new Shell();`,
      errors: [{ messageId: "hidesBug", suggestions: {} }],
      mentions: ["`this.cuont`"],
    },
    "a call of a method that neither the class nor its base has": {
      code: `abstract class Base { ${SIGNATURE} }\nclass Shell extends Base { ${SIGNATURE} start() {} }\nnew Shell().reboot();`,
      errors: ["inheritedTypo"],
      mentions: ["`new Shell().reboot` (main.ts:3)"],
    },
    "a dependency that the signature of a base class binds": {
      code: `abstract class Base { ${SIGNATURE} }\nexport class Shell extends Base { #kept = 1; constructor(private log: string[]) { super(); } }`,
      errors: [{ messageId: "boundPrivateMember", at: "log" }],
    },
    "a mapped alias in scope": {
      code: `
        type Every<C, V> = { [K in keyof C]: V };
        type Copy<C> = { [K in keyof C]: C[K] };
        export class Scores implements Record<string, number> {
          [name: string]: number;
          math = 1;
          // rejects: art = "";
        }`,
      errors: ["redundant"],
      fix: [["Record<string, number> {\n  [name: string]: number;", "Every<Scores, number> {"]],
    },
    "an alias that would hold each member to itself": {
      code: `type Mutable<T> = { -readonly [K in keyof T]: T[K] };\nexport class Scores implements Record<string, number> { [name: string]: any; math = 1; }`,
      errors: ["redundant"],
      fix: [["string, number> { [name: string]: any;", "keyof Scores, number> {"]],
    },
    "a comment on the signature": {
      code: `export class Scores implements Record<string, number> {\n  // Subjects.\n  [name: string]: /* points */ number;\n  math = 1;\n}`,
      errors: ["redundant"],
      fix: [
        ["Record<string,", "Record<keyof Scores,"],
        ["[name: string]: /* points */ number;", "/* points */"],
      ],
    },
    "a typo in another file": {
      code: `export class Scores implements Record<string, number> { [name: string]: number; math = 1; }`,
      files: { "use.ts": `import { Scores } from "./main";\nnew Scores()["mtah"].toFixed();` },
      errors: [
        {
          messageId: "hidesBug",
          suggestions: { mapClause: [["string, number> { [name: string]: number;", "keyof Scores, number> {"]] },
        },
      ],
      mentions: ["mtah", "(use.ts:2)"],
      exposes: true,
    },
    "a published class": {
      code: `export class Scores implements Record<string, number> { [name: string]: number; math = 1; }`,
      compiler: { declaration: true },
      errors: [
        {
          messageId: "redundant",
          suggestions: { mapClause: [["string, number> { [name: string]: number;", "keyof Scores, number> {"]] },
        },
      ],
    },
  },
});
