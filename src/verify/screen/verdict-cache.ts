// Keeps the screen's verdicts from one keystroke to the next. It grants no fix, and keeps no program alive.
import ts from "typescript";
import { describeOtherFiles } from "../../compiler/source-files.js";
import { getDeclaredNames, isAmbientBlock, isHiddenBody, walk } from "../../compiler/syntax.js";
import { getSurface } from "../../edits/edit.js";
import { cacheByKey } from "../../host/caches.js";
import type { Host } from "../../host/host.js";
import { append } from "../../utils/collections.js";
import { toDigest } from "../../utils/memoize.js";
import { type Fault, SAFE, type Verdict } from "../verdict.js";
import type { Candidate } from "./candidate.js";

/** A fault in the typed file lies at an offset into one of the statements that the key spells. */
type Remembered =
  undefined | { kind: Fault["kind"]; message: string; fileName: string; statement: number; offset: number };

const MOST_KEPT = 2000;
const getMemory = cacheByKey<ts.CompilerOptions, Map<string, Remembered>>(() => new Map());

export class CachedVerdict {
  private readonly key: string;
  private readonly statements: readonly ts.Statement[];

  constructor(
    private readonly host: Host,
    private readonly program: ts.Program,
    private readonly file: ts.SourceFile,
    { rewrite, statements: reached, isCut }: Candidate,
  ) {
    this.statements = withDeclarations(
      file,
      [...reached].filter((statement) => statement.getSourceFile() === file),
    );
    // An export that only other files read cannot be proved before it is saved, so typing inside it changes little.
    const isUnread = isCut && reached.size === 1;
    const isLeftOut = (node: ts.Node): boolean =>
      isHiddenBody(node) || (isUnread && ts.isObjectLiteralExpression(node));
    const texts = this.statements.map((statement) =>
      reached.has(statement) && !isUnread ? statement.getText() : getSurface(statement, isLeftOut),
    );
    const edits = rewrite.edits.map(({ start, end, text }) => [isUnread || this.toPlace(start), end - start, text]);
    this.key = toDigest([describeOtherFiles(program)(file), rewrite.types, rewrite.fixExports, texts, edits]);
  }

  read(): Verdict | undefined {
    const memory = getMemory(this.host, this.program.getCompilerOptions());
    const fault = memory.get(this.key);
    if (!fault) return memory.has(this.key) ? SAFE : undefined;
    const position = (this.statements[fault.statement]?.getStart() ?? 0) + fault.offset;
    return {
      kind: "unsafe",
      fault: { ...fault, file: this.program.getSourceFile(fault.fileName) ?? this.file, position },
    };
  }

  write(verdict: Verdict): void {
    const memory = getMemory(this.host, this.program.getCompilerOptions());
    if (memory.size > MOST_KEPT) memory.clear();
    if (verdict.kind === "safe") memory.set(this.key, undefined);
    if (verdict.kind !== "unsafe") return;
    const { kind, message, file, position } = verdict.fault;
    const place = file === this.file ? this.toPlace(position) : { statement: -1, offset: position };
    memory.set(this.key, { kind, message, fileName: file.fileName, ...place });
  }

  private toPlace(position: number): { statement: number; offset: number } {
    const statement = this.statements.findIndex(({ pos, end }) => pos <= position && position <= end);
    return { statement, offset: position - (this.statements[statement]?.getStart() ?? 0) };
  }
}

/** The statements, those that declare what they name, and those that declare nothing and so may narrow anything. */
function withDeclarations(file: ts.SourceFile, statements: readonly ts.Statement[]): ts.Statement[] {
  const declarers = new Map<string, ts.Statement[]>();
  const found = new Set(statements);
  for (const statement of file.statements) {
    const names = getDeclaredNames(statement);
    if (names.length === 0 || isAmbientBlock(statement)) found.add(statement);
    for (const name of names) append(declarers, name, statement);
  }
  for (const statement of found) {
    walk(statement, (node) => {
      if (ts.isIdentifier(node)) for (const declarer of declarers.get(node.text) ?? []) found.add(declarer);
      return statements.includes(statement) || !isHiddenBody(node);
    });
  }
  return [...found].sort((left, right) => left.pos - right.pos);
}
