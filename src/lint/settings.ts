// What ESLint's config says beside a rule's options.
import path from "node:path";
import type ts from "typescript";
import type { Environment } from "../analysis/search-context.js";
import { isSmallProject } from "../compiler/source-files.js";
import { getSourceName } from "../frameworks/components.js";
import { readFolder } from "../host/disk.js";
import { getRealPath } from "../host/file-identity.js";
import type { Host, Pass } from "../host/host.js";
import { lazy } from "../utils/memoize.js";
import { climb, isInFolder, toForwardSlashes } from "../utils/paths.js";
import type { RuleContext } from "./parser-program.js";

export const NAMESPACE = "interface-conformance";

const DEFAULT_PROOF_FILES = 200;
/** A keystroke must stay cheap, so the proof of an unsaved text checks no more files than this, unless the project is small. */
const UNSAVED_PROOF_FILES = 5;

export function readMaxProofFiles({ settings }: RuleContext): number {
  const given = settings[NAMESPACE] ?? {};
  const { maxProofFiles = DEFAULT_PROOF_FILES, ...others } = given as Record<string, unknown>;
  const [unknown] = Object.keys(others);
  if (typeof given !== "object" || unknown !== undefined) {
    throw new Error(
      `The settings of "${NAMESPACE}" must be an object whose only key is "maxProofFiles", and are ${JSON.stringify(given)}.`,
    );
  }
  if (typeof maxProofFiles === "number" && maxProofFiles >= 1 && Math.floor(maxProofFiles) === maxProofFiles)
    return maxProofFiles;
  throw new Error(
    `The setting "maxProofFiles" must be a whole number from 1 up, and is ${JSON.stringify(maxProofFiles)}.`,
  );
}

export function getEnvironment(
  host: Host,
  ruleContext: RuleContext,
  program: ts.Program,
  file: ts.SourceFile,
  { isUnsaved, earlierTexts }: Pass,
): Environment {
  const fileName = getSourceName(file);
  const most = readMaxProofFiles(ruleContext);
  const files = isUnsaved && !isSmallProject(program) ? Math.min(most, UNSAVED_PROOF_FILES) : most;
  return {
    host,
    cwd: isInFolder(fileName, toForwardSlashes(ruleContext.cwd)) ? ruleContext.cwd : getRealPath(ruleContext.cwd),
    getConfigFolders: lazy(() => findConfigFolders(ruleContext)),
    limits: { files, isUnsaved },
    earlierPasses: new Map([[fileName, earlierTexts]]),
  };
}

/** A rule is not told where its config is. ESLint looks upwards from the file, and before version 10 from where it runs. */
function findConfigFolders({ cwd, physicalFilename }: RuleContext): string[] {
  const folders = [path.dirname(physicalFilename), cwd].flatMap((start) => [...climb(toForwardSlashes(start))]);
  return folders.filter((folder) =>
    readFolder(folder).some(({ name }) => /^(?:eslint\.config\.[cm]?[jt]s$|\.(?:es|ox)lintrc)/.test(name)),
  );
}
