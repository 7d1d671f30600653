import ts from "typescript";
import { getMemberAt } from "../../analysis/usage/reach.js";
import { getCachedErrors } from "../../compiler/diagnostics.js";
import { deriveProgram } from "../../compiler/edited-program.js";
import { importsAtRunTime } from "../../compiler/import-graph.js";
import { getErrorsInStatements } from "../../compiler/internals.js";
import { emitsDeclarations, readWrittenOptions } from "../../compiler/options.js";
import { getProjectFiles } from "../../compiler/source-files.js";
import { contains, findSameNode, getNodeAt, getStatementAt } from "../../compiler/syntax.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { append } from "../../utils/collections.js";
import { memoize } from "../../utils/memoize.js";
import type { Trial } from "../trial.js";
import type { Fault } from "../verdict.js";

const getWrittenOptions = memoize(readWrittenOptions);

const UNUSED_NAME_OPTIONS = ["noUnusedLocals", "noUnusedParameters"] as const;

function hasWrittenOption(program: ts.Program, name: (typeof UNUSED_NAME_OPTIONS)[number]): boolean {
  return program.getCompilerOptions()[name] === true && getWrittenOptions(program.getCompilerOptions())[name] === true;
}

function checksUnusedNames(program: ts.Program): boolean {
  return UNUSED_NAME_OPTIONS.some((name) => hasWrittenOption(program, name));
}

/** Whether one program rejects unused names that the other lets pass. */
export function asksMoreOfNames(one: ts.Program, other: ts.Program): boolean {
  return UNUSED_NAME_OPTIONS.some((name) => hasWrittenOption(one, name) && !hasWrittenOption(other, name));
}

/** The errors that `file` has in the trial and did not have before: all, or those in edited code and in `parts`. */
export function findNewErrors(trial: Trial, file: ts.SourceFile, parts?: ReadonlySet<ts.Node>): Fault[] {
  const rewritten = trial.fileAfter(file);
  const inner = findInnerStatements(trial, file, parts ?? []);
  const narrow = (part: ts.Node): ts.Node[] => {
    const found = [...inner.keys()].filter((statement) => contains(part, statement));
    return found.length > 0 ? found : [part];
  };
  const statements = parts && findRewrittenParts(trial, file, new Set([...parts].map(toPart))).flatMap(narrow);
  const after = statements
    ? getErrorsInStatements(trial.after, rewritten, statements)
    : getCachedErrors(trial.after, rewritten);
  const findOriginals = (node: ts.Node): ts.Node[] =>
    [node.getStart(), node.end - 1].flatMap((place) => {
      const { position } = trial.positionBefore(file, place);
      const statement = getStatementAt(file, position);
      const member =
        statement && ts.isClassElement(node) ? getMemberAt(statement, { pos: position, end: position + 1 }) : undefined;
      return member ?? statement ?? [];
    });
  const getBefore = (): ts.Diagnostic[] => [
    ...trial.before.getSyntacticDiagnostics(file),
    ...(statements
      ? getErrorsInStatements(trial.before, file, [
          ...new Set(statements.flatMap((node) => inner.get(node) ?? findOriginals(node))),
        ])
      : getCachedErrors(trial.before, file)),
  ];
  return keepNew(trial, file, [...trial.after.getSyntacticDiagnostics(rewritten), ...after], getBefore);
}

/** For a statement inside a function, the top-level statement or class member that holds it. */
function toPart(node: ts.Node): ts.Node {
  const statement = ts.isStatement(node) ? getStatementAt(node.getSourceFile(), node.end - 1) : undefined;
  return statement ? (getMemberAt(statement, node) ?? statement) : node;
}

/** Those of `parts` that lie inside a function, by their counterparts in the new text. */
function findInnerStatements(trial: Trial, file: ts.SourceFile, parts: Iterable<ts.Node>): Map<ts.Node, ts.Node> {
  const inner = new Map<ts.Node, ts.Node>();
  for (const part of parts) {
    if (part.getSourceFile() !== file || toPart(part) === part) continue;
    const start = trial.positionAfter(file, part.getStart());
    const first = start === undefined ? undefined : getNodeAt(trial.fileAfter(file), start);
    const counterpart = ts.findAncestor(first, ({ kind }) => kind === part.kind);
    if (counterpart) inner.set(counterpart, part);
  }
  return inner;
}

/** The statements and class members of the new text that are edited, or stand for one of `parts`. */
function findRewrittenParts(trial: Trial, file: ts.SourceFile, parts: ReadonlySet<ts.Node>): ts.Node[] {
  return trial.fileAfter(file).statements.flatMap((statement): ts.Node[] => {
    const original = getStatementAt(file, trial.positionBefore(file, statement.getStart()).position);
    const members =
      original && !parts.has(original) && ts.isClassDeclaration(statement)
        ? statement.members.filter((member) => {
            const { position } = trial.positionBefore(file, member.end - 1);
            const old = getMemberAt(original, { pos: position, end: position + 1 });
            return trial.hasEditIn(member) || (old !== undefined && parts.has(old));
          })
        : [];
    if (members.length > 0) return members;
    return trial.hasEditIn(statement) || (original && parts.has(original)) ? [statement] : [];
  });
}

/**
 * The new errors that a checker finds which has been asked nothing yet, and takes the files in the compiler's order.
 * Whether an inference is circular depends on who asks first, and in a cycle of imports an editor may start at the other end.
 */
export function findNewErrorsInOrder(trial: Trial, files: readonly ts.SourceFile[]): Fault[] {
  const held = new Set(files);
  const ordered = trial.before.getSourceFiles().filter((file) => held.has(file));
  const isCycle = trial.editedFiles.some((edited) =>
    files.some((file) => file !== edited && importsAtRunTime(trial.before, edited, file)),
  );
  return (isCycle ? [ordered, ordered.toReversed()] : [ordered]).flatMap((order) => {
    const fresh = deriveProgram(trial.after, new Map());
    return order.flatMap((file) =>
      keepNew(trial, file, fresh.getSemanticDiagnostics(trial.fileAfter(file)), () =>
        getCachedErrors(trial.before, file),
      ),
    );
  });
}

/** The errors of the user's program in a file that the trial does not have. */
export function findCuredErrors(trial: Trial, file: ts.SourceFile): ts.Diagnostic[] {
  const persists = ({ code, start }: ts.Diagnostic): boolean =>
    getCachedErrors(trial.after, trial.fileAfter(file)).some(
      (error) => error.code === code && trial.positionBefore(file, error.start ?? 0).position === start,
    );
  return getCachedErrors(trial.before, file).filter((error) => !persists(error));
}

/** The first of the errors that a rewrite is to cure which `isCured` rejects. */
export function findUncuredError({ cures }: Rewrite, isCured: (error: ts.Diagnostic) => boolean): Fault | undefined {
  const left = cures?.find((error) => !isCured(error));
  return (
    left?.file && { kind: "uncured", file: left.file, position: left.start ?? 0, message: "The error would stay." }
  );
}

/** The error at the name of an interface that does not fit its bases. As an alias it would compile, and the mistake would stay. */
export function findHiddenError({ before }: Trial, { subjects, cures = [] }: Rewrite): Fault | undefined {
  const errors = subjects.flatMap((subject) => {
    const declaration = findSameNode(before, subject)?.parent;
    return declaration && ts.isInterfaceDeclaration(declaration) && declaration.heritageClauses
      ? getErrorsInStatements(before, declaration.getSourceFile(), [declaration]).filter(
          ({ start }) => start === declaration.name.getStart(),
        )
      : [];
  });
  const hidden = errors.find(({ start }) => !cures.some((cured) => cured.start === start));
  return hidden?.file && { kind: "type", file: hidden.file, position: hidden.start ?? 0, message: getHeadline(hidden) };
}

/** A new import can bring files into a program that were not written for its options. */
export function findErrorInAddedFiles(trial: Trial): Fault | undefined {
  const added = getProjectFiles(trial.after).filter(({ fileName }) => !trial.before.getSourceFile(fileName));
  for (const file of added) {
    const error = getCachedErrors(trial.after, file).find((each) => countsForUser(trial.before, each));
    if (error) return { kind: "type", file, position: error.start ?? 0, message: getHeadline(error) };
  }
  return undefined;
}

export function findNewDeclarationErrors(trial: Trial, file: ts.SourceFile): Fault[] {
  if (file.isDeclarationFile || !emitsDeclarations(trial.before.getCompilerOptions())) return [];
  return keepNew(trial, file, trial.after.getDeclarationDiagnostics(trial.fileAfter(file)), () =>
    trial.before.getDeclarationDiagnostics(file),
  );
}

function keepNew(
  trial: Trial,
  file: ts.SourceFile,
  errors: readonly ts.Diagnostic[],
  getBefore: () => readonly ts.Diagnostic[],
): Fault[] {
  const after = errors.filter((error) => countsForUser(trial.before, error));
  if (after.length === 0) return [];
  const known = new Map<string, string[]>();
  for (const error of getBefore()) append(known, String([error.start, error.code]), getHeadline(error));
  return after.flatMap((error) => {
    const { position } = trial.positionBefore(file, error.start ?? 0);
    if (known.get(String([position, error.code]))?.some((headline) => saysSame(headline, getHeadline(error))))
      return [];
    const getRewritten: Fault["getRewritten"] = () => ({
      checker: trial.after.getTypeChecker(),
      node: getNodeAt(trial.fileAfter(file), error.start ?? 0),
    });
    return [
      {
        kind: "error",
        file,
        position,
        length: error.length,
        code: error.code,
        message: findMissingMember(error.messageText) ?? getHeadline(error),
        getRewritten,
      },
    ];
  });
}

export function getHeadline({ messageText }: ts.Diagnostic): string {
  return typeof messageText === "string" ? messageText : messageText.messageText;
}

const MEMBER_IS_MISSING = new Set([2739, 2740, 2741]);

/** The line of an error that names a missing member. It says more than "is not assignable" above it. */
function findMissingMember(chain: string | ts.DiagnosticMessageChain | undefined): string | undefined {
  if (typeof chain !== "object") return undefined;
  return MEMBER_IS_MISSING.has(chain.code) ? chain.messageText : findMissingMember(chain.next?.[0]);
}

/** Two checkers may print the members of a union in different orders, and so cut a long type at different places. */
function saysSame(left: string, right: string): boolean {
  return withoutOrder(left) === withoutOrder(right) || (left.includes("...") && right.includes("..."));
}

function withoutOrder(text: string): string {
  return (text.match(/[\p{L}\p{N}_$]+|\S/gu) ?? []).sort().join(" ");
}

const UNUSED_NAME = new Set([6133, 6138, 6192, 6196, 6198, 6199, 6205]);

function countsForUser(program: ts.Program, { category, code }: ts.Diagnostic): boolean {
  return category === ts.DiagnosticCategory.Error && (!UNUSED_NAME.has(code) || checksUnusedNames(program));
}
