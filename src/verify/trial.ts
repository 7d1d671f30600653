import ts from "typescript";
import { deriveProgram } from "../compiler/edited-program.js";
import { applyEdits, describeEdits, type Edit, orderEdits } from "../edits/edit.js";
import { append } from "../utils/collections.js";
import { idOf } from "../utils/memoize.js";
import type { Fault } from "./verdict.js";

interface PlacedEdit extends Edit {
  /** Where the edit's text starts in the new text. */
  newStart: number;
}

/** The user's program beside a copy with some edits made, and the way from one text to the other. */
export class Trial {
  readonly after: ts.Program;
  readonly editedFiles: ts.SourceFile[] = [];
  readonly texts = new Map<string, string>();
  private readonly edits = new Map<string, PlacedEdit[]>();

  constructor(
    readonly before: ts.Program,
    edits: readonly Edit[],
  ) {
    for (const fileEdits of groupByFile(edits).values()) {
      const file = fileEdits[0] && findCopy(before, fileEdits[0].file);
      if (!file) continue;
      this.editedFiles.push(file);
      let shift = 0;
      const placed = fileEdits.map((edit) => {
        const newStart = edit.start + shift;
        shift += edit.text.length - (edit.end - edit.start);
        return { ...edit, newStart };
      });
      this.edits.set(file.fileName, placed);
      this.texts.set(file.fileName, applyEdits(file.text, fileEdits));
    }
    const editsDeclarationFile = this.editedFiles.some((file) => file.isDeclarationFile);
    this.after = deriveProgram(before, this.texts, editsDeclarationFile ? { skipLibCheck: false } : undefined);
    // Binding sets the parents of all nodes.
    for (const program of [before, this.after]) program.getTypeChecker();
  }

  getEdits(file: ts.SourceFile): readonly PlacedEdit[] {
    return this.edits.get(file.fileName) ?? [];
  }

  isEdited(file: ts.SourceFile): boolean {
    return this.edits.has(file.fileName);
  }

  /** Whether both programs hold this very file. */
  isShared(file: ts.SourceFile): boolean {
    return this.before.getSourceFile(file.fileName) === file && this.fileAfter(file) === file;
  }

  /** Whether an edit touches a node of the rewritten program. */
  hasEditIn(node: ts.Node): boolean {
    const edit = this.findLastEdit(node.getSourceFile(), ({ newStart }) => newStart <= node.end);
    return edit !== undefined && edit.newStart + edit.text.length >= node.pos;
  }

  /** The rewritten program's version of a file. */
  fileAfter(file: ts.SourceFile): ts.SourceFile {
    return this.after.getSourceFile(file.fileName) ?? file;
  }

  /** Where a character of the old text stands in the new, unless an edit replaced it. */
  positionAfter(file: ts.SourceFile, position: number): number | undefined {
    const edit = this.findLastEdit(file, ({ start }) => start <= position);
    if (!edit) return position;
    return position < edit.end ? undefined : position - edit.end + edit.newStart + edit.text.length;
  }

  /** Where a character of the new text stood in the old. For one that an edit wrote, that is the edit's place. */
  positionBefore(file: ts.SourceFile, position: number): { position: number; isNew: boolean } {
    const edit = this.findLastEdit(file, ({ newStart }) => newStart <= position);
    if (!edit) return { position, isNew: false };
    const past = position - edit.newStart - edit.text.length;
    if (past >= 0) return { position: edit.end + past, isNew: false };
    return { position: edit.start < edit.end ? edit.start : Math.max(edit.start - 1, 0), isNew: true };
  }

  /** Whether two nodes, one from each program, are the same declaration. */
  isSameNode(before: ts.Node, after: ts.Node): boolean {
    if (before === after) return true;
    const file = before.getSourceFile();
    if (before.kind !== after.kind || !this.isEdited(file) || file.fileName !== after.getSourceFile().fileName)
      return false;
    return ts.isSourceFile(before) || this.positionAfter(file, getLandmark(before)) === getLandmark(after);
  }

  /** A text that is equal for the same declaration in both programs. */
  identify(node: ts.Node): string {
    const file = node.getSourceFile();
    const isRewritten = this.isEdited(file) && !this.editedFiles.includes(file);
    if (ts.isSourceFile(node)) return file.fileName;
    const place = this.isEdited(file) ? getLandmark(node) : node.pos;
    const { position, isNew } = isRewritten ? this.positionBefore(file, place) : { position: place, isNew: false };
    return [file.fileName, node.kind, isNew ? "new " + String(place) : position].join();
  }

  private findLastEdit(file: ts.SourceFile, isReached: (edit: PlacedEdit) => boolean): PlacedEdit | undefined {
    const edits = this.edits.get(file.fileName) ?? [];
    let low = 0;
    for (let high = edits.length; low < high;) {
      const middle = (low + high) >> 1;
      const edit = edits[middle];
      if (edit && isReached(edit)) low = middle + 1;
      else high = middle;
    }
    return edits[low - 1];
  }
}

/** A program's own copy of a file. Under a reference, a source's name may give its declarations, or the other way round. */
export function findCopy(program: ts.Program, file: ts.SourceFile): ts.SourceFile | undefined {
  const copy = program.getSourceFile(file.fileName);
  return copy?.isDeclarationFile === file.isDeclarationFile ? copy : undefined;
}

function getLandmark(node: ts.Node): number {
  return ts.isClassLike(node) ? node.members.pos - 1 : ((node as ts.NamedDeclaration).name ?? node).getStart();
}

/** By name, since the edits may have been made for another program's copy of a file. */
function groupByFile(edits: readonly Edit[]): Map<string, Edit[]> {
  const byFile = new Map<string, Edit[]>();
  for (const edit of edits) append(byFile, edit.file.fileName, edit);
  return new Map([...byFile].map(([fileName, fileEdits]) => [fileName, orderEdits(fileEdits)]));
}

/** Each holds a checker. Two serve a fix by itself and in company. */
const MOST_KEPT = 2;

/**
 * Makes trials, and keeps the latest: the screen and the proof mostly ask for the same one, and so do proofs that differ
 * only in files which the program lacks.
 */
export class Trials {
  private readonly kept = new Map<string, Trial>();

  get(program: ts.Program, edits: readonly Edit[]): Trial {
    const key = idOf(program) + describeEdits(edits.filter(({ file }) => findCopy(program, file)));
    const trial = this.kept.get(key) ?? new Trial(program, edits);
    this.kept.delete(key);
    this.kept.set(key, trial);
    for (const oldest of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(oldest);
    return trial;
  }
}

/** Where an edit overlaps a different one, so that both cannot be made. */
export function findConflict(edits: readonly Edit[]): Fault | undefined {
  for (const ordered of groupByFile(edits).values()) {
    const conflict = ordered.find((edit, index) => edit.start < (ordered[index - 1]?.end ?? 0));
    if (conflict)
      return {
        kind: "conflict",
        file: conflict.file,
        position: conflict.start,
        message: "Another rewrite changes the same text.",
      };
  }
  return undefined;
}
