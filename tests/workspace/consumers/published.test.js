import { afterAll, expect, it } from "vitest";
import { getOutcome, lintAnnotations } from "../../support/outcomes.js";
import { createProject, useFolder } from "../../support/project.js";

const parent = useFolder(afterAll);

async function judge(files) {
  const main = `export const sizes: Record<string, number> = { small: 1 };`;
  const [message] = await lintAnnotations(createProject(parent, { "main.ts": main, ...files }), "main.ts");
  return getOutcome(message);
}

it.each([
  ["`publishConfig`", { "package.json": { name: "sizes", publishConfig: { types: "dist/main.d.ts" } } }],
  ["declarations beside the script", { "package.json": { name: "kit" }, "index.js": "", "index.d.ts": "export {};" }],
  ["declarations in a folder", { "package.json": { main: "lib" }, "lib/index.js": "", "lib/index.d.ts": "export {};" }],
  ["those of a `.cjs` script", { "package.json": { main: "kit.cjs" }, "kit.cjs": "", "kit.d.cts": "export {};" }],
  ["the compiler's short flag", { "package.json": { main: "dist/main.js", scripts: { build: "tsc -d" } } }],
  ["`typesVersions`", { "package.json": { typesVersions: { "*": { "*": ["dist/*"] } } } }],
  ["a bundler's flag", { "package.json": { main: "dist/main.js", scripts: { build: "tsup main.ts --dts" } } }],
  ["`jsr.json`", { "package.json": { private: true }, "jsr.json": { exports: "./main.ts" } }],
])("knows a package to be published by %s", async (_, files) => {
  expect(await judge(files)).toContain("outside this workspace");
});

it("takes a package that only names a script for an application", async () => {
  expect(await judge({ "package.json": { main: "dist/main.js", scripts: { build: "tsup main.ts" } } })).toBe("fix");
});
