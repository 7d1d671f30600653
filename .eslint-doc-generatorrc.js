import prettier from "prettier";

export default {
  configEmoji: [
    ["recommended", "✅"],
    ["strict", "🔒"],
  ],
  ignoreConfig: [
    "legacy-recommended",
    "legacy-strict",
    "vue",
    "svelte",
    "disable-type-checked",
    "legacy-disable-type-checked",
  ],
  ruleDocTitleFormat: "name",
  ruleDocNotices: ["description", "configs", "fixableAndHasSuggestions", "requiresTypeChecking"],
  ruleListColumns: ["name", "description", "configsError", "fixable", "hasSuggestions"],
  postprocess: async (content, filepath) =>
    prettier.format(content, { ...(await prettier.resolveConfig(filepath)), filepath }),
};
