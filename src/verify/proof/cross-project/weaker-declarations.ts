// An annotation goes into the declarations as it is written. An inferred type can come out weaker than its source reads.
import type ts from "typescript";
import { emitDeclarations } from "../../../compiler/internals.js";
import { isStricter, NULL_OPTIONS } from "../../../compiler/options.js";
import { getReferencedProjects } from "../../../compiler/source-files.js";
import { findProjectOf } from "../../../workspace/build-output/referenced-projects.js";
import { parseDeclarations } from "../../compare/declarations.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";
import { getEditedDeclarations } from "./emitted-declarations.js";

/**
 * `built` is `trial` with declarations in the place of referenced sources. The emitter writes `any` where a type recurs,
 * and under looser options than the reader's it leaves out `null` and `undefined`.
 */
export function findWeakerDeclaration(trial: Trial, built: Trial): Fault | undefined {
  for (const file of getEditedDeclarations(built)) {
    const before = parseDeclarations(file.text);
    const source = trial.after.getSourceFile(file.fileName);
    const asRead =
      source && hasLooserOptions(trial.before, file)
        ? parseDeclarations(emitDeclarations(trial.after, source))
        : undefined;
    for (const [name, { text, anyCount }] of parseDeclarations(built.fileAfter(file).text)) {
      const old = before.get(name);
      if (text === old?.text) continue;
      if (anyCount > (old?.anyCount ?? 0) || (asRead && asRead.get(name)?.text !== text))
        return {
          kind: "type",
          file,
          position: 0,
          message: `The declaration of \`${name}\` would be weaker than its source.`,
        };
    }
  }
  return undefined;
}

function hasLooserOptions(reader: ts.Program, { fileName }: ts.SourceFile): boolean {
  const own = findProjectOf(getReferencedProjects(reader), fileName)?.commandLine.options ?? {};
  return isStricter(reader.getCompilerOptions(), own, [...NULL_OPTIONS, "noUncheckedIndexedAccess"]);
}
