// Runs ESLint on a copy of docs/example: first the reports, then `--fix` and what it changed.
import fs from "node:fs";
import path from "node:path";
import { ESLINT_BIN, run } from "../support/cli.js";
import { createFolder, linkPackages, removeFolder, REPOSITORY } from "../support/project.js";

const folder = createFolder();
const [before, after] = ["before", "after"].map((name) => path.join(folder, name));

async function eslint(...parameters) {
  console.log(`$ eslint ${parameters.join(" ")}`);
  const { status, stdout, stderr } = await run(process.execPath, [ESLINT_BIN, ...parameters], { cwd: after });
  if (status > 1) throw new Error(stderr);
  return stdout.replaceAll(after + path.sep, "");
}

try {
  for (const copy of [before, after]) fs.cpSync(path.join(REPOSITORY, "docs/example"), copy, { recursive: true });
  linkPackages(folder, ["eslint", "typescript-eslint"]);

  console.log(await eslint("src"));
  await eslint("--fix", "src");
  console.log(
    `\n${(await run("git", ["diff", "--no-index", "--no-prefix", "before", "after"], { cwd: folder })).stdout}`,
  );
  console.log("The hidden bug is left for a person to mend:\n");
  console.log(await eslint("src"));
} finally {
  removeFolder(folder);
}
