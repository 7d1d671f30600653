import { testRule } from "../../support/rule-tester.js";

const task = (member) =>
  `export class Task { title = ""; state: "open" | "done" = "open"; due = new Date(); ${member} }`;
const partial = (from, to) => ({ messageId: "shapelessSource", suggestions: { usePartial: [[from, to]] } });

testRule("no-unchecked-object-assign", {
  silent: {
    "a private field that a test sets from outside": `
      class Panel { private graph: { size: number } | null = null; show() { return this.graph; } }
      export const prepare = (panel: Panel) => void Object.assign(panel, { graph: { nodes: [] } });`,
    "a key that travels with the object, and is read behind a cast": `
      interface User { name: string }
      export const mark = (user: User) => void Object.assign(user, { session: "a" });
      export const sessionOf = (user: User) => (user as User & { session?: string }).session;`,
    "a stub that starts as a library's class": {
      code: `import { Emitter } from "events"; const input = new Emitter(); Object.assign(input, { write() {} });`,
      files: { "node_modules/events/index.d.ts": `export declare class Emitter { emit(): void }` },
    },
    "a source whose methods lie on a built-in prototype": `
      export function wrap(source: Iterable<string>) { const lines = (function* () { yield* source; })(); return Object.assign(lines, source); }`,
    "a stub that a double cast made": `
      interface Socket { send(text: string): void; peer: { port: number } }
      const socket = {} as unknown as Socket;
      Object.assign(socket, { peer: "none" });
      let other: Socket;
      other = {} as any;
      Object.assign(other.peer, { port: "none" });`,
    "a part of a literal with no declared type": `const box = { edge: { top: 0 } }; const { edge } = box; Object.assign(edge, { left: 0 });`,
    "a source that is merely any": task(`constructor(values: any) { Object.assign(this, values); }`),
    "a literal with no declared type": `const box = { width: 1, edge: { top: 0 } }; Object.assign(box, { height: 2 }); Object.assign(box.edge, { left: 0 });`,
    "a partial source": task(`set(values?: Partial<Task> | null) { Object.assign(this, values ?? {}); }`),
    "literal values": `
      declare const box: { state: "open" | "done"; size: [number, number]; inner: { tone: "dark" } };
      const state = "done";
      Object.assign(box, { state, size: [1, 2], inner: { tone: "dark" } }, { state: "open" });`,
    "a new value": `${task("")} export const made = [Object.assign(new Task(), JSON.parse("")), Object.assign({ a: 1 }, { a: "" })];`,
    "a local value that is being built": `export function make() { const base = { a: 1 }; return Object.assign(base, { more: 2 }); }`,
    "a member that is converted afterwards": task(
      `load(json: { due: string }) { Object.assign(this, json); this.due = new Date(json.due); }`,
    ),
    "a member that a later source replaces": task(
      `load(json: { due: string }) { Object.assign(this, json, { due: new Date(json.due) }); }`,
    ),
    "a member of unknown type": task(`load(json: { title: unknown }) { Object.assign(this, json); }`),
    "a result that carries the new keys": `export const withId = (request: { method: string }) => { return Object.assign(request, { id: 1 }); };`,
    "a class that only carries its argument": `export class Failure extends Error { constructor(details: any) { super(); Object.assign(this, details); } }`,
    "literals behind a condition or a generic call": `
      declare const box: { state: "open" | "done"; tags: Set<"a"> }, isOpen: boolean;
      Object.assign(box, { state: isOpen ? "open" : "done", tags: new Set(["a"]) });`,
    "a dictionary target": `declare const bag: Record<string, unknown>; Object.assign(bag, { a: 1 }, JSON.parse(""));`,
    "an error that gets a code": `const error = new Error(); Object.assign(error, { code: 1 });`,
    "a mixin on a prototype": `${task("")} Object.assign(Task.prototype, { log() {} });`,
    "a generic target": `export function merge<T extends object>(target: T, source: object) { Object.assign(target, source); }`,
    "methods of a source's class": `${task("")} class Draft { title = ""; save() {} } declare const task: Task; Object.assign(task, new Draft());`,
    "another Object": `const Object = { assign(...all: unknown[]) { return all; } }; const box = { a: 1 }; Object.assign(box, { b: 1 });`,
  },
  reported: {
    "a source of type any": {
      options: { anySources: true },
      code: task(`constructor(values: any) { Object.assign(this, values); }`),
      errors: [{ ...partial("values: any", "values: Partial<Task>"), at: ["this, ", "values"] }],
    },
    "an optional object for a generic class": {
      code: `export class Box<T> { value?: T; constructor(values: object | undefined) { Object.assign(this, values); } }`,
      errors: [partial("object |", "Partial<Box<T>> |")],
    },
    "a parameter with only a default": {
      code: task(`constructor(values = {}) { Object.assign(this, values); }`),
      errors: [partial("values =", "values: Partial<Task> =")],
    },
    "parsed text": {
      options: { anySources: true },
      code: task(`load(text: string) { Object.assign(this, JSON.parse(text)); }`),
      errors: ["shapelessSource"],
    },
    "a conflicting literal": {
      code: task(`close() { Object.assign(this, { state: "closed" }); }`),
      errors: [{ messageId: "conflictingMember", at: ["this, { ", "state"] }],
    },
    "a misspelt key": {
      code: `declare const task: { title: string }; Object.assign(task, { tilte: "" });`,
      errors: [{ messageId: "unknownMember", at: "tilte" }],
      mentions: ["Did you mean `title`?"],
    },
    "keys that the class lacks": {
      code: task(`load(json: { title: string; owner: string }) { Object.assign(this, json); }`),
      errors: ["unknownMember"],
      mentions: ["adds `owner`, which `Task` does not have"],
    },
  },
});
