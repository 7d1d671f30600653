import { FILLER } from "../../support/project.js";
import { testRule } from "../../support/rule-tester.js";

const LOG = `declare function log(fields: Record<string, unknown>): void;`;
const ROW = `interface Row { id: string }`;
const JSON_TYPE = `type Json = string | number | null | Json[] | { [key: string]: Json };`;
const rowAlias = [ROW, `type Row = { id: string };`];
const PICK = "Pick<Row, keyof Row>";

/** Uses of `Row` that fail, and that the alias cures. */
const POSITIONS = {
  "a type argument of a type": `type Table<R extends { [key: string]: string }> = R[]; export type Rows = Table<Row>;`,
  "a type argument of a base": `class Table<R extends Record<string, unknown>> { declare row: R; } export class Rows extends Table<Row> {}`,
  "a type argument inside another type": `type Table<R extends Record<string, string>[]> = R; export type Rows = Table<Row[]>;`,
  "the default of a type parameter": `export type Table<R extends Record<string, string> = Row> = R[];`,
  "an overload": `declare function put(id: number): void; declare function put(fields: Record<string, string>): void; put(row);`,
  "a rest argument": `declare function put(...rows: Record<string, string>[]): void; put({}, row);`,
  "an initializer": `export const fields: Record<string, string> = row;`,
  "an assignment": `export let fields: Record<string, string> | undefined; fields = row;`,
  "an async return": `export async function get(): Promise<Record<string, string>> { return row; }`,
  "a promise from an async function": `export async function get(rows: Promise<Row>): Promise<Record<string, string>> { return rows; }`,
  "a spread argument": `declare function put(...rows: Record<string, string>[]): void; put(...[row]);`,
  "a type predicate": `export function isRow(value: Record<string, unknown>): value is Row { return "id" in value; }`,
  "an overload's parameter": `export function put(value: Row): void; export function put(value: Record<string, string>) {}`,
  "a promise": `export const get = (rows: Promise<Row>): Promise<Record<string, string>> => rows;`,
  "a member of a literal": `declare function put(options: { body: Record<string, string> }): void; put({ body: row });`,
  "an element of a literal": `export const all: Record<string, string>[] = [row];`,
  "a callback's result": `declare function put(get: () => Record<string, string>): void; declare function getRow(): Row; put(getRow);`,
  "a single cast": `export const fields = row as Record<string, unknown>;`,
  satisfies: `export const fields = row satisfies Record<string, string>;`,
  "an overriding member": `interface Event { data: Record<string, unknown> } export interface Saved extends Event { data: Row }`,
  "a class's member": `interface Event { data: Record<string, unknown> } export class Saved implements Event { data = row; }`,
  "a member under an index signature": `export interface Tables { [name: string]: Record<string, string>; rows: Row }`,
  "a generic value": `${LOG} export const keep = <R extends Row>(value: R) => log(value);`,
};

testRule("no-index-signature-mismatch", {
  silent: {
    "an alias with a wrong member, which the compiler explains": `
      type Row = { at: Date }; declare const row: Row;
      export const fields: Record<string, string> = row;`,
    "an error of another kind": `${ROW} declare const row: Row; export const text: string = row;`,
    "a cast for dynamic access": `${ROW} export const at = (row: Row, key: string) => (row as unknown as Record<string, string>)[key];`,
    "a cast for dynamic access through a variable": `
      ${ROW}
      export function clear(row: Row, key: string) { const fields = row as unknown as Record<string, string>; fields[key] = ""; }`,
    "a cast that is kept in a field, or returned, for dynamic access": `
      ${ROW}
      export const open = (row: Row) => row as unknown as Record<string, unknown>;
      export class View { fields; constructor(row: Row) { this.fields = row as unknown as Record<string, unknown>; } }`,
    "a promise or a map, to which the compiler rightly objects": `${ROW} ${LOG} declare const row: Promise<Row>; log(row); log(new Map());`,
    "a signature for keys that are spread in or gathered": `
      ${LOG} interface Row { id: string; [key: string]: unknown } interface Props { id: string; [key: string]: unknown }
      export function keep(extra: Record<string, unknown>, props: Props) {
        const row: Row = { ...extra, id: "" }, { id, ...rest } = props;
        log(row); log(props); return [id, rest];
      }`,
    "a cast that changes a member's type": `
      interface Row { at: Date }
      export const send = (row: Row): Record<string, string> => row as unknown as Record<string, string>;`,
    "a suppression that covers another error too": `
      ${ROW} ${LOG} declare const row: Row;
      // @ts-expect-error
      log(row); log(1);`,
    "a signature that no constraint asks for": `export interface Row { id: string; [key: string]: unknown }`,
    "a signature that a lookup needs": `
      ${LOG} interface Row { id: string; [key: string]: unknown }
      export function keep(row: Row, key: string) { log(row); return row[key]; }`,
    "a signature that a literal needs": `
      ${LOG} interface Row { id: string; [key: string]: unknown }
      const row: Row = { id: "a", extra: 1 };
      log(row);`,
    "a signature that checks more than the constraint": `
      ${LOG} interface Row { id: string; [key: string]: string }
      export const keep = (row: Row) => log(row);`,
    "a class that lacks a named member": `interface Jobs { run(): void; [name: string]: any } export class Idle implements Jobs {}`,
    "a use that the report at its declaration cures": {
      code: `import type { Row } from "./row"; ${LOG} export const keep = (row: Row) => log(row);`,
      files: { "row.ts": `export ${ROW}` },
    },
    "a declaration whose use is cured in place": {
      code: `export ${ROW}`,
      options: { fixAt: "use" },
      files: { "use.ts": `import type { Row } from "./main"; ${LOG} export const keep = (row: Row) => log(row);` },
    },
  },

  reported: {
    ...Object.fromEntries(
      Object.entries(POSITIONS).map(([name, code]) => [
        name,
        {
          code: `${ROW}\ndeclare const row: Row;\n${code}`,
          // In a large project, a file is checked only if a cheap search finds a reason.
          files: FILLER,
          errors: [{ messageId: "missingSignature", suggestions: relax(code) }],
          fix: [rowAlias],
        },
      ]),
    ),
    "a JSX prop": {
      filename: "view.tsx",
      code: `
        ${ROW}
        declare global { namespace JSX { interface Element {} } }
        declare function Grid(props: { row: Record<string, string> }): JSX.Element;
        export const view = (row: Row) => <Grid row={row} />;`,
      errors: [{ messageId: "missingSignature", at: ["<Grid row={", "row"] }],
      fix: [rowAlias],
    },
    "two arguments, of which the compiler shows one": {
      code: `
        ${ROW}
        interface Tag { name: string }
        declare function join(left: Record<string, string>, right: Record<string, string>): void;
        export const keep = (row: Row, tag: Tag) => join(row, tag);`,
      errors: ["missingSignature"],
      mentions: ["`Row` does not fit `Record<string, string>`, because an interface has no implicit index signature."],
      fix: [rowAlias, ["interface Tag { name: string }", "type Tag = { name: string };"]],
    },
    "recursive interfaces in a JSON type": {
      code: `
        ${JSON_TYPE}
        interface Leaf { value: number | null }
        interface Tree { children: Tree[]; leaf?: Leaf }
        export const save = (tree: Tree): Json => tree;`,
      errors: ["missingSignature"],
      fix: [
        ["interface Leaf { value: number | null }", "type Leaf = { value: number | null };"],
        ["interface Tree { children: Tree[]; leaf?: Leaf }", "type Tree = { children: Tree[]; leaf?: Leaf };"],
      ],
    },
    "type parameters, modifiers, comments and bases": {
      code: `
        ${LOG}
        interface Stamped<T> { at: T; note: string | null }
        type Owned = { owner: string }
        /** A row. */
        export declare interface Row<T = number> /* a */ extends Stamped<T>, /* b */ Owned { note: string }
        export const keep = (row: Row) => log(row)
        export type SameNote = Row["note"]
        // rejects: keep({ note: "", at: 1 })`,
      errors: ["missingSignature"],
      fix: [
        [
          "interface Row<T = number> /* a */ extends Stamped<T>, /* b */ Owned {",
          `type Row<T = number> = /* a */ Omit<Stamped<T>, "note"> & /* b */ Owned & {`,
        ],
      ],
    },
    "an interface that is only its base": {
      code: `${LOG}\n${ROW}\ninterface Saved extends Row {}\nexport const keep = (saved: Saved) => log(saved);`,
      errors: ["missingSignature"],
      fix: [["interface Saved extends Row {}", `type Saved = ${PICK};`]],
    },
    "a default export": {
      code: `${LOG}\nexport default ${ROW}\nexport const keep = (row: Row) => log(row);`,
      files: { "use.ts": `import type Row from "./main"; export type SameId = Row["id"];` },
      errors: ["missingSignature"],
      fix: [[`export default ${ROW}`, `type Row = { id: string };\nexport default Row;`]],
    },
    "a default export under verbatimModuleSyntax": {
      code: `${LOG}\nexport default ${ROW}\nexport const keep = (row: Row) => log(row);`,
      compiler: { verbatimModuleSyntax: true },
      errors: ["missingSignature"],
      fix: [[`export default ${ROW}`, `type Row = { id: string };\nexport type { Row as default };`]],
    },
    "the declaration, for a use in another file": {
      code: `export ${ROW}\n`,
      files: {
        "rows.ts": `import type { Row } from "./main"; export declare function load(): Row;`,
        "use.ts": `import { load } from "./rows";\n${LOG}\nlog(load());`,
      },
      errors: [{ messageId: "missingAtDeclaration", at: "Row" }],
      mentions: ["at use.ts:3"],
      fix: [rowAlias],
    },
    "a member at fault, deep inside": {
      code: `
        ${JSON_TYPE}
        interface Line { shipped: Date }
        interface Order { lines: Line[] }
        export const save = (order: Order): Record<string, Json> => order;`,
      errors: ["memberAtFault"],
      mentions: ["`Line`: its member `shipped` is `Date`, where every member must be `Json`"],
    },
    "the project's own constraint": {
      code: `
        import type { Row } from "rows";
        declare function table<R extends Record<string, string>>(rows: R[]): R;
        export const first = (rows: Row[]) => table(rows);`,
      files: { "node_modules/rows/index.d.ts": `export ${ROW}` },
      errors: [
        {
          messageId: "missingSignature",
          suggestions: { relaxConstraint: [["Record<string, string>", "Record<keyof R, string>"]] },
        },
      ],
      mentions: ["`Row` belongs to a library"],
      fix: [["rows: Row[]", `rows: ${PICK}[]`]],
    },

    ...Object.fromEntries(
      Object.entries({
        merged: { declaration: `${ROW} interface Row { at: number }`, mentions: ["is declared more than once"] },
        augmented: {
          declaration: `export ${ROW}`,
          files: { "more.ts": `import "./main"; declare module "./main" { interface Row { at: number } }` },
        },
        "using this": { declaration: `interface Row { copy(): this }`, mentions: ["uses the `this` type"] },
        published: { declaration: `export ${ROW}`, compiler: { declaration: true }, mentions: ["is published"] },
        "a class": { declaration: `class Row { id = ""; private secret = 1 }` },
        "under fixAt: use": { declaration: ROW, options: { fixAt: "use" } },
        "tested by a conditional type": {
          declaration: `${ROW} export type SameKind = Row extends Record<string, unknown> ? 1 : 2;`,
        },
      }).map(([name, { declaration, ...project }]) => [
        `a declaration that must stay: ${name}`,
        {
          ...project,
          code: `${LOG}\n${declaration}\ndeclare function load(): Row;\nlog(load());`,
          errors: ["missingSignature"],
          fix: [["log(load())", `log(load() satisfies Row as ${PICK})`]],
        },
      ]),
    ),
    "a base whose setter takes more than its getter gives": {
      code: `
        ${LOG}
        interface Sized { get size(): number; set size(value: number | string) }
        interface Row extends Sized { id: string }
        declare const row: Row;
        log(row);
        // accepts: row.size = "1";`,
      errors: ["missingSignature"],
      fix: [["log(row)", `log(row satisfies Row as ${PICK})`]],
    },
    "a use whose type has no name in scope": {
      code: `import { row } from "rows"; ${LOG} log(row);`,
      files: { "node_modules/rows/index.d.ts": `export ${ROW} export declare const row: Row;` },
      errors: [
        {
          messageId: "missingSignature",
          suggestions: { mapAtUse: [["log(row)", "log(row as Pick<typeof row, keyof typeof row>)"]] },
        },
      ],
    },
    "the result of a generic call, whose type has no name in scope": {
      code: `import { rows } from "rows"; ${LOG} declare function first<T>(list: T[]): T; log(first(rows));`,
      files: { "node_modules/rows/index.d.ts": `export ${ROW} export declare const rows: Row[];` },
      errors: ["missingSignature"],
    },
    "a shorthand member at the use": {
      code: `${ROW} declare function put(body: { row: Record<string, string> }): void; export const keep = (row: Row) => put({ row });`,
      options: { fixAt: "use" },
      errors: ["missingSignature"],
      fix: [["(row: Row)", `(row: ${PICK})`]],
    },
    "an interface that holds itself, at the use": {
      code: `interface Tree { children: Tree[] } export const show = (tree: Tree): Record<string, unknown> => tree;`,
      options: { fixAt: "use" },
      errors: ["missingSignature"],
      fix: [["tree: Tree", "tree: Pick<Tree, keyof Tree>"]],
    },
    "nested interfaces at the use": {
      code: `${JSON_TYPE} ${ROW} interface Page { rows: Row[]; size: number } export const save = (page: Page): Json => page;`,
      options: { fixAt: "use" },
      errors: ["missingSignature"],
      fix: [["page: Page", `page: Omit<Page, "rows"> & { rows: ${PICK}[] }`]],
    },

    "double casts, all at once": {
      code: `
        import type { Fields } from "./fields";
        ${ROW}
        ${LOG}
        export const keep = (row: Row) => log(row as unknown as Fields);
        export const copy = (row: Row) => log(<Fields>(<any>row));`,
      files: { "fields.ts": `export type Fields = Record<string, unknown>;` },
      compiler: { noUnusedLocals: true },
      errors: [{ messageId: "castWorkaround", at: ["unknown as ", "Fields"] }, "castWorkaround"],
      fix: [
        rowAlias,
        [`import type { Fields } from "./fields";\n`, ""],
        [" as unknown as Fields", ""],
        ["<Fields>(<any>row)", "row"],
      ],
    },
    "a double cast whose type is kept": {
      code: `${ROW}\ndeclare const row: Row;\nexport const sameFields = row as unknown as Record<string, string>;`,
      errors: ["castWorkaround"],
      fix: [rowAlias, ["as unknown as", "satisfies Record<string, string> as"]],
    },
    "a double cast of an interface from another file": {
      code: `import type { Row } from "./row"; ${LOG} export const keep = (row: Row) => log(row as unknown as Record<string, unknown>);`,
      files: { "row.ts": `export ${ROW}` },
      errors: ["castWorkaround"],
      fix: [["unknown as Record<string, unknown>", PICK]],
    },
    "a suppression": {
      code: `
        ${ROW}
        ${LOG}
        export function keep(row: Row) {
          // @ts-expect-error no signature
          // Logs the row.
          log(row);
        }`,
      errors: ["suppressionWorkaround"],
      fix: [rowAlias, ["  // @ts-expect-error no signature\n", ""]],
    },
    "a suppression in JSX": {
      filename: "view.tsx",
      code: `
        ${ROW}
        declare global { namespace JSX { interface Element {} } }
        declare function Grid(props: { row: Record<string, string> }): JSX.Element;
        export const view = (row: Row) => <>
          {/* @ts-expect-error */}
          <Grid row={row} />
        </>;`,
      errors: ["suppressionWorkaround"],
      fix: [rowAlias, ["  {/* @ts-expect-error */}\n", ""]],
    },
    "a catch-all that hides a typo": {
      code: `
        interface Pin extends Record<string, unknown> { label: string }
        declare function table<R extends Record<string, unknown>>(rows: R[]): void;
        export function show(pins: Pin[]) { table(pins); return pins[0].lable; }`,
      errors: [
        {
          messageId: "hidesBug",
          suggestions: {
            toAlias: [
              ["interface Pin extends Record<string, unknown> { label: string }", "type Pin = { label: string };"],
            ],
          },
        },
      ],
      mentions: ["`pins[0].lable`"],
      exposes: true,
    },
    "a catch-all that only meets a constraint": {
      code: `
        ${LOG}
        interface Row {
          [key: string]: unknown;

          id: string;
        }
        export const keep = (row: Row) => log(row);
        // rejects: (null! as Row).di;`,
      errors: [{ messageId: "signatureWorkaround", at: "[key: string]: unknown;" }],
      fix: [
        ["interface Row {\n  [key: string]: unknown;\n\n", "type Row = {\n"],
        ["string;\n}", "string;\n};"],
      ],
    },
    "a base that only meets a constraint, under fixAt: use": {
      code: `
        interface Row extends Record<string, unknown> { id: string }
        type Table<R extends Record<string, unknown>> = R[];
        export declare const rows: Table<Row>;
        // rejects: rows[0].di;`,
      options: { fixAt: "use" },
      errors: ["signatureWorkaround"],
      fix: [
        [" extends Record<string, unknown> {", " {"],
        ["Table<Row>", `Table<${PICK}>`],
      ],
    },

    "a class that lacks the signature": {
      code: `export class Scores implements Record<string, number> { math = 1; private name = ""; }\n// rejects: new Scores().art;`,
      errors: [{ messageId: "classLacksSignature", at: "Record<string, number>" }],
      fix: [["Record<string,", "Record<keyof Scores,"]],
    },
    "a class that only takes its own members from Object.assign": {
      code: `export class Scores implements Record<string, number> { math = 1; constructor(given: Partial<Scores>) { Object.assign(this, given); } }`,
      errors: ["classLacksSignature"],
      fix: [["Record<string,", "Record<keyof Scores,"]],
    },
    "a class with a member at fault": {
      code: `export class Scores implements Record<string, number> { math = 1; name = ""; }`,
      errors: [{ messageId: "memberAtFault", at: "name" }],
    },
    "a class that gains members": {
      code: `
        interface Bag<T> { [key: string]: T }
        export class Scores implements Bag<number> {
          constructor(values: Bag<number>) {
            Object.assign(this, values);
          }
        }
        // accepts: new Scores({}).art.toFixed();`,
      errors: ["classGainsMembers"],
      fix: [["Bag<number> {\n", "Bag<number> {\n  [key: string]: number;\n"]],
    },
  },
});

/** Where the code has a constraint of its own, relaxing it is suggested beside the fix. */
function relax(code) {
  const [constraint, value] =
    /(?<=<R extends )(?:Record<string, (\w+)>|\{ \[key: string\]: string \})(?=>)/.exec(code) ?? [];
  return constraint && { relaxConstraint: [[constraint, `Record<keyof R, ${value ?? "string"}>`]] };
}
