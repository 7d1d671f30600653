import { testRule } from "../../support/rule-tester.js";

const toUnknown = [["any", "unknown"]];

testRule("no-unsafe-index-signature", {
  silent: {
    "a plain dictionary": `export interface Bag { [key: string]: any } export type Other = Record<string, any>;`,
    "a symbol, which cannot be misspelt": `declare const tag: unique symbol; export type Tagged = { [tag]?: true } & Record<string, any>;`,
    "a pattern key": "export interface Props { id: string; [key: `data-${string}`]: any }",
    "a constraint": `export const id = <T extends { id: string; [key: string]: any }>(value: T) => value.id;`,
    "a member that some values of the signature fit": `export type Row = { id: string | number } & Record<string, string>;`,
    "an instance that a Proxy extends": `class Base { id = 1; } export type Remote = Base & Record<string, () => void>;`,
    "a generic signature": `export type Row<V> = { id: number } & Record<string, V>;`,
    "an optional member of the right type": `export type Row = { id?: string } & Record<string, string>;`,
    "an interface member that a literal can stand for": `interface Tag { name: string } export type Row = { tag: Tag } & Record<string, Record<string, string>>;`,
  },
  reported: {
    "an interface": {
      code: `export interface Action { kind: string; [extra: string]: any }\n// rejects: (null! as Action).knid.trim();`,
      errors: [{ messageId: "anyCatchAll", at: "[extra: string]: any" }],
      fix: toUnknown,
    },
    "a type that meets a union of patterns": {
      code: "export interface Action { kind: `a:${string}` | `b:${string}`; [extra: string]: any }",
      errors: ["anyCatchAll"],
      fix: toUnknown,
    },
    "a signature for numbers beside it": {
      code: `export interface Action { kind: string; [slot: number]: any; [extra: string]: any }\n// rejects: (null! as Action)[0].trim();`,
      errors: ["anyCatchAll"],
      fix: [
        ["number]: any", "number]: unknown"],
        ["string]: any", "string]: unknown"],
      ],
    },
    "a base": {
      code: `export interface Action extends Record<string, any> { kind: string }`,
      errors: ["anyCatchAll"],
      fix: toUnknown,
    },
    "an intersection": {
      code: `export type Action = { kind: string } & Record<string, any>;`,
      errors: ["anyCatchAll"],
      fix: toUnknown,
    },
    "a class": { code: `export class Model { [key: string]: any; id = 1; }`, errors: ["anyCatchAll"], fix: toUnknown },
    "an any that another file relies on": {
      code: `export interface Action { kind: string; [extra: string]: any }`,
      files: {
        "use.ts": `import type { Action } from "./main";\nexport const size = (action: Action) => action.name.length;`,
      },
      errors: [{ messageId: "anyCatchAll", suggestions: { useUnknown: toUnknown } }],
      mentions: ["No autofix, because of", "(use.ts:2)"],
      exposes: true,
    },
    "an any that lets interfaces in": {
      code: `interface Action { kind: string; [extra: string]: any } interface Saved { kind: string } export const send = (saved: Saved): Action => saved;`,
      errors: [{ messageId: "anyCatchAll", suggestions: { useUnknown: toUnknown } }],
      exposes: true,
    },
    "a published interface": {
      code: `export interface Action { kind: string; [extra: string]: any }`,
      compiler: { declaration: true },
      errors: [{ messageId: "anyCatchAll", suggestions: { useUnknown: toUnknown } }],
    },
    "a base that is a catch-all under another name": {
      code: `type Bag = { [key: string]: any }; export interface Action extends Bag { kind: string }`,
      errors: [
        { messageId: "anyCatchAll", suggestions: { useUnknown: [["extends Bag", "extends Record<string, unknown>"]] } },
      ],
    },
    "an intersection that no literal can meet": {
      code: `interface Car { make: string; seats: number; sold?: Date } export type Listing = Car & Record<string, string>;`,
      errors: [
        {
          messageId: "impossibleIntersection",
          at: "Record<string, string>",
          suggestions: { widenValue: [["string>", "string | number | Date>"]] },
        },
      ],
      mentions: ["`seats` and `sold`"],
    },
    "an intersection with a signature declared elsewhere": {
      code: `type Texts = { [key: string]: string }; export type Listing = Texts & { seats: number };`,
      errors: ["impossibleIntersection"],
    },
  },
});
