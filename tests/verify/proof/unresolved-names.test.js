// Code that is not generated or installed yet is `any`, against which nothing can be proved.
import { afterAll, expect, it } from "vitest";
import { enable, lintProject } from "../../support/lint.js";
import { getOutcome, lintAnnotations } from "../../support/outcomes.js";
import { createProject, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);

async function listOutcomes(code, files, compiler) {
  const text = `const state: Record<string, any> = { last: 1 };
const titles: Record<string, string> = { home: "Home" };
export const home = titles.home;
${code}`;
  const folder = createProject(
    parent,
    { "a.tsx": text, "barrel.ts": `export { take } from "client";`, ...files },
    compiler,
  );
  return (await lintAnnotations(folder, "a.tsx")).map(getOutcome);
}

it.each(
  Object.entries({
    "a call": `import { take } from "client";\ntake(state.last);`,
    "a default import": `import take from "client";\ntake(state.last);`,
    "a namespace": `import * as client from "client";\nclient.take(state.last);`,
    "a re-export": `import { take } from "./barrel";\ntake(state.last);`,
    "a dynamic import": `const { take } = await import("client");\ntake(state.last);`,
    "an import type": `export const id: import("client").Id = state.last;`,
    "a qualified type": `import type * as client from "client";\nexport const id: client.Id = state.last;`,
    "a written result": `import type { Id } from "client";\nexport function get(): Id { return state.last; }`,
    "a yield": `import type { Id } from "client";\nexport function* get(): Generator<Id> { yield state.last; }`,
    "a base class": `import { Row } from "client";\nexport class User extends Row { id = state.last; }`,
    "a type argument": `import { make } from "client";\nexport const made = make<typeof state>();`,
    "an inherited static member": `import { Row } from "client";\nclass User extends Row {}\nUser.find(state.last);`,
    "a field that a constructor sets": `import { Row } from "client";
export class User { row; constructor() { this.row = new Row(); } save() { this.row.save(state.last); } }`,
    "a member of the target": `import type { Id } from "client";
interface Options { session: { id: Id } }
export const options: Options = { session: { id: state.last } };`,
    "a setter": `import type { Id } from "client";
export class User { get id() { return state.last; } set id(id: Id) {} }`,
    "a tag's child": `import { Cell } from "client";\nexport const cell = <div><Cell>{state.last}</Cell></div>;`,
  }),
)("only suggests a fix that meets a lost import in %s", async (_, code) => {
  expect(await listOutcomes(code)).toEqual([expect.stringContaining("`client`, which cannot be resolved"), "fix"]);
});

it.each([
  ["track", "track(state.last);"],
  ["Id", "export const id: Id = state.last;"],
  ["Api", "export const id: Api.Id = state.last;"],
  ["track", `import { track } from "./barrel";\ntrack(state.last);`],
  ["track", "Math.track(state.last);"],
])("only suggests a fix that meets an undeclared `%s`: %s", async (name, code) => {
  expect(await listOutcomes(code)).toEqual([expect.stringContaining(`\`${name}\`, which cannot be resolved`), "fix"]);
});

it.each(
  Object.entries({
    "a member that the value is not checked against": `import type { Id } from "client";
interface Options { size: number; session?: { id: Id } }
export const options: Options = { size: state.last };`,
    "a suppressed error": "// @ts-expect-error\ntrack(state.last);",
    "unchecked JavaScript": `import { size } from "./size";\nsize(state.last);`,
    "an attribute with a namespace": `declare global { namespace JSX { interface IntrinsicElements { use: { "xlink:href": number } } } }
export const icon = <use xlink:href={state.last} />;`,
  }),
)("does not take %s for a lost name", async (_, code) => {
  const files = { "size.js": "export function size(options = {}) { return options.size; }" };
  expect(await listOutcomes(code, files, { allowJs: true })).toEqual(["fix", "fix"]);
});

it("fixes what meets a module that has no types", async () => {
  const files = { "node_modules/client/index.js": "exports.take = () => {};" };
  const code = `import { take } from "client";\ntake(state.last);`;
  expect(await listOutcomes(code, files, { noImplicitAny: false })).toEqual(["fix", "fix"]);
});

const LOST = expect.stringContaining("`client`, which cannot be resolved");

it.each([
  ["take(action);", LOST],
  ["take(store);", LOST],
  ["take({ stores: [store] });", LOST],
  ["take<Store>();", LOST],
  ["export const target: Target = store;", LOST],
  ["export const both = [store.size, take()];", "fix"],
])("judges a type that leads to the change in %s", async (code, reason) => {
  const folder = createProject(parent, {
    "a.ts": `import { take, type Target } from "client";
interface Action { kind: string; [extra: string]: any }
interface Store { last: Action; size: number }
declare const action: Action, store: Store;
${code}`,
  });
  const messages = await lintProject(folder, { files: ["**/*.ts"], ...enable({ "no-unsafe-index-signature": true }) });
  expect(messages.map(getOutcome)).toEqual([reason]);
});

it("fixes an interface that only becomes an alias, although a type that leads to it goes to a lost import", async () => {
  const folder = createProject(parent, {
    "a.ts": `import { take } from "client";
interface Events { open: () => void }
declare class Emitter<All extends Record<string, () => void>> { events: All }
declare class Socket extends Emitter<Events> {}
interface Store { socket: Socket }
declare const store: Store;
take(store);`,
  });
  const messages = await lintProject(folder, {
    files: ["**/*.ts"],
    ...enable({ "no-index-signature-mismatch": true }),
  });
  expect(messages.map(({ fix }) => fix !== undefined)).toEqual([true]);
});
