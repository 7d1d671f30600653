// Installs the plugin as a user would, into folders outside the checkout.
import fs from "node:fs";
import path from "node:path";
import { run } from "../support/cli.js";
import { createProject, REPOSITORY, writeFiles } from "../support/project.js";

export async function mustRun(command, parameters, cwd) {
  const result = await run(command, parameters, { cwd });
  if (result.status !== 0)
    throw new Error(`${command} ${parameters.join(" ")} failed:\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

/** Packs the current build. The scripts are skipped, since a rebuild would pull `dist` from under other tests. */
export async function pack(destination) {
  const output = await mustRun(
    "npm",
    ["pack", "--ignore-scripts", "--json", "--pack-destination", destination],
    REPOSITORY,
  );
  return path.join(destination, JSON.parse(output)[0].filename);
}

/** A git repository with the files of the working tree, as a URL that npm installs from. */
export async function createGitRemote(parent) {
  const folder = path.join(parent, "remote");
  const names = await mustRun("git", ["ls-files", "--cached", "--others", "--exclude-standard", "-z"], REPOSITORY);
  for (const name of names.split("\0").filter((each) => each && fs.existsSync(path.join(REPOSITORY, each)))) {
    fs.cpSync(path.join(REPOSITORY, name), path.join(folder, name));
  }
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const step of [["init"], ["add", "."], [...identity, "commit", "-m", "snapshot"]])
    await mustRun("git", step, folder);
  return `git+file://${folder}`;
}

export async function install(parent, plugin, dependencies) {
  const folder = createProject(parent, {}, { noEmit: true });
  writeFiles(folder, {
    "package.json": {
      private: true,
      devDependencies: { ...dependencies, "eslint-plugin-interface-conformance": plugin },
    },
  });
  await mustRun("npm", ["install", "--no-audit", "--no-fund", "--prefer-offline"], folder);
  return folder;
}
