// typescript-eslint removes needless code in the same pass in which our fix comes to need it.
import { afterAll, expect, it } from "vitest";
import { lintProject, RECOMMENDED } from "../../support/lint.js";
import { findFaultsBesidePresets } from "../../support/other-presets.js";
import { createProject, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);

const HOSTS = `interface Host { port: number; name?: string }
  const hosts: Record<string, Host> = { web: { port: 80 } };`;
const LABELS = `const labels: Readonly<Record<string, string>> = { idle: "Idle" };`;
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
  [
    "a cast that only removes `undefined`",
    `${HOSTS.replace("Host>", "Host | undefined>")} export const { name } = hosts.web as Host;`,
  ],
  ["a cast to a like type", `${HOSTS} export const { name } = hosts.web as { port: number; name?: string };`],
  [
    "a cast that types a variable",
    `${HOSTS} let host = hosts.web as Host; export const move = () => (host = { port: 1 });`,
  ],
  ["a template", `${LABELS} export function show() { let label = \`\${labels.idle}\`; label = "Busy"; return label; }`],
  [
    "the cast of an argument",
    `const roles: Readonly<Record<string, readonly string[]>> = { admin: ["read"] };
    export const find = (right: string) => roles.admin.lastIndexOf(right as "read");`,
  ],
  [
    "a `!`",
    `${FLAGS} export function list(size: Size): boolean[] { const flag = table[size]; function get() { return [flag!]; } return flag ? get() : []; }`,
  ],
])("only suggests a rewrite that needs %s", async (_, code) => {
  const folder = createProject(parent, { "main.ts": code });
  const [report] = await lintProject(folder, RECOMMENDED);
  expect(report.message).toContain("may remove a cast or the like that only the new type needs");
  expect(await findFaultsBesidePresets(folder, "main.ts", RECOMMENDED)).toEqual([]);
});

it("fixes where the needless code stays needless", async () => {
  const folder = createProject(parent, { "main.ts": `${HOSTS} export const { port } = hosts.web as Host;` });
  expect(await lintProject(folder, RECOMMENDED)).toMatchObject([{ fix: expect.anything() }]);
});

it("only suggests a rewrite whose needless cast another file needs", async () => {
  const folder = createProject(parent, {
    "main.ts": `${HOSTS} export const web = hosts.web as Host;`,
    "user.ts": `import { web } from "./main"; export const { name } = web;`,
  });
  expect(await lintProject(folder, RECOMMENDED)).toMatchObject([
    { message: expect.stringContaining("may remove a cast") },
  ]);
});
