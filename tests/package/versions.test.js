// The packed plugin, at the oldest and the newest end of what it supports.
import fs from "node:fs";
import path from "node:path";
import { URL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { run, runESLint } from "../support/cli.js";
import { COMPILER_OPTIONS, createProject, readFiles, REPOSITORY, useFolder, writeFiles } from "../support/project.js";
import { SAMPLE, SAMPLE_FIXES, SAMPLE_LEFT } from "../support/sample.js";
import { createGitRemote, install, mustRun, pack } from "./install.js";

const parent = useFolder(afterAll);
let tarball;
beforeAll(async () => void (tarball = await pack(parent)));

const flat = (parserOptions, preset = "conformance.configs.strict") =>
  `[{ files: ["**/*.ts"], languageOptions: { parser, parserOptions: { ${parserOptions} } } }, ${preset}]`;
const esm = (parserOptions) => ({
  "eslint.config.mjs": `
    import parser from "@typescript-eslint/parser";
    import conformance from "eslint-plugin-interface-conformance";
    export default ${flat(parserOptions)};`,
});
const commonJs = (parserOptions) => ({
  "eslint.config.cjs": `
    const parser = require("@typescript-eslint/parser");
    const conformance = require("eslint-plugin-interface-conformance");
    module.exports = ${flat(parserOptions)};`,
});
const ESLINTRC = {
  ".eslintrc.json": {
    root: true,
    parser: "@typescript-eslint/parser",
    parserOptions: { project: true },
    extends: ["plugin:interface-conformance/legacy-strict"],
  },
};

/** Node itself is on npm, one package for each platform. */
const nodeAt = (version) =>
  process.platform === "linux" ? { "node-binary": `npm:node-linux-${process.arch}@${version}` } : {};

async function fixSample(folder, config, compiler = "typescript") {
  const tsconfig = { compilerOptions: { ...COMPILER_OPTIONS, noEmit: true }, include: ["src"] };
  writeFiles(folder, { ...SAMPLE, ...config, "tsconfig.json": tsconfig });
  const node = [path.join(folder, "node_modules/node-binary/bin/node"), process.execPath].find((file) =>
    fs.existsSync(file),
  );
  const eslint = (...flags) =>
    run(node, ["node_modules/eslint/bin/eslint.js", "--format", "json", ...flags, "src/main.ts", "src/model.ts"], {
      cwd: folder,
    });
  expect(await eslint("--fix")).toMatchObject({ status: 1, stderr: "" });
  const left = JSON.parse((await eslint()).stdout).flatMap(({ messages }) => messages);
  for (const name of Object.keys(config)) fs.rmSync(path.join(folder, name));

  const fixed = Object.values(readFiles(folder, Object.keys(SAMPLE))).join("");
  for (const text of SAMPLE_FIXES) expect(fixed).toContain(text);
  expect(left.map(({ ruleId }) => ruleId.split("/")[1]).sort()).toEqual(SAMPLE_LEFT);
  await mustRun(process.execPath, [`node_modules/${compiler}/bin/tsc`], folder);
}

const SERVICE = "projectService: true";
const SETUPS = [
  {
    name: "Node 20.19, ESLint 8.57, TypeScript 5.0",
    dependencies: { ...nodeAt("20.19.0"), eslint: "8.57.0", typescript: "5.0.4", "@typescript-eslint/parser": "8.0.0" },
    configs: { ESM: esm("project: true"), CommonJS: commonJs("project: true"), ".eslintrc": ESLINTRC },
  },
  // Their project service runs a second copy of the compiler.
  ...["5.0", "5.2"].map((version) => ({
    name: `ESLint 9, TypeScript ${version}`,
    dependencies: { eslint: "^9", typescript: `~${version}`, "@typescript-eslint/parser": "^8", rxjs: "7.8.2" },
    configs: { ESM: esm(SERVICE) },
    fixesLibrary: true,
  })),
  {
    name: "ESLint 9, TypeScript 5.5",
    dependencies: { eslint: "^9", typescript: "~5.5", "@typescript-eslint/parser": "^8" },
    configs: { ESM: esm(SERVICE) },
  },
  {
    name: "Node 24, ESLint 10, TypeScript 6.0",
    dependencies: { ...nodeAt("24"), eslint: "^10", typescript: "~6.0", "@typescript-eslint/parser": "^8" },
    configs: { ESM: esm(SERVICE), CommonJS: commonJs(SERVICE) },
    checksTypes: true,
  },
  {
    name: "beside TypeScript 7",
    dependencies: {
      eslint: "^10",
      typescript: "npm:@typescript/typescript6@^6",
      "@typescript/native": "npm:typescript@~7.1",
      "@typescript-eslint/parser": "~8.76",
    },
    configs: {
      "the classic backend": esm(SERVICE),
      "the tsgo backend": esm(`projectService: { EXPERIMENTAL_backend: "tsgo" }`),
    },
    compiler: "@typescript/native",
  },
];

describe.each(SETUPS)("$name", ({ dependencies, configs, compiler, checksTypes, fixesLibrary }) => {
  let folder;
  beforeAll(async () => void (folder = await install(parent, `file:${tarball}`, dependencies)));

  it.each(Object.keys(configs))("fixes the sample with %s", (name) => fixSample(folder, configs[name], compiler));

  if (fixesLibrary) {
    it("fixes an export that a real library's source reads", async () => {
      const home = path.join(folder, "library");
      fs.cpSync(path.join(folder, "node_modules/rxjs/src/internal"), path.join(home, "src/internal"), {
        recursive: true,
        filter: (file) => !file.endsWith("umd.ts"),
      });
      const append = (name, text) => fs.appendFileSync(path.join(home, "src/internal", name), text);
      append("config.ts", `\nexport const limits: Record<string, number> = { low: 1 };\n`);
      for (const name of ["Observable.ts", "Subject.ts", "Subscriber.ts"])
        append(name, `\nimport { limits } from "./config";\nexport const low = limits.low;\n`);
      const compilerOptions = { ...COMPILER_OPTIONS, lib: ["es2022", "dom"], noEmit: true };
      writeFiles(home, {
        ...esm(SERVICE),
        "package.json": { private: true },
        "tsconfig.json": { compilerOptions, include: ["src"] },
      });
      const compile = async () =>
        (await run(process.execPath, ["../node_modules/typescript/bin/tsc"], { cwd: home })).stdout;
      const before = await compile();
      await runESLint(home, ["--fix", "src"], { bin: path.join(folder, "node_modules/eslint/bin/eslint.js") });
      expect(readFiles(home, ["src/internal/config.ts"])["src/internal/config.ts"]).toContain("{ low: 1 } satisfies");
      expect(await compile()).toBe(before);
    });
  }

  if (checksTypes) {
    it("has types that fit defineConfig", async () => {
      const use = `defineConfig(conformance.configs.recommended, { plugins: { conformance }, extends: [conformance.configs.strict] });`;
      writeFiles(folder, {
        "types/esm.mts": `import { defineConfig } from "eslint/config"; import conformance from "eslint-plugin-interface-conformance"; ${use}`,
        "types/cjs.cts": `import { defineConfig } from "eslint/config"; import conformance = require("eslint-plugin-interface-conformance"); ${use}`,
        "types/tsconfig.json": { compilerOptions: { strict: true, noEmit: true, module: "nodenext", types: [] } },
      });
      expect(
        await run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "types"], { cwd: folder }),
      ).toMatchObject({ status: 0, stdout: "" });
    });
  }
});

it("builds itself when it is installed from a git URL", async () => {
  const dependencies = { eslint: "^10", typescript: "~6.0", "@typescript-eslint/parser": "^8" };
  await fixSample(await install(parent, await createGitRemote(parent), dependencies), esm(SERVICE));
});

it("loads through require under Yarn's Plug'n'Play", async () => {
  const tools = await install(parent, `file:${tarball}`, { "@yarnpkg/cli-dist": "^4" });
  const registry = (await mustRun("npm", ["config", "get", "registry"], tools)).trim();
  const dependencies = {
    eslint: "^10",
    typescript: "~5.9",
    "@typescript-eslint/parser": "^8",
    "eslint-plugin-interface-conformance": `file:${tarball}`,
  };
  const folder = createProject(parent, {
    ...SAMPLE,
    ...commonJs(SERVICE),
    "package.json": { private: true, dependencies },
    "yarn.lock": "",
  });
  const env = {
    YARN_NPM_REGISTRY_SERVER: registry,
    YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
    YARN_ENABLE_TELEMETRY: "0",
    YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
  };
  const yarn = (...parameters) => run(path.join(tools, "node_modules/.bin/yarn"), parameters, { cwd: folder, env });
  expect(await yarn("install")).toMatchObject({ status: 0 });
  expect(await yarn("eslint", "--fix", "src")).toMatchObject({ status: 1, stderr: "" });
  const fixed = Object.values(readFiles(folder, Object.keys(SAMPLE))).join("");
  for (const text of SAMPLE_FIXES) expect(fixed).toContain(text);
});

it.each([["publint", "--strict"], ["attw"]])("passes %s", async (tool, ...flags) => {
  const result = await run(path.join(REPOSITORY, "node_modules/.bin", tool), [tarball, ...flags], { cwd: parent });
  expect(result, result.stdout).toMatchObject({ status: 0 });
});
