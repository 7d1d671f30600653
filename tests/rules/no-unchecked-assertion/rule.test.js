import { testRule } from "../../support/rule-tester.js";

const MAIL = `interface Mail { to: string; urgent?: boolean }`;
const SEND = `${MAIL} declare function send(mail: Mail): void;`;
const suggests = (type) => ({
  messageId: "hidesFaults",
  suggestions: { check: [[`as ${type}`, `satisfies ${type}`]] },
});

testRule("no-unchecked-assertion", {
  silent: {
    "as const, any, unknown and never": `export const all = [{ a: 1 } as const, { a: 1 } as any, { a: 1 } as unknown, { a: 1 } as never];`,
    "a double assertion": `${MAIL} export const mail = ({ too: 1 } as object) as Mail;`,
    "a checked assertion": `${MAIL} export const mail = { to: "a" } satisfies Mail as Mail;`,
    "an empty accumulator": `${MAIL} export const mail = ["a"].reduce((all, to) => ({ ...all, to }), {} as Mail);`,
    "an empty object that is filled": `${MAIL} export const mail = {} as Mail; mail.to = "a";`,
    "an object that is completed later": `${MAIL} export const mail = { urgent: true } as Mail; mail.to = "a";`,
    "an empty default for a generic function": `${MAIL} declare function createContext<T>(value: T): T; createContext({} as Mail);`,
    "a field that the constructor completes": `${MAIL} export class Draft { mail = { urgent: true } as Mail; constructor() { this.mail.to = "a"; } }`,
    "an object that a callee fills": `${MAIL} function fill(mail: Mail) { mail.to = "a"; } fill({} as Mail);`,
    "a type parameter": `export const make = <T extends { a: number }>() => ({ a: 1 }) as T;`,
    "a mapped type over a type parameter": `export const make = <T extends { a: number }>() => ({ a: 1 }) as Partial<T>;`,
    "a member that only the assertion narrows": `declare const kind: string; export const shape = { kind } as { kind: "dot" };`,
    "a custom property of CSS": `export const style = { color: "red", "--tag-width": "1px" } as { color?: string };`,
    "a data attribute": `export const props = { link: { id: "a", "data-test": "b" } } as { link: { id?: string } };`,
    "a cast that the compiler rejects": `${MAIL} export const mail = { to: 1, cc: 2 } as Mail;`,
  },
  reported: {
    "an argument": {
      code: `${SEND}\nsend({\n  to: "a",\n  // rejects: urgnet: true,\n} as Mail);`,
      errors: [{ messageId: "unchecked", at: ["as ", "Mail"] }],
      fix: [["as Mail", "satisfies Mail"]],
    },
    "a variable whose optional member is read": {
      code: `${MAIL} const mail = { to: "a" } as Mail; export const sameUrgent = mail.urgent;`,
      errors: ["unchecked"],
      fix: [["as Mail", "satisfies Mail as Mail"]],
    },
    "a dictionary": {
      code: `const ports = { web: 80 } as Record<string, number>; export const has = (key: string) => key in ports;`,
      errors: ["unchecked"],
      fix: [["as Record", "satisfies Record<string, number> as Record"]],
    },
    "a list that would become never[]": {
      code: `export const sameState = { tags: [] } as { tags: string[] };`,
      errors: ["unchecked"],
      fix: [["as {", "satisfies { tags: string[] } as {"]],
    },
    "a variable that the assertion keeps from narrowing": {
      code: `
        type Door = { state: "shut" } | { state: "open" };
        const door: Door = { state: "shut" } as Door;
        export const sameState = door.state === "open";`,
      errors: ["unchecked"],
      fix: [["as Door", "satisfies Door as Door"]],
    },
    "a first value that is stored": {
      code: `export const form = { value: { error: null } as { error: string | null } };\n// accepts: form.value.error = "bad";`,
      errors: ["unchecked"],
      fix: [["as {", "satisfies { error: string | null } as {"]],
    },
    "the default of a parameter": {
      code: `${MAIL} export function send(mail = { to: "a" } as Mail) {}\n// accepts: send({ to: "b", urgent: true });`,
      errors: ["unchecked"],
      fix: [["as Mail", "satisfies Mail as Mail"]],
    },
    "a required member that a spread may leave out": {
      code: `${MAIL} export const complete = (draft: Partial<Mail>) => ({ ...draft, urgent: true }) as Mail;`,
      errors: [suggests("Mail")],
      mentions: ["`to` may be `undefined`"],
      exposes: true,
    },
    "a published result": {
      code: `export ${MAIL} export const make = () => ({ to: "a" }) as Mail;`,
      compiler: { declaration: true },
      errors: ["unchecked"],
      fix: [["as Mail", "satisfies Mail as Mail"]],
    },
    "angle brackets as an arrow's body": {
      code: `${MAIL} export const make = (): Mail => <Mail>{ to: "a" };`,
      errors: ["unchecked"],
      fix: [[`<Mail>{ to: "a" }`, `({ to: "a" } satisfies Mail)`]],
    },
    "angle brackets beside an operator, with a comment": {
      code: `${MAIL} export const has = "to" in <Mail>/* one */{ to: "a" };`,
      errors: ["unchecked"],
      fix: [[`<Mail>/* one */{ to: "a" }`, `(/* one */ { to: "a" } satisfies Mail)`]],
    },
    "a misspelt member beside a custom property": {
      code: `interface Style { color?: string; top?: 0 } export const style = { top: 0, colr: "red", "--gap": "1px" } as Style;`,
      errors: [suggests("Style")],
      mentions: ["`colr` looks like a misspelling of `color`. Correct"],
      exposes: true,
    },
    "a type of several lines, which a fix would have to repeat": {
      code: `export let door = { state: "shut" } as\n  | { state: "shut" }\n  | { state: "open" };`,
      errors: [
        {
          messageId: "unchecked",
          suggestions: { check: [["} as", `} satisfies | { state: "shut" }\n  | { state: "open" } as`]] },
        },
      ],
    },
    "nested faults": {
      code: `
        interface Order { id: number; address: { street: string; zip?: string }; lines: { sku: string; count: number }[] }
        export const order = { address: { street: "a" }, lines: [{ sku: "a" }] } as Order;
        export const draft = { address: { street: "a", zipp: "1" }, note: "" } as Partial<Order>;`,
      errors: [suggests("Order"), suggests("Partial<Order>")],
      mentions: [
        "`address.zipp` looks like a misspelling of `zip`",
        "the object lacks `id` and `lines[0].count`",
        "the type has no `note`",
      ],
      exposes: true,
    },
    "the member of a union that the tag picks": {
      code: `
        type Shape = { kind: "dot" } | { kind: "box"; width: number; height: number };
        export const shape = { kind: "box", width: 1 } as Shape;`,
      errors: [suggests("Shape")],
      mentions: ["the object lacks `height`."],
      exposes: true,
    },
    "an empty object that is passed as the whole": {
      code: `${SEND} send({} as Mail);`,
      errors: [suggests("Mail")],
      mentions: ["lacks `to`"],
      exposes: true,
    },
  },
});
