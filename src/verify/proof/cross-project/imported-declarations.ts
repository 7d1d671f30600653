// Declarations that come to name a type import its module. Their reader then loads files that were not written for it.
import type ts from "typescript";
import type { Environment } from "../../../analysis/search-context.js";
import { getImportedFileNames } from "../../../compiler/import-graph.js";
import { findFilesWithout } from "../../../compiler/internals.js";
import { readWrittenOptions } from "../../../compiler/options.js";
import { isReferencedSource } from "../../../compiler/source-files.js";
import { Trial } from "../../trial.js";
import type { Fault, NoFixCause } from "../../verdict.js";
import { getLimitCause } from "../result.js";
import { getEditedDeclarations, readAsBuilt } from "./emitted-declarations.js";
import { listUnresolvedNames } from "./unresolved-in-declarations.js";

/** `built` is `trial` with declarations in the place of referenced sources. */
export function findUnreadableImport(
  trial: Trial,
  built: Trial,
  { host, limits }: Environment,
): Fault[] | NoFixCause | undefined {
  const edited = getEditedDeclarations(built);
  const known = new Set(edited.flatMap((file) => listImports(built.before, file.fileName)));
  const gained = edited.flatMap((file) => listImports(built.after, file.fileName)).filter((name) => !known.has(name));
  if (!edited[0] || gained.length === 0) return undefined;
  const fault: Fault = {
    kind: "type",
    file: edited[0],
    position: 0,
    message: "Its declarations would import what a reader cannot compile.",
  };

  const reader = trial.after;
  const options = readWrittenOptions(reader.getCompilerOptions());
  const loadedAnyway = findFilesWithout(reader, (file) => isReferencedSource(reader, file));
  const loaded = new Set<ts.SourceFile>();
  for (let names = gained; ;) {
    if (names.some((name) => lacksLanguage(options, name))) return [fault];
    const count = loaded.size;
    for (const file of names.flatMap((name) => reader.getSourceFile(name) ?? []))
      if (isReferencedSource(reader, file) && !loadedAnyway.has(file)) loaded.add(file);
    if (loaded.size === count) return undefined;
    if (loaded.size > limits.files) return getLimitCause(limits);
    const reading = readAsBuilt(host, new Trial(reader, []), [...loaded]).before;
    if ([...loaded].some(({ fileName }) => listUnresolvedNames(reading, fileName).length > 0)) return [fault];
    names = [...loaded].flatMap(({ fileName }) => listImports(reading, fileName));
  }
}

function listImports(program: ts.Program, fileName: string): string[] {
  const file = program.getSourceFile(fileName);
  return file ? [...getImportedFileNames(program, file).values()] : [];
}

/** A build takes an import in declarations for one of the source behind it, and needs the option for that one's language. */
function lacksLanguage({ allowJs, checkJs, jsx }: ts.CompilerOptions, fileName: string): boolean {
  return (/\.[cm]?jsx?$/.test(fileName) && !(allowJs ?? checkJs)) || (/\.[jt]sx$/.test(fileName) && jsx === undefined);
}
