import path from "node:path";
import { afterAll, expect, it } from "vitest";
import { Host } from "../../../src/host/host.ts";
import { findDependents } from "../../../src/workspace/discovery/dependent-projects.ts";
import { getWorkspace } from "../../../src/workspace/discovery/workspace.ts";
import { createProject, useFolder } from "../../support/project.js";
import { compile } from "../../support/promise.js";

const parent = useFolder(afterAll);

it.each([
  [`const route = { path: "/import", load: () => import("./it's/table") };`, true],
  [`import.defer("./it's/table");`, true],
  [`import ".\\\\it's\\\\table";`, true],
  [`/** @type {import(\n * "./it's/table"\n * ).Table} */`, true],
  [`// import {\nimport "./it's/table";\nimport { other } from "./other";`, true],
  [`Array.from("./it's/table");`, false],
])("tells whether %j imports a file", (code, isImport) => {
  const folder = createProject(parent, { "it's/table.ts": "export {};", "user.js": code });
  const fileName = path.join(folder, "it's/table.ts");
  const workspace = getWorkspace(new Host(), compile(folder, {}, []).program, fileName, folder);
  expect(findDependents(workspace, [fileName]).has(path.join(folder, "user.js"))).toBe(isImport);
});
