// The files that other programs have parsed and bound, for a new program to take over.
import ts from "typescript";
import { getParsedFile } from "../../compiler/internals.js";
import { isJavaScript } from "../../compiler/source-files.js";
import { getComponent } from "../../frameworks/components.js";

export interface StampedFile {
  file: ts.SourceFile;
  stamp: string | undefined;
}

/** Before TypeScript 5.3 a file holds its own resolutions, so different programs share nothing but libraries. */
const SHARES_SOURCES = !/^5\.[012]$/.test(ts.versionMajorMinor);

export class ParsedFiles {
  /** All were parsed under the options of the new program. `previous` are those of its last build. */
  constructor(
    private previous: ReadonlyMap<string, StampedFile> | undefined,
    private others: readonly ReadonlyMap<string, StampedFile>[],
    private ours: ts.Program | undefined,
  ) {}

  /** The text of a file, if it still has the stamp under which it was read. */
  findText(name: string, stamp: string | undefined): string | undefined {
    return this.list(name).find((entry) => entry.stamp === stamp)?.file.text;
  }

  find(name: string, text: string, format: ts.ResolutionMode, source: string | undefined): ts.SourceFile | undefined {
    const own = SHARES_SOURCES ? this.ours?.getSourceFile(name) : undefined;
    // The parser may skip the comments that type JavaScript, and gives a referenced project's output its source's path.
    const isLent = own && !isJavaScript(own) && !(own.isDeclarationFile && this.ours?.getProjectReferences()?.length);
    return [...(isLent ? [getParsedFile(own)] : []), ...this.list(name).map(({ file }) => file)].find(
      (file) =>
        file.fileName === name &&
        file.text === text &&
        file.impliedNodeFormat === format &&
        getComponent(file)?.source === source,
    );
  }

  /** Call it once the program is built. That keeps its host, which must not keep earlier programs in turn. */
  release(): void {
    [this.previous, this.others, this.ours] = [undefined, [], undefined];
  }

  private list(name: string): StampedFile[] {
    const donors = SHARES_SOURCES || name.includes("/node_modules/") ? this.others : [];
    return [this.previous, ...donors].flatMap((files) => files?.get(name) ?? []);
  }
}
