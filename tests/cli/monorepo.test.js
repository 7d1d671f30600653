import fs from "node:fs";
import path from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { createConfig, run, runESLint } from "../support/cli.js";
import { COMPILER_OPTIONS, createProject, dedent, readFiles, REPOSITORY, useFolder } from "../support/project.js";

const parent = useFolder(afterAll);
const TSC = path.join(REPOSITORY, "node_modules/typescript/bin/tsc");

const SOURCES = {
  "core/src/index.ts": dedent(`
    export interface Row { id: string }
    export type Ports = Record<string, number>;
    export const defaults: Ports = { web: 80 };`),
  "app/src/ports.ts": dedent(`
    import type { Ports, Row } from "@shop/core";
    declare function log(fields: Record<string, unknown>): void;
    export const ports: Ports = { web: 80 };
    export const mime: Ports = { css: 1 };
    export const keep = (row: Row) => log(row);`),
  "app/src/use.ts": dedent(`
    import { mime, ports } from "~/ports";
    const all = { mime };
    export const at = (key: string) => all.mime[key] + ports.web;`),
};

describe.each(["projectService: true", `project: ["core/tsconfig.json", "app/tsconfig.json"]`])(
  "%s",
  (parserOptions) => {
    it("follows project references and paths", async () => {
      const folder = createProject(parent, {
        ...SOURCES,
        "tsconfig.json": { files: [], references: [{ path: "core" }, { path: "app" }] },
        "core/package.json": { name: "@shop/core", types: "out/index.d.ts" },
        "core/tsconfig.json": {
          compilerOptions: { ...COMPILER_OPTIONS, composite: true, rootDir: "src", outDir: "out" },
          include: ["src"],
        },
        "app/tsconfig.json": {
          compilerOptions: { ...COMPILER_OPTIONS, noEmit: true, paths: { "~/*": ["./src/*"] } },
          references: [{ path: "../core" }],
        },
        "eslint.config.mjs": createConfig({ parserOptions }),
      });
      fs.mkdirSync(path.join(folder, "node_modules/@shop"), { recursive: true });
      fs.symlinkSync(path.join(folder, "core"), path.join(folder, "node_modules/@shop/core"), "junction");
      // The project service reads a reference from its source; `project` needs it built.
      if (!parserOptions.includes("projectService")) await run(process.execPath, [TSC, "-b", "core"], { cwd: folder });

      const left = await runESLint(folder, ["--fix", "core/src", "app/src"]);
      const fixed = readFiles(folder, Object.keys(SOURCES));
      expect(fixed["core/src/index.ts"]).toBe(SOURCES["core/src/index.ts"]);
      expect(left).toMatchObject([{ file: "core/src/index.ts", message: expect.stringContaining("No autofix") }]);
      expect(fixed["app/src/ports.ts"]).toContain("{ web: 80 } satisfies Ports");
      expect(fixed["app/src/ports.ts"]).toContain("mime: Ports");
      expect(fixed["app/src/ports.ts"]).toContain("(row: Pick<Row, keyof Row>)");
      expect(await run(process.execPath, [TSC, "-b"], { cwd: folder })).toMatchObject({ status: 0 });
    });
  },
);
