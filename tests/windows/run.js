// Runs the projects of `projects.js` under a Windows build of Node: on Windows itself, or else under Wine.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "../support/project.js";

const HOW_TO_INSTALL = `This needs Windows, or Wine with a Windows build of Node 20.11 or later. On Debian:

  apt-get install wine wine64
  micromamba create -y -p ~/node-windows --platform win-64 --no-deps -c conda-forge nodejs=20
  WINDOWS_NODE=~/node-windows/node.exe npm run test:windows`;

function underWine(parameters) {
  const node = process.env.WINDOWS_NODE;
  const env = { ...process.env, WINEPREFIX: path.join(REPOSITORY, ".cache/wine"), WINEDEBUG: "-all" };
  // Node under Wine cannot write to a pipe or a terminal of the host, so it gets a file.
  const wine = (...words) => {
    const log = path.join(env.WINEPREFIX, "output.txt");
    const output = fs.openSync(log, "w");
    const result = spawnSync("wine", words, { env, stdio: ["ignore", output, output] });
    return { ...result, text: fs.readFileSync(log, "utf8") };
  };
  fs.mkdirSync(env.WINEPREFIX, { recursive: true });
  if (!node || !fs.existsSync(node) || wine("winecfg", "-v", "win10").error) {
    console.error(HOW_TO_INSTALL);
    return 1;
  }
  // Wine has no network, and finds a share in this folder. Windows serves each drive under that name.
  const server = path.join(env.WINEPREFIX, "dosdevices/unc/localhost");
  fs.mkdirSync(server, { recursive: true });
  if (!fs.existsSync(path.join(server, "c$"))) fs.symlinkSync("../../../drive_c", path.join(server, "c$"));
  const { status, text } = wine(node, ...parameters);
  console.log(text);
  return status;
}

const parameters = ["tests/windows/projects.js"];
process.exitCode =
  (process.platform === "win32"
    ? spawnSync(process.execPath, parameters, { stdio: "inherit" }).status
    : underWine(parameters)) ?? 1;
