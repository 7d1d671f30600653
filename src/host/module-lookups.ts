// What module resolution asks the disk. An install changes the answers, although no file of a program changes.
import ts from "typescript";
import { readSaved } from "./disk.js";
import { getRealPath } from "./file-identity.js";
import { cacheByFile, type Host } from "./host.js";

export interface ModuleLookups {
  system: Required<
    Pick<ts.CompilerHost, "fileExists" | "directoryExists" | "getDirectories" | "readFile" | "realpath">
  >;
  /** Whether the disk still gives all the answers that `system` gave. */
  areCurrent: () => boolean;
}

const readManifestText = cacheByFile(readSaved);

export function recordModuleLookups(host: Host): ModuleLookups {
  const checks: (() => boolean)[] = [];
  const record = <Answer>(ask: (name: string) => Answer): ((name: string) => Answer) => {
    const answers = new Map<string, Answer>();
    checks.push(() => [...answers].every(([name, answer]) => String(ask(name)) === String(answer)));
    return (name) => {
      if (!answers.has(name)) answers.set(name, ask(name));
      return answers.get(name) as Answer;
    };
  };
  return {
    system: {
      fileExists: record((name) => ts.sys.fileExists(name)),
      directoryExists: record((name) => ts.sys.directoryExists(name)),
      getDirectories: record((name) => ts.sys.getDirectories(name)),
      readFile: record((name) => readManifestText(host, name)),
      realpath: record(getRealPath),
    },
    areCurrent: host.watch(() => checks.every((check) => check())),
  };
}
