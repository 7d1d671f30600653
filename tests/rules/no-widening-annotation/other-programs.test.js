// A use counts wherever it is, also where the program that ESLint has does not hold it.
import fs from "node:fs";
import path from "node:path";
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { COMPILER_OPTIONS, createProject, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);
const TABLES = `export type Tone = "calm" | "loud";
export const colours: Record<string, string> = { calm: "blue", loud: "red" };
export const jobs: Record<string, (...args: any[]) => void> = { mail: (to: string) => void to };`;

/** What is said about `name`, when a sibling package does `use` with it. */
async function lintBesideUse(name, use, manifest = { private: true, exports: "./src/tables.ts" }, tables = TABLES) {
  const folder = createProject(parent, {
    "tsconfig.json": { files: [] },
    "lib/package.json": { name: "lib", ...manifest },
    "lib/tsconfig.json": { compilerOptions: COMPILER_OPTIONS },
    "lib/src/tables.ts": tables,
    "app/tsconfig.json": { compilerOptions: COMPILER_OPTIONS },
    "app/use.ts": `import { ${name}, type Tone } from "lib";\n${use}`,
  });
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(path.join(folder, "lib"), path.join(folder, "node_modules/lib"), "junction");
  const rules = { files: ["**/*.ts"], ...enable({ "no-widening-annotation": { openTypes: "used" } }) };
  const messages = await lintProject(folder, rules, { patterns: ["lib/src/tables.ts"] });
  return messages.find(({ line }) => tables.split("\n")[line - 1].includes(`const ${name}`));
}

it("is silent if the sibling only hands the object on", async () => {
  expect(await lintBesideUse("colours", "export const all = [colours];")).toBeUndefined();
});

it("fixes an object that only the sibling reads", async () => {
  expect(await lintBesideUse("colours", "export const calm = colours.calm;")).toMatchObject({
    messageId: "hidesMembers",
    fix: {},
  });
});

it("gives a table the union by which the sibling looks it up", async () => {
  const report = await lintBesideUse("colours", `export const at = (tone: Tone) => colours[tone] ?? "grey";`);
  expect(report.fix.text).toBe("Record<Tone, string>");
});

it.each([
  ["private", undefined],
  ["published", { exports: "./src/tables.ts" }],
])("quotes the sibling's misspelt key of a %s object", async (_, manifest) => {
  const { message, fix } = await lintBesideUse("colours", "export const calm = colours.clam;", manifest);
  expect(message).toMatch(/`colours.clam`.*app\/use.ts:2/);
  expect(fix).toBeUndefined();
});

it("quotes the sibling's misspelt key beside a fallback", async () => {
  const { message } = await lintBesideUse("colours", `export const calm = colours.clam ?? "grey";`);
  expect(message).toMatch(/`colours.clam`.*app\/use.ts:2/);
});

it("quotes the sibling's wrong call", async () => {
  expect((await lintBesideUse("jobs", "jobs.mail();")).message).toMatch(/Expected 1 argument.*app\/use.ts:2/);
});

it("takes no entry for unreachable that the sibling can look up", async () => {
  const tables = `${TABLES.replace(`"red"`, `"red", mute: "grey"`)}\nexport const at = (tone: Tone) => colours[tone] ?? "";`;
  expect(await lintBesideUse("colours", "export const none = 0;", undefined, tables)).toMatchObject({
    messageId: "unreachableEntry",
  });
  expect(
    await lintBesideUse("colours", "export const at = (key: string) => colours[key];", undefined, tables),
  ).toBeUndefined();
});
