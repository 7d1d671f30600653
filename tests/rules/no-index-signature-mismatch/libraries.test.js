// Signatures that a library asks for, or whose lack its types punish, far from the interface.
import { testRule } from "../../support/rule-tester.js";

const PLOT = `declare function plot(options: { points: Record<string, unknown>[] }): void;`;
const POINT = "interface Point { x: number; [key: string]: unknown }";
const TO_ALIAS = [[POINT, "type Point = { x: number; };"]];
const WIRE = `type Json = string | number | Json[] | { [key: string]: Json }; interface Reading { celsius: number }`;
const TASKS = `type Tasks = Record<string, (...all: any[]) => void>; declare function connect<T extends Tasks>(): T;`;
const MANY = Object.fromEntries(Array.from({ length: 51 }, (_, index) => [`file${index}.ts`, "export {};"]));
const HANDLERS = `// @generated
  export interface Get { run: () => void } export interface Put { run: () => void } export interface Post { run: () => void }
  export interface Handlers { get: Get; put: Put; post: Post }
  export interface Some { get?: Get; put?: Put; post?: Post }`;
const MOUNT = `declare function mount(all: Record<string, Record<string, () => void> | undefined>): void;`;

testRule("no-index-signature-mismatch", {
  silent: {
    "a signature that a carried value is looked up by": `${PLOT} ${POINT} declare function load(): Point[]; export function draw(key: string) { const points = load(); plot({ points }); return points[0][key]; }`,
    "a signature that only the type's own parameters ask for": `${POINT} declare function move(point: Partial<Point>): void; export const nudge = (point: Point) => move(point);`,
    "a never that has another cause": `interface Reading { celsius: number } declare function receive<T>(): T extends string ? T : never; receive<Reading>().celsius;`,
    "an open base that binds a class with its own signature": `${TASKS} interface Chores extends Tasks { sweep(): void } export class Maid implements Chores { [name: string]: () => void; sweep() {} } connect<Chores>().sweep();`,
  },
  reported: {
    "a value from a hook": {
      code: `${PLOT} ${POINT} declare function useList<T>(): { items: T[] }; export function draw() { const { items } = useList<Point>(); plot({ points: items.filter(({ x }) => x > 0) }); }`,
      errors: ["signatureWorkaround"],
      fix: TO_ALIAS,
    },
    "a target that also names a member": {
      code: `declare function track(event: { at?: number; [detail: string]: unknown }): void; ${POINT} export const click = (point: Point) => track(point);`,
      errors: ["signatureWorkaround"],
      fix: TO_ALIAS,
    },
    "a parameter that collapses, in a large project": {
      code: `${WIRE} declare function send<T>(value: T extends Json ? T : never): void; export const report = (reading: Reading) => send<Reading>(reading);`,
      files: MANY,
      errors: ["missingSignature"],
      fix: [["interface Reading { celsius: number }", "type Reading = { celsius: number };"]],
    },
    "an awaited result that collapses, for an interface of another file": {
      code: `import { receive, type Reading } from "./wire"; export async function read() { const reading = await receive<Reading>(); return reading.celsius; }`,
      files: {
        ...MANY,
        "wire.ts": `${WIRE} export type { Reading }; export declare function receive<T>(): Promise<T extends Json ? T : unknown>;`,
      },
      errors: ["collapsedType"],
      mentions: ["This is `unknown` because a conditional type rejects `Reading`"],
    },
    "an open base, and a class": {
      code: `${TASKS} interface Chores extends Tasks { sweep(): void }\nexport class Maid implements Chores {\n  sweep() {}\n  // accepts: rest() {}\n}\nconnect<Chores>().sweep();`,
      errors: ["signatureWorkaround"],
      fix: [["interface Chores extends Tasks { sweep(): void }", "type Chores = { sweep(): void };"]],
    },
    "a call that the open base hides": {
      code: `${TASKS} interface Chores extends Tasks { sweep(): void }\nexport class Maid implements Chores { sweep() {} } connect<Chores>().cook();`,
      errors: [
        {
          messageId: "hidesBug",
          suggestions: {
            toAlias: [["interface Chores extends Tasks { sweep(): void }", "type Chores = { sweep(): void };"]],
          },
        },
      ],
      exposes: true,
    },
    "a generated table": {
      code: `import type { Handlers } from "./handlers"; ${MOUNT} export const start = (all: Handlers) => mount(all as any);`,
      files: { "handlers.ts": HANDLERS },
      errors: ["castWorkaround"],
      fix: [["all as any", "all as { readonly [K in keyof Handlers]: Pick<Handlers[K], keyof Handlers[K]> }"]],
    },
    "a generated table of optional members": {
      code: `import type { Some } from "./handlers"; ${MOUNT} export const start = (all: Some) => mount(all as any);`,
      files: { "handlers.ts": HANDLERS },
      errors: ["castWorkaround"],
      fix: [["all as any", "all as { readonly [K in keyof Some]: Readonly<Some[K]> }"]],
    },
  },
});
