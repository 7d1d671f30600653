import type ts from "typescript";

/** One way in which a trial breaks the promise of `--fix`. */
export interface Fault {
  kind: "error" | "type" | "emit" | "exports" | "conflict" | "unconfirmed";
  file: ts.SourceFile;
  /** In the text as it is now. */
  position: number;
  message: string;
  /** The compiler's code for an error. */
  code?: number;
}

export type Doubt = "exports" | "clash" | "stale" | "component" | "files" | "neighbours" | "depth";

export type Verdict =
  | { kind: "safe" }
  /** `code`: the faulty code. `isNeeded`: other code needs the old type, so the rewrite is no cure. */
  | { kind: "bug"; fault: Fault; code: string; isNeeded: boolean }
  | { kind: "unverified"; doubt: Doubt }
  | { kind: "unsafe"; fault: Fault };

/** Past these counts a rewrite is offered as a suggestion only. */
export const LIMITS = {
  /** Files that can see one rewrite. */
  files: 5000,
  /** Rewrites in other files that can meet those of one file. */
  neighbours: 1000,
} as const;
