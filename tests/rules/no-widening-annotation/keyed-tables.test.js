// Dictionaries that only a finite union looks up.
import { testRule } from "../../support/rule-tester.js";

const OPEN = "Record<string, string>";
const STATUS = `type Status = "open" | "paid" | "void";`;
const FULL = `const labels: ${OPEN} = { open: "a", paid: "b", void: "c" };`;
const GAPPED = `const labels: ${OPEN} = { open: "a", paid: "b" };`;
const STALE = `const labels: ${OPEN} = { open: "a", paid: "b", void: "c", lost: "d" };`;
const LOOKUP = `export const at = (status: Status) => labels[status] ?? "?";`;

const complete = (code, key = "Status", more = {}) => ({
  code,
  errors: [{ messageId: "completeTable" }],
  fix: [[OPEN, `Record<${key}, string>`]],
  ...more,
});
const partial = (use, more = {}) => ({
  code: `${STATUS}\n${GAPPED}\n${use}`,
  errors: ["partialTable"],
  mentions: ["no entry for `void`"],
  fix: [[OPEN, "Partial<Record<Status, string>>"]],
  ...more,
});
const annotated = (before, after, more = "") => ({
  code: `${STATUS}\n${more}\nconst labels: ${before} = { open: "a", paid: "b", void: "c" };\n${LOOKUP}`,
  errors: ["completeTable"],
  fix: [[`labels: ${before}`, `labels: ${after}`]],
});
const stale = (code, mentions) => ({ code, errors: [{ messageId: "unreachableEntry", at: OPEN }], mentions });

const mapValues = (cases, map) => Object.fromEntries(Object.entries(cases).map(([name, each]) => [name, map(each)]));

testRule("no-widening-annotation", {
  options: { openTypes: "used" },
  silent: {
    "a lookup by any string too": `${STATUS} ${FULL} ${LOOKUP} export const parse = (text: string) => labels[text];`,
    "a test for any string": `${STATUS} ${FULL} ${LOOKUP} export const has = (text: string) => text in labels;`,
    "a callee that looks it up by any string": `${STATUS} ${FULL} ${LOOKUP}
      const read = (table: ${OPEN}, key: string) => table[key]; export const text = read(labels, "x");`,
    "a table that gains keys": `${STATUS} ${FULL} ${LOOKUP} export const add = (key: string) => { labels[key] = "x"; };`,
    "a key that is declared as a string, and narrowed": `${FULL}
      export const at = (key: string) => (key === "open" || key === "paid" ? (labels[key] ?? "?") : "");`,
    "a further entry that a listing reaches": `${STATUS} ${STALE} ${LOOKUP} export const all = Object.values(labels);`,
    "a further entry that a spread takes along": `${STATUS} ${STALE} ${LOOKUP} export const copy = { ...labels };`,
    "a further entry beside a key that is only asserted": `${STATUS} ${STALE} export const at = (key: string) => labels[key as Status] ?? "?";`,
    "a further entry of a published table": {
      code: `export ${STATUS} export ${STALE} ${LOOKUP}`,
      compiler: { declaration: true },
    },
    "a further entry that a script outside the program looks up": {
      code: `${STATUS} export ${STALE} ${LOOKUP}`,
      files: { "tool.mjs": `import { labels } from "./main"; labels[process.argv[2]];` },
    },
    "gaps that a filter keeps every lookup from": `${STATUS} ${GAPPED} const shown = new Set(["open", "paid"]);
      export const list = (bills: { status: Status }[]) => bills.filter((bill) => shown.has(bill.status)).map((bill) => labels[bill.status].trim());`,
    "gaps in a union that has no name": `${GAPPED} export const at = (key: "open" | "paid" | "void") => labels[key] ?? "?";`,
    ...mapValues(
      {
        "a function's result": `const label = (status: Status) => { const text = labels[status]; if (text) void text; return text; }; label("open");`,
        "an export": `declare const status: Status; export const text = labels[status]; export const shown = text ?? "?";`,
        "an export by a list": `declare const status: Status; const text = labels[status]; export { text }; export const shown = text ?? "?";`,
        "a derived type": `declare const status: Status; const text = labels[status]; export type Text = typeof text; void (text ?? "?");`,
        "a member of a literal": `export function model(status: Status) { const text = labels[status]; return { text, isKnown: !text }; }`,
        "an object that holds the table": `${LOOKUP} export const all = { ...labels };`,
        "a type of the table": `${LOOKUP} export type Labels = typeof labels;`,
      },
      (use) => `${STATUS} ${GAPPED} ${use}`,
    ),
  },

  reported: {
    "a complete table": complete(
      `${STATUS}\n${FULL}\n${LOOKUP}\n// rejects: const more: typeof labels = { open: "a" };`,
    ),
    "a complete table without a fallback": complete(
      `${STATUS} ${FULL} export const at = (status: Status) => labels[status].trim();`,
    ),
    "a complete table that is also listed": complete(
      `${STATUS} ${FULL} ${LOOKUP} export const all = Object.entries(labels);`,
    ),
    "a table that its union writes to": complete(
      `${STATUS} ${FULL} export const set = (status: Status) => { labels[status] = "x"; };`,
    ),
    "an optional key": complete(
      `${STATUS} ${FULL} export const at = (status?: Status | null) => (status ? labels[status] : "");`,
    ),
    "a key with a default": complete(
      `${STATUS} ${FULL} export const at = (status?: Status) => labels[status ?? "open"];`,
    ),
    "a generic key": complete(
      `${STATUS} ${FULL} export const at = <S extends Status>(status: S) => [status, labels[status].trim()];`,
    ),
    "a narrowed copy of a key": complete(`${STATUS} ${FULL}
      export function at(status: Status) { if (status === "void") return ""; const key = status; return labels[key]; }`),
    "a narrower union beside it": complete(
      `${STATUS} ${FULL} ${LOOKUP} export const due = (key: "open" | "paid") => labels[key];`,
    ),
    "an entry for the default": complete(
      `${STATUS} ${STALE} export const at = (status: Status) => labels[status] ?? labels.lost;`,
      `Status | "lost"`,
    ),
    "a member that a guard rules out": complete(
      `${STATUS} ${GAPPED} export const at = (status: Status) => (status === "void" ? "" : labels[status].trim());`,
      `Exclude<Status, "void">`,
    ),
    "two unions": complete(
      `type Due = "open" | "paid"; type Gone = "void" | "lost"; ${STALE}
      export const at = (due: Due, gone: Gone) => labels[due] + labels[gone];`,
      "Due | Gone",
    ),
    ...mapValues(
      {
        "a member of an interface": [
          `interface Bill { status: "open" | "paid" | "void" }`,
          "(bill: Bill) => labels[bill.status]",
          `Bill["status"]`,
        ],
        "an optional member": [
          `interface Bill { status?: "open" | "paid" | "void" }`,
          `({ status }: Bill) => status && labels[status]`,
          `NonNullable<Bill["status"]>`,
        ],
        "a member further down": [
          `type Bill = { state: { name: "open" | "paid" | "void" } };`,
          "(bill: Bill) => labels[bill.state.name]",
          `Bill["state"]["name"]`,
        ],
        "a tag that a test has narrowed": [
          `type Event = { type: "open" } | { type: "paid"; sum: number } | { type: "void" };`,
          `(event: Event) => (event.type === "paid" ? "" : labels[event.type])`,
          `Event["type"]`,
        ],
        "the keys of a type": [
          `interface Counts { open: 1; paid: 2; void: 3 }`,
          "(key: keyof Counts) => labels[key]",
          "keyof Counts",
        ],
        "the items of a list": [
          `const ALL = ["open", "paid", "void"] as const;`,
          "ALL.map((key) => labels[key])",
          "(typeof ALL)[number]",
        ],
        "a function's result": [`${STATUS} declare function current(): Status;`, "() => labels[current()]", "Status"],
      },
      ([types, lookup, key]) => complete(`${types}\n${FULL}\nexport const at = ${lookup};`, key),
    ),
    "a union with neither name nor owner": {
      code: `${FULL} export const at = (key: "open" | "paid" | "void") => labels[key] ?? "?";`,
      errors: ["completeTable"],
      fix: [
        [`: ${OPEN} =`, " ="],
        [`"c" }`, `"c" } satisfies ${OPEN}`],
      ],
    },
    "a field": complete(
      `${STATUS} export class View { private readonly labels: ${OPEN} = { open: "a", paid: "b", void: "c" }; at(status: Status) { return this.labels[status] || status; } }`,
    ),
    "an export that only another file looks up": {
      code: `export ${FULL}\n`,
      files: {
        "status.ts": `export ${STATUS}`,
        "use.ts": `import { labels } from "./main"; import type { Status } from "./status"; ${LOOKUP}`,
      },
      errors: ["completeTable"],
      fix: [
        [OPEN, "Record<Status, string>"],
        ["export const", `import type { Status } from "./status";\n\nexport const`],
      ],
    },
    "a union that is not exported, and its owner is": {
      code: `import type { Bill } from "./bill";\n${FULL}\nexport const at = (bill: Bill) => labels[bill.status];`,
      files: { "bill.ts": `${STATUS} export interface Bill { status: Status }` },
      errors: ["completeTable"],
      fix: [[OPEN, `Record<Bill["status"], string>`]],
    },
    "a library's union": {
      code: `import { type Bill, load } from "billing";\n${FULL}\nexport const at = (bill: Bill = load()) => labels[bill.status];`,
      files: {
        "node_modules/billing/index.d.ts": `export * from "./deep";`,
        "node_modules/billing/deep.d.ts": `export ${STATUS} export interface Bill { status: Status } export declare function load(): Bill;`,
      },
      errors: ["completeTable"],
      fix: [
        [OPEN, "Record<Status, string>"],
        ["load }", "load, type Status }"],
      ],
    },
    "a placeholder for an absent key": {
      code: `${STATUS} ${FULL} export const at = (status?: Status) => labels[status ?? ""] ?? "?";`,
      errors: ["completeTable"],
      fix: [[OPEN, `Record<Status, string> & Partial<Record<"", string>>`]],
    },
    "gaps, and a placeholder": partial(`export const at = (status?: Status) => labels[status ?? ""] ?? "?";`, {
      fix: [[OPEN, `Partial<Record<Status | "", string>>`]],
    }),
    "a union that the file names only through an import type": {
      code: `${FULL}\nexport const at = (status: import("./status").Status) => labels[status];`,
      files: { "status.ts": `export ${STATUS}` },
      errors: ["completeTable"],
      fix: [
        [OPEN, "Record<Status, string>"],
        ["const labels", `import type { Status } from "./status";\n\nconst labels`],
      ],
    },
    "a union whose name is taken": {
      code: `import type { Bill } from "./bill";\nexport type Status = 1;\n${FULL}\nexport const at = (bill: Bill) => labels[bill.status];`,
      files: { "bill.ts": `export ${STATUS} export interface Bill { status: Status }` },
      errors: ["completeTable"],
      fix: [[OPEN, `Record<Bill["status"], string>`]],
    },
    "a key that is taken out of an unnamed object": {
      code: `import { parse, type Step } from "./parse";\n${FULL}\nconst { step } = parse();\nexport const label: string = labels[step], first: Step = "open";`,
      files: { "parse.ts": `${STATUS} export type Step = Status; export declare function parse(): { step: Step };` },
      errors: ["completeTable"],
      fix: [[OPEN, "Record<Step, string>"]],
    },
    "a readonly table": annotated(`Readonly<${OPEN}>`, "Readonly<Record<Status, string>>"),
    "a readonly signature": annotated("{ readonly [key: string]: string }", "Readonly<Record<Status, string>>"),
    "a partial dictionary": annotated(`Partial<${OPEN}>`, "Record<Status, string>"),
    "a named dictionary type": annotated(
      "Labels",
      "Record<Status, Labels[string]>",
      "interface Labels { [key: string]: string }",
    ),
    "a numeric enum with a gap": {
      code: `enum Level { Low, High, Top }\nconst names: Record<number, string> = { [Level.Low]: "a", [Level.High]: "b" };\nexport const at = (level: Level) => names[level] || "?";`,
      errors: ["partialTable"],
      mentions: ["`Level.Top`"],
      fix: [["Record<number, string>", "Partial<Record<Level, string>>"]],
    },

    "gaps beside a fallback": partial(`${LOOKUP}\n// rejects: labels.opne;`),
    "gaps beside an optional chain": partial(
      `export const sameSize = (status: Status) => labels[status]?.trim().length ?? 0;`,
    ),
    "gaps beside a test of the result": partial(
      `export function at(status: Status) { const text = labels[status]; return text ? text.trim() : ""; }`,
    ),
    "gaps beside a comparison": partial(`export const is = (status: Status) => labels[status] === "a";`),
    "gaps where undefined may go": partial(`export const at = (status: Status): string | undefined => labels[status];`),
    "gaps that the compiler makes code handle": partial(`export const at = (status: Status) => labels[status];`, {
      compiler: { noUncheckedIndexedAccess: true },
    }),
    "gaps, and an entry for the default": partial(
      `export const at = (status: Status) => labels[status] ?? labels.open;`,
      {
        fix: [[OPEN, `Partial<Record<Status, string>> & Record<"open", string>`]],
      },
    ),
    "most members without an entry, and no fallback": {
      code: `type Key = "a" | "b" | "c" | "d" | "e"; const texts: ${OPEN} = { a: "a" }; export const at = (key: Key) => texts[key].trim();`,
      errors: ["missingEntry"],
    },

    "an entry that nothing reaches": stale(`${STATUS} ${STALE} ${LOOKUP}`, ["No lookup can reach `lost`", "Remove it"]),
    "an entry whose member was renamed": stale(
      `${STATUS} const labels: ${OPEN} = { open: "a", paid: "b", cancelled: "c" }; ${LOOKUP}`,
      ["`cancelled` is probably meant for `void`"],
    ),
    "a misspelt entry among gaps": stale(`${STATUS} const labels: ${OPEN} = { opne: "a", lost: "b" }; ${LOOKUP}`, [
      "`opne` is probably meant for `open`; `paid` and `void` have no entry",
    ]),
  },
});
