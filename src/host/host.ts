// All that outlives one lint. The plugin makes one host, and hands it to whatever needs to remember something.
import { memoizeByName } from "../utils/memoize.js";
import { getStamp, isSameSource, readSaved } from "./disk.js";

/** The text under which a file was last linted, where that is not the one on disk. */
export interface LintedText {
  text: string;
  /** What the disk held then. */
  saved: string | undefined;
  /** ESLint made this text by fixing the saved one, and will write it. */
  isFixOutput: boolean;
}

/** One pass of the lint of a file. */
export interface Pass {
  fileName: string;
  text: string;
  /** The texts of the earlier passes of `--fix`. */
  earlierTexts: readonly string[];
  /** What the rules found in the text of the first pass. */
  firstFindings: Set<string>;
  /** The text comes from an editor, and not from the disk or from fixes. */
  isUnsaved: boolean;
  /** Earlier passes have changed the saved text, which is all that the lints of other files know. */
  isFixOutput: boolean;
}

/** After this many files that are each linted for the first time, the process is taken to run through a project. */
const FILES_BEFORE_RUN = 10;
/** In such a run, each lint pays for a look at so many files before a proof. */
const FILES_PER_LINT = 200;

/** ESLint's command lints each file once and writes at its end, so one look at the disk serves it. */
function isESLintCommand(): boolean {
  return /[\\/](?:\.bin[\\/]eslint|eslint[\\/]bin[\\/]eslint\.js)$/.test(process.argv[1] ?? "");
}

export class Host {
  readonly lintedTexts = new Map<string, LintedText>();
  private readonly caches = new Map<object, { value: object; lastFile: number }>();
  /** A cache that has been let go still serves, for as long as the garbage collector leaves it. */
  private readonly idleCaches = new Map<object, WeakRef<object>>();
  private readonly lintedFiles = new Set<string>();
  /** The pass that has not yet yielded. ESLint makes all passes of its fixes in one go, where an editor waits for a key. */
  private running: Pass | undefined;
  private newFilesInRow = 0;
  /** It goes up whenever what was read from disk must be read again. */
  private diskVersion = 0;
  private lintsSinceVersion = 0;
  private readonly getStamps = this.watch(() => memoizeByName(getStamp));

  /** Call it before each pass of a lint. */
  startPass(fileName: string, text: string): Pass {
    const saved = readSaved(fileName);
    const isSaved = saved !== undefined && isSameSource(saved, text);
    const earlier = this.running?.fileName === fileName && this.running.text !== text ? this.running : undefined;
    const isUnsaved = !isSaved && (earlier?.isUnsaved ?? true);
    const earlierTexts = earlier ? [...earlier.earlierTexts, earlier.text] : [];
    const firstFindings = earlier?.firstFindings ?? new Set();
    this.running = { fileName, text, earlierTexts, firstFindings, isUnsaved, isFixOutput: !isSaved && !isUnsaved };
    queueMicrotask(() => (this.running = undefined));
    if (isSaved) this.lintedTexts.delete(fileName);
    else this.lintedTexts.set(fileName, { text, saved, isFixOutput: !isUnsaved });
    if (!earlier) this.countLint(fileName, isUnsaved);
    return this.running;
  }

  /** The file that is being linted. */
  get fileName(): string | undefined {
    return this.running?.fileName;
  }

  /** To look at all files for each file of a project would be quadratic, so a run looks again only when its length has doubled. */
  private countLint(fileName: string, isUnsaved: boolean): void {
    this.newFilesInRow = isUnsaved || this.lintedFiles.has(fileName) ? 0 : this.newFilesInRow + 1;
    this.lintedFiles.add(fileName);
    this.lintsSinceVersion += 1;
    for (const [create, { value, lastFile }] of this.caches) {
      if (this.lintedFiles.size <= lastFile) continue;
      this.idleCaches.set(create, new WeakRef(value));
      this.caches.delete(create);
    }
    if (this.newFilesInRow <= FILES_BEFORE_RUN || this.lintsSinceVersion * 2 >= this.newFilesInRow) this.forgetDisk();
  }

  /** Call it before a proof. The disk is read again, as often as that keeps a run through `fileCount` files linear. */
  prepareProof(fileCount: number): void {
    if (this.lintsSinceVersion * FILES_PER_LINT >= fileCount) this.forgetDisk();
  }

  private forgetDisk(): void {
    if (isESLintCommand()) return;
    this.diskVersion += 1;
    this.lintsSinceVersion = 0;
  }

  /** Returns a function that gives what `read` finds on disk, and reads again when a lint asks for that. */
  watch<Value>(read: () => Value): () => Value {
    let last: { value: Value; version: number } | undefined;
    return () => {
      if (last?.version !== this.diskVersion) last = { value: read(), version: this.diskVersion };
      return last.value;
    };
  }

  /** A file's stamp when the disk was last read. Many caches and programs ask for the same files. */
  getStamp(fileName: string): string | undefined {
    return this.getStamps()(fileName);
  }

  /** For `defineCache`. */
  getCache<Value extends object>(create: (host: Host) => Value, mostIdleFiles: number): Value {
    const value = this.caches.get(create)?.value ?? this.idleCaches.get(create)?.deref() ?? create(this);
    this.caches.set(create, { value, lastFile: this.lintedFiles.size + mostIdleFiles });
    return value as Value;
  }
}
