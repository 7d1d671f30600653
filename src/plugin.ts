import type { Linter } from "eslint";
import noCallableImplements from "../rules/no-callable-implements/rule.js";
import noExcessProperties from "../rules/no-excess-properties/rule.js";
import noIndexSignatureMismatch from "../rules/no-index-signature-mismatch/rule.js";
import noMismatchedImplementation from "../rules/no-mismatched-implementation/rule.js";
import noNonObjectArgument from "../rules/no-non-object-argument/rule.js";
import noRedundantClassIndexSignature from "../rules/no-redundant-class-index-signature/rule.js";
import noUncheckedAssertion from "../rules/no-unchecked-assertion/rule.js";
import noUncheckedObjectAssign from "../rules/no-unchecked-object-assign/rule.js";
import noUnsafeIndexSignature from "../rules/no-unsafe-index-signature/rule.js";
import noWideningAnnotation from "../rules/no-widening-annotation/rule.js";
import noWideningReturn from "../rules/no-widening-return/rule.js";
import requireConformance from "../rules/require-conformance/rule.js";
import { Host } from "./host/host.js";
import { createRules, manifest } from "./lint/create-rule.js";
import { NAMESPACE } from "./lint/settings.js";
import type { FlatPreset, LegacyPreset, Plugin } from "./plugin-type.cjs";

const TYPESCRIPT_FILES = ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"];

const definitions = [
  noCallableImplements,
  noExcessProperties,
  noIndexSignatureMismatch,
  noMismatchedImplementation,
  noNonObjectArgument,
  noRedundantClassIndexSignature,
  noUncheckedAssertion,
  noUncheckedObjectAssign,
  noUnsafeIndexSignature,
  noWideningAnnotation,
  noWideningReturn,
  requireConformance,
];

const recommended = {
  "no-callable-implements": "error",
  "no-excess-properties": "error",
  "no-index-signature-mismatch": "error",
  "no-mismatched-implementation": "error",
  "no-non-object-argument": "error",
  "no-redundant-class-index-signature": "error",
  "no-unchecked-object-assign": "error",
  "no-widening-annotation": "error",
} satisfies Linter.RulesRecord;

const strict = {
  ...recommended,
  "no-unchecked-object-assign": ["error", { anySources: true }],
  "no-unchecked-assertion": "error",
  "no-unsafe-index-signature": "error",
  "no-widening-annotation": ["error", { openTypes: "always" }],
  "no-widening-return": "error",
} satisfies Linter.RulesRecord;

function qualify(entries: Linter.RulesRecord): Linter.RulesRecord {
  return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [`${NAMESPACE}/${name}`, entry]));
}

function createFlatPreset(name: string, entries: Linter.RulesRecord): FlatPreset {
  return { name: `${NAMESPACE}/${name}`, files: TYPESCRIPT_FILES, plugins: {}, rules: qualify(entries) };
}

function createLegacyPreset(entries: Linter.RulesRecord): LegacyPreset {
  return { plugins: [NAMESPACE], overrides: [{ files: TYPESCRIPT_FILES, rules: qualify(entries) }] };
}

/** The framework's own config supplies the parser. This adds the types, on which users' other rules rest too. `{}` keeps their settings. */
function createFrameworkPreset(name: string, files: string[]): Plugin["configs"]["vue"] {
  const parserOptions = { projectService: {}, extraFileExtensions: [`.${name}`] };
  return {
    ...createFlatPreset(name, recommended),
    files: [...TYPESCRIPT_FILES, ...files],
    languageOptions: { parserOptions },
  };
}

const allOff = qualify(Object.fromEntries(definitions.map(({ name }) => [name, "off"])));

/** A plugin that remembers nothing of another's lints. */
export function createPlugin(): Plugin {
  const plugin: Plugin = {
    meta: { name: manifest.name, version: manifest.version, namespace: NAMESPACE },
    // The two libraries type a rule's context differently, and `defineConfig` asks for ESLint's.
    rules: createRules(new Host(), definitions) as unknown as Plugin["rules"],
    configs: {
      recommended: createFlatPreset("recommended", recommended),
      strict: createFlatPreset("strict", strict),
      vue: createFrameworkPreset("vue", ["**/*.vue"]),
      svelte: createFrameworkPreset("svelte", ["**/*.svelte"]),
      "disable-type-checked": { name: `${NAMESPACE}/disable-type-checked`, rules: allOff },
      "legacy-recommended": createLegacyPreset(recommended),
      "legacy-strict": createLegacyPreset(strict),
      "legacy-disable-type-checked": { rules: allOff },
    },
  };
  for (const preset of Object.values(plugin.configs)) if ("files" in preset) preset.plugins[NAMESPACE] = plugin;
  return plugin;
}
