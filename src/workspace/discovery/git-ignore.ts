// What the .gitignore files of a workspace leave out.
import ignore, { type Ignore } from "ignore";
import { readSaved } from "../../host/disk.js";
import { climb, getFolder, joinPaths } from "../../utils/paths.js";

export class GitIgnore {
  readonly fileNames: string[] = [];
  private readonly rules = new Map<string, Ignore>();

  /** Reads the .gitignore of a folder. */
  add(folder: string): void {
    const fileName = joinPaths(folder, ".gitignore");
    this.fileNames.push(fileName);
    this.rules.set(folder, ignore({ ignorecase: false, allowRelativePaths: true }).add(readSaved(fileName) ?? ""));
  }

  /** A folder's name ends in a slash. The nearest rule decides. */
  has(fileName: string): boolean {
    for (const folder of this.rules.size > 0 ? climb(getFolder(fileName)) : []) {
      const { ignored, unignored } =
        this.rules.get(folder)?.test(fileName.slice(folder.length).replace(/^\//, "")) ?? {};
      if (ignored === true || unignored === true) return ignored === true;
    }
    return false;
  }
}
