// The types of the package. They are CommonJS so that both of its entry points can refer to them.
import type { ESLint, Linter, Rule } from "eslint";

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
  configs: Record<"recommended" | "strict", FlatPreset> &
    Record<"vue" | "svelte", FlatPreset & { languageOptions: { parserOptions: Linter.ParserOptions } }> &
    Record<"legacy-recommended" | "legacy-strict", LegacyPreset> & {
      "disable-type-checked": { name: string; rules: Linter.RulesRecord };
      "legacy-disable-type-checked": { rules: Linter.RulesRecord };
    };
}
