// A library may build on what the project adds to a global or to a module.
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { createProject, readFiles, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);
const RULES = enable({ "no-widening-annotation": true, "no-unsafe-index-signature": true });

async function isFixed(main, library, compiler) {
  const folder = createProject(parent, { "main.ts": main, "node_modules/kit/index.d.ts": library }, compiler);
  await lintProject(folder, { files: ["main.ts"], ...RULES }, { fix: true });
  return readFiles(folder, ["main.ts"])["main.ts"] !== main;
}

it.each([
  ["Function", {}, false],
  ["Function", { skipLibCheck: true }, true],
  ["Error", {}, true],
])("counts the errors that a change of %s gives the standard library under %o", async (name, compiler, expected) => {
  const main = `export {}; declare global { interface ${name} { [key: string]: any } }`;
  expect(await isFixed(main, "", compiler)).toBe(expected);
});

it.each([
  ["export declare class Plain implements Meta { id: string }", false],
  ["export declare const plain: Meta;", true],
])("counts the errors of an augmented library that has %s", async (use, expected) => {
  const main = `import "kit"; declare module "kit" { interface Meta { [key: string]: any } }`;
  expect(await isFixed(main, `export interface Meta { id: string } ${use}`)).toBe(expected);
});

it.each([
  [`(Register extends { theme: infer T } ? T : never)["primary"]`, false],
  [`Register["theme"]["primary"]`, false],
  ["string | Register", true],
])("asks whether a library's %s is derived from a registered value", async (colour, expected) => {
  const main = `import type { Props } from "kit";
    const theme: Record<string, string> = { ink: "#111" };
    declare module "kit" { interface Register { theme: typeof theme } }
    export const props: Props = { colour: theme.ink };`;
  const library = `interface Props { colour: ${colour} }
    export interface Register {}`;
  expect(await isFixed(main, library, { skipLibCheck: true })).toBe(expected);
});
