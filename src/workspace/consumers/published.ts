import type ts from "typescript";
import { emitsDeclarations } from "../../compiler/options.js";
import { isOwnFile } from "../../compiler/source-files.js";
import { getSourceName } from "../../frameworks/components.js";
import type { Host } from "../../host/host.js";
import { findPackage, type PackageJson, readPackageJson } from "../../host/package-json.js";
import { getFolder, isInFolder, joinPaths } from "../../utils/paths.js";
import type { TsConfig } from "../discovery/tsconfig.js";
import { getWorkspace } from "../discovery/workspace.js";

/** Whether code outside the workspace, or a build of it, may read the declarations of a file. */
export function isPublished(host: Host, program: ts.Program, file: ts.SourceFile, cwd: string): boolean {
  const fileName = getSourceName(file);
  const manifest = findPackage(host, fileName);
  if (manifest && (!manifest.isReadable || isOnJsr(host, manifest))) return true;
  const fields = manifest?.fields ?? {};
  const { exports, types, typings, main, module } = { ...fields, ...(fields.publishConfig as typeof fields) };
  const entries = JSON.stringify([exports, types, typings, main, module].filter((entry) => entry !== undefined));
  if (fields.private === true) {
    if (entries === "[]") return false;
    if (/\.d\.[cm]?ts"/.test(entries)) return true;
  } else if (
    (exports ?? types ?? typings ?? fields.typesVersions) !== undefined ||
    /\.[cm]?tsx?"/.test(entries) ||
    writesTypes(fields) ||
    (manifest && hasTypesBesideMain(host, manifest))
  ) {
    return true;
  }
  if (emitsDeclarations(program.getCompilerOptions()) && isOwnFile(program, file)) return true;
  const configs = getWorkspace(host, program, fileName, cwd)?.configs ?? [];
  // A build config may list the entry point alone.
  const builds = ({ fileNames, path: config }: TsConfig): boolean =>
    fileNames.has(fileName) ||
    (fileNames.size > 0 && isInFolder(fileName, getFolder(config)) && findPackage(host, config)?.fields === fields);
  return configs.some((config) => emitsDeclarations(config.options) && builds(config));
}

function isOnJsr(host: Host, { folder }: PackageJson): boolean {
  return ["jsr.json", "jsr.jsonc", "deno.json", "deno.jsonc"].some(
    (name) => readPackageJson(host, joinPaths(folder, name))?.fields.exports !== undefined,
  );
}

/** Declarations beside the `main` script need no field of their own. */
function hasTypesBesideMain(host: Host, { folder, fields: { main = "index.js" } }: PackageJson): boolean {
  const entry = joinPaths(folder, String(main));
  return [entry, `${entry}.js`, joinPaths(entry, "index.js")].some((script) => {
    const declarations = script.replace(/\.([cm]?)js$/, ".d.$1ts");
    return declarations !== script && [script, declarations].every((name) => host.getStamp(name) !== undefined);
  });
}

/** The same for those that a script is yet to write. */
function writesTypes({ scripts }: PackageJson["fields"]): boolean {
  return /\s--(?:\w+-)?(?:dts|declaration)\b|\btsc\b[^"&|;]*\s-d\b/.test(JSON.stringify(scripts ?? {}));
}
