// Components in a project that lacks their framework's translator.
import typescriptParser from "@typescript-eslint/parser";
import * as svelteParser from "svelte-eslint-parser";
import { afterAll, describe, expect, it } from "vitest";
import * as vueParser from "vue-eslint-parser";
import { languageOptions, lintProject, plugin } from "../support/lint.js";
import { createProject, dedent, readFiles, useFolder } from "../support/project.js";

const parent = useFolder(afterAll);

const SCRIPT = `
  interface Row { id: string }
  declare function log(fields: Record<string, unknown>): void;
  const labels: Record<string, string> = { ok: "Fine" };
  const icons: Record<string, string> = { ok: "tick" };
  const status = String(Date.now());
  function keep(row: Row) { log(row); }
  keep({ id: labels.ok });`;

const COMPONENTS = [
  {
    extension: ".vue",
    parser: vueParser,
    tool: "@vue/language-core",
    text: `<template><p>größe 😀 {{ labels.ok }} {{ icons[status] }}</p></template>\n<script setup lang="ts">\n${dedent(SCRIPT)}</script>\n`,
  },
  {
    extension: ".svelte",
    parser: svelteParser,
    tool: "svelte2tsx",
    text: `<p>größe 😀 {labels.ok} {icons[status]}</p>\n<script lang="ts">\n${dedent(SCRIPT)}</script>\n`,
  },
];

describe.each(COMPONENTS)("$extension", ({ extension, parser, text, tool }) => {
  const name = `View${extension}`;
  const parserOptions = {
    ...languageOptions.parserOptions,
    parser: typescriptParser,
    extraFileExtensions: [".vue", ".svelte"],
  };
  const config = { ...plugin.configs.strict, files: [`**/*${extension}`], languageOptions: { parser, parserOptions } };

  it("reports in the right place, suggests, and fixes nothing", async () => {
    const folder = createProject(parent, { [name]: text });
    const messages = await lintProject(folder, config, { fix: true, patterns: [name] });
    expect(readFiles(folder, [name])[name]).toBe(text);

    const marked = messages.map(({ line, column, endColumn }) => [
      line,
      text.split("\n")[line - 1].slice(column - 1, endColumn - 1),
    ]);
    expect(marked).toEqual([
      [5, "Record<string, string>"],
      [8, "row"],
    ]);
    for (const { message } of messages) expect(message).toContain(`checking them takes \`${tool}\``);
    const { range, text: replacement } = messages[0].suggestions[0].fix;
    expect(text.slice(0, range[0]) + replacement + text.slice(range[1])).toContain(
      `const labels = { ok: "Fine" } satisfies Record<string, string>;`,
    );
  });

  it("has nothing to say about a component without a script", async () => {
    const folder = createProject(parent, { [name]: text.split("\n")[0] });
    expect(await lintProject(folder, config, { patterns: [name] })).toEqual([]);
  });
});
