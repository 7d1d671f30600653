// typescript-eslint removes needless code in the same pass in which our fix comes to need it.
import { afterAll, expect, it } from "vitest";
import { lintProject, RECOMMENDED } from "../../support/lint.js";
import { findFaultsBesidePresets } from "../../support/other-presets.js";
import { createProject, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);

const HOSTS = `interface Host { port: number; name?: string }
  const hosts: Record<string, Host> = { web: { port: 80 } };`;
const FLAGS = `type Size = "small" | "medium" | "large";
  const table: Record<string, boolean> = { small: true, medium: false };
  export const find = (size: Size) => table[size] ?? true;`;

it.each([
  ["a cast", `${HOSTS} export const { name } = hosts.web as Host;`],
  [
    "a type argument",
    `${HOSTS} declare function wrap<T = Host>(value: T): T[]; export const name = wrap<Host>(hosts.web)[0].name;`,
  ],
  ["a comparison", `${FLAGS} export const isOn = (size: Size): boolean => table[size] === true;`],
])("only suggests a rewrite that needs %s", async (_, code) => {
  const folder = createProject(parent, { "main.ts": code });
  const [report] = await lintProject(folder, RECOMMENDED);
  expect(report.message).toContain("may remove code in main.ts that only the new type needs");
  expect(await findFaultsBesidePresets(folder, "main.ts", RECOMMENDED)).toEqual([]);
});

it("fixes where the needless code stays needless", async () => {
  const folder = createProject(parent, { "main.ts": `${HOSTS} export const { port } = hosts.web as Host;` });
  expect(await lintProject(folder, RECOMMENDED)).toMatchObject([{ fix: expect.anything() }]);
});
