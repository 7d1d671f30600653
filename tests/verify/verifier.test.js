import path from "node:path";
import ts from "typescript";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { getNodes } from "../../src/workspace/syntax.ts";
import { appendSatisfies, removeAnnotation } from "../../src/edits/satisfies.ts";
import { getReach } from "../../src/verify/reach.ts";
import { LIMITS } from "../../src/verify/verdict.ts";
import { Verifier } from "../../src/verify/verifier.ts";
import { lintProject, plugin } from "../support/lint.js";
import { createProject, useFolder } from "../support/project.js";
import { compile } from "../support/promise.js";

const parent = useFolder(afterAll);
const PORTS = `export const ports: Record<string, number> = { web: 80 };\n`;

function load(files, compiler) {
  const { program } = compile(createProject(parent, files, compiler));
  const find = (name) => program.getSourceFiles().find(({ fileName }) => path.basename(fileName) === name);
  return { program, declarationIn: (name) => getNodes(find(name), ts.isVariableDeclaration)[0] };
}

function toSatisfies(...declarations) {
  return {
    edits: declarations.flatMap(({ type, initializer }) => [
      removeAnnotation(type),
      ...appendSatisfies(initializer, type.getText()),
    ]),
    subjects: declarations.map(({ name }) => name),
    types: "narrow",
    mayChangeExports: () => true,
  };
}

const judge = (program, rewrite) => new Verifier(program).judgeEach([rewrite])(rewrite);

it("reaches the files that can see a change, and no others", () => {
  const { program, declarationIn } = load({
    "main.ts": `${PORTS}export const other = 1;`,
    "barrel.ts": `export * from "./main";`,
    "inferred.ts": `import * as all from "./barrel"; export const get = () => all.ports;`,
    "beyond-inferred.ts": `import { get } from "./inferred"; get();`,
    "sealed.ts": `import { ports } from "./main"; export function web(): number { return ports.web; }`,
    "beyond-sealed.ts": `import { web } from "./sealed"; web();`,
    "other-export.ts": `import * as all from "./barrel"; all.other;`,
    "same-name.ts": `const ports = 1; export const copy = ports;`,
  });
  const { units } = getReach(program, [declarationIn("main.ts").name]);
  const reached = new Set([...units].map(({ file }) => path.basename(file.fileName)));
  expect(reached).toEqual(new Set(["main.ts", "inferred.ts", "beyond-inferred.ts", "sealed.ts"]));
});

it("judges edits in several files as one", () => {
  const { program, declarationIn } = load({
    "a.ts": `export const a: Record<string, number> = { x: 1 };`,
    "b.ts": `export const b: Record<string, number> = { x: 2 };`,
    "use.ts": `import { a } from "./a";\nimport { b } from "./b";\nexport const copy: typeof a = b;`,
  });
  const [a, b] = [declarationIn("a.ts"), declarationIn("b.ts")];
  expect(judge(program, toSatisfies(a))).toMatchObject({ kind: "unsafe", fault: { kind: "error", code: 2741 } });
  expect(judge(program, toSatisfies(a, b))).toEqual({ kind: "safe" });
});

it("refuses an edit that changes the JavaScript", () => {
  const { program, declarationIn } = load({ "main.ts": PORTS });
  const { initializer, name } = declarationIn("main.ts");
  const value = initializer.properties[0].initializer;
  const edits = [{ file: value.getSourceFile(), start: value.getStart(), end: value.end, text: "81" }];
  expect(judge(program, { ...toSatisfies(), edits, subjects: [name] })).toMatchObject({
    kind: "unsafe",
    fault: { kind: "emit" },
  });
});

it("sees a suppression that the edit makes needless", () => {
  const { program, declarationIn } = load({
    "main.ts": `export const point: object = { x: 1 };`,
    "use.ts": `import { point } from "./main";\n// @ts-expect-error\npoint.x;`,
  });
  expect(judge(program, toSatisfies(declarationIn("main.ts")))).toMatchObject({
    kind: "unsafe",
    fault: { code: 2578 },
  });
});

it("leaves the user's program as it was", () => {
  const { program, declarationIn } = load({ "main.ts": PORTS });
  const declaration = declarationIn("main.ts");
  const file = declaration.getSourceFile();
  expect(judge(program, toSatisfies(declaration))).toEqual({ kind: "safe" });
  const checker = program.getTypeChecker();
  expect(program.getSourceFile(file.fileName)).toBe(file);
  expect(checker.typeToString(checker.getTypeAtLocation(declaration.name))).toBe("Record<string, number>");
});

describe.each([
  ["files", "files depend on it"],
  ["neighbours", "pending fixes in other files"],
])("past the limit on %s", (limit, reason) => {
  it("suggests, and says why", async () => {
    const original = LIMITS[limit];
    onTestFinished(() => void (LIMITS[limit] = original));
    LIMITS[limit] = 0;
    const folder = createProject(parent, {
      "first.ts": PORTS.replace("ports", "first"),
      "main.ts": `import { first } from "./first";\n${PORTS}export const sum = first.web + ports.web;`,
    });
    const [message] = await lintProject(folder, plugin.configs.recommended, { patterns: ["main.ts"] });
    expect(message).toMatchObject({ message: expect.stringContaining(reason), suggestions: [{ messageId: "check" }] });
    expect(message.fix).toBeUndefined();
  });
});
