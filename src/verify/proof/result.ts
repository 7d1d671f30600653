// What a proof is given, and what it comes to.
import type ts from "typescript";
import type { Limits } from "../../analysis/search-context.js";
import type { Rewrite } from "../../edits/rewrite.js";
import type { Fault, NoFixCause } from "../verdict.js";

/** For each program, the nodes whose types change, and the code in other files on which the rewritten code rests. */
export interface ChangeExtent {
  changes: ReadonlyMap<ts.Program, ReadonlySet<ts.Node>>;
  dependencies: ReadonlyMap<ts.Program, readonly ts.Node[]>;
  /** The programs in which something differs that needs no import. There the change can meet any other, through no name. */
  globalIn: ReadonlySet<ts.Program>;
}

export type Proof =
  | ({ kind: "proved" } & ChangeExtent)
  | { kind: "failed"; faults: readonly Fault[] }
  | { kind: "unproved"; cause: NoFixCause };

export interface FixSet {
  rewrites: readonly Rewrite[];
  /** Fixes of other reports that are made too. They have proofs of their own, so only our files are looked at. */
  concurrent: readonly Rewrite[];
  /** The rewrites are among some that have passed a proof of whole files, and of the code on which they rest. */
  isProvedWhole: boolean;
  /** For a subset of such rewrites: by program, the files in which they meet, and all that imports those. */
  meetingFiles?: ReadonlyMap<ts.Program, ReadonlySet<string>>;
  /** The names of the files that have passed a check of the whole with these rewrites, in another program. */
  checkedWhole?: ReadonlySet<string>;
}

export function getLimitCause({ files, isUnsaved }: Limits): NoFixCause {
  return isUnsaved ? { reason: "unsaved" } : { reason: "files", count: files };
}

export function toProof(obstacle: readonly Fault[] | NoFixCause): Proof {
  return "reason" in obstacle ? { kind: "unproved", cause: obstacle } : { kind: "failed", faults: obstacle };
}

/** A failure in a program that is not ESLint's. */
export function asForeign(proof: Proof, program?: ts.Program): Proof {
  if (proof.kind !== "failed") return proof;
  return toProof(
    proof.faults.map((fault) => (fault.kind === "error" ? { ...fault, kind: "foreign", program } : fault)),
  );
}
