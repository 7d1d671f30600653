// Annotations whose harm shows only by way of a call, a derived type, a fallback or a callee.
import { testRule } from "../../support/rule-tester.js";

const SHEET = `declare function sheet<Name extends string>(rules: Record<Name, object>): Record<Name, string>;`;
const UNITS = `const units: Record<string, { symbol: string; factor: number }> = { metre: { symbol: "m", factor: 1 } };`;
const SEATS = `type Cabin = "first" | "second"; const seats: Record<string, { rows: number }> = { first: { rows: 2 } }; export const rowsOf = (cabin: Cabin) => seats[cabin].rows;`;
const JSX = `declare global { namespace JSX { interface Element {} interface IntrinsicElements {} } }`;

testRule("no-widening-annotation", {
  options: { openTypes: "used" },
  silent: {
    "a call that gives a dictionary": `declare function load(): Record<string, string>; const texts: Record<string, string> = load(); export const a = texts.title;`,
    "a call whose declared type may not be all": `declare function load(): { title: string }; const texts: Record<string, string> = load(); export const a = texts.other;`,
    "a call whose result is looked up by any string": `${SHEET} const classes: Record<string, string> = sheet({ card: {} }); export const get = (name: string) => classes[name];`,
    "a call whose result gains keys": `${SHEET} const classes: Record<string, string> = sheet({ card: {} }); classes.extra = "a"; export const a = classes.card;`,
    "a list that no type is derived from": `const plans: readonly string[] = ["free", "team"] as const; export const has = (name: string) => plans.includes(name);`,
    "a list that is also searched for any string": `const plans: readonly string[] = ["free", "team"] as const; export type Plan = (typeof plans)[number]; export const has = (name: string) => plans.includes(name);`,
    "a list that grows": `const plans: string[] = ["free"]; export type Plan = (typeof plans)[number]; plans.push("team");`,
    "a part of a union that nothing compares": `type Day = "mon" | "sun"; const workdays: Day[] = ["mon"]; export type Workday = (typeof workdays)[number];`,
    "a fallback that has what is read": `${UNITS} export const symbolOf = (name: string) => (units[name] ?? { symbol: name }).symbol;`,
    "a fallback that says there is nothing": `${UNITS} export function symbolOf(name: string) { const { symbol } = units[name] || {}; return symbol; }`,
    "a fallback whose gap is tested": `${UNITS} export function factorOf(name: string) { const unit = units[name] ?? { symbol: name }; return unit.factor ? unit.factor * 2 : 0; }`,
    "a table that a component adds to": {
      code: `${JSX} ${SEATS} const Plan = ({ seats }: { seats: Record<string, { rows: number }> }) => { seats.second = { rows: 9 }; return {}; }; export const plan = <Plan seats={seats} />;`,
      filename: "main.tsx",
    },
    "a table that a callee passes on with the rest": `${SEATS} declare function fill(all: object): void; function draw({ title, ...rest }: { title: string; seats: Record<string, { rows: number }> }) { fill(rest); } draw({ title: "a", seats });`,
  },
  reported: {
    "the result of a call": {
      code: `${SHEET} const classes: Record<string, string> = sheet({ card: {} }); export const same = classes.card;\n// rejects: classes.crad;`,
      errors: ["hidesMembers"],
      fix: [
        [": Record<string, string> = sheet({ card: {} })", " = sheet({ card: {} }) satisfies Record<string, string>"],
      ],
    },
    "a wrong call of an awaited factory's member": {
      code: `async function connect() { return { ping: (host: string) => host }; } export async function main() { const api: Record<string, (...all: any[]) => string> = await connect(); api.ping(); }`,
      errors: [
        {
          messageId: "hidesBug",
          suggestions: {
            check: [
              [
                ": Record<string, (...all: any[]) => string> = await connect()",
                " = await connect() satisfies Record<string, (...all: any[]) => string>",
              ],
            ],
          },
        },
      ],
      exposes: true,
    },
    "a list that a type is derived from": {
      code: `const plans: readonly string[] = ["free", "team"] as const; type Plan = (typeof plans)[number]; export const plan: Plan = "free";\n// rejects: const other: Plan = "gold";`,
      errors: ["disablesChecks"],
      fix: [
        [`: readonly string[] = ["free", "team"] as const`, ` = ["free", "team"] as const satisfies readonly string[]`],
      ],
    },
    "a check of a list of objects that cannot fail": {
      code: `type Day = "mon" | "sun"; const days: readonly { id: Day }[] = [{ id: "mon" }] as const; type Listed = (typeof days)[number]["id"]; type None<T extends never> = T; export type Check = None<Exclude<Day, Listed>>;`,
      errors: [
        {
          messageId: "hidesOmission",
          suggestions: {
            check: [
              [
                `: readonly { id: Day }[] = [{ id: "mon" }] as const`,
                ` = [{ id: "mon" }] as const satisfies readonly { id: Day }[]`,
              ],
            ],
          },
        },
      ],
      mentions: ["`days` lacks `sun`"],
      exposes: true,
    },
    "a fallback that lacks what a caller reads": {
      code: `${UNITS} const UNKNOWN = { symbol: "?" }; const find = (name: string) => units[name] || UNKNOWN; export const scale = (name: string) => find(name).factor * 2;`,
      errors: ["unfitFallback"],
      mentions: ["has no `factor`, which the code reads"],
    },
    "a number that a list lacks": {
      code: `const sizes: readonly number[] = [10, 25] as const; export const size: (typeof sizes)[number] = 20;`,
      errors: [
        {
          messageId: "hidesBug",
          suggestions: {
            check: [[": readonly number[] = [10, 25] as const", " = [10, 25] as const satisfies readonly number[]"]],
          },
        },
      ],
      exposes: true,
    },
    "keys that a generic function's result takes": {
      code: `declare function lookUp<Key extends string>(all: Record<Key, string>): (key: Key) => string; const texts: Record<string, string> = { hi: "Hi", bye: "Bye" }; const text = lookUp(texts); text("hi");\n// rejects: text("ho");`,
      errors: ["hidesMembers"],
      fix: [
        [
          `: Record<string, string> = { hi: "Hi", bye: "Bye" }`,
          ` = { hi: "Hi", bye: "Bye" } satisfies Record<string, string>`,
        ],
      ],
    },
    "a fallback of another kind": {
      code: `${UNITS} export const symbolOf = (name: string) => (units[name] ?? name).symbol;`,
      errors: ["unfitFallback"],
    },
    "a gap in a table that options hand to a reader": {
      code: `${SEATS} function count({ seats, ...rest }: { title: string; seats: Record<string, { rows: number }> }) { return [Object.keys(seats), rest]; } count({ title: "a", seats });`,
      errors: ["missingEntry"],
    },
    "a gap in a table that a typed component reads": {
      code: `${JSX} ${SEATS} type Component<Props> = (props: Props) => JSX.Element; const Plan: Component<{ all: Record<string, { rows: number }> }> = ({ all }) => Object.keys(all); export const plan = <Plan all={seats} />;`,
      filename: "main.tsx",
      errors: ["missingEntry"],
    },
  },
});
