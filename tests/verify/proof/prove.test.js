import path from "node:path";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { appendSatisfies, removeAnnotation } from "../../../src/edits/satisfies.ts";
import { TypeIdentity } from "../../../src/verify/compare/types/identity.ts";
import { findAffected } from "../../../src/verify/proof/program/affected-files.ts";
import { prove } from "../../../src/verify/proof/prove.ts";
import { getReach } from "../../../src/analysis/usage/reach.ts";
import { Trial, Trials } from "../../../src/verify/trial.ts";
import { Host } from "../../../src/host/host.ts";
import { getNodes } from "../../../src/compiler/syntax.ts";
import { createProject, useFolder } from "../../support/project.js";
import { compile } from "../../support/promise.js";

const parent = useFolder(afterAll);
const PORTS = `export const ports: Record<string, number> = { web: 80 };\n`;

function load(files, compiler) {
  const cwd = createProject(parent, files, compiler);
  const { program } = compile(cwd);
  const find = (name) => program.getSourceFile(path.join(cwd, name));
  const judge = (rewrite) => {
    return prove(
      program,
      { rewrites: [rewrite], concurrent: [] },
      { host: new Host(), cwd, limits: { files: 50 } },
      new Trials(),
    );
  };
  return { program, find, judge, declarationIn: (name) => getNodes(find(name), ts.isVariableDeclaration)[0] };
}

function toSatisfies(...declarations) {
  return {
    edits: declarations.flatMap(({ type, initializer }) => [
      removeAnnotation(type),
      ...appendSatisfies(initializer, type.getText()),
    ]),
    subjects: declarations.map(({ name }) => name),
    types: "narrow",
    fixExports: true,
  };
}

const toNames = (files) => new Set([...files].map(({ fileName }) => path.basename(fileName)));

const CHAIN = {
  "main.ts": `${PORTS}export const other = 1;`,
  "barrel.ts": `export * from "./main";`,
  "inferred.ts": `import * as all from "./barrel"; export const get = () => all.ports;`,
  "beyond-inferred.ts": `import { get } from "./inferred"; get();`,
  "sealed.ts": `import { ports } from "./main"; export function web(): number { return ports.web; }`,
  "beyond-sealed.ts": `import { web } from "./sealed"; web();`,
  "other-export.ts": `import * as all from "./barrel"; all.other;`,
  "same-name.ts": `const ports = 1; export const copy = ports;`,
};

it("screens the files that name a change, and no others", () => {
  const { program, declarationIn } = load(CHAIN);
  const { statements } = getReach(program, [declarationIn("main.ts").name], 50);
  expect(toNames([...statements].map((node) => node.getSourceFile()))).toEqual(
    new Set(["main.ts", "inferred.ts", "beyond-inferred.ts", "sealed.ts"]),
  );
});

it.each([
  [
    "the files that import an export which differs",
    CHAIN,
    ["barrel.ts", "inferred.ts", "beyond-inferred.ts", "sealed.ts"],
  ],
  [
    "the users of an export that only leads to the change",
    {
      "main.ts": `${PORTS}export interface Server { ports: typeof ports }`,
      "start.ts": `import type { Server } from "./main"; export declare function start(): Promise<Server[]>; export const size = 1;`,
      "user.ts": `import { start } from "./start"; start();`,
      "other.ts": `import { size } from "./start"; size;`,
    },
    ["start.ts", "user.ts"],
  ],
  [
    "every file once a global differs",
    {
      "main.ts": PORTS,
      "globals.ts": `declare global { var all: typeof import("./main").ports }`,
      "far.ts": "export {};",
    },
    ["globals.ts", "far.ts"],
  ],
  [
    "no other file beside a global that stays",
    { "main.ts": `${PORTS}declare global { var web: number }`, "far.ts": "export {};" },
    [],
  ],
])("checks %s", (_, files, expected) => {
  const { program, find, declarationIn } = load(files);
  const trial = new Trial(program, toSatisfies(declarationIn("main.ts")).edits);
  expect(toNames(findAffected(trial, [find("main.ts")], 50).files)).toEqual(new Set(["main.ts", ...expected]));
});

it("finds types the same that grow for ever, or whose unions were met in another order", () => {
  const { program, find } = load({
    "main.ts": `
      export interface Grow<T> { next: Grow<T[]>; map<U>(change: (value: T) => U): Grow<U> }
      export type Nest<T> = { inner: Nest<[T]> } | (T extends string ? Nest<T[]>[] : keyof T);
      export const wrap = <T>(value: T) => ({ value, again: () => wrap([value]) });
      export type Tagged<K> = { kind: K };
      export declare const all: Tagged<"b"> | Tagged<"a"> | "y" | "x" | [2] | [1];
      export class Box<T> { #kept?: T; static of = <U>(value: U) => new Box<U>(); }`,
  });
  const file = find("main.ts");
  const trial = new Trial(program, [
    { file, start: 0, end: 0, text: `type First = [1] | "x" | Tagged<"a">; let first: First = "x";` },
  ]);
  trial.after.getSemanticDiagnostics();
  const modules = [trial.before, trial.after].map((each) =>
    each.getTypeChecker().getSymbolAtLocation(each.getSourceFile(file.fileName)),
  );
  expect(
    new TypeIdentity(trial, { isAffected: (name) => name === file.fileName }).findDifferingExports(...modules),
  ).toEqual(new Set());
});

it("judges edits in several files as one", () => {
  const { judge, declarationIn } = load({
    "a.ts": `export const a: Record<string, number> = { x: 1 };`,
    "b.ts": `export const b: Record<string, number> = { x: 2 };`,
    "use.ts": `import { a } from "./a";\nimport { b } from "./b";\nexport const copy: typeof a = b;`,
  });
  const [a, b] = [declarationIn("a.ts"), declarationIn("b.ts")];
  expect(judge(toSatisfies(a))).toMatchObject({ kind: "failed", faults: [{ kind: "error", code: 2741 }] });
  expect(judge(toSatisfies(a, b)).kind).toBe("proved");
});

it("refuses an edit that changes the JavaScript", () => {
  const { judge, declarationIn } = load({ "main.ts": PORTS });
  const { initializer, name } = declarationIn("main.ts");
  const value = initializer.properties[0].initializer;
  const edits = [{ file: value.getSourceFile(), start: value.getStart(), end: value.end, text: "81" }];
  expect(judge({ ...toSatisfies(), edits, subjects: [name] })).toMatchObject({ faults: [{ kind: "emit" }] });
});

it("refuses an edit that loses a comment", () => {
  const { judge, find } = load({ "main.ts": `export const size /* in bytes */ = 1;` });
  expect(judge({ ...toSatisfies(), edits: [{ file: find("main.ts"), start: 17, end: 32, text: "" }] })).toMatchObject({
    cause: { reason: "comment" },
  });
});

it("sees a suppression that the edit makes needless", () => {
  const { judge, declarationIn } = load({
    "main.ts": `export const point: object = { x: 1 };`,
    "use.ts": `import { point } from "./main";\n// @ts-expect-error\npoint.x;`,
  });
  expect(judge(toSatisfies(declarationIn("main.ts")))).toMatchObject({ faults: [{ code: 2578 }] });
});

it("leaves the user's program as it was", () => {
  const { program, judge, declarationIn } = load({ "main.ts": PORTS });
  const declaration = declarationIn("main.ts");
  const file = declaration.getSourceFile();
  expect(judge(toSatisfies(declaration)).kind).toBe("proved");
  const checker = program.getTypeChecker();
  expect(program.getSourceFile(file.fileName)).toBe(file);
  expect(checker.typeToString(checker.getTypeAtLocation(declaration.name))).toBe("Record<string, number>");
});
