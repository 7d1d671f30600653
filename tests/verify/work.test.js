// Guards the cost of a finding by what is compiled and parsed for it, and not by time.
import path from "node:path";
import ts from "typescript";
import { afterAll, expect, it } from "vitest";
import { getReach } from "../../src/analysis/usage/reach.ts";
import { findAll } from "../../src/compiler/syntax.ts";
import { Host } from "../../src/host/host.ts";
import { readConfig } from "../../src/workspace/discovery/tsconfig.ts";
import { buildProgram, toProgramConfig } from "../../src/workspace/programs/build-program.ts";
import { createProject, useFolder } from "../support/project.js";
import { compile } from "../support/promise.js";

const parent = useFolder(afterAll);

it("screens only those members of a class that can see a private table", () => {
  const code = `export class Panel {
    private sizes: Record<string, number> = { small: 1 };
    width(): number { return this.sizes.small; }
    draw(): void {}
  }`;
  const { program, sources } = compile(
    createProject(parent, { "panel.ts": code, "user.ts": `import { Panel } from "./panel"; new Panel();` }),
  );
  const [field] = findAll(sources[0], ts.isPropertyDeclaration);
  expect([...getReach(program, [field.name], 10).parts].map(({ name }) => name.text)).toEqual(["sizes", "width"]);
});

it("parses and resolves nothing again for another program of the same files", () => {
  const folder = createProject(parent, { "a.ts": `export * from "./b";`, "b.ts": "export const b = 1;" });
  const [host, config] = [new Host(), toProgramConfig(readConfig(path.join(folder, "tsconfig.json")))];
  const ours = buildProgram(host, config, new Map(), { store: new Map() });
  const other = buildProgram(host, { ...config, key: "other" }, new Map(), { ours });
  expect(other.getSourceFiles().filter((file) => ours.getSourceFile(file.fileName) !== file)).toEqual([]);
  const [first, second] = [ours, other].map((program) => {
    const resolutions = [];
    program.forEachResolvedModule((each) => resolutions.push(each), program.getSourceFile(path.join(folder, "a.ts")));
    return resolutions[0];
  });
  expect(second).toBe(first);
  expect(first.resolvedModule.resolvedFileName).toBe(path.join(folder, "b.ts"));
});
