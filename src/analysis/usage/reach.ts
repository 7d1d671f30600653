// Guesses, from names alone, which statements can see a change. It misses some, and the proof does not rely on it.
import ts from "typescript";
import { getImporters, getReferencesTo, mayImportAny } from "../../compiler/import-graph.js";
import { getProjectFiles, isPlainSource } from "../../compiler/source-files.js";
import {
  getDeclaredNames,
  getNames,
  getStatementAt,
  hasModifier,
  isDeclaredName,
  isHiddenBody,
  isPrivate,
} from "../../compiler/syntax.js";
import { memoize } from "../../utils/memoize.js";

export type Part = ts.Statement | ts.ClassElement;

export interface Reach {
  /** Top-level statements, nearest first. */
  statements: ReadonlySet<ts.Statement>;
  /** The same, but of a class only its members, where the change stays inside those. */
  parts: ReadonlySet<Part>;
  /** The parts again, or the element, function or annotated declaration in one that the change does not leave. */
  regions: ReadonlySet<ts.Node>;
  /** The names by which it gets into those. */
  mentions: readonly ts.Node[];
  /** The files whose exports may change. */
  exportingFiles: ReadonlySet<ts.SourceFile>;
  /** It goes on into more files than were asked for. */
  isCut: boolean;
}

/**
 * The statements that hold `nodes`, those that name what these declare, and so on until written types stop the change,
 * or for `mostHops` names. With `endsAtCut`, a reach that is cut is not followed through the files found so far.
 */
export function getReach(
  program: ts.Program,
  nodes: readonly ts.Node[],
  mostFiles: number,
  { mostHops = Infinity, endsAtCut = false } = {},
): Reach {
  const statements = new Set<ts.Statement>();
  const parts = new Set<Part>();
  const regions = new Set<ts.Node>();
  const mentions: ts.Node[] = [];
  const passedOn = new Set<Part>();
  const files = new Set(nodes.map((node) => node.getSourceFile()));
  const exportingFiles = new Set<ts.SourceFile>();
  const steps = new Map<string, { hops: number; step: () => void }>();
  let [isCut, hops] = [false, 0];
  const plan = (key: unknown[], step: () => void): void =>
    void steps.set(key.join(), steps.get(key.join()) ?? { hops, step });

  function touch(node: ts.Node): void {
    const file = node.getSourceFile();
    const statement = getStatementAt(file, node.end - 1);
    isCut ||= !files.has(file) && files.size >= mostFiles;
    if (!statement || (isCut && !files.has(file))) return;
    files.add(file);
    statements.add(statement);
    mentions.push(node);
    const member = getMemberAt(statement, node);
    const sealed = ts.findAncestor(node, (inner) => !ts.isSourceFile(inner) && isSealed(inner));
    const ends = hops >= mostHops || sealed;
    const part =
      member && (ends || (isPrivate(member) && member.name && ts.isMemberName(member.name))) ? member : statement;
    parts.add(part);
    regions.add(sealed ? (isElement(sealed) ? sealed : sealed.parent) : part);
    if (ends || passedOn.has(part)) return;
    passedOn.add(part);
    hops += 1;
    if (part === statement) passOn(file, statement);
    else follow(file, member?.name?.getText() ?? "");
    hops -= 1;
  }

  function passOn(file: ts.SourceFile, statement: ts.Statement): void {
    for (const name of getDeclaredNames(statement)) {
      for (const user of ts.isExternalModule(file) ? [file] : getProjectFiles(program)) follow(user, name);
      if (hasModifier(statement, ts.SyntaxKind.ExportKeyword) || file.isDeclarationFile) followExport(file, name);
    }
    if (ts.isExportAssignment(statement) || hasModifier(statement, ts.SyntaxKind.DefaultKeyword))
      followExport(file, "default");
  }

  function follow(file: ts.SourceFile, name: string): void {
    plan([file.fileName, name], () => {
      for (const mention of isCut && !files.has(file) ? [] : getNames(file, name)) {
        const { parent } = mention;
        if (ts.isImportSpecifier(parent) || ts.isImportClause(parent)) follow(file, parent.name?.text ?? name);
        else if (ts.isExportSpecifier(parent)) followExport(file, parent.name.text);
        else if (!isDeclaredName(mention)) touch(mention);
      }
    });
  }

  function followExport(file: ts.SourceFile, name: string): void {
    exportingFiles.add(file);
    plan([file.fileName, "export", name], () => {
      for (const importer of isCut ? [] : getImporters(program, file)) {
        // A component that its parser has not yet seen is in the program as raw markup.
        if (!isPlainSource(importer.fileName)) continue;
        if (name !== "default" && getNames(importer, name).length === 0 && !hasStarExport(importer)) continue;
        const takers = getReferencesTo(program, importer, file).map(({ parent }) => parent);
        if (takers.some((taker) => ts.isExportDeclaration(taker) && !taker.exportClause)) followExport(importer, name);
        const local = name === "default" ? takers.find(ts.isImportDeclaration)?.importClause?.name?.text : undefined;
        if (importer.text.includes(local ?? name) && mayImportAny(program, importer, file, new Set([name])))
          follow(importer, local ?? name);
      }
    });
  }

  nodes.forEach(touch);
  for (const next of steps.values()) {
    if (isCut && endsAtCut) break;
    ({ hops } = next);
    next.step();
  }
  const isOutermost = ({ parent }: ts.Node): boolean => !ts.findAncestor(parent, (outer) => regions.has(outer));
  const isWhole = (part: Part): boolean => ts.isStatement(part) || !parts.has(part.parent as ts.Statement);
  return {
    statements,
    parts: new Set([...parts].filter(isWhole)),
    regions: new Set([...regions].filter(isOutermost)),
    mentions,
    exportingFiles,
    isCut,
  };
}

/** The member of a top-level class that holds a node. */
export function getMemberAt(statement: ts.Statement, { pos, end }: ts.TextRange): ts.ClassElement | undefined {
  return ts.isClassDeclaration(statement)
    ? statement.members.find((member) => member.pos <= pos && end <= member.end)
    : undefined;
}

/** Whether a written type, or markup, stands between this node and everything outside its parent. */
function isSealed(node: ts.Node): boolean {
  const { parent } = node;
  if (isElement(node)) return true;
  const isHolder = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent);
  return isHolder ? parent.initializer === node && parent.type !== undefined : isHiddenBody(node);
}

function isElement(node: ts.Node): boolean {
  return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node);
}

const hasStarExport = memoize((file: ts.SourceFile): boolean =>
  file.statements.some((node) => ts.isExportDeclaration(node) && !node.exportClause),
);
