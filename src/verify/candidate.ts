import ts from "typescript";
import type { Rewrite } from "../edits/rewrite.js";
import { append } from "../workspace/memoize.js";
import { getNodeAt, walk } from "../workspace/syntax.js";
import { getReach, type Reach } from "./reach.js";
import { getUnitAt, type Unit } from "./units.js";
import type { Fault } from "./verdict.js";

/** A rewrite together with the code that it can affect. */
export interface Candidate extends Reach {
  rewrite: Rewrite;
  /** The edited files first. */
  files: ReadonlySet<ts.SourceFile>;
}

export function createCandidate(program: ts.Program, rewrite: Rewrite): Candidate {
  const reach = getReach(program, rewrite.subjects);
  const files = new Set([...rewrite.edits, ...reach.units].map(({ file }) => file));
  return { rewrite, ...reach, files };
}

export function groupByUnit(candidates: readonly Candidate[]): Map<Unit, Candidate[]> {
  const byUnit = new Map<Unit, Candidate[]>();
  for (const candidate of candidates) for (const unit of candidate.units) append(byUnit, unit, candidate);
  return byUnit;
}

/** Splits candidates into groups that cannot affect each other. Each group keeps the order given. */
export function getIndependentGroups(candidates: readonly Candidate[]): Candidate[][] {
  const byUnit = groupByUnit(candidates);
  const leaders = new Map<Candidate, Candidate>();
  const groups = new Map<Candidate, Candidate[]>();
  for (const first of candidates) {
    if (!leaders.has(first)) {
      const members = new Set([first]);
      for (const member of members) {
        leaders.set(member, first);
        for (const unit of member.units) {
          for (const other of byUnit.get(unit) ?? []) members.add(other);
          byUnit.delete(unit);
        }
      }
    }
    append(groups, leaders.get(first) ?? first, first);
  }
  return [...groups.values()];
}

/** With more candidates in one unit than this, splitting the batch costs too much, and names settle the blame. */
const CROWD = 8;

/** Returns a function that gives the candidates that may have caused a fault. */
export function createBlame(candidates: readonly Candidate[]): (fault: Fault) => readonly Candidate[] {
  const byUnit = groupByUnit(candidates);
  const byName = new Map<string, Candidate[]>();
  for (const candidate of candidates) {
    for (const subject of candidate.rewrite.subjects)
      if (ts.isMemberName(subject)) append(byName, subject.text, candidate);
  }
  return ({ file, position }) => {
    const unit = getUnitAt(file, position);
    const suspects = (unit && byUnit.get(unit)) ?? candidates.filter(({ files }) => files.has(file));
    if (suspects.length <= CROWD) return suspects.length > 0 ? suspects : candidates;
    const at = getNodeAt(file, position);
    for (let node = at; !ts.isSourceFile(node) && !ts.isBlock(node); node = node.parent) {
      const named = new Set(suspects.filter(({ rewrite }) => rewrite.subjects.includes(node)));
      walk(node, (inner) => {
        if (ts.isMemberName(inner)) for (const candidate of byName.get(inner.text) ?? []) named.add(candidate);
      });
      if (named.size > 0) return [...named];
    }
    return suspects;
  };
}
