// The packed plugin beside each framework, whose own checker then judges what `--fix` wrote.
import { afterAll, beforeAll, expect, it } from "vitest";
import { runESLint } from "../support/cli.js";
import { COMPILER_OPTIONS, dedent, readFiles, useFolder, writeFiles } from "../support/project.js";
import { install, mustRun, pack } from "./install.js";

const parent = useFolder(afterAll);
let tarball;
beforeAll(async () => void (tarball = await pack(parent)));

const TABLES = `export const icons: Record<string, string> = { ok: "tick" };\nexport const sizes: Record<string, number> = { small: 8 };\n`;
const SCRIPT = dedent(`
  import { icons, sizes } from './tables'
  interface Row { id: string }
  const labels: Record<string, string> = { ok: 'Fine' }
  const titles: Record<string, string> = { badge: 'Status' }
  const units: Record<string, string> = { width: 'px' }
  const status = String(Date.now())
  const keep = (row: Row): Record<string, string> => row`);

const eslintConfig = (preset, components = "") => `
  import conformance from "eslint-plugin-interface-conformance";
  import parser from "@typescript-eslint/parser";
  export default [{ files: ["**/*.ts"], languageOptions: { parser, parserOptions: { projectService: true } } }, ${components} conformance.configs.${preset}];`;
const forComponents = (extension) =>
  `{ files: ["**/*.${extension}"], languageOptions: { parser: await import("${extension}-eslint-parser"), parserOptions: { parser } } },`;
const tsconfig = (options, fields) => ({
  compilerOptions: { ...COMPILER_OPTIONS, lib: ["es2022", "dom"], skipLibCheck: true, ...options },
  include: ["src/**/*"],
  ...fields,
});

async function fix(dependencies, files) {
  const folder = await install(parent, `file:${tarball}`, {
    eslint: "^10",
    typescript: "~6.0",
    "@typescript-eslint/parser": "^8",
    ...dependencies,
  });
  writeFiles(folder, { "tsconfig.json": tsconfig({ noEmit: true }), "src/tables.ts": TABLES, ...files });
  const left = await runESLint(folder, ["--fix", "src"], { bin: `${folder}/node_modules/eslint/bin/eslint.js` });
  const check = (tool, ...flags) => mustRun(`${folder}/node_modules/.bin/${tool}`, flags, folder);
  return { left, check, read: (name) => readFiles(folder, [name])[name] };
}

function expectFixedComponent({ left, read }, name) {
  expect(read(name)).toContain("type Row = { id: string }\n");
  expect(read(name)).toContain("const titles = { badge: 'Status' } satisfies Record<string, string>\n");
  expect(read(name)).toContain("const labels: Record");
  expect(read("src/tables.ts")).toMatch(/icons: Record[^]*8 \} satisfies/);
  expect(left.map(({ message }) => message)).toEqual([
    expect.stringMatching(/hides a bug at `units.widht`.*View.\w+:10\)/),
  ]);
}

it.each([{ "vue-tsc": "^3" }, { "vue-tsc": "3.0.8", typescript: "~5.9" }, { "vue-tsc": "2.2.12", typescript: "~5.9" }])(
  "fixes a Vue script, and exports that a template or an auto-import reads, with %j",
  async (versions) => {
    const template = `<template><b :title="titles.badge">{{ labels[status] }} {{ icons[status] }} {{ sizes.small }} {{ units.widht }} {{ keep }} {{ codes[status] }}</b></template>`;
    const result = await fix(
      { vue: "^3", "vue-eslint-parser": "^10", ...versions },
      {
        "eslint.config.mjs": eslintConfig("vue", forComponents("vue")),
        "src/View.vue": `<script setup lang="ts">\n${SCRIPT}</script>\n${template}\n`,
        "src/Form.vue": `<script setup lang="ts">
import type { Page } from "./page";
defineProps<Page["button"]>();
const flags: Record<string, boolean> = { dark: false };
</script>
<template><input type="checkbox" v-model="flags.dark" /></template>`,
        "src/Badge.vue": `<script setup lang="ts">
import { widths, type Status } from "./status";
defineProps<{ status: Status }>();
const colours: Record<string, string> = { open: "blue", paid: "green" };
</script>
<template><b :class="colours[status]">{{ widths[status] }}</b></template>`,
        "src/Cache.vue": `<script setup lang="ts">
interface Props extends /* @vue-ignore */ Record<string, unknown> { label: string }
type Graph<Data extends Record<string, unknown>> = { nodes: Data[] };
type Board = Graph<Props>;
defineProps<Props>();
const limits: Record<string, number | null> = { "max-age": 1 };
const presets: Record<string, { size: number; label?: string }> = { base: { size: 1 } };
const other = { size: 2, label: "a" };
declare function show(preset: { size: number; label?: string }): string;
</script>
<template><input v-model="limits['max-age']" :title="show(other.size ? presets.base : other)" /></template>`,
        "src/Hint.vue": `<script setup lang="ts">
const gaps: Record<string, string | number> = { wide: "2em" };
</script>
<template>
  <!-- @vue-expect-error -->
  <i :title="gaps.wide" />
</template>`,
        "src/status.ts": `export type Status = "open" | "paid";\nexport const widths: Record<string, number> = { open: 1, paid: 2 };\n`,
        "src/page.ts": `interface Base { button: { label: string } }\nexport interface Page extends Base {}\nexport const keep = (page: Page): Record<string, unknown> => page;\n`,
        "src/List.vue": `<script setup lang="ts">\nimport type { List } from "./list";\ndefineProps<{ list: List<string> }>();\n</script>`,
        "src/list.ts": `export interface List<Item> { items: Item[] }\nexport const keep = (list: List<string>): Record<string, unknown> => list;\n`,
        "src/Chip.vue": `<script setup lang="ts">\nimport type { Chip } from "./chip";\ndefineProps<Chip.Props>();\n</script>`,
        "src/chip.ts": `export namespace Chip { export interface Props { label: string } }\nexport interface Chip { id: string }\nexport const keep = (chip: Chip): Record<string, unknown> => chip;\n`,
        "src/codes.ts": `export const codes: Record<string, number> = { gone: 410 };\n`,
        "src/imports.d.ts": `export {};\ndeclare module "vue" { interface ComponentCustomProperties { codes: typeof import("./codes").codes } }`,
      },
    );
    const left = result.left.filter(({ message }) => !message.includes("the template of src/Cache.vue"));
    expectFixedComponent({ ...result, left }, "src/View.vue");
    expect(result.read("src/Badge.vue")).toContain("colours: Record<Status, string>");
    expect(result.read("src/status.ts")).toContain("widths: Record<Status, number>");
    expect(result.read("src/codes.ts")).not.toContain("satisfies");
    expect(result.read("src/Hint.vue")).not.toContain("satisfies");
    expect(result.read("src/Form.vue")).not.toContain("satisfies");
    expect(result.read("src/Cache.vue")).toMatch(/interface Props[^]*limits: Record[^]*presets: Record/);
    expect(result.read("src/list.ts")).toContain("interface List");
    expect(result.read("src/chip.ts")).toContain("interface Chip");
    expect(result.read("src/page.ts")).toContain("interface Page extends Base");
    await result.check("vue-tsc");
  },
);

it("resolves a component's imports under nodenext", async () => {
  const result = await fix(
    { vue: "^3", "vue-tsc": "^3", "vue-eslint-parser": "^10" },
    {
      "package.json": { private: true, type: "module" },
      "tsconfig.json": tsconfig({ noEmit: true, module: "nodenext", moduleResolution: "nodenext" }),
      "eslint.config.mjs": eslintConfig("vue", forComponents("vue")),
      "src/Badge.vue": `<script setup lang="ts">\ndefineProps<{ text: string; size: number }>();\n</script>`,
      "src/View.vue": `<script setup lang="ts">
import Badge from "./Badge.vue";
const texts: Record<string, any> = { title: 1 };
const steps: Record<string, number> = { small: 1 };
</script>
<template><Badge :text="texts.title" :size="steps.small" /></template>`,
    },
  );
  expect(result.read("src/View.vue")).toMatch(/texts: Record[^]*small: 1 \} satisfies/);
  await result.check("vue-tsc");
});

it.each(["^0.7", "0.7.20"])(
  "fixes a Svelte script, a module with runes, and exports that markup reads, with svelte2tsx %s",
  async (svelte2tsx) => {
    const markup = `<b title={titles.badge}>{labels[status]} {icons[status]} {sizes.small} {units.widht} {keep}</b>`;
    const result = await fix(
      { typescript: "~5.9", svelte: "^5", "svelte-check": "^4", svelte2tsx, "svelte-eslint-parser": "^1" },
      {
        "eslint.config.mjs": eslintConfig("svelte", forComponents("svelte")),
        "src/View.svelte": `<script lang="ts">\n${SCRIPT}</script>\n${markup}\n`,
        "src/Age.svelte": `<script lang="ts">
const defaults: Record<string, number | null> = { age: 18 };
let value = $state(defaults.age);
</script>
<input type="number" bind:value />`,
        "src/Box.svelte": `<script lang="ts">
import { size } from "./box";
const widths: Record<string, number> = { small: 1, large: 2 };
const width = widths[size];
</script>
{width}`,
        "src/box.ts": `export type Size = "small" | "large";\nexport declare const size: Size;\n`,
        "src/last.ts": `import { size, Size } from "./box";\nexport const last: Size = size;\n`,
        "src/state.svelte.ts": dedent(`
        const steps: Record<string, number> = { small: 1 };
        const start: Record<string, number> = { home: 0 };
        const hits = $state(start);
        export const count = (page: string): number => (hits[page] += steps.small);`),
      },
    );
    expectFixedComponent(result, "src/View.svelte");
    expect(result.read("src/state.svelte.ts")).toMatch(/1 \} satisfies[^]*start: Record/);
    expect(result.read("src/Box.svelte")).toContain("{ size, type Size }");
    expect(result.read("src/Age.svelte")).toContain("defaults: Record");
    await result.check("svelte-check", "--tsconfig", "tsconfig.json");
  },
);

it("only suggests an index signature for a class in a Svelte component", async () => {
  const { left } = await fix(
    { typescript: "~5.9", svelte: "^5", svelte2tsx: "^0.7", "svelte-eslint-parser": "^1" },
    {
      "eslint.config.mjs": eslintConfig("svelte", forComponents("svelte")),
      "src/Bag.svelte": `<script lang="ts">
class Bag implements Record<string, unknown> {
  constructor(data: Record<string, unknown>) { Object.assign(this, data); }
}
</script>`,
    },
  );
  expect(left.map(({ message }) => message)).toEqual([expect.stringContaining("cannot be checked in this component")]);
});

it("suggests for what an Angular template can reach, and fixes the rest", async () => {
  const { left, check, read } = await fix(
    {
      "@angular/compiler": "^21",
      "@angular/compiler-cli": "^21",
      "@angular/core": "^21",
      rxjs: "^7",
      typescript: "~5.9",
    },
    {
      "eslint.config.mjs": eslintConfig("strict"),
      "tsconfig.json": tsconfig(
        { outDir: "out", experimentalDecorators: true },
        { angularCompilerOptions: { strictTemplates: true } },
      ),
      "src/badge.ts": dedent(`
        import { Component } from "@angular/core";
        import { icons, sizes } from "./tables";
        const host: Record<string, string> = { role: "status" };
        @Component({ selector: "app-badge", host, template: "{{ all.icons[status] }}" })
        export class Badge {
          status = "ok";
          protected all = { icons };
          private titles: Record<string, string> = { badge: "Status" };
          title: string = this.titles.badge + sizes.small;
        }`),
    },
  );
  expect(left.map(({ message }) => message)).toEqual([
    expect.stringContaining("Angular evaluates it"),
    expect.stringContaining("the template of src/badge.ts"),
  ]);
  expect(read("src/tables.ts")).toContain("8 } satisfies");
  expect(read("src/badge.ts")).toContain(`"Status" } satisfies`);
  await check("ngc", "-p", "tsconfig.json");
});
