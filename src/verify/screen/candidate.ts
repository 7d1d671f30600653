import ts from "typescript";
import type { Limits } from "../../analysis/search-context.js";
import type { BugClassifier } from "../../analysis/usage/bug-classifier.js";
import { getMemberAt, getReach, type Part, type Reach } from "../../analysis/usage/reach.js";
import { contains, getNodeAt, getStatementAt, walk } from "../../compiler/syntax.js";
import type { Rewrite } from "../../edits/rewrite.js";
import { append } from "../../utils/collections.js";
import type { Fault } from "../verdict.js";

export interface Attempt {
  rewrite: Rewrite;
  /** Without it, any new error shows that the code needs the old type. */
  bugs?: BugClassifier;
}

/** A rewrite together with the code that it can affect. */
export interface Candidate extends Attempt, Reach {
  /** The edited files first. */
  files: ReadonlySet<ts.SourceFile>;
}

export function createCandidate(program: ts.Program, { rewrite, bugs }: Attempt, limits: Limits): Candidate {
  // Another annotation leaves the types of its lookups as they are, so only the code that names it can notice.
  const isLocal = rewrite.subjects.every((subject) => ts.findAncestor(subject, ts.isFunctionLike));
  const hops = rewrite.types.startsWith("retype") ? Number(!isLocal) : Infinity;
  const whole = bugs?.places
    ? getReach(program, [...rewrite.subjects, ...bugs.places], limits.files, { mostHops: 0 })
    : getReach(program, rewrite.subjects, limits.files, { mostHops: hops });
  // While the user types, a rewrite that will go unproved anyway is screened in its own file alone.
  const reach =
    whole.isCut && limits.isUnsaved
      ? { ...getReach(program, rewrite.subjects, 1, { mostHops: hops }), isCut: true }
      : whole;
  const files = new Set([
    ...rewrite.edits.map(({ file }) => file),
    ...[...reach.statements].map((node) => node.getSourceFile()),
  ]);
  return { rewrite, bugs, ...reach, files };
}

/** For each part, the candidates that reach it. Those that reach a whole class reach its members too. */
export function groupByPart(candidates: readonly Candidate[]): Map<Part, Candidate[]> {
  const whole = new Set(candidates.flatMap(({ parts }) => [...parts]));
  const byPart = new Map<Part, Candidate[]>();
  for (const candidate of candidates) {
    const parts = [...candidate.parts].map((part) => (whole.has(part.parent as Part) ? (part.parent as Part) : part));
    for (const part of new Set(parts)) append(byPart, part, candidate);
  }
  return byPart;
}

/** The statements in a part that its candidates reach, or the part itself. A file of tests may be one statement. */
export function narrowPart(part: Part, owners: readonly Candidate[]): ts.Node[] {
  const inner = new Set<ts.Node>();
  for (const { regions, rewrite } of owners) {
    const places = [...regions, ...rewrite.edits.map(({ file, start }) => getNodeAt(file, start))];
    for (const place of places)
      if (contains(part, place))
        inner.add(ts.findAncestor(place, (outer) => outer === part || ts.isStatement(outer)) ?? part);
  }
  const outermost = [...inner].filter(({ parent }) => !ts.findAncestor(parent, (outer) => inner.has(outer)));
  return outermost.length > 0 ? outermost : [part];
}

/** Splits candidates into groups that cannot affect each other. Each group keeps the order given. */
export function getIndependentGroups(candidates: readonly Candidate[]): Candidate[][] {
  const byPart = groupByPart(candidates);
  const leaders = new Map<Candidate, Candidate>();
  const groups = new Map<Candidate, Candidate[]>();
  for (const first of candidates) {
    if (!leaders.has(first)) {
      const members = new Set([first]);
      for (const member of members) {
        leaders.set(member, first);
        for (const part of [...member.parts, ...member.statements]) {
          for (const other of byPart.get(part) ?? []) members.add(other);
          byPart.delete(part);
        }
      }
    }
    append(groups, leaders.get(first) ?? first, first);
  }
  return [...groups.values()];
}

/** With more candidates in one statement than this, splitting the batch costs too much, and names settle the blame. */
const CROWD = 8;

/** Returns a function that gives the candidates that may have caused a fault. */
export function createBlame(candidates: readonly Candidate[]): (fault: Fault) => readonly Candidate[] {
  const byPart = groupByPart(candidates);
  const byName = new Map<string, Candidate[]>();
  for (const candidate of candidates) {
    for (const subject of candidate.rewrite.subjects)
      if (ts.isMemberName(subject) || ts.isStringLiteral(subject)) append(byName, subject.text, candidate);
  }
  return ({ file, position }) => {
    const statement = getStatementAt(file, position);
    const member = statement && getMemberAt(statement, { pos: position, end: position + 1 });
    const owners =
      (member && byPart.get(member)) ??
      (statement && byPart.get(statement)) ??
      candidates.filter(({ files }) => files.has(file));
    const at = getNodeAt(file, position);
    const near = owners.filter(({ regions }) => ts.findAncestor(at, (outer) => regions.has(outer)));
    const blamed = near.length > 0 ? near : owners;
    if (blamed.length <= CROWD) return blamed.length > 0 ? blamed : candidates;
    for (let node = at; !ts.isSourceFile(node) && !ts.isBlock(node); node = node.parent) {
      const named = new Set(blamed.filter(({ rewrite }) => rewrite.subjects.includes(node)));
      walk(node, (inner) => {
        if (ts.isMemberName(inner)) for (const candidate of byName.get(inner.text) ?? []) named.add(candidate);
      });
      if (named.size > 0) return [...named];
    }
    return blamed;
  };
}
