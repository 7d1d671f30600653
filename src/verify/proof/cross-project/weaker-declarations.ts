// An annotation goes into the declarations as it is written. An inferred type can come out weaker than its source reads.
import type ts from "typescript";
import { emitDeclarations } from "../../../compiler/internals.js";
import { isReferencedSource } from "../../../compiler/source-files.js";
import { countAny } from "../../compare/declarations.js";
import type { Trial } from "../../trial.js";
import type { Fault } from "../../verdict.js";

/**
 * `built` is `trial` with declarations in the place of referenced sources. The emitter writes `any` where a type recurs,
 * and under looser options than the reader's it leaves out `null` and `undefined`.
 */
export function findWeakerDeclarations(trial: Trial, built: Trial): Fault | undefined {
  for (const file of built.editedFiles.filter((each) => isReferencedSource(built.before, each))) {
    const [source, emitted] = [trial.before.getSourceFile(file.fileName), built.fileAfter(file)];
    const toFault = (message: string): Fault => ({ kind: "type", file, position: 0, message });
    if (countAny(emitted) > countAny(file)) return toFault("Its declarations would gain an `any`.");
    if (!source) continue;
    const countOmitted = (program: ts.Program, own: ts.SourceFile, { text }: ts.SourceFile): number =>
      countAbsent(emitDeclarations(program, own)) - countAbsent(text);
    if (countOmitted(trial.after, trial.fileAfter(source), emitted) > countOmitted(trial.before, source, file))
      return toFault("Its declarations would leave out `null` or `undefined`.");
  }
  return undefined;
}

function countAbsent(text: string): number {
  return text.match(/\b(?:null|undefined)\b/g)?.length ?? 0;
}
