// The ESLint language server that editors use, over stdio. It needs ESLint 9.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";
import { install, pack } from "../package/install.js";
import { PLAIN_ENVIRONMENT } from "../support/cli.js";
import { useFolder, writeFiles } from "../support/project.js";

const parent = useFolder(afterAll);

const CONFIG = `
  import parser from "@typescript-eslint/parser";
  import conformance from "eslint-plugin-interface-conformance";
  export default [{ files: ["**/*.ts"], languageOptions: { parser, parserOptions: { projectService: true } } }, conformance.configs.recommended];`;

async function startServer(folder) {
  const bin = "node_modules/vscode-langservers-extracted/bin/vscode-eslint-language-server";
  const server = spawn(process.execPath, [bin, "--stdio"], { cwd: folder, env: PLAIN_ENVIRONMENT });
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const workspaceFolder = { uri: pathToFileURL(folder).href, name: "project" };
  const settings = {
    validate: "on",
    run: "onType",
    nodePath: null,
    workspaceFolder,
    workingDirectory: { mode: "location" },
    experimental: {},
    problems: {},
    rulesCustomizations: [],
    codeAction: { disableRuleComment: { enable: false }, showDocumentation: { enable: true } },
  };
  connection.onRequest((method, parameters) =>
    method === "workspace/configuration" ? parameters.items.map(() => settings) : null,
  );
  connection.listen();
  const capabilities = { workspace: { configuration: true }, textDocument: { diagnostic: {} } };
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: workspaceFolder.uri,
    workspaceFolders: [workspaceFolder],
    capabilities,
  });
  await connection.sendNotification("initialized", {});
  return connection;
}

it("marks an unsaved annotation, links to the rule's page and offers the quick fix", async () => {
  const dependencies = {
    eslint: "^9",
    typescript: "~6.0",
    "@typescript-eslint/parser": "^8",
    "vscode-langservers-extracted": "4.10.0",
  };
  const folder = await install(parent, `file:${await pack(parent)}`, dependencies);
  const saved = "export {};\n";
  writeFiles(folder, { "eslint.config.mjs": CONFIG, "main.ts": saved });
  const connection = await startServer(folder);
  const textDocument = { uri: pathToFileURL(path.join(folder, "main.ts")).href };
  const getDiagnostics = async () => (await connection.sendRequest("textDocument/diagnostic", { textDocument })).items;

  await connection.sendNotification("textDocument/didOpen", {
    textDocument: { ...textDocument, languageId: "typescript", version: 1, text: saved },
  });
  expect(await getDiagnostics()).toEqual([]);

  const line = "/* größe 😀 */ const ports: Record<string, number> = { web: 80 };";
  await connection.sendNotification("textDocument/didChange", {
    textDocument: { ...textDocument, version: 2 },
    contentChanges: [{ text: `${saved}${line}\nconsole.log(ports.web);\n` }],
  });
  const diagnostics = await getDiagnostics();
  const range = {
    start: { line: 1, character: line.indexOf("Record") },
    end: { line: 1, character: line.indexOf(" = {") },
  };
  expect(diagnostics).toMatchObject([{ code: "interface-conformance/no-widening-annotation", range }]);
  expect(fs.readFileSync(fileURLToPath(diagnostics[0].codeDescription.href), "utf8")).toMatch(
    /^# .*no-widening-annotation/,
  );

  const actions = await connection.sendRequest("textDocument/codeAction", {
    textDocument,
    range,
    context: { diagnostics },
  });
  const { command } = actions.find(({ title }) => title.startsWith("Fix this"));
  const applied = new Promise((resolve) =>
    connection.onRequest("workspace/applyEdit", ({ edit }) => (resolve(edit), { applied: true })),
  );
  await connection.sendRequest("workspace/executeCommand", command);
  const [{ range: replaced, newText }] = (await applied).documentChanges[0].edits;
  expect(line.slice(0, replaced.start.character) + newText + line.slice(replaced.end.character)).toBe(
    "/* größe 😀 */ const ports = { web: 80 } satisfies Record<string, number>;",
  );
});
