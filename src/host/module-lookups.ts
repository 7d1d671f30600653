// What module resolution asks the disk. An install changes the answers, although no file of a program changes.
import ts from "typescript";
import { cacheByFile, defineCache } from "./caches.js";
import { readSaved } from "./disk.js";
import { getRealPath } from "./file-identity.js";
import type { Host } from "./host.js";

export interface ModuleLookups {
  system: Required<
    Pick<ts.CompilerHost, "fileExists" | "directoryExists" | "getDirectories" | "readFile" | "realpath">
  >;
  /** Whether the disk still gives all the answers that `system` gave. */
  areCurrent: () => boolean;
  /** The resolutions that rest on those answers, for each kind of program. */
  resolutions: Map<string, ts.ModuleResolutionCache>;
}

const readManifestText = cacheByFile(readSaved);

const getLatest = defineCache((host) => ({ lookups: recordModuleLookups(host) }));

/** All programs share one record, until the disk gives another answer. */
export function getModuleLookups(host: Host): ModuleLookups {
  const latest = getLatest(host);
  if (!latest.lookups.areCurrent()) latest.lookups = recordModuleLookups(host);
  return latest.lookups;
}

function recordModuleLookups(host: Host): ModuleLookups {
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
    resolutions: new Map(),
    areCurrent: host.watch(() => checks.every((check) => check())),
  };
}
