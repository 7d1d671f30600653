// A fresh Nuxt project with three findings. Two are auto-imported, so their fixes change globals.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { install } from "../corpus/corpus.js";
import { createConfig, importPath } from "../support/cli.js";
import { REPOSITORY, writeFiles } from "../support/project.js";
import { applyFixes } from "./floor.js";

export const NUXT_FINDINGS = 3;

const FILES = {
  ".git/HEAD": "",
  ".gitignore": ".nuxt\n.output\nnode_modules\n",
  "nuxt.config.ts": `export default defineNuxtConfig({ compatibilityDate: "2026-01-01", telemetry: false });`,
  "tsconfig.json": {
    files: [],
    references: ["app", "server", "shared", "node"].map((name) => ({ path: `./.nuxt/tsconfig.${name}.json` })),
  },
  "app/app.vue": "<template><NuxtPage /></template>",
  "app/pages/index.vue": `<script setup lang="ts">const ink = useInk();</script>
    <template><Badge status="open" :style="{ color: ink }" /></template>`,
  "app/components/Badge.vue": `<script setup lang="ts">
    const props = defineProps<{ status: Status }>();
    const colours: Record<string, string> = { open: "blue", paid: "green" };
    const colour = computed(() => colours[props.status]);
    </script>
    <template><b :class="colour">{{ labelOf(status) }}</b></template>`,
  "app/utils/status.ts": `export type Status = "open" | "paid";
    export const labels: Record<string, string> = { open: "Open", paid: "Paid" };
    export const labelOf = (status: Status) => labels[status];`,
  "app/composables/useInk.ts": `type Mode = "dark" | "light";
    const inks: Record<string, string> = { dark: "#fff", light: "#000" };
    export function useInk() {
      const mode = useState<Mode>("mode", () => "dark");
      return computed(() => inks[mode.value]);
    }`,
};

export function createNuxtProject() {
  const folder = path.join(REPOSITORY, ".cache/nuxt");
  install(folder, [{ name: "nuxt", version: "4.4.5", with: ["vue@3.5", "vue-tsc@3.4", "typescript@6.0"] }]);
  writeFiles(folder, FILES);
  execFileSync(process.execPath, ["node_modules/nuxt/bin/nuxt.mjs", "prepare"], { cwd: folder });
  return folder;
}

/** The typed preset on scripts and components, and then `configs`. */
export function createNuxtConfig(...configs) {
  const options = `{ projectService: true, extraFileExtensions: [".vue"], parser: tseslint.parser }`;
  return createConfig({
    imports: `import vue from ${importPath("node_modules/vue-eslint-parser/dist/index.cjs")};`,
    configs: [
      `tseslint.configs.recommendedTypeChecked.map((config) => ({ ...config, files: ["**/*.{ts,vue}"] }))`,
      `{ files: ["**/*.{ts,vue}"], languageOptions: { parserOptions: ${options} } }`,
      `{ files: ["**/*.vue"], languageOptions: { parser: vue } }`,
      ...configs,
    ],
  });
}

/** The config that makes the compiler's checks alone, for the fixes in ESLint's `results`. */
export function planNuxtFloor(folder, results) {
  const fixed = results.flatMap(({ filePath, messages }) => {
    const fixes = messages.flatMap(({ ruleId, fix }) =>
      fix && ruleId.startsWith("interface-conformance/") ? fix : [],
    );
    return fixes.length > 0 ? [[filePath, applyFixes(fs.readFileSync(filePath, "utf8"), fixes)]] : [];
  });
  const parameters = JSON.stringify([folder, fixed]);
  return createNuxtConfig(
    `(await import(${importPath("tests/bench/nuxt-floor.js")})).createFloorConfig(...${parameters})`,
  );
}
