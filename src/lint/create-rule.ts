import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { TSESLint } from "@typescript-eslint/utils";
import { type NamedCreateRuleMeta, RuleCreator } from "@typescript-eslint/utils/eslint-utils";
import type { SearchContext } from "../analysis/search-context.js";
import type { FixStyleOptions } from "../fixes/value-checks/propose.js";
import type { Host } from "../host/host.js";
import { type FixSearch, RANKS } from "../verify/concurrent-fixes/fix-order.js";
import type { Finding } from "../verify/finding.js";
import { listen, SHARED_MESSAGES } from "./listener.js";

const load = createRequire(import.meta.url);

export const manifest = load("#package") as { name: string; version: string };

export interface RuleDocs {
  requiresTypeChecking: true;
}

export interface RuleDefinition<Options extends readonly unknown[] = readonly unknown[], Id extends string = string> {
  name: string;
  meta: NamedCreateRuleMeta<Id, RuleDocs, Options>;
  /** Returns the rule's search under the user's options. */
  create(options: Options): (context: SearchContext) => Finding<NoInfer<Id>>[];
  /** Searches for all the autofixes that it could make under any options, so that other fixes can be proved beside them. */
  fixSearches?: readonly Omit<FixSearch, "rule">[];
}

export function defineRule<Options extends readonly unknown[], Id extends string>(
  definition: RuleDefinition<Options, Id>,
): RuleDefinition<Options, Id> {
  return definition;
}

/** The pages ship in the package, so an editor links to those of the installed version. */
const withDocs = RuleCreator<RuleDocs>(
  (name) => new URL(`docs/rules/${name}.md`, pathToFileURL(load.resolve("#package"))).href,
);

/** The ESLint rules for some definitions, by name. */
export function createRules(
  host: Host,
  definitions: readonly RuleDefinition[],
): Record<string, TSESLint.AnyRuleModule> {
  const fixSearches = definitions.flatMap(({ name, fixSearches = [] }) =>
    fixSearches.map((search) => ({ ...search, rule: name })),
  );
  const createRule = (definition: RuleDefinition): TSESLint.AnyRuleModule =>
    withDocs({
      name: definition.name,
      meta: { ...definition.meta, messages: { ...definition.meta.messages, ...SHARED_MESSAGES } },
      create(ruleContext, options) {
        const find = definition.create(options);
        // No other rule can foresee the contracts or the helper in a rule's options. It at least knows its own.
        const usesHelper = (options[0] as FixStyleOptions | undefined)?.fixStyle === "helper";
        const rank = definition.fixSearches?.[0]?.rank ?? RANKS.contract;
        const own = usesHelper || !definition.fixSearches ? [{ rule: definition.name, rank, find }] : [];
        return listen(host, ruleContext, { rule: definition.name, find, fixSearches: [...own, ...fixSearches] });
      },
    });
  return Object.fromEntries(definitions.map((definition) => [definition.name, createRule(definition)]));
}
