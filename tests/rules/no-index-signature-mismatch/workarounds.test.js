// Code that compiles because its author worked round the missing signature, and interfaces that must stay as they are.
import { FILLER } from "../../support/project.js";
import { testRule } from "../../support/rule-tester.js";

const LOG = `declare function log(fields: Record<string, unknown>): void;`;
const ROW = `interface Row { id: string }`;
const JSON_TYPE = `type Json = string | number | null | Json[] | { [key: string]: Json };`;
const TABLE = `type Table<R extends Record<string, unknown>> = R[];`;
const rowAlias = [ROW, `type Row = { id: string };`];
const PICK = "Pick<Row, keyof Row>";
const LIBRARY = {
  "node_modules/rows/index.d.ts": `export ${ROW} export declare const row: Row, rows: Row[]; export declare function load(): Row;`,
};

testRule("no-index-signature-mismatch", {
  silent: {
    "a single cast that a mapped type would not improve on": {
      code: `import type { Row } from "rows";\ndeclare function put(row?: Record<string, unknown>): void;\nexport const send = (row?: Row) => put(row as Record<string, unknown> | undefined);`,
      files: LIBRARY,
    },
    "a signature in an alias that is only passed on": `type Row = { id: string; [key: string]: unknown }; ${LOG} export const keep = (row: Row) => log(row);`,
    "an intersection on an option, to which users add keys": `${ROW} ${LOG} export interface Options { config: Row & Record<string, unknown> } export const start = (options: Options) => log(options.config);`,
    "a signature for which a caller has keys": `interface Context { id: string; [key: string]: unknown } ${LOG} const note = (context: Context) => log(context); export const start = (more: Record<string, unknown>) => note({ id: "a", ...more });`,
    "as any for another reason": `interface Row { at: Date } declare function send(fields: Record<string, string>): void; export const keep = (row: Row) => send(row as any);`,
    "as any on an alias": `type Row = { id: string }; ${LOG} export const keep = (row: Row) => log(row as any);`,
    "a double cast from a dictionary of unknown": `${ROW} export const read = (fields: Record<string, unknown>) => fields as unknown as Row;`,
    "an intersection whose other keys are read": `${ROW} ${TABLE} export const at = (rows: Table<Row & Record<string, unknown>>, key: string) => rows[0][key];`,
    "an open base that hides no typo": `
      interface Claims { issuer?: string; [claim: string]: unknown } declare function sign(claims: Claims): void;
      interface Session extends Claims { userId: string }
      export const issue = (session: Session) => [sign(session), session.userId];`,
  },

  reported: {
    "as any[], in parentheses": {
      code: `${ROW}\ndeclare function save(rows: Record<string, unknown>[]): void;\nexport const keep = (rows: Row[]) => save(rows.length > 1 ? (rows as any[]) : []);`,
      errors: ["castWorkaround"],
      fix: [rowAlias, ["(rows as any[])", "rows"]],
    },
    "a list out of a JSON type that names its list": {
      code: `${ROW}\ninterface List extends Array<Json> {}\ntype Json = string | List | { [key: string]: Json };\nexport const read = (column: Json) => column as unknown as Row[];`,
      errors: ["castWorkaround"],
      fix: [rowAlias, [" as unknown", ""]],
    },
    "a record with a JSON column": {
      code: `${ROW}\n${JSON_TYPE}\nexport const read = (record: { row: Json }) => record as unknown as { row: Row };`,
      errors: ["castWorkaround"],
      fix: [rowAlias, [" as unknown", ""]],
    },
    "an alias that is opened for a constraint": {
      code: `type Row = { id: string } & Record<string, unknown>;\n${TABLE}\nexport type Rows = Table<Row>;`,
      errors: ["signatureWorkaround"],
      fix: [[" & Record<string, unknown>", ""]],
    },
    "an open part that hides a typo": {
      code: `interface Claims { issuer?: string; [claim: string]: unknown } declare function sign(claims: Claims): void;
type User = Claims & { userId: string };
export const issue = (user: User) => [sign(user), user.usreId];`,
      errors: [{ messageId: "hidesBug", suggestions: { removeSignature: [["Claims &", `Pick<Claims, "issuer"> &`]] } }],
      exposes: true,
    },
    "a suppression above a class": {
      code: `// @ts-expect-error\nexport class Scores implements Record<string, number> { math = 1; }`,
      errors: ["classLacksSignature"],
      fix: [
        ["// @ts-expect-error\n", ""],
        ["Record<string,", "Record<keyof Scores,"],
      ],
    },
    "as any": {
      code: `${ROW}\n${LOG}\nexport const keep = (row: Row) => log(row as any);`,
      errors: ["castWorkaround"],
      mentions: ["This cast turns off all checks"],
      fix: [rowAlias, [" as any", ""]],
    },
    "as never, on an awaited value": {
      code: `${ROW}\n${LOG}\nexport const keep = async (row: Promise<Row>) => log((await row) as never);`,
      errors: ["castWorkaround"],
      fix: [rowAlias, ["(await row) as never", "await row"]],
    },
    "a cast in an assignment": {
      code: `${ROW}\nexport const keep = (row: Row, event: { extra: Record<string, unknown> }) => { event.extra = row as unknown as Record<string, unknown>; };`,
      errors: ["castWorkaround"],
      fix: [rowAlias, [" as unknown as Record<string, unknown>", ""]],
    },
    "signatures for strings and symbols": {
      code: `interface Events {\n  open: string;\n  [key: string]: unknown;\n  [key: symbol]: unknown;\n}\ndeclare function connect<E extends Record<string | symbol, unknown>>(): void;\nconnect<Events>();`,
      errors: ["signatureWorkaround"],
      fix: [
        ["interface Events {", "type Events = {"],
        ["  [key: string]: unknown;\n  [key: symbol]: unknown;\n}", "};"],
      ],
    },
    "a base for a constraint that a member of an argument meets": {
      code: `interface Row extends Record<string, unknown> { id: string }\ndeclare function draw<R extends Record<string, unknown>>(props: { rows: R[] }): void;\nexport const show = (rows: Row[]) => draw({ rows });`,
      errors: ["signatureWorkaround"],
      fix: [["interface Row extends Record<string, unknown> { id: string }", rowAlias[1]]],
    },
    "a cast to an intersection": {
      code: `${ROW}\n${LOG}\nexport const keep = (row: Row) => log(row as Row & Record<string, unknown>);`,
      errors: ["castWorkaround"],
      fix: [rowAlias, [" as Row & Record<string, unknown>", ""]],
    },
    "a double cast out of a JSON type": {
      code: `${ROW}\n${JSON_TYPE}\nexport const read = (column: Json) => column as unknown as Row[];`,
      errors: ["castWorkaround"],
      fix: [rowAlias, [" as unknown", ""]],
    },
    "a cast whose import goes with it": {
      code: `import form, { type Values } from "./form";\n${ROW}\nexport const keep = (row: Row) => form(row as unknown as Values);`,
      files: { "form.ts": `export type Values = Record<string, string>; export default (values: Values) => values;` },
      errors: ["castWorkaround"],
      fix: [[", { type Values }", ""], rowAlias, [" as unknown as Values", ""]],
    },
    "an intersection in a type argument": {
      code: `${ROW}\n${TABLE}\nexport declare const rows: Table<Row & Record<string, unknown>>;\n// rejects: rows[0].di;`,
      errors: [{ messageId: "signatureWorkaround", at: ["Row & ", "Record<string, unknown>"] }],
      fix: [rowAlias, ["Row & Record<string, unknown>", "Row"]],
    },
    "an intersection with a library's interface": {
      code: `import type { Row } from "rows";\n${LOG}\nexport const keep = (row: Row & Record<string, unknown>) => log(row);`,
      files: LIBRARY,
      errors: ["signatureWorkaround"],
      fix: [["Row & Record<string, unknown>", PICK]],
    },
    "an open base that hides a typo": {
      code: `
        interface Claims { issuer?: string; [claim: string]: unknown } declare function sign(claims: Claims): void;
        interface Session extends Claims { userId: string }
        export const issue = (session: Session) => [sign(session), session.usreId];`,
      errors: [
        {
          messageId: "hidesBug",
          suggestions: {
            toAlias: [
              [
                "interface Session extends Claims { userId: string }",
                `type Session = Pick<Claims, "issuer"> & { userId: string };`,
              ],
            ],
          },
        },
      ],
      mentions: ["`session.usreId`"],
      exposes: true,
    },
    "a signature that hides a misspelt write": {
      code: `interface Page { cursor?: string; [key: string]: unknown }\n${LOG}\nexport function next(page: Page) { page.cusror = ""; log(page); }`,
      errors: [
        {
          messageId: "hidesBug",
          suggestions: {
            toAlias: [
              ["interface Page { cursor?: string; [key: string]: unknown }", "type Page = { cursor?: string; };"],
            ],
          },
        },
      ],
      exposes: true,
    },
    "an instance with a private dependency": {
      code: `declare function mount(jobs: Record<string, () => void>): void;\nclass Shell { constructor(private log: string[]) {} start() {} }\nmount(new Shell([]));`,
      errors: ["missingSignature"],
      fix: [["new Shell([])", "new Shell([]) as Pick<Shell, keyof Shell>"]],
    },
    "a shorthand for a constant": {
      code: `import { load, type Row } from "rows";\ndeclare function put(body: { row: Record<string, string> }): void;\nconst row = load();\nput({ row });`,
      files: LIBRARY,
      errors: ["missingSignature"],
      fix: [["const row =", `const row: ${PICK} =`]],
    },
    "a shorthand for an import": {
      code: `import { row, type Row } from "rows";\ndeclare function put(body: { row: Record<string, string>; size: number }): void;\nput({ row, size: 1 });`,
      files: LIBRARY,
      errors: ["missingSignature"],
      fix: [
        ["size: 1 }", `size: 1 } satisfies { row: Row; size: number } as Readonly<{ row: ${PICK}; size: number }>`],
      ],
    },
    "a shorthand beside a misspelt member, which an assertion would hide": {
      code: `import { row, type Row } from "rows";\ndeclare function put(body: { row: Record<string, string>; size?: number }): void;\nput({ row, sise: 1 });`,
      files: LIBRARY,
      errors: ["missingSignature"],
    },
    "a value that may be absent": {
      code: `import type { Row } from "rows";\ndeclare function put(row?: Record<string, string>): void;\nexport const send = (request: { row?: Row }) => put(request.row);`,
      files: LIBRARY,
      errors: ["missingSignature"],
      fix: [["(request.row)", "(request.row satisfies Row | undefined as Readonly<Row | undefined>)"]],
    },
    "a list that may be absent, whose cast typescript-eslint would remove": {
      code: `import type { Row } from "rows";\ndeclare function put(rows?: Record<string, string>[]): void;\nexport const send = (request: { rows?: Row[] }) => put(request.rows);`,
      files: LIBRARY,
      errors: [
        {
          messageId: "missingSignature",
          suggestions: {
            mapAtUse: [["(request.rows)", `(request.rows satisfies Row[] | undefined as ${PICK}[] | undefined)`]],
          },
        },
      ],
      mentions: ["`typesToIgnore`"],
    },
    "a function that visits a list": {
      code: `import { rows, type Row } from "rows"\n${LOG}\nconst size = 1\nrows.forEach(log)`,
      files: { ...LIBRARY, ...FILLER },
      errors: ["missingSignature"],
      fix: [["rows.forEach", `;(rows satisfies Row[] as ${PICK}[]).forEach`]],
    },

    ...Object.fromEntries(
      Object.entries({
        "a generated header": ["row.ts", `// Code generated by a tool. DO NOT EDIT.\nexport ${ROW}`, "is generated"],
        "a generated folder": ["generated/row.ts", `export ${ROW}`, "is generated"],
      }).map(([title, [name, text, reason]]) => [
        `an interface under ${title}`,
        {
          code: `import type { Row } from "./${name.slice(0, -3)}"; ${LOG} export const keep = (row: Row) => log(row);`,
          files: { [name]: text },
          errors: ["missingSignature"],
          mentions: [reason],
          fix: [["row: Row", `row: ${PICK}`]],
        },
      ]),
    ),
    "a global interface": {
      code: `${LOG} export const keep = (row: Row) => log(row);`,
      files: { "globals.d.ts": ROW },
      errors: ["missingSignature"],
      mentions: ["is global"],
      fix: [["row: Row", `row: ${PICK}`]],
    },
    "an interface with a marker for this": {
      code: `interface Row extends ThisType<Date> { id: string }\n${LOG}\ndeclare function load(): Row;\nlog(load());`,
      errors: ["missingSignature"],
      fix: [["log(load())", `log(load() satisfies Row as ${PICK})`]],
    },
  },
});
