// The files that other programs have parsed and bound, for a new program to take over.
import ts from "typescript";
import { getParsedFile } from "../../compiler/internals.js";
import { isJavaScript } from "../../compiler/source-files.js";
import { getComponent } from "../../frameworks/components.js";
import { isInNodeModules } from "../../utils/paths.js";

export interface StampedFile {
  file: ts.SourceFile;
  stamp: string | undefined;
}

/** Before TypeScript 5.3 a file holds its own resolutions, so different programs share nothing but libraries. */
const SHARES_SOURCES = !/^5\.[012]$/.test(ts.versionMajorMinor);

interface Donor {
  /** Its options have the same effect on parsing and binding as those of the new program. */
  isParsedAlike: boolean;
}

/** No such option changes what an installed declaration file declares. */
function canLend({ isParsedAlike }: Donor, name: string): boolean {
  return isParsedAlike || (SHARES_SOURCES && /\/node_modules\/.*\.d\.[cm]?ts$/.test(name));
}

export class ParsedFiles {
  /** `previous` are those of the new program's last build. */
  constructor(
    private previous: ReadonlyMap<string, StampedFile> | undefined,
    private others: readonly (Donor & { files: ReadonlyMap<string, StampedFile> })[],
    private ours: (Donor & { program: ts.Program }) | undefined,
  ) {}

  /** The text of a file, if it still has the stamp under which it was read. */
  findText(name: string, stamp: string | undefined): string | undefined {
    return this.list(name).find((entry) => entry.stamp === stamp)?.file.text;
  }

  find(name: string, text: string, format: ts.ResolutionMode, source: string | undefined): ts.SourceFile | undefined {
    const ours = SHARES_SOURCES && this.ours && canLend(this.ours, name) ? this.ours.program : undefined;
    const own = ours?.getSourceFile(name);
    // The parser may skip the comments that type JavaScript, and gives a referenced project's output its source's path.
    const isLent = own && !isJavaScript(own) && !(own.isDeclarationFile && ours?.getProjectReferences()?.length);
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
    const donors = SHARES_SOURCES || isInNodeModules(name) ? this.others.filter((donor) => canLend(donor, name)) : [];
    return [this.previous, ...donors.map(({ files }) => files)].flatMap((files) => files?.get(name) ?? []);
  }
}
