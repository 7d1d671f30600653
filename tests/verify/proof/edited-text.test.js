// What a fix does to the text around its edits: comments, documentation and style.
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { COMPILER_OPTIONS, createProject, readFiles, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);
const RULES = {
  "no-widening-annotation": true,
  "no-index-signature-mismatch": true,
  "no-redundant-class-index-signature": true,
};

async function fix(files, rules = RULES) {
  const folder = createProject(parent, files);
  await lintProject(folder, { files: ["*.ts"], ...enable(rules) }, { fix: true });
  return readFiles(folder, ["main.ts"])["main.ts"];
}

const toClass = (comment) => `interface Hooks { [name: string]: () => void }
class Plugin implements Hooks {
  ${comment}
  [name: string]: () => void;
  start() {}
}
export const start = () => new Plugin().start();
`;

it.each([
  "// @ts-ignore-next-line",
  "// nosemgrep",
  "// nosem",
  "// skipcq: JS-0323",
  "// prettier-ignore\n  /* The host asks for this. */",
  "// noinspection JSUnusedGlobalSymbols",
  "// Stryker disable next-line all",
  "/* node:coverage ignore next */",
  "// pragma: allowlist nextline secret",
])("lets no member slide under `%s`", async (comment) => {
  expect(await fix({ "main.ts": toClass(comment) })).toBe(toClass(comment));
});

it("removes a member under a comment for people", async () => {
  const fixed = await fix({ "main.ts": toClass("// The host asks for this.") });
  expect(fixed).toContain("// The host asks for this.\n  start() {}");
});

it("moves an annotation from under a comment that only reads like a directive", async () => {
  const main = `// We skip the large ones.\nconst sizes: Record<string, number> = {\n  small: 1,\n};\nexport const { small } = sizes;\n`;
  expect(await fix({ "main.ts": main })).toContain("satisfies");
});

it.each([
  ["no semicolon", "", "}\n"],
  ["a semicolon", ";", "};\n"],
])("ends an alias with %s where only the members show the style", async (_, end, expected) => {
  const main = `export interface Pin extends Record<string, unknown> {\n  label: string${end}\n}\n`;
  const user = `import type { Pin } from "./main";
    type Graph<Data extends Record<string, unknown>> = { nodes: Data[] }; export type Board = Graph<Pin>;`;
  expect(await fix({ "main.ts": main, "user.ts": user })).toBe(
    `export type Pin = {\n  label: string${end}\n${expected}`,
  );
});

it("takes the style of semicolons from declared functions too", async () => {
  const main = "export interface Pin { label: string }\nexport declare function find(): Pin\n";
  const user = `import { find } from "./main"; export const fields: Record<string, unknown> = find();`;
  expect(await fix({ "main.ts": main, "user.ts": user })).toContain("type Pin = { label: string }\n");
});

it("indents with a tab what follows a line comment", async () => {
  const main =
    "function get() {\n\tconst sizes: // in px\n\t\tRecord<string, number> = { small: 1 };\n\treturn sizes.small;\n}\n";
  expect(await fix({ "main.ts": main })).toContain("// in px\n\t\t= { small: 1 } satisfies");
});

it.each([
  ["extends Base // why\n{", "= Base & // why\n{"],
  ["extends // why\n\tBase {", "= // why\n\tBase & {"],
  ["// why\n{", "= // why\n{"],
])("leaves the line after a comment in an interface's header its indentation: %j", async (header, fixed) => {
  const main = `type Base = { id: string };
declare function send(data: Record<string, string>): void;
interface Row ${header}
\tname: string;
}
export function save(row: Row) {
\tsend(row);
}`;
  expect(await fix({ "main.ts": main })).toContain(`type Row ${fixed}\n\tname`);
});

it("takes a semicolon that starts a line for a sign of a style without them", async () => {
  const main = "const sizes: Record<string, number> = { small: 1 }\n;[sizes.small].map(String)\n";
  expect(await fix({ "main.ts": main }, { "no-widening-annotation": { fixStyle: "helper" } })).toContain("=> value\n");
});

it("indents the helper as a body is, and not as a continued line", async () => {
  const main = `const total = 1 +\n        2;\nexport function get(a = 1,\n                    b = a) {\n  const sizes: Record<string, number> = { total };\n  return sizes.total;\n}\n`;
  expect(await fix({ "main.ts": main }, { "no-widening-annotation": { fixStyle: "helper" } })).toContain(
    "{\n  return <",
  );
});

it("indents the helper as the code is, and not as a comment", async () => {
  const main = `/*\n Sizes\n*/\n\nconst sizes: Record<string, number> = {\n\tsmall: 1,\n};\nexport const { small } = sizes;\n`;
  expect(await fix({ "main.ts": main }, { "no-widening-annotation": { fixStyle: "helper" } })).toContain(
    "\n\treturn <",
  );
});

it.each(["@deprecated Use the limit.", "The largest size."])(
  "leaves a published constant its documentation `%s`",
  async (text) => {
    const main = `/* Sizes */\n\n/** ${text} */\n\nexport const LARGEST = 5;
      interface Hooks { [name: string]: unknown; id: string }
      class Plugin implements Hooks { [name: string]: unknown; id = "a" }
      export const id = new Plugin().id;`;
    const tsconfig = { compilerOptions: { ...COMPILER_OPTIONS, declaration: true } };
    const fixed = await fix({ "main.ts": main, "tsconfig.json": tsconfig, "package.json": { types: "main.d.ts" } });
    expect(fixed).toContain(`/** ${text} */\n\nexport const LARGEST`);
  },
);

it.each(["/*! Licence */", "/** @jsxImportSource styles */"])(
  "keeps `%s` apart from a new import, with which the compiler would drop it",
  async (banner) => {
    const contracts = [{ match: "Service$", type: "Service", from: "./service.ts" }];
    const files = {
      "main.ts": `${banner}\nexport const mailService = { size: 1 };\n`,
      "service.ts": "export interface Service { size: number }",
    };
    expect(await fix(files, { "require-conformance": { contracts } })).toContain(`${banner}\n\nimport `);
  },
);

it("prints a type in the file's quotes", async () => {
  const main = `import type { Marks } from './types'
export class Sheet implements Marks { constructor(given: Marks) { Object.assign(this, given) } }`;
  const types = `export interface Marks { [name: string]: 'x' | 'y' }`;
  expect(await fix({ "main.ts": main, "types.ts": types })).toContain("[name: string]: 'x' | 'y'");
});

it("leaves published declarations the import of an augmentation", async () => {
  const main = `import type { Table } from "./table"; import type { Level } from "./level";
    export interface Registry { main: 1 }
    const marks: Table<string> = { low: "x", high: "y" };
    export const mark = (level: Level): string => marks[level];`;
  const table = `import "./main"; export type Table<Entry> = Record<string, Entry>;`;
  const files = {
    "main.ts": main,
    "level.ts": `export type Level = "low" | "high";`,
    "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, declaration: true } },
    "package.json": { types: "main.d.ts" },
  };
  const augmentation = `declare module "./main" { interface Registry { table: 1 } }`;
  expect(await fix({ ...files, "table.ts": table + augmentation })).toContain("import type { Table }");
  expect(await fix({ ...files, "table.ts": table })).not.toContain("import type { Table }");
});

it("lets no member slide into the lines that a directive counts", async () => {
  const main = toClass("/* c8 ignore next 2 */\n  stop() {}");
  expect(await fix({ "main.ts": main })).toBe(main);
  expect(await fix({ "main.ts": main.replace(" 2", "") })).not.toContain("  [name: string]");
});

it("moves no type out of the range of a rule that is enabled by itself", async () => {
  const main = `/* oxlint-disable one, other */\nconst sizes: Record<string, number> = {\n/* oxlint-enable one */\n  small: 1,\n};
    export const { small } = sizes;`;
  expect(await fix({ "main.ts": main })).toBe(main);
});

it.each([
  ["// type-coverage:ignore-next-line", false],
  ["// ast-grep-ignore", false],
  ["// prettier-ignore", true],
])("moves a type off the line under `%s` only if that speaks of the statement", async (comment, isFixed) => {
  const main = `${comment}\nconst sizes: Record<string, number> = {\n  small: 1,\n};\nexport const { small } = sizes;\n`;
  expect((await fix({ "main.ts": main })) !== main).toBe(isFixed);
});

it.each([
  ["Region", false],
  ["string", true],
])("compares a decorator's metadata for a parameter of the type %s on a later line", async (type, isFixed) => {
  const main = `declare const injectable: ClassDecorator; class Store {} class Log {}
    const regions: { [name: string]: string } = { eu: "a" }; export type Region = keyof typeof regions;
    @injectable export class Service { constructor(\n store: Store,\n log: Log,\n region: ${type},\n) {} }`;
  const compilerOptions = { ...COMPILER_OPTIONS, experimentalDecorators: true, emitDecoratorMetadata: true };
  expect((await fix({ "main.ts": main, "tsconfig.json": { compilerOptions } })) !== main).toBe(isFixed);
});

it("reads past a comment that is a very long row of dashes", async () => {
  const main = `// ${"-".repeat(50_000)}\nconst sizes: Record<string, number> = { small: 1 };\nexport const { small } = sizes;\n`;
  expect(await fix({ "main.ts": main })).toContain("satisfies");
});

const ROW = "interface Row { id: string } declare function log(fields?: Record<string, unknown>): void;";
const FIELDS = { "fields.ts": "export type Fields = Record<string, unknown>;" };

it.each([
  ["", "// @ts-nocheck\n", false],
  ["", "/** @jsx h */\n", false],
  ["/** @internal */\n", "", false],
  ["/* prettier-ignore */ ", "", false],
  ["// The types.\n", "// The rows.\n", true],
])("removes a first import between %j and %j only if neither comes to govern other code", async (above, below, is) => {
  const main = `${above}import type { Fields } from "./fields";\n${below}${ROW}
    export const keep = (row: Row) => log(row as unknown as Fields);`;
  expect(!(await fix({ "main.ts": main, ...FIELDS })).includes("import")).toBe(is);
});

it.each([
  "/* prettier-ignore */ MEMBER",
  "/* biome-ignore format: x */ MEMBER",
  "MEMBER // @internal",
  "MEMBER /** @deprecated */",
])("keeps the member of `%s`", async (line) => {
  const main = toClass("").replace("[name: string]: () => void;", (member) => line.replace("MEMBER", member));
  expect(await fix({ "main.ts": main })).toBe(main);
});

it.each([
  ["es2019", false],
  ["es2022", true],
])("compares the JavaScript for the target %s", async (target, isFixed) => {
  const main = `${ROW} export const keep = (row?: Row) => log(row as any ?? undefined);`;
  const fixed = await fix({ "main.ts": main, "tsconfig.json": { compilerOptions: { ...COMPILER_OPTIONS, target } } });
  expect(fixed.includes("row ?? undefined")).toBe(isFixed);
});

it.each([
  ["/** @internal */", false],
  ["/** A row. */", true],
])("splits a default export under `%s` only if its declarations keep the name", async (comment, isFixed) => {
  const main = `${comment}\nexport default interface Row { id: string }
    declare function log(fields: Record<string, unknown>): void; declare const row: Row; log(row);`;
  const compilerOptions = { ...COMPILER_OPTIONS, declaration: true, stripInternal: true };
  const rules = { "no-index-signature-mismatch": { fixExports: true } };
  const fixed = await fix({ "main.ts": main, "tsconfig.json": { compilerOptions } }, rules);
  expect(fixed.includes("type Row")).toBe(isFixed);
});

it("takes no slashes in a template type for a comment", async () => {
  const main = `${ROW}\nexport const keep = (row: Row) => log(row as unknown as Record<string, \`\${string}://\${string}\`>);`;
  expect(await fix({ "main.ts": main.replace("id: string", "url: 'a://b'") })).toContain("log(row);");
});

it("ends a tool's range only at that tool's comment", async () => {
  const main = `/* oxlint-disable one */\n/* cspell:disable */\n/* cspell:enable */
    const sizes: Record<string, number> = {\n/* oxlint-enable */\n  small: 1,\n};\nexport const { small } = sizes;`;
  expect(await fix({ "main.ts": main })).toBe(main);
});

const LOOKUP = {
  "size.ts": `export type Size = "small" | "large";`,
  "user.ts": `import { fonts } from "./main"; import type { Size } from "./size"; export const get = (size: Size) => fonts[size];`,
};

it.each([
  "The font of the copyright line.",
  "Per-environment fonts.",
  "Disable all others.",
  "We ignore file names.",
  "By SPDX name.",
])("puts an import above the doc comment `%s`", async (comment) => {
  const main = `/** ${comment} */\nexport const fonts: Record<string, string> = { small: "it's", large: 'b' };`;
  expect(await fix({ "main.ts": main, ...LOOKUP })).toMatch(/^import type \{ Size \} from '.\/size';\s+\/\*\*/);
});

it("parts no `@deprecated` in a banner from its declaration", async () => {
  const main = `/** @license MIT\n@deprecated */\nexport const fonts: Record<string, string> = { small: "a", large: "b" };`;
  expect(await fix({ "main.ts": main, ...LOOKUP })).toBe(main);
});

it.each([
  "// deno-lint-ignore-file no-var",
  "/* istanbul ignore file */",
  "/** @test-environment jsdom */",
  "// biome-ignore-all lint: old",
])("keeps `%s` on top", async (comment) => {
  const main = `${comment}\nexport const fonts: Record<string, string> = { small: "a", large: "b" };`;
  expect((await fix({ "main.ts": main, ...LOOKUP })).split("\n", 2)).toEqual([
    comment,
    expect.stringMatching(/^import/),
  ]);
});

it.each([
  ["Shirt, // On sale.\n}", "Shirt, // On sale.\n  Size,\n}"],
  ["Shirt // On sale.\n}", `Shirt // On sale.\n} from "./size";\nimport type { Size }`],
])("leaves the comment after an imported name on that name: %j", async (given, expected) => {
  const main = `import type {\n  ${given} from "./size";
    const fonts: Record<string, string> = { small: "a", large: "b" };
    export const get = (shirt: Shirt) => fonts[shirt.size];`;
  const size = `${LOOKUP["size.ts"]} export interface Shirt { size: Size }`;
  expect(await fix({ "main.ts": main, "size.ts": size })).toContain(expected);
});

it("leaves no directive alone on the line of a removed member", async () => {
  const main = toClass("").replace("void;\n", "void; // NOSONAR\n");
  expect(await fix({ "main.ts": main })).toBe(main);
});

it("casts a value that ends a statement without a semicolon", async () => {
  const main = `interface Row { id: string }
    export const rows = [] as Row[]
    export const first: Record<string, string> = rows[0]\n`;
  const rules = { "no-index-signature-mismatch": { fixAt: "use" } };
  expect(await fix({ "main.ts": main }, rules)).toContain(" as Pick<Row, keyof Row>\n");
});

it("removes no suppression from the lines that a directive counts", async () => {
  const main = `${ROW}\nexport function keep(row: Row) {\n/* c8 ignore next 2 */\n// @ts-ignore\nlog(row);\nlog({});\n}`;
  expect(await fix({ "main.ts": main })).toBe(main);
  expect(await fix({ "main.ts": main.replace(" 2 */", " */") })).not.toContain("@ts-ignore");
});

it.each([
  [
    "adds an import",
    `import './sizes'\n\n;[1].sort()\nexport const widths: Record<string, number> = { small: 1, large: 2 }\n`,
    `import './sizes'\nimport type { Size } from './sizes'\n\n;[1].sort()`,
  ],
  [
    "removes an import",
    `import { log } from './log'\nimport type { Fields } from './log'\n\n;[1].sort()\ninterface Row { id: string }
export const show = (row: Row) => log(row as unknown as Fields)\n`,
    `import { log } from './log'\n\n;[1].sort()`,
  ],
  [
    "removes a member",
    `interface Counts { [name: string]: number }
export class Tally implements Counts {\n  hits = 0\n  ;[name: string]: number\n  misses = 0\n}\n`,
    `  hits = 0\n  misses = 0\n`,
  ],
])("leaves a semicolon that starts a line with the code that it guards when it %s", async (_, main, expected) => {
  const others = {
    "sizes.ts": `import { widths } from './main'
      export type Size = 'small' | 'large'
      export const widthOf = (size: Size) => widths[size]`,
    "log.ts": `export type Fields = Record<string, unknown>\nexport declare function log(fields: Fields): void`,
  };
  expect(await fix({ "main.ts": main, ...others })).toContain(expected);
});

it("copies no type of several lines into a class", async () => {
  const main = `interface Bag {\n  [key: string]: {\n    size: number;\n  };\n}
export class Sack implements Bag {\n  constructor(given: Bag) {\n    Object.assign(this, given);\n  }\n}\n`;
  expect(await fix({ "main.ts": main })).toContain("[key: string]: Bag[string];");
});

it.each([
  [
    "a line that the fix splits",
    `declare function log(fields: Record<string, unknown>): void;
// eslint-disable-next-line no-restricted-syntax
export default interface Row { id: string }
export const show = (row: Row) => log(row);`,
    "export default interface Row",
  ],
  [
    "a member that another follows on its line",
    `export class Jobs implements Record<string, () => void> { /* c8 ignore next */ [name: string]: () => void; run() {} }`,
    "[name: string]",
  ],
  [
    "a range whose tool ends in a colon",
    `const sizes: Record<string, number> = {\n// jscpd:ignore-start\nsmall: 1 };\n// jscpd:ignore-end\nsizes.small;`,
    "const sizes: Record",
  ],
])("leaves a directive on %s", async (_, main, kept) => {
  const folder = createProject(parent, { "main.ts": main });
  const config = { files: ["*.ts"], ...enable(RULES), linterOptions: { reportUnusedDisableDirectives: "off" } };
  await lintProject(folder, config, { fix: true });
  expect(readFiles(folder, ["main.ts"])["main.ts"]).toContain(kept);
});

it.each([
  ["auto", "Sizes<number>"],
  ["force", "Record<Size, number>"],
])("leaves a module its last import if a second tsconfig has the detection %s", async (moduleDetection, expected) => {
  const main = `import type { Sizes } from "./sizes";
    type Size = "small" | "large";
    const sizes: Sizes<number> = { small: 1, large: 2 };
    const sizeOf = (size: Size) => sizes[size];`;
  const build = { extends: "./tsconfig.json", compilerOptions: { moduleDetection }, include: ["*.ts"] };
  const others = { "sizes.ts": "export type Sizes<Value> = Record<string, Value>;", "tsconfig.build.json": build };
  expect(await fix({ "main.ts": main, ...others })).toContain(`sizes: ${expected}`);
});

it("calls no helper above its import", async () => {
  const main = `const sizes: Record<string, number> = { small: 1 };\nimport { other } from "./check";\nother;`;
  const check = "export const other = 1, check = <T,>() => <U extends T>(value: U): U => value;";
  const rules = { "no-widening-annotation": { fixStyle: "helper", helper: { name: "check", from: "./check.ts" } } };
  expect(await fix({ "main.ts": main, "check.ts": check }, rules)).toBe(main);
});

it("holds a published file that is not edited to `fixExports: false`", async () => {
  const main = `/** @internal */\nexport const limits: Record<string, string | number> = { size: 1 };`;
  const index = `import { limits } from "./main"; export const size = limits.size;`;
  const folder = createProject(
    parent,
    { "main.ts": main, "index.ts": index },
    { declaration: true, stripInternal: true },
  );
  await lintProject(
    folder,
    { files: ["*.ts"], ...enable({ "no-widening-annotation": { fixExports: false } }) },
    { fix: true },
  );
  expect(readFiles(folder, ["main.ts"])["main.ts"]).toBe(main);
});

it("adds a member below the comment that follows a class's brace", async () => {
  const main = `interface Bag { [key: string]: string }
export class Sack implements Bag { /* open */\n  constructor(given: Bag) { Object.assign(this, given); }\n}`;
  expect(await fix({ "main.ts": main })).toContain("{ /* open */\n  [key: string]: string;");
});
