// Describes all that the verdicts on a file's findings rest on, so that two lints can be seen to need the same ones.
import ts from "typescript";
import type { Edit } from "../edits/edit.js";
import type { Rewrite } from "../edits/rewrite.js";
import { getDependents } from "../workspace/files.js";
import { idOf } from "../workspace/memoize.js";
import { walk } from "../workspace/syntax.js";
import type { Finding } from "./finding.js";
import type { Landing } from "./neighbours.js";
import { getSources, mergesIntoOtherFiles } from "./reach.js";
import { getOutline, getUnitAt, isSealed, parseKey, type Unit } from "./units.js";

/** A position that survives edits elsewhere. In the linted file it counts from the start of one of the basis's units. */
export interface Place {
  fileName: string;
  unit: number;
  offset: number;
}

function getRewrites({ proposals, extras = [] }: Finding): Rewrite[] {
  return [...proposals, ...extras].map(({ rewrite }) => rewrite);
}

function getAffectedUnits({ verifier }: Landing, findings: readonly Finding[]): Set<Unit> {
  return new Set(findings.flatMap(getRewrites).flatMap((rewrite) => [...verifier.getCandidate(rewrite).units]));
}

/** Every name that the rewrites, or the code around them, look up. A unit that declares none of them cannot matter. */
export function getLookedUpNames(landing: Landing, findings: readonly Finding[]): Set<string> {
  const edits = findings.flatMap(getRewrites).flatMap((rewrite) => rewrite.edits);
  const names = new Set(edits.flatMap(({ text }) => text.match(/[\p{L}\p{N}_$]+/gu) ?? []));
  const { program, file } = landing.scope;
  const affected = getAffectedUnits(landing, findings);
  const dependents = getDependents(program, file).slice(1);
  for (const unit of getSources(program, affected)) {
    for (const key of unit.uses.keys()) names.add(parseKey(key).name);
    // A module that is used whole brings all its exports, but one that no other file spells cannot be reached.
    const isReached = (name: string): boolean =>
      affected.has(unit) || dependents.some(({ text }) => text.includes(name));
    if (unit.file === file) for (const name of [...unit.declares, ...unit.exports].filter(isReached)) names.add(name);
  }
  return names;
}

export class Basis {
  private readonly affected: ReadonlySet<Unit>;
  /** The units of the linted file that matter. */
  private readonly units: readonly Unit[];

  constructor(
    private readonly landing: Landing,
    private readonly findings: readonly Finding[],
    names: ReadonlySet<string>,
  ) {
    const { program, file } = landing.scope;
    this.affected = getAffectedUnits(landing, findings);
    const isLookedUp = ({ declares, exports }: Unit): boolean =>
      [...declares, ...exports].some((name) => names.has(name));
    this.units = getOutline(file).units.filter(
      (unit) => this.affected.has(unit) || isLookedUp(unit) || mergesIntoOtherFiles(program, unit),
    );
  }

  describe(): string {
    const { scope, finders } = this.landing;
    const { program, file } = scope;
    const describeEdit = ({ file: target, start, end, text }: Edit): unknown => [
      this.toPlace(target, start),
      end - start,
      text,
    ];
    const describeRewrite = ({ types, edits, mayChangeExports }: Rewrite): unknown => [
      types,
      mayChangeExports(),
      edits.map(describeEdit),
    ];
    return JSON.stringify({
      otherFiles: program.getSourceFiles().map((other) => (other === file ? 0 : idOf(other))),
      otherUnits: [...this.affected].filter((unit) => unit.file !== file).map(idOf),
      rules: finders.map(({ key }) => key),
      pragmas: file.text.match(/^\s*\/\/\/.*|@(?:ts-nocheck|jsx).*/gm),
      modules: file.statements
        .filter((node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
        .map((node) => node.getText()),
      units: this.units.map((unit) => this.describeUnit(unit)),
      findings: this.findings.map((finding) => [
        finding.messageId,
        finding.isOnlyForBugs,
        getRewrites(finding).map(describeRewrite),
      ]),
    });
  }

  private describeUnit(unit: Unit): unknown {
    const { node, file, declares, narrows } = unit;
    return [
      this.affected.has(unit) || narrows.length > 0 ? node.getText() : getSurface(node),
      file.text.slice(node.pos, node.getStart()).match(/@ts-\w+/g),
      // Whether a fix leaves a name unused depends on its other users.
      declares.map((name) => getOutline(file).usersOf.get(name)?.length),
    ];
  }

  toPlace(file: ts.SourceFile, position: number): Place | undefined {
    if (file !== this.landing.scope.file) return { fileName: file.fileName, unit: -1, offset: position };
    const unit = getUnitAt(file, position) ?? getUnitAt(file, position - 1);
    if (!unit || !this.affected.has(unit)) return undefined;
    return { fileName: file.fileName, unit: this.units.indexOf(unit), offset: position - unit.node.getStart() };
  }

  fromPlace({ fileName, unit, offset }: Place): { file: ts.SourceFile; position: number } {
    const { program, file } = this.landing.scope;
    return {
      file: program.getSourceFile(fileName) ?? file,
      position: (this.units[unit]?.node.getStart() ?? 0) + offset,
    };
  }
}

/** A statement's text without the bodies and initializers that its written types seal off. */
function getSurface(root: ts.Node): string {
  const { text } = root.getSourceFile();
  let [surface, cursor] = ["", root.getStart()];
  walk(root, (node) => {
    if (!isSealed(node)) return true;
    surface += `${text.slice(cursor, node.pos)}…`;
    cursor = node.end;
    return false;
  });
  return surface + text.slice(cursor, root.end);
}
