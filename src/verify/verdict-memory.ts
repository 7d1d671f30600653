// Carries the verdicts on a file from one keystroke to the next, as long as nothing that they rest on has changed.
// It keeps text and numbers only, so no program or syntax tree outlives its lint.
import ts from "typescript";
import type { Finding } from "./finding.js";
import type { Landing } from "./neighbours.js";
import { Basis, getLookedUpNames, type Place } from "./verdict-inputs.js";
import type { Fault, Verdict } from "./verdict.js";
import type { Judgement } from "./verify-findings.js";

type StoredFault = Omit<Fault, "file" | "position"> & { place: Place };

type StoredVerdict =
  | Exclude<Verdict, { fault: Fault }>
  | { kind: "unsafe"; fault: StoredFault }
  | { kind: "bug"; fault: StoredFault; code: string; isNeeded: boolean };

/** A judgement, with proposals by their index. A finding without a report has none. */
type Stored = { proposal: number; verdict: StoredVerdict | undefined; extras: number[] } | undefined;

interface Memory {
  names: ReadonlySet<string>;
  basis: string;
  judgements: Stored[];
}

/** By project and file. After its first lint a file has `null`: most never come again, and storing costs time. */
const memories = new WeakMap<ts.CompilerOptions, Map<string, Memory | null>>();

export function recallOrJudge(
  landing: Landing,
  findings: readonly Finding[],
  judge: () => Map<Finding, Judgement>,
): Map<Finding, Judgement> {
  const { program, file } = landing.scope;
  const byFile = memories.get(program.getCompilerOptions()) ?? new Map<string, Memory | null>();
  const memory = byFile.get(file.fileName);
  memories.set(program.getCompilerOptions(), byFile.set(file.fileName, memory ?? null));
  if (memory === undefined || !ts.isExternalModule(file)) return judge();

  const known = memory && new Basis(landing, findings, memory.names);
  if (known && known.describe() === memory.basis) return restore(known, findings, memory.judgements);

  const judgements = judge();
  const names = getLookedUpNames(landing, findings);
  const basis = new Basis(landing, findings, names);
  const stored = store(basis, findings, judgements);
  byFile.set(file.fileName, stored ? { names, basis: basis.describe(), judgements: stored } : null);
  return judgements;
}

/** Gives nothing if a fault lies outside the code that the basis covers. */
function store(
  basis: Basis,
  findings: readonly Finding[],
  judgements: ReadonlyMap<Finding, Judgement>,
): Stored[] | undefined {
  const stored: Stored[] = [];
  for (const finding of findings) {
    const judgement = judgements.get(finding);
    const decision = judgement?.decision;
    const verdict = decision && storeVerdict(basis, decision.verdict);
    if (decision && !verdict) return undefined;
    const extras = judgement?.extras.map((extra) => finding.extras?.indexOf(extra) ?? -1);
    stored.push(extras && { proposal: decision ? finding.proposals.indexOf(decision.proposal) : -1, verdict, extras });
  }
  return stored;
}

function storeVerdict(basis: Basis, verdict: Verdict): StoredVerdict | undefined {
  if (!("fault" in verdict)) return verdict;
  const { file, position, ...fault } = verdict.fault;
  const place = basis.toPlace(file, position);
  return place && { ...verdict, fault: { ...fault, place } };
}

function restore(basis: Basis, findings: readonly Finding[], stored: readonly Stored[]): Map<Finding, Judgement> {
  const judgements = new Map<Finding, Judgement>();
  for (const [index, finding] of findings.entries()) {
    const entry = stored[index];
    if (!entry) continue;
    const { verdict: old } = entry;
    const verdict =
      old && "fault" in old ? { ...old, fault: { ...old.fault, ...basis.fromPlace(old.fault.place) } } : old;
    const proposal = finding.proposals[entry.proposal];
    const extras = finding.extras?.filter((_, place) => entry.extras.includes(place)) ?? [];
    judgements.set(finding, { decision: proposal && verdict && { proposal, verdict }, extras });
  }
  return judgements;
}
