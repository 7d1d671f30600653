import type { ESLint, Linter, Rule } from "eslint";
import noCallableImplements from "../rules/no-callable-implements.js";
import noIndexSignatureMismatch from "../rules/no-index-signature-mismatch.js";
import noRedundantClassIndexSignature from "../rules/no-redundant-class-index-signature.js";
import noWideningAnnotation from "../rules/no-widening-annotation.js";
import { manifest } from "./create-rule.js";

const NAMESPACE = "interface-conformance";
const TYPESCRIPT_FILES = ["**/*.ts", "**/*.tsx", "**/*.mts", "**/*.cts"];

const rules = {
  "no-callable-implements": noCallableImplements,
  "no-index-signature-mismatch": noIndexSignatureMismatch,
  "no-redundant-class-index-signature": noRedundantClassIndexSignature,
  "no-widening-annotation": noWideningAnnotation,
};

type RuleName = keyof typeof rules;

const recommended: Partial<Record<RuleName, Linter.RuleEntry>> = {
  "no-callable-implements": "error",
  "no-index-signature-mismatch": "error",
  "no-redundant-class-index-signature": "error",
  "no-widening-annotation": "error",
};

const strict: Partial<Record<RuleName, Linter.RuleEntry>> = {
  ...recommended,
};

export interface FlatPreset {
  name: string;
  files: string[];
  plugins: Record<string, ESLint.Plugin>;
  rules: Linter.RulesRecord;
}

export interface LegacyPreset {
  plugins: string[];
  overrides: { files: string[]; rules: Linter.RulesRecord }[];
}

export interface Plugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, Rule.RuleModule>;
  configs: Record<"recommended" | "strict", FlatPreset> & Record<"legacy-recommended" | "legacy-strict", LegacyPreset>;
}

function qualify(entries: Partial<Record<RuleName, Linter.RuleEntry>>): Linter.RulesRecord {
  return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [`${NAMESPACE}/${name}`, entry]));
}

function createFlatPreset(name: string, entries: typeof recommended): FlatPreset {
  return { name: `${NAMESPACE}/${name}`, files: TYPESCRIPT_FILES, plugins: {}, rules: qualify(entries) };
}

function createLegacyPreset(entries: typeof recommended): LegacyPreset {
  return { plugins: [NAMESPACE], overrides: [{ files: TYPESCRIPT_FILES, rules: qualify(entries) }] };
}

const plugin: Plugin = {
  meta: { name: manifest.name, version: manifest.version, namespace: NAMESPACE },
  // The two libraries type a rule's context differently, and `defineConfig` asks for ESLint's.
  rules: rules as unknown as Plugin["rules"],
  configs: {
    recommended: createFlatPreset("recommended", recommended),
    strict: createFlatPreset("strict", strict),
    "legacy-recommended": createLegacyPreset(recommended),
    "legacy-strict": createLegacyPreset(strict),
  },
};

for (const preset of [plugin.configs.recommended, plugin.configs.strict]) preset.plugins[NAMESPACE] = plugin;

export default plugin;
export { plugin as "module.exports" };
