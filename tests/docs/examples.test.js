// Lints the examples on each rule's page.
import fs from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { runESLint } from "../support/cli.js";
import { lintProject, plugin } from "../support/lint.js";
import { createProject, linkPackages, readFiles, REPOSITORY, useFolder } from "../support/project.js";
import { compile } from "../support/promise.js";

const parent = useFolder(afterAll);
const read = (name) => fs.readFileSync(path.join(REPOSITORY, name), "utf8");
const getBlocks = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map((match) => match[1]);

describe.each(Object.keys(plugin.rules))("%s", (rule) => {
  const [introduction, ...sections] = read(`docs/rules/${rule}.md`).split(/^## /m);
  const getExamples = (heading) =>
    getBlocks(
      sections.find((section) => section.startsWith(heading)),
      "ts",
    );
  // The introduction may give options, and files that start with their name in a comment.
  const options = JSON.parse(getBlocks(introduction, "json")[0] ?? "null");
  const files = Object.fromEntries(getBlocks(introduction, "ts").map((code) => [/^\/\/ (\S+)/.exec(code)[1], code]));
  const config = {
    plugins: { "interface-conformance": plugin },
    rules: { [`interface-conformance/${rule}`]: options ? ["error", options] : "error" },
  };
  const lint = (folder) => lintProject(folder, config, { patterns: ["main.ts"] });

  it("has examples of both kinds", () => {
    expect([getExamples("Incorrect").length, getExamples("Correct").length]).not.toContain(0);
  });

  it.each(getExamples("Incorrect"))("reports incorrect example %#", async (code) => {
    const messages = await lint(createProject(parent, { ...files, "main.ts": code }));
    expect(new Set(messages.map(({ ruleId }) => ruleId))).toEqual(new Set([`interface-conformance/${rule}`]));
  });

  it.each(getExamples("Correct"))("passes correct example %#, which compiles", async (code) => {
    const folder = createProject(parent, { ...files, "main.ts": code });
    expect(await lint(folder)).toEqual([]);
    expect(compile(folder).errors).toEqual([]);
  });
});

describe("the README's config", () => {
  const source = `export const ports: Record<string, number> = { web: 80 };\nexport const web = ports.wbe;\nconst sizes: Record<string, number> = { small: 1 };\nexport const small = sizes.small;\n`;

  it("fixes a project that had a config already", async () => {
    const existing = `(await import("typescript-eslint")).default.configs.base,`;
    const config = getBlocks(read("README.md"), "js")[0].replace(/\/\/ … your config.*/, existing);
    const folder = createProject(parent, { "main.ts": source, "eslint.config.mjs": config });
    linkPackages(folder, ["eslint", "typescript-eslint"]);
    expect(await runESLint(folder, ["--fix"])).toMatchObject([{ messageId: "hidesBug" }]);
  });

  it("fixes a project, which then adopts the rest as docs/ci.md says", async () => {
    const folder = createProject(parent, {
      "main.ts": source,
      "eslint.config.mjs": getBlocks(read("README.md"), "js")[1],
    });
    linkPackages(folder, ["eslint", "typescript-eslint"]);
    expect(await runESLint(folder, ["--fix"])).toMatchObject([{ messageId: "hidesBug" }]);
    expect(readFiles(folder, ["main.ts"])["main.ts"]).toContain("{ small: 1 } satisfies");
    await runESLint(folder, ["--suppress-all", "."]);
    expect(await runESLint(folder, ["--max-warnings", "0", "."], { env: { CI: "true" } })).toEqual([]);
  });
});
