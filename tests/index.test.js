import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import fs from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { enable, lintProject, plugin } from "./support/lint.js";
import { createProject, REPOSITORY, useFolder } from "./support/project.js";

const parent = useFolder(afterAll);
const ruleNames = (preset) => Object.keys(preset.rules).map((id) => id.split("/")[1]);

it("names itself as its package does, and holds every rule", () => {
  const { name, version } = JSON.parse(fs.readFileSync(path.join(REPOSITORY, "package.json"), "utf8"));
  expect(plugin.meta).toEqual({ name, version, namespace: "interface-conformance" });
  expect(Object.keys(plugin.rules)).toEqual(fs.readdirSync(path.join(REPOSITORY, "rules")));
});

it("has presets that users can rely on", () => {
  const recommended = [
    "no-callable-implements",
    "no-excess-properties",
    "no-index-signature-mismatch",
    "no-mismatched-implementation",
    "no-non-object-argument",
    "no-redundant-class-index-signature",
    "no-unchecked-object-assign",
    "no-widening-annotation",
  ];
  expect(ruleNames(plugin.configs.recommended)).toEqual(recommended);
  expect(ruleNames(plugin.configs.strict)).toEqual([
    ...recommended,
    "no-unchecked-assertion",
    "no-unsafe-index-signature",
    "no-widening-return",
  ]);
  for (const name of ["recommended", "strict"]) {
    const preset = plugin.configs[name];
    expect(preset.plugins["interface-conformance"]).toBe(plugin);
    expect(preset.languageOptions).toBeUndefined();
    expect(plugin.configs[`legacy-${name}`].overrides).toEqual([{ files: preset.files, rules: preset.rules }]);
  }
});

it("has presets that turn every rule off", () => {
  const everywhere = enable(Object.fromEntries(Object.keys(plugin.rules).map((rule) => [rule, true])));
  const off = plugin.configs["disable-type-checked"];
  expect(new Linter().verify("export const a = 1;", [everywhere, off], "a.js")).toEqual([]);
  expect(plugin.configs["legacy-disable-type-checked"]).toEqual({ rules: off.rules });
});

it("leaves JavaScript files alone", () => {
  expect(new Linter().verify("export const a = 1;", [plugin.configs.strict], "a.js")).toEqual([]);
});

describe.each(Object.keys(plugin.rules))("%s", (rule) => {
  const lint = (options, languageOptions) => () =>
    new Linter().verify("", { files: ["*.ts"], languageOptions, ...enable({ [rule]: options }) }, "a.ts");

  it("skips a file that no tsconfig holds, with any parser", () => {
    expect(lint(true, {})()).toEqual([]);
    expect(lint(true, { parser })()).toEqual([]);
  });

  it("rejects an unknown option", () => {
    expect(lint({ fixEverything: true }, {})).toThrow(/should NOT have/);
  });
});

describe("a wrong option", () => {
  const contract = { match: "Service$", type: "Service", from: "./service.ts" };
  const conformance = (change) => ({ "require-conformance": { contracts: [contract, { ...contract, ...change }] } });
  const helper = (name, from) => ({ "no-widening-annotation": { fixStyle: "helper", helper: { name, from } } });

  it.each([
    [{ "no-widening-annotation": { closedTypes: "sometimes" } }, "allowed values"],
    [helper("a b", "./service"), "should match pattern"],
    [helper("check", "./nowhere"), `Option "helper.from": cannot find "./nowhere"`],
    [helper("check", "./service"), `Option "helper.name": "./service" does not export "check"`],
    [conformance({ match: "(" }), `Option "contracts[1].match": "(" is not a regular expression`],
    [conformance({ from: "./nowhere" }), `Option "contracts[1].from": cannot find "./nowhere"`],
    [
      conformance({ from: "no-such-package", match: "^Nothing$" }),
      `Option "contracts[1].from": cannot find "no-such-package"`,
    ],
    [conformance({ type: "Servise" }), `Option "contracts[1].type": "./service.ts" does not export "Servise"`],
    [conformance({ type: "Service", from: undefined }), `Option "contracts[1].type": "Service" is no global type`],
    [conformance({ type: "Service<string>" }), `Option "contracts[1].type": "Service<string>" does not compile`],
    [conformance({ type: "Service<" }), `Option "contracts[1].type": "Service<" is not one type expression`],
    [conformance({ type: "Service; console.log(1)" }), "is not one type expression"],
    [conformance({ type: "Service // note" }), "is not one type expression"],
  ])("%j gets one clear error", async (rules, message) => {
    const folder = createProject(parent, {
      "main.ts": `export const userService = { size: 1 }, ports: Record<string, number> = { web: 80 };`,
      "service.ts": `export interface Service { size: number }`,
    });
    await expect(lintProject(folder, enable(rules), { patterns: ["main.ts"] })).rejects.toThrow(message);
  });
});
