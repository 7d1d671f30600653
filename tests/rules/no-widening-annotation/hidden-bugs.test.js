// Annotations that switch off the checks of other code, and those that must stay and still hide a bug.
import { testRule } from "../../support/rule-tester.js";

const THEME = `interface Theme { colors: Record<string, string>; radius?: number }`;
const ICONS = `const icons: Record<string, string> = { save: "a", trash: "b" };`;
const LABELS = `type Status = "open" | "paid" | "void"; const labels: Record<string, string> = { open: "a", paid: "b" };`;
const TRANSLATOR = `declare function create<M extends Record<string, string>>(texts: M): { get(key: keyof M): string; set(key: keyof M, text: string): void };`;
const STORIES = `
interface Meta<P> { component: (props: P) => unknown; args?: Partial<P> }
type Story<M> = M extends { component: (props: infer P) => unknown; args?: infer Given } ? { args: Omit<P, keyof Given> } : never;
const meta: Meta<{ label: string; count: number }> = { component: (props) => props, args: { label: "a" } };`;

/** A report that quotes `used`, and suggests moving `type` behind the literal that ends in `ending`. */
const bug = (code, used, type, ending, check = "satisfies") => ({
  code,
  errors: [
    {
      messageId: "hidesBug",
      suggestions: {
        check: [
          [`: ${type} =`, " ="],
          [ending, `${ending} ${check} ${type}`],
        ],
      },
    },
  ],
  mentions: [`bug at \`${used}\``],
  exposes: true,
});
const wrongIcon = (code, used) => bug(`${ICONS}\n${code}`, used, "Record<string, string>", `"b" }`);

testRule("no-widening-annotation", {
  silent: {
    "a list that grows under a suppressed error": `
      interface Menu { label?: string; items?: Menu[] | { show(): void } }
      const help: Menu = { items: [{ label: "Licence" }] };
      // @ts-expect-error it is a list
      help.items?.push(
        { role: "about" },
      );`,
    ...Object.fromEntries(
      Object.entries({
        "a caller": `const label = (status: Status) => labels[status]; export const text = (status: Status) => label(status) ?? status;`,
        "a variable that is set later": `export function text(status: Status) { let label; label = labels[status]; return label || status; }`,
        "the result of a callback": `declare function memo<T>(make: () => T): T; export const text = (status: Status) => memo(() => labels[status])?.trim();`,
        "a member": `export function text(status: Status) { const model = { label: labels[status] }; return model.label ?? status; }`,
        "a callee": `const show = (label: string) => label || "?"; export const text = (status: Status) => show(labels[status]);`,
        "a filter": `export const texts = (all: Status[]) => all.map((status) => labels[status]).filter(Boolean);`,
        "a test of the key": `export const text = (status: Status) => (["open", "paid"].includes(status) ? labels[status].trim() : "");`,
      }).map(([place, code]) => [`a gap with its fallback in ${place}`, `${LABELS} ${code}`]),
    ),
    "a key type with a fallback, and no typo": `${ICONS} const at = (name: keyof typeof icons) => icons[name] ?? ""; at("custom");`,
    "options that a generic function completes": `
      interface Options { quiet?: boolean; fast?: boolean } declare function complete<T extends Options>(options: T): Required<T>;
      const options: Options = { quiet: true }; export const isFast = complete(options).fast;`,
    "an export that has a stand-in": {
      code: `export ${ICONS}`,
      files: {
        "main.browser.ts": `export const icons: Record<string, string> = { save: "a" };`,
        "use.ts": `import { icons } from "./main"; icons.trash;`,
      },
    },
    "the stand-in of an export": {
      code: `export ${ICONS}`,
      filename: "icons-browser.ts",
      files: { "icons.ts": `export ${ICONS}`, "use.ts": `export { icons } from "./icons";` },
    },
    "a nested dictionary that is only handed on": `${THEME} declare function use(theme: Theme): void; const theme: Theme = { colors: { ink: "a" } }; use(theme);`,
    "a nested dictionary that is looked up": `${THEME} const theme: Theme = { colors: { ink: "a" } }; export const at = (key: string) => theme.colors.ink + theme.colors[key];`,
    "a nested dictionary that a callee fills": `
      ${THEME} const theme: Theme = { colors: { ink: "a" } };
      function fill(colors: Record<string, string>) { colors.paper = "b"; }
      fill(theme.colors);
      theme.colors.paper.trim();`,
    "rows with different keys": `const rows: Record<string, number>[] = [{ a: 1 }, { b: 2 }]; rows.map((row) => row.a);`,
    "rows to which more are added": `const rows: Record<string, number>[] = [{ a: 1 }]; rows.push({ b: 2 }); rows.map((row) => row.b);`,
    "a key that generic code is asked to add": `${ICONS} ${TRANSLATOR} create(icons).set("undo", "c");`,
    "a list whose names are all spelt right": `
      declare function route<R extends readonly { name: string }[]>(routes: R): (name: R[number]["name"]) => void;
      const routes: { name: string }[] = [{ name: "home" }, { name: "profile" }];
      route(routes)("profile");`,
    "a missing entry that is filtered out": `${LABELS} export const at = (status: Status) => ["a", labels[status]].filter(Boolean);`,
    "an absent key that a test expects to be absent": `${ICONS} declare function check<T>(value: T): void; export const at = (key: string) => icons[key]; check(icons.undo);`,
    "a dictionary that is declared apart and added to": `${THEME} const colors = { paper: "a" }; Object.assign(colors, { pager: "b" }); const theme: Theme = { colors }; theme.colors.pager.trim();`,
    "a missing entry that is tested for": `${LABELS} export const at = (status: Status) => (status in labels ? labels[status].trim() : "");`,
    "a missing entry that narrowing rules out": `${LABELS} export const at = (status: Status, key: string) => (status === "void" ? labels[key] : labels[status].trim());`,
    "a missing entry that other code may add": `${LABELS} declare function fill(table: object): void; fill(labels); export const at = (status: Status) => labels[status].trim();`,
    "a flag that is absent when off": `const isOpen: Record<string, boolean> = { a: true, b: true }; export const at = (key: "a" | "b" | "c") => isOpen[key];`,
  },

  reported: {
    "a wrong key beside a fallback": wrongIcon(
      `const at = (name: keyof typeof icons) => icons[name] ?? ""; at("trsah");`,
      `"trsah"`,
    ),
    "a wrong key in a template type": wrongIcon(
      "export const style: `icon-${keyof typeof icons}` = 'icon-trsah';",
      "'icon-trsah'",
    ),
    "a wrong argument through a generic client": bug(
      `type Procedures = Record<string, (...args: any[]) => unknown>;
      declare function connect<P extends Procedures>(all: P): <K extends keyof P>(name: K, ...args: Parameters<P[K]>) => void;
      const procedures: Procedures = { remove: (id: string) => id };
      connect(procedures)("remove", 7);`,
      "connect(procedures)",
      "Procedures",
      "id }",
    ),
    "a field that a query does not select": bug(
      `type Select = { id?: boolean; email?: boolean };
      declare function find<S extends Select>(select: S): Pick<{ id: number; email: string }, keyof S & keyof Select>;
      const select: Select = { id: true };
      export const email = find(select).email;`,
      "find(select).email",
      "Select",
      "id: true }",
    ),
    "a nested typo behind a function": bug(
      `${THEME} const theme: Theme = { colors: { paper: "a" } }; const useTheme = () => theme; useTheme().colors.papre;`,
      "useTheme().colors.papre",
      "Theme",
      `"a" } }`,
    ),
    "a nested typo in one option of a union": bug(
      `type Source = { kind: "file" } | { kind: "db"; env: Record<string, string> };
      const source: Source = { kind: "db", env: { host: "h" } }; source.env.hsot;`,
      "source.env.hsot",
      "Source",
      `"h" } }`,
    ),
    "a dictionary one level down": {
      code: `${THEME}\nconst theme: Theme = { colors: { ink: "a" } };\ntheme.colors.ink.trim();\n// rejects: theme.colors.paper;`,
      errors: ["hidesMembers"],
      mentions: ["hides the key `colors.ink`"],
      fix: [
        [": Theme =", " ="],
        [`"a" } }`, `"a" } } satisfies Theme`],
      ],
    },
    "a misspelt key of a row": bug(
      `const rows: Record<string, number>[] = [{ width: 1 }];\nfor (const row of rows) row.widht.toFixed();`,
      "row.widht",
      "Record<string, number>[]",
      "1 }]",
    ),
    "a misspelt argument": wrongIcon(
      `declare function show(name: keyof typeof icons): void; show("trsah");`,
      `"trsah"`,
    ),
    "an unknown name in a member": wrongIcon(
      `export const button: { icon: keyof typeof icons } = { icon: "undo" };`,
      `"undo"`,
    ),
    "a misspelt comparison": wrongIcon(
      `export const isSave = (name: keyof typeof icons) => name === "svae";`,
      `"svae"`,
    ),
    "a misspelt result": wrongIcon(`export function pick(): keyof typeof icons { return "trahs"; }`, `"trahs"`),
    "a key that a library takes from the object": wrongIcon(`${TRANSLATOR} create(icons).get("undo");`, `"undo"`),
    "a misspelt name of a list's entry": bug(
      `declare function route<R extends readonly Route[]>(routes: R): (name: R[number]["name"]) => void;
interface Route { name: string }
const routes: Route[] = [{ name: "home" }, { name: "profile" }];
route(routes)("porfile");`,
      `"porfile"`,
      "Route[]",
      `"profile" }]`,
      "as const satisfies",
    ),
    "a story that lacks an argument": bug(
      `${STORIES.trim()}\nexport const story: Story<typeof meta> = { args: {} };`,
      "args",
      "Meta<{ label: string; count: number }>",
      `"a" } }`,
    ),
    "a closed type from which a generic type takes its checks": {
      code: `${STORIES.trim()}\nexport const story: Story<typeof meta> = { args: { count: 1 } };\n// rejects: const other: Story<typeof meta> = { args: {} };`,
      errors: ["disablesChecks"],
      fix: [
        [": Meta<{ label: string; count: number }> =", " ="],
        [`"a" } }`, `"a" } } satisfies Meta<{ label: string; count: number }>`],
      ],
    },
    "the keys of a partial record": {
      code: `const sizes: Partial<Record<"s" | "m", number>> = { s: 1 };\nexport type Size = keyof typeof sizes;\n// rejects: const size: Size = "m";`,
      errors: ["disablesChecks"],
      fix: [
        [`: Partial<Record<"s" | "m", number>> =`, " ="],
        ["1 }", `1 } satisfies Partial<Record<"s" | "m", number>>`],
      ],
    },
    "a member of a union that has no entry": {
      code: `${LABELS}\nexport const at = (status: Status) => labels[status].trim();`,
      errors: [{ messageId: "missingEntry", at: "Record<string, string>" }],
      mentions: ["`labels[status]` (main.ts:2) can ask for `void`"],
    },
    "a member of a numeric enum that has no entry": {
      code: `enum Kind { Round, Flat, Long } const sizes: Record<number, number> = { [Kind.Round]: 1, [Kind.Flat]: 2 }; export const at = (kind: Kind) => sizes[kind] * 2;`,
      errors: ["missingEntry"],
      mentions: ["`Kind.Long`"],
    },
    "an absent key of a real dictionary": {
      code: `${ICONS} export const at = (name: string) => icons[name] ?? icons.unknown;`,
      errors: ["absentKey"],
      mentions: ["has no `unknown`"],
    },
    "a misspelt key in one branch": wrongIcon(
      `const at = (name: keyof typeof icons & string) => icons[name]; export const pick = (isNew: boolean) => at(isNew ? "save" : "trsah");`,
      `"trsah"`,
    ),
    "a number that is no key": bug(
      `const pages: Record<number, string> = { 404: "a" }; const at = (code: keyof typeof pages) => pages[code]; at(440);`,
      "440",
      "Record<number, string>",
      `"a" }`,
    ),
    "a dictionary that is declared apart": bug(
      `${THEME} const colors = { paper: "a" }; const theme: Theme = { colors, radius: 1 }; theme.colors.papre;`,
      "theme.colors.papre",
      "Theme",
      "radius: 1 }",
    ),
    "rows that are copied and sorted": bug(
      `const rows: Record<string, number>[] = [{ height: 1 }]; [...rows].sort((row) => row.hieght);`,
      "row.hieght",
      "Record<string, number>[]",
      "1 }]",
    ),
    "an absent key one level down in a real dictionary": {
      code: `const themes: Record<string, Record<string, string>> = { light: { paper: "a" }, dark: { paper: "b" } }; export const at = (mode: string) => themes[mode].papre.trim();`,
      errors: ["absentKey"],
    },
    "a missing entry one level down": {
      code: `${THEME} const theme: Theme = { colors: { ink: "a", paper: "b" } }; export const at = (key: "ink" | "paper" | "rule") => theme.colors[key].trim();`,
      errors: ["missingEntry"],
    },
    "a slip beside a test for keys": {
      code: `${ICONS} export const at = (name: string) => (name in icons ? icons[name] : icons.trsah);`,
      errors: ["absentKey"],
    },
    "a quoted field": {
      code: `export class Fan { private "all-speeds": Record<string, number> = { low: 1 }; low() { return this["all-speeds"].low; } }`,
      errors: ["hidesMembers"],
      fix: [
        [": Record<string, number> =", " ="],
        ["1 }", "1 } satisfies Record<string, number>"],
      ],
    },
    "an any that stays behind unknown": {
      code: `const all: Record<string, unknown> = { size: 1, user: JSON.parse("1"), load: () => JSON.parse("2") };\n// rejects: all.user.name;\n// rejects: all.load().name;`,
      errors: ["hidesMembers"],
      fix: [
        [": Record<string, unknown> =", " ="],
        [`("1")`, `("1") as unknown`],
        ["load: ()", "load: (): unknown"],
        [`("2") }`, `("2") } satisfies Record<string, unknown>`],
      ],
    },
  },
});
