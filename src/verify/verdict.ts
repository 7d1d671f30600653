import type ts from "typescript";
import type { Bug, BugClassifier, PlacedError } from "../analysis/usage/bug-classifier.js";

/** One way in which a rewrite breaks the promise of `--fix`. */
export interface Fault extends PlacedError {
  /** A `"foreign"` error lies in another program, about whose nodes a rule's checker must not be asked. */
  kind: "error" | "foreign" | "type" | "limit" | "emit" | "exports" | "conflict" | "uncured";
  message: string;
  /** The program of a foreign error. */
  program?: ts.Program;
}

export function toTypeFault(node: ts.Node, message: string): Fault {
  return { kind: "type", file: node.getSourceFile(), position: node.getStart(), message };
}

/** Why a rewrite is not proved, although nothing speaks against it. */
export type NoFixCause =
  | {
      reason:
        | "exports"
        | "clash"
        | "unsaved"
        | "dependencies"
        | "workspace"
        | "assertion"
        | "needless"
        | "comment"
        | "documentation"
        | "directive"
        | "translation"
        | "borrowed"
        | "depth"
        | "generated"
        | "loading";
    }
  | { reason: "files" | "slices"; count: number }
  | {
      reason:
        | "config"
        | "package"
        | "build"
        | "stale"
        | "template"
        | "replacement"
        | "evaluated"
        | "slice"
        | "stricter"
        | "output";
      fileName: string;
    }
  | { reason: "tool" | "unresolved" | "alias"; name: string };

export type Verdict =
  | { kind: "safe" }
  /** `node`: the faulty code. `isNeeded`: other code needs the old type, so the rewrite is no cure. */
  | { kind: "bug"; fault: Fault; node: ts.Node; isNeeded: boolean }
  | { kind: "unproved"; cause: NoFixCause }
  | { kind: "unsafe"; fault: Fault };

export const SAFE: Verdict = { kind: "safe" };

export function toVerdict(faults: readonly Fault[], bugs?: BugClassifier): Verdict {
  const classify = (error: Fault): Bug | undefined =>
    error.program ? bugs?.classifyIn?.(error.program, error) : bugs?.classify(error);
  const errors = faults.filter(({ kind, program }) => kind === "error" || program);
  const need = errors.find((error) => classify(error) === undefined);
  for (const error of errors) {
    const bug = classify(error);
    if (bug && (bug.isCertain || !need))
      return { kind: "bug", fault: error, node: bug.node, isNeeded: need !== undefined };
  }
  const fault = need ?? faults.find(({ kind }) => kind !== "exports" && kind !== "limit");
  if (fault) return { kind: "unsafe", fault };
  return { kind: "unproved", cause: { reason: faults.some(({ kind }) => kind === "limit") ? "depth" : "exports" } };
}
