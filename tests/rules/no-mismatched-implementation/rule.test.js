import { testRule } from "../../support/rule-tester.js";

const STORE = `interface Store { find(id: string | number, options?: { fresh: boolean }): string }`;
const PLUGIN = `interface Plugin { name?: string; onMount?(): void; setTitle?(title: string): void; beforeUnload?(): void; timeout?: number }`;
const ANIMALS = `class Food { grams = 1 } class Hay extends Food { dry = true } class Animal { eat(food: Food) { return food.grams > 0; } }`;

testRule("no-mismatched-implementation", {
  silent: {
    "the promised types": `${STORE} export class Disk implements Store { find(id: string | number, { fresh } = { fresh: true }) { return fresh ? String(id) : ""; } }`,
    "a body that copes": `${STORE} export class Disk implements Store { find(id: string) { return \`\${id}\`; } }`,
    "a default for what may be left out": `${STORE} export class Disk implements Store { find(id: string | number, options: { fresh: boolean } = { fresh: true }) { return options.fresh ? "a" : "b"; } }`,
    "a subclass": `${ANIMALS} export class Horse extends Animal { eat(food: Hay) { return food.dry; } }`,
    "any, also when all is asked for": {
      code: `interface Sink { write(value: any): void } export class Text implements Sink { write(value: string) { value.trim(); } }`,
      options: { report: "always" },
    },
    "what the compiler rejects": `interface Sink { write: (value: string | number) => void } export class Text implements Sink { write(value: string) { value.trim(); } }`,
    "a protected method that its callers always give the value": `
      abstract class Tool { name = "a"; build() { return this.create(this.name); } protected abstract create(name?: string): string }
      export class Saw extends Tool { protected create(name: string) { return name.trim(); } }`,
    "a handler of one event among many": `
      type Event = ${[..."abcdef"].map((name) => `{ name: "${name}"; ${name}: number }`).join(" | ")};
      interface Handler { handle(event: Event): number }
      export class First implements Handler { handle(event: { name: "a"; a: number }) { return event.a; } }`,
    "a generic method": `interface Box { put<T extends string | number>(value: T): T } export class Bag implements Box { put<T extends string | number>(value: T) { return value; } }`,
    "a body that had its error before": `${STORE} export class Disk implements Store { find(id: string) { missing(); return String(id); } }`,
    "a literal that gives its type to a call": `declare function keep<T>(value: T): T; keep({ find(id: string) { return id.trim(); } });`,
    "the opposite of a hook": `${PLUGIN} export class Clock implements Plugin { onUnmount() {} getTitle() { return ""; } }`,
    "a near name that a template reads": `${PLUGIN} export class Clock implements Plugin { static template = '<a (click)="onMonut()">'; onMonut() {} }`,
    "a near name that another interface declares": `${PLUGIN} interface Other { onMounts(): void } export class Clock implements Plugin, Other { onMounts() {} }`,
    "a near name of another kind": `${PLUGIN} export class Clock implements Plugin { name = "a"; timeouts = [1]; }`,
    "a static member that is named like a hook of instances": `${PLUGIN} export class Clock implements Plugin { static onMonut() {} }`,
    "a hook that the base implements": `${PLUGIN} class Base { onMount() { return 1; } } export class Clock extends Base implements Plugin { onMonut() {} }`,
    "a base that is missing": `import { Base } from "nowhere"; ${PLUGIN} export class Clock extends Base implements Plugin { onMonut() {} }`,
    "a name that fits the type at its position": `interface Log { add(line: string, data: object): void } export class File implements Log { add(data: string) { data.trim(); } }`,
    "a comparer that swaps": `interface Order { compare(a: number, b: number): number } export class Down implements Order { compare(b: number, a: number) { return a - b; } }`,
    "a shifted parameter that is not used": `interface Move { go(from: string, to: string): void } export class Stay implements Move { go(to: string) {} }`,
    "a name that an overload has there": `interface Move { go(from: string, to: string): void; go(to: string): void } export class Walk implements Move { go(to: string) { to.trim(); } }`,
  },
  reported: {
    "a dropped member of a union": {
      code: `${STORE} export class Disk implements Store { find(id: string) { return id.trim(); } }`,
      errors: [
        {
          messageId: "narrowedBug",
          at: ["implements Store { find(id: ", "string"],
          suggestions: { widen: [["find(id: string)", "find(id: string | number)"]] },
        },
      ],
      mentions: [
        "`Store` lets callers pass `number` to `find`, which takes only `string` and then fails: \"Property 'trim' does not exist",
      ],
      exposes: true,
    },
    "a dropped undefined": {
      code: `${STORE} export class Disk implements Store { find(id: string | number, options: { fresh: boolean }) { return options.fresh ? "a" : "b"; } }`,
      errors: [{ messageId: "narrowedBug", suggestions: { widen: [["options: {", "options?: {"]] } }],
      exposes: true,
    },
    "a default of the base": {
      code: `class Pen { write(text = "") { return text; } } export class Loud extends Pen { write(text: string) { return text.toUpperCase(); } }`,
      errors: [{ messageId: "narrowedBug", suggestions: { widen: [["text: string", "text?: string"]] } }],
      exposes: true,
    },
    "the elements of a rest parameter": {
      code: `interface Log { write(...parts: (string | number)[]): void } export class File implements Log { write(...parts: string[]) { parts.map((part) => part.trim()); } }`,
      errors: [
        { messageId: "narrowedBug", suggestions: { widen: [["parts: string[]", "parts: (string | number)[]"]] } },
      ],
      exposes: true,
    },
    "a type parameter that may be left out": {
      code: `class Job<T> { start(state?: T): T[] { return state ? [state] : []; } } export class Retry<T> extends Job<T> { start(state: T): T[] { return [state]; } }`,
      errors: [{ messageId: "narrowedBug", suggestions: { widen: [["state: T", "state?: T"]] } }],
      exposes: true,
    },
    "an annotated literal": {
      code: `${STORE} export const disk: Store = { find: (id: number) => id.toFixed() };`,
      errors: [{ messageId: "narrowedBug", suggestions: { widen: [["(id: number)", "(id: string | number)"]] } }],
      exposes: true,
    },
    "a member of the union that has no name here": {
      code: `import type { Canvas, Dot } from "./canvas"; export class Paper implements Canvas { draw(shape: Dot) { return shape.size; } }`,
      files: {
        "canvas.ts": `export interface Dot { size: number } interface Line { length: number } export interface Canvas { draw(shape: Dot | Line): number }`,
      },
      errors: [
        { messageId: "narrowedBug", suggestions: { widen: [["shape: Dot", `shape: Parameters<Canvas["draw"]>[0]`]] } },
      ],
      exposes: true,
    },
    "the harmful one of two in a class": {
      code: `interface Pair { left(id: string | null): string; right(id: string | null): string }
        export class Both implements Pair { left(key: string) { return String(key); } right(name: string) { return name.trim(); } }`,
      errors: [{ messageId: "narrowedBug", suggestions: { widen: [["name: string", "name: string | null"]] } }],
      exposes: true,
    },
    "a harmless one, when asked": {
      code: `${STORE} export class Disk implements Store { find(id: string) { return String(id); } }`,
      options: { report: "always" },
      errors: [{ messageId: "narrowed", suggestions: { widen: [["find(id: string)", "find(id: string | number)"]] } }],
    },
    "a subclass, when asked": {
      code: `${ANIMALS} export class Horse extends Animal { eat(food: Hay) { return food.dry; } }`,
      options: { report: "always" },
      errors: [{ messageId: "narrowedBug", suggestions: { widen: [["food: Hay", "food: Food"]] } }],
      exposes: true,
    },
    "a misspelt hook": {
      code: `${PLUGIN} export class Clock implements Plugin { name = "a"; beforeUnlaod() {} }`,
      errors: [
        { messageId: "misspeltHook", at: "beforeUnlaod", suggestions: { rename: [["beforeUnlaod", "beforeUnload"]] } },
      ],
    },
    "a misspelt field": {
      code: `${PLUGIN} export class Clock implements Plugin { name = "a"; timeOut = 5; }`,
      errors: [{ messageId: "misspeltHook", suggestions: { rename: [["timeOut", "timeout"]] } }],
    },
    "a static hook": {
      code: `class Tool { static children?: () => string[]; } export class Pen extends Tool { static chidlren() { return ["idle"]; } }`,
      errors: [{ messageId: "misspeltHook", suggestions: { rename: [["chidlren", "children"]] } }],
    },
    "a hook that the base leaves empty": {
      code: `class View { protected didRender() {} show() { this.didRender(); } } export class List extends View { protected didRendr() { return; } }`,
      errors: [{ messageId: "misspeltHook", suggestions: { rename: [["didRendr", "didRender"]] } }],
    },
    "swapped parameters": {
      code: `interface Move { go(from: string, to: string): string } export const walk: Move = { go: (to, from) => from + to };`,
      errors: [{ messageId: "shifted", at: ["go: (", "to"] }],
      mentions: ["`to` receives the argument that `Move` calls `from`"],
    },
  },
});
