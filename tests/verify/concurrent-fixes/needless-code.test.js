// typescript-eslint removes needless code in the same pass in which our fix comes to need it.
import { afterAll, expect, it } from "vitest";
import { lintProject, plugin, RECOMMENDED } from "../../support/lint.js";
import { findFaultsBesidePresets } from "../../support/other-presets.js";
import { createProject, readFiles, useFolder } from "../../support/project.js";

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
  [
    "a cast inside its literal",
    `interface Host { port: number; name?: string }
    const sites: Record<string, { host: Host }> = { web: { host: { port: 80 } as Host } };
    export const { name } = sites.web.host;`,
  ],
  [
    "the cast of an untyped callee's argument",
    `const jobs: Record<string, any> = { send: (to: string) => to.length };
    export const send = (to: string | undefined) => jobs.send(to as string);`,
  ],
  [
    "the cast of an assigned value",
    `const limits: Record<string, unknown> = { unit: "kB", size: 8 };
    export const unit = limits.unit;
    export function resize(size: unknown) { limits.size = size as number; }`,
  ],
  [
    "a cast from `any` to `any`",
    `const replies: Record<string, any> = { last: { status: 200 } };
    export const body = (replies.last as any).body;`,
  ],
  [
    "a `!` whose place takes `undefined` today",
    `const titles: Record<string, string | undefined> = { home: "Home" };
    export const home = titles.home;
    declare function print(title: typeof titles.home): void;
    export const open = (title?: string) => { print(title!); };`,
  ],
  [
    "the type argument of a base",
    `${LABELS} export const idle = labels.idle;
    declare class View<State = string> { state: State }
    export class Badge extends View<keyof typeof labels> { show() { return labels[this.state]; } }`,
  ],
  [
    "an option of a union that repeats another today",
    `${LABELS} export const idle = labels.idle;
    type State = keyof typeof labels | keyof Record<string, 1>;
    export const state: State = "busy";`,
  ],
])("only suggests a rewrite that needs %s", async (_, code) => {
  const folder = createProject(parent, { "main.ts": code });
  const [report] = await lintProject(folder, RECOMMENDED);
  expect(report.message).toContain("may remove a cast or the like that only the new type needs");
  expect(await findFaultsBesidePresets(folder, "main.ts", RECOMMENDED)).toEqual([]);
});

it.each([
  ["the needless code stays needless", `${HOSTS} export const { port } = hosts.web as Host;`],
  ["`satisfies` saves an entry's cast", `${HOSTS.replace("80 }", "80 } as Host")} export const { name } = hosts.web;`],
])("fixes where %s", async (_, code) => {
  const folder = createProject(parent, { "main.ts": code });
  expect(await lintProject(folder, RECOMMENDED)).toMatchObject([{ fix: expect.anything() }]);
  expect(await findFaultsBesidePresets(folder, "main.ts", RECOMMENDED)).toEqual([]);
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

it.each([
  [
    "between two of them in one statement",
    `const limits: Record<string, unknown> = { size: 8 },
      resize = (size: unknown) => { limits.size = size as number; },
      units: Record<string, string> = { size: "kB" };
    export const all = [limits.size, resize, units.size];`,
  ],
  [
    "that only the fixes of two rules need together",
    `type Plan = "free" | "paid";
    const plans: Record<string, Plan> = { team: "paid" };
    const account = { plan: "free" } as { plan: Plan };
    export const isTeam = (account.plan as Plan) === plans.team;`,
  ],
])("holds back a fix for a needless cast %s", async (_, code) => {
  const folder = createProject(parent, { "main.ts": code });
  expect(await findFaultsBesidePresets(folder, "main.ts", plugin.configs.strict)).toEqual([]);
  expect(readFiles(folder, ["main.ts"])["main.ts"]).toContain("satisfies Record");
});

it.each([
  [
    "of a tagged subtype",
    `interface Shape { kind: string } interface Dot extends Shape { kind: "dot"; size: number }
    export const shapes: Shape[] = [{ kind: "dot", size: 1 } as Dot];`,
  ],
  [
    "that keeps an `any` in",
    `declare const reply: { body: any };
    const context: Readonly<Record<string, unknown>> = { reply: reply, id: 1 };
    export const { id } = context;`,
  ],
])("only suggests a cast %s, which the next pass would remove", async (_, code) => {
  const folder = createProject(parent, { "main.ts": code });
  const [report] = await lintProject(folder, plugin.configs.strict);
  expect(report.message).toContain("would remove the new cast");
});
