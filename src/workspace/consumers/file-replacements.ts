// Modules that a bundler puts in another's place, as `environment.prod.ts` in that of `environment.ts`.
import path from "node:path";
import ts from "typescript";
import { getImporters } from "../../compiler/import-graph.js";
import { getDeclaredNames, hasModifier } from "../../compiler/syntax.js";
import { cacheByFile } from "../../host/caches.js";
import { readFolder, readSaved } from "../../host/disk.js";
import type { Host } from "../../host/host.js";
import { getFolder } from "../../utils/paths.js";

/**
 * A file beside this one, with the same name but for a suffix, that exports one of these names too. Of such a pair, code
 * imports one, and a build may get the other.
 */
export function findReplacementFile(
  host: Host,
  program: ts.Program,
  file: ts.SourceFile,
  names: Iterable<string>,
): string | undefined {
  const isImported = (fileName: string): boolean => {
    const source = program.getSourceFile(fileName);
    return source !== undefined && getImporters(program, source).length > 0;
  };
  const folder = getFolder(file.fileName);
  const own = getStem(path.basename(file.fileName));
  return readFolder(folder)
    .map(({ name }) => ({ fileName: folder + "/" + name, stem: getStem(name) }))
    .filter(({ stem }) => hasSuffix(stem, own) || hasSuffix(own, stem))
    .map(({ fileName }) => fileName)
    .find(
      (other) =>
        isImported(other) !== isImported(file.fileName) &&
        [...names].some((name) => getExportedValues(host, other).has(name)),
    );
}

function getStem(name: string): string | undefined {
  return /^(.+)\.[cm]?tsx?$/.exec(name)?.[1];
}

function hasSuffix(stem: string | undefined, base: string | undefined): boolean {
  return base !== undefined && stem?.startsWith(base) === true && /^[.-][a-z]+$/i.test(stem.slice(base.length));
}

const getExportedValues = cacheByFile((fileName): ReadonlySet<string> => {
  const { statements } = ts.createSourceFile(fileName, readSaved(fileName) ?? "", ts.ScriptTarget.Latest, true);
  const isExportedValue = (statement: ts.Statement): boolean =>
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) &&
    (ts.isVariableStatement(statement) || ts.isClassDeclaration(statement));
  return new Set(statements.filter(isExportedValue).flatMap(getDeclaredNames));
});
